/* Modules, slots and sessions, and the reading of frames for whoever needs one. */
#include "srlink.h"

#if SR_HOSTED
#include <stdio.h>
#endif

srLinkState SR_EACH(srLink);

#if SR_THREADS && !SR_HOSTED
/* An RTOS rounds a time-out down to ticks, and a task that waits for none starves those below it. So after a wait
 * that took no time, for no reason, the next is longer: 2 ms becomes one tick at 100 Hz, and then at 20 Hz. */
static unsigned longer(unsigned timeout)
{
    return SR_LEAST(timeout, 250) * 5;
}

void srWait(unsigned timeout)
{
    static unsigned least;
    unsigned long since = palMillis();

    timeout = SR_MOST(timeout, least);
    least = 0;
    palWait(timeout);
    if (srLink.wakes) srLink.wakes--;
    else if (palMillis() == since) least = longer(timeout);
}

void srWake(void)
{
    /* A semaphore keeps what it is given for each sleeper, and for srThread(). */
    srLink.wakes = (unsigned char)SR_LEAST(srLink.wakes + srLink.sleepers + 1, 255);
    palWake();
}

/* For the thread that reads. */
static int receive(srSlot *slot, unsigned timeout)
{
    static unsigned least;
    unsigned long since = palMillis();
    int got;

    if (timeout) timeout = SR_MOST(timeout, least);
    got = srReceive(slot, timeout);
    if (timeout) least = !got && palMillis() == since ? longer(timeout) : 0;
    return got;
}
#else
#define receive srReceive
#endif

#if SR_THREADS
void srSleep(unsigned timeout)
{
    srLink.sleepers++;
    srWait(timeout);
    srLink.sleepers--;
}
#endif

void srRelease(srSlot *slot)
{
    /* A slot of an IM with smaller ones than a later IM's is used no more. */
    if (slot->size != srLink.slotSize) return;
    slot->length = 0;
    slot->next = srLink.freeSlots;
    srLink.freeSlots = slot;
    SR_WAKE();
}

void srEndSession(void)
{
    srLink.session++;
    srLink.greeted = 0;
#if SR_HOSTED
    srLink.mismatched = srLink.unsure = 0;
#endif
    SR_WAKE();
}

#if SR_HOSTED
static srU32 suidAt(const srModule *im, srU32 index)
{
    return im->srSuids ? im->srSuids[index] : im->srFirstSuid + index;
}

int srHasEntry(srU32 suid, int withStub)
{
    const srModule *im;
    srU32 i;

    for (im = srLink.modules; im; im = im->srNextModule) {
        for (i = 0; i < im->srEntryCount; i++) {
            if (suidAt(im, i) == suid && (!withStub || im->srEntries[i].srStub)) return 1;
        }
    }
    return 0;
}

const char *srNameOf(srU32 suid)
{
    const srModule *im;
    srU32 i;

    for (im = srLink.modules; im; im = im->srNextModule) {
        for (i = 0; im->srHost && i < im->srEntryCount; i++) {
            if (suidAt(im, i) == suid) return im->srHost->srNames[i];
        }
    }
    return "a function";
}

int srPeekId(const srSlot *slot, srU32 *id)
{
    const unsigned char *frame = (const unsigned char *)slot + SR_SLOT_HEAD;
    srSize at;

    *id = 0;
    for (at = 1; at < slot->length; at++) {
        *id |= (srU32)(frame[at] & 0x7F) << 7 * (at - 1);
        if (frame[at] < 0x80 || at == 5) return 1;
    }
    return 0;
}

static const char *conflict(const srModule *a, const srModule *b)
{
    srU32 i = 0, k = 0;

    if (a->srFlags & b->srFlags & srIM_ACCESS_CLASS) {
        return "two IMs register for the function access class: generate all but one with --disable_access_class";
    }
    while (i < a->srEntryCount && k < b->srEntryCount) {
        srU32 ours = suidAt(a, i), theirs = suidAt(b, k);
        if (ours == theirs && a->srEntries[i].srStub && b->srEntries[k].srStub) {
            return "two IMs have stubs for one SUID: bind their databases with different values of --starting_suid";
        }
        i += ours <= theirs;
        k += ours >= theirs;
    }
    return 0;
}

static int mayJoin(const srModule *im)
{
    const srModule *other;

    for (other = srLink.modules; other; other = other->srNextModule) {
        const char *why = conflict(im, other);
        if (why) {
            fprintf(stderr, "An IM was not started: %s.\n", why);
            return 0;
        }
    }
    srPrepareCrc();
    srLink.isHost |= im->srHost != 0;
    return 1;
}
#else
#define mayJoin(im) 1
#endif

