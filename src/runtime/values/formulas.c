/* Counts that are expressions. They are worked out in 64 bits at both ends, and SR_ABSENT stands for one that has no
 * value, which no maximum admits. Each operator is a function, so that firmware links only those that it uses. */
#include "srlink.h"

#define LARGEST ((srInt)((srUInt)-1 >> 1))
#define LONGEST_SHIFT 62
#define EITHER_ABSENT(a, b) ((a) == SR_ABSENT || (b) == SR_ABSENT)

srInt srUnsignedOperand(srUInt value)
{
    return value >> 63 ? SR_ABSENT : (srInt)value;
}

srInt srSum(srInt a, srInt b)
{
    return EITHER_ABSENT(a, b) || (b > 0 ? a > LARGEST - b : a < -LARGEST - b) ? SR_ABSENT : a + b;
}

srInt srDifference(srInt a, srInt b)
{
    return b == SR_ABSENT ? b : srSum(a, -b);
}

/* By halves, since a test by division would cost a small target its library's long division. */
srInt srProduct(srInt a, srInt b)
{
    srUInt x, y, high, low;

    if (EITHER_ABSENT(a, b)) return SR_ABSENT;
    x = (srUInt)(a < 0 ? -a : a);
    y = (srUInt)(b < 0 ? -b : b);
    if (x >> 32 && y >> 32) return SR_ABSENT;
    high = (x >> 32) * y + (y >> 32) * x;
    low = (x & 0xFFFFFFFFUL) * (y & 0xFFFFFFFFUL);
    return high >> 31 || low >> 63 || ((high << 32) + low) >> 63 ? SR_ABSENT : a * b;
}

srInt srQuotient(srInt a, srInt b)
{
    return EITHER_ABSENT(a, b) || !b ? SR_ABSENT : a / b;
}

srInt srRemainder(srInt a, srInt b)
{
    return EITHER_ABSENT(a, b) || !b ? SR_ABSENT : a % b;
}

srInt srShiftedLeft(srInt a, srInt b)
{
    return a < 0 || b < 0 || b > LONGEST_SHIFT || a > LARGEST >> b ? SR_ABSENT : a << b;
}

srInt srShiftedRight(srInt a, srInt b)
{
    return a < 0 || b < 0 || b > LONGEST_SHIFT ? SR_ABSENT : a >> b;
}

srSize srRoomFor(srInt count)
{
    return SR_COUNT(count);
}

srInt srNewCount(srCall *call, srInt count)
{
    int fails = count < 0 && call->srNoteRead != call->srNoteWrite && call->srNoteRead->srData;

    SR_EXPLAIN(call, fails, srERR_COUNT, "came back with a count that is negative, overflows or divides by zero", 0, 0);
    srCheck(call, !fails, srERR_COUNT);
    return count;
}

srInt srDistance(srAddress begin, srAddress end, srSize each)
{
    return end < begin || !each || (end - begin) % each ? SR_ABSENT : srUnsignedOperand((end - begin) / each);
}

void srPutDistance(srCall *call, srAddress begin, srAddress end, srSize each)
{
    srInt distance = end && !begin ? SR_ABSENT : srDistance(begin, end, each);

    SR_EXPLAIN(call, distance < 0, srERR_COUNT, "does not lie a whole number of elements after its beginning", 0, 0);
    srCheck(call, distance >= 0, srERR_COUNT);
    srPutUnsigned(call, (srUInt)distance);
}

void *srGetDistance(srCall *call, srSize each)
{
    srInt bytes = srProduct(srUnsignedOperand((srGetUnsigned)(call, 64)), (srInt)each);

    srCheck(call, bytes >= 0 && (srUInt)bytes <= (srAddress)-1 / 2, srERR_COUNT);
    return call->srState ? 0 : (void *)(srAddress)bytes;
}

void *srEndAfter(srCall *call, srAddress begin, srAddress distance)
{
    srCheck(call, begin || !distance, srERR_COUNT);
    return call->srState ? 0 : (void *)(begin + distance);
}
