/* A UART with no interrupt holds a byte or a few, so a slow loop sees only the start of what the host sent. The host
 * therefore knocks until it is answered, and the port listens from a knock until the frame or the burst is over. */
#include "srlink.h"

/* Longer than a host takes to repeat a knock or a HELLO. */
#define LISTEN_MS 300
/* A pause that ends a burst: two ticks may be no time at all. */
#define QUIET_MS 3
#define END 0xC0
#define ESCAPE 0xDB

void palGather(int (*keep)(void))
{
    static unsigned char isAnswered;
    unsigned long since = palMillis(), limit = isAnswered ? LISTEN_MS : 0;
    unsigned count = 0;
    int last = END;

    isAnswered = 0;
    /* Noise must not hold the loop for ever. */
    while (count < SR_RX_SIZE) {
        int byte = keep();
        if (byte < 0) {
            if (palMillis() - since >= limit) break;
            continue;
        }
        /* A knock that was cut short ends in its escape. */
        isAnswered = last == ESCAPE && (byte & 0xF0) == SR_FIRST_MARK;
        limit = isAnswered || (byte == END && last != END && last != ESCAPE) ? QUIET_MS : LISTEN_MS;
        last = byte;
        since = palMillis();
        count++;
    }
}
