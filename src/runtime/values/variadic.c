/* The proxies of variadic functions. Variable arguments have no types to send them by, so a format is filled in here. */
#include "srlink.h"

#if SR_HOSTED

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Every PC's library has it, but hides it from strict C89. */
#if defined(__STRICT_ANSI__) && !defined(__STDC_VERSION__) && !defined(__cplusplus) && !defined(_WIN32)
int (vsnprintf)(char *, size_t, const char *, va_list);
#endif

/* The first conversion that is not standard C's, or that stores. */
static const char *strangeConversion(const char *format)
{
    const char *start;

    while ((start = strchr(format, '%')) != 0) {
        format = start + 1 + strspn(start + 1, "-+ #0'123456789.*$");
        format += strspn(format, "hljztL");
        if (!*format || !strchr("diouxXaAeEfFgGcsp%", *format++)) return start;
    }
    return 0;
}

#ifdef __GNUC__
__attribute__((__format__(__printf__, 3, 0)))
#endif
char *srFormat(srCall *call, srSize max, const char *format, va_list arguments)
{
    const char *strange = format ? strangeConversion(format) : 0;
    char *text;
    int length;

    SR_EXPLAIN(call, !format, srERR_FORMAT, "is NULL", 0, 0);
    SR_EXPLAIN(call, strange, srERR_FORMAT, "has %s", (srAddress)strange, strlen(strange));
    if (!format || call->srState) return 0;
    text = (char *)malloc(max);
    srCheck(call, text != 0, srERR_NO_MEMORY);
    if (!text) return 0;
    length = vsnprintf(text, max, format, arguments);
    SR_EXPLAIN(call, length < 0, srERR_FORMAT, "has an argument that cannot be printed", 0, 0);
    SR_EXPLAIN(call, (srSize)length >= max, srERR_STRING, "gives %u characters, and the limit is %u", length, max - 1);
    SR_EXPLAIN(call, !call->srState && strlen(text) != (srSize)length, srERR_FORMAT, "gives a zero within its text", 0, 0);
    return text;
}

void srEndFormatted(srCall *call, const char *text)
{
    free(SR_PLAIN(text));
    srEnd(call);
}

#endif
