/* The arena: a row of blocks, each with an object's shadow and, away from its home, its copy. */
#include <string.h>

#include "srarena.h"

#define ROUNDED(bytes) (((bytes) + SR_ALIGNMENT - 1) / SR_ALIGNMENT * SR_ALIGNMENT)
#define HEAD ROUNDED(sizeof(srBlock))
/* After a copy, so that a write past it shows, and spoils no shadow. */
#define GUARD (SR_HOSTED ? 64u : 4u)
#define GUARD_BYTE 0xA5
/* Higher ones are those of named objects. */
#define MOST_IDS 0xFFFFFFUL

#if SR_THREADS
static unsigned char isLocked; /* guarded by PAL_LOCK_STATE */
#endif
#if SR_HOSTED
static SR_THREAD_LOCAL unsigned depth;
#endif

static unsigned char *startOf(const srSharing *sharing)
{
    unsigned char *arena = (unsigned char *)sharing->srSetup->srArena;

    return arena + (0 - (srAddress)arena) % SR_ALIGNMENT;
}

static srBlock *blockAt(unsigned char *at)
{
    return (srBlock *)(void *)at;
}

srBlock *srNextBlock(const srSharing *sharing, const srBlock *block)
{
    unsigned char *start = startOf(sharing);
    srSize at = block ? (srSize)((const unsigned char *)block - start) + block->size : 0;

    while (at < sharing->srTop && blockAt(start + at)->state == srFREE) at += blockAt(start + at)->size;
    return at < sharing->srTop ? blockAt(start + at) : 0;
}

/* The target's code may still point at a copy after its host has gone. */
static void beginSession(srSharing *sharing)
{
    srBlock *block;

    sharing->srWatched = 1;
    sharing->srPeerRoom = 0;
    SR_EACH_BLOCK(sharing, block) {
        /* The new host has seen nothing of it. */
        if (block->marks & srNAMED && SR_IS_LENT(block)) srZero(block->shadow, SR_BYTES_OF(block));
        if (block->marks & srNAMED || block->state >= srABANDONED) continue;
        if (block->state == srLIVE && (sharing->srIsHost ? !block->owner && !(block->marks & srNEW) : !SR_IS_LENT(block)))
            block->state = srLEFT_OVER;
        else srFreeBlock(sharing, block);
    }
}

void srLockSharing(srSharing *sharing)
{
    unsigned session;

    SR_LOCK(PAL_LOCK_STATE);
#if SR_HOSTED
    if (!depth++)
#endif
    {
#if SR_THREADS
        while (isLocked) srSleep(SR_SLICE_MS);
        isLocked = 1;
#endif
    }
    session = srLink.session;
    SR_UNLOCK(PAL_LOCK_STATE);
    if (sharing->srSession != session) beginSession(sharing);
    sharing->srSession = session;
}

void srUnlockSharing(void)
{
#if SR_HOSTED
    if (--depth) return;
#endif
#if SR_THREADS
    SR_LOCK(PAL_LOCK_STATE);
    isLocked = 0;
    SR_WAKE();
    SR_UNLOCK(PAL_LOCK_STATE);
#endif
}

void srFreeBlock(srSharing *sharing, srBlock *block)
{
    (void)sharing;
    block->state = srFREE;
}

/* The first run of free blocks that is long enough. The one at the top goes on to the arena's end. */
static srBlock *firstFit(srSharing *sharing, srSize size)
{
    unsigned char *start = startOf(sharing);
    srSize run = 0, at = 0;

    while (at < sharing->srTop && at - run < size) {
        const srBlock *block = blockAt(start + at);
        at += block->size;
        if (block->state != srFREE) run = at;
    }
    if (at == sharing->srTop) {
        if (sharing->srSetup->srRoom - SR_ALIGNMENT - run < size) return 0;
        sharing->srTop = at = run + size;
    } else if (at - run - size >= HEAD) {
        srBlock *rest = blockAt(start + run + size);
        rest->state = srFREE;
        rest->size = at - run - size;
        at = run + size;
    }
    srZero(start + run, size);
    blockAt(start + run)->size = at - run;
    return blockAt(start + run);
}

