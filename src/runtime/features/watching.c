/* Samples of variables. One buffer fills while the other is sent, so taking a sample never waits for the link.
 *
 * Whoever samples holds PAL_LOCK_QUEUE, unless it is an interrupt, and is in the critical section. Time is in
 * microseconds. A host renews its watch, so one that has gone is sent a few seconds of samples and no more. */
#include "srlink.h"
#include "srvariable.h"

#if SR_HOSTED && (defined(__unix__) || defined(__APPLE__))
#include <sys/select.h>
#define WATCH_SLEEPS_FINELY 1
#else
#define WATCH_SLEEPS_FINELY 0
#endif

#define WATCH_SECOND 1000000UL
#define WATCH_LEASE (5 * WATCH_SECOND)
#define WATCH_BATCH_TIME 20000UL
#define WATCH_LONGEST_PERIOD (1000 * WATCH_SECOND)
/* The most that a sample's time and the count of lost ones take. */
#define WATCH_STAMP_BYTES 15
/* How many bytes are sent between two looks at the clock. */
#define WATCH_SEND_STEP 16
/* A wait in whole milliseconds. A short one is for a late sample, and is left out. */
#define WATCH_MILLISECONDS(idle) ((unsigned)((idle) + 749) / 1000)

SR_STATIC_ASSERT(srWatchBufferFitsHosts, SR_WATCH_BUFFER > WATCH_STAMP_BYTES && SR_WATCH_BUFFER <= 16384);

static struct {
    unsigned char active, id, filling, polled, spawned, driven;
    unsigned session, spans;
    srSize filled;
    srU32 period, index, lost; /* `index` counts the samples up to the last that was stored, lost ones too */
    srU32 reading, step;       /* the clock as last read, and the least by which it was seen to move */
    srU32 unheard, batchIndex;
    srUInt now, due, storedAt, batchTime, sentAt, drivenUntil;
    srSpan span[SR_WATCH_PARTS];
} watched;
static unsigned char sampleBuffers[2][SR_WATCH_BUFFER];

#define WATCH_ENTER() if (!SR_IN_ISR()) { SR_LOCK(PAL_LOCK_QUEUE); } { SR_ENTER_CRITICAL();
#define WATCH_LEAVE() SR_EXIT_CRITICAL(); } if (!SR_IN_ISR()) { SR_UNLOCK(PAL_LOCK_QUEUE); }

/* The clock of trace events. */
#if SR_HOSTED
#define WATCH_CLOCK_UNIT 1
static srUInt watchClock(void)
{
    unsigned long seconds, microseconds;

    palClock(&seconds, &microseconds);
    return (srUInt)seconds * WATCH_SECOND + microseconds;
}
#elif defined(SR_MICROS)
#define WATCH_CLOCK_UNIT 1
#define watchClock() ((srUInt)SR_MICROS())
#else
#define WATCH_CLOCK_UNIT 1000
#define watchClock() ((srUInt)palMillis() * 1000)
#endif

/* Moves `now` on. The clock may wrap, and one that is made of two counters may seem to go back a little. */
static void readWatchClock(void)
{
    srU32 reading = (srU32)watchClock(), passed = (reading - watched.reading) & 0xFFFFFFFFUL;

    if (!passed || passed > 0xFFFFFFFFUL - WATCH_SECOND) return;
    if (!watched.step || passed < watched.step) watched.step = passed;
    watched.reading = reading;
    watched.now += passed;
}

static void putSpans(srCall *copy, const srSpan *span, unsigned spans)
{
    srU32 i;

    for (; spans; spans--, span++) {
        for (i = 0; i < span->srCount && srOk(copy); i++) span->srOf->srMove(copy, srLEAF_PUT, span->srFirst + i, 0);
    }
}

static void storeSample(void)
{
    srCall copy;

    srBeginCopy(&copy, sampleBuffers[watched.filling] + watched.filled, SR_WATCH_BUFFER - watched.filled);
    srPutUnsigned(&copy, (watched.now - watched.storedAt) << 1 | (watched.lost != 0));
    if (watched.lost) srPutUnsigned(&copy, watched.lost);
    putSpans(&copy, watched.span, watched.spans);
    if (!srOk(&copy)) {
        watched.lost++;
        return;
    }
    watched.filled = SR_WATCH_BUFFER - (srSize)copy.srAllowance;
    watched.index += watched.lost + 1;
    watched.lost = 0;
    watched.storedAt = watched.now;
}

