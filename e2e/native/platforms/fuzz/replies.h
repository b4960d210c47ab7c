/* A function that the target calls, so that the decoders of responses are fuzzed too. */
#ifndef REPLIES_H
#define REPLIES_H

typedef struct Item { struct Item *next; const char *label; double weight; } Item;
typedef struct { int count; long *values; void *handle; } Report;

const Item *ask(unsigned char *room, int *filled, char *name, Report *report);

#ifdef _SCL
#pragma scl_func(20, ask)
#pragma scl_ptr(ask.filled, "OUT", "PRIVATE")
#pragma scl_ptr_sized(ask.room, "OUT", "PRIVATE", 4, filled)
#pragma scl_ptr(ask.name, "OUT", "PRIVATE")
#pragma scl_string(ask.name, 6)
#pragma scl_ptr(ask.report, "OUT", "PRIVATE")
#pragma scl_ptr_sized(Report.values, "RETURN", "PRIVATE", 5, count)
#pragma scl_ptr(Item.next, "RETURN", "PRIVATE")
#pragma scl_string(Item.label, 3)
#endif
#endif
