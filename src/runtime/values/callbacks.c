/* Function pointers on the wire, and the overriding of intercepted functions by the host.
 *
 * Each end numbers the functions that it passes. The other end has a stand-in for each number, which calls back. */
#include "srlink.h"

#define OWN_SLOTS(ours) ((srFunction *)srOwn(ours, SR_CALLBACK_SLOTS * sizeof(srFunction)))

srFunction srReadFunction(const srFunction *place)
{
    srFunction function;

    if (SR_IN_ISR()) return *place;
    SR_LOCK(PAL_LOCK_QUEUE);
    function = *place;
    SR_UNLOCK(PAL_LOCK_QUEUE);
    return function;
}

void srPutCallback(srCall *call, srFunction function, srFunction *ours, const srFunction *theirs)
{
    unsigned slot;

    if (!function || call->srTracing) {
        srPutByte(call, function != 0);
        return;
    }
    for (slot = 0; theirs && slot < SR_CALLBACK_SLOTS; slot++) {
        if (theirs[slot] == function) {
            srPutUnsigned(call, 2 * slot + 2);
            return;
        }
    }
#if SR_HOSTED
    ours = OWN_SLOTS(ours);
#endif
    SR_LOCK(PAL_LOCK_QUEUE);
    for (slot = 0; slot < SR_CALLBACK_SLOTS && ours[slot] && ours[slot] != function; slot++) continue;
    if (slot < SR_CALLBACK_SLOTS) ours[slot] = function;
    SR_UNLOCK(PAL_LOCK_QUEUE);
    SR_EXPLAIN(call, slot >= SR_CALLBACK_SLOTS, srERR_SLOTS, "is function number %u of its kind, and the limit is %u",
               slot + 1, SR_CALLBACK_SLOTS);
    srCheck(call, slot < SR_CALLBACK_SLOTS, srERR_SLOTS);
#if SR_HOSTED
    srSuspect(call, srSUSPECT_SLOT, "is function number %u of its kind, and the limit is %u or less", slot + 1, slot);
#endif
    srPutUnsigned(call, 2 * slot + 1);
}

static srFunction ourFunction(srCall *call, srFunction *ours, srU32 slot)
{
    srFunction function = ours && slot < SR_CALLBACK_SLOTS ? srReadFunction(&OWN_SLOTS(ours)[slot]) : 0;

    srCheck(call, function != 0, srERR_CALLBACK);
    return function;
}

srFunction srGetCallback(srCall *call, srFunction *ours, const srFunction *theirs)
{
    srU32 number = (srU32)srGetUnsigned(call, 32), slot = (number - 1) / 2;

    if (!number) return 0;
    if (number % 2 == 0) return ourFunction(call, ours, slot);
    srCheck(call, slot < SR_CALLBACK_SLOTS, srERR_SLOTS);
    return call->srState ? 0 : theirs[slot];
}

srFunction srGetCallee(srCall *call, srFunction *ours)
{
    return ourFunction(call, ours, (srU32)srGetUnsigned(call, 32));
}

#if SR_HOSTED
/* SR_CALLBACK_SLOTS if it is none of them. */
static unsigned standInNumber(srFunction function, const srFunction *theirs)
{
    unsigned number = 0;

    while (number < SR_CALLBACK_SLOTS && theirs[number] != function) number++;
    return number;
}

/* Bindings are guarded by PAL_LOCK_QUEUE. */
srFunction srBind(srCall *call, srFunction function, const srFunction *theirs, srBinding *bindings)
{
    unsigned slot = standInNumber(function, theirs), number;

    if (slot == SR_CALLBACK_SLOTS) return function;
    SR_LOCK(PAL_LOCK_QUEUE);
    for (number = 0; number < SR_CALLBACK_SLOTS; number++) {
        srBinding *binding = &bindings[number];
        if (!binding->srIsBound) {
            binding->srIsBound = 1;
            binding->srOfDevice = srDevice;
            binding->srSlotThere = slot;
        }
        if (binding->srOfDevice == srDevice && binding->srSlotThere == slot) break;
    }
    SR_UNLOCK(PAL_LOCK_QUEUE);
    srCheck(call, number < SR_CALLBACK_SLOTS, srERR_SLOTS);
    return call->srState ? 0 : theirs[number];
}

/* A binding never changes once its stand-in is given out. */
unsigned srBoundSlot(srCall *call, const srBinding *binding)
{
    srCheck(call, binding->srOfDevice == srDevice, srERR_OTHER_DEVICE);
    srBlame(call, srERR_OTHER_DEVICE, "the function pointer came from that one");
    return binding->srSlotThere;
}

srFunction srUnbind(srCall *call, srFunction function, const srFunction *theirs, const srBinding *bindings)
{
    unsigned number = standInNumber(function, theirs);

    return number < SR_CALLBACK_SLOTS ? theirs[srBoundSlot(call, &bindings[number])] : function;
}
#endif

/* A flag holds the number of the session that set it, plus one, so it lapses with the session. */
void srServeOverride(srCall *call, srOverrideFlag *flag)
{
    int taken = srGetBool(call);

    if (srRun(call)) SR_STORE(*flag, taken ? call->srSession + 1 : 0);
}

int srOverridden(const srOverrideFlag *flag)
{
    int overridden;

    /* Before start-up no flag is set, so no lock is touched. */
    if (!SR_LOAD(*flag) || SR_IN_ISR()) return 0;
    SR_LOCK(PAL_LOCK_STATE);
    overridden = SR_LOAD(*flag) == srLink.session + 1;
    SR_UNLOCK(PAL_LOCK_STATE);
    return overridden;
}

int srEndOverride(srCall *call, srOverrideFlag *flag)
{
    srStatus status = srEndQuietly(call);

    if (status == srERR_TIMEOUT) SR_STORE(*flag, 0);
    if (SR_AMENDMENT(call)) return 0;
    if (status == srERR_TIMEOUT || status == srERR_LINK || status == srERR_NO_LINK || status == srERR_UNKNOWN) return 0;
    if (status) srReport(call);
    return 1;
}

void srMissing(const char *name)
{
    srCall call;

    srStart(&call);
    call.srName = name;
    call.srState = srERR_UNDEFINED;
    srReport(&call);
}
