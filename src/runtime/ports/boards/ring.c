/* What a UART has received, for a port whose SDK keeps nothing itself. */
#include "pal.h"

static volatile unsigned char bytes[SR_RX_SIZE];
static volatile unsigned first, end;

void palRingPut(unsigned char byte)
{
    unsigned next = (end + 1) % SR_RX_SIZE;

    if (next == first) return;
    bytes[end] = byte;
    end = next;
}

unsigned palRingTake(unsigned char *buffer, unsigned size)
{
    unsigned count = 0;

    for (; count < size && first != end; first = (first + 1) % SR_RX_SIZE) buffer[count++] = bytes[first];
    return count;
}
