/* Sends the leaves that differ from their shadows, and takes the other end's. */
#include <string.h>

#include "srarena.h"

/* The most that a leaf after an operation's first can take. */
#define LONGEST_VALUE 10

static srUInt loaded(const unsigned char *at, srSize size)
{
    unsigned short half;
    unsigned whole;
    unsigned long full;
    srUInt wide;

    if (size == 1) return *at;
    if (size == sizeof half) return memcpy(&half, at, sizeof half), half;
    if (size == sizeof whole) return memcpy(&whole, at, sizeof whole), whole;
    if (size == sizeof full) return memcpy(&full, at, sizeof full), full;
    return memcpy(&wide, at, sizeof wide), wide;
}

static void store(unsigned char *at, srSize size, srUInt wide)
{
    unsigned short half = (unsigned short)wide;
    unsigned whole = (unsigned)wide;
    unsigned long full = (unsigned long)wide;

    if (size == 1) *at = (unsigned char)wide;
    else if (size == sizeof half) memcpy(at, &half, sizeof half);
    else if (size == sizeof whole) memcpy(at, &whole, sizeof whole);
    else if (size == sizeof full) memcpy(at, &full, sizeof full);
    else memcpy(at, &wide, sizeof wide);
}

static unsigned bitsOf(const srPart *part)
{
    return part->srStep ? (unsigned)part->srStep * 8 : part->srFlags;
}

static srInt withSign(srUInt value, unsigned bits)
{
    srUInt top = (srUInt)1 << (bits - 1);

    return value & top ? -(srInt)(~value & (top - 1)) - 1 : (srInt)(value & (top - 1));
}

/* The block that the pointer at a leaf leads into. `waits` says that it must be looked at again in later calls. */
static srBlock *pointee(const srSharing *sharing, const srBlock *block, const srSpot *spot, int *waits)
{
    int isFollowed = srIsFollowed(sharing, block, spot->part);
    srBlock *found = 0;
    srWant want;

    if (isFollowed && !srWantAt(sharing, block, spot, &want)) found = srBlockFor(sharing, &want, srLIVE);
    else srCopy(&want.data, block->data + spot->offset, sizeof want.data);
    want.kind = 0;
    if (!found && want.data && (!isFollowed || !sharing->srIsHost)) found = srBlockFor(sharing, &want, srLIVE);
    *waits = want.data && (isFollowed ? !found || found->owner : spot->part->srFlags & srUNDECIDED && !found);
    return found;
}

/* The value is sent from the shadow, since an interrupt may change the object meanwhile. */
static void putLeaf(srCall *call, srSharing *sharing, const srBlock *block, const srSpot *spot, int isLoose)
{
    const srPart *part = spot->part;
    unsigned char *at = block->shadow + spot->offset;
    union { float single; double real; long double wide; unsigned char *pointer; srInt bits; } value;
    srBlock *other;
    int waits;

    srCopy(at, block->data + spot->offset, part->srStep);
    srCopy(&value, at, SR_LEAST(part->srStep, sizeof value));
    if (part->srIs <= srIS_SIGNED) {
        srUInt bits;
        if (!part->srStep) {
            value.bits = block->kind->srAsk(0, block->data + spot->base, part->srQuestion, 0);
            block->kind->srAsk(0, block->shadow + spot->base, part->srQuestion, &value.bits);
        }
        bits = part->srStep ? loaded(at, part->srStep) : (srUInt)value.bits;
        if (part->srIs == srIS_SIGNED) (srPutSigned)(call, withSign(bits, bitsOf(part)));
        else srPutBits(call, bits, bitsOf(part));
    } else if (part->srIs == srIS_FLOAT) srPutFloat(call, value.single);
    else if (part->srIs == srIS_DOUBLE) srPutDouble(call, value.real);
    else if (part->srIs == srIS_LONG_DOUBLE) srPutLongDouble(call, value.wide);
    else if (part->srIs == srIS_POINTER) {
        other = pointee(sharing, block, spot, &waits);
        if (other && (srAddress)value.pointer - (srAddress)other->data > SR_BYTES_OF(other)) other = 0;
        if (waits && part->srFlags & srUNDECIDED && !isLoose) block->kind->srAsk(call, at, part->srQuestion, 0);
        srPutReference(call, sharing, other, value.pointer);
        if (waits) srUnsend(block, spot->offset, part->srStep);
    } else if (!call->srState) {
        block->kind->srAsk(call, block->shadow + spot->base, part->srQuestion, 0);
        if (!call->srState || !isLoose) return;
        call->srState = srOK;
        srPutByte(call, 0);
    }
}

