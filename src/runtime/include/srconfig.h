/* The runtime's settings. Define any of them alike for the runtime and the IM, with -D or in the file that
 * SR_CONFIG_FILE names. */
#ifndef SR_CONFIG_H
#define SR_CONFIG_H

#ifdef SR_CONFIG_FILE
#include SR_CONFIG_FILE
#endif

/* SR_BARE_METAL: no operating system, or an RTOS. Small buffers, and no stdio. */
#ifdef SR_BARE_METAL
#define SR_HOSTED 0
#else
#define SR_HOSTED 1
#endif

/* Whether several threads use the runtime. The port then supplies the locks and the wait of pal.h. */
#ifndef SR_THREADS
#define SR_THREADS SR_HOSTED
#endif
#if SR_HOSTED && !SR_THREADS
#error "A build with no threads needs SR_BARE_METAL."
#endif

/* Whether the port tells the host how much it can take at once. It then supplies palRoom() and palIsPolled(). */
#ifndef SR_PACED
#define SR_PACED 0
#endif

/* Whether stubs check what a function does to its copies of the arguments. */
#ifndef SR_CHECKED
#define SR_CHECKED SR_HOSTED
#endif

/* In a checked build: the bytes that are watched on each side of a copy, as a multiple of 8; how far a function may
 * write beyond its copies and harm nothing; and how many copies of one call are checked. */
#ifndef SR_CHECK_GUARD
#define SR_CHECK_GUARD (SR_HOSTED ? 1024u : 32u)
#endif
#ifndef SR_CHECK_SLACK
#define SR_CHECK_SLACK (SR_HOSTED ? 4194304UL : 1024u)
#endif
#ifndef SR_CHECK_COPIES
#define SR_CHECK_COPIES (SR_HOSTED ? 1024u : 8u)
#endif

#ifndef SR_TIMEOUT_MS
#define SR_TIMEOUT_MS 5000
#endif

/* How many devices a host program may use, with $STRIDE_DEVICE. */
#ifndef SR_DEVICES
#define SR_DEVICES 32
#endif

/* The bytes behind srPoolAlloc(). */
#ifndef SR_POOL_SIZE
#define SR_POOL_SIZE (SR_HOSTED ? 1048576L : 1024)
#endif

/* On a PC: the bytes of returned text and const data that stay valid. Past that, what came back longest ago goes. */
#ifndef SR_LASTING_SIZE
#define SR_LASTING_SIZE 67108864L
#endif

/* The bytes for shared objects, and the most bytes of changes to them in one frame: 96 to 32768. */
#ifndef SR_ARENA_SIZE
#define SR_ARENA_SIZE (SR_HOSTED ? 268435456L : 2048)
#endif
#ifndef SR_SHARED_FRAME
#define SR_SHARED_FRAME (SR_HOSTED ? 32768u : 128u)
#endif

/* How many different functions may be passed for each callback: 1 to 32. */
#ifndef SR_CALLBACK_SLOTS
#define SR_CALLBACK_SLOTS (SR_HOSTED ? 32 : 4)
#endif
#if SR_CALLBACK_SLOTS < 1 || SR_CALLBACK_SLOTS > 32
#error "SR_CALLBACK_SLOTS must be from 1 to 32."
#endif

/* How many different opaque pointers may be lent to an end whose pointers are too narrow for them. */
#ifndef SR_HANDLE_SLOTS
#define SR_HANDLE_SLOTS 4096
#endif

/* The bytes of trace events that may wait to be sent. */
#ifndef SR_TRACE_QUEUE_SIZE
#define SR_TRACE_QUEUE_SIZE (SR_HOSTED ? 1048576L : 512)
#endif

/* Whether test points and logs can reach the host from an IM that has no other use for trace events. */
#ifndef SR_EVENTS
#define SR_EVENTS SR_HOSTED
#endif

/* How many functions at one end may subscribe to a message. */
#ifndef SR_SUBSCRIBERS
#define SR_SUBSCRIBERS (SR_HOSTED ? 16 : 4)
#endif

/* Under an RTOS: how many tasks may hold the RETURN pointers of one proxy. SR_TASK_ID(), if it is defined, gives a
 * pointer or a number that only the running task has. A simulation on a PC has memory to spare. */
#ifndef SR_TASKS
#if defined(__linux__) || defined(__APPLE__) || defined(_WIN32)
#define SR_TASKS 64
#else
#define SR_TASKS 4
#endif
#endif

/* The longest text of a check, a note or a log, which is built on the stack. */
#ifndef SR_TEXT_SIZE
#define SR_TEXT_SIZE (SR_HOSTED ? 1024 : 128)
#endif

/* The most bytes that one palRead() or palWrite() moves. */
#ifndef SR_IO_SIZE
#define SR_IO_SIZE (SR_HOSTED ? 16384 : 32)
#endif

/* The alignment of the buffers that stubs pass on. A power of two. */
#ifndef SR_ALIGNMENT
#define SR_ALIGNMENT (SR_HOSTED ? 16u : 8u)
#endif

/* For calls that are intercepted in interrupts. ENTER and EXIT are used in pairs, in one block, and never nested. */
#ifndef SR_ENTER_CRITICAL
#define SR_ENTER_CRITICAL()
#define SR_EXIT_CRITICAL()
#endif
#ifndef SR_IN_ISR
#define SR_IN_ISR() 0
#endif

/* SR_CALL_DEPTH, the number of frames that can be held at once, is chosen by each IM unless it is defined. */

#endif
