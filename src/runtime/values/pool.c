/* The pool behind POOL pointers: first fit in a static array, with free neighbours joined on the way. */
#include "srlink.h"

typedef struct Block {
    srSize size;        /* with this header */
    struct Block *next; /* in a call's list */
    int used;           /* how many must still free it */
} Block;

#define ROUNDED(bytes) (((bytes) + SR_ALIGNMENT - 1) / SR_ALIGNMENT * SR_ALIGNMENT)
#define HEAD ROUNDED(sizeof(Block))
#define CAPACITY (ROUNDED((srSize)SR_POOL_SIZE) + HEAD)

static unsigned char memory[CAPACITY + SR_ALIGNMENT];

static Block *blockAt(srSize offset)
{
    return (Block *)(void *)(memory + ((0 - (srAddress)memory) & (SR_ALIGNMENT - 1)) + offset);
}

static void *take(srSize need)
{
    srSize at;

    if (!blockAt(0)->size) blockAt(0)->size = CAPACITY;
    for (at = 0; at < CAPACITY; at += blockAt(at)->size) {
        Block *block = blockAt(at);
        if (block->used) continue;
        while (at + block->size < CAPACITY && !blockAt(at + block->size)->used) {
            block->size += blockAt(at + block->size)->size;
        }
        if (block->size < need) continue;
        if (block->size - need > HEAD) {
            blockAt(at + need)->size = block->size - need;
            blockAt(at + need)->used = 0;
            block->size = need;
        }
        block->used = 1;
        return (char *)block + HEAD;
    }
    return 0;
}

/* The block in use that starts at `data`. Memory that is not the pool's gives NULL, and is left alone. */
static Block *find(const void *data)
{
    srSize at;

    for (at = 0; at < CAPACITY && blockAt(at)->size; at += blockAt(at)->size) {
        if ((char *)blockAt(at) + HEAD == (const char *)data) return blockAt(at)->used ? blockAt(at) : 0;
    }
    return 0;
}

void *srPoolAlloc(size_t bytes)
{
    void *data;

    if (bytes > CAPACITY) return 0;
    SR_LOCK(PAL_LOCK_QUEUE);
    {
        SR_ENTER_CRITICAL();
        data = take(HEAD + ROUNDED(bytes ? bytes : 1));
        SR_EXIT_CRITICAL();
    }
    SR_UNLOCK(PAL_LOCK_QUEUE);
    return data;
}

static Block *findSafely(const void *data, int change)
{
    Block *block;

    SR_LOCK(PAL_LOCK_QUEUE);
    {
        SR_ENTER_CRITICAL();
        block = find(data);
        if (block) block->used += change;
        SR_EXIT_CRITICAL();
    }
    SR_UNLOCK(PAL_LOCK_QUEUE);
    return block;
}

void srPoolFree(void *data)
{
    if (data) findSafely(data, -1);
}

void srPoolShare(const void *data)
{
    if (data) findSafely(data, 1);
}

static void freeListed(srCall *call)
{
    while (call->srPoolBlocks) {
        Block *block = (Block *)call->srPoolBlocks;
        call->srPoolBlocks = block->next;
        srPoolFree((char *)block + HEAD);
    }
}

void srFreeAfter(srCall *call, const void *data)
{
    Block *block = data && !call->srTracing ? findSafely(data, 0) : 0, *listed = (Block *)call->srPoolBlocks;

#if SR_HOSTED
    if (data) srSuspect(call, srSUSPECT_POOLED, "has a count of %u, from the target's pool", call->srStory.srLastCount, 0);
#endif
    while (listed && listed != block) listed = listed->next;
    if (!block || listed) return;
    block->next = (Block *)call->srPoolBlocks;
    call->srPoolBlocks = block;
    call->srFinish = freeListed;
}

/* The block is freed again if the call fails before the function, or the caller, has been given it. */
void *srFromPool(srCall *call, srSize bytes)
{
    void *data = srPoolAlloc(bytes);

    SR_EXPLAIN(call, !data, srERR_POOL, "needs %u bytes, and the whole pool has %u", bytes, SR_POOL_SIZE);
    srCheck(call, data != 0, srERR_POOL);
    srFreeAfter(call, data);
    return data ? srZero(data, bytes) : 0;
}
