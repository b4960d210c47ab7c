/* Who receives a message. The target routes; the host only says which roles it has taken. */
#include "srlink.h"

#if SR_HOSTED
#define TAKE_OWN(box) (box = (srMailbox *)srOwn(box, sizeof *box))
#else
#define TAKE_OWN(box) ((void)0)
#endif

static srFunction *slotFor(srMailbox *box, unsigned role, srFunction wanted)
{
    unsigned i;

    if (role != srROLE_SUBSCRIBER) return &box->srLocal[role];
    for (i = role; i < SR_RECEIVERS; i++) {
        if (box->srLocal[i] == wanted) return &box->srLocal[i];
    }
    return 0;
}

static int hasRole(srMailbox *box, unsigned role)
{
    unsigned last = role == srROLE_SUBSCRIBER ? SR_RECEIVERS - 1 : role;

    while (last > role && !srReadFunction(&box->srLocal[last])) last--;
    return srReadFunction(&box->srLocal[last]) != 0;
}

static srStatus change(srMailbox *box, unsigned role, srFunction handler, int taken)
{
    srStatus status = srOK;
    srFunction *slot;

    SR_LOCK(PAL_LOCK_QUEUE);
    slot = slotFor(box, role, handler);
    if (!slot && taken) slot = slotFor(box, role, 0);
    if (!slot) status = taken ? srERR_SUBSCRIBERS : srOK;
    else if (taken && *slot && *slot != handler) status = srERR_OWNED;
    else *slot = taken ? handler : 0;
    SR_UNLOCK(PAL_LOCK_QUEUE);
    return status;
}

#if SR_HOSTED
static srStatus tell(srMailbox *box, srModule *im, srU32 suid, unsigned role, const char *name)
{
    int taken = hasRole(box, role);
    srCall call;

    srBegin(&call, im, SR_ID(srOP_REGISTER, suid), name);
    while (srAttempt(&call)) {
        srPutByte(&call, (int)role);
        srPutByte(&call, taken);
    }
    return srEndQuietly(&call);
}

void srAnnounceRoles(srMailbox *box, srModule *im, srU32 suid)
{
    unsigned role;

    TAKE_OWN(box);
    for (role = 0; role <= srROLE_SUBSCRIBER; role++) {
        if (hasRole(box, role)) tell(box, im, suid, role, 0);
    }
}
#endif

srStatus srRegister(srMailbox *box, srModule *im, srU32 suid, unsigned role, srFunction handler, int taken)
{
    srStatus status;

    TAKE_OWN(box);
    if (taken && !handler) return srERR;
    if (taken && role != srROLE_SUBSCRIBER && srOverridden(&box->srRemote[role])) return srERR_OWNED;
    status = change(box, role, handler, taken);
#if SR_HOSTED
    if (!status && im->srHost && (status = tell(box, im, suid, role, "srRegister")) != srOK) change(box, role, handler, 0);
#else
    (void)im;
    (void)suid;
#endif
    return status;
}

void srServeRegister(srCall *call, srMailbox *box)
{
    unsigned role = srGetByte(call);

    srCheck(call, role <= srROLE_SUBSCRIBER, srERR_MALFORMED);
    if (!srOk(call)) return;
    if (role != srROLE_SUBSCRIBER && call->srNext != call->srEnd && *call->srNext) srCheck(call, !hasRole(box, role), srERR_OWNED);
    srServeOverride(call, &box->srRemote[role]);
}

/* The places in turn: the override here and at the host, the owner likewise, and then the subscribers. */
int srNextReceiver(srMailbox *box, unsigned *place, srFunction *handler)
{
    TAKE_OWN(box);
    while (*place <= srTO_SUBSCRIBERS + SR_SUBSCRIBERS) {
        unsigned at = (*place)++, subscriber = at - srTO_SUBSCRIBERS;
        int found;
        *handler = 0;
        if (at < srTO_SUBSCRIBERS) {
            unsigned role = at < srTO_OWNER ? srROLE_OVERRIDE : srROLE_OWNER;
            found = at % 2 ? srOverridden(&box->srRemote[role]) : (*handler = srReadFunction(&box->srLocal[role])) != 0;
            if (found || *place == srTO_SUBSCRIBERS) *place = (unsigned)-1;
        } else if (subscriber < SR_SUBSCRIBERS) {
            found = (*handler = srReadFunction(&box->srLocal[srROLE_SUBSCRIBER + subscriber])) != 0;
        } else {
            found = srOverridden(&box->srRemote[srROLE_SUBSCRIBER]);
        }
        if (found) return 1;
    }
    return 0;
}
