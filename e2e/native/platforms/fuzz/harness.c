/* A libFuzzer harness for the runtime's frame and payload decoders, as a port with no operating system.
 *
 * The first byte chooses what the rest is: bytes on the line, or frames that the harness wraps and checksums, since a
 * fuzzer would seldom guess a CRC. Those go to the stubs, or are the answers to the proxies of `replies.h`. */
#include <stdint.h>
#include <string.h>

#include "replies.h"
#include "srlink.h"
#include "strideIMEntry.h"

static unsigned char line[1 << 16];
static size_t length, position;
static unsigned long now;

int palRead(void *buffer, unsigned size, unsigned timeout_ms)
{
    size_t count = SR_LEAST(size, length - position);

    memcpy(buffer, line + position, count);
    position += count;
    if (!count) now += 1000 + timeout_ms;
    return (int)count;
}

int palWrite(const void *buffer, unsigned size)
{
    /* Reading it all lets the sanitizers see a bad reply. */
    return srCrc(0, (const unsigned char *)buffer, size) == 1 ? 1 : (int)size;
}

unsigned long palMillis(void)
{
    return now;
}

#if SR_HOSTED
void palLock(int lock) {}
void palUnlock(int lock) {}
void palWait(unsigned timeout_ms) { now += timeout_ms; }
void palWake(void) {}
int palConnect(unsigned timeout_ms, char *why, unsigned size) { return 0; }
void palDisconnect(void) {}
int palSpawn(void (*body)(void)) { return 0; }
void palClock(unsigned long *seconds, unsigned long *microseconds) { *seconds = *microseconds = 0; }
#endif

static void escape(const unsigned char *bytes, size_t count)
{
    for (; count--; bytes++) {
        if (*bytes == 0xC0 || *bytes == 0xDB) line[length++] = 0xDB;
        line[length++] = *bytes == 0xC0 ? 0xDC : *bytes == 0xDB ? 0xDD : *bytes;
    }
}

static void frame(unsigned char header, const unsigned char *body, size_t count)
{
    srU32 crc = ~srCrc(srCrc(SR_CRC_START, &header, 1), body, count);
    unsigned char check[4] = {crc, crc >> 8, crc >> 16, crc >> 24};

    line[length++] = 0xC0;
    escape(&header, 1);
    escape(body, count);
    escape(check, 4);
    line[length++] = 0xC0;
}

static void drain(void)
{
    unsigned long before = now;

    while (now == before) strideIMPoll();
    length = position = 0;
}

static int failed;

static void handler(const char *function, srStatus status, const char *cause)
{
    failed = 1;
}

/* The tag of the call is not known here, so the answer comes under each until one is taken. */
static void answer(const unsigned char *body, size_t count)
{
    static unsigned lastTag;
    unsigned char room[4];
    char name[6] = "";
    Report report = {0};
    int filled = 0;
    unsigned i;

    for (i = 0; i < SR_TAGS; i++) frame(srFRAME_RETURN | ((lastTag + i) % SR_TAGS), body, count);
    lastTag++;
    failed = 0;
    const Item *item = ask(room, &filled, name, &report);
    if (failed) return;
    if (strlen(name) >= sizeof name || (report.values && (report.count < 0 || report.count > 5))) __builtin_trap();
    for (i = 0; report.values && i < (unsigned)report.count; i++) now += report.values[i] == 1;
    for (; item; item = item->next) now += item->label && strlen(item->label) == 1;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const unsigned char hello[] = {SR_PROTOCOL, 1, 4};
    const uint8_t *end = data + size;
    unsigned choice;

    if (size == 0 || size > 6000) return 0;
    choice = *data++ % 4;
    srSetErrorHandler(handler);
    drain();
    frame(srFRAME_HELLO, hello, sizeof hello);
    drain();
    if (choice == 0) {
        memcpy(line, data, length = size - 1);
    } else if (choice == 1) {
        frame(srFRAME_CALL, data, size - 1);
    } else if (choice == 2) {
        /* Several frames, each a length, a header and a body. */
        while (end - data >= 2) {
            size_t count = SR_LEAST(data[0], (size_t)(end - data) - 2);
            frame(data[1], data + 2, count);
            data += 2 + count;
        }
    } else {
        answer(data, SR_LEAST(size - 1, 300));
    }
    drain();
    return 0;
}
