/* Shared objects in a host program with several devices. Each device has an arena of its own, and claims the memory
 * that holds its state: what it has lent, and the host's objects that it has changed. No other may be sent that. */
#include "srarena.h"

#if SR_HOSTED

#include <stdlib.h>

typedef struct {
    srAddress start, end;
} Claim;

/* Guarded by PAL_LOCK_QUEUE. */
static struct {
    Claim *all;
    srSize count, room;
} claims[SR_DEVICES + 1];

srSharing *srOwnSharing(srSharing *first)
{
    srSharingSetup *setup;
    srSharing *own;
    void *arena;

    if (!srDevice) return first;
    own = (srSharing *)srOwn(first, sizeof *first);
    setup = (srSharingSetup *)srOwn(SR_PLAIN(first->srSetup), sizeof *setup);
    arena = srOwn(first->srSetup->srArena, first->srSetup->srRoom);
    SR_LOCK(PAL_LOCK_QUEUE);
    if (!own->srSetup) {
        *setup = *first->srSetup;
        setup->srArena = arena;
        own->srSetup = setup;
        own->srIsHost = 1;
    }
    SR_UNLOCK(PAL_LOCK_QUEUE);
    return own;
}

static void claim(const srBlock *block)
{
    Claim *all = claims[srDevice].all;
    srSize at = claims[srDevice].count;

    if (at == claims[srDevice].room) {
        if ((all = (Claim *)realloc(all, (2 * at + 16) * sizeof *all)) == 0) return;
        claims[srDevice].all = all;
        claims[srDevice].room = 2 * at + 16;
    }
    all[at].start = (srAddress)block->data;
    all[at].end = all[at].start + SR_BYTES_OF(block);
    claims[srDevice].count++;
}

void srRenewClaims(void)
{
    const srSharing *sharing = SR_HERE(srSharings);
    const srBlock *block;

    if (!sharing) return;
    SR_LOCK(PAL_LOCK_QUEUE);
    for (claims[srDevice].count = 0; sharing; sharing = sharing->srNextSharing) {
        SR_EACH_BLOCK(sharing, block) {
            if (block->state == srLIVE && (SR_IS_LENT(block) || (block->marks & srWRITTEN && !block->owner))) claim(block);
        }
    }
    SR_UNLOCK(PAL_LOCK_QUEUE);
}

void srCheckClaims(srCall *call, const srSharing *sharing)
{
    const srBlock *block;
    unsigned device;
    srSize at;

    if (!srDeviceName()) return;
    SR_LOCK(PAL_LOCK_QUEUE);
    for (device = 0; device < SR_DEVICES; device++) {
        if (device == srDevice || !claims[device].count) continue;
        SR_EACH_BLOCK(sharing, block) {
            srAddress start = (srAddress)block->data, end = start + SR_BYTES_OF(block);
            for (at = 0; block->state == srLIVE && at < claims[device].count; at++) {
                srCheck(call, end <= claims[device].all[at].start || start >= claims[device].all[at].end, srERR_OTHER_DEVICE);
            }
        }
    }
    SR_UNLOCK(PAL_LOCK_QUEUE);
    srBlame(call, srERR_OTHER_DEVICE, "a shared object holds that one's state: give each its own, or end it there with srReleaseObject");
}

#endif
