/* The checked build. A stub's copies lie between guards, far from all that the runtime needs in order to go on. When
 * the function returns, the guards say whether it wrote outside a copy, and a sum whether it changed one in vain. */
#include "srlink.h"

#if SR_CHECKED

#include <string.h>
#if SR_HOSTED
#include <stdlib.h>
#endif

SR_STATIC_ASSERT(srGuardIsWholeWords, SR_CHECK_GUARD >= 8 && SR_CHECK_GUARD % 8 == 0);

/* No two are alike, and none is 0, 0xFF or ASCII, so that few writes leave a guard as it was. */
static const unsigned char PATTERN[8] = {0xB7, 0xD9, 0x8E, 0xE3, 0x9D, 0xC6, 0xF2, 0xAB};

/* Damage this near to a copy began there. */
#define NEAR_BYTES 8

static void fillGuard(unsigned char *guard)
{
    srSize at;

    for (at = 0; at < SR_CHECK_GUARD; at += sizeof PATTERN) memcpy(guard + at, PATTERN, sizeof PATTERN);
    SR_POISON(guard, SR_CHECK_GUARD);
}

/* The distances from the copy of the nearest and the farthest byte that was changed, from 1; or 0 for none. */
typedef struct {
    srSize nearest, farthest;
} Damage;

static Damage damageTo(const unsigned char *guard, int liesBefore)
{
    Damage damage = {0, 0};
    srSize distance;

    SR_UNPOISON(guard, SR_CHECK_GUARD);
#if SR_HOSTED
    if (!memcmp(guard, PATTERN, sizeof PATTERN) && !memcmp(guard, guard + sizeof PATTERN, SR_CHECK_GUARD - sizeof PATTERN))
        return damage;
#endif
    for (distance = 1; distance <= SR_CHECK_GUARD; distance++) {
        srSize at = liesBefore ? SR_CHECK_GUARD - distance : distance - 1;
        if (guard[at] == PATTERN[at % sizeof PATTERN]) continue;
        if (!damage.nearest) damage.nearest = distance;
        damage.farthest = distance;
    }
    return damage;
}

/* Each step is one to one, so a change to any one word changes the sum. */
static unsigned long sumOf(const srCopyRecord *copy)
{
    unsigned long sum = 0, word;
    srSize at;

    for (at = 0; at < copy->srBytes; at += sizeof word) {
        word = 0;
        if (copy->srBytes - at >= sizeof word) memcpy(&word, copy->srData + at, sizeof word);
        else srCopy(&word, copy->srData + at, copy->srBytes - at);
        sum = (sum ^ word) * 0x9E3779B1UL;
        sum ^= sum >> SR_BITS(sum) / 2;
    }
    return sum;
}

static int openRoom(srChecks *checks)
{
    srSlot *slot = checks->srHome;
    unsigned char *room;

#if SR_HOSTED
    if (!slot->checkRoom) slot->checkRoom = malloc(SR_CHECK_ROOM(slot->size));
    room = (unsigned char *)slot->checkRoom;
    if (!room) return 0;
#else
    room = (unsigned char *)slot + slot->size;
#endif
    checks->srCopies = (srCopyRecord *)(void *)room;
    checks->srNext = room + SR_CHECK_COPIES * sizeof(srCopyRecord) + SR_CHECK_SLACK;
    checks->srEnd = room + SR_CHECK_ROOM(slot->size) - SR_CHECK_SLACK;
    return 1;
}

void srGuardKept(srCall *call)
{
    srRegion *kept = &call->srKept;

    SR_UNPOISON(kept->srNext, (srSize)(kept->srEnd - kept->srNext));
    kept->srNext += SR_KEPT_SLACK;
    kept->srEnd -= SR_KEPT_SLACK;
    call->srChecking.srGuardsKept = 1;
}