static void sampleIfDue(void)
{
    srU32 late;

    if (watched.now < watched.due) return;
    /* The first sample sets the beat: a little ahead of itself, since a timer at this very rate may come early. */
    if (!watched.index && !watched.lost) watched.due = watched.now - watched.period / 16 * (WATCH_CLOCK_UNIT == 1);
    late = (srU32)(watched.now - watched.due);
    /* With a clock that is coarser than the period, samples that are made up for would all get one time. */
    if (late > SR_WATCH_LATE_MS * 1000UL || (!SR_HOSTED && watched.step > watched.period)) {
        watched.lost += late / watched.period;
        watched.due += late - late % watched.period;
    }
    watched.due += watched.period;
    storeSample();
}

static void takeSample(int isFirmware)
{
    WATCH_ENTER()
    if (watched.active) {
        readWatchClock();
        if (isFirmware) watched.drivenUntil = watched.now + WATCH_SECOND;
        if (isFirmware || watched.now >= watched.drivenUntil) sampleIfDue();
    }
    WATCH_LEAVE()
}

void srSample(void)
{
    SR_STORE(watched.driven, 1);
    if (SR_LOAD(watched.active)) takeSample(1);
}

/* PAL_LOCK_WRITE, which the frame holds, keeps a second sender from the buffer. A slow port blocks, so this samples too. */
static void sendBatch(unsigned session, int isLast)
{
    const unsigned char *bytes;
    srSize left, part;
    srU32 index;
    srUInt time;
    srCall frame;
    int id;

    srStart(&frame);
    frame.srSession = session;
    srOpenFrame(&frame, srFRAME_EVENT);
    WATCH_ENTER()
    bytes = sampleBuffers[watched.filling];
    left = watched.filled;
    id = watched.id;
    index = watched.batchIndex;
    time = watched.batchTime;
    watched.filling ^= 1;
    watched.filled = 0;
    watched.batchIndex = watched.index;
    watched.batchTime = watched.storedAt;
    watched.sentAt = watched.now;
    if (isLast) SR_STORE(watched.active, 0);
    WATCH_LEAVE()
    srPutByte(&frame, srEVENT_SAMPLES);
    srPutUnsigned(&frame, time);
    srPutByte(&frame, 0);
    srPutByte(&frame, id);
    srPutUnsigned(&frame, index & 0xFFFFFFFFUL);
    for (; left; left -= part, bytes += part) {
        part = SR_HOSTED ? left : SR_LEAST(left, WATCH_SEND_STEP);
        srPutRaw(&frame, bytes, part);
        if (!SR_HOSTED) takeSample(0);
    }
    srCloseFrame(&frame);
}

/* Samples and sends what is due. Gives how long there is nothing to do. */
static srU32 tendWatch(void)
{
    unsigned session, serving;
    srU32 idle = WATCH_BATCH_TIME;
    int sends, ends;

    if (!SR_LOAD(watched.active)) return idle;
    takeSample(0);
    SR_LOCK(PAL_LOCK_STATE);
    serving = srLink.serving;
    WATCH_ENTER()
    session = watched.session;
    if (session != srLink.session) SR_STORE(watched.active, 0);
    sends = watched.active && watched.filled &&
            (watched.filled >= SR_WATCH_BUFFER / 4 || watched.now - watched.sentAt >= WATCH_BATCH_TIME);
    /* A host cannot renew while its call runs, nor while the poll is kept waiting. */
    if (sends && !serving) watched.unheard += (srU32)SR_LEAST(watched.now - watched.sentAt, WATCH_SECOND);
    ends = watched.unheard > WATCH_LEASE;
    if (watched.now < watched.drivenUntil) idle = 1000;
    else idle = watched.due <= watched.now ? 0 : (srU32)SR_LEAST(watched.due - watched.now, idle);
    /* Late samples are made up for at a faster rate, and not all at one moment. */
    if (!idle) idle = SR_LEAST(watched.period / 4, 250);
    WATCH_LEAVE()
    SR_UNLOCK(PAL_LOCK_STATE);
    if (sends) sendBatch(session, ends);
    return idle;
}

