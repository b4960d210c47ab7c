/* What a port reads while it waits to write. A line that echoes takes no more until its echo is read, and the thread
 * that writes may be the only one. Each port includes this in one file, and guards it with the lock that it reads by. */
#ifndef PAL_BACKLOG_H
#define PAL_BACKLOG_H

#include <stdlib.h>
#include <string.h>

#include "srlink.h"

/* Past this, a line that never takes our bytes is left to time out. */
#define PAL_BACKLOG_MOST 0x10000000UL
#define PAL_BACKLOG_STEP 16384u

static struct {
    unsigned char *bytes;
    size_t first, end, size;
} SR_EACH(backlog);
#define backlog SR_HERE(backlog)

static void palClearBacklog(void)
{
    free(backlog.bytes);
    memset(&backlog, 0, sizeof backlog);
}

/* Room for PAL_BACKLOG_STEP bytes at the end, or NULL. */
static unsigned char *palBacklogRoom(void)
{
    if (backlog.size - backlog.end < PAL_BACKLOG_STEP) {
        size_t size = 2 * backlog.size + PAL_BACKLOG_STEP;
        void *grown = size > PAL_BACKLOG_MOST ? 0 : realloc(backlog.bytes, size);
        if (!grown) return 0;
        backlog.bytes = (unsigned char *)grown;
        backlog.size = size;
    }
    return backlog.bytes + backlog.end;
}

static int palTakeBacklog(void *buffer, unsigned size)
{
    size_t count = SR_LEAST(backlog.end - backlog.first, size);

    if (!count) return 0;
    memcpy(buffer, backlog.bytes + backlog.first, count);
    backlog.first += count;
    if (backlog.first == backlog.end) palClearBacklog();
    return (int)count;
}

#endif
