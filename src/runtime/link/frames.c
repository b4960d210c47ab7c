/* Frames to and from the port. Outgoing ones are streamed, so only incoming ones need a buffer. */
#include <string.h>

#include "srlink.h"

#define END 0xC0
#define ESCAPE 0xDB
#define ESCAPED_END 0xDC
#define ESCAPED_ESCAPE 0xDD
#define CRC_BYTES 4

/* Beside a byte: nothing follows it for now. */
#define LAST 0x100u

/* Firmware's own ring has what waits to be read, so little is gained by taking much at once. */
#define READ_SIZE (SR_HOSTED ? SR_IO_SIZE : (SR_IO_SIZE + 1) / 2)

#if SR_HOSTED || SR_IO_SIZE > 255
typedef unsigned Count;
#else
typedef unsigned char Count;
#endif

/* Guarded by PAL_LOCK_WRITE. */
static struct {
    srU32 crc;
    Count count;
    unsigned char failed;
#if SR_HOSTED
    unsigned header;
    unsigned long byteMicroseconds;
#endif
    unsigned char bytes[SR_IO_SIZE];
} SR_EACH(out);
#define out SR_HERE(out)

/* These belong to the thread that reads. */
static struct {
    srU32 crc;
    Count next, count;
    unsigned char last; /* the byte before, as it came */
#if SR_HOSTED
    srU32 check; /* the last four bytes */
#endif
#if SR_PACED
    unsigned char mark; /* that is yet to be answered */
#endif
    unsigned char bytes[READ_SIZE];
} SR_EACH(in);
#define in SR_HERE(in)

#if SR_HOSTED
/* When all that was written will have left. */
static unsigned long SR_EACH(sentAt);
#define sentAt SR_HERE(sentAt)

unsigned long srSendingTime(void)
{
    unsigned long left = SR_LOAD(sentAt) - palMillis();

    return left < 0x40000000UL && SR_LOAD(out.byteMicroseconds) ? left : 0;
}

void srAllSent(void)
{
    if (SR_LOAD(out.byteMicroseconds)) SR_STORE(sentAt, palMillis());
}

void srSetLineRate(unsigned long baud, unsigned bitsPerByte)
{
    SR_STORE(out.byteMicroseconds, baud ? bitsPerByte * 1000000UL / baud + 1 : 0);
    srAllSent();
}

static void noteWritten(int count)
{
    srUInt microseconds = (srUInt)out.byteMicroseconds * (unsigned)count;

    if (count < 1 || !microseconds) return;
    SR_STORE(sentAt, palMillis() + srSendingTime() + (unsigned long)(microseconds / 1000) + 1);
}

int srWriteAll(const unsigned char *bytes, srSize count)
{
    while (count) {
        int written = palWrite(bytes, (unsigned)SR_LEAST(count, SR_IO_SIZE));
        if (written < 0) return 0;
        noteWritten(written);
        bytes += written;
        count -= (srSize)written;
    }
    return 1;
}

srU32 srLastCheck(void)
{
    return in.check;
}

/* How many bytes come before the first that needs escaping. */
static srSize plainRun(const unsigned char *bytes, srSize count)
{
    const void *found = memchr(bytes, END, count);

    if (found) count = (srSize)((const unsigned char *)found - bytes);
    found = memchr(bytes, ESCAPE, count);
    return found ? (srSize)((const unsigned char *)found - bytes) : count;
}
#endif

static void flush(void)
{
#if SR_HOSTED
    if (!out.failed) out.failed = !srWritePaced(out.bytes, out.count);
#else
    unsigned done = 0;

    while (done < out.count && !out.failed) {
        int written = palWrite(out.bytes + done, out.count - done);
        out.failed = written < 0;
        done += (unsigned)written;
    }
#endif
    out.count = 0;
}

static void queue(unsigned byte)
{
    out.bytes[out.count++] = (unsigned char)byte;
    if (byte >= LAST || out.count == SR_IO_SIZE) flush();
}

static void queueEscaped(unsigned byte)
{
    if (byte == END || byte == ESCAPE) {
        queue(ESCAPE);
        byte = ESCAPED_END + (byte & 1); /* or ESCAPED_ESCAPE */
    }
    queue(byte);
}

void srFrameByte(unsigned byte)
{
    out.crc = srCrcByte(out.crc, byte);
    queueEscaped(byte);
    SR_STAY();
}

static void emit(srCall *call, const void *data, srSize count)
{
    const unsigned char *bytes = (const unsigned char *)data, *end = bytes + count;

    (void)call;
#if SR_HOSTED
    out.crc = srCrc(out.crc, bytes, count);
    while (bytes != end) {
        if (end - bytes > 8) {
            srSize run = plainRun(bytes, SR_LEAST((srSize)(end - bytes), SR_IO_SIZE - out.count) - 1);
            memcpy(out.bytes + out.count, bytes, run);
            out.count += (unsigned)run;
            bytes += run;
        }
        queueEscaped(*bytes++);
    }
#else
    while (bytes != end) srFrameByte(*bytes++);
#endif
}

void srOpenFrame(srCall *call, unsigned header)
{
    SR_LOCK(PAL_LOCK_WRITE);
    /* What belongs to a session that has ended is not sent: its tag may be in use again. */
    SR_LOCK(PAL_LOCK_STATE);
    out.failed = call->srSession != srLink.session;
    SR_UNLOCK(PAL_LOCK_STATE);
    call->srWriting = 1;
    call->srEmit = emit;
    out.crc = SR_CRC_START;
#if SR_HOSTED
    out.header = header;
    if (!out.failed) srBeginPaced(header);
#endif
    queue(END);
    srFrameByte(header);
    SR_STAY();
}

