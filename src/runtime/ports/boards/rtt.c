/* RTT: two rings in RAM, which the debug probe reads and writes while the processor runs. */
#include "srim.h"

#include "pal.h"

/* For how long a probe may take nothing before it counts as gone. */
#define PATIENCE_MS 2000

/* Whether the core may have a data cache, which a probe does not see. Only privileged code can ask it. */
#ifndef SR_RTT_CACHE
#if defined(__GNUC__) && defined(__ARM_ARCH_PROFILE) && \
    (defined(__ARM_ARCH_7EM__) || defined(__ARM_ARCH_8M_MAIN__) || defined(__ARM_ARCH_8_1M_MAIN__))
#define SR_RTT_CACHE 1
#else
#define SR_RTT_CACHE 0
#endif
#endif

/* Where it lies, as in __attribute__((section(".nocache"))). It must start as zeros. */
#ifndef SR_RTT_PLACE
#define SR_RTT_PLACE
#endif

#if SR_RTT_CACHE
#define LINE 32
#define ON_A_LINE SR_ALIGNED(LINE)
#define UPS 4
#else
#define ON_A_LINE
#define UPS 1
#endif

typedef volatile struct {
    const char *name;
    volatile unsigned char *bytes;
    unsigned size, written, read, flags;
} Ring;

/* From `id` to `down` it is the control block that probes know. With a cache, the gap and three empty rings put the
 * two words that the probe writes into lines that the core never writes. */
static volatile struct {
#if SR_RTT_CACHE
    char gap[24];
#endif
    char id[16];
    int ups, downs;
    Ring up[UPS], down;
    unsigned char sent[SR_TX_SIZE];
    unsigned char received[SR_RX_SIZE] ON_A_LINE;
} rtt SR_RTT_PLACE;

static unsigned char isHeard;

/* Firmware with SEGGER's RTT keeps the usual id for its console. A probe follows one block at a time, so these rings
 * are channel 1 of that block too, if its header can be found. Answers go where the last bytes came from. */
#if SR_MAY_BE_MISSING && defined(__has_include)
#if __has_include("SEGGER_RTT.h")
#define HAS_GUEST_CHANNEL
#endif
#endif

#ifdef HAS_GUEST_CHANNEL
#include "SEGGER_RTT.h"
#pragma weak _SEGGER_RTT
#pragma weak SEGGER_RTT_ConfigUpBuffer
#pragma weak SEGGER_RTT_ConfigDownBuffer
#define HAS_SEGGERS (&_SEGGER_RTT != 0)
#if SEGGER_RTT_MAX_NUM_UP_BUFFERS < 2 || SEGGER_RTT_MAX_NUM_DOWN_BUFFERS < 2
#undef HAS_GUEST_CHANNEL
#endif
#elif SR_MAY_BE_MISSING
SR_EXTERN_C char srSeggersBlock __asm("_SEGGER_RTT") SR_WEAK;
#define HAS_SEGGERS (&srSeggersBlock != 0)
#else
#define HAS_SEGGERS 0
#endif

#ifdef HAS_GUEST_CHANNEL
static Ring *up = rtt.up, *down = &rtt.down;

/* At each read, since SEGGER_RTT_Init() may come later. */
static void chooseChannel(void)
{
    Ring *theirUp = (Ring *)&_SEGGER_RTT.aUp[1], *theirDown = (Ring *)&_SEGGER_RTT.aDown[1];

    if (HAS_SEGGERS && !theirUp->bytes && !theirDown->bytes) {
        (void)SEGGER_RTT_ConfigUpBuffer(1, "SCL", SR_PLAIN(rtt.sent), SR_TX_SIZE, 0);
        (void)SEGGER_RTT_ConfigDownBuffer(1, "SCL", SR_PLAIN(rtt.received), SR_RX_SIZE, 0);
    }
    if (rtt.down.read != rtt.down.written) {
        up = rtt.up;
        down = &rtt.down;
    } else if (HAS_SEGGERS && theirDown->bytes == rtt.received && theirDown->read != theirDown->written) {
        up = theirUp;
        down = theirDown;
    }
}
#define UP (*up)
#define DOWN (*down)
#else
#define chooseChannel() ((void)0)
#define UP rtt.up[0]
#define DOWN rtt.down
#endif

