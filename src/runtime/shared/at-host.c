/* The host's part: finding the objects that a call's pointers lead into, and keeping the target's copies in step. */
#include "srarena.h"

#if SR_HOSTED

#include <stdlib.h>
#include <string.h>

#define MOST_WANTS 1024
/* A want's flag. It comes from a member, which may be rubbish, so no object must give way to it. */
#define INDIRECT 128u
/* What every target has room for, until it has said how much. */
#define LEAST_ROOM 96

/* All is guarded by the lock. */
static srWant SR_EACH(wants)[MOST_WANTS];
#define wants SR_HERE(wants)
static srSize SR_EACH(wantCount);
#define wantCount SR_HERE(wantCount)
static unsigned char SR_EACH(chunk)[SR_SHARED_FRAME];
#define chunk SR_HERE(chunk)
static srSize SR_EACH(chunkLength);
#define chunkLength SR_HERE(chunkLength)
srSharing *SR_EACH(srSharings);
#define sharings SR_HERE(srSharings)
/* Its address tells threads apart. */
static SR_THREAD_LOCAL char thread;

static void discard(srCall *call, const void *bytes, srSize count)
{
    (void)call;
    (void)bytes;
    (void)count;
}

static void collect(srCall *call, const void *bytes, srSize count)
{
    (void)call;
    memcpy(chunk + chunkLength, bytes, count);
    chunkLength += count;
}

static srAddress endOf(const srWant *want)
{
    return (srAddress)want->data + want->count * want->kind->srBytes;
}

static int byAddress(const void *first, const void *second)
{
    const srWant *a = (const srWant *)first, *b = (const srWant *)second;

    if (a->data != b->data) return (srAddress)a->data < (srAddress)b->data ? -1 : 1;
    return (endOf(a) < endOf(b)) - (endOf(a) > endOf(b));
}

/* Makes `group` hold `next` too, if they must keep their distance. Two that only touch may each have a copy already. */
static int joins(const srSharing *sharing, srWant *group, const srWant *next)
{
    srAddress offset = (srAddress)next->data - (srAddress)group->data, end = endOf(group);
    srSize bytes = group->kind->srBytes;

    if ((srAddress)next->data > end || !bytes) return 0;
    if ((srAddress)next->data == end && next->count && (srBlockFor(sharing, group, srLIVE) || srBlockFor(sharing, next, srLIVE))) return 0;
    if (next->count && !srFits(group->kind, (srSize)offset, next->kind, next->count)) return 0;
    if (endOf(next) > end) {
        if (next->kind->srBytes != bytes || offset % bytes) return 0;
        group->count = (srSize)(offset / bytes) + next->count;
    }
    if (next->stated > next->count && next->kind->srBytes == bytes) group->stated = (srSize)(offset / bytes) + next->stated;
    group->flags = ((group->flags | next->flags) & srLASTING) | (group->flags & next->flags & (srBLANK | srENDING | INDIRECT));
    return 1;
}

/* An object that lies where one of another type did has taken its place. */
static void replaceUnder(const srSharing *sharing, const srWant *want)
{
    srBlock *block;

    SR_EACH_BLOCK(sharing, block) {
        srAddress start = (srAddress)block->data, own = (srAddress)want->data;
        if (start >= endOf(want) || own >= start + SR_BYTES_OF(block) || SR_IS_LENT(block)) continue;
        if (block->state == srLEFT_OVER) block->state = srFREE;
        if (block->state != srLIVE || block->marks & srREACHED || block->owner) continue;
        if (start < own ? !srFits(block->kind, (srSize)(own - start), want->kind, 1) : !srFits(want->kind, (srSize)(start - own), block->kind, 1))
            block->state = srREPLACED;
    }
}

static void meet(srCall *call, srSharing *sharing, const srWant *want)
{
    srBlock *block = srBlockFor(sharing, want, srLIVE), *lost = block ? 0 : srBlockFor(sharing, want, srLEFT_OVER);

    /* Another thread's call may end first, and its objects with it. */
    if (block && block->owner && block->thread != &thread) block = 0;
    if (lost && want->count) {
        /* The target's code knew it, and has started afresh. A call that sets it up anew needs nothing of the old. */
        srCheck(call, (want->flags & srBLANK) && !SR_IS_LENT(lost), srERR_RELEASED);
        if (!SR_IS_LENT(lost)) lost->state = srFREE;
    }
    /* It pointed at the copy of an object that the target has taken back. */
    srCheck(call, block || (srAddress)want->data - (srAddress)sharing->srSetup->srArena >= sharing->srSetup->srRoom, srERR_RELEASED);
    if (!block && !call->srState) {
        if ((want->flags & (srLASTING | INDIRECT)) == srLASTING) replaceUnder(sharing, want);
        block = srNewObject(call, sharing, want);
        if (!block) return;
        block->madeBy = call;
        block->stated = want->stated;
        block->thread = &thread;
    }
    if (!block) return;
    SR_MARK(block, want->flags & srBLANK ? srREACHED | srUNSET : srREACHED);
    if (want->flags & srLASTING) block->owner = 0;
    else if (want->flags & srENDING && want->data == block->data && !SR_IS_LENT(block)) block->owner = call;
}

