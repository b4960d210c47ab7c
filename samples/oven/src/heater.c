#include "heater.h"

/* A real board has a timer's compare register here. */
static int duty;

void heater_set_percent(int percent)
{
    duty = percent < 0 ? 0 : percent > 100 ? 100 : percent;
}

int heater_get_percent(void)
{
    return duty;
}
