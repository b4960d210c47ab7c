/* RETAINED pointers. Both ends list those of a function's last call in the same order, so a fetch names one by index. */
#include "srlink.h"

/* The functions that this end has called, the latest first. Guarded by PAL_LOCK_QUEUE, as are their blocks. */
static srRetention *SR_EACH(called);
#define called SR_HERE(called)

#if SR_HOSTED
static srRetention *ownRetention(srRetention *first)
{
    srRetention *own = (srRetention *)srOwn(first, sizeof *first);
    void *blocks = srOwn(first->srBlocks, first->srRoom * sizeof *first->srBlocks);

    SR_LOCK(PAL_LOCK_QUEUE);
    if (!own->srBlocks) {
        *own = *first;
        own->srBlocks = (srRetainedBlock *)blocks;
        own->srCount = 0;
    }
    SR_UNLOCK(PAL_LOCK_QUEUE);
    return own;
}
#endif

void srRetainIn(srCall *call, srRetention *retention)
{
    srRetention **link = &called;

#if SR_HOSTED
    retention = ownRetention(retention);
#endif
    call->srRetained = retention;
    SR_LOCK(PAL_LOCK_QUEUE);
    retention->srCount = 0;
    if (retention->srIm) {
        while (*link && *link != retention) link = &(*link)->srNextRetention;
        if (*link) *link = retention->srNextRetention;
        retention->srNextRetention = called;
        called = retention;
    }
    SR_UNLOCK(PAL_LOCK_QUEUE);
}

void srRetain(srCall *call, const volatile void *data, srSize count, void (*move)(srCall *, void *, srSize))
{
    srRetention *retention = call->srRetained;

    if (!retention || !data || call->srState) return;
    SR_LOCK(PAL_LOCK_QUEUE);
    if (retention->srCount < retention->srRoom) {
        srRetainedBlock *block = &retention->srBlocks[retention->srCount++];
        block->srData = SR_PLAIN(data);
        block->srCount = count;
        block->srMove = move;
    }
    SR_UNLOCK(PAL_LOCK_QUEUE);
}

void srServeFetch(srCall *call, srRetention *retention)
{
    srU32 index = (srU32)srGetUnsigned(call, 32);
    srRetainedBlock block = {0, 0, 0};

#if SR_HOSTED
    retention = ownRetention(retention);
#endif
    SR_LOCK(PAL_LOCK_QUEUE);
    if (index < retention->srCount) block = retention->srBlocks[index];
    SR_UNLOCK(PAL_LOCK_QUEUE);
    srCheck(call, block.srMove != 0, srERR_NOT_RETAINED);
    if (!srRun(call)) return;
    srPutUnsigned(call, block.srCount);
    block.srMove(call, block.srData, block.srCount);
}

srStatus srFetch(void *buffer)
{
    srRetainedBlock block = {0, 0, 0};
    const srRetention *retention;
    srSize index = 0;
    srCall call;

    SR_LOCK(PAL_LOCK_QUEUE);
    for (retention = called; retention; retention = retention->srNextRetention) {
        for (index = 0; index < retention->srCount && retention->srBlocks[index].srData != buffer; index++) continue;
        if (index < retention->srCount) {
            block = retention->srBlocks[index];
            break;
        }
    }
    SR_UNLOCK(PAL_LOCK_QUEUE);
#if SR_HOSTED
    if (!block.srMove && SR_LOAD(srLink.fetchShared)) return srLink.fetchShared(buffer);
#endif
    if (!block.srMove) return srERR_NOT_RETAINED;
    srBegin(&call, retention->srIm, SR_ID(srOP_FETCH, retention->srSuid), "srFetch");
    while (srAttempt(&call)) srPutUnsigned(&call, index);
    srCheck(&call, srGetUnsigned(&call, 64) == block.srCount, srERR_NOT_RETAINED);
    if (srOk(&call)) block.srMove(&call, buffer, block.srCount);
    return srEndQuietly(&call);
}
