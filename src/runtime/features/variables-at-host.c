/* A C host's side of variables. A part is moved between the target and the program's own copy of the whole variable. */
#include "srlink.h"
#include "srvariable.h"

#if SR_HOSTED

#include <stdlib.h>
#include <string.h>

/* What every target has room for in a command, less a span. */
#define PIECE_BYTES 220
#define RENEWAL_MS 500
/* With this much that the program has not taken, batches are dropped, and so count as lost. */
#define MOST_QUEUED_BYTES 16777216UL

typedef struct {
    srModule *im;
    srSpan span;
    void *copy;
} Located;

typedef struct Batch {
    struct Batch *next;
    srSize length;
} Batch;

/* Guarded by PAL_LOCK_STATE. */
static srHostVariables *hostTables;
static Batch *SR_EACH(firstBatch), *SR_EACH(lastBatch);
static srSize SR_EACH(queuedBytes);
#define firstBatch SR_HERE(firstBatch)
#define lastBatch SR_HERE(lastBatch)
#define queuedBytes SR_HERE(queuedBytes)

/* These belong to the thread that watches. */
static struct {
    Located parts[SR_WATCH_PARTS];
    unsigned count;
    unsigned char id;
    Batch *batch;
    srCall reader;
    srUInt time, clock;
    srU32 index, expected;
    unsigned long renewedAt;
    int hasClock;
} SR_EACH(following);
#define following SR_HERE(following)

void srOfferAtHost(srHostVariables *table)
{
    const srHostVariables *known;

    SR_LOCK(PAL_LOCK_STATE);
    for (known = hostTables; known && known != table;) known = known->srNextTable;
    if (!known) {
        table->srNextTable = hostTables;
        hostTables = table;
    }
    SR_UNLOCK(PAL_LOCK_STATE);
}

/* The shape among `count` whose name `*path` starts with. The path moves past it. */
static const srShape *shapeNamed(const srShape *shape, unsigned count, const char **path)
{
    size_t length = strcspn(*path, ".[");

    while (count && (strlen(shape->srName) != length || strncmp(shape->srName, *path, length) != 0)) shape++, count--;
    if (count) *path += length;
    return count ? shape : 0;
}

static srStatus locate(const srWatched *part, Located *found)
{
    const char *path = part->srPath;
    const srHostVariables *table;
    const srShape *shape = 0;
    srStatus status = srConnect();

    if (status) return status;
    SR_LOCK(PAL_LOCK_STATE);
    for (table = hostTables; table && (shape = shapeNamed(table->srShapes, table->srCount, &path)) == 0;)
        table = table->srNextTable;
    SR_UNLOCK(PAL_LOCK_STATE);
    if (!table) return srERR_NO_VARIABLE;
    if (part->srCopySize != table->srSizes[shape - table->srShapes]) return srERR_OTHER_TYPE;
    found->im = table->srIm;
    found->copy = part->srCopy;
    found->span.srOf = table->srAll + (shape - table->srShapes);
    found->span.srFirst = 0;
    while (shape && *path) {
        const srShape *inner = table->srShapes + shape->srInner;
        if (*path == '.' && !shape->srLength) {
            path++;
            shape = shapeNamed(inner, shape->srInnerCount, &path);
            if (shape) found->span.srFirst += shape->srFirst;
        } else if (*path == '[' && path[1] >= '0' && path[1] <= '9') {
            char *end;
            unsigned long index = strtoul(path + 1, &end, 0);
            if (*end != ']' || index >= shape->srLength) return srERR_NO_VARIABLE;
            path = end + 1;
            shape = inner;
            found->span.srFirst += index * shape->srLeaves;
        } else {
            shape = 0;
        }
    }
    if (!shape) return srERR_NO_VARIABLE;
    found->span.srCount = shape->srLeaves;
    return shape->srIsPlain ? srOK : srERR_NOT_PLAIN;
}

static void putSpan(srCall *call, const srSpan *span)
{
    srPutUnsigned(call, span->srOf->srId);
    srPutUnsigned(call, span->srOf->srHash);
    srPutUnsigned(call, span->srFirst);
    srPutUnsigned(call, span->srCount);
}

