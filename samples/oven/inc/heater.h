#ifndef HEATER_H
#define HEATER_H

/** From 0 to 100. */
void heater_set_percent(int percent);
int heater_get_percent(void);

#endif
