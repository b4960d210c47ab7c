/* Floating point on the wire. Only bits are moved, so no software floating point is linked in. */
#include <float.h>
#include <string.h>

#include "srlink.h"

SR_STATIC_ASSERT(srFloatIsIeee754, sizeof(float) == 4 && FLT_MANT_DIG == 24);

/* Turns the wire's byte order into this machine's, or back. */
static void reorder(void *value, srSize size)
{
    static const union {
        unsigned short word;
        unsigned char bytes[sizeof(unsigned short)];
    } one = {1};
    unsigned char *first = (unsigned char *)value, *last = first + size - 1;

    for (; !one.bytes[0] && first < last; first++, last--) {
        unsigned char byte = *first;
        *first = *last;
        *last = byte;
    }
}

void srPutFloat(srCall *call, float value)
{
    unsigned char bytes[sizeof value];

    memcpy(bytes, &value, sizeof value);
    reorder(bytes, sizeof value);
    srPutRaw(call, bytes, sizeof value);
}

float srGetFloat(srCall *call)
{
    float value = 0;

    srGetRaw(call, &value, sizeof value);
    reorder(&value, sizeof value);
    return value;
}

#if DBL_MANT_DIG == 53

void srPutDouble(srCall *call, double value)
{
    unsigned char bytes[sizeof value];

    memcpy(bytes, &value, sizeof value);
    reorder(bytes, sizeof value);
    srPutRaw(call, bytes, sizeof value);
}

double srGetDouble(srCall *call)
{
    double value = 0;

    srGetRaw(call, &value, sizeof value);
    reorder(&value, sizeof value);
    return value;
}

#else

/* A double is a float here, as on AVR. Values too small for a normal float are zero. */
#define BIAS_GAP (1023 - 127)

void srPutDouble(srCall *call, double value)
{
    float narrow = (float)value;
    unsigned char bytes[4];
    srUInt bits = 0, exponent;
    int i;

    memcpy(bytes, &narrow, 4);
    reorder(bytes, 4);
    for (i = 4; i--;) bits = bits << 8 | bytes[i];
    exponent = bits >> 23 & 255;
    exponent = exponent == 255 ? 2047 : exponent ? exponent + BIAS_GAP : 0;
    bits = bits >> 31 << 63 | exponent << 52 | (exponent ? (bits & 0x7FFFFFUL) << 29 : 0);
    for (i = 0; i < 8; i++, bits >>= 8) srPutByte(call, (int)(bits & 255));
}

double srGetDouble(srCall *call)
{
    unsigned char bytes[4];
    srUInt bits = 0, magnitude;
    float narrow;
    int i;

    for (i = 0; i < 8; i++) bits |= (srUInt)srGetByte(call) << 8 * i;
    magnitude = bits << 1 >> 1;
    if (magnitude >> 52 == 2047) {
        magnitude = magnitude << 12 ? 0x7FC00000UL : 0x7F800000UL;
    } else if (magnitude >> 52 <= BIAS_GAP) {
        magnitude = 0;
    } else {
        magnitude = (magnitude - ((srUInt)BIAS_GAP << 52) + 0x0FFFFFFFUL + (magnitude >> 29 & 1)) >> 29;
        srCheck(call, magnitude < 0x7F800000UL, srERR_TOO_WIDE);
    }
    bits = bits >> 63 << 31 | magnitude;
    for (i = 0; i < 4; i++, bits >>= 8) bytes[i] = (unsigned char)bits;
    reorder(bytes, 4);
    memcpy(&narrow, bytes, 4);
    return narrow;
}

#endif

void srPutLongDouble(srCall *call, long double value)
{
    int fits = (value >= -DBL_MAX && value <= DBL_MAX) || !(value >= -LDBL_MAX && value <= LDBL_MAX);

    srCheck(call, fits, srERR_TOO_WIDE);
    if (fits) srPutDouble(call, (double)value);
}
