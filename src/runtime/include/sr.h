/* The SCL Studio runtime: what a program calls. */
#ifndef SR_H
#define SR_H

#include <stddef.h>

#include "srbase.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Generated code checks this, since the two must come from one release. */
#define SR_VERSION 1

/* Why a call failed. The numbers are part of the wire protocol. */
typedef int srStatus;
#define srERR_NO_SESSION 2   /* the target has not been greeted */
#define srERR_UNKNOWN 3      /* the other end has no stub for the function */
#define srERR_MALFORMED 4    /* the payload ends early, has bytes left over or contradicts itself */
#define srERR_TOO_WIDE 5     /* a value does not fit the receiver's type */
#define srERR_COUNT 6        /* a count or size is outside its limits */
#define srERR_STRING 7       /* a string has no terminator within its maximum */
#define srERR_DEPTH 8        /* data is nested too deeply, or is cyclic */
#define srERR_CALLBACK 9     /* a function pointer is none that is known */
#define srERR_SLOTS 10       /* more callbacks than SR_CALLBACK_SLOTS */
#define srERR_TOO_LARGE 11   /* the payload is over the maximum */
#define srERR_NO_MEMORY 12   /* the data does not fit the IM's buffer */
#define srERR_POOL 13        /* the pool is exhausted */
#define srERR_BUSY 14        /* more calls are open than SR_CALL_DEPTH */
#define srERR_EXCEPTION 15   /* the function threw */
#define srERR_NESTED 16      /* a call that the function made across the link failed */
#define srERR_MISMATCH 17    /* the two ends were built from different headers */
#define srERR_UNION 18       /* the function changed which pointers a union holds */
#define srERR_NULL_METHOD 19 /* a method, or its object, is NULL */
#define srERR_TIMEOUT 20     /* no answer came in time */
#define srERR_LINK 21        /* the link dropped during the call */
#define srERR_NO_LINK 22     /* the other end cannot be reached */
#define srERR_VERSION 23     /* the other end speaks another version of the protocol */
#define srERR_INTERRUPT 24   /* a proxy was called in an interrupt */
#define srERR_NOT_RETAINED 26 /* the buffer is not one that can be fetched */
#define srERR_HANDLES 27     /* more wide opaque pointers than SR_HANDLE_SLOTS */
#define srERR_OWNED 28       /* the message has an owner, or an override, already */
#define srERR_NO_OWNER 29    /* nobody owns the message */
#define srERR_SUBSCRIBERS 30 /* more subscribers than SR_SUBSCRIBERS */
#define srERR_UNDEFINED 31   /* a function or variable is declared weak, and defined nowhere */
#define srERR_TASKS 32       /* more tasks hold a function's RETURN pointers than SR_TASKS */
#define srERR_OVERRUN 33     /* the function wrote outside a copy that it was given */
#define srERR_UNDECIDED 34   /* a pointer that scl_undecided marks is not NULL */
#define srERR_ARENA 35       /* the shared objects need more than SR_ARENA_SIZE */
#define srERR_RELEASED 36    /* a shared object was released, or the target was reset since it was made */
#define srERR_NOT_SHARED 37  /* a pointer leads into no shared object */
#define srERR_VARIADIC 40    /* the function takes variable arguments, and is not like printf */
#define srERR_FORMAT 41      /* a format has %n, or a conversion that is not standard */
#define srERR_NO_VARIABLE 50 /* the target has not captured the variable, or it has no such part */
#define srERR_OTHER_TYPE 51  /* the target's variable has another type */
#define srERR_READ_ONLY 52   /* the variable, or that part of it, is const or marked READ */
#define srERR_ABSENT 53      /* the part lies behind a pointer that is NULL, or past its count */
#define srERR_WATCH_SIZE 54  /* more is watched than SR_WATCH_PARTS or SR_WATCH_BUFFER allow */
#define srERR_PERIOD 55      /* the target's clock stands still, or is too coarse for the period */
#define srERR_NOT_PLAIN 56   /* a C host cannot move a part that holds a union or a followed pointer */
#define srERR_NO_WATCH 57    /* nothing is watched: the target was reset, or the watch was not renewed */
#define srERR_BAD_DEVICE 60  /* srUseDevice() was given something that is no device */
#define srERR_DEVICES 61     /* more devices than SR_DEVICES */
#define srERR_OTHER_DEVICE 62 /* a function pointer or a shared object belongs to another device */

srWORD srInit(void);
srWORD srUninit(void);

/* The body of a thread that sends queued trace events. It returns after srStop(). */
void srThread(void);

/* Makes srThread() and every <name>IMStubThread() return. Safe in a signal handler. */
void srStop(void);

/* A proxy whose call fails runs this and then returns zeros. With an operating system, the default one prints the
 * function and the cause and exits; on bare metal there is none. NULL restores the default. */
typedef void (*srErrorHandler)(const char *srFunctionName, srStatus srWhy, const char *srCause);
void srSetErrorHandler(srErrorHandler srHandler);
const char *srStatusText(srStatus srWhy);

/* How long a proxy waits for its answer. It starts as $STRIDE_TIMEOUT_MS, or else SR_TIMEOUT_MS. Until a program uses
 * srUseDevice() this sets it for every device, and then for the one in force. */
void srSetTimeout(unsigned long srMilliseconds);

/* Memory for POOL pointers: the sender allocates and the receiver frees. NULL when the pool is exhausted. */
void *srPoolAlloc(size_t srBytes);
void srPoolFree(void *srBlock);

/* Reads into a buffer what the Owner now has in its copy. The buffer was a RETAINED or SHARED pointer of an earlier call. */
srStatus srFetch(void *srBuffer);

/* On the host: ends the shared object that the pointer leads into. The target's copy goes with the next call. */
srStatus srReleaseObject(const volatile void *srPointer);

/* On the host: connects now rather than at the first call, so that the target can call first. */
srStatus srConnect(void);

/* On the host: sends this thread's later calls to a device, such as "TCP:host:port", which keeps its own session. NULL
 * is $STRIDE_DEVICE, where each thread starts. If this fails, so do those calls. The POSIX and Windows ports have it. */
srStatus srUseDevice(const char *srWhich);

/* For exact timing: call it from a control loop or a timer's interrupt, outside any critical section. It takes a sample
 * of the watched variables if one is due, and never waits for the link. While it is called, nothing else samples. */
void srSample(void);

/* Serves calls from the other end for this long. A host connects first. */
void srServe(unsigned long srMilliseconds);

#ifdef __cplusplus
}
#endif

#endif
