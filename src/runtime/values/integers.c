/* Integers and raw bytes on the wire, and the status of a call. */
#include <string.h>

#include "srlink.h"

int srOk(const srCall *call)
{
    return call->srState == srOK;
}

void srFail(srCall *call, srStatus status)
{
    /* Generated code finds these in a value, and has no more to say than where. */
    SR_EXPLAIN(call, status == srERR_TOO_WIDE || status == srERR_COUNT || status == srERR_UNION, status, 0, 0, 0);
    if (!call->srState) call->srState = status;
}

void srCheck(srCall *call, int holds, srStatus otherwise)
{
    if (!holds) srFail(call, otherwise);
}

void srPutRaw(srCall *call, const void *bytes, srSize count)
{
    if (call->srState || !count) return;
    if (count > call->srAllowance) {
        SR_EXPLAIN(call, 1, srERR_TOO_LARGE, "brings the payload to %u bytes or more, and the limit is %u",
                   call->srStory.srPayload - call->srAllowance + count, call->srStory.srPayload);
        call->srState = srERR_TOO_LARGE;
        return;
    }
    call->srAllowance -= (srU32)count;
    call->srEmit(call, bytes, count);
    SR_STAY();
}

void srPutByte(srCall *call, int value)
{
    unsigned char byte = (unsigned char)value;

    SR_EXPLAIN(call, value < -128 || value > 255, srERR_TOO_WIDE, "is %d, and travels in %u bits", value, 8);
    srCheck(call, value >= -128 && value <= 255, srERR_TOO_WIDE);
    srPutRaw(call, &byte, 1);
}

void (srPutUnsigned)(srCall *call, srUInt value)
{
    unsigned char bytes[10];
    srSize count = 0;

    for (; value > 127; value >>= 7) bytes[count++] = (unsigned char)(value | 128);
    bytes[count++] = (unsigned char)value;
    srPutRaw(call, bytes, count);
}

void (srPutSigned)(srCall *call, srInt value)
{
    srPutUnsigned(call, (srUInt)value << 1 ^ (value < 0 ? (srUInt)-1 : 0));
}

/* For a type that travels as unsigned, although this compiler may have made it signed. */
void srPutBits(srCall *call, srUInt value, unsigned bits)
{
    srPutUnsigned(call, value & (srUInt)-1 >> (64 - bits));
}

unsigned char srGetByte(srCall *call)
{
    if (call->srState) return 0;
    if (call->srNext != call->srEnd) return *call->srNext++;
    call->srState = srERR_MALFORMED;
    return 0;
}

void srGetRaw(srCall *call, void *bytes, srSize count)
{
    const unsigned char *from = call->srNext;

    if (call->srState || !count) return;
    if (count > (srSize)(call->srEnd - from)) {
        call->srState = srERR_MALFORMED;
        return;
    }
    call->srNext = from + count;
    srCopy(bytes, from, count);
    SR_STAY();
}

int srGetBool(srCall *call)
{
    unsigned char byte = srGetByte(call);

    if (byte <= 1) return byte;
    call->srState = srERR_MALFORMED;
    return 0;
}

int srAnyBit(const volatile void *bytes, srSize count)
{
    while (count && !((const volatile unsigned char *)bytes)[count - 1]) count--;
    return count != 0;
}

#if SR_EXPLAINS
static srUInt getVarint(srCall *call, unsigned bits)
#else
srUInt (srGetUnsigned)(srCall *call, unsigned bits)
#endif
{
    srUInt value = 0, weight = 1;

    for (;; bits -= 7, weight <<= 7) {
        unsigned byte = srGetByte(call);
        /* The last group that fits may have neither more bits than are left nor a successor. */
        if (bits <= 7 && byte >> bits) call->srState = srERR_TOO_WIDE;
        if (call->srState) return 0;
        value += weight * (byte & 127);
        if (byte < 128) return value;
    }
}

#define UNZIGZAG(zigzag) ((srInt)((zigzag) >> 1) ^ -(srInt)((zigzag) & 1))

