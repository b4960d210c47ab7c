/* RTT: two rings in RAM, which the debug probe reads and writes while the processor runs. */
#include "pal.h"

/* For how long a probe may take nothing before it counts as gone. */
#define PATIENCE_MS 2000

typedef struct {
    const char *name;
    volatile unsigned char *bytes;
    unsigned size, written, read, flags;
} Ring;

/* The layout is the one that probes know. */
static volatile struct {
    char id[16];
    int ups, downs;
    Ring up, down;
} block;

static volatile unsigned char sent[SR_TX_SIZE];
static volatile unsigned char received[SR_RX_SIZE];
static unsigned char isHeard;

#if defined(__GNUC__) && defined(__ARM_ARCH_PROFILE)
#define IN_ORDER() __asm volatile("dmb sy" : : : "memory")
#else
#define IN_ORDER() ((void)0)
#endif

void palOpen(void)
{
    /* Backwards, so that a probe finds neither a copy of the id nor a block that is half made. */
    static const char id[] = "TTR REGGES";
    unsigned i;

    block.ups = 1;
    block.downs = 1;
    block.up.bytes = sent;
    block.up.size = SR_TX_SIZE;
    block.down.bytes = received;
    block.down.size = SR_RX_SIZE;
    IN_ORDER();
    for (i = 0; i < sizeof id - 1; i++) block.id[sizeof id - 2 - i] = ((const volatile char *)id)[i];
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
    unsigned at = block.down.read, end = block.down.written, count = 0;

    IN_ORDER();
    for (; count < size && at != end; at = (at + 1) % SR_RX_SIZE) buffer[count++] = received[at];
    IN_ORDER();
    block.down.read = at;
    if (count) isHeard = 1;
    return count;
}

int palWrite(const void *buffer, unsigned size)
{
    unsigned long since = palMillis();
    unsigned at = block.up.written, count = 0;

    while ((at + 1) % SR_TX_SIZE == block.up.read) {
        if (palMillis() - since > PATIENCE_MS) isHeard = 0;
        if (!isHeard) return -1;
        palPause();
    }
    for (; count < size && (at + 1) % SR_TX_SIZE != block.up.read; at = (at + 1) % SR_TX_SIZE) {
        sent[at] = ((const unsigned char *)buffer)[count++];
    }
    IN_ORDER();
    block.up.written = at;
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

unsigned long palEventMillis(void)
{
    return clock ? clock() : 0;
}

void palPause(void)
{
    if (++pauses % SR_PAUSES_PER_MS == 0) guessed++;
}

#endif