void srCloseFrame(srCall *call)
{
    if (call->srState) {
        queue(ESCAPE);
    } else {
        srU32 crc = ~out.crc;
        int i;
#if SR_HOSTED
        SR_LOCK(PAL_LOCK_STATE);
        if (srLink.isHost && !out.failed) srExpectEcho(out.header, crc & 0xFFFFFFFFUL);
        SR_UNLOCK(PAL_LOCK_STATE);
#endif
        for (i = 0; i < CRC_BYTES; i++, crc >>= 8) srFrameByte((unsigned char)crc);
    }
    queue(END | LAST);
    call->srWriting = 0;
    if (out.failed && !call->srState) call->srState = srERR_LINK;
    SR_UNLOCK(PAL_LOCK_WRITE);
}

#if SR_PACED
void srTellRoom(unsigned mark)
{
    unsigned room = palRoom();
    srCall frame;

    srStart(&frame);
    SR_LOCK(PAL_LOCK_STATE);
    frame.srSession = srLink.session;
    SR_UNLOCK(PAL_LOCK_STATE);
    srOpenFrame(&frame, srFRAME_ROOM);
    srFrameByte(mark);
    srFrameByte(room & 255);
    srFrameByte(room >> 8 & 255);
    srFrameByte(palIsPolled() != 0);
    srCloseFrame(&frame);
}
#endif

/* A frame that overflows is still checked to its end, so that its sender can be told. */
#if SR_HOSTED
static void appendRun(srSlot *slot, const unsigned char *bytes, srSize count)
{
    srSize room = slot->size - SR_SLOT_HEAD, length = slot->length, last;

    for (last = SR_LEAST(count, CRC_BYTES); last; last--) in.check = in.check >> 8 | (srU32)bytes[count - last] << 24;
    in.crc = srCrc(length ? in.crc : SR_CRC_START, bytes, count);
    slot->length = length + count;
    if (slot->length > room) slot->length = room + CRC_BYTES + 1;
    else memcpy(SR_FRAME_OF(slot) + length, bytes, count);
}
#endif

static void append(srSlot *slot, unsigned byte)
{
    srSize length = slot->length;

#if SR_HOSTED
    in.check = in.check >> 8 | (srU32)byte << 24;
#endif
    if (length + SR_SLOT_HEAD < slot->size) SR_FRAME_OF(slot)[slot->length++] = (unsigned char)byte;
    else slot->length = slot->size - SR_SLOT_HEAD + CRC_BYTES + 1;
    in.crc = srCrcByte(length ? in.crc : SR_CRC_START, byte);
}

#if SR_HOSTED
static void endUnsound(const srSlot *slot, unsigned abandoned)
{
    const unsigned char *bytes = (const unsigned char *)slot + SR_SLOT_HEAD;
    srSize count = SR_LEAST(slot->length, slot->size - SR_SLOT_HEAD);
    /* Sound but for its first byte: that was its delimiter. */
    int wasFrame = count > CRC_BYTES + 1 && srCrc(SR_CRC_START, bytes + 1, count - 1) == SR_CRC_RESIDUE;

    srConsoleDelimiter(wasFrame ? srENDS_SOUND : abandoned ? srENDS_ABANDONED : srENDS_UNSOUND);
    if (count < CRC_BYTES) return;
    SR_LOCK(PAL_LOCK_STATE);
    srTakeDamagedEcho(bytes, count, in.check);
    SR_UNLOCK(PAL_LOCK_STATE);
}
#endif

int srReceive(srSlot *slot, unsigned timeout)
{
    if (in.next == in.count) {
        int count = palRead(in.bytes, READ_SIZE, timeout);
        if (count <= 0) return count;
        in.next = 0;
        in.count = (Count)count;
    }
    do {
        unsigned escaped = in.last == ESCAPE;
        unsigned char byte;
#if SR_HOSTED
        /* A run never has the header, so that an overflowing frame keeps it. */
        if (!escaped && slot->length) {
            srSize run = plainRun(in.bytes + in.next, in.count - in.next - 1);
            appendRun(slot, in.bytes + in.next, run);
            srConsoleBytes(in.bytes + in.next, run);
            in.next += (unsigned)run;
        }
        if (in.bytes[in.next] != END) srConsoleBytes(in.bytes + in.next, 1);
#endif
        byte = in.last = in.bytes[in.next++];
        if (byte == END) {
            if (!escaped && slot->length > CRC_BYTES && in.crc == SR_CRC_RESIDUE) {
                slot->length -= CRC_BYTES;
#if SR_HOSTED
                srConsoleDelimiter(srENDS_SOUND);
#endif
                return 1;
            }
#if SR_HOSTED
            endUnsound(slot, escaped);
#endif
            slot->length = 0;
#if SR_PACED
        } else if (escaped && (byte & 0xF0) == SR_FIRST_MARK) {
            in.mark = byte;
#endif
        } else if (byte != ESCAPE) {
            /* Any other byte after an escape is kept as it is, and the checksum decides. */
            if (escaped && byte == ESCAPED_END) byte = END;
            if (escaped && byte == ESCAPED_ESCAPE) byte = ESCAPE;
            append(slot, byte);
        }
    } while (in.next < in.count);
#if SR_PACED
    if (in.mark) srTellRoom(in.mark);
    in.mark = 0;
#endif
    return 2;
}
