/* Strings on the wire. Wide ones are moved unit by unit with memcpy, since they may lie in a packed struct. */
#include <string.h>

#include "srlink.h"

/* The length with the terminator. */
static srSize measure(srCall *call, const unsigned char *text, srSize limit)
{
    srSize length = 0;

    while (length < limit) {
        if (!text[length++]) return length;
    }
    SR_EXPLAIN(call, 1, srERR_STRING, "starts %s, and has no terminator within %u", (srAddress)text, limit);
    srFail(call, srERR_STRING);
    return 0;
}

static srSize measureReceived(srCall *call, srSize limit)
{
    return measure(call, call->srNext, SR_LEAST(limit, (srSize)(call->srEnd - call->srNext)));
}

void srPutString(srCall *call, const void *text, srSize limit)
{
    srSize length;

    if (!limit || call->srState) return;
    length = measure(call, (const unsigned char *)text, limit);
#if SR_HOSTED
    call->srStory.srLastCount = length;
#endif
    srPutRaw(call, text, length);
}

void srGetString(srCall *call, void *text, srSize limit)
{
    if (limit) srGetRaw(call, text, measureReceived(call, limit));
}

void *srGetText(srCall *call, srSize max)
{
    return srGetFlag(call) ? srTakeBytes(call, measureReceived(call, max)) : 0;
}

typedef union {
    unsigned short narrow;
    unsigned middle;
    unsigned long wide;
} Unit;

void srPutWideString(srCall *call, const void *text, srSize limit, srSize size)
{
    srSize i;

    for (i = 0; i < limit && !call->srState; i++) {
        Unit unit;
        unsigned long value;
        memcpy(&unit, (const char *)text + i * size, size);
        value = size == sizeof unit.narrow ? unit.narrow : size == sizeof unit.middle ? unit.middle : unit.wide;
        srPutUnsigned(call, value);
        if (!value) return;
    }
    SR_EXPLAIN(call, limit, srERR_STRING, "has no terminator within %u", limit, 0);
    srCheck(call, !limit, srERR_STRING);
}

/* With no `text` it only reads. Gives the length with the terminator. */
static srSize getWide(srCall *call, void *text, srSize limit, srSize size)
{
    srSize i;

    for (i = 0; i < limit; i++) {
        unsigned long value = (unsigned long)srGetUnsigned(call, (unsigned)size * 8);
        Unit unit;
        if (call->srState) break;
        if (size == sizeof unit.narrow) unit.narrow = (unsigned short)value;
        else if (size == sizeof unit.middle) unit.middle = (unsigned)value;
        else unit.wide = value;
        if (text) memcpy((char *)text + i * size, &unit, size);
        if (!value) return i + 1;
    }
    SR_EXPLAIN(call, limit, srERR_STRING, "has no terminator within %u", limit, 0);
    srCheck(call, !limit, srERR_STRING);
    return 0;
}

void srGetWideString(srCall *call, void *text, srSize limit, srSize size)
{
    getWide(call, text, limit, size);
}

void *srGetWideText(srCall *call, srSize max, srSize size)
{
    const unsigned char *start;
    void *text;

    if (!srGetFlag(call)) return 0;
    start = call->srNext;
    text = srAllocate(call, getWide(call, 0, max, size) * size);
    call->srNext = start;
    getWide(call, text, max, size);
    return text;
}

#if SR_HOSTED

void srUpdateString(srCall *call, void *text, srSize limit)
{
    if (limit) srUpdateRaw(call, text, measureReceived(call, limit));
}

void srUpdateWideString(srCall *call, void *text, srSize limit, srSize size)
{
    const unsigned char *start = call->srNext;
    void *draft = srDraft(call, text, getWide(call, 0, limit, size) * size, size);

    call->srNext = start;
    getWide(call, draft, limit, size);
    srSettle(draft);
}

#endif
