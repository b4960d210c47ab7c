#include "variables.h"

static FuzzedRow rows[2];

FuzzedTable fuzzed_table = {2, rows, "fuzzed"};
volatile uint64_t fuzzed_counters[3];
const int fuzzed_version = 3;
