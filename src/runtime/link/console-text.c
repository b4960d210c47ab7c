/* What firmware prints between frames, shown by the host on standard error.
 *
 * One delimiter both opens and closes a frame, and noise can hold one too. So bytes after a sound frame are text, while
 * those after any other delimiter are held, and shown only if they prove no frame and read like text. */
#include "srlink.h"

#if SR_HOSTED

#include <stdio.h>
#include <string.h>

#define HOLD_MS 250
#define HOLD_BYTES 4096
/* A frame this short is mostly its check, which may be printable by chance. */
#define SHORT_FRAME 8
#define ESC 0x1B
#define BEL 0x07
#define INVALID 0xFFFDUL

typedef enum { OUTSIDE, INSIDE, EITHER } Place;
typedef enum { PLAIN, ESCAPED, CONTROL_SEQUENCE, CONTROL_STRING } Escape;

/* All of this belongs to the thread that reads. */
static struct {
    Place place; /* as to a frame */
    int seen, spoilt; /* since the last delimiter: some bytes; and more than are held */
    int timed;
    unsigned long since;
    srSize count;
    unsigned char bytes[HOLD_BYTES + SR_IO_SIZE];
} SR_EACH(held);
#define held SR_HERE(held)

typedef struct {
    srU32 code, least;
    int missing;
} Decoder;

static struct {
    Decoder decoder;
    Escape state;
    int midLine, returned;
    srSize count;
    char bytes[1024];
} SR_EACH(shown);
#define shown SR_HERE(shown)

/* Takes a byte of UTF-8. Gives 0 while the character is incomplete, and -1 if this byte cuts the one before short. */
static int decode(Decoder *decoder, unsigned byte)
{
    if (decoder->missing) {
        if ((byte & 0xC0) != 0x80) {
            decoder->missing = 0;
            return -1;
        }
        decoder->code = decoder->code << 6 | (byte & 0x3F);
        if (--decoder->missing) return 0;
        if (decoder->code < decoder->least || decoder->code > 0x10FFFFUL || decoder->code >> 11 == 0xD800 >> 11) {
            decoder->code = INVALID;
        }
    } else if (byte < 0xC2 || byte > 0xF4) {
        decoder->code = byte < 0x80 ? byte : INVALID;
    } else {
        decoder->missing = byte < 0xE0 ? 1 : byte < 0xF0 ? 2 : 3;
        decoder->least = byte < 0xE0 ? 0x80 : byte < 0xF0 ? 0x800 : 0x10000UL;
        decoder->code = byte & 0x3Fu >> decoder->missing;
    }
    return !decoder->missing;
}