/* All IMs share the slots of the one that needs the largest. */
#if SR_HOSTED
void srTakeSlots(const srModule *im)
#else
#define srTakeSlots takeSlots
static void takeSlots(const srModule *im)
#endif
{
    char *memory = (char *)im->srMemory;
    srSize size = im->srSlotSize;
    unsigned left = im->srSlots;

    if (size <= srLink.slotSize) return;
#if SR_HOSTED
    memory = (char *)srOwn(memory, left * SR_SLOT_STRIDE(size));
#endif
    srLink.slotSize = size;
    srLink.slots = im->srSlots;
    srLink.freeSlots = 0;
    for (; left; left--, memory += SR_SLOT_STRIDE(size)) {
        ((srSlot *)(void *)memory)->size = size;
        srRelease((srSlot *)(void *)memory);
    }
}

void srJoin(srModule *im)
{
    im->srAttached = 1;
    if (!mayJoin(im)) return;
    im->srNextModule = srLink.modules;
    srLink.modules = im;
    srTakeSlots(im);
#if SR_HOSTED
    srShareModules();
#endif
}

void srAttach(srModule *im)
{
    SR_LOCK(PAL_LOCK_STATE);
    if (!im->srAttached) srJoin(im);
    SR_UNLOCK(PAL_LOCK_STATE);
}

void srReadFrom(srCall *call, srSlot *slot)
{
    unsigned char *frame = SR_FRAME_OF(slot), *end = (unsigned char *)slot + slot->size;

    call->srHeader = frame[0];
    if (slot->length > (srSize)(end - frame)) {
        call->srState = srERR_TOO_LARGE;
        return;
    }
    call->srLow = (unsigned char *)(slot + 1);
    call->srNext = frame + 1;
    call->srEnd = call->srScratch.srNext = frame + slot->length;
    call->srScratch.srEnd = end;
}

static void dispatch(srSlot *slot, srCall *waiter)
{
    const unsigned char *header = SR_FRAME_OF(slot);

#if SR_HOSTED
    /* It answers the last thing that was sent, or nothing was on its way. */
    if (srLink.waiting ? *header >= srFRAME_RETURN && *header < SR_FRAME_TYPE && !srLink.waiting->srOuter : 1) srAllSent();
#endif
    if (srLink.deliver && srLink.deliver(slot, waiter)) return;
#if SR_HOSTED
    if (srLink.isHost && *header >= srFRAME_HELLO) {
        if (*header == srFRAME_WELCOME) srReadWelcome(slot);
        if (*header == srFRAME_CHANGED) srReadChanged(slot);
        if (*header == srFRAME_HAIL) srLink.unsure = 1;
        if (*header == srFRAME_EVENT && srLink.hearEvent) srLink.hearEvent(slot);
    } else
#endif
        if (*header < srFRAME_RETURN || *header == srFRAME_HELLO) srServeFrame(slot);
    srRelease(slot);
}

int srPump(srCall *waiter, unsigned timeout)
{
    srSlot *slot = srLink.receiving;
    int got;

#if SR_THREADS
    if (srLink.reading || !(slot || srLink.freeSlots)) {
        if (timeout) srSleep(timeout);
        return 0;
    }
    srLink.reading = 1;
#endif
    if (!slot || (!slot->length && slot->size != srLink.slotSize)) {
        if ((slot = srLink.freeSlots) == 0) return 0;
        srLink.receiving = slot;
        srLink.freeSlots = slot->next;
    }
    SR_UNLOCK(PAL_LOCK_STATE);
    got = receive(slot, timeout);
    SR_LOCK(PAL_LOCK_STATE);
#if SR_HOSTED
    if (got == 1 && srLink.isHost && srTakeEcho(slot, srLastCheck())) {
        srNoteWhole();
        slot->length = 0;
        got = 2;
    }
    if (srLink.isHost) srKeepPace(got == 1 ? slot : 0);
#endif
#if SR_THREADS
    if (got != 1 && srLink.noteArrival) srLink.noteArrival();
#if SR_HOSTED
    if (srLink.isHost) {
        srAgeEchoes(got);
        if (got != 1) srConsolePause(got < 0 || (!got && timeout), got >= 0 && srLink.expected);
    }
#endif
    srLink.reading = 0;
    SR_WAKE();
#endif
    if (got < 0) {
#if SR_HOSTED
        srLink.connected = 0;
        srResetEchoes();
#endif
        srEndSession();
#if SR_THREADS && !SR_HOSTED
        /* A port whose cable is out may fail at once, every time. */
        if (timeout) srSleep(timeout);
#endif
        return 0;
    }
    if (got == 1) {
        srLink.receiving = 0;
        dispatch(slot, waiter);
    }
    return got;
}