static int takeBack(srSharing *sharing, unsigned state)
{
    srBlock *block = srNextBlock(sharing, 0);

    while (block && block->state != state) block = srNextBlock(sharing, block);
    if (block) srFreeBlock(sharing, block);
    return block != 0;
}

srBlock *srNewBlock(srCall *call, srSharing *sharing, srU32 id, const srKind *kind, srSize count, unsigned char *home)
{
    srSize bytes = count * kind->srBytes, slack = kind->srAlignment > SR_ALIGNMENT ? kind->srAlignment : 0;
    srSize copy = home ? 0 : ROUNDED(bytes + GUARD) + slack, size = HEAD + copy + ROUNDED(bytes) + slack;
    srBlock *block = 0;

    if (call->srState) return 0;
    /* Room is taken back only for what could fit. */
    if (count <= sharing->srSetup->srRoom / (home ? 1u : 2u) / (kind->srBytes + !kind->srBytes)) {
        do block = firstFit(sharing, size);
        while (!block && (takeBack(sharing, srABANDONED) || takeBack(sharing, srLEFT_OVER)));
    }
    srCheck(call, block != 0, srERR_ARENA);
    if (!block) return 0;
    block->data = (unsigned char *)block + HEAD;
    block->shadow = block->data + copy;
    if (slack) {
        block->data += (0 - (srAddress)block->data) % slack;
        block->shadow += (0 - (srAddress)block->shadow) % slack;
    }
    if (home) block->data = home;
    else memset(block->data + bytes, GUARD_BYTE, GUARD);
    block->kind = kind;
    block->count = count;
    block->id = id;
    block->state = srLIVE;
    return block;
}

int srIsOverrun(const srBlock *block)
{
    static const unsigned char sound[4] = {GUARD_BYTE, GUARD_BYTE, GUARD_BYTE, GUARD_BYTE};
    unsigned char *guard = block->data + SR_BYTES_OF(block);

    if (!memcmp(guard, sound, sizeof sound)) return 0;
    memset(guard, GUARD_BYTE, GUARD);
    return 1;
}

srBlock *srNewObject(srCall *call, srSharing *sharing, const srWant *want)
{
    srBlock *block;

    do sharing->srLastId = sharing->srLastId % MOST_IDS + 1;
    while (srBlockNamed(sharing, sharing->srLastId * 2 + !sharing->srIsHost));
    block = srNewBlock(call, sharing, sharing->srLastId * 2 + !sharing->srIsHost, want->kind, want->count, want->data);
    if (!block) return 0;
    block->marks = srNEW | srREACHED;
    if (!(want->flags & srLASTING)) block->owner = call;
    return block;
}

srBlock *srBlockNamed(const srSharing *sharing, srU32 id)
{
    srBlock *block = srNextBlock(sharing, 0);

    while (block && (block->id != id || block->state != srLIVE)) block = srNextBlock(sharing, block);
    return block;
}

/* Several blocks may have the same memory. The newest that the call reaches was made for it; failing that, the oldest
 * keeps the address that the target's code knows. */
static int isBetter(const srBlock *block, const srBlock *other, const unsigned char *at)
{
    int isAtEnd = at == block->data + SR_BYTES_OF(block), reached = block->marks & srREACHED;

    if (!other) return 1;
    if (reached != (other->marks & srREACHED)) return reached;
    if (isAtEnd != (at == other->data + SR_BYTES_OF(other))) return !isAtEnd;
    return (block->id > other->id) == (reached != 0);
}

srBlock *srBlockFor(const srSharing *sharing, const srWant *want, unsigned state)
{
    srSize bytes = want->kind ? want->count * want->kind->srBytes : 0;
    srBlock *block, *best = 0;

    SR_EACH_BLOCK(sharing, block) {
        srAddress offset = (srAddress)want->data - (srAddress)block->data;
        if (block->state != state || offset > SR_BYTES_OF(block) || bytes > SR_BYTES_OF(block) - offset) continue;
        if (bytes && !srFits(block->kind, (srSize)offset, want->kind, want->count)) continue;
        if (isBetter(block, best, want->data)) best = block;
    }
    return best;
}