#if SR_EXPLAINS

/* The whole value is read, so that it can be named. */
srUInt (srGetUnsigned)(srCall *call, unsigned bits)
{
    srUInt value = getVarint(call, 64);

    SR_EXPLAIN(call, bits < 64 && value >> bits, srERR_TOO_WIDE, "is %u, and here it has %u bits", value, bits);
    return call->srState ? 0 : value;
}

srInt (srGetSigned)(srCall *call, unsigned bits)
{
    srUInt zigzag = getVarint(call, 64);

    SR_EXPLAIN(call, bits < 64 && zigzag >> bits, srERR_TOO_WIDE, "is %d, and here it has %u bits", UNZIGZAG(zigzag), bits);
    return call->srState ? 0 : UNZIGZAG(zigzag);
}

#else

srInt (srGetSigned)(srCall *call, unsigned bits)
{
    srUInt zigzag = (srGetUnsigned)(call, bits);

    return UNZIGZAG(zigzag);
}

#endif

void srPutWord(srU32 value, srCall *call)
{
    unsigned char bytes[(SR_BITS(srU32) + 6) / 7], *end = bytes;

    do *end++ = (unsigned char)(value | 128);
    while ((value >>= 7) != 0);
    end[-1] &= 127;
    srPutRaw(call, bytes, (srSize)(end - bytes));
}

void srPutInt(int value, srCall *call)
{
    srPutWord((unsigned)value << 1 ^ (value < 0 ? (unsigned)-1 : 0), call);
}

srU32 srGetWord(srCall *call, unsigned bits)
{
#if SR_EXPLAINS
    return (srU32)(srGetUnsigned)(call, bits);
#else
    srU32 value = 0;
    unsigned shift;

    for (shift = 0;; shift += 7, bits -= 7) {
        srU32 byte = srGetByte(call);
        if (bits <= 7 && byte >> bits) call->srState = srERR_TOO_WIDE;
        if (call->srState) return 0;
        value |= (byte & 127) << shift;
        if (byte < 128) return value;
    }
#endif
}

srU32 srGetUint32(srCall *call)
{
    return srGetWord(call, 32);
}

#define UNZIGZAG_WORD(zigzag) ((long)((zigzag) >> 1) ^ -(long)((zigzag) & 1))

long srGetNarrow(srCall *call, unsigned bits)
{
#if SR_EXPLAINS
    return (long)(srGetSigned)(call, bits);
#else
    srU32 zigzag = srGetWord(call, bits);

    return UNZIGZAG_WORD(zigzag);
#endif
}

long srGetInt32(srCall *call)
{
    srU32 zigzag = srGetUint32(call);

    return UNZIGZAG_WORD(zigzag);
}

srInt srFit(srCall *call, srInt value, unsigned bits, int isSigned)
{
    srUInt magnitude = value < 0 ? ~(srUInt)value : (srUInt)value;
    int fits = (isSigned || value >= 0) && !(magnitude << (isSigned != 0) >> 1 >> (bits - 1));

    SR_EXPLAIN(call, !fits, srERR_TOO_WIDE, "is %d, and here it has %u bits", value, bits);
    srCheck(call, fits, srERR_TOO_WIDE);
    return call->srState ? 0 : value;
}

#if SR_HOSTED

void srCopy(void *to, const void *from, srSize count)
{
    memmove(to, from, count);
}

void *srZero(void *bytes, srSize count)
{
    return memset(bytes, 0, count);
}

#else

/* The library's versions are 400 bytes of flash. `volatile` keeps the compiler from calling them after all. */
void srCopy(void *to, const void *from, srSize count)
{
    srSize i;

    for (i = 0; i < count; i++) ((volatile unsigned char *)to)[i] = ((const unsigned char *)from)[i];
}

void *srZero(void *bytes, srSize count)
{
    while (count) ((volatile unsigned char *)bytes)[--count] = 0;
    return bytes;
}

#endif
