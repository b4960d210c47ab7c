/* Pointers into shared objects: as arguments and results, and as members of those objects. */
#include <string.h>

#include "srarena.h"

/* The target defines its own objects every time, since a reply that fails half way tells the host nothing. An
 * unwatched one may be from another process. */
void srPutId(srCall *call, srSharing *sharing, srBlock *block)
{
    int defines = block->marks & srUNWATCHED || (SR_IS_HOME(sharing, block) && (!sharing->srIsHost || block->marks & srNEW));

    srPutUnsigned(call, block->id * 2 + (srU32)defines);
    if (!defines) return;
    srPutUnsigned(call, (srUInt)(block->kind - sharing->srSetup->srKinds));
#if SR_HOSTED
    srPutUnsigned(call, block->stated > block->count ? block->stated : block->count);
#else
    srPutUnsigned(call, block->count);
#endif
    srPutByte(call, 0);
    SR_UNMARK(block, srNEW);
}

srBlock *srGetId(srCall *call, srSharing *sharing, const srBlock *holder)
{
    srU32 word = (srU32)srGetUnsigned(call, 32), id = word / 2;
    srBlock *block = srBlockNamed(sharing, id);

    if (word & 1) {
        unsigned kind = (unsigned)srGetUnsigned(call, 16);
        srSize count = (srSize)srGetUnsigned(call, SR_BITS(srSize));
        unsigned char marks = srGetByte(call);
        srCheck(call, kind < sharing->srSetup->srKindCount && (id & 1) == sharing->srIsHost, srERR_MALFORMED);
        srCheck(call, marks <= (srUNWATCHED | srNAMED), srERR_MALFORMED);
        srCheck(call, !block || block != holder || sharing->srIsHost, srERR_MALFORMED);
        if (call->srState) return 0;
        if (block && sharing->srIsHost) return block;
        if (block) block->state = srABANDONED;
        block = srNewBlock(call, sharing, id, sharing->srSetup->srKinds + kind, count, 0);
        if (block) block->marks = marks;
    }
    srCheck(call, block != 0, srERR_RELEASED);
    return call->srState ? 0 : block;
}

void srPutReference(srCall *call, srSharing *sharing, srBlock *block, const unsigned char *pointer)
{
    srPutByte(call, block ? srREF_OBJECT : pointer ? srREF_ADDRESS : srREF_NULL);
    if (block) {
        srPutId(call, sharing, block);
        srPutPosition(call, block, (srSize)(pointer - block->data));
    } else if (pointer) srPutAddress(call, (srAddress)pointer);
}

unsigned char *srGetReference(srCall *call, srSharing *sharing, const srBlock *holder, srBlock **block)
{
    unsigned form = srGetByte(call);
    srSize offset;

    *block = 0;
    srCheck(call, form <= srREF_OBJECT, srERR_MALFORMED);
    if (form == srREF_ADDRESS) return (unsigned char *)srGetAddress(call, SR_BITS(void *));
    if (form != srREF_OBJECT) return 0;
    *block = srGetId(call, sharing, holder);
    offset = srGetPosition(call, *block);
    return call->srState ? 0 : (*block)->data + offset;
}

static int isZero(const unsigned char *bytes, srSize count)
{
    while (count && !bytes[count - 1]) count--;
    return !count;
}

/* srERR_HANDLE_INVALID stands for memory that is not there, which is no failure until something uses it. */
srStatus srMeasure(srWant *want, srSize max, int mayBeRubbish)
{
    srSize bytes = want->kind->srBytes;

    if (want->flags & srTEXT) {
        for (want->count = 1; want->count <= max; want->count++) {
            const unsigned char *last = want->data + (want->count - 1) * bytes;
            if (mayBeRubbish && !srIsReadable(last, bytes)) return srERR_HANDLE_INVALID;
            if (isZero(last, bytes)) return srOK;
        }
        return srERR_STRING;
    }
    if (want->count > (srSize)-1 / 2 / (bytes + !bytes)) return mayBeRubbish ? srERR_HANDLE_INVALID : srERR_COUNT;
    if (mayBeRubbish && !srIsReadable(want->data, want->count * bytes)) return srERR_HANDLE_INVALID;
    return want->count <= max ? srOK : srERR_COUNT;
}

