/* The Platform Abstraction Layer: what a port supplies. Bare metal needs only the first three functions. */
#ifndef PAL_H
#define PAL_H

#include "srconfig.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Bytes read; 0 if none came within the time-out; < 0 on error, which ends the session. */
int palRead(void *buffer, unsigned size, unsigned timeout_ms);

/* Bytes written, which may be fewer than `size`; < 0 on error. */
int palWrite(const void *buffer, unsigned size);

/* Milliseconds from any start. It may wrap. */
unsigned long palMillis(void);

#if SR_PACED
/* How many bytes can wait for palRead() and not be lost: 8 to 65535. */
unsigned palRoom(void);

/* 1 if they can only while palRead() runs, else 0. The host then knocks before each frame: "Pacing" in protocol.md. */
int palIsPolled(void);
#endif

#if SR_THREADS
/* Three mutexes, which need not be recursive. A thread that holds two took the lower number first. */
#define PAL_LOCK_WRITE 0
#define PAL_LOCK_STATE 1
#define PAL_LOCK_QUEUE 2
#define PAL_LOCKS 3
void palLock(int lock);
void palUnlock(int lock);

/* Called with PAL_LOCK_STATE held. palWait() gives it up, sleeps until palWake() or the time-out, and takes it again;
 * it may return early. palWake() wakes every sleeper. */
void palWait(unsigned timeout_ms);
void palWake(void);
#endif

#if SR_HOSTED
/* For the host. palConnect() opens $STRIDE_DEVICE, or returns 0 and says why not. After palDisconnect(), palRead()
 * must fail. palSpawn() runs `body` in a thread that does not keep the process alive. */
int palConnect(unsigned timeout_ms, char *why, unsigned size);
void palDisconnect(void);
int palSpawn(void (*body)(void));

/* Seconds and microseconds on the clock of palMillis(). */
void palClock(unsigned long *seconds, unsigned long *microseconds);
#endif

#ifdef __cplusplus
}
#endif

#endif
