#ifndef HEATER_H
#define HEATER_H

/** The power, from 0 to 100. A real board has a timer's compare register here. */
extern int heater_percent;

/** From 0 to 100. */
void heater_set_percent(int percent);
int heater_get_percent(void);

#endif
