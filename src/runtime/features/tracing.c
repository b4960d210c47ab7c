/* Trace events. They are encoded into a ring and sent later, so a traced call never waits for the link; when the ring
 * is full they are counted and dropped. "Events" in docs/protocol.md says how they are sent.
 *
 * One event is written at a time. Threads take turns by PAL_LOCK_QUEUE. An interrupt cannot wait, so the event of
 * one that comes in the middle of another event is dropped; critical sections last a few instructions. */
#include <string.h>

#include "srlink.h"

#define KIND 0x07u
#define HAS_PAYLOAD 0x08u
#define IS_REPEAT 0x10u
#define CONTEXT_SHIFT 5
#define BATCH 0x80u
#define ASKS_FOR_BATCHES 2

/* A head in the ring: the low half of the time, the marks, and what has changed of the rest. */
#define MARKS_AT sizeof(srU32)
#define HEAD_BYTES (MARKS_AT + (SR_HOSTED ? 20u : 16u))
/* In the ring a payload's length is not a varint, since it is written last. */
#define LENGTH_BYTES (SR_TRACE_QUEUE_SIZE > 0xFFFFL ? 3u : 2u)
#define RING ((srSize)SR_MOST(SR_TRACE_QUEUE_SIZE, 48))
/* A batch ends once it has this many bytes, so that damage to a frame loses little. */
#define BATCH_BYTES (SR_HOSTED ? 1024u : 128u)

/* What an event says by its difference from the one before. */
typedef struct {
    srUInt time;
    srU32 id;
    unsigned sequence;
} Head;

static struct {
    Head last;
    srSize used;     /* by finished events */
    srSize end;      /* where the next event goes */
    srSize written;  /* of that event */
    srSize lengthAt; /* in that event, or 0 while it has no payload */
    srU32 dropped;
    unsigned sequence;
    volatile unsigned listener; /* the session that asked for events, plus one */
    unsigned char writing, flushing, batches;
} queue;

/* These belong to the thread that flushes. */
static struct {
    Head last;
    srSize first;
    unsigned listener, count; /* the events that have been sent to that listener */
} sent;

/* A head does not wrap, but runs on past the ring's end. */
static unsigned char ring[RING + HEAD_BYTES];

#if SR_THREADS
#define LOCK() (SR_IN_ISR() ? (void)0 : SR_LOCK(PAL_LOCK_QUEUE))
#define UNLOCK() (SR_IN_ISR() ? (void)0 : SR_UNLOCK(PAL_LOCK_QUEUE))
#else
#define LOCK() ((void)0)
#define UNLOCK() ((void)0)
#endif

#if SR_HOSTED
static srUInt microseconds(void)
{
    unsigned long seconds, rest;

    palClock(&seconds, &rest);
    return (srUInt)seconds * 1000000UL + rest;
}

static unsigned threadNumber(void)
{
    static SR_THREAD_LOCAL unsigned own;
    static unsigned threads;

    if (!own) own = 2 + threads++;
    return own;
}
#define NOW() microseconds()
#define CONTEXT() (SR_IN_ISR() ? 1u : threadNumber())
#else
#ifdef SR_MICROS
#define NOW() ((srUInt)SR_MICROS())
#else
#define NOW() ((srUInt)palMillis() * 1000)
#endif
#define CONTEXT() (SR_IN_ISR() ? 1u : 0u)
#endif

/* In line, since a call would cost more than most values do. It uses up `value`. */
#define PUT_VARINT(at, value) \
    while ((value) > 127) { \
        *(at)++ = (unsigned char)((value) | 128); \
        (value) >>= 7; \
    } \
    *(at)++ = (unsigned char)(value)

/* Gives its bytes. The low half of the time changes too much for a varint to be quick. */
static srSize queueHead(unsigned marks, srUInt time, srU32 id, unsigned sequence)
{
    unsigned char *start = ring + queue.end, *at = start + MARKS_AT;
    srU32 low = (srU32)time, timeChange = (srU32)((time ^ queue.last.time) >> 32), idChange = id ^ queue.last.id;
    unsigned sequenceChange = sequence ^ queue.last.sequence;

    queue.last.time = time;
    queue.last.id = id;
    queue.last.sequence = sequence;
    memcpy(start, &low, MARKS_AT);
    PUT_VARINT(at, marks);
    PUT_VARINT(at, timeChange);
    PUT_VARINT(at, idChange);
    PUT_VARINT(at, sequenceChange);
    return (srSize)(at - start);
}

static void emit(srCall *call, const void *data, srSize count)
{
    const unsigned char *bytes = (const unsigned char *)data;

    if (!queue.lengthAt) {
        queue.lengthAt = queue.written;
        queue.written += LENGTH_BYTES;
    }
    if (count > RING - queue.used - queue.written) {
        srFail(call, srERR_NO_MEMORY);
        return;
    }
    while (count--) ring[(queue.end + queue.written++) % RING] = *bytes++;
}

