/* The system where there is only a main loop. The link gives the clock and the pause. */
#include "pal.h"

void palStart(void (*serve)(void))
{
    (void)serve;
    palOpen();
}

int palInInterrupt(void)
{
    return palCoreInInterrupt();
}

unsigned long palMask(void)
{
    return palCoreMask();
}

void palUnmask(unsigned long masked)
{
    palCoreUnmask(masked);
}