/* Lets each of the core and the probe see what the other has written so far. */
static void settle(void)
{
#if defined(__GNUC__) && defined(__ARM_ARCH_PROFILE)
    __asm volatile("dsb sy" : : : "memory");
#elif defined(__GNUC__) && defined(__riscv)
    __asm volatile("fence" : : : "memory");
#endif
#if SR_RTT_CACHE
    /* The DC bit of CCR, and then DCCIMVAC. */
    if (*(volatile srU32 *)0xE000ED14UL & 0x10000UL) {
        srAddress at;
        for (at = (srAddress)&rtt; at < (srAddress)(&rtt + 1); at += LINE) *(volatile srAddress *)0xE000EF70UL = at;
        __asm volatile("dsb sy" : : : "memory");
    }
#endif
}

void palOpen(void)
{
    /* Backwards, so that a probe finds neither a copy of the id nor a block that is half made. */
    const volatile char *id = HAS_SEGGERS ? "TTR LCS" : "TTR REGGES";
    unsigned left = HAS_SEGGERS ? 7 : 10;

    rtt.ups = UPS;
    rtt.downs = 1;
    rtt.up[0].bytes = rtt.sent;
    rtt.up[0].size = SR_TX_SIZE;
    rtt.down.bytes = rtt.received;
    rtt.down.size = SR_RX_SIZE;
    while (left--) rtt.id[left] = *id++;
    settle();
    chooseChannel();
}

unsigned palRoom(void)
{
    return SR_RX_SIZE - 1;
}

int palIsPolled(void)
{
    return 0;
}

unsigned palTake(unsigned char *buffer, unsigned size)
{
    unsigned at, end, count = 0;

    chooseChannel();
    at = DOWN.read;
    end = DOWN.written % SR_RX_SIZE;
    settle();
    for (; count < size && at != end; at = (at + 1) % SR_RX_SIZE) buffer[count++] = rtt.received[at];
    if (!count) return 0;
    isHeard = 1;
    DOWN.read = at;
    settle();
    return count;
}

int palWrite(const void *buffer, unsigned size)
{
    unsigned long since = palMillis();
    unsigned at = UP.written, count = 0;

    for (;;) {
        for (; count < size && (at + 1) % SR_TX_SIZE != UP.read; at = (at + 1) % SR_TX_SIZE) {
            rtt.sent[at] = ((const unsigned char *)buffer)[count++];
        }
        settle();
        if (count) break;
        if (palMillis() - since > PATIENCE_MS) isHeard = 0;
        if (!isHeard) return -1;
        palPause();
    }
    UP.written = at;
    settle();
    return (int)count;
}

#if SR_MAY_LACK_CLOCK

/* With no clock, so many pauses pass for a millisecond. It errs on the long side. */
#ifndef SR_PAUSES_PER_MS
#define SR_PAUSES_PER_MS 8192u
#endif

static unsigned long (*clock)(void);
static unsigned long guessed;
static unsigned pauses;

void srUseClock(unsigned long (*milliseconds)(void))
{
    clock = milliseconds;
}

unsigned long palMillis(void)
{
    return clock ? clock() : guessed;
}

/* CMSIS has it. Without it, nothing shows that SysTick's period is a millisecond. */
#if SR_SYSTICK && SR_MAY_BE_MISSING
SR_EXTERN_C srU32 srCoreHertz __asm("SystemCoreClock") SR_WEAK;
#define CORE_HERTZ (&srCoreHertz ? srCoreHertz : 0)
#else
#define CORE_HERTZ 0
#endif

srUInt palMicros(void)
{
    unsigned long masked = palCoreMask();
    srUInt now = clock ? palSinceTick((srUInt)clock() * 1000, CORE_HERTZ, 1000) : 0;

    palCoreUnmask(masked);
    return now;
}

void palPause(void)
{
    if (++pauses % SR_PAUSES_PER_MS == 0) guessed++;
}

#endif
