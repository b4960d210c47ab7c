/* The arena: a row of blocks, each with an object's shadow and, away from its home, its copy. */
#include <string.h>

#include "srarena.h"

#define ROUNDED(bytes) (((bytes) + SR_ALIGNMENT - 1) / SR_ALIGNMENT * SR_ALIGNMENT)
#define HEAD ROUNDED(sizeof(srBlock))
/* After a copy, so that a write past it shows, and spoils no shadow. */
#define GUARD (SR_HOSTED ? 64u : 4u)
#define GUARD_BYTE 0xA5
/* On a PC the copies lie in the arena's second half, where no overrun can reach a head or a shadow. */
#define ROOM(sharing) ((sharing)->srSetup->srRoom / (SR_HOSTED + 1) / SR_ALIGNMENT * SR_ALIGNMENT)
/* Higher ones are those of named objects. */
#define MOST_IDS 0xFFFFFFUL

#if SR_THREADS
static unsigned char SR_EACH(isLocked); /* guarded by PAL_LOCK_STATE */
#define isLocked SR_HERE(isLocked)
#endif
#if SR_HOSTED
static SR_THREAD_LOCAL unsigned SR_EACH(depth);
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
        else block->state = srFREE;
    }
}

void srLockSharing(srSharing *sharing)
{
    unsigned session;

    SR_LOCK(PAL_LOCK_STATE);
#if SR_HOSTED
    if (!SR_HERE(depth)++)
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
    if (--SR_HERE(depth)) return;
    srRenewClaims();
#endif
#if SR_THREADS
    SR_LOCK(PAL_LOCK_STATE);
    isLocked = 0;
    SR_WAKE();
    SR_UNLOCK(PAL_LOCK_STATE);
#endif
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
        if (ROOM(sharing) - SR_ALIGNMENT - run < size) return 0;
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
    if (block) block->state = srFREE;
    return block != 0;
}

static void guard(const srSharing *sharing, const srBlock *block)
{
    unsigned char *end = block->data + SR_BYTES_OF(block);

    SR_UNPOISON(end, GUARD);
    memset(end, GUARD_BYTE, GUARD);
    if (SR_HOSTED && !sharing->srIsHost) SR_POISON(end, GUARD);
}

#if SR_HOSTED
/* Before a copy, so that a write past an earlier one shows how far it went. */
static void guardGap(const srBlock *block)
{
    SR_UNPOISON(block->data - HEAD, HEAD);
    memset(block->data - HEAD, GUARD_BYTE, HEAD);
}
#endif

srBlock *srNewBlock(srCall *call, srSharing *sharing, srU32 id, const srKind *kind, srSize count, unsigned char *home)
{
    srSize bytes = count * kind->srBytes, slack = kind->srAlignment > SR_ALIGNMENT ? kind->srAlignment : 0;
    srSize copy = home ? 0 : ROUNDED(bytes + GUARD) + slack, shadow = ROUNDED(bytes) + slack;
    srSize size = HEAD + (SR_HOSTED && copy ? copy : copy + shadow);
    srBlock *block = 0;

    if (call->srState) return 0;
    /* Room is taken back only for what could fit. */
    if (count <= ROOM(sharing) / (home || SR_HOSTED ? 1u : 2u) / (kind->srBytes + !kind->srBytes)) {
        do block = firstFit(sharing, size);
        while (!block && (takeBack(sharing, srABANDONED) || takeBack(sharing, srLEFT_OVER)));
    }
    SR_EXPLAIN(call, !block, srERR_ARENA, "has %u bytes, and the arena has room for %u in all", bytes, sharing->srSetup->srRoom / 2);
    srCheck(call, block != 0, srERR_ARENA);
    if (!block) return 0;
    block->data = (unsigned char *)block + HEAD + (SR_HOSTED ? ROOM(sharing) : 0);
    block->shadow = (unsigned char *)block + HEAD + (SR_HOSTED ? 0 : copy);
#if SR_HOSTED
    SR_UNPOISON(block->data, copy);
    srZero(block->data, copy);
#endif
    if (slack) {
        block->data += (0 - (srAddress)block->data) % slack;
        block->shadow += (0 - (srAddress)block->shadow) % slack;
    }
    if (home) block->data = home;
    block->kind = kind;
    block->count = count;
    block->id = id;
    block->state = srLIVE;
    if (!home) guard(sharing, block);
#if SR_HOSTED
    if (!home) guardGap(block);
#endif
    return block;
}

/* It must see a guard that is poisoned. */
#if defined(SR_HAS_ASAN) || defined(__SANITIZE_ADDRESS__)
__attribute__((no_sanitize_address))
#endif
static int isOverrun(const srBlock *block)
{
    const volatile unsigned char *end = block->data + SR_BYTES_OF(block);

    return end[0] != GUARD_BYTE || end[1] != GUARD_BYTE || end[2] != GUARD_BYTE || end[3] != GUARD_BYTE;
}

#if SR_HOSTED
static int isRunInto(const srBlock *block)
{
    const unsigned char *at = block->data - HEAD;

    while (at < block->data && *at == GUARD_BYTE) at++;
    return at < block->data;
}

int srRestoreCopies(const srSharing *sharing)
{
    const srBlock *block;
    int found = 0;

    SR_EACH_BLOCK(sharing, block) {
        if (block->state != srLIVE || SR_IS_HOME(sharing, block) || !isRunInto(block)) continue;
        memcpy(block->data, block->shadow, SR_BYTES_OF(block));
        guardGap(block);
        found = 1;
    }
    return found;
}
#endif

const srBlock *srFindOverrun(const srSharing *sharing)
{
    const srBlock *block, *first = 0;

    SR_EACH_BLOCK(sharing, block) {
        if (block->state != srLIVE || SR_IS_HOME(sharing, block)) continue;
        if (!isOverrun(block)) continue;
        if (!first) first = block;
        guard(sharing, block);
    }
    return first;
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
