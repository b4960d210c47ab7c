/* Any Stream of Arduino's. The core keeps what arrives, in a buffer that is seldom smaller than a Uno's. */
#include "pal.h"

#include <Arduino.h>

#ifndef SR_STREAM_ROOM
#if defined(SERIAL_RX_BUFFER_SIZE) && SERIAL_RX_BUFFER_SIZE < 64
#define SR_STREAM_ROOM (SERIAL_RX_BUFFER_SIZE - 1)
#else
#define SR_STREAM_ROOM 63
#endif
#endif

void palUseStream(Stream &);

static Stream *stream;

void palUseStream(Stream &chosen)
{
    stream = &chosen;
}

void palOpen(void)
{
}

unsigned palRoom(void)
{
    return SR_STREAM_ROOM;
}

int palIsPolled(void)
{
    return 0;
}

unsigned palTake(unsigned char *buffer, unsigned size)
{
    unsigned count = 0;

    while (stream && count < size && stream->available() > 0) buffer[count++] = (unsigned char)stream->read();
    return count;
}

int palWrite(const void *buffer, unsigned size)
{
    size_t written = stream ? stream->write((const uint8_t *)buffer, size) : 0;

    return written ? (int)written : -1;
}

unsigned long palMillis(void)
{
    return millis();
}

/* micros() wraps after 71 minutes, and millis() says how often it has. */
srUInt palMicros(void)
{
    srUInt coarse = (srUInt)millis() * 1000;

    return coarse + (srUInt)(int32_t)(uint32_t)(micros() - (uint32_t)coarse);
}

void palPause(void)
{
    yield();
}
