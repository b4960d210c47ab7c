/* The User's side: sending a call and waiting for its answer. */
#include "srlink.h"

#if SR_HOSTED
#include <stdlib.h>
#endif

#define HAIL_INTERVAL_MS 500

/* Guarded by PAL_LOCK_STATE. */
static unsigned long SR_EACH(timeout);
#define timeout SR_HERE(timeout)
#if SR_HOSTED
static unsigned long commonTimeout;
#endif
static unsigned SR_EACH(lastTag);
#define lastTag SR_HERE(lastTag)
/* The tags that timed out in a session, whose replies may still come. */
static unsigned char SR_EACH(overdue)[SR_TAGS / 8];
#define overdue SR_HERE(overdue)
static unsigned SR_EACH(overdueSession);
#define overdueSession SR_HERE(overdueSession)
/* The frame that is arriving, if it looks like one that a proxy has to wait for. */
static struct {
    srSize length;
    unsigned long began, grew;
    unsigned char whole; /* counts those that proved sound */
} SR_EACH(arriving);
#define arriving SR_HERE(arriving)

void srSetTimeout(unsigned long milliseconds)
{
    SR_LOCK(PAL_LOCK_STATE);
    timeout = milliseconds;
#if SR_HOSTED
    if (!srDeviceName()) commonTimeout = milliseconds;
#endif
    SR_UNLOCK(PAL_LOCK_STATE);
}

unsigned long srTimeout(void)
{
#if SR_HOSTED
    if (!timeout) timeout = commonTimeout;
    if (!timeout) {
        const char *setting = getenv("STRIDE_TIMEOUT_MS");
        if (setting) timeout = strtoul(setting, 0, 10);
    }
#endif
    if (!timeout) timeout = SR_TIMEOUT_MS;
    return timeout;
}

/* How long to wait next; 0 once the time is up. */
unsigned srSlice(unsigned long since, unsigned long limit)
{
    unsigned long passed = palMillis() - since;

    return passed >= limit ? 0 : (unsigned)SR_LEAST(limit - passed, SR_SLICE_MS);
}

void srBegin(srCall *call, srModule *im, srU32 id, const char *name)
{
    srStart(call);
    call->srIm = im;
    call->srId = id;
    call->srName = name;
    if (SR_IN_ISR()) srFail(call, srERR_INTERRUPT);
}

/* Text and noise must not hold up a time-out, so this asks as much of a frame's start as can be known. */
static int isExpected(const srSlot *slot)
{
    unsigned header = ((const unsigned char *)slot)[SR_SLOT_HEAD];
    const srCall *call = srLink.waiting;
#if SR_HOSTED
    srU32 id;

    if (!srMayBeInFrame()) return 0;
    if (header == srFRAME_REPORT || header == srFRAME_CHANGED || srAwaitsEcho(header)) return 1;
    if (slot->length > slot->size - SR_SLOT_SIZE(0) + 2 * SR_FRAMING) return 0;
    if (header < srFRAME_RETURN) return !srPeekId(slot, &id) || id >> 24 || srHasEntry(id, 0);
#else
    if (header < srFRAME_RETURN) return 1;
#endif
    while (call && (srFRAME_RETURN | call->srHeader) != header) call = call->srOuter;
    return call != 0;
}

/* After a read that ended no frame, and before the next. */
static void noteArrival(void)
{
    const srSlot *slot = srLink.receiving;
    srSize length = slot && slot->length && isExpected(slot) ? slot->length : 0;

#if SR_HOSTED
    srLink.expected = length != 0;
#endif
    if (length == arriving.length) return;
    arriving.grew = palMillis();
    if (length < arriving.length || !arriving.length) arriving.began = arriving.grew;
    arriving.length = length;
}

void srNoteWhole(void)
{
    arriving.length = 0;
    arriving.whole++;
}

/* For how long, after `since`, the frame has been seen to grow. */
static unsigned long arrivingTime(unsigned long since)
{
    unsigned long now = palMillis(), age = SR_LEAST(now - arriving.began, now - since), quiet = now - arriving.grew;

    return arriving.length && age > quiet ? age - quiet : 0;
}