/* Controls, and the marks that separate lines or turn the direction of writing. */
static int isHarmful(srU32 code)
{
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || code == 0x61C || code == 0x200E || code == 0x200F ||
           (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

/* With several devices, each line says whose it is, and none has text from two. */
static void writeNamed(const char *name)
{
    static const char *unfinished; /* guarded by PAL_LOCK_QUEUE */
    const char *line = shown.bytes, *end = line + shown.count;

    SR_LOCK(PAL_LOCK_QUEUE);
    while (line < end) {
        const char *newline = (const char *)memchr(line, '\n', (srSize)(end - line)), *next = newline ? newline + 1 : end;
        if (unfinished != name) fprintf(stderr, "%s[%s] ", unfinished ? "\n" : "", name);
        fwrite(line, 1, (srSize)(next - line), stderr);
        unfinished = newline ? 0 : name;
        line = next;
    }
    SR_UNLOCK(PAL_LOCK_QUEUE);
}

static void flush(void)
{
    if (srDeviceName()) writeNamed(srDeviceName());
    else fwrite(shown.bytes, 1, shown.count, stderr);
    fflush(stderr);
    shown.count = 0;
}

static void put(srU32 code)
{
    int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000UL ? 2 : 3;

    if (shown.count + 4 > sizeof shown.bytes) flush();
    shown.bytes[shown.count++] = (char)(more ? (0xFF80u >> more & 0xFF) | code >> 6 * more : code);
    while (more--) shown.bytes[shown.count++] = (char)(0x80 | (code >> 6 * more & 0x3F));
    shown.midLine = code != '\n';
    shown.returned = 0;
}

/* Whether it is part of an escape sequence, as ECMA-48 forms them. None outlasts its line. */
static int isEscaped(srU32 code)
{
    if (code == ESC) {
        shown.state = ESCAPED;
    } else if (shown.state == CONTROL_STRING && code != '\n') {
        if (code == BEL || code == 0x9C) shown.state = PLAIN;
    } else if (code == 0x9B) {
        shown.state = CONTROL_SEQUENCE;
    } else if (shown.state == PLAIN || code < ' ' || code > '~') {
        shown.state = PLAIN;
        return 0;
    } else if (shown.state == CONTROL_SEQUENCE) {
        if (code >= '@') shown.state = PLAIN;
    } else if (code >= '0') {
        shown.state = code == '[' ? CONTROL_SEQUENCE : strchr("]PX^_", (int)code) ? CONTROL_STRING : PLAIN;
    }
    return 1;
}

static void showCharacter(srU32 code)
{
    if (isEscaped(code)) return;
    if (code == '\r') shown.returned = shown.midLine;
    if (code != '\n' && code != '\t' && isHarmful(code)) return;
    /* A carriage return alone would write over the line. */
    if (shown.returned && code != '\n') put('\n');
    put(code);
}

static void show(const unsigned char *bytes, srSize count)
{
    while (count) {
        int decoded = decode(&shown.decoder, *bytes);
        if (decoded) showCharacter(decoded < 0 ? INVALID : shown.decoder.code);
        if (decoded >= 0) bytes++, count--;
    }
}

static int readsLikeText(const unsigned char *bytes, srSize count)
{
    Decoder decoder = {0, 0, 0};

    for (; count; count--, bytes++) {
        int decoded = decode(&decoder, *bytes);
        if (decoded < 0 || (decoded && decoder.code == INVALID)) return 0;
        if (*bytes < ' ' && (!*bytes || !strchr("\a\b\t\n\r\033", *bytes))) return 0;
    }
    return 1;
}

/* Shows what is held; where that may be part of a frame, only its lines that read like text. */
static void release(void)
{
    const unsigned char *line = held.bytes, *end = line + held.count;

    while (line < end && srLink.isHost) {
        const unsigned char *newline = (const unsigned char *)memchr(line, '\n', (srSize)(end - line));
        srSize count = (srSize)((newline ? newline + 1 : end) - line);
        if (held.place == OUTSIDE || readsLikeText(line, count)) show(line, count);
        line += count;
    }
    if (shown.count) flush();
    held.count = 0;
    held.timed = 0;
}

void srConsoleBytes(const unsigned char *bytes, srSize count)
{
    while (count && !held.spoilt) {
        srSize part = SR_LEAST(count, sizeof held.bytes - held.count);
        memcpy(held.bytes + held.count, bytes, part);
        held.count += part;
        held.seen = 1;
        bytes += part;
        count -= part;
        if (count && held.place == OUTSIDE) release();
        else if (count) held.spoilt = 1;
    }
}

void srConsoleDelimiter(srEnding ending)
{
    int isOver = ending == srENDS_SOUND || (ending == srENDS_ABANDONED && held.place != OUTSIDE);

    if (!isOver && held.count && !held.spoilt) {
        /* Frames end in their check, and text mostly in a newline. */
        int isText = held.place == OUTSIDE || held.bytes[held.count - 1] == '\n' ||
                     ((held.place == EITHER || held.count > SHORT_FRAME) && readsLikeText(held.bytes, held.count));
        if (isText) release();
    }
    held.place = isOver ? OUTSIDE : held.place == OUTSIDE || !held.seen ? INSIDE : EITHER;
    held.seen = held.spoilt = held.timed = 0;
    held.count = 0;
}

void srConsolePause(int idle, int expected)
{
    if (!held.count || expected) return;
    if (!held.timed) held.since = palMillis();
    held.timed = 1;
    /* A frame that has lost its first delimiter may yet prove sound, so text waits a little too. */
    if (idle || palMillis() - held.since >= HOLD_MS || held.count > HOLD_BYTES ||
        (held.place == OUTSIDE && held.bytes[held.count - 1] == '\n')) {
        release();
        held.spoilt = 0;
    }
}

int srMayBeInFrame(void)
{
    return held.place != OUTSIDE;
}

#endif
