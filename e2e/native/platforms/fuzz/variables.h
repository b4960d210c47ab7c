/* A variable with every sort of leaf. Nothing that the host may write can make a followed pointer unsafe. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int8_t small;
    unsigned flag : 1;
    int trim : 5;
    bool on;
    union {
        float level;
        uint32_t bits;
    } as;
    double ratio;
    const int fixed;
    void *handle;
    char label[5];
} FuzzedRow;

typedef struct {
    int used;
    FuzzedRow *rows;
    const char *name;
} FuzzedTable;

extern FuzzedTable fuzzed_table;
extern volatile uint64_t fuzzed_counters[3];
extern const int fuzzed_version;

#ifdef _SCL
#pragma scl_variable(fuzzed_table)
#pragma scl_ptr_sized(fuzzed_table.rows, "IN", "PRIVATE", 2, used)
#pragma scl_string(fuzzed_table.name, 8)
#pragma scl_union(FuzzedRow.as, 0)
#pragma scl_variable(fuzzed_counters)
#pragma scl_variable(fuzzed_version)
#endif
