/* The finished ports, from which firmware/ is joined. One file gives the link, and one the system: an RTOS, or none.
 * Its macros come before those of srconfig.h. */
#ifndef PAL_BOARD_H
#define PAL_BOARD_H

/* The bytes that can wait to be read. The host sends no more at once, so a call may be larger. */
#ifndef SR_RX_SIZE
#define SR_RX_SIZE 256
#endif

/* With RTT: the bytes that can wait for the probe. */
#ifndef SR_TX_SIZE
#define SR_TX_SIZE 128
#endif

/* With an RTOS: the bytes of the stack on which called functions run. SR_TASK_PRIORITY is the task's priority. */
#ifndef SR_TASK_STACK
#define SR_TASK_STACK 2048
#endif

#ifndef SR_IN_ISR
#define SR_IN_ISR() palInInterrupt()
#endif
#ifndef SR_ENTER_CRITICAL
#define SR_ENTER_CRITICAL() unsigned long srMasked = palMask()
#define SR_EXIT_CRITICAL() palUnmask(srMasked)
#endif
#if SR_THREADS && !defined(SR_TASK_ID)
#define SR_TASK_ID() palTask()
#endif
#ifndef SR_MICROS
#define SR_MICROS() palMicros()
#endif

/* Whether SysTick may be read, which only privileged code can do. */
#ifndef SR_SYSTICK
#if defined(__ARM_ARCH_PROFILE) && __ARM_ARCH_PROFILE == 'M'
#define SR_SYSTICK 1
#else
#define SR_SYSTICK 0
#endif
#endif

#include "srcompiler.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The link's, with palWrite(), palRoom() and palIsPolled(). palTake() gives what has come. */
void palOpen(void);
unsigned palTake(unsigned char *, unsigned);

/* For links. palGather()'s argument stores the UART's next byte and gives it, or gives -1. */
void palGather(int (*)(void));
void palRingPut(unsigned char);
unsigned palRingTake(unsigned char *, unsigned);
void palUartInterrupt(void);

/* The system's, with the rest of pal.h. palPause() lets a moment pass, in which other tasks run. */
void palStart(void (*srServeCalls)(void));
void palPause(void);
void *palTask(void);
int palInInterrupt(void);
unsigned long palMask(void);
void palUnmask(unsigned long);

/* The processor's, where the system has no way of its own. */
int palCoreInInterrupt(void);
unsigned long palCoreMask(void);
void palCoreUnmask(unsigned long);

/* The time of events and samples, by the finest clock that the link or the system knows. It may be read when masked. */
srUInt palMicros(void);
/* Adds what SysTick has counted to the time of the last tick, if a tick is its period. Interrupts must be masked. */
srUInt palSinceTick(srUInt srTickTime, srU32 srCoreHertz, srU32 srTickHertz);

#if SR_MAY_LACK_CLOCK
/* For RTT with no RTOS, which has no clock of its own. Without one, events have no time, and time-outs are guessed. */
void srUseClock(unsigned long (*srMilliseconds)(void));
#endif

#ifdef __cplusplus
}
#endif

#endif
