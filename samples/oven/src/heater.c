#include "heater.h"

int heater_percent;

void heater_set_percent(int percent)
{
    heater_percent = percent < 0 ? 0 : percent > 100 ? 100 : percent;
}

int heater_get_percent(void)
{
    return heater_percent;
}