void srBeginTrace(srCall *call, srU32 id)
{
#if SR_EXPLAINS
    srStart(call);
#else
    /* Only what putting values needs: to clear the whole call takes longer than to queue an event. */
    call->srState = srOK;
    call->srDepth = call->srAttempts = 0;
    call->srPoolBlocks = 0;
    call->srNoteRead = call->srNoteWrite = call->srFew;
    call->srNoteEnd = call->srFew + SR_FEW_NOTES;
#endif
    call->srId = id;
    call->srTracing = 1;
    call->srEmit = emit;
}

/* The outermost traced calls that have not returned. */
#define MOST_OPEN 4
#if SR_HOSTED
static SR_THREAD_LOCAL struct {
#else
static struct {
#endif
    size_t places[MOST_OPEN];
    unsigned sequences[MOST_OPEN];
    unsigned count;
} unreturned;

/* Two live calls cannot share memory, so a new one that lies over an open one shows that longjmp has left that. It
 * takes over its number, which tells the host. */
static unsigned number(srCall *call, unsigned kind)
{
    size_t place = (size_t)call;
    unsigned i = 0;

    while (i < unreturned.count && place - unreturned.places[i] + (sizeof *call - 1) > 2 * (sizeof *call - 1)) i++;
    if (kind == srEVENT_CALL) {
        call->srSession = i < unreturned.count ? unreturned.sequences[i] : queue.sequence++;
        if (i < MOST_OPEN) {
            unreturned.places[i] = place;
            unreturned.sequences[i++] = call->srSession;
        }
    }
    unreturned.count = i;
    return call->srSession;
}

int srOpenEvent(srCall *call, unsigned kind)
{
    unsigned sequence;
    srUInt now;
    int opened;

    /* A return is traced only if its call was: it cannot be read without it. */
    if (!SR_LOAD(queue.listener) || (kind == srEVENT_RETURN && !call->srAttempts)) return 0;
    LOCK();
    {
        SR_ENTER_CRITICAL();
        opened = !queue.writing && !call->srState && queue.used <= RING - HEAD_BYTES - LENGTH_BYTES;
        if (opened) queue.writing = 1;
        else queue.dropped++;
        SR_EXIT_CRITICAL();
    }
    call->srAttempts = 1;
    if (!opened) {
        srFail(call, srERR_NO_MEMORY);
        UNLOCK();
        return 0;
    }
    call->srAllowance = 0xFFFF00UL;
    now = NOW();
    sequence = kind <= srEVENT_RETURN ? number(call, kind) : queue.last.sequence;
    queue.written = queueHead((kind & KIND) | CONTEXT() << CONTEXT_SHIFT, now, call->srId, sequence);
    return 1;
}

static void endPayload(const srCall *call)
{
    srSize length = queue.written - queue.lengthAt - LENGTH_BYTES, i;

    if (call->srState) {
        /* Its head stays, since the next one builds on it. */
        ring[queue.end + MARKS_AT] &= (unsigned char)~KIND;
        if (queue.lengthAt) queue.written = queue.lengthAt;
    } else {
        ring[queue.end + MARKS_AT] |= HAS_PAYLOAD;
        for (i = 0; i < LENGTH_BYTES; i++, length >>= 8) ring[(queue.end + queue.lengthAt + i) % RING] = (unsigned char)length;
    }
    queue.lengthAt = 0;
}

void srCloseEvent(srCall *call)
{
    srSize written;

    if (call->srState || queue.lengthAt) endPayload(call);
    written = queue.written;
    queue.end = (queue.end + written) % RING;
    {
        SR_ENTER_CRITICAL();
        queue.used += written;
        queue.writing = 0;
        SR_EXIT_CRITICAL();
    }
    UNLOCK();
}

/* The event at `sent.first`. Its head is in `sent.last`. */
typedef struct {
    unsigned marks;
    srSize payloadAt, length, bytes;
} Queued;

static srUInt takeVarint(const unsigned char **at)
{
    srUInt value = 0, weight = 1;

    for (; **at > 127; weight <<= 7) value += weight * (*(*at)++ & 127u);
    return value + weight * *(*at)++;
}

static void takeEvent(Queued *event)
{
    const unsigned char *at = ring + sent.first + MARKS_AT;
    srSize next, i;
    srU32 low;

    event->marks = (unsigned)takeVarint(&at);
    memcpy(&low, ring + sent.first, MARKS_AT);
    sent.last.time = (sent.last.time >> 32 ^ takeVarint(&at)) << 32 | low;
    sent.last.id ^= (srU32)takeVarint(&at);
    sent.last.sequence ^= (unsigned)takeVarint(&at);
    event->length = 0;
    next = (srSize)(at - ring);
    if (event->marks & HAS_PAYLOAD) {
        for (i = LENGTH_BYTES; i--;) event->length = event->length << 8 | ring[(next + i) % RING];
        next += LENGTH_BYTES;
    }
    event->payloadAt = next % RING;
    event->bytes = next + event->length - sent.first;
    sent.first = (next + event->length) % RING;
}

static void openFrame(srCall *frame)
{
    srStart(frame);
    frame->srSession = sent.listener - 1;
    srOpenFrame(frame, srFRAME_EVENT);
}

static void putPayload(srCall *frame, const Queued *event)
{
    srSize part = SR_LEAST(event->length, RING - event->payloadAt);

    srPutRaw(frame, ring + event->payloadAt, part);
    srPutRaw(frame, ring, event->length - part);
}

static void sendAlone(srCall *frame, const Head *head, const Queued *event)
{
    unsigned kind = event->marks & KIND;

    openFrame(frame);
    srPutUnsigned(frame, kind);
    srPutUnsigned(frame, head->time);
    srPutUnsigned(frame, event->marks >> CONTEXT_SHIFT);
    srPutUnsigned(frame, head->id);
    if (kind == srEVENT_CALL || kind == srEVENT_RETURN) srPutUnsigned(frame, head->sequence);
    putPayload(frame, event);
    srCloseFrame(frame);
}

/* Every batch starts from zeros, so none depends on another. */
static void addToBatch(srCall *frame, Head *before, const Queued *event)
{
    int isRepeat;

    if (!frame->srWriting) {
        openFrame(frame);
        srPutByte(frame, (int)(BATCH | (sent.count >> 8 & 127)));
        srPutByte(frame, (int)(sent.count & 255));
        srZero(before, sizeof *before);
    }
    isRepeat = sent.last.id == before->id && sent.last.sequence == before->sequence;
    srPutUnsigned(frame, event->marks | (isRepeat ? IS_REPEAT : 0));
    srPutUnsigned(frame, sent.last.time ^ before->time);
    if (!isRepeat) {
        srPutUnsigned(frame, sent.last.id ^ before->id);
        srPutUnsigned(frame, sent.last.sequence ^ before->sequence);
    }
    if (event->length) srPutUnsigned(frame, event->length);
    putPayload(frame, event);
    srCopy(before, &sent.last, sizeof *before);
    sent.count++;
    if ((srU32)-1 - frame->srAllowance >= BATCH_BYTES) srCloseFrame(frame);
}

/* Frees `bytes`, and gives how many wait. */
static srSize advance(srSize bytes, srU32 *dropped)
{
    srSize waiting;

    LOCK();
    {
        SR_ENTER_CRITICAL();
        waiting = queue.used -= bytes;
        *dropped += queue.dropped;
        queue.dropped = 0;
        SR_EXIT_CRITICAL();
    }
    UNLOCK();
    return waiting;
}

/* Sends what waits now, and no more, so that a flood cannot keep a reply back. */
static void flush(void)
{
    unsigned listener;
    srU32 dropped = 0;
    srSize left;
    srCall frame;
    Queued event;
    Head before = {0, 0, 0};
    int batches;

    SR_LOCK(PAL_LOCK_STATE);
#if SR_THREADS
    while (queue.flushing) srSleep(SR_SLICE_MS);
#else
    if (queue.flushing) return;
#endif
    queue.flushing = 1;
    batches = queue.batches;
    if (SR_LOAD(queue.listener) != srLink.session + 1) SR_STORE(queue.listener, 0);
    listener = SR_LOAD(queue.listener);
    SR_UNLOCK(PAL_LOCK_STATE);

    if (listener && listener != sent.listener) {
        sent.listener = listener;
        sent.count = 0;
    }
    frame.srWriting = 0;
    for (left = advance(0, &dropped); left; left -= event.bytes) {
        takeEvent(&event);
        if ((event.marks & KIND) == srEVENT_DROPPED) dropped++;
        else if (listener && batches) addToBatch(&frame, &before, &event);
        else if (listener) sendAlone(&frame, &sent.last, &event);
        advance(event.bytes, &dropped);
    }
    if (frame.srWriting) srCloseFrame(&frame);
    if (dropped && listener) {
        srZero(&event, sizeof event);
        before.time = NOW();
        before.id = dropped;
        sendAlone(&frame, &before, &event);
    }

    SR_LOCK(PAL_LOCK_STATE);
    queue.flushing = 0;
    SR_WAKE();
    SR_UNLOCK(PAL_LOCK_STATE);
}

void srServeTrace(srCall *call)
{
    unsigned wanted = srGetByte(call);

    srCheck(call, wanted <= ASKS_FOR_BATCHES, srERR_MALFORMED);
    if (!srRun(call)) return;
    /* What waits goes to the session that it was queued for, or nowhere. */
    flush();
    SR_LOCK(PAL_LOCK_STATE);
    queue.batches = wanted == ASKS_FOR_BATCHES;
    SR_STORE(queue.listener, wanted ? call->srSession + 1 : 0);
    SR_STORE(srLink.flushEvents, &flush);
    SR_UNLOCK(PAL_LOCK_STATE);
}
