/* QEMU's board has no thermocouple, so this works out what one would read: the heater warms its element, which
 * warms the oven, and the room cools both. The lag between the two makes too high a gain ring. */
#include "sensor.h"

#include "board.h"
#include "heater.h"

#define ROOM_DEGREES 20.0f
#define RISE_PER_PERCENT 3.0f
#define ELEMENT_LAG_MS 500.0f
#define OVEN_LAG_MS 2500.0f

float sensor_read(void)
{
    static float element = ROOM_DEGREES;
    static float degrees = ROOM_DEGREES;
    static uint32_t last_read;
    uint32_t now = board_millis();
    float elapsed = (float)(now - last_read);
    float settles_at = ROOM_DEGREES + RISE_PER_PERCENT * (float)heater_get_percent();

    last_read = now;
    element += (settles_at - element) * elapsed / (ELEMENT_LAG_MS + elapsed);
    degrees += (element - degrees) * elapsed / (OVEN_LAG_MS + elapsed);
    return degrees;
}