int srIsFollowed(const srSharing *sharing, const srBlock *block, const srPart *part)
{
    int by = SR_IS_LENT(block) ? srBY_HOST | srBY_TARGET : sharing->srIsHost ? srBY_HOST : srBY_TARGET;

    return part->srIs == srIS_POINTER && part->srFlags & by && (sharing->srIsHost || sharing->srWatched);
}

static void wantAt(const srSharing *sharing, const srBlock *block, const srSpot *spot, srWant *want)
{
    const srPart *part = spot->part;

    srCopy(&want->data, block->data + spot->offset, sizeof want->data);
    want->kind = sharing->srSetup->srKinds + part->srInner;
    /* What the target hands out must outlast the call, for the caller to read. */
    want->flags = part->srFlags | (sharing->srIsHost ? 0u : srLASTING);
    want->count = (srSize)part->srMore;
    if (part->srQuestion) want->count = SR_COUNT(block->kind->srAsk(0, block->data + spot->base, part->srQuestion, 0));
}

srStatus srWantAt(const srSharing *sharing, const srBlock *block, const srSpot *spot, srWant *want)
{
    wantAt(sharing, block, spot, want);
    return want->data ? srMeasure(want, (srSize)spot->part->srMore, 1) : srERR_HANDLE_INVALID;
}

static int isStandIn(const srSharing *sharing, const unsigned char *pointer)
{
#if SR_HOSTED
    return sharing->srIsHost && srIsStandIn((srAddress)pointer);
#else
    (void)sharing;
    (void)pointer;
    return 0;
#endif
}

/* A pointer that this end has not changed, and that leads into no object, is the other end's own. */
static int follow(srCall *call, srSharing *sharing, srBlock *block, void (*take)(srCall *, srSharing *, const srWant *))
{
    int reached = block->marks & srREACHED, found = 0;
    srSize leaf;
    srSpot spot;

    for (leaf = 0; srSpotOf(block, leaf, &spot); leaf += spot.part->srIs == srIS_POINTER ? 1 : spot.left) {
        srWant want;
        srStatus status;
        srBlock *known;
        if (!srIsFollowed(sharing, block, spot.part) || !srIsInUse(block, &spot, block->data)) continue;
        if (!reached && !(spot.part->srFlags & srLASTING)) continue;
        if (!srIsChanged(block, &spot)) {
            wantAt(sharing, block, &spot, &want);
            want.kind = 0;
            if (!reached || !srBlockFor(sharing, &want, srLIVE)) continue;
        }
        status = srWantAt(sharing, block, &spot, &want);
        if (reached && status != srERR_HANDLE_INVALID) srCheck(call, !status, status);
        if (status || isStandIn(sharing, want.data)) continue;
        /* The other end's pointer may lead into a copy that is too short for the new count. */
        if (spot.part->srQuestion && block->kind->srAsk(0, block->data + spot.base, spot.part->srQuestion, 0) >
                                         block->kind->srAsk(0, block->shadow + spot.base, spot.part->srQuestion, 0))
            srUnsend(block, spot.offset, spot.part->srStep);
        known = srBlockFor(sharing, &want, srLIVE);
        if (known && (known->marks & srREACHED || !reached) && !(known->owner && want.flags & srLASTING)) continue;
        if (!known) srUnsend(block, spot.offset, spot.part->srStep);
        if (!reached) want.flags |= srBLANK;
        take(call, sharing, &want);
        found = 1;
    }
    return found;
}

int srFollowPointers(srCall *call, srSharing *sharing, void (*take)(srCall *, srSharing *, const srWant *))
{
    srBlock *block;
    int found = 0;

    SR_EACH_BLOCK(sharing, block) {
        if (block->state != srLIVE || block->marks & (srFOLLOWED | srUNSET)) continue;
        if ((block->marks & (srUNWATCHED | srASKED)) == srUNWATCHED) continue;
        /* What the target has lent may have been freed, and only a call that names it shows that it has not. */
        if (!(block->marks & srREACHED) &&
            ((!sharing->srIsHost && SR_IS_LENT(block)) || !memcmp(block->data, block->shadow, SR_BYTES_OF(block))))
            continue;
        if (block->marks & srREACHED) SR_MARK(block, srFOLLOWED);
        found |= follow(call, sharing, block, take);
    }
    return found && !call->srState;
}

