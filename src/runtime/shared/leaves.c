/* Finds the leaves of an object, by their numbers and by their offsets. */
#include <string.h>

#include "srarena.h"

/* Within one element. */
static int locate(const srKind *kind, srSize wanted, int byOffset, srSpot *spot)
{
    const srPart *part = kind->srParts, *end = part + kind->srPartCount;

    spot->leaf = spot->base = 0;
    while (part < end) {
        int isRepeat = part->srIs == srIS_REPEAT;
        srSize each = isRepeat ? (srSize)part->srMore : 1, start = spot->base + part->srOffset, index = part->srCount;
        if (!byOffset) index = (wanted - spot->leaf) / each;
        else if (part->srStep && wanted >= start) index = (wanted - start) / part->srStep;
        if (index >= part->srCount) {
            spot->leaf += each * part->srCount;
            part += isRepeat ? 1 + part->srInner : 1;
            continue;
        }
        spot->leaf += index * each;
        if (!isRepeat) {
            spot->part = part;
            spot->offset = start + index * part->srStep;
            spot->left = part->srCount - index;
            return 1;
        }
        spot->base += index * part->srStep;
        end = part + 1 + part->srInner;
        part++;
    }
    return 0;
}

/* The leaves of one element go on in the next. */
static int isPlain(const srKind *kind)
{
    return kind->srPartCount == 1 && kind->srParts->srStep * kind->srParts->srCount == kind->srBytes;
}

int srSpotOf(const srBlock *block, srSize leaf, srSpot *spot)
{
    const srKind *kind = block->kind;
    srSize element = kind->srLeaves ? leaf / kind->srLeaves : block->count;

    if (element >= block->count || !locate(kind, leaf - element * kind->srLeaves, 0, spot)) return 0;
    spot->leaf = leaf;
    spot->base += element * kind->srBytes;
    spot->offset += element * kind->srBytes;
    if (isPlain(kind)) spot->left = block->count * kind->srLeaves - leaf;
    return 1;
}

static int hasLeaves(const srKind *kind, srSize offset, const srPart *like, srSize count)
{
    srSpot spot;

    if (!locate(kind, offset % kind->srBytes, 1, &spot) || spot.offset != offset % kind->srBytes) return 0;
    if (spot.part->srStep != like->srStep || (spot.left < count && !isPlain(kind))) return 0;
    return spot.part->srIs == like->srIs || (spot.part->srIs <= srIS_SIGNED && like->srIs <= srIS_SIGNED);
}

/* Whether `count` of `inner` can lie at an offset: as elements, as a member, or as part of an array. */
int srFits(const srKind *kind, srSize offset, const srKind *inner, srSize count)
{
    srSize leaf, last = (count - 1) * inner->srBytes;
    srSpot spot;

    if (kind == inner) return offset % kind->srBytes == 0;
    if (isPlain(inner)) return hasLeaves(kind, offset, inner->srParts, count * inner->srLeaves);
    for (leaf = 0; locate(inner, leaf, 0, &spot); leaf += spot.left) {
        if (!spot.part->srStep || spot.part->srGuard) continue;
        if (!hasLeaves(kind, offset + spot.offset, spot.part, spot.left)) return 0;
        if (last && !hasLeaves(kind, offset + last + spot.offset, spot.part, spot.left)) return 0;
    }
    return 1;
}

/* `in` is the block's data or its shadow. */
int srIsInUse(const srBlock *block, const srSpot *spot, unsigned char *in)
{
    return !spot->part->srGuard || block->kind->srAsk(0, in + spot->base, spot->part->srGuard, 0);
}

int srIsChanged(const srBlock *block, const srSpot *spot)
{
    const srPart *part = spot->part;

    if (!srIsInUse(block, spot, block->data)) return 0;
    if (block->marks & srASKED || !srIsInUse(block, spot, block->shadow)) return 1;
    if (part->srStep) return memcmp(block->data + spot->offset, block->shadow + spot->offset, part->srStep) != 0;
    return block->kind->srAsk(0, block->data + spot->base, part->srQuestion, 0) !=
           block->kind->srAsk(0, block->shadow + spot->base, part->srQuestion, 0);
}

void srUnsend(const srBlock *block, srSize offset, srSize bytes)
{
    for (; bytes; bytes--, offset++) block->shadow[offset] = (unsigned char)~block->data[offset];
}

/* The element; 0 for its start, or else one more than the last leaf that starts no later; and the bytes from there. */
void srPutPosition(srCall *call, const srBlock *block, srSize offset)
{
    srSize bytes = block->kind->srBytes, rest = bytes ? offset % bytes : 0, at = rest;
    srSpot spot;

    while (at && !locate(block->kind, at, 1, &spot)) at--;
    srPutUnsigned(call, bytes ? offset / bytes : 0);
    srPutUnsigned(call, at ? spot.leaf + 1 : 0);
    srPutUnsigned(call, at ? rest - spot.offset : rest);
}

srSize srGetPosition(srCall *call, const srBlock *block)
{
    srSize element = (srSize)srGetUnsigned(call, SR_BITS(srSize)), leaf = (srSize)srGetUnsigned(call, SR_BITS(srSize));
    srSize bytes = (srSize)srGetUnsigned(call, SR_BITS(srSize)), offset;
    srSpot spot;

    spot.offset = 0;
    if (!block) return 0;
    srCheck(call, element <= block->count && (!leaf || locate(block->kind, leaf - 1, 0, &spot)), srERR_COUNT);
    offset = element * block->kind->srBytes + spot.offset;
    srCheck(call, offset <= SR_BYTES_OF(block) && bytes <= SR_BYTES_OF(block) - offset, srERR_COUNT);
    return call->srState ? 0 : offset + bytes;
}
