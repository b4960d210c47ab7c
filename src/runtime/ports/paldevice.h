/* What the POSIX and Windows ports share: reading the name of a device. Each port includes this in one file. */
#ifndef PAL_DEVICE_H
#define PAL_DEVICE_H

#include <stdlib.h>
#include <string.h>

#include "palcfg.h"
#include "srlink.h"

#define PAL_DEVICE_FORMS "write TCP:host:port or SERIAL:path:baud, and after that ,dtr=on|off or ,rts=on|off if need be"
#define PAL_IN_USE "the port is in use by another program"

typedef enum { PAL_AS_OPENED, PAL_ON, PAL_OFF } palLevel;

typedef struct {
    pal_prot_t protocol;
    char place[256];      /* a host or a path */
    unsigned long number; /* a port or a baud rate */
    unsigned char byteSize, parity, stopBits;
    palLevel dtr, rts;
} palDevice;

static int palParseLevels(const char *text, palDevice *device)
{
    while (*text) {
        palLevel *level = strncmp(text, ",dtr=", 5) == 0 ? &device->dtr : strncmp(text, ",rts=", 5) == 0 ? &device->rts : 0;
        if (!level || *level != PAL_AS_OPENED) return 0;
        text += 5;
        if (strncmp(text, "on", 2) == 0) *level = PAL_ON;
        else if (strncmp(text, "off", 3) == 0) *level = PAL_OFF;
        else return 0;
        text += *level == PAL_ON ? 2 : 3;
    }
    return 1;
}

/* With its start bit. */
static unsigned palBitsPerByte(const palDevice *device)
{
    return 1u + device->byteSize + (device->parity != 0) + device->stopBits;
}

static int palParseDevice(const char *text, palDevice *device)
{
    const char *place = strchr(text, ':'), *number = strrchr(text, ':');
    size_t length;
    char *end;

    memset(device, 0, sizeof *device);
    if (strncmp(text, "TCP:", 4) == 0) device->protocol = PAL_PROT_TCP;
    else if (strncmp(text, "SERIAL:", 7) == 0) device->protocol = PAL_PROT_SERIAL;
    else return 0;
    if (number <= ++place || number[1] < '0' || number[1] > '9') return 0;
    length = (size_t)(number - place);
    if (length > 2 && place[0] == '[' && number[-1] == ']') {
        place++;
        length -= 2;
    }
    if (length >= sizeof device->place) return 0;
    memcpy(device->place, place, length);
    device->number = strtoul(number + 1, &end, 10);
    device->byteSize = PAL_SERIAL_BYTESIZE;
    device->parity = PAL_SERIAL_PARITY;
    device->stopBits = PAL_SERIAL_STOPBITS;
    if (device->protocol == PAL_PROT_TCP) return !*end && device->number <= 65535;
    return device->number > 0 && device->number <= 0x7FFFFFFFUL && palParseLevels(end, device);
}

/* A serial port's path is the port's own business. */
static void palDeviceOf(pal_prot_t protocol, const pal_io_config_t *config, palDevice *device)
{
    memset(device, 0, sizeof *device);
    device->protocol = protocol;
    if (protocol == PAL_PROT_TCP) {
        strcpy(device->place, PAL_TCP_ADDRESS);
        device->number = config->u.tcp.Port;
    } else {
        device->number = config->u.serial.BaudRate;
        device->byteSize = config->u.serial.ByteSize;
        device->parity = config->u.serial.Parity;
        device->stopBits = config->u.serial.StopBits;
    }
}

#define palHostDevice srDeviceToOpen

/* The port defines this. */
static palBOOL listenAt(const palDevice *device);

palBOOL palListen(const char *name)
{
    palDevice device;

    if (palParseDevice(name, &device)) return listenAt(&device);
    palLog(palLOG_LEVEL_ERROR, "%s is not a device: " PAL_DEVICE_FORMS, name);
    return palFALSE;
}

#endif