/* Firmware that has no variables does not know the operation. */
static srStatus endAsking(srCall *call)
{
    srStatus status = srEndQuietly(call);

    return status == srERR_UNKNOWN ? srERR_NO_VARIABLE : status;
}

/* A leaf that does not fit the copy leaves it as it was. */
static void takeLeaf(srCall *call, const Located *part, srU32 leaf)
{
    const unsigned char *start = call->srNext;

    part->span.srOf->srMove(call, srLEAF_CHECK, leaf, part->copy);
    if (!srOk(call)) return;
    call->srNext = start;
    part->span.srOf->srMove(call, srLEAF_STORE, leaf, part->copy);
}

srStatus srGetVariable(const char *path, void *copy, size_t size)
{
    srWatched given;
    Located part;
    srStatus status;

    given.srPath = path;
    given.srCopy = copy;
    given.srCopySize = size;
    for (status = locate(&given, &part); !status && part.span.srCount;) {
        srCall call;
        srBegin(&call, part.im, SR_ID(srOP_GET, 0), path);
        while (srAttempt(&call)) putSpan(&call, &part.span);
        do {
            takeLeaf(&call, &part, part.span.srFirst++);
        } while (--part.span.srCount && srOk(&call) && call.srNext != call.srEnd);
        status = endAsking(&call);
    }
    return status;
}

/* Sends as many leaves as fit a command, and takes them off the span. */
static srStatus sendPiece(Located *part, int stores, const char *path)
{
    unsigned char bytes[PIECE_BYTES];
    srSpan piece = part->span;
    srSize used = 0;
    srCall call;

    srBeginCopy(&call, bytes, sizeof bytes);
    call.srTracing = 0;
    for (piece.srCount = 0; piece.srCount < part->span.srCount; piece.srCount++) {
        piece.srOf->srMove(&call, srLEAF_PUT, piece.srFirst + piece.srCount, part->copy);
        if (!srOk(&call)) break;
        used = sizeof bytes - call.srAllowance;
    }
    if (call.srState && call.srState != srERR_TOO_LARGE) return call.srState;
    part->span.srFirst += piece.srCount;
    part->span.srCount -= piece.srCount;
    srBegin(&call, part->im, SR_ID(srOP_SET, 0), path);
    while (srAttempt(&call)) {
        srPutByte(&call, stores);
        putSpan(&call, &piece);
        srPutRaw(&call, bytes, used);
    }
    return endAsking(&call);
}

/* The first round only checks, so that a refusal changes nothing. */
srStatus srSetVariable(const char *path, const void *copy, size_t size)
{
    srWatched given;
    Located whole, left;
    srStatus status;
    int stores;

    given.srPath = path;
    given.srCopy = SR_PLAIN(copy);
    given.srCopySize = size;
    status = locate(&given, &whole);
    for (stores = 0; stores < 2 && !status; stores++) {
        for (left = whole; !status && left.span.srCount;) status = sendPiece(&left, stores, path);
    }
    return status;
}

static void hearEvent(const srSlot *slot)
{
    const unsigned char *frame = (const unsigned char *)slot + SR_SLOT_HEAD;
    Batch *batch;

    if (slot->length < 2 || slot->length > slot->size - SR_SLOT_HEAD || frame[1] != srEVENT_SAMPLES) return;
    if (queuedBytes > MOST_QUEUED_BYTES || (batch = (Batch *)malloc(sizeof *batch + slot->length)) == 0) return;
    batch->next = 0;
    batch->length = slot->length - 2;
    memcpy(batch + 1, frame + 2, batch->length);
    *(firstBatch ? &lastBatch->next : &firstBatch) = batch;
    lastBatch = batch;
    queuedBytes += batch->length;
}

