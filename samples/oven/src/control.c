#include "control.h"

#include "heater.h"
#include "sensor.h"

#define INTEGRAL_MS 1500.0f
#define READY_WITHIN 2.0f

float control_set_point = 180.0f;
float control_gain = 2.0f;
float control_degrees;

static float integral;
static float history[CONTROL_HISTORY];
static unsigned steps;

static float degrees_ago(unsigned age)
{
    return history[(steps - 1 - age) % CONTROL_HISTORY];
}

static oven_state_t state_at(float degrees)
{
    if (degrees > CONTROL_LIMIT + READY_WITHIN) return OVEN_TOO_HOT;
    if (degrees > control_set_point + READY_WITHIN) return OVEN_COOLING;
    return degrees < control_set_point - READY_WITHIN ? OVEN_HEATING : OVEN_READY;
}

void control_step(void)
{
    float degrees = sensor_read();
    float proportional = control_gain * (control_set_point - degrees);
    float power = proportional + integral;

    control_degrees = degrees;
    history[steps++ % CONTROL_HISTORY] = degrees;
    if (state_at(degrees) == OVEN_TOO_HOT || !(power > 0.0f)) {
        heater_set_percent(0);
    } else if (power > 100.0f) {
        heater_set_percent(100);
    } else {
        /* Only while the heater can follow, or the term would wind up. */
        integral += proportional * CONTROL_PERIOD_MS / INTEGRAL_MS;
        heater_set_percent((int)(power + 0.5f));
    }
}

void control_get_status(oven_status_t *status)
{
    status->degrees = degrees_ago(0);
    status->state = state_at(degrees_ago(0));
    status->set_point = control_set_point;
    status->heater_percent = heater_get_percent();
}

bool control_set_target(float degrees)
{
    if (!(degrees >= 0.0f && degrees <= CONTROL_LIMIT)) return false;
    control_set_point = degrees;
    return true;
}

int control_read_history(float *degrees, int count)
{
    int known = steps < CONTROL_HISTORY ? (int)steps : CONTROL_HISTORY;

    for (int i = 0; i < count; i++) degrees[i] = i < known ? degrees_ago((unsigned)i) : 0.0f;
    return count < known ? count : known;
}
