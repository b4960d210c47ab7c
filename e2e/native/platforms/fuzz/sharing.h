/* A second IM for the fuzzer, which shares objects. */
#include <stddef.h>
#include <stdint.h>

typedef struct Pump {
    uint16_t *cursor;
    uint8_t left;
    struct { int32_t level; unsigned mode : 3; char name[3]; } stages[2];
    uint8_t sort;
    union { double real; struct Pump *other; } as;
} Pump;

void pump_keep(uint8_t *bytes, size_t count);
int pump_run(Pump *pump);
const char *pump_find(const char *text);
Pump *pump_lend(void);
void pump_end(Pump *pump);

#ifdef _SCL
#pragma scl_func(100, pump_keep)
#pragma scl_func(101, pump_run)
#pragma scl_func(102, pump_find)
#pragma scl_func(103, pump_lend)
#pragma scl_func(104, pump_end)
#pragma scl_ptr(Pump *, "INOUT", "SHARED")
#pragma scl_ptr_sized(Pump.cursor, "INOUT", "TRACKED", 200, left)
#pragma scl_ptr_opaque(Pump.as.other)
#pragma scl_union(Pump, as, sort)
#pragma scl_ptr_sized(pump_keep.bytes, "INOUT", "SHARED", 300, count)
#pragma scl_ptr(pump_find.text, "IN", "TRACKED")
#pragma scl_string(pump_find.text, 20)
#pragma scl_ptr(pump_find(), "RETURN", "TRACKED")
#pragma scl_string(pump_find(), 20)
#pragma scl_ptr(pump_end.pump, "INOUT", "RELEASED")
#endif
