/* Opaque pointers between ends whose pointers differ in width, and the host's stand-ins for named objects. */
#include "srlink.h"

#if SR_HOSTED

/* Tokens lie just below the last SR_NEGATIVES addresses. */
#define TOKEN_STEP 4u

/* For an object whose address is 0: it is declared weak and defined nowhere, or the target does not publish it. */
#define NOWHERE ((srAddress)-1)

/* Guarded by PAL_LOCK_QUEUE. */
static srAddress SR_EACH(lent)[SR_HANDLE_SLOTS];
#define lent SR_HERE(lent)
static srSize SR_EACH(lentCount);
#define lentCount SR_HERE(lentCount)
static srAlias *SR_EACH(aliases);
#define aliases SR_HERE(aliases)

void srAddAlias(srAlias *first, srAddress remote, srAddress remoteSize)
{
    srAlias *alias = (srAlias *)srOwn(first, sizeof *first);

    SR_LOCK(PAL_LOCK_QUEUE);
    if (!alias->srRemote) {
        if (alias != first) *alias = *first;
        alias->srNextAlias = aliases;
        aliases = alias;
    }
    alias->srRemote = remote ? remote : NOWHERE;
    alias->srRemoteSize = remoteSize;
    SR_UNLOCK(PAL_LOCK_QUEUE);
}

/* Turns the address of an object, or of one of its elements, into the other end's or from it. */
static int translate(srCall *call, srAddress *address, int outward)
{
    const srAlias *alias;

    for (alias = aliases; alias; alias = alias->srNextAlias) {
        srAddress local = (srAddress)alias->srLocal, offset = *address - (outward ? local : alias->srRemote);
        srAddress step = outward ? alias->srElementSize : alias->srRemoteSize, index = step ? offset / step : 0;
        if (index * step != offset || index >= alias->srElements) continue;
        if (alias->srRemote == NOWHERE && !outward) continue;
        SR_EXPLAIN(call, alias->srRemote == NOWHERE || (index && !alias->srRemoteSize), srERR_UNDEFINED,
                   "is an object that the target does not define, or was built without", 0, 0);
        *address = outward ? alias->srRemote + index * alias->srRemoteSize : local + index * alias->srElementSize;
        return 1;
    }
    return 0;
}

/* The other end's highest address, or 0 if it can hold all of ours. */
static srAddress peerLimit(void)
{
    unsigned size;

    SR_LOCK(PAL_LOCK_STATE);
    size = srLink.peerPointerSize;
    SR_UNLOCK(PAL_LOCK_STATE);
    return size >= 2 && size < sizeof(srAddress) ? ((srAddress)1 << size * 8) - 1 : 0;
}

static srAddress lend(srCall *call, srAddress address, srAddress limit)
{
    srSize i = 0;

    while (i < lentCount && lent[i] != address) i++;
    SR_EXPLAIN(call, i >= SR_HANDLE_SLOTS, srERR_HANDLES, "is number %u, and the limit is %u", i + 1, SR_HANDLE_SLOTS);
    srCheck(call, i < SR_HANDLE_SLOTS, srERR_HANDLES);
    if (i == lentCount && !call->srState) lent[lentCount++] = address;
    return limit - SR_NEGATIVES + 1 - TOKEN_STEP * (i + 1);
}

int srIsStandIn(srAddress address)
{
    srCall quiet;
    int found;

    srStart(&quiet);
    SR_LOCK(PAL_LOCK_QUEUE);
    found = translate(&quiet, &address, 1);
    SR_UNLOCK(PAL_LOCK_QUEUE);
    return found;
}

void srPutAddress(srCall *call, srAddress address)
{
    /* A tracer holds PAL_LOCK_QUEUE already, and shows addresses as they are. */
    if (address && !call->srTracing) {
        srAddress limit = peerLimit();
        SR_LOCK(PAL_LOCK_QUEUE);
        if (!translate(call, &address, 1) && limit) {
            if (0 - address <= SR_NEGATIVES) address &= limit;
            else if (address > limit) address = lend(call, address, limit);
        }
        SR_UNLOCK(PAL_LOCK_QUEUE);
    }
    srPutUnsigned(call, address);
}

srAddress srGetAddress(srCall *call, unsigned bits)
{
    srAddress address = (srAddress)srGetUnsigned(call, SR_LEAST(bits, SR_BITS(srAddress))), limit;

    if (!address || bits < SR_BITS(srAddress)) return address;
    limit = peerLimit();
    SR_LOCK(PAL_LOCK_QUEUE);
    if (!translate(call, &address, 0) && limit && address <= limit) {
        srAddress below = limit - address + 1;
        if (below <= SR_NEGATIVES) address = 0 - below;
        else if (below % TOKEN_STEP == 0 && (below - SR_NEGATIVES) / TOKEN_STEP <= lentCount)
            address = lent[(below - SR_NEGATIVES) / TOKEN_STEP - 1];
    }
    SR_UNLOCK(PAL_LOCK_QUEUE);
    return address;
}

#else

void srPutAddress(srCall *call, srAddress address)
{
    srPutUnsigned(call, address);
}

srAddress srGetAddress(srCall *call, unsigned bits)
{
    return (srAddress)srGetUnsigned(call, SR_LEAST(bits, SR_BITS(srAddress)));
}

#endif
