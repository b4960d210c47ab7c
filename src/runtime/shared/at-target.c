/* The target's part in each call of an IM that shares. */
#include "srarena.h"

static void lend(srCall *call, srSharing *sharing, const srWant *want)
{
    srBlock *block = srBlockFor(sharing, want, srLIVE);

    if (block) SR_MARK(block, srREACHED);
    else srNewObject(call, sharing, want);
}

static void putChanges(srCall *call, srSharing *sharing, int goesOn)
{
    const srBlock *overrun;
    srBlock *block;
#if SR_HOSTED
    int hasSpread;
#endif

    if (call->srState) return;
    /* The frame comes before the lock. */
    call->srEmit(call, call, 0);
    srLockSharing(sharing);
    srForgetReadable(SR_FRAME(block));
    SR_EACH_BLOCK(sharing, block) {
        if (block->state == srLIVE && SR_IS_LENT(block) && !srIsReadable(block->data, SR_BYTES_OF(block))) block->state = srRELEASED;
    }
    overrun = srFindOverrun(sharing);
#if SR_HOSTED
    if (overrun) SR_AT(call, overrun->parameter);
    hasSpread = overrun && srRestoreCopies(sharing);
    SR_EXPLAIN(call, overrun && !hasSpread, srERR_OVERRUN, "has %u bytes, and more were written after them", SR_BYTES_OF(overrun), 0);
    SR_EXPLAIN(call, hasSpread, srERR_OVERRUN,
               "has %u bytes, and more were written after them, over other objects too, which have lost their latest changes",
               SR_BYTES_OF(overrun), 0);
#endif
    srCheck(call, !overrun, srERR_OVERRUN);
    if (!goesOn) {
        sharing->srResumeAt = sharing->srResumeLeaf = 0;
        while (srFollowPointers(call, sharing, lend)) continue;
    }
    if (!call->srState) srPutSomeChanges(call, sharing, SR_SHARED_FRAME, 0);
    SR_EACH_BLOCK(sharing, block) SR_UNMARK(block, srREACHED | srFOLLOWED);
    srUnlockSharing();
}

void srPutChanges(srCall *call, srSharing *sharing)
{
    putChanges(call, sharing, 0);
}

static unsigned getChanges(srCall *call, srSharing *sharing)
{
    unsigned flags;

    srLockSharing(sharing);
    flags = srApplyChanges(call, sharing);
    if (!call->srState) sharing->srWatched = (flags & srEND_WATCHING) != 0;
    srUnlockSharing();
    return flags;
}

void srGetChanges(srCall *call, srSharing *sharing)
{
    getChanges(call, sharing);
}

void srServeShare(srCall *call, srSharing *sharing)
{
    unsigned flags = getChanges(call, sharing);

    if (!srRun(call)) return;
    srPutUnsigned(call, SR_SHARED_FRAME);
    putChanges(call, sharing, !(flags & srEND_FOLLOW));
}

void srEndSharing(srCall *call, srSharing *sharing)
{
    srBlock *block;

    srLockSharing(sharing);
    SR_EACH_BLOCK(sharing, block) {
#if SR_HOSTED
        /* It is not known how much of a call that failed was taken, so what it made goes, and the rest is sent again. */
        if (block->state == srLIVE && call->srState && block->madeBy == call) block->state = block->owner ? srRELEASED : srREPLACED;
        if (block->state == srLIVE && call->srState && block->sentBy == call && srIsReadable(block->data, SR_BYTES_OF(block)))
            srUnsend(block, block->sentFrom, block->sentTo - block->sentFrom);
        if (block->madeBy == call) block->madeBy = 0;
        if (block->sentBy == call) block->sentBy = 0;
#endif
        if (block->owner != call) continue;
        block->owner = 0;
        if (block->state == srLIVE) block->state = srRELEASED;
    }
    srUnlockSharing();
}
