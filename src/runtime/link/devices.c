/* The devices of a host program. Each thread has the number of one in force, which picks all that belongs to a session:
 * the runtime's own state from arrays, and an IM's from twins of its static objects. Number 0 is $STRIDE_DEVICE, and all
 * that a target has. */
#include "srlink.h"

#if SR_HOSTED

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Where a thread is after srUseDevice() has failed, so that its calls do not go to the device before. */
#define NO_DEVICE SR_DEVICES
#define TWIN_BUCKETS 251u

SR_THREAD_LOCAL unsigned srDevice;
static SR_THREAD_LOCAL srStatus refusal;
static SR_THREAD_LOCAL char refusedName[SR_DEVICE_NAME];

/* Changed under PAL_LOCK_STATE. The count stays 0 until a program names a device, and no name changes after that. */
static char deviceNames[SR_DEVICES][SR_DEVICE_NAME];
static unsigned deviceCount;

typedef struct Twin {
    struct Twin *next;
    const void *original;
    srSize bytes;
    void *data;
} Twin;

/* Guarded by PAL_LOCK_QUEUE. */
static Twin *SR_EACH(twins)[TWIN_BUCKETS];

void *srOwn(void *original, srSize bytes)
{
    Twin **link, *twin;

    if (!srDevice) return original;
    SR_LOCK(PAL_LOCK_QUEUE);
    link = &SR_HERE(twins)[(srAddress)original % TWIN_BUCKETS];
    while (*link && ((*link)->original != original || (*link)->bytes != bytes)) link = &(*link)->next;
    if (!*link && (*link = (Twin *)calloc(1, sizeof **link)) != 0) {
        (*link)->original = original;
        (*link)->bytes = bytes;
        (*link)->data = calloc(1, bytes);
    }
    twin = *link;
    SR_UNLOCK(PAL_LOCK_QUEUE);
    if (twin && twin->data) return twin->data;
    fprintf(stderr, "%s: there is no memory for the %lu bytes that this device needs.\n", srDeviceName(), (unsigned long)bytes);
    exit(EXIT_FAILURE);
}

const char *srDeviceName(void)
{
    return srDevice == NO_DEVICE ? refusedName : SR_LOAD(deviceCount) ? deviceNames[srDevice] : 0;
}

srStatus srDeviceRefusal(void)
{
    return srDevice == NO_DEVICE ? refusal : srOK;
}

void srShareModules(void)
{
    const srLinkState *from = &srLink;
    const srModule *im, *largest = from->modules;
    unsigned before = srDevice, device;

    for (im = largest; im; im = im->srNextModule) {
        if (im->srSlotSize > largest->srSlotSize) largest = im;
    }
    for (device = 0; device <= NO_DEVICE; device++) {
        srDevice = device;
        /* A device that is in use has these already, and reads them with no lock. */
        if (srLink.modules != from->modules) srLink.modules = from->modules;
        if (srLink.isHost != from->isHost) srLink.isHost = from->isHost;
        if (largest && device < SR_MOST(deviceCount, 1)) srTakeSlots(largest);
    }
    srDevice = before;
}

static const char *defaultName(void)
{
    const char *setting = getenv("STRIDE_DEVICE");

    return setting && *setting ? setting : "TCP:127.0.0.1:8000";
}

const char *srDeviceToOpen(void)
{
    const char *name;

    SR_LOCK(PAL_LOCK_STATE);
    if ((name = srDeviceName()) == 0) sprintf(deviceNames[0], "%.*s", SR_DEVICE_NAME - 1, name = defaultName());
    SR_UNLOCK(PAL_LOCK_STATE);
    return name;
}

/* NO_DEVICE if there is no room for it. */
static unsigned numberOf(const char *name)
{
    unsigned device = 0;

    if (!deviceCount) {
        if (!srLink.connected) sprintf(deviceNames[0], "%.*s", SR_DEVICE_NAME - 1, defaultName());
        SR_STORE(deviceCount, 1);
    }
    while (device < deviceCount && strcmp(deviceNames[device], name) != 0) device++;
    if (device == deviceCount && device != NO_DEVICE) {
        strcpy(deviceNames[device], name);
        SR_STORE(deviceCount, device + 1);
        srShareModules();
    }
    return device;
}

srStatus srChooseDevice(const char *name, int isWellFormed)
{
    int isTarget;

    isWellFormed = isWellFormed && strlen(name) < SR_DEVICE_NAME;
    srDevice = 0;
    SR_LOCK(PAL_LOCK_STATE);
    isTarget = srLink.modules && !srLink.isHost;
    if (name && !isTarget) srDevice = isWellFormed ? numberOf(name) : NO_DEVICE;
    SR_UNLOCK(PAL_LOCK_STATE);
    if (name && srDevice == NO_DEVICE) {
        refusal = isWellFormed ? srERR_DEVICES : srERR_BAD_DEVICE;
        sprintf(refusedName, "%.*s", SR_DEVICE_NAME - 1, name);
    }
    return isTarget ? srERR : srDeviceRefusal();
}

void srOnEachDevice(void (*action)(void))
{
    unsigned before = srDevice, count = SR_LOAD(deviceCount);

    for (srDevice = 0; srDevice < SR_MOST(count, 1); srDevice++) action();
    srDevice = before;
}

#endif
