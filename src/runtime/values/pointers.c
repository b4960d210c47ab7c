/* Pointers on the wire, the memory behind them, and what is remembered of them until the response. */
#include "srlink.h"

static unsigned char *aligned(unsigned char *at)
{
    return (unsigned char *)(((srAddress)at + SR_ALIGNMENT - 1) & ~(srAddress)(SR_ALIGNMENT - 1));
}

static void *carve(srCall *call, srRegion *region, srSize bytes)
{
    unsigned char *block;

#if SR_CHECKED
    if ((block = (unsigned char *)srGuardedCopy(call, bytes, region == &call->srKept)) != 0) return block;
#endif
    block = aligned(region->srNext);
    if (block > region->srEnd || bytes > (srSize)(region->srEnd - block)) {
        SR_EXPLAIN(call, 1, srERR_NO_MEMORY, "needs %u bytes, and %u are left", bytes, region->srEnd - region->srNext);
        call->srState = srERR_NO_MEMORY;
        return 0;
    }
    region->srNext = block + bytes;
    return srZero(block, bytes);
}

void *srAllocate(srCall *call, srSize bytes)
{
    srAllocator allocate = call->srAllocate;
    void *block = 0;

    call->srAllocate = 0;
    if (!call->srState) block = allocate ? allocate(call, bytes) : carve(call, &call->srScratch, bytes);
    SR_STAY();
    return block;
}

void srUse(srCall *call, srAllocator allocate)
{
    call->srAllocate = allocate;
}

void *srFromKept(srCall *call, srSize bytes)
{
    return carve(call, &call->srKept, bytes);
}

void srKeepIn(srCall *call, void *memory, srSize bytes)
{
    call->srKept.srNext = (unsigned char *)memory;
    call->srKept.srEnd = (unsigned char *)memory + bytes;
}

#if SR_THREADS && !SR_HOSTED

/* A holder is never 0. Where the port does not name its tasks, a task is known by its stack, on which the call lies: two
 * calls that overlap there are one task's. One task may so count as several, but two never count as one. */
#ifdef SR_TASK_ID
#define HOLDER(call) ((srAddress)(SR_TASK_ID()) + SR_NEGATIVES + 1) /* a small number of either sign is a likely id */
#define IS_SAME(a, b) ((a) == (b))
#else
#define HOLDER(call) ((srAddress)(call))
#define IS_SAME(a, b) (SR_MOST(a, b) - SR_LEAST(a, b) < sizeof(srCall))
#endif

void srKeepForTask(srCall *call, srAddress *holders, void *memory, srSize each)
{
    srAddress holder;
    srSize i = 0;

    if (call->srState) return;
    holder = HOLDER(call);
    SR_LOCK(PAL_LOCK_QUEUE);
    while (i < SR_TASKS && holders[i] && !IS_SAME(holders[i], holder)) i++;
    if (i < SR_TASKS) holders[i] = holder;
    SR_UNLOCK(PAL_LOCK_QUEUE);
    if (i < SR_TASKS) srKeepIn(call, (unsigned char *)memory + i * each, each);
    else srFail(call, srERR_TASKS);
}

#endif

void srAlignNext(srCall *call, srSize alignment)
{
    srRegion *region = call->srAllocate == srFromKept ? &call->srKept : &call->srScratch;
    srSize gap = (0 - (srAddress)region->srNext) & (alignment - 1);

#if SR_CHECKED
    call->srChecking.srAlignment = alignment;
#endif
    if (gap) region->srNext += SR_LEAST(gap, (srSize)(region->srEnd - region->srNext));
}

int srPutFlag(srCall *call, const volatile void *pointer)
{
#if SR_HOSTED
    call->srStory.srLastCount = 1;
#endif
    srPutByte(call, pointer != 0);
    return pointer && !call->srState;
}

int srPutBlock(srCall *call, const volatile void *pointer, srSize count, srSize max)
{
    SR_EXPLAIN_COUNT(call, pointer && count > max, count, max);
    srCheck(call, !pointer || count <= max, srERR_COUNT);
#if SR_HOSTED
    if (!srPutFlag(call, pointer)) return 0;
    call->srStory.srLastCount = count;
    srSuspect(call, srSUSPECT_LARGE, "has a count of %u, the largest", count, 0);
    return 1;
#else
    return srPutFlag(call, pointer);
#endif
}

void srPutBytes(srCall *call, const void *bytes, srSize count, srSize max)
{
    if (srPutBlock(call, bytes, count, max)) srPutRaw(call, bytes, count);
}

