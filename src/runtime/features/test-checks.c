/* What the macros of srtest.h call: checks, notes, logs and test points. */
#include "srlink.h"
#include "srtest.h"

#define NO_DATA 0
#define BYTES 1
#define TEXT 2
#define POINTER_CLASS 5
#define FLOATING_CLASS 8

static void putText(srCall *event, const char *text)
{
    srPutString(event, text ? text : "", (srSize)-1);
}

static int openEvent(srCall *event, unsigned kind, const char *file, int line)
{
    srBeginTrace(event, (srU32)line);
    if (!srOpenEvent(event, kind)) return 0;
    putText(event, file);
    return 1;
}

void srTestPointData(const char *file, int line, const char *label, const void *bytes, srSize count)
{
    srCall event;

    if (!openEvent(&event, srEVENT_TEST_POINT, file, line)) return;
    putText(&event, label);
    srPutUnsigned(&event, bytes ? BYTES : NO_DATA);
    if (bytes) {
        srPutUnsigned(&event, count);
        srPutRaw(&event, bytes, count);
    }
    srCloseEvent(&event);
}

void srTestEmit(int to, const char *file, int line, const char *label, const char *message)
{
    srCall event;

    if (to < srTO_LOG) {
        srTestReport(to, file, line, message);
    } else if (openEvent(&event, to == srTO_TEST_POINT ? srEVENT_TEST_POINT : srEVENT_LOG, file, line)) {
        if (to == srTO_TEST_POINT) putText(&event, label);
        srPutUnsigned(&event, to == srTO_TEST_POINT ? TEXT : (unsigned)(to - srTO_LOG + 1));
        putText(&event, message);
        srCloseEvent(&event);
    }
}

void srTestPrint(int to, const char *file, int line, const char *label, const char *format, ...)
{
    va_list arguments;
    srText text;

    text.length = 0;
    va_start(arguments, format);
    srAppendList(&text, format, arguments);
    va_end(arguments);
    srTestEmit(to, file, line, label, text.bytes);
}

int srTestCheck(int to, const char *file, int line, const char *condition, int holds)
{
    if (!holds) srTestReport(to, file, line, condition);
    return holds;
}

/* The value has been promoted, so an integer is no narrower than int. */
static void show(srText *text, const void *place, srSize size, int sort, int isSigned)
{
    union {
        int narrow;
        srInt wide;
        float single;
        double normal;
        long double extended;
        void *pointer;
    } value;

    srCopy(&value, place, SR_LEAST(size, sizeof value));
    if (sort == POINTER_CLASS) srAppend(text, "%p", value.pointer);
    else if (sort == FLOATING_CLASS && size == sizeof value.single) srAppend(text, "%g", (double)value.single);
    else if (sort == FLOATING_CLASS) srAppend(text, "%g", size == sizeof value.normal ? value.normal : (double)value.extended);
    else if (size == sizeof value.narrow) srAppend(text, isSigned ? "%d" : "%u", value.narrow);
    else if (size == sizeof(long)) srAppend(text, isSigned ? "%ld" : "%lu", *(const long *)place);
    else srAppend(text, isSigned ? "%lld" : "%llu", value.wide);
}

int srTestCompared(int to, const char *file, int line, const char *condition, int holds, const void *pair, srSize each,
                   int sort, int isSigned)
{
    srText text;

    if (holds) return 1;
    text.length = 0;
    srAppend(&text, "%s (", condition);
    show(&text, pair, each, sort, isSigned);
    srAppend(&text, " vs ");
    show(&text, (const char *)pair + each, each, sort, isSigned);
    srAppend(&text, ")");
    srTestReport(to, file, line, text.bytes);
    return 0;
}

int srTestOrder(const char *a, const char *b)
{
    if (!a || !b) return (a != 0) - (b != 0);
    for (; *a && *a == *b; a++) b++;
    return ((unsigned char)*a > (unsigned char)*b) - ((unsigned char)*a < (unsigned char)*b);
}

double srTestDistance(double a, double b)
{
    return a > b ? a - b : b - a;
}
