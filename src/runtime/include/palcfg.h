/* Starting and stopping the POSIX and Windows ports, and their settings. */
#ifndef PAL_CFG_H
#define PAL_CFG_H

#include "pal.h"

#if SR_HOSTED && !defined(_WIN32)
#include <pthread.h>
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef unsigned char palBOOL;
#define palTRUE 1
#define palFALSE 0

#ifndef PAL_DEFAULT_TCP_PORT
#define PAL_DEFAULT_TCP_PORT 8000
#endif
/* Whoever reaches this address can call every stub. */
#ifndef PAL_TCP_ADDRESS
#define PAL_TCP_ADDRESS "127.0.0.1"
#endif

#ifndef PAL_SERIAL_PORT
#define PAL_SERIAL_PORT 1
#endif
#ifndef PAL_SERIAL_BAUDRATE
#define PAL_SERIAL_BAUDRATE 115200
#endif
#define PAL_SERIAL_BYTESIZE 8
#define PAL_SERIAL_PARITY 0   /* none; 1 is odd and 2 even */
#define PAL_SERIAL_STOPBITS 1 /* or 2 */

typedef enum { PAL_PROT_TCP, PAL_PROT_SERIAL } pal_prot_t;

typedef struct {
    union {
        struct {
            unsigned short Port; /* 0 picks one */
        } tcp;
        struct {
            unsigned ComPort; /* 1 is COM1, or /dev/ttyS0 */
            unsigned long BaudRate;
            unsigned char ByteSize, Parity, StopBits;
        } serial;
    } u;
} pal_io_config_t;

/* Waits for a host on a device: "TCP:address:port" or "SERIAL:path:baud". Prints "listening on" and where. */
palBOOL palListen(const char *device);

/* The same in two steps, with the settings in a struct. */
palBOOL palOSInit(void);
palBOOL palIOInit(pal_prot_t protocol, const pal_io_config_t *config);
palBOOL palOSUninit(void);

#if SR_HOSTED && !defined(_WIN32)
/* palListen() on $STRIDE_LISTEN, or else on PAL_TCP_ADDRESS and PAL_DEFAULT_TCP_PORT. Unless `io_thread` is NULL, it
 * receives a thread to join, which ends when the runtime is told to stop. */
palBOOL palInit(pthread_t **io_thread);
#endif
palBOOL palUninit(void);

#define palLOG_LEVEL_ERROR 1
#define palLOG_LEVEL_WARNING 2
#define palLOG_LEVEL_INFO 3
void palLog(int level, const char *format, ...);

/* The runtime's threads stop together, whichever of them is named. Safe in a signal handler. */
#define palSTOP_EVENT 1UL
#define palNotify(thread, events) ((void)(thread), palNotifyAll(events))
palBOOL palNotifyAll(unsigned long events);

void palSleep(unsigned long milliseconds);

/* Older start-up code calls this. There is nothing for it to do. */
#define grsTRUE 1
#define grsInit() grsTRUE

#ifdef __cplusplus
}
#endif

#endif