static void getLeaf(srCall *call, srSharing *sharing, const srBlock *block, const srSpot *spot, int isLoose)
{
    const srPart *part = spot->part;
    unsigned char *at = block->data + spot->offset;
    union { float single; double real; long double wide; unsigned char *pointer; srInt bits; } value;
    srBlock *other = 0;

    srZero(&value, sizeof value);
    if (part->srIs <= srIS_SIGNED) {
        unsigned bits = isLoose ? 64 : bitsOf(part);
        srUInt number = part->srIs == srIS_SIGNED ? (srUInt)(srGetSigned)(call, bits) : (srGetUnsigned)(call, bits);
        if (call->srState) return;
        if (part->srStep) {
            store(block->shadow + spot->offset, part->srStep, number);
            store(at, part->srStep, number);
        } else {
            value.bits = withSign(number, 64);
            block->kind->srAsk(0, block->shadow + spot->base, part->srQuestion, &value.bits);
            block->kind->srAsk(0, block->data + spot->base, part->srQuestion, &value.bits);
        }
        return;
    }
    if (part->srIs == srIS_FLOAT) value.single = srGetFloat(call);
    else if (part->srIs == srIS_DOUBLE) value.real = srGetDouble(call);
    else if (part->srIs == srIS_LONG_DOUBLE) value.wide = srGetDouble(call);
    else if (part->srIs == srIS_POINTER) value.pointer = srGetReference(call, sharing, block, &other);
    else {
        block->kind->srAsk(call, block->shadow + spot->base, part->srQuestion, &value.bits);
        srCopy(&value, block->shadow + spot->offset, part->srStep);
    }
    if (call->srState) return;
    memcpy(block->shadow + spot->offset, &value, part->srStep);
    memcpy(at, &value, part->srStep);
    if (other && other->owner && srIsFollowed(sharing, block, part)) srUnsend(block, spot->offset, part->srStep);
}

/* How many leaves from this one on have changed, or have not, within its part. */
static srSize runFrom(const srBlock *block, srSpot spot, int changed, srSize most)
{
    const unsigned char *data = block->data + spot.offset, *shadow = block->shadow + spot.offset;
    srSize count = 1;

    most = SR_LEAST(most, spot.left);
    if (changed && block->marks & srASKED) return most;
    if (spot.part->srIs == srIS_BYTE && !spot.part->srGuard) {
        while (!changed && most - count >= 64 && !memcmp(data + count, shadow + count, 64)) count += 64;
        while (count < most && (data[count] != shadow[count]) == changed) count++;
        return count;
    }
    for (; count < most; count++) {
        spot.offset += spot.part->srStep;
        if (srIsChanged(block, &spot) != changed) break;
    }
    return count;
}

/* Gives 0 if the frame's allowance came down to `floor` first. */
static int putBlock(srCall *call, srSharing *sharing, srBlock *block, srU32 floor, const srCall *sender)
{
    int isLoose = sharing->srIsHost && (block->marks & (srREACHED | srUNSET)) != srREACHED, waits;
    srSize count, i;
    srSpot spot;

    for (; !call->srState && srSpotOf(block, sharing->srResumeLeaf, &spot); sharing->srResumeLeaf += count) {
        int isByte = spot.part->srIs == srIS_BYTE, isPointer = spot.part->srIs == srIS_POINTER;
        srSize spare;
        count = 1;
        if (!srIsChanged(block, &spot)) {
            count = runFrom(block, spot, 0, spot.left);
            continue;
        }
        if (isPointer && sharing->srIsHost && !(block->marks & srREACHED) && (pointee(sharing, block, &spot, &waits), waits)) continue;
        if (call->srAllowance < floor + SR_LONGEST_LEAF) return 0;
        spare = (srSize)(call->srAllowance - floor - SR_LONGEST_LEAF);
        if (!isPointer) count = runFrom(block, spot, 1, 1 + (isByte ? spare + 32 : spare / LONGEST_VALUE));
        srPutByte(call, isLoose ? srDO_SET_LOOSELY : srDO_SET);
        srPutId(call, sharing, block);
        srPutUnsigned(call, spot.leaf);
        srPutUnsigned(call, count);
#if SR_HOSTED
        if (block->sentBy != sender || spot.offset < block->sentFrom) block->sentFrom = spot.offset;
        if (block->sentBy != sender || spot.offset + count * spot.part->srStep > block->sentTo) block->sentTo = spot.offset + count * spot.part->srStep;
        block->sentBy = sender;
#endif
        if (isByte) {
            memcpy(block->shadow + spot.offset, block->data + spot.offset, count);
            srPutRaw(call, block->shadow + spot.offset, count);
        }
        for (i = 0; !isByte && i < count; i++, spot.offset += spot.part->srStep) putLeaf(call, sharing, block, &spot, isLoose);
    }
    (void)sender;
    return 1;
}

static int putEndings(srCall *call, srSharing *sharing, srU32 floor)
{
    srBlock *block;

    SR_EACH_BLOCK(sharing, block) {
        if (block->state != srRELEASED && block->state != srREPLACED) continue;
        if (call->srAllowance < floor + SR_LONGEST_LEAF) return 0;
        srPutByte(call, block->state == srRELEASED ? srDO_RELEASE : srDO_ABANDON);
        srPutUnsigned(call, block->id);
        block->state = srFREE;
    }
    return 1;
}

