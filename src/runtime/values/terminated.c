/* Arrays that end with NULL or zero. Their length, which counts that element, travels before them. */
#include "srlink.h"

srSize srPutLength(srCall *call, const volatile void *elements, srSize each, srSize max)
{
    srSize length = 0;
    int ended = !elements || call->srState;

    while (!ended && length < max) ended = !srAnyBit((const volatile char *)elements + each * length++, each);
    SR_EXPLAIN(call, !ended, srERR_COUNT, "has no NULL or zero within %u elements", max, 0);
    srCheck(call, ended, srERR_COUNT);
    srPutUnsigned(call, length);
    return length;
}

srSize srGetLength(srCall *call)
{
    return (srSize)(srGetUnsigned)(call, SR_BITS(srSize));
}

void srCheckTerminated(srCall *call, const volatile void *elements, srSize each, srSize length)
{
    if (!elements || call->srState) return;
    srCheck(call, length && !srAnyBit((const volatile char *)elements + each * (length - 1), each), srERR_MALFORMED);
}