void *srGuardedCopy(srCall *call, srSize bytes, int kept)
{
    srChecks *checks = &call->srChecking;
    srSize alignment = SR_MOST(checks->srAlignment, SR_ALIGNMENT), room, ahead;
    unsigned char oneWay = checks->srOneWay, **next = kept ? &call->srKept.srNext : &checks->srNext;
    srCopyRecord *copy;

    checks->srAlignment = checks->srOneWay = 0;
    if (!checks->srHome || !call->srStory.srWhere.srParameter || checks->srCount == SR_CHECK_COPIES) return 0;
    /* The kept storage has guards for as many copies as can be fetched. */
    if (kept && !(checks->srGuardsKept && call->srRetained->srCount < call->srRetained->srRoom)) return 0;
    if (!checks->srCopies && !openRoom(checks)) return 0;
    room = (srSize)((kept ? call->srKept.srEnd : checks->srEnd) - *next);
    ahead = SR_CHECK_GUARD + ((0 - (srAddress)*next - SR_CHECK_GUARD) & (alignment - 1));
    if (room < ahead + SR_CHECK_GUARD || bytes > room - ahead - SR_CHECK_GUARD) return 0;

    copy = &checks->srCopies[checks->srCount++];
    copy->srData = *next + ahead;
    copy->srBytes = bytes;
    copy->srWhere = call->srStory.srWhere;
    copy->srOneWay = oneWay;
    copy->srKept = (unsigned char)kept;
    *next = copy->srData + bytes + SR_CHECK_GUARD;
    /* A stub that longjmp left has not lifted its poison. */
    SR_UNPOISON(copy->srData - SR_CHECK_GUARD, bytes + 2 * SR_CHECK_GUARD);
    fillGuard(copy->srData - SR_CHECK_GUARD);
    fillGuard(copy->srData + bytes);
    return srZero(copy->srData, bytes);
}

void srSumCopies(srCall *call)
{
    srSize i;

    for (i = 0; i < call->srChecking.srCount; i++) {
        srCopyRecord *copy = &call->srChecking.srCopies[i];
        if (copy->srOneWay) copy->srSum = sumOf(copy);
    }
}

/* A long run of writes damages its neighbours' guards too. The copy where it began has one side damaged from the
 * first byte and the other side whole; with that much alike, the nearest damage decides. */
static srSize innocence(Damage damaged, Damage other)
{
    if (!damaged.nearest) return (srSize)-1;
    return damaged.nearest + (other.nearest && other.nearest <= NEAR_BYTES ? SR_CHECK_GUARD : 0);
}

static int findOverrun(srCall *call)
{
    static const char *const TEXTS[2] = {"has %u bytes, and at least %u more were written after them",
                                         "has %u bytes, and at least %u more were written before them"};
    const srCopyRecord *culprit = 0;
    srSize i, least = (srSize)-1, reach = 0;
    int side, culpritsSide = 0;

    for (i = 0; i < call->srChecking.srCount; i++) {
        const srCopyRecord *copy = &call->srChecking.srCopies[i];
        Damage damage[2];
        damage[0] = damageTo(copy->srData + copy->srBytes, 0);
        damage[1] = damageTo(copy->srData - SR_CHECK_GUARD, 1);
        for (side = 0; side < 2; side++) {
            srSize score = innocence(damage[side], damage[!side]);
            if (score >= least) continue;
            least = score;
            culprit = copy;
            culpritsSide = side;
            reach = damage[side].farthest;
        }
    }
    if (!culprit) return 0;
    call->srStory.srWhere = culprit->srWhere;
    srExplain(call, srERR_OVERRUN, TEXTS[culpritsSide], culprit->srBytes, reach);
    return 1;
}

int srVerify(srCall *call)
{
    const char *told = 0;
    srSize i;

    if (findOverrun(call)) return 0;
    for (i = 0; i < call->srChecking.srCount && !call->srState; i++) {
        const srCopyRecord *copy = &call->srChecking.srCopies[i];
        if (!copy->srOneWay || copy->srWhere.srParameter == told || copy->srSum == sumOf(copy)) continue;
        told = copy->srWhere.srParameter;
        srTellChanged(call, &copy->srWhere);
    }
    return 1;
}

/* A RETAINED copy is still in use, so its guards stay poisoned. */
void srEndChecks(srCall *call)
{
    const srCopyRecord *copy = call->srChecking.srCopies;

    for (; call->srChecking.srCount; call->srChecking.srCount--, copy++) {
        if (copy->srKept) {
            SR_POISON(copy->srData - SR_CHECK_GUARD, SR_CHECK_GUARD);
            SR_POISON(copy->srData + copy->srBytes, SR_CHECK_GUARD);
        } else {
            SR_UNPOISON(copy->srData - SR_CHECK_GUARD, copy->srBytes + 2 * SR_CHECK_GUARD);
        }
    }
}

#endif
