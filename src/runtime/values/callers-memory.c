/* What a proxy on a PC does for its caller's memory: it writes only what has changed, and makes results last. */
#include "srlink.h"

#if SR_HOSTED

#include <stdlib.h>
#include <string.h>

#define LOW_BITS ((srUInt)-1 / 255)
#define HAS_ZERO_BYTE(word) (((word) - LOW_BITS) & ~(word) & LOW_BITS << 7)
#define STRICTEST_ALIGNMENT 4096u

void srWriteChanges(void *to, const void *now, const void *before, srSize count)
{
    unsigned char *out = (unsigned char *)to;
    const unsigned char *is = (const unsigned char *)now, *was = (const unsigned char *)before;
    srSize at = 0;

    if (!memcmp(is, was, count)) return;
    while (at < count) {
        srUInt a, b, change;
        srSize end = SR_LEAST(at + sizeof a, count);
        if (end - at == sizeof a) {
            memcpy(&a, is + at, sizeof a);
            memcpy(&b, was + at, sizeof b);
            change = a ^ b;
            if (!change || !HAS_ZERO_BYTE(change)) {
                if (change) memcpy(out + at, &a, sizeof a);
                at = end;
            }
        }
        for (; at < end; at++) {
            if (is[at] != was[at]) out[at] = is[at];
        }
    }
}

void srUpdateRaw(srCall *call, void *bytes, srSize count)
{
    if (call->srState || !count) return;
    srCheck(call, count <= (srSize)(call->srEnd - call->srNext), srERR_MALFORMED);
    if (call->srState) return;
    srWriteChanges(bytes, call->srNext, bytes, count);
    call->srNext += count;
}

void srUpdateBack(srCall *call)
{
    srNote note = srRecall(call);

    srUpdateRaw(call, note.srData, note.srCount);
}

/* A type's alignment divides its size. */
static srSize alignmentFor(srSize bytes)
{
    return SR_MOST(SR_LEAST(bytes & (0 - bytes), STRICTEST_ALIGNMENT), SR_ALIGNMENT);
}

static unsigned char *alignedAfter(void *head, srSize headBytes, srSize alignment)
{
    unsigned char *at = (unsigned char *)head + headBytes;

    return at + ((0 - (srAddress)at) & (alignment - 1));
}

/* It lies just before the draft, and what the original held lies just after. */
typedef struct {
    void *block, *original;
    srSize bytes;
} DraftHead;

void *srDraft(srCall *call, void *original, srSize bytes, srSize elementSize)
{
    srSize alignment = alignmentFor(elementSize);
    unsigned char *draft;
    DraftHead head;

    if (!original) return 0;
    head.block = malloc(sizeof head + alignment + SR_MOST(bytes, elementSize) + bytes);
    head.original = original;
    head.bytes = bytes;
    srCheck(call, head.block != 0, srERR_NO_MEMORY);
    if (!head.block) return 0;
    draft = alignedAfter(head.block, sizeof head, alignment);
    memcpy(draft - sizeof head, &head, sizeof head);
    memcpy(draft, original, bytes);
    memcpy(draft + bytes, original, bytes);
    return draft;
}

void srSettle(void *draft)
{
    DraftHead head;

    if (!draft) return;
    memcpy(&head, (char *)draft - sizeof head, sizeof head);
    srWriteChanges(head.original, draft, (char *)draft + head.bytes, head.bytes);
    free(head.block);
}

/* The results that last, by their contents, and in the order in which they last came back. */
typedef struct Lasting {
    struct Lasting *next, *older, *newer;
    const void *home; /* the storage of the proxy and thread that received it */
    unsigned char *data;
    srSize bytes, cost, bucket;
} Lasting;

#define BUCKETS 65536u

/* Guarded by PAL_LOCK_QUEUE. */
static Lasting *buckets[BUCKETS];
static Lasting ages = {0, &ages, &ages, 0, 0, 0, 0, 0};
static srSize lastingBytes;

static srSize bucketOf(const unsigned char *data, srSize bytes)
{
    srUInt hash = bytes;
    srSize at;

    for (at = 0; at < bytes; at += sizeof hash) {
        srUInt word = 0;
        if (bytes - at >= sizeof word) memcpy(&word, data + at, sizeof word);
        else memcpy(&word, data + at, bytes - at);
        hash = (hash ^ word) * (srUInt)SR_INT64(0x1E3779B9UL, 0x7F4A7C15UL);
        hash ^= hash >> 32;
    }
    return (srSize)(hash >> 16) % BUCKETS;
}

static void unlinkAge(const Lasting *result)
{
    result->older->newer = result->newer;
    result->newer->older = result->older;
}

static void dropOldest(void)
{
    Lasting *oldest = ages.newer, **link = &buckets[oldest->bucket];

    while (*link != oldest) link = &(*link)->next;
    *link = oldest->next;
    unlinkAge(oldest);
    lastingBytes -= oldest->cost;
    free(oldest);
}

static Lasting *addLasting(const void *home, const void *data, srSize bytes, srSize bucket)
{
    srSize alignment = alignmentFor(bytes), cost = sizeof(Lasting) + alignment + bytes;
    Lasting *result;

    while (lastingBytes && lastingBytes + cost > (srSize)SR_LASTING_SIZE) dropOldest();
    if ((result = (Lasting *)malloc(cost)) == 0) return 0;
    result->home = home;
    result->data = (unsigned char *)memcpy(alignedAfter(result, sizeof *result, alignment), data, bytes);
    result->bytes = bytes;
    result->cost = cost;
    result->bucket = bucket;
    result->next = buckets[bucket];
    buckets[bucket] = result;
    lastingBytes += cost;
    return result;
}

void *srLasting(srCall *call, void *data, srSize bytes)
{
    const void *home = call->srKept.srEnd;
    Lasting *result;
    srSize bucket;

    if (!data || call->srState) return data;
    bucket = bucketOf((const unsigned char *)data, bytes);
    SR_LOCK(PAL_LOCK_QUEUE);
    result = buckets[bucket];
    while (result && (result->home != home || result->bytes != bytes || memcmp(result->data, data, bytes))) {
        result = result->next;
    }
    if (result) unlinkAge(result);
    else result = addLasting(home, data, bytes, bucket);
    if (result) {
        result->newer = &ages;
        result->older = ages.older;
        result->older->newer = result;
        ages.older = result;
        data = result->data;
    }
    SR_UNLOCK(PAL_LOCK_QUEUE);
    srCheck(call, result != 0, srERR_NO_MEMORY);
    return data;
}

void *srLastingText(srCall *call, void *text, srSize unit)
{
    srSize bytes = 0;

    if (!text || call->srState) return text;
    while (srAnyBit((char *)text + bytes, unit)) bytes += unit;
    return srLasting(call, text, bytes + unit);
}

#endif