int srGetFlag(srCall *call)
{
    if (srGetBool(call)) return 1;
    call->srAllocate = 0;
#if SR_CHECKED
    call->srChecking.srOneWay = 0;
#endif
    return 0;
}

void *srGetOne(srCall *call, srSize bytes)
{
    return srGetBlock(call, 1, 1, bytes);
}

static int getCountedFlag(srCall *call, srSize count, srSize max)
{
    if (!srGetFlag(call)) return 0;
    SR_EXPLAIN_COUNT(call, count > max, count, max);
    if (count > max) call->srState = srERR_COUNT;
    return 1;
}

void *srGetBlock(srCall *call, srSize count, srSize max, srSize elementSize)
{
    if (!getCountedFlag(call, count, max)) return 0;
    return srAllocate(call, elementSize && count > (srSize)-1 / elementSize ? (srSize)-1 : count * elementSize);
}

void *srGetCountedOut(srSize count, srCall *call, srSize max, srSize elementSize)
{
    void *block = srGetBlock(call, count, max, elementSize);

    srRemember(call, block, count);
    return block;
}

/* Bytes stay in the frame where they can: they slide down to an aligned place over what has been read. */
void *srTakeBytes(srCall *call, srSize count)
{
    unsigned char *block = aligned(call->srLow);

#if SR_CHECKED
    if (!call->srState && !call->srAllocate) {
        void *copy = srGuardedCopy(call, count, 0);
        if (copy) {
            srGetRaw(call, copy, count);
            return call->srState ? 0 : copy;
        }
    }
#endif
    if (call->srAllocate || block > call->srNext) block = (unsigned char *)srAllocate(call, count);
    else if (count <= (srSize)(call->srEnd - block)) call->srLow = block + count;
    srGetRaw(call, block, count);
    return call->srState ? 0 : block;
}

void *srGetCountedBytes(srSize count, srCall *call, srSize max)
{
    return getCountedFlag(call, count, max) ? srTakeBytes(call, count) : 0;
}

int srEnter(srCall *call)
{
    SR_EXPLAIN(call, call->srDepth >= SR_MAX_DEPTH, srERR_DEPTH, "is link %u, and the limit is %u", SR_MAX_DEPTH + 1,
               SR_MAX_DEPTH);
    srCheck(call, call->srDepth < SR_MAX_DEPTH, srERR_DEPTH);
    if (call->srState) return 0;
    call->srDepth++;
    return 1;
}

void srLeave(srCall *call)
{
    call->srDepth--;
}

void srStart(srCall *call)
{
#if SR_EXPLAINS
    srZero(call, SR_OFFSET(srCall, srStory.srDetail) + 1);
#else
    srZero(call, sizeof *call);
#endif
    call->srAllowance = (srU32)-1;
    call->srNoteRead = call->srNoteWrite = call->srFew;
    call->srNoteEnd = call->srFew + SR_FEW_NOTES;
}

void srNotesIn(srCall *call, srNote *notes, srSize count)
{
    call->srNoteRead = call->srNoteWrite = notes;
    call->srNoteEnd = notes ? notes + count : 0;
}

void srRemember(srCall *call, const volatile void *pointer, srSize count)
{
    srNote *note = call->srNoteWrite;

    if (note == call->srNoteEnd) {
        srFail(call, srERR_NO_MEMORY);
    } else {
        note->srData = SR_PLAIN(pointer);
        note->srCount = pointer ? count : 0;
        call->srNoteWrite = note + 1;
    }
    SR_STAY();
}

srNote srRecall(srCall *call)
{
    srNote none = {0, 0};

    return call->srState || call->srNoteRead == call->srNoteWrite ? none : *call->srNoteRead++;
}

srSize srFilled(srSize room, srInt count)
{
    if (count < 0) return count == SR_ABSENT ? room : 0;
    return (srUInt)count < room ? (srSize)count : room;
}

int srIsError(srInt count)
{
    return count < 0 && count != SR_ABSENT;
}

void srLimit(srCall *call, srInt count)
{
    srNote *note = call->srNoteRead;

    if (note != call->srNoteWrite) note->srCount = srFilled(note->srCount, count);
}

void srPutBack(srCall *call)
{
    srNote *note = call->srNoteRead;

    if (note == call->srNoteWrite) return;
    call->srNoteRead++;
    srPutRaw(call, note->srData, note->srCount);
}

void srGetBack(srCall *call)
{
    srNote note = srRecall(call);

    srGetRaw(call, note.srData, note.srCount);
}