/* Goes on to the next batch that has come, or gives 0. */
static int openBatch(void)
{
    srCall *reader = &following.reader;

    free(following.batch);
    SR_LOCK(PAL_LOCK_STATE);
    if ((following.batch = firstBatch) != 0) {
        firstBatch = firstBatch->next;
        queuedBytes -= following.batch->length;
    }
    SR_UNLOCK(PAL_LOCK_STATE);
    srStart(reader);
    if (!following.batch) return 0;
    reader->srNext = (const unsigned char *)(following.batch + 1);
    reader->srEnd = reader->srNext + following.batch->length;
    following.time = srGetUnsigned(reader, 64);
    srGetByte(reader);
    if (srGetByte(reader) != following.id || !following.count) reader->srNext = reader->srEnd;
    else following.index = srGetUint32(reader);
    return 1;
}

srStatus srWatch(const srWatched *parts, unsigned count, unsigned long microseconds)
{
    Located found[SR_WATCH_PARTS];
    srStatus status = count <= SR_WATCH_PARTS ? srOK : srERR_WATCH_SIZE;
    unsigned i;
    srCall call;

    for (i = 0; i < count && !status; i++) status = locate(&parts[i], &found[i]);
    if (status || (!count && !following.count)) return status;
    SR_LOCK(PAL_LOCK_STATE);
    srLink.hearEvent = hearEvent;
    SR_UNLOCK(PAL_LOCK_STATE);
    srBegin(&call, (count ? found : following.parts)->im, SR_ID(srOP_WATCH, 0), "srWatch");
    while (srAttempt(&call)) {
        srPutByte(&call, (following.id + 1) % 256);
        srPutUnsigned(&call, microseconds);
        for (i = 0; i < count; i++) putSpan(&call, &found[i].span);
    }
    if ((status = endAsking(&call)) != srOK) return status;
    memcpy(following.parts, found, count * sizeof *found);
    following.count = count;
    following.id++;
    following.expected = 0;
    following.hasClock = 0;
    following.renewedAt = palMillis();
    following.reader.srNext = following.reader.srEnd;
    while (!count && openBatch()) continue;
    return srOK;
}

static srStatus renewWatch(void)
{
    srUInt before = following.clock;
    srStatus status;
    srCall call;
    int isActive;

    srBegin(&call, following.parts->im, SR_ID(srOP_RENEW, 0), "srNextSample");
    while (srAttempt(&call)) continue;
    isActive = srGetBool(&call);
    following.clock = srGetUnsigned(&call, 64);
    following.renewedAt = palMillis();
    if ((status = endAsking(&call)) != srOK) return status;
    if (following.hasClock && following.clock == before) return srERR_PERIOD;
    following.hasClock = 1;
    return isActive ? srOK : srERR_NO_WATCH;
}

srStatus srNextSample(srStamp *stamp)
{
    srCall *reader = &following.reader;
    srStatus status = following.count ? srOK : srERR_NO_WATCH;
    srUInt mark;
    unsigned i;
    srU32 leaf;

    /* What has come is given first, even if the watch has ended since. */
    for (;;) {
        if (!status && palMillis() - following.renewedAt >= RENEWAL_MS) status = renewWatch();
        if (srOk(reader) && reader->srNext != reader->srEnd) break;
        if (openBatch()) continue;
        if (status) return status;
        SR_LOCK(PAL_LOCK_STATE);
        if (!firstBatch && srLink.connected) srPump(0, SR_SLICE_MS);
        else if (!firstBatch) status = srERR_LINK;
        SR_UNLOCK(PAL_LOCK_STATE);
    }
    mark = srGetUnsigned(reader, 64);
    following.time += mark >> 1;
    if (mark & 1) following.index += srGetUint32(reader);
    for (i = 0; i < following.count; i++) {
        const Located *part = &following.parts[i];
        for (leaf = 0; leaf < part->span.srCount; leaf++) takeLeaf(reader, part, part->span.srFirst + leaf);
    }
    if (!srOk(reader)) return reader->srState;
    stamp->srMicroseconds = following.time;
    stamp->srLost = (following.index - following.expected) & 0xFFFFFFFFUL;
    following.expected = ++following.index;
    return srOK;
}

#endif
