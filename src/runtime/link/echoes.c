/* A line that echoes, as two-wire RS-485 does. The host remembers the frames that it sends, and drops each once.
 *
 * A target's frame can have the very bytes of one of ours, so a frame is forgotten as soon as its echo cannot come any
 * more: when that came damaged, a later one came, its call was answered, or the line has fallen quiet. */
#include "srlink.h"

#if SR_HOSTED

#define REMEMBERED (4 * SR_TAGS)
/* Longer than any adapter or network keeps an echo back. */
#define OVERDUE_MS 500

/* Guarded by PAL_LOCK_STATE. */
static struct {
    int echoes, overdue;
    unsigned first, count;
    unsigned targetsTag; /* of its last call */
    unsigned long busyAt;
    struct {
        unsigned header;
        srU32 check;
    } frames[REMEMBERED];
} SR_EACH(sent);
#define sent SR_HERE(sent)

#define SENT(index) sent.frames[(sent.first + (index)) % REMEMBERED]

static void forget(unsigned count)
{
    sent.first = (sent.first + count) % REMEMBERED;
    sent.count -= count;
}

void srResetEchoes(void)
{
    sent.echoes = 0;
    forget(sent.count);
}

int srLineEchoes(void)
{
    return sent.echoes;
}

void srExpectEcho(unsigned header, srU32 check)
{
    if (sent.count == REMEMBERED) forget(1);
    SENT(sent.count).header = header;
    SENT(sent.count).check = check;
    sent.count++;
    if (sent.echoes) sent.busyAt = palMillis();
    sent.overdue = 0;
}

int srAwaitsEcho(unsigned header)
{
    return sent.echoes && sent.count && SENT(0).header == header;
}

/* Two replies, one each way, can be alike only under one tag. A target counts its tags up, so the host skips those. */
int srIsTargetsNextTag(unsigned tag)
{
    return sent.echoes && (tag - sent.targetsTag - 1) % SR_TAGS < SR_TAGS / 4;
}

/* If the HELLO's echo was lost, this shows it too: the target would not call what the host does not serve. */
static int isForTarget(const srSlot *slot, unsigned header)
{
    srU32 id;

    if (header >= srFRAME_RETURN || !srPeekId(slot, &id)) return 0;
    return id >> 24 == srOP_CALL ? !srHasEntry(id, 1) : id >> 24 == srOP_HASH || id >> 24 == srOP_OVERRIDE;
}

int srTakeEcho(srSlot *slot, srU32 check)
{
    unsigned header = SR_FRAME_OF(slot)[0], i;

    if (header == srFRAME_HELLO && srIsOwnHello(slot)) sent.echoes = 1;
    for (i = 0; i < sent.count; i++) {
        if (SENT(i).check != check || SENT(i).header != header) continue;
        if (!sent.echoes && !isForTarget(slot, header)) break;
        sent.echoes = 1;
        forget(i + 1);
        return 1;
    }
    if (header < srFRAME_RETURN) sent.targetsTag = header;
    if (header < srFRAME_RETURN || header >= SR_FRAME_TYPE) return 0;
    for (i = 0; i < sent.count; i++) {
        if (SENT(i).header != (srFRAME_CALL | header % SR_TAGS)) continue;
        forget(i + 1);
        break;
    }
    return 0;
}

/* One fault leaves whole either the check, or all that comes before it. */
void srTakeDamagedEcho(const unsigned char *bytes, srSize count, srU32 check)
{
    srU32 crc = SR_CRC_START;
    srSize at;

    if (!sent.echoes || !sent.count) return;
    for (at = 0; at < count && bytes[0] == SENT(0).header && check != SENT(0).check; at++) {
        crc = srCrc(crc, bytes + at, 1);
        if ((crc ^ SR_CRC_START) == SENT(0).check) check = SENT(0).check;
    }
    if (check == SENT(0).check) forget(1);
}

void srAgeEchoes(int heard)
{
    if (!sent.echoes || !sent.count) return;
    if (heard || srSendingTime()) sent.busyAt = palMillis();
    /* Only a read that began after the time was up proves it: this thread may have been kept from running. */
    else if (sent.overdue) forget(sent.count);
    sent.overdue = palMillis() - sent.busyAt > OVERDUE_MS;
}

#endif
