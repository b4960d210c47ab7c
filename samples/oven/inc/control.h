/* Holds the oven at its set point, with a proportional and an integral term. */
#ifndef CONTROL_H
#define CONTROL_H

#include <stdbool.h>

#define CONTROL_PERIOD_MS 20
#define CONTROL_LIMIT 250.0f
#define CONTROL_HISTORY 32

typedef enum { OVEN_HEATING, OVEN_READY, OVEN_COOLING, OVEN_TOO_HOT } oven_state_t;

typedef struct {
    oven_state_t state;
    float degrees;
    float set_point;
    int heater_percent;
} oven_status_t;

/** In degrees Celsius. */
extern float control_set_point;
/** Percent of the heater's power, for each degree below the set point. */
extern float control_gain;
/** What the last step measured. */
extern float control_degrees;

/** What the last step measured and did. */
void control_get_status(oven_status_t *status);

/** Changes the set point. False if it is below 0 or above CONTROL_LIMIT. */
bool control_set_target(float degrees);

/**
 * The latest temperatures, newest first.
 * @param[out] degrees Receives them.
 * @param      count   The number of elements in degrees.
 * @return How many there were.
 */
int control_read_history(float *degrees, int count);

/** Reads the sensor and sets the heater. It is due every CONTROL_PERIOD_MS. */
void control_step(void);

#endif
