#ifndef SENSOR_H
#define SENSOR_H

/** The oven's temperature, in degrees Celsius. */
float sensor_read(void);

#endif