#if SR_HOSTED
static void sampler(void)
{
    while (!srStopping()) {
        srU32 idle = tendWatch();
#if WATCH_SLEEPS_FINELY
        struct timeval span = {0, 0};
        span.tv_usec = (int)idle;
        select(0, 0, 0, 0, &span);
#else
        SR_LOCK(PAL_LOCK_STATE);
        palWait(WATCH_MILLISECONDS(idle));
        SR_UNLOCK(PAL_LOCK_STATE);
#endif
    }
    SR_STORE(watched.spawned, 0);
}
#endif

/* All is checked first, so that a refusal leaves the watch that there is. */
static void serveWatch(srCall *call)
{
    unsigned char id = srGetByte(call);
    srU32 period = srGetUint32(call);
    const unsigned char *start = call->srNext;
    unsigned spans = 0;
    srCall trial;
    srSpan span;

    srBeginCopy(&trial, 0, SR_WATCH_BUFFER - WATCH_STAMP_BYTES);
    for (; srGetSpan(call, &span); spans++) putSpans(&trial, &span, 1);
    srCheck(call, spans <= SR_WATCH_PARTS && trial.srState != srERR_TOO_LARGE, srERR_WATCH_SIZE);
    srFail(call, trial.srState);
    srCheck(call, !spans || (period >= WATCH_CLOCK_UNIT && period <= WATCH_LONGEST_PERIOD), srERR_PERIOD);
    if (!srOk(call)) return;
    if (SR_LOAD(watched.active)) sendBatch(watched.session, 1);

    call->srNext = start;
    WATCH_ENTER()
    for (watched.spans = 0; srGetSpan(call, &span);) watched.span[watched.spans++] = span;
    watched.id = id;
    watched.session = call->srSession;
    watched.period = period;
    watched.filled = 0;
    watched.index = watched.batchIndex = watched.lost = watched.unheard = 0;
    watched.now = watched.storedAt = watched.batchTime = watched.sentAt = watchClock();
    watched.reading = (srU32)watched.now;
    /* Firmware that calls srSample() does so before this is over. */
    watched.drivenUntil = SR_LOAD(watched.driven) ? watched.now + WATCH_SECOND : 0;
    /* The first sample waits for the clock to move, so a port without one gives none. */
    watched.due = watched.now + 1;
    SR_STORE(watched.active, spans != 0);
    WATCH_LEAVE()
#if SR_HOSTED
    if (spans && !SR_LOAD(watched.polled) && !SR_LOAD(watched.spawned))
        SR_STORE(watched.spawned, palSpawn(sampler) != 0);
#endif
}

static void serveRenewal(srCall *call)
{
    srUInt now = watchClock();
    int active;

    WATCH_ENTER()
    watched.unheard = 0;
    active = watched.active && watched.session == call->srSession;
    WATCH_LEAVE()
    srPutByte(call, active);
    srPutUnsigned(call, now);
}

void srControlVariables(srCall *call, srVariables *table, unsigned operation)
{
    srOfferVariables(table);
    if (operation == srOP_GET) srServeGet(call);
    else if (operation == srOP_SET) srServeSet(call);
    else if (operation == srOP_WATCH) serveWatch(call);
    else serveRenewal(call);
}

void srPollVariables(srModule *im, srVariables *table)
{
    srOfferVariables(table);
    SR_STORE(watched.polled, 1);
    srPoll(im);
    tendWatch();
}

void srServeVariables(srModule *im, srVariables *table)
{
    srOfferVariables(table);
#if SR_HOSTED
    srStubThread(im);
#else
    srAttach(im);
    while (!srStopping()) {
        srU32 idle = tendWatch();
        SR_LOCK(PAL_LOCK_STATE);
        srPump(0, SR_LOAD(watched.active) ? WATCH_MILLISECONDS(idle) : SR_SLICE_MS);
        SR_UNLOCK(PAL_LOCK_STATE);
        srPoll(im);
    }
#endif
}
