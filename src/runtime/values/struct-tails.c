/* The lengths of variable-size structs. They travel in elements, since the two ends may lay a struct out differently. */
#include "srlink.h"

static srTail checked(srCall *call, srSize count, srSize rest)
{
    srTail tail;

    tail.srCount = call->srState ? 0 : count;
    tail.srRest = call->srState ? 0 : rest;
    return tail;
}

srTail srPutCounted(srCall *call, srSize count, srSize max)
{
    SR_EXPLAIN_COUNT(call, count > max, count, max);
    srCheck(call, count <= max, srERR_COUNT);
    srPutUnsigned(call, count);
    return checked(call, count, 0);
}

srTail srGetCounted(srCall *call, srSize max)
{
    srUInt count = srGetUnsigned(call, 64);

    SR_EXPLAIN_COUNT(call, count > max, count, max);
    srCheck(call, count <= max, srERR_COUNT);
    return checked(call, (srSize)count, 0);
}

srTail srPutSized(srCall *call, srSize bytes, srSize maxCount, srSize least, srSize offset, srSize elementSize)
{
    srSize count = (bytes - offset) / elementSize, rest = (bytes - offset) % elementSize;

    /* The plain struct may have room here for more elements than it had at the other end. */
    if (bytes == least && count > maxCount) count = maxCount;
    SR_EXPLAIN(call, bytes < least, srERR_COUNT, "has a size of %u, and the least is %u", bytes, least);
    SR_EXPLAIN(call, count > maxCount, srERR_COUNT, "has a size of %d, and the limit is %u", bytes,
               offset + maxCount * elementSize);
    srCheck(call, bytes >= least && count <= maxCount, srERR_COUNT);
    srPutUnsigned(call, count);
    srPutUnsigned(call, rest);
    return checked(call, count, rest);
}

srTail srGetSized(srCall *call, srSize maxCount, srSize elementSize)
{
    srSize count = srGetCounted(call, maxCount).srCount;
    srUInt rest = srGetUnsigned(call, 64);

    return checked(call, count, (srSize)SR_LEAST(rest, elementSize - 1));
}

srSize srTailBytes(srTail tail, srSize least, srSize offset, srSize elementSize)
{
    srSize bytes;

    if (tail.srCount >= ((srSize)-1 - offset) / elementSize) return (srSize)-1;
    bytes = offset + tail.srCount * elementSize + tail.srRest;
    return bytes < least ? least : bytes;
}
