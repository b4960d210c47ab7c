/* The Owner's side: greeting a host, finding and running stubs, and the loops that wait for calls. */
#include "srlink.h"

static volatile unsigned char stopping;

#if SR_HOSTED
/* The device whose call this thread is serving. */
static SR_THREAD_LOCAL unsigned caller;

void srResumeDevice(void)
{
    srDevice = caller;
}
#endif

/* Once set, it stays. */
#define FLUSH_EVENTS() (SR_LOAD(srLink.flushEvents) ? SR_LOAD(srLink.flushEvents)() : (void)0)

/* The reply starts with the first byte that the stub puts, which saves every stub a call. */
static void openReply(srCall *call, const void *bytes, srSize count)
{
    /* The call's events come before its answer. */
    FLUSH_EVENTS();
    SR_LOCK(PAL_LOCK_STATE);
    if (srLink.failures != call->srFailures) srFail(call, srLink.failedAs);
    SR_UNLOCK(PAL_LOCK_STATE);
    srOpenFrame(call, srFRAME_RETURN | call->srHeader);
    call->srEmit(call, bytes, count);
    SR_STAY();
}

static void welcome(srCall *call, const srModule *im)
{
    int understood = srGetByte(call) == SR_PROTOCOL;
    srU32 nonce = srGetUint32(call);

    call->srHeader = srFRAME_WELCOME;
    srPutUnsigned(call, SR_PROTOCOL);
    /* The frame is open, so no call of ours can overtake it. */
    SR_LOCK(PAL_LOCK_STATE);
    if (!SR_THREADS || call->srSession == srLink.session) srLink.greeted = (unsigned char)understood;
#if SR_HOSTED
    srLink.peerPointerSize = srGetByte(call);
#endif
    SR_WAKE();
    SR_UNLOCK(PAL_LOCK_STATE);
    srPutUnsigned(call, nonce);
    srPutUnsigned(call, sizeof(void *));
    for (; im; im = im->srNextModule) srPutUnsigned(call, im->srDigest);
}

static void run(srCall *call, const srModule *im)
{
    srU32 id = (srU32)srGetUnsigned(call, 32), suid = id & 0xFFFFFFUL;

#if SR_EXPLAINS
    call->srStory.srSuid = suid;
#endif
    for (; im && !call->srState; im = im->srNextModule) {
        srU32 index = im->srSuids ? 0 : suid - im->srFirstSuid;
        while (im->srSuids && index < im->srEntryCount && im->srSuids[index] != suid) index++;
        if (index < im->srEntryCount) {
            const srEntry *entry = &im->srEntries[index];
            if (id >> 24 == srOP_HASH) {
                srPutUnsigned(call, entry->srHash);
                return;
            }
            if (id == suid && entry->srStub) {
                SR_ALLOW(call, im->srMaxPayload);
                if ((srSize)(call->srEnd - call->srNext) > call->srAllowance) call->srState = srERR_TOO_LARGE;
                entry->srStub(call);
                return;
            }
        }
        if (im->srControl && im->srControl(call, id)) return;
    }
#if SR_EVENTS
    if (id == SR_ID(srOP_TRACE, 0)) srServeTrace(call);
    else
#endif
        srFail(call, srERR_UNKNOWN);
}

void srServeFrame(srSlot *slot)
{
    const srModule *modules = srLink.modules;
    srCall call;
    int isHello;
#if SR_HOSTED
    unsigned outerCaller = caller;

    caller = srDevice;
#endif

    srStart(&call);
    srReadFrom(&call, slot);
    isHello = call.srHeader == srFRAME_HELLO;
    if (isHello) srEndSession();
    else if (!srLink.greeted) call.srState = srERR_NO_SESSION;
#if SR_HOSTED
    if (srLink.mismatched) call.srState = srERR_MISMATCH;
#endif
    call.srSession = srLink.session;
    call.srFailures = srLink.failures;
    call.srEmit = openReply;
#if SR_CHECKED
    call.srChecking.srHome = slot;
#endif
    srLink.serving++;
    SR_UNLOCK(PAL_LOCK_STATE);

#if SR_PACED
    if (isHello) srTellRoom(0);
#endif
    if (isHello) welcome(&call, modules);
    else run(&call, modules);
#if SR_HOSTED
    /* An exception may have left the stub. */
    srResumeDevice();
    caller = outerCaller;
#endif
    SR_AT(&call, 0);
#if SR_CHECKED
    srEndChecks(&call);
#endif
    /* A reply that fails half way is abandoned, and a FAIL follows it. */
    if (!call.srState) call.srEmit(&call, &call, 0);
    if (call.srWriting) srCloseFrame(&call);
    if (call.srState) {
        unsigned char status = (unsigned char)call.srState;
        call.srState = srOK;
        srOpenFrame(&call, srFRAME_FAIL | call.srHeader);
        srFrameByte(status);
#if SR_EXPLAINS
        srTellCause(&call);
#endif
        srCloseFrame(&call);
    }
    if (call.srFinish) call.srFinish(&call);
    SR_LOCK(PAL_LOCK_STATE);
    srLink.serving--;
}

int srRun(srCall *call)
{
    SR_AT(call, 0);
    if (call->srState) return 0;
    if (call->srNext != call->srEnd) {
        call->srState = srERR_MALFORMED;
        return 0;
    }
    /* POOL pointers now belong to the function. */
    call->srPoolBlocks = 0;
#if SR_EXPLAINS
    call->srStory.srRan = 1;
#endif
#if SR_CHECKED
    srSumCopies(call);
#endif
    return 1;
}

/* Reads until a frame has been handled or no more bytes have come. */
static void step(unsigned timeout)
{
#if SR_HOSTED
    /* A socket can bring text faster than it is read. */
    int reads = 64;
#define MAY_READ_ON() (--reads)
#else
#define MAY_READ_ON() 1
#endif

    SR_LOCK(PAL_LOCK_STATE);
    while (srPump(0, timeout) == 2 && MAY_READ_ON()) timeout = 0;
    SR_UNLOCK(PAL_LOCK_STATE);
    FLUSH_EVENTS();
    SR_STAY();
}

void srPoll(srModule *im)
{
    srAttach(im);
    step(0);
    SR_STAY();
}

void srStubThread(srModule *im)
{
    srAttach(im);
    while (!srStopping()) step(SR_SLICE_MS);
}

void srServe(unsigned long milliseconds)
{
    unsigned long since = palMillis();

#if SR_HOSTED
    srConnect();
#endif
    do {
        step(srSlice(since, milliseconds));
    } while (!srStopping() && srSlice(since, milliseconds));
}

void srThread(void)
{
    while (!srStopping()) {
#if SR_THREADS
        SR_LOCK(PAL_LOCK_STATE);
        /* Not counted as a sleeper: no frame concerns this thread, and waking it would slow every call. */
        srWait(srLink.flushEvents ? 2 : SR_SLICE_MS);
        SR_UNLOCK(PAL_LOCK_STATE);
        FLUSH_EVENTS();
#else
        step(SR_SLICE_MS);
#endif
    }
}

int srStopping(void)
{
    return SR_LOAD(stopping);
}

void srStop(void)
{
    SR_STORE(stopping, 1);
}

srWORD srInit(void)
{
    SR_STORE(stopping, 0);
    return srOK;
}

srWORD srUninit(void)
{
    srStop();
    SR_LOCK(PAL_LOCK_STATE);
#if SR_HOSTED
    srOnEachDevice(srEndSession);
#else
    srEndSession();
#endif
    SR_UNLOCK(PAL_LOCK_STATE);
    return srOK;
}
