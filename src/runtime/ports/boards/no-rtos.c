/* The system where there is only a main loop. The link gives the clock and the pause. */
#include "pal.h"

void palStart(void (*serve)(void))
{
    (void)serve;
    palOpen();
}

/* The runtime asks again for as long as it means to wait. */
int palRead(void *buffer, unsigned size, unsigned timeout_ms)
{
    if (timeout_ms) palPause();
    return (int)palTake((unsigned char *)buffer, size);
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
