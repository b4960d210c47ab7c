/* CRC-32: many bytes at a step on a PC, and a bit where memory is dear. */
#include "srlink.h"

#define POLYNOMIAL 0xEDB88320UL

#if SR_HOSTED

static unsigned table[8][256];

#if defined(__GNUC__) && defined(__x86_64__) && defined(__SSE2__)
#include <cpuid.h>
#include <wmmintrin.h>

#define FOLDS 1
#define BLOCK 16

static int canFold;

/* Reduces whole blocks to one with the same CRC, by multiplying without carries. */
__attribute__((target("pclmul"))) static void fold(unsigned crc, const unsigned char *bytes, srSize count, void *last)
{
    /* x^96 and x^160 modulo the polynomial, with their bits reversed. */
    const __m128i factors = _mm_set_epi32(0, (int)0xCCAA009EU, 1, 0x751997D0);
    __m128i sum = _mm_cvtsi32_si128((int)crc);

    for (;; bytes += BLOCK) {
        sum = _mm_xor_si128(sum, _mm_loadu_si128((const __m128i *)(const void *)bytes));
        if ((count -= BLOCK) == 0) break;
        sum = _mm_xor_si128(_mm_clmulepi64_si128(sum, factors, 0x00), _mm_clmulepi64_si128(sum, factors, 0x11));
    }
    _mm_storeu_si128((__m128i *)last, sum);
}
#endif

void srPrepareCrc(void)
{
    unsigned byte, i;

    if (table[0][1]) return;
#ifdef FOLDS
    {
        unsigned a, b, features, d;
        canFold = __get_cpuid(1, &a, &b, &features, &d) && features & bit_PCLMUL;
    }
#endif
    for (byte = 0; byte < 256; byte++) {
        unsigned crc = byte;
        for (i = 0; i < 64; i++) {
            crc = crc >> 1 ^ (crc & 1 ? (unsigned)POLYNOMIAL : 0);
            if (i % 8 == 7) table[i / 8][byte] = crc;
        }
    }
}

srU32 srCrc(srU32 start, const unsigned char *bytes, srSize count)
{
    unsigned crc = (unsigned)start;

#ifdef FOLDS
    if (count >= 2 * BLOCK && canFold) {
        unsigned char last[BLOCK];
        srSize whole = count - count % BLOCK;
        fold(crc, bytes, whole, last);
        crc = (unsigned)srCrc(0, last, BLOCK);
        bytes += whole;
        count -= whole;
    }
#endif
    for (; count >= 8; count -= 8, bytes += 8) {
        crc ^= bytes[0] | (unsigned)bytes[1] << 8 | (unsigned)bytes[2] << 16 | (unsigned)bytes[3] << 24;
        crc = (table[3][bytes[4]] ^ table[2][bytes[5]] ^ table[1][bytes[6]] ^ table[0][bytes[7]]) ^
              (table[7][crc & 255] ^ table[6][crc >> 8 & 255]) ^ (table[5][crc >> 16 & 255] ^ table[4][crc >> 24]);
    }
    while (count--) crc = crc >> 8 ^ table[0][(crc ^ *bytes++) & 255];
    return crc;
}

srU32 srCrcByte(srU32 crc, unsigned byte)
{
    return crc >> 8 ^ table[0][(crc ^ byte) & 255];
}

#else

srU32 srCrcByte(srU32 crc, unsigned byte)
{
    int bit;

    crc ^= byte;
    for (bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (POLYNOMIAL & (0 - (crc & 1)));
    return crc;
}

srU32 srCrc(srU32 crc, const unsigned char *bytes, srSize count)
{
    while (count--) crc = srCrcByte(crc, *bytes++);
    return crc;
}

#endif