static void meetWants(srCall *call, srSharing *sharing)
{
    srSize at = 0;

    qsort(wants, wantCount, sizeof *wants, byAddress);
    while (at < wantCount) {
        srWant group = wants[at++];
        while (at < wantCount && joins(sharing, &group, &wants[at])) at++;
        meet(call, sharing, &group);
    }
    wantCount = 0;
}

static void note(srCall *call, srSharing *sharing, const srWant *want)
{
    if (wantCount == MOST_WANTS) meetWants(call, sharing);
    wants[wantCount] = *want;
    wants[wantCount].stated = 0;
    wants[wantCount++].flags |= INDIRECT;
}

void srKeepReadable(srWant *want)
{
    srSize unreadable = want->count + 1, tried = want->count;

    want->stated = want->count;
    for (want->count = 0; tried > want->count; tried = want->count + (unreadable - want->count) / 2) {
        if (srIsReadable(want->data, tried * want->kind->srBytes)) want->count = tried;
        else unreadable = tried;
    }
}

int srNoteWant(srCall *call, const srWant *want)
{
    if (call->srEmit != discard) return 0;
    srCheck(call, wantCount < MOST_WANTS, srERR_TOO_LARGE);
    if (!call->srState) wants[wantCount++] = *want;
    return 1;
}

static srStatus fetch(const void *pointer);

static void begin(srCall *call, srSharing *sharing, const void *frame)
{
    srSharing *known;
    srBlock *block;

    srLockSharing(sharing);
    known = sharings;
    while (known && known != sharing) known = known->srNextSharing;
    if (!known) {
        sharing->srNextSharing = sharings;
        sharings = sharing;
        SR_STORE(srLink.fetchShared, &fetch);
    }
    srForgetReadable(frame);
    SR_EACH_BLOCK(sharing, block) {
        SR_UNMARK(block, srREACHED | srFOLLOWED | srUNSET);
        if (block->state == srLIVE && !SR_IS_LENT(block) && !srIsReadable(block->data, SR_BYTES_OF(block))) block->state = srREPLACED;
    }
    if (srFindOverrun(sharing)) {
        srFail(call, srERR_OVERRUN);
        if (!srRestoreCopies(sharing)) srBlame(call, srERR_OVERRUN, "it was the host that wrote past what the target had lent it");
        else srBlame(call, srERR_OVERRUN, "it was the host that wrote past what the target had lent it, and later objects have lost their latest changes");
    }
    wantCount = 0;
    sharing->srResumeAt = sharing->srResumeLeaf = 0;
}

static int isSameSession(const srCall *call, const srSharing *sharing)
{
    return call->srSession == sharing->srSession;
}

/* A call of its own, for changes that no other has room for. Gives whether the target has more. */
static int exchange(srCall *outer, srSharing *sharing, const unsigned char *changes, srSize length)
{
    unsigned flags = 0;
    srCall call[1];

    srBegin(call, outer->srIm ? outer->srIm : srLink.modules, SR_ID(srOP_SHARE, sharing->srSetup->srSubject), "sharing");
    while (srAttempt(call)) {
        srCheck(call, isSameSession(call, sharing), srERR_NO_SESSION);
        srPutRaw(call, changes, length);
    }
    if (srOk(call)) {
        srSize room = (srSize)srGetUnsigned(call, 32);
        sharing->srPeerRoom = SR_LEAST(room, sizeof chunk);
        flags = srApplyChanges(call, sharing);
    }
    srFail(outer, srEndQuietly(call));
    return flags & srEND_MORE && !outer->srState;
}

/* Sends all changes but the last few, which are left in `chunk`. `spare` is the room that the call's own frame has. */
static void prepare(srCall *call, srSharing *sharing, srSize spare)
{
    int more = 1;

    do meetWants(call, sharing);
    while (!call->srState && srFollowPointers(call, sharing, note));
    srCheckClaims(call, sharing);
    while (more && !call->srState) {
        srCall writer;
        srStart(&writer);
        writer.srEmit = collect;
        writer.srAllowance = sizeof chunk;
        chunkLength = 0;
        more = srPutSomeChanges(&writer, sharing, sharing->srPeerRoom < LEAST_ROOM ? LEAST_ROOM : sharing->srPeerRoom, call);
        if (!call->srState) memcpy(call->srStory.srDetail, writer.srStory.srDetail, strlen(writer.srStory.srDetail) + 1);
        srFail(call, writer.srState);
        more = more || (chunkLength > spare && chunkLength > 2);
        if (more && !call->srState) exchange(call, sharing, chunk, chunkLength);
    }
}

