/* Microseconds from a Cortex-M's SysTick. It is only read, and its control register not even that, which clears a flag.
 * The cycle counter would not do: small cores lack it, and it stops while the core sleeps. */
#include "pal.h"

#define RELOAD (*(volatile srU32 *)0xE000E014UL)
#define CURRENT (*(volatile srU32 *)0xE000E018UL)
#define IS_PENDING (*(volatile srU32 *)0xE000ED04UL & 0x04000000UL)

srUInt palSinceTick(srUInt time, srU32 coreHertz, srU32 tickHertz)
{
#if SR_SYSTICK
    static srUInt last;
    srU32 cycles = RELOAD + 1, left = CURRENT;

    if (cycles != coreHertz / tickHertz) return time;
    if (IS_PENDING) {
        /* The tick is raised as the counter reaches 0, a cycle before it starts again. */
        if ((left = CURRENT) != 0) cycles *= 2;
    }
    time += (cycles - left) * 125 / ((coreHertz + 7999) / 8000);
    /* The tick's handler has begun and not yet counted, or the kernel is holding ticks back. */
    if (time < last && last - time < 1000000UL) time += SR_MOST((srU32)(last - time), 1000000UL / tickHertz);
    last = time;
#else
    (void)coreHertz;
    (void)tickHertz;
#endif
    return time;
}
