/* Taking a serial port and setting it up. Only palio.c includes this. */
#ifndef PAL_SERIAL_H
#define PAL_SERIAL_H

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "../paldevice.h"

/* Linux takes any rate through the kernel's own struct, whose header cannot be included beside the C library's. */
#if defined(__linux__) && defined(TCGETS2)
#define PAL_TERMIOS2 1
#include <asm/termbits.h>
typedef struct termios2 palSettings;
#define getSettings(port, settings) ioctl(port, TCGETS2, settings)
#else
#include <termios.h>
typedef struct termios palSettings;
#define getSettings tcgetattr
#endif

#if defined(__APPLE__) && !defined(IOSSIOSPEED)
#define IOSSIOSPEED _IOW('T', 2, speed_t) /* as in <IOKit/serial/ioss.h> */
#endif

#define PAL_BAD_RATE "the port does not take this baud rate"

static speed_t speedOf(unsigned long baud)
{
#define SPEED(rate) if (baud == rate) return B##rate
    SPEED(300); SPEED(600); SPEED(1200); SPEED(2400); SPEED(4800); SPEED(9600); SPEED(19200); SPEED(38400);
    SPEED(57600); SPEED(115200); SPEED(230400);
#ifdef B3000000
    SPEED(460800); SPEED(500000); SPEED(921600); SPEED(1000000); SPEED(1500000); SPEED(2000000); SPEED(3000000);
#endif
    return B0;
}

/* Each function that gives a string gives NULL, or why it failed. */
#ifdef PAL_TERMIOS2

static const char *applyAtRate(int port, palSettings *settings, unsigned long baud)
{
    settings->c_cflag &= ~(tcflag_t)(CBAUD | CIBAUD);
    settings->c_cflag |= speedOf(baud) == B0 ? BOTHER : speedOf(baud);
    settings->c_ispeed = settings->c_ospeed = (speed_t)baud;
    if (ioctl(port, TCSETS2, settings) != 0) return errno == EINVAL ? PAL_BAD_RATE : strerror(errno);
    if (getSettings(port, settings) != 0) return strerror(errno);
    /* A driver falls back to another rate with no error. A UART bears a twentieth at most. */
    return settings->c_ospeed < baud - baud / 20 || settings->c_ospeed > baud + baud / 20 ? PAL_BAD_RATE : 0;
}

#else

static const char *applyAtRate(int port, palSettings *settings, unsigned long baud)
{
    speed_t speed = speedOf(baud);

#ifdef __APPLE__
    /* Other rates are set last, since tcsetattr() would undo them. */
    if (speed == B0) speed = B9600;
#else
    /* On the BSDs a speed is the rate itself. */
    if (speed == B0 && B9600 == 9600) speed = (speed_t)baud;
#endif
    if (speed == B0 || cfsetispeed(settings, speed) != 0 || cfsetospeed(settings, speed) != 0) return PAL_BAD_RATE;
    if (tcsetattr(port, TCSANOW, settings) != 0) return errno == EINVAL ? PAL_BAD_RATE : strerror(errno);
#ifdef __APPLE__
    speed = (speed_t)baud;
    if (speedOf(baud) == B0 && ioctl(port, IOSSIOSPEED, &speed) != 0) return PAL_BAD_RATE;
#endif
    return 0;
}

#endif

/* Programs hold a port in one of two ways. TIOCEXCL alone does not keep root out, so it is asked for. We do not set
 * it: on a pseudo-terminal it would outlast this program. */
static const char *lockPort(int port)
{
#ifdef TIOCGEXCL
    int exclusive = 0;

    if (ioctl(port, TIOCGEXCL, &exclusive) == 0 && exclusive) return PAL_IN_USE;
#endif
    return flock(port, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK ? PAL_IN_USE : 0;
}

static const char *makeRaw(int port, const palDevice *device)
{
    palSettings settings;

    if (getSettings(port, &settings) != 0) return strerror(errno);
    settings.c_iflag = settings.c_oflag = settings.c_lflag = 0;
    settings.c_cflag &= ~(tcflag_t)(CSIZE | CSTOPB | PARENB | PARODD | CRTSCTS);
    settings.c_cflag |= CLOCAL | CREAD | (device->byteSize == 7 ? CS7 : CS8) | (device->stopBits == 2 ? CSTOPB : 0);
    settings.c_cflag |= (device->parity ? PARENB : 0) | (device->parity == 1 ? PARODD : 0);
    settings.c_cc[VMIN] = 1;
    settings.c_cc[VTIME] = 0;
    return applyAtRate(port, &settings, device->number);
}

static int setLine(int port, int bit, palLevel wanted, palLevel level)
{
    return wanted != level || ioctl(port, level == PAL_ON ? TIOCMBIS : TIOCMBIC, &bit) == 0;
}

/* RTS without DTR resets an ESP32, so this order passes through that only to stay there. */
static const char *setLines(int port, const palDevice *device)
{
    if (setLine(port, TIOCM_DTR, device->dtr, PAL_ON) && setLine(port, TIOCM_RTS, device->rts, PAL_OFF) &&
        setLine(port, TIOCM_DTR, device->dtr, PAL_OFF) && setLine(port, TIOCM_RTS, device->rts, PAL_ON)) {
        return 0;
    }
    /* A pseudo-terminal has no such lines. */
    return errno == ENOTTY || errno == EINVAL ? 0 : "DTR and RTS cannot be set";
}

static const char *openPort(const palDevice *device, int *port)
{
    const char *problem;

    *port = open(device->place, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (*port < 0) return errno == EBUSY ? PAL_IN_USE : strerror(errno);
    problem = lockPort(*port);
    if (!problem) problem = makeRaw(*port, device);
    if (!problem) problem = setLines(*port, device);
    if (problem) close(*port);
    return problem;
}

#endif