void srPutShared(srCall *call, srSharing *sharing, const volatile void *pointer, unsigned kind, srSize count, srSize max, unsigned flags)
{
    srBlock *block = 0;
    srWant want;

    want.data = (unsigned char *)(srAddress)pointer;
    want.kind = sharing->srSetup->srKinds + kind;
    want.count = count;
    want.flags = flags;
    if (!want.data || call->srTracing || call->srState || isStandIn(sharing, want.data)) {
        srPutReference(call, sharing, 0, want.data);
        return;
    }
    /* The frame comes before the lock, at the target. */
    call->srEmit(call, &want, 0);
    srLockSharing(sharing);
    if (!sharing->srIsHost) {
        /* A result need only point into an object. */
        want.kind = 0;
        block = srBlockFor(sharing, &want, srLIVE);
        want.kind = sharing->srSetup->srKinds + kind;
        if (block && SR_IS_LENT(block)) block = 0;
    }
    if (!block && (sharing->srIsHost || sharing->srWatched)) {
        SR_EXPLAIN_COUNT(call, !(flags & srTEXT) && count > max, count, max);
        srFail(call, srMeasure(&want, max, 0));
#if SR_HOSTED
        if (!call->srState && sharing->srIsHost) srKeepReadable(&want);
        if (!call->srState && srNoteWant(call, &want)) want.data = 0;
#endif
        if (want.data && !call->srState) block = srBlockFor(sharing, &want, srLIVE);
        if (want.data && !block && !sharing->srIsHost) block = srNewObject(call, sharing, &want);
        srCheck(call, block || !want.data, srERR_NOT_SHARED);
    }
    if (block) SR_MARK(block, srREACHED);
    srPutReference(call, sharing, block, want.data);
    srUnlockSharing();
}

static int hasRoom(const srBlock *block, srWant *want)
{
    srSize offset = (srSize)(want->data - block->data), bytes = want->kind->srBytes;
    srSize room = (SR_BYTES_OF(block) - offset) / (bytes + !bytes);

    if (want->flags & srTEXT && srMeasure(want, room, 0)) return 0;
    return !want->count || !bytes || (want->count <= room && srFits(block->kind, offset, want->kind, want->count));
}

/* The counts in an object must not promise more than the copies have that its pointers lead into. */
static int membersHaveRoom(const srSharing *sharing, const srBlock *block)
{
    srSize leaf;
    srSpot spot;

    for (leaf = 0; srSpotOf(block, leaf, &spot); leaf += spot.part->srIs == srIS_POINTER ? 1 : spot.left) {
        const srBlock *other;
        srWant want, address;
        if (spot.part->srIs != srIS_POINTER || !(spot.part->srFlags & srBY_HOST) || !srIsInUse(block, &spot, block->data)) continue;
        wantAt(sharing, block, &spot, &want);
        address = want;
        address.kind = 0;
        other = srBlockFor(sharing, &address, srLIVE);
        if (other && !SR_IS_LENT(other) && !hasRoom(other, &want)) return 0;
    }
    return 1;
}

void *srGetShared(srCall *call, srSharing *sharing, unsigned kind, srSize count, srSize max, unsigned flags)
{
    srBlock *block;
    srWant want;

    want.kind = sharing->srSetup->srKinds + kind;
    want.count = count;
    want.flags = flags;
    srLockSharing(sharing);
    want.data = srGetReference(call, sharing, 0, &block);
    if (want.data && block && !sharing->srIsHost) {
        srCheck(call, count <= max && hasRoom(block, &want), flags & srTEXT ? srERR_STRING : srERR_COUNT);
        srCheck(call, flags & srBLANK || membersHaveRoom(sharing, block), srERR_COUNT);
        SR_MARK(block, srREACHED);
#if SR_HOSTED
        block->parameter = call->srStory.srWhere.srParameter;
#endif
        /* The function is about to free it. */
        if (flags & srENDING && SR_IS_LENT(block) && !call->srState) block->state = srRELEASED;
    }
    srUnlockSharing();
    return call->srState ? 0 : want.data;
}