int srAttemptSharing(srCall *call, srSharing *sharing)
{
    if (call->srEmit == discard) {
        /* The command has been looked at. */
        call->srEmit = 0;
        prepare(call, sharing, call->srAllowance);
        if (srAttempt(call)) {
            srCheck(call, isSameSession(call, sharing), srERR_NO_SESSION);
            srPutRaw(call, chunk, chunkLength);
            return 1;
        }
        srUnlockSharing();
    } else if (call->srWriting) {
        srUnlockSharing();
        /* A second attempt is in a new session, of which the changes know nothing. */
        if (srAttempt(call)) {
            srFail(call, srERR_NO_SESSION);
            srAttempt(call);
        }
    }
    if (call->srState == srERR_NO_SESSION && !call->srFrame && call->srAttempts < 3) {
        srEndSharing(call, sharing);
        call->srState = srOK;
        call->srAttempts = 3;
    } else if (call->srState || call->srFrame) return 0;
    srFail(call, srConnect());
    if (call->srState) return 0;
    begin(call, sharing, SR_FRAME(call));
    call->srEmit = discard;
    call->srAllowance = call->srIm->srMaxPayload;
    call->srNoteWrite = call->srNoteRead;
    return 1;
}

static void takeRest(srCall *call, srSharing *sharing)
{
    static const unsigned char none[] = {srDO_END, srEND_WATCHING};

    while (!call->srState && exchange(call, sharing, none, sizeof none)) continue;
}

void srTakeChanges(srCall *call, srSharing *sharing)
{
    srLockSharing(sharing);
    if (srApplyChanges(call, sharing) & srEND_MORE) takeRest(call, sharing);
    srUnlockSharing();
}

/* For srFetch(): brings what the target has changed since the last call. */
static srStatus fetch(const void *pointer)
{
    srWant want = {0, 0, 0, 0, 0};
    srSharing *sharing;
    int found = 0;
    srCall call;

    srStart(&call);
    want.data = (unsigned char *)(srAddress)pointer;
    for (sharing = sharings; sharing && !found; sharing = sharing->srNextSharing) {
        begin(&call, sharing, SR_FRAME(call));
        found = srBlockFor(sharing, &want, srLIVE) != 0;
        if (found) {
            prepare(&call, sharing, 0);
            takeRest(&call, sharing);
            srEndSharing(&call, sharing);
        }
        srUnlockSharing();
    }
    return found ? call.srState : srERR_NOT_RETAINED;
}

int srReplySharing(srCall *call, srSharing *sharing)
{
    static SR_THREAD_LOCAL void (*emit)(srCall *, const void *, srSize);
    static SR_THREAD_LOCAL srU32 allowance;
    static SR_THREAD_LOCAL srNote *noteRead;
    static SR_THREAD_LOCAL const srCall *replying;
    srU32 spare;
    srBlock *block;

    if (replying == call) {
        replying = 0;
        srUnlockSharing();
        return 0;
    }
    if (call->srEmit != discard) {
        begin(call, sharing, SR_FRAME(call));
        emit = call->srEmit;
        allowance = call->srAllowance;
        noteRead = call->srNoteRead;
        call->srEmit = discard;
        return 1;
    }
    call->srEmit = emit;
    call->srNoteRead = noteRead;
    spare = call->srAllowance;
    call->srAllowance = allowance;
    prepare(call, sharing, spare);
    srPutRaw(call, chunk, chunkLength);
    SR_EACH_BLOCK(sharing, block) {
        if (block->madeBy == call) block->madeBy = 0;
        if (block->sentBy == call) block->sentBy = 0;
        if (block->owner == call) block->owner = 0;
    }
    replying = call;
    return 1;
}

srStatus srReleaseObject(const volatile void *object)
{
    srStatus status = srERR_NOT_SHARED;
    srSharing *sharing;
    srBlock *block;

    for (sharing = sharings; sharing; sharing = sharing->srNextSharing) {
        srLockSharing(sharing);
        SR_EACH_BLOCK(sharing, block) {
            if ((srAddress)object - (srAddress)block->data >= SR_BYTES_OF(block) + !block->count) continue;
            if (block->state == srLIVE) block->state = srRELEASED;
            else if (block->state == srLEFT_OVER) block->state = srFREE;
            else continue;
            status = srOK;
        }
        srUnlockSharing();
    }
    return status;
}

#endif
