/* Reading and writing variables for the host. Values are copied in a critical section, and sent after it. */
#include "srlink.h"
#include "srvariable.h"

/* How much one critical section reads. */
#define MOMENT_BYTES (SR_HOSTED ? 8192 : 256)

/* The tables of all IMs. One is only ever added, at the front. */
static srVariables *offeredTables;

void srOfferVariables(srVariables *table)
{
    const srVariables *known;

    SR_LOCK(PAL_LOCK_STATE);
    for (known = offeredTables; known && known != table;) known = known->srNextTable;
    if (!known) {
        table->srNextTable = offeredTables;
        SR_STORE(offeredTables, table);
    }
    SR_UNLOCK(PAL_LOCK_STATE);
}

static const srVariable *variableWithId(srU32 id)
{
    const srVariables *table;
    unsigned i;

    for (table = SR_LOAD(offeredTables); table; table = table->srNextTable) {
        for (i = 0; i < table->srCount; i++) {
            if (table->srAll[i].srId == id) return &table->srAll[i];
        }
    }
    return 0;
}

int srGetSpan(srCall *call, srSpan *span)
{
    srU32 hash;

    if (call->srState || call->srNext == call->srEnd) return 0;
    span->srOf = variableWithId(srGetUint32(call));
    hash = srGetUint32(call);
    span->srFirst = srGetUint32(call);
    span->srCount = srGetUint32(call);
    if (!span->srOf) srFail(call, srERR_NO_VARIABLE);
    else if (span->srOf->srHash != hash) srFail(call, srERR_OTHER_TYPE);
    else if (span->srFirst > span->srOf->srLeaves || span->srCount > span->srOf->srLeaves - span->srFirst)
        srFail(call, srERR_NO_VARIABLE);
    return srOk(call);
}

void srMoveAbsent(srCall *call, int how, unsigned bytes)
{
    srCheck(call, how == srLEAF_PUT, srERR_ABSENT);
    while (bytes--) srPutByte(call, 0);
}

static void emitCopy(srCall *call, const void *bytes, srSize count)
{
    if (!call->srScratch.srNext) return;
    srCopy(call->srScratch.srNext, bytes, count);
    call->srScratch.srNext += count;
}

/* What is put goes to memory, or with no `to` is only counted. srAllowance is the room that is left. */
void srBeginCopy(srCall *copy, unsigned char *to, srSize room)
{
    srStart(copy);
    copy->srTracing = 1;
    copy->srEmit = emitCopy;
    copy->srScratch.srNext = to;
    copy->srAllowance = (srU32)room;
}

/* Copies as many whole leaves as fit, and gives their bytes. The host asks again for the rest. */
static srSize copyLeaves(srCall *call, srCall *copy)
{
    srU32 room = copy->srAllowance, used = 0;
    srSpan span;

    while (srGetSpan(call, &span)) {
        for (; span.srCount && used < MOMENT_BYTES && srOk(copy); span.srCount--) {
            span.srOf->srMove(copy, srLEAF_PUT, span.srFirst++, 0);
            if (srOk(copy)) used = room - copy->srAllowance;
        }
    }
    if (!used || copy->srState != srERR_TOO_LARGE) srFail(call, copy->srState);
    return (srSize)used;
}

void srServeGet(srCall *call)
{
    unsigned char *values = call->srScratch.srNext;
    srSize count;
    srCall copy;

    srBeginCopy(&copy, values, (srSize)(call->srScratch.srEnd - values));
    {
        SR_ENTER_CRITICAL();
        count = copyLeaves(call, &copy);
        SR_EXIT_CRITICAL();
    }
    srPutRaw(call, values, count);
}

static void takeLeaves(srCall *call, int how)
{
    srSpan span;

    while (srGetSpan(call, &span)) {
        while (span.srCount-- && srOk(call)) span.srOf->srMove(call, how, span.srFirst++, 0);
    }
}

void srServeSet(srCall *call)
{
    int stores = srGetBool(call);
    const unsigned char *start = call->srNext;
    SR_ENTER_CRITICAL();

    takeLeaves(call, srLEAF_CHECK);
    if (stores && srOk(call)) {
        call->srNext = start;
        takeLeaves(call, srLEAF_STORE);
    }
    SR_EXIT_CRITICAL();
}
