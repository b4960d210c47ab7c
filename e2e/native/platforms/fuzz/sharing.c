/* The functions of sharing.h. A sanitizer sees the arena as one array, so they check that each stays in its object. */
#include <string.h>

#include "sharingIM.c"
#include "srarena.h"

/* Gives 0 for a bare address, which nothing can check. */
static int isInAnObject(const void *pointer, size_t bytes)
{
    const srSharing *sharing = im_sharing();
    const srBlock *block;

    if ((srAddress)pointer - (srAddress)sharing->srSetup->srArena >= sharing->srSetup->srRoom) return 0;
    SR_EACH_BLOCK(sharing, block) {
        srAddress offset = (srAddress)pointer - (srAddress)block->data;
        if (offset <= SR_BYTES_OF(block) && bytes <= SR_BYTES_OF(block) - offset) return 1;
    }
    __builtin_trap();
}

void pump_keep(uint8_t *bytes, size_t count)
{
    if (isInAnObject(bytes, count)) memset(bytes, (int)count, count);
}

int pump_run(Pump *pump)
{
    if (!isInAnObject(pump, sizeof *pump)) return -1;
    pump->stages[1].mode++;
    pump->sort ^= 1;
    return pump->left;
}

const char *pump_find(const char *text)
{
    return isInAnObject(text, 1) && isInAnObject(text, strlen(text) + 1) ? strchr(text, 0) : "none";
}

Pump *pump_lend(void)
{
    static Pump pump;

    memset(&pump, 0, sizeof pump);
    return &pump;
}

void pump_end(Pump *pump)
{
    isInAnObject(pump, sizeof *pump);
}
