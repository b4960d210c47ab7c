/* The runtime asks again for as long as it means to wait, and sends trace events in between. */
#include "pal.h"

int palRead(void *buffer, unsigned size, unsigned timeout_ms)
{
    unsigned count = palTake((unsigned char *)buffer, size);

    if (!count && timeout_ms) palPause();
    return (int)count;
}
