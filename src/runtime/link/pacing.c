/* A host sends a target no more at once than it has room for: "Pacing" in docs/protocol.md. No writer waits for that.
 * What does not fit stays on the heap, and goes when the thread that reads hears that there is room. */
#include "srlink.h"

#if SR_HOSTED

#include <stdlib.h>
#include <string.h>

#define MARK_ESCAPE 0xDB
#define MARK_BYTES 2
#define MARKS 16
#define LEAST_PACE 8
#define MARK_INTERVAL_MS 200

/* Guarded by PAL_LOCK_WRITE. */
static struct {
    srSize room;   /* 0 if the target has named none */
    srSize unread; /* written, and perhaps not read by the target */
    unsigned char *waiting;
    srSize first, end, capacity;
    unsigned lastHeader, marks, repeats;
    unsigned char asked; /* the mark that is yet to be answered */
    unsigned char isPolled;
    unsigned long askedAt;
} SR_EACH(pace);
#define pace SR_HERE(pace)

void srResetPacing(void)
{
    SR_LOCK(PAL_LOCK_WRITE);
    free(pace.waiting);
    pace.waiting = 0;
    pace.first = pace.end = pace.capacity = pace.unread = 0;
    pace.asked = pace.isPolled = 0;
    SR_STORE(pace.room, 0);
    SR_UNLOCK(PAL_LOCK_WRITE);
}

static int sendMark(void)
{
    unsigned char mark[MARK_BYTES];

    mark[0] = MARK_ESCAPE;
    mark[1] = pace.asked;
    pace.askedAt = palMillis();
    return srWriteAll(mark, MARK_BYTES);
}

static int sendWaiting(void)
{
    const unsigned char *next;
    srSize used = pace.unread + MARK_BYTES;
    srSize count = SR_LEAST(pace.end - pace.first, used < pace.room ? pace.room - used : 0);

    if (pace.asked || pace.first == pace.end) return 1;
    next = pace.waiting + pace.first;
    if (count && next[count - 1] == MARK_ESCAPE) count--;
    if (!srWriteAll(next, count)) return 0;
    pace.unread += count;
    pace.first += count;
    if (pace.first == pace.end) pace.first = pace.end = 0;
    /* An escape at the end of a frame's part waits for the next part. */
    if (pace.first == pace.end || (pace.end - pace.first == 1 && next[count] == MARK_ESCAPE)) return 1;
    pace.asked = (unsigned char)(SR_FIRST_MARK + ++pace.marks % MARKS);
    pace.repeats = 0;
    return sendMark();
}

void srBeginPaced(unsigned header)
{
    pace.lastHeader = header;
    if (pace.isPolled && !pace.asked) pace.unread = SR_MOST(pace.unread, pace.room);
}

int srWritePaced(const unsigned char *bytes, srSize count)
{
    if (!pace.room || pace.lastHeader == srFRAME_HELLO) {
        pace.unread += count;
        return srWriteAll(bytes, count);
    }
    if (pace.end + count > pace.capacity) {
        void *larger = realloc(pace.waiting, 2 * (pace.end + count));
        if (!larger) return 0;
        pace.waiting = (unsigned char *)larger;
        pace.capacity = 2 * (pace.end + count);
    }
    memcpy(pace.waiting + pace.end, bytes, count);
    pace.end += count;
    return sendWaiting();
}

/* Whether it answers the mark. */
static int takeRoom(const unsigned char *body)
{
    SR_STORE(pace.room, (srSize)SR_MOST(body[1] + 256 * body[2], LEAST_PACE));
    pace.isPolled = body[3] & 1;
    if (!pace.asked || body[0] != pace.asked) return 0;
    /* Repeats of the mark may still be on their way. */
    pace.unread = SR_LEAST(pace.repeats * MARK_BYTES, pace.room / 2);
    pace.asked = 0;
    sendWaiting();
    return 1;
}

void srKeepPace(srSlot *slot)
{
    const unsigned char *frame = slot ? SR_FRAME_OF(slot) : 0;
    /* The echo of a frame that is sent in parts could not be told from the target's. */
    int isRoom = frame && frame[0] == srFRAME_ROOM && slot->length > 4 && !srLineEchoes(), hasAdvanced = 0;

    if (!isRoom && !SR_LOAD(pace.room)) return;
    SR_UNLOCK(PAL_LOCK_STATE);
    SR_LOCK(PAL_LOCK_WRITE);
    if (isRoom) {
        hasAdvanced = takeRoom(frame + 1);
    } else if (pace.asked && palMillis() - pace.askedAt >= MARK_INTERVAL_MS) {
        pace.repeats++;
        sendMark();
    } else if (frame && !pace.asked && frame[0] >= srFRAME_RETURN && frame[0] < SR_FRAME_TYPE) {
        /* The answer to the last frame shows that all has been read, so a small call needs no mark. */
        if (frame[0] % SR_TAGS == pace.lastHeader) pace.unread = 0;
    }
    SR_UNLOCK(PAL_LOCK_WRITE);
    SR_LOCK(PAL_LOCK_STATE);
    srLink.advances += (unsigned)hasAdvanced;
}

#endif
