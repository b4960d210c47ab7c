/* Trace events. They are encoded into a ring and sent later, so a traced call never waits for the link; when the ring
 * is full they are counted and dropped.
 *
 * One event is written at a time. Threads take turns by PAL_LOCK_QUEUE. An interrupt cannot wait, so the event of
 * one that comes in the middle of another event is dropped; critical sections last a few instructions. */
#include "srlink.h"

#define RING ((srSize)SR_TRACE_QUEUE_SIZE)
#define LENGTH_BYTES 3

static struct {
    srSize first, used; /* finished events: a length, then that many bytes */
    srSize written;     /* of the event being written, with its length */
    srU32 dropped, sequence;
    unsigned char writing, flushing;
} queue;
static unsigned char ring[RING];

/* The session that asked for events, plus one. */
static volatile unsigned listener;

#define LOCK() (SR_IN_ISR() ? (void)0 : SR_LOCK(PAL_LOCK_QUEUE))
#define UNLOCK() (SR_IN_ISR() ? (void)0 : SR_UNLOCK(PAL_LOCK_QUEUE))

static void stamp(srCall *call, unsigned kind)
{
#if SR_HOSTED
    static SR_THREAD_LOCAL unsigned context;
    static unsigned threads;
    unsigned long seconds, microseconds;

    if (!context && call->srTracing) context = 2 + threads++;
    palClock(&seconds, &microseconds);
    srPutByte(call, (int)kind);
    srPutUnsigned(call, (srUInt)seconds * 1000000UL + microseconds);
    srPutUnsigned(call, SR_IN_ISR() ? 1 : context);
#else
    srPutByte(call, (int)kind);
#ifdef SR_MICROS
    srPutUnsigned(call, SR_MICROS());
#else
    srPutUnsigned(call, (srUInt)palMillis() * 1000);
#endif
    srPutByte(call, SR_IN_ISR() ? 1 : 0);
#endif
}

/* While an event is written, `first` and `used` may move on together, but their sum stays. */
static srSize eventStart;
static srSize eventRoom;

static void emit(srCall *call, const void *data, srSize count)
{
    const unsigned char *bytes = (const unsigned char *)data;

    if (count > eventRoom - queue.written) {
        srFail(call, srERR_NO_MEMORY);
        return;
    }
    while (count--) ring[(eventStart + queue.written++) % RING] = *bytes++;
}

void srBeginTrace(srCall *call, srU32 id)
{
    srStart(call);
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
static void number(srCall *call, unsigned kind)
{
    size_t place = (size_t)call;
    unsigned i = 0;

    while (i < unreturned.count && place - unreturned.places[i] + (sizeof *call - 1) > 2 * (sizeof *call - 1)) i++;
    if (kind == srEVENT_CALL) {
        call->srSession = i < unreturned.count ? unreturned.sequences[i] : (unsigned)queue.sequence++;
        if (i < MOST_OPEN) {
            unreturned.places[i] = place;
            unreturned.sequences[i++] = call->srSession;
        }
    }
    unreturned.count = i;
    srPutUnsigned(call, call->srSession);
}

int srOpenEvent(srCall *call, unsigned kind)
{
    int opened;

    /* A return is traced only if its call was: it cannot be read without it. */
    if (!SR_LOAD(listener) || (kind == srEVENT_RETURN && !call->srAttempts)) return 0;
    LOCK();
    {
        SR_ENTER_CRITICAL();
        eventRoom = queue.writing ? eventRoom : RING - queue.used;
        opened = !queue.writing && !call->srState && eventRoom > LENGTH_BYTES;
        if (opened) {
            queue.writing = 1;
            eventStart = queue.first + queue.used;
        } else {
            queue.dropped++;
        }
        SR_EXIT_CRITICAL();
    }
    call->srAttempts = 1;
    if (!opened) {
        srFail(call, srERR_NO_MEMORY);
        UNLOCK();
        return 0;
    }
    queue.written = LENGTH_BYTES;
    call->srAllowance = 0xFFFF00UL;
    stamp(call, kind);
    srPutUnsigned(call, call->srId);
    if (kind == srEVENT_CALL || kind == srEVENT_RETURN) number(call, kind);
    return 1;
}

void srCloseEvent(srCall *call)
{
    srU32 length = (srU32)(queue.written - LENGTH_BYTES);
    int i;

    for (i = 0; i < LENGTH_BYTES; i++, length >>= 8) ring[(eventStart + (srSize)i) % RING] = (unsigned char)length;
    {
        SR_ENTER_CRITICAL();
        if (call->srState) queue.dropped++;
        else queue.used += queue.written;
        queue.writing = 0;
        SR_EXIT_CRITICAL();
    }
    UNLOCK();
}

static void openFrame(srCall *frame, unsigned session)
{
    srStart(frame);
    frame->srSession = session;
    srOpenFrame(frame, srFRAME_EVENT);
}

/* Sends the event at `first`, and gives the bytes that it took in the ring. */
static srSize sendEvent(srSize first, unsigned session)
{
    srSize start = (first + LENGTH_BYTES) % RING, part;
    srU32 length = 0;
    srCall frame;
    int i;

    for (i = LENGTH_BYTES; i--;) length = length << 8 | ring[(first + (srSize)i) % RING];
    part = SR_LEAST((srSize)length, RING - start);
    openFrame(&frame, session);
    srPutRaw(&frame, ring + start, part);
    srPutRaw(&frame, ring, (srSize)length - part);
    srCloseFrame(&frame);
    return LENGTH_BYTES + (srSize)length;
}

/* Frees `sent` bytes, and gives how many wait. */
static srSize advance(srSize sent, srU32 *dropped)
{
    srSize waiting;

    LOCK();
    {
        SR_ENTER_CRITICAL();
        queue.first = (queue.first + sent) % RING;
        waiting = queue.used -= sent;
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
    unsigned session = SR_LOAD(listener) - 1;
    srU32 dropped = 0;
    srSize left;
    srCall frame;

    SR_LOCK(PAL_LOCK_STATE);
#if SR_THREADS
    while (queue.flushing) srSleep(SR_SLICE_MS);
#else
    if (queue.flushing) return;
#endif
    queue.flushing = 1;
    if (session != srLink.session && SR_LOAD(listener) == session + 1) SR_STORE(listener, 0);
    SR_UNLOCK(PAL_LOCK_STATE);

    for (left = advance(0, &dropped); left;) {
        srSize sent = sendEvent(queue.first, session);
        advance(sent, &dropped);
        left -= sent;
    }
    if (dropped) {
        openFrame(&frame, session);
        stamp(&frame, srEVENT_DROPPED);
        srPutUnsigned(&frame, dropped);
        srCloseFrame(&frame);
    }

    SR_LOCK(PAL_LOCK_STATE);
    queue.flushing = 0;
    SR_WAKE();
    SR_UNLOCK(PAL_LOCK_STATE);
}

void srServeTrace(srCall *call)
{
    int wanted = srGetBool(call);

    if (!srRun(call)) return;
    /* What waits goes to the session that it was queued for, or nowhere. */
    flush();
    SR_LOCK(PAL_LOCK_STATE);
    SR_STORE(listener, wanted ? call->srSession + 1 : 0);
    SR_STORE(srLink.flushEvents, &flush);
    SR_UNLOCK(PAL_LOCK_STATE);
}