/* Gives a frame to the proxy that is waiting for it, or returns 0. */
static int deliver(srSlot *slot, srCall *reader)
{
    unsigned header = SR_FRAME_OF(slot)[0], tag = header % SR_TAGS;
    int isCall = header < srFRAME_RETURN;
    srCall *call;

    srNoteWhole();
    /* A call that calls back, or a test unit that reports, is alive. */
    if (reader && (isCall || header == srFRAME_REPORT)) reader->srServing = 1;
    if (header >= SR_FRAME_TYPE) return 0;
    for (call = srLink.waiting; call; call = call->srOuter) {
        if (call->srFrame || call->srSession != srLink.session) continue;
        if (!isCall && call->srHeader == tag) {
            call->srFrame = slot;
            return 1;
        }
        /* A callback belongs in the thread that is inside the call, not in one that only listens. */
        if (SR_THREADS && isCall && !reader && !call->srServing && !call->srHanded) {
            call->srHanded = slot;
            return 1;
        }
    }
    if (!isCall) overdue[tag / 8] &= (unsigned char)~(1u << tag % 8);
    return 0;
}

/* A target cannot start a session. It asks for one, in case a host is there that has not noticed its reset. */
static srStatus awaitHost(void)
{
    unsigned long since = palMillis();

    while (!srLink.greeted && !srStopping() && srSlice(since, srTimeout())) {
        unsigned long hailed = palMillis();
        unsigned slice;
        srCall hail;
        srStart(&hail);
        hail.srSession = srLink.session;
        SR_UNLOCK(PAL_LOCK_STATE);
        srOpenFrame(&hail, srFRAME_HAIL);
        srCloseFrame(&hail);
        SR_LOCK(PAL_LOCK_STATE);
        while (!srLink.greeted && (slice = srSlice(hailed, SR_LEAST(HAIL_INTERVAL_MS, timeout))) != 0) srPump(0, slice);
    }
    return srLink.greeted ? srOK : srERR_NO_LINK;
}

static int takeTag(srCall *call)
{
    unsigned tries;

    if (overdueSession != srLink.session) srZero(overdue, sizeof overdue);
    overdueSession = srLink.session;
    for (tries = 0; tries < SR_TAGS; tries++) {
        unsigned tag = ++lastTag % SR_TAGS;
        const srCall *other = srLink.waiting;
        while (other && other->srHeader != tag) other = other->srOuter;
        if (other || overdue[tag / 8] >> tag % 8 & 1) continue;
#if SR_HOSTED
        if (srIsTargetsNextTag(tag)) continue;
#endif
        call->srHeader = (unsigned char)tag;
        return 1;
    }
    return 0;
}

static srStatus prepare(srCall *call)
{
    srStatus status;

#if SR_HOSTED
    if (srDeviceRefusal()) return srDeviceRefusal();
#endif
    if (!call->srIm->srAttached) srJoin(call->srIm);
    srLink.deliver = deliver;
#if SR_THREADS
    srLink.noteArrival = noteArrival;
#endif
    if (srLink.serving >= srLink.slots) return srERR_BUSY;
#if SR_HOSTED
    /* The calls that a greeting makes itself have no name. */
    if (srLink.isHost) status = !call->srName ? (srLink.greeted ? srOK : srERR_LINK) : srGreet();
    else
#endif
        status = srLink.greeted ? srOK : srLink.serving ? srERR_LINK : awaitHost();
    if (status) return status;
    if (!takeTag(call)) {
        if (!srLink.waiting) srEndSession();
        return srERR_BUSY;
    }
    call->srSession = srLink.session;
    call->srOuter = srLink.waiting;
    srLink.waiting = call;
    return srOK;
}

static int begin(srCall *call)
{
    SR_LOCK(PAL_LOCK_STATE);
    call->srState = prepare(call);
    SR_UNLOCK(PAL_LOCK_STATE);
    if (call->srState) return 0;
    call->srAttempts++;
    call->srNoteWrite = call->srNoteRead;
    call->srAllowance = (srU32)-1;
    srOpenFrame(call, srFRAME_CALL | call->srHeader);
    srPutUnsigned(call, call->srId);
    if (call->srId >> 24 == srOP_CALL || call->srId >> 24 == srOP_TO_OWNER) {
        SR_ALLOW(call, call->srIm->srMaxPayload);
    }
    return 1;
}