static int putBlocks(srCall *call, srSharing *sharing, srU32 floor, const srCall *sender)
{
    srBlock *block;

    SR_EACH_BLOCK(sharing, block) {
        srSize at = (srSize)((unsigned char *)block - (unsigned char *)sharing->srSetup->srArena);
        int isWanted = !(block->marks & srUNWATCHED) || block->marks & srASKED;
        if (block->state != srLIVE || at < sharing->srResumeAt || !isWanted) continue;
        if (at > sharing->srResumeAt) sharing->srResumeLeaf = 0;
        sharing->srResumeAt = at;
        if (sharing->srIsHost ? block->marks & srNEW : block->marks & srASKED && !sharing->srResumeLeaf) {
            if (call->srAllowance < floor + SR_LONGEST_LEAF) return 0;
            srPutByte(call, srDO_MAKE);
            srPutId(call, sharing, block);
        }
        if (!(block->marks & srASKED) && !memcmp(block->data, block->shadow, SR_BYTES_OF(block))) continue;
        if (!putBlock(call, sharing, block, floor, sender)) return 0;
        SR_UNMARK(block, srASKED);
    }
    return 1;
}

int srPutSomeChanges(srCall *call, srSharing *sharing, srSize room, const srCall *sender)
{
    /* The end takes two bytes. */
    srU32 floor = (call->srAllowance > room ? call->srAllowance - (srU32)room : 0) + 2;
    int more = !putEndings(call, sharing, floor) || !putBlocks(call, sharing, floor, sender);

    if (call->srAllowance < 2) call->srAllowance = 2;
    srPutByte(call, srDO_END);
    srPutByte(call, sharing->srIsHost ? srEND_WATCHING : more ? srEND_MORE : 0);
    if (!more) sharing->srResumeAt = sharing->srResumeLeaf = 0;
    return more && !call->srState;
}

static void set(srCall *call, srSharing *sharing, int isLoose)
{
    srBlock *block = srGetId(call, sharing, 0);
    srSize leaf = (srSize)srGetUnsigned(call, SR_BITS(srSize)), count = (srSize)srGetUnsigned(call, SR_BITS(srSize));
    srSpot spot;

    if (!block || call->srState) return;
#if SR_HOSTED
    if (sharing->srIsHost) SR_MARK(block, srWRITTEN);
#endif
    if (!srSpotOf(block, leaf, &spot) || count > spot.left) srFail(call, srERR_COUNT);
    else if (spot.part->srIs == srIS_BYTE) {
        srGetRaw(call, block->shadow + spot.offset, count);
        if (!call->srState) memcpy(block->data + spot.offset, block->shadow + spot.offset, count);
    } else {
        for (; count-- && !call->srState; spot.offset += spot.part->srStep) getLeaf(call, sharing, block, &spot, isLoose);
    }
}

static void end(srCall *call, srSharing *sharing, int isAbandoned)
{
    srU32 id = (srU32)srGetUnsigned(call, 32);
    srBlock *block;

    SR_EACH_BLOCK(sharing, block) {
        if (call->srState || (id ? block->id != id || block->state != srLIVE : sharing->srIsHost)) continue;
        if (isAbandoned && !SR_IS_HOME(sharing, block)) block->state = srABANDONED;
        else block->state = srFREE;
        if (id) break;
    }
}

/* Gives a lent object an id that no later one will have. */
static void giveName(srCall *call, srSharing *sharing)
{
    srBlock *block = srBlockNamed(sharing, (srU32)srGetUnsigned(call, 32));
    srU32 id = (srU32)srGetUnsigned(call, 31);
    unsigned marks = srGetByte(call);

    srCheck(call, id & 1 && !(marks & ~(unsigned)srNAMED), srERR_MALFORMED);
    if (call->srState || !block || !SR_IS_LENT(block)) return;
    block->id = id;
    SR_MARK(block, marks);
}

unsigned srApplyChanges(srCall *call, srSharing *sharing)
{
    unsigned operation;
    srBlock *block;

    while ((operation = srGetByte(call)) != srDO_END) {
        if (operation <= srDO_SET_LOOSELY) set(call, sharing, operation == srDO_SET_LOOSELY);
        else if (operation == srDO_MAKE) srGetId(call, sharing, 0);
        else if (operation <= srDO_ABANDON) end(call, sharing, operation == srDO_ABANDON);
        else if (operation == srDO_NAME && !sharing->srIsHost) giveName(call, sharing);
        else {
            srCheck(call, operation == srDO_READ && !sharing->srIsHost, srERR_MALFORMED);
            block = srGetId(call, sharing, 0);
            if (!block) continue;
            SR_MARK(block, srASKED | srREACHED);
            sharing->srResumeAt = sharing->srResumeLeaf = 0;
        }
    }
    return srGetByte(call);
}
