/* Telling the program that a call failed. */
#include "srlink.h"

#if SR_HOSTED
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#endif

/* Guarded by PAL_LOCK_STATE. The texts are linked only into a program that has a handler. */
static srErrorHandler handler;
static const char *(*describe)(srStatus);

const char *srStatusText(srStatus status)
{
    switch (status) {
    case srOK: return "no error";
    case srERR_NO_SESSION: return "the target was reset";
    case srERR_UNKNOWN: return "the other end has no stub for it";
    case srERR_MALFORMED: return "the payload is malformed";
    case srERR_TOO_WIDE: return "a value is too wide for the receiver's type";
    case srERR_COUNT: return "a count or size is past its maximum, or below its minimum";
    case srERR_STRING: return "a string has no terminator within its maximum size";
    case srERR_DEPTH: return "the data is linked more than 64 deep, or has a cycle";
    case srERR_CALLBACK: return "a function pointer is not a known callback";
    case srERR_SLOTS: return "no callback slot is left: raise SR_CALLBACK_SLOTS";
    case srERR_TOO_LARGE: return "the payload is larger than the maximum";
    case srERR_NO_MEMORY: return "the data does not fit the receiver's buffer";
    case srERR_POOL: return "the pool is exhausted: raise SR_POOL_SIZE";
    case srERR_BUSY: return "too many calls are open at once: raise SR_CALL_DEPTH";
    case srERR_EXCEPTION: return "the function threw an exception";
    case srERR_NESTED: return "a call that it made back across the link failed";
    case srERR_MISMATCH: return "the target was built from other headers";
    case srERR_UNION: return "the function switched a union between members that hold pointers";
    case srERR_NULL_METHOD: return "the object or its method is NULL";
    case srERR_TIMEOUT: return "timed out: the other end did not answer";
    case srERR_LINK: return "the connection was lost: the other end is gone, or was reset";
    case srERR_NO_LINK: return "cannot connect to the other end";
    case srERR_VERSION: return "the target speaks another version of the protocol";
    case srERR_INTERRUPT: return "a proxy cannot be called in an interrupt";
    case srERR_HANDLE_INVALID: return "no such item";
    case srERR_NOT_RETAINED: return "the buffer is not a retained one that can be fetched";
    case srERR_HANDLES: return "too many opaque pointers are lent to the target: raise SR_HANDLE_SLOTS";
    case srERR_OWNED: return "the message already has an owner in that role";
    case srERR_NO_OWNER: return "the message has no owner";
    case srERR_SUBSCRIBERS: return "the message has too many subscribers: raise SR_SUBSCRIBERS";
    case srERR_UNDEFINED: return "a function or variable that it needs is declared weak and defined nowhere, or only in a library (see SR_LINK_ALL)";
    case srERR_TASKS: return "too many tasks hold its RETURN pointers: define SR_TASK_ID, or raise SR_TASKS";
    case srERR_OVERRUN: return "the function wrote outside the memory that it was given";
    case srERR_UNDECIDED: return "only NULL may pass for a pointer that is undecided";
    case srERR_ARENA: return "the shared objects do not fit their arena: release some, or raise SR_ARENA_SIZE";
    case srERR_RELEASED: return "a shared object is gone: it was released, or the target was reset";
    case srERR_NOT_SHARED: return "a pointer leads into no shared object";
#if SR_HOSTED
    case srERR_VARIADIC: return "its variable arguments cannot be sent: mark a printf format with scl_printf, or capture a wrapper";
    case srERR_FORMAT: return "the format cannot be sent: only standard conversions that give text can, and not %n";
    case srERR_NO_VARIABLE: return "no such variable, or part of one, is captured";
    case srERR_OTHER_TYPE: return "the variable has another type on the target, or the copy is not of the whole variable";
    case srERR_READ_ONLY: return "the variable, or a part of it, is const or marked READ";
    case srERR_ABSENT: return "the part lies behind a pointer that is NULL, or past its count";
    case srERR_WATCH_SIZE: return "the target cannot watch so much at once: raise SR_WATCH_PARTS and SR_WATCH_BUFFER";
    case srERR_PERIOD: return "the target's clock stands still, or is too coarse for the period";
    case srERR_NOT_PLAIN: return "the part holds a union or a followed pointer: name a member";
    case srERR_NO_WATCH: return "nothing is watched: the target was reset, or the watch was not renewed in time";
    case srERR_BAD_DEVICE: return "that is not a device: write TCP:host:port or SERIAL:path:baud";
    case srERR_DEVICES: return "the program uses too many devices: raise SR_DEVICES";
    case srERR_OTHER_DEVICE: return "a pointer belongs to another device";
#endif
    default: return "an unknown error";
    }
}

void srSetErrorHandler(srErrorHandler replacement)
{
    SR_LOCK(PAL_LOCK_STATE);
    handler = replacement;
    describe = srStatusText;
    SR_UNLOCK(PAL_LOCK_STATE);
}

/* Fails the stubs that are running. */
static void count(const srCall *call)
{
    srLink.failures++;
    srLink.failedAs = call->srState == srERR_UNDEFINED ? srERR_UNDEFINED : srERR_NESTED;
}

#if SR_HOSTED

void srReport(srCall *call)
{
    const char *detail, *device;
    srErrorHandler chosen;
    char cause[sizeof call->srStory.srDetail + 160 + SR_DEVICE_NAME];

    SR_LOCK(PAL_LOCK_STATE);
    if (!srLink.isHost) count(call);
    chosen = handler;
    detail = *call->srStory.srDetail ? call->srStory.srDetail : srHostDetail(call->srState);
    /* The port's own cause names it already. */
    device = call->srState == srERR_NO_LINK && *detail ? 0 : srDeviceName();
    sprintf(cause, device ? "[%s] " : "%s", device ? device : "");
    sprintf(cause + strlen(cause), *detail ? "%s (%.999s)" : "%s%s", srStatusText(call->srState), detail);
    SR_UNLOCK(PAL_LOCK_STATE);
    if (chosen) {
        chosen(call->srName, call->srState, cause);
    } else {
        fprintf(stderr, "%s: %s\n", call->srName, cause);
        if (srLink.isHost || call->srState != srERR_UNDEFINED) exit(EXIT_FAILURE);
    }
}

#else

void srReport(srCall *call)
{
    if (!SR_IN_ISR()) {
        SR_LOCK(PAL_LOCK_STATE);
        count(call);
        SR_UNLOCK(PAL_LOCK_STATE);
    }
    if (handler) handler(call->srName, call->srState, describe(call->srState));
}

#endif