/* The answer to an outer call may have taken the last slot. With one thread, nothing will free it. */
static int mayReceive(void)
{
    return SR_THREADS || srLink.receiving || srLink.freeSlots;
}

/* The time-out counts silence. It leaves out the time that our frame needs to leave and that sound frames took to
 * come, and, until it proves unsound, the time of the one that is coming. */
static void await(srCall *call)
{
    unsigned long since = palMillis(), excused = srSendingTime(), coming = 0, passed;
    unsigned char whole = arriving.whole;
    unsigned slice = (unsigned)SR_LEAST(srTimeout(), SR_SLICE_MS);
    srCall **link;
#if SR_HOSTED
    unsigned advances = srLink.advances;
#endif

    while (call->srHanded || (!call->srState && !call->srFrame)) {
        if (call->srHanded) {
            call->srServing = 1;
            srServeFrame(call->srHanded);
            srRelease(call->srHanded);
            call->srHanded = 0;
        } else if (call->srSession != srLink.session) {
            srFail(call, srERR_LINK);
        } else if (slice && mayReceive()) {
            srPump(call, slice);
            if (!SR_THREADS) noteArrival();
        } else {
            srFail(call, slice ? srERR_BUSY : srERR_TIMEOUT);
            overdue[call->srHeader / 8] = (unsigned char)(overdue[call->srHeader / 8] | 1u << call->srHeader % 8);
#if SR_HOSTED
            srLink.unsure = 1;
#endif
        }
        if (call->srFrame) continue;
        if (whole != arriving.whole) excused += coming;
        whole = arriving.whole;
#if SR_HOSTED
        call->srServing |= advances != srLink.advances;
        advances = srLink.advances;
#endif
        if (call->srServing) {
            since = palMillis();
            excused = srSendingTime();
        }
        call->srServing = 0;
        coming = arrivingTime(since);
        passed = palMillis() - since;
        slice = srSlice(since + SR_LEAST(excused + coming, passed), timeout);
    }
    for (link = &srLink.waiting; *link != call; link = &(*link)->srOuter) continue;
    *link = call->srOuter;
    call->srServing = 0;
#if SR_HOSTED
    srLink.heardAt = palMillis();
#endif
}

static void releaseFrame(srCall *call)
{
    SR_LOCK(PAL_LOCK_STATE);
    srRelease(call->srFrame);
    if (call->srState == srERR_NO_SESSION && call->srSession == srLink.session) srEndSession();
    SR_UNLOCK(PAL_LOCK_STATE);
    call->srFrame = 0;
}

int srAttempt(srCall *call)
{
    if (!call->srWriting) return !call->srState && begin(call);
    SR_AT(call, 0);
    srCloseFrame(call);
    SR_LOCK(PAL_LOCK_STATE);
    await(call);
    SR_UNLOCK(PAL_LOCK_STATE);
    if (!call->srFrame) return 0;
    srReadFrom(call, call->srFrame);
    if ((call->srHeader & SR_FRAME_TYPE) == srFRAME_FAIL) {
        srStatus status = srGetByte(call);
        srFail(call, status ? status : srERR_MALFORMED);
#if SR_HOSTED
        srLearnCause(call);
#endif
    }
    if (call->srState == srERR_NO_SESSION && call->srAttempts == 1 && call->srName) {
        /* The target was reset and has not run the call, so it is safe to send again. */
        releaseFrame(call);
        return begin(call);
    }
    /* The POOL pointers that were sent are done with. From here on the list has those that come back. */
    if (call->srFinish) call->srFinish(call);
    return 0;
}

srStatus srEndQuietly(srCall *call)
{
    if (call->srFrame) {
        srRun(call);
        releaseFrame(call);
    }
    if (call->srFinish) call->srFinish(call);
    return call->srState;
}

void srEnd(srCall *call)
{
    if (srEndQuietly(call)) srReport(call);
}
