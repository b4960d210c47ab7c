/* QEMU's board has no thermocouple, so this works out what one would read: the heater warms, and the room cools. */
#include "sensor.h"

#include "board.h"
#include "heater.h"

#define ROOM_DEGREES 20.0f
#define RISE_PER_PERCENT 3.0f
#define TIME_CONSTANT_MS 20000.0f

float sensor_read(void)
{
    static float degrees = ROOM_DEGREES;
    static uint32_t last_read;
    uint32_t now = board_millis();
    float elapsed = (float)(now - last_read);
    float settles_at = ROOM_DEGREES + RISE_PER_PERCENT * (float)heater_get_percent();

    last_read = now;
    degrees += (settles_at - degrees) * elapsed / (TIME_CONSTANT_MS + elapsed);
    return degrees;
}
