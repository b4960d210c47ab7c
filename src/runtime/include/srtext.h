/* Text of a bounded length, for the macros of srtest.h. What does not fit is cut. */
#ifndef SR_TEXT_H
#define SR_TEXT_H

#include <stdarg.h>

#include "srim.h"

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define SR_PRINTF(format, first) __attribute__((__format__(__printf__, format, first)))
#else
#define SR_PRINTF(format, first)
#endif

/* Start one by setting `length` to 0. */
typedef struct {
    srSize length;
    char bytes[SR_TEXT_SIZE];
} srText;

void srAppend(srText *, const char *srFormat, ...);
void srAppendList(srText *, const char *srFormat, va_list);

#ifdef __cplusplus
}
#endif

#endif
