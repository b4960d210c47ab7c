/* What generated code calls. docs/protocol.md says what goes on the wire.
 *
 * Errors are sticky: after the first, a "put" does nothing and a "get" gives zero or NULL. So generated code checks
 * once, before it runs the function. Every name here starts with "sr", to stay clear of the user's macros. */
#ifndef SR_IM_H
#define SR_IM_H

#include "sr.h"
#include "srcompiler.h"
#include "srconfig.h"
#include "srdiagnose.h"

#if SR_HOSTED
#include <stdarg.h>
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct srSlot srSlot;
typedef struct srModule srModule;
typedef struct srRetention srRetention;
typedef void (*srFunction)(void);

/* A pointer and its room, or a union's active member, remembered from the command until the response. */
typedef struct {
    void *srData;
    srSize srCount;
} srNote;

typedef struct {
    unsigned char *srNext, *srEnd;
} srRegion;

typedef void *(*srAllocator)(srCall *, srSize);

#define SR_FEW_NOTES 4

/* One call, as its proxy, stub or tracer sees it. What is used most comes first, where short instructions reach. */
struct srCall {
    srStatus srState;
    unsigned srHeader, srWriting;
    unsigned char srDepth, srTracing, srAttempts, srServing;
    const unsigned char *srNext, *srEnd; /* what is left to read */
    unsigned char *srLow;                /* from here to srNext the frame is spent, and can hold byte buffers */
    srRegion srScratch, srKept;
    srAllocator srAllocate; /* for the next pointer only */
    void (*srEmit)(srCall *, const void *, srSize);
    srU32 srAllowance; /* the bytes that may still be written */
    srNote *srNoteRead, *srNoteWrite, *srNoteEnd;
    void *srPoolBlocks; /* to be freed when the call ends */
    void (*srFinish)(srCall *);
    unsigned srSession;
    unsigned srFailures; /* the link's count when a stub began */
    srNote srFew[SR_FEW_NOTES];
    srRetention *srRetained;
    /* For proxies only. */
    srModule *srIm;
    srSlot *srFrame;
    srU32 srId;
    const char *srName;
    srCall *srOuter;
    srSlot *srHanded; /* a call from the other end, for this thread to serve */
#if SR_CHECKED
    srChecks srChecking;
#endif
#if SR_EXPLAINS
    srAccount srStory; /* last, since its text need not be cleared */
#endif
};

typedef struct {
    void (*srStub)(srCall *);
    srU32 srHash;
} srEntry;

/* What only the host's side has: the entries' names, and what to do when a session has started. */
typedef struct {
    const char *const *srNames;
    void (*srGreeted)(void);
} srHostPart;

#define srIM_SERVES 1       /* has stubs */
#define srIM_ACCESS_CLASS 2 /* gets every call that no other IM has registered for */

struct srModule {
    srModule *srNextModule;
    unsigned char srAttached, srFlags, srSlots;
    srSize srSlotSize;
    void *srMemory;
    srU32 srDigest, srMaxPayload, srFirstSuid, srEntryCount;
    const srEntry *srEntries;
    const srU32 *srSuids; /* NULL when they count up from srFirstSuid */
    /* Serves an operation other than a call or a hash, or returns 0. */
    int (*srControl)(srCall *, srU32 srId);
    const srHostPart *srHost;
};

#define srOP_CALL 0
#define srOP_HASH 1
#define srOP_OVERRIDE 2
#define srOP_FETCH 3
#define srOP_OBJECT 4
#define srOP_TRACE 5
#define srOP_REGISTER 6
#define srOP_TO_OWNER 7
#define srOP_PARAMETERS 8
#define srOP_AMEND 16
#define SR_ID(operation, subject) ((srU32)(operation) << 24 | (subject))

/* Memory. A slot holds one frame and all that is decoded from it. Up to SR_IN_PLACE byte buffers stay in the frame: each
 * may slide down by less than the alignment, and has its flag to slide over. */
#define SR_IN_PLACE 4
#define SR_SLOT_HEAD ((3 + SR_HOSTED) * sizeof(void *) + SR_IN_PLACE * (SR_MOST(SR_ALIGNMENT, 2) - 2))
/* A header, an id and a checksum. */
#define SR_FRAMING (SR_HOSTED ? 16 : 9)
#define SR_BLOCKS(count) ((count) * (srSize)SR_ALIGNMENT)
/* A PC has memory to spare, and its integers may be wider than the database says. */
#define SR_SLOT_SIZE(bytes) \
    ((SR_SLOT_HEAD + SR_FRAMING + (bytes) * (SR_HOSTED + 1) + SR_HOSTED * 4096 + 7) / 8 * 8)
/* What is set aside for data whose worst case is past the maximum payload. */
#define SR_DECODED(payload) ((srSize)(payload) * (SR_HOSTED ? 8 : 2))
#ifdef SR_CALL_DEPTH
#define SR_SLOTS(calls_out) (SR_CALL_DEPTH)
#else
#define SR_SLOTS(calls_out) (SR_HOSTED ? 32 : (calls_out) ? 3 : 1)
#endif

/* The module. */
void srAttach(srModule *);
void srPoll(srModule *);
void srStubThread(srModule *);

#if SR_HOSTED
/* A static object as the device in force has it: the object itself, or else a twin that starts as zeros. */
void *srOwn(void *srOriginal, srSize srBytes);
/* After a stub's function, which may have called srUseDevice(): goes back to the device whose call it is. */
void srResumeDevice(void);
#else
#define srOwn(original, bytes) (original)
#endif

/* A stub gets its arguments, runs the function if srRun() agrees, and puts the results. */
int srRun(srCall *);

/* A proxy puts its arguments for as long as srAttempt() says, and gets the results if srOk(). */
void srBegin(srCall *, srModule *, srU32 srId, const char *srName);
int srAttempt(srCall *);
void srEnd(srCall *);
/* As srEnd(), but gives the status rather than run the error handler. */
srStatus srEndQuietly(srCall *);

/* For an interceptor whose original is declared weak and defined nowhere. It fails as a proxy does. */
void srMissing(const char *srName);

int srOk(const srCall *);
void srFail(srCall *, srStatus);
void srCheck(srCall *, int srHolds, srStatus);

/* Numbers. A "get" fails on a value that needs more bits than it is given. */
void srPutByte(srCall *, int);
void srPutSigned(srCall *, srInt);
void srPutUnsigned(srCall *, srUInt);
void srPutBits(srCall *, srUInt, unsigned srBits);
void srPutFloat(srCall *, float);
void srPutDouble(srCall *, double);
void srPutLongDouble(srCall *, long double);
unsigned char srGetByte(srCall *);
int srGetBool(srCall *);
srInt srGetSigned(srCall *, unsigned srBits);
srUInt srGetUnsigned(srCall *, unsigned srBits);
srInt srFit(srCall *, srInt, unsigned srBits, int srIsSigned);
int srAnyBit(const volatile void *, srSize);
float srGetFloat(srCall *);
double srGetDouble(srCall *);

/* The commonest cases need no 64-bit code. A number comes first, where the call before has left it, and an argument
 * less is flash saved in every stub. */
void srPutWord(srU32, srCall *);
void srPutInt(int, srCall *);
srU32 srGetWord(srCall *, unsigned srBits);
long srGetNarrow(srCall *, unsigned srBits);
long srGetInt32(srCall *);
srU32 srGetUint32(srCall *);
#if !SR_HOSTED
#define srPutSigned(call, n) (sizeof((n) + 0) == sizeof(int) ? srPutInt((int)(n), call) : srPutSigned(call, n))
#define srPutUnsigned(call, n) (sizeof((n) + 0) <= sizeof(srU32) ? srPutWord((srU32)(n), call) : srPutUnsigned(call, n))
#define srGetSigned(call, bits) ((bits) == 32 ? srGetInt32(call) : (bits) < 32 ? srGetNarrow(call, bits) : srGetSigned(call, bits))
#define srGetUnsigned(call, bits) \
    ((bits) == 32 ? srGetUint32(call) : (bits) < 32 ? srGetWord(call, bits) : srGetUnsigned(call, bits))
#endif

/* Opaque pointers. */
void srPutAddress(srCall *, srAddress);
srAddress srGetAddress(srCall *, unsigned srBits);

/* Bytes and strings, into and from memory that exists. A string's limit counts its terminator. */
void srPutRaw(srCall *, const void *, srSize);
void srGetRaw(srCall *, void *, srSize);
void srPutString(srCall *, const void *, srSize srLimit);
void srGetString(srCall *, void *, srSize srLimit);
void srPutWideString(srCall *, const void *, srSize srLimit, srSize srUnit);
void srGetWideString(srCall *, void *, srSize srLimit, srSize srUnit);

/* Pointers: each moves the flag and checks the count. A "put" says whether contents follow; a "get" gives zeroed
 * memory for them, or NULL. The "Bytes" and "Text" forms move the contents too. */
int srPutFlag(srCall *, const volatile void *);
int srPutBlock(srCall *, const volatile void *, srSize srCount, srSize srMax);
void srPutBytes(srCall *, const void *, srSize srCount, srSize srMax);
int srGetFlag(srCall *);
void *srGetOne(srCall *, srSize srBytes);
void *srGetBlock(srCall *, srSize srCount, srSize srMax, srSize srElementSize);
void *srGetCountedBytes(srSize srCount, srCall *, srSize srMax);
#define srGetBytes(call, count, max) srGetCountedBytes(count, call, max)
void *srGetText(srCall *, srSize srMax);
void *srGetWideText(srCall *, srSize srMax, srSize srUnit);
/* srGetBlock() and then srRemember(). */
void *srGetCountedOut(srSize srCount, srCall *, srSize srMax, srSize srElementSize);
#define srGetOut(call, count, max, element_size) srGetCountedOut(count, call, max, element_size)

/* Around a pointer to a recursive type. */
int srEnter(srCall *);
void srLeave(srCall *);

/* Zeroed memory: from the slot, unless srUse() has named another allocator for this one pointer. */
void *srAllocate(srCall *, srSize srBytes);
void srUse(srCall *, srAllocator);
void *srFromKept(srCall *, srSize);
void *srFromPool(srCall *, srSize);
void srKeepIn(srCall *, void *, srSize);
/* Aligns the next block from the slot, or from the kept memory, more strictly than SR_ALIGNMENT does. */
void srAlignNext(srCall *, srSize srAlignment);
/* Frees a POOL pointer once it has been sent. */
void srFreeAfter(srCall *, const void *);

/* For MALLOC pointers. An IM defines its own allocator, since firmware need have no heap. */
#define SR_HEAP_ALLOCATOR(name) \
    static void *name(srCall *srFor, srSize srBytes) \
    { \
        void *srMade = calloc(srBytes ? srBytes : 1, 1); \
        srCheck(srFor, srMade != 0, srERR_NO_MEMORY); \
        return srMade; \
    }
#if SR_HOSTED
/* For those that a function of the library frees. The second gives 0 for a pointer that the first did not give. */
void *srFromNotedHeap(srCall *, srSize);
int srFreeHeapCopy(const volatile void *);

/* For the proxy of a function like printf: its text, and srEnd() with the text to free. */
char *srFormat(srCall *, srSize srMax, const char *, va_list);
void srEndFormatted(srCall *, const char *srText);
#endif

/* What a proxy's RETURN pointers point at. Each thread has its own, and an RTOS need have no thread-local storage. */
#if SR_THREADS && !SR_HOSTED
#define SR_RETURNED(name, bytes) \
    static struct { srAddress srHolders[SR_TASKS]; unsigned char srBytes[SR_TASKS][bytes]; } name
#define SR_RETURN_IN(call, name) srKeepForTask(call, name.srHolders, name.srBytes, sizeof name.srBytes[0])
void srKeepForTask(srCall *, srAddress *srHolders, void *, srSize srEach);
#else
#define SR_RETURNED(name, bytes) static SR_THREAD_LOCAL unsigned char name[bytes]
#define SR_RETURN_IN(call, name) srKeepIn(call, srOwn(name, sizeof name), sizeof name)
#endif

/* Notes are recalled in the order in which they were made. */
void srNotesIn(srCall *, srNote *, srSize srCount);
void srRemember(srCall *, const volatile void *, srSize srCount);
srNote srRecall(srCall *);
/* How many elements of the room come back. */
srSize srFilled(srSize srRoom, srInt srCount);
int srIsError(srInt srCount);
/* For a byte buffer: srLimit() cuts the next note to what was filled, and the others recall it and move the bytes. */
void srLimit(srCall *, srInt srCount);
void srPutBack(srCall *);
void srGetBack(srCall *);

/* On a PC, INOUT data is written only where it has changed, since it may be a literal. Bytes and strings are updated in
 * place; all else is received into a draft, which is then settled. A result that lasts outlives the proxy's next call. */
#if SR_HOSTED
void srWriteChanges(void *srTo, const void *srNow, const void *srBefore, srSize);
void srUpdateRaw(srCall *, void *, srSize);
void srUpdateBack(srCall *);
void srUpdateString(srCall *, void *, srSize srLimit);
void srUpdateWideString(srCall *, void *, srSize srLimit, srSize srUnit);
void *srDraft(srCall *, void *, srSize srBytes, srSize srElementSize);
void srSettle(void *);
void *srLasting(srCall *, void *, srSize srBytes);
void *srLastingText(srCall *, void *, srSize srUnit);
#else
#define srUpdateBack srGetBack
#define srUpdateString srGetString
#define srUpdateWideString srGetWideString
#define srDraft(call, original, bytes, element_size) (original)
#define srSettle(draft) ((void)0)
#define srLasting(call, data, bytes) (data)
#define srLastingText(call, text, unit) (text)
#endif

/* A count or discriminant that is behind a NULL pointer, or does not travel. */
#define SR_ABSENT (-(srInt)((srUInt)-1 >> 1) - 1)

/* Counts that are expressions. SR_ABSENT is one that has no value, and so is all that is made of it. */
srInt srUnsignedOperand(srUInt);
srInt srSum(srInt, srInt);
srInt srDifference(srInt, srInt);
srInt srProduct(srInt, srInt);
srInt srQuotient(srInt, srInt);
srInt srRemainder(srInt, srInt);
srInt srShiftedLeft(srInt, srInt);
srInt srShiftedRight(srInt, srInt);
srSize srRoomFor(srInt);
/* What comes back of the next note's pointer. Unless that is NULL, a negative count fails the call. */
srInt srNewCount(srCall *, srInt);

/* The end of a buffer travels as its distance in elements. The "get" gives it as far from NULL, until srEndAfter(). */
srInt srDistance(srAddress srFrom, srAddress srTo, srSize srEach);
void srPutDistance(srCall *, srAddress srFrom, srAddress srTo, srSize srEach);
void *srGetDistance(srCall *, srSize srEach);
void *srEndAfter(srCall *, srAddress srFrom, srAddress srTo);

/* An array that ends with NULL or zero. Its length counts that element, and is 0 for a NULL pointer. */
srSize srPutLength(srCall *, const volatile void *, srSize srEach, srSize srMax);
srSize srGetLength(srCall *);
void srCheckTerminated(srCall *, const volatile void *, srSize srEach, srSize srCount);

/* The end of a variable-size struct: `srCount` elements and `srRest` bytes more, after `srStart` bytes. */
typedef struct {
    srSize srCount, srRest;
} srTail;
srTail srPutCounted(srCall *, srSize srCount, srSize srMax);
srTail srGetCounted(srCall *, srSize srMax);
srTail srPutSized(srCall *, srSize srBytes, srSize srMaxCount, srSize srLeast, srSize srStart, srSize srElementSize);
srTail srGetSized(srCall *, srSize srMaxCount, srSize srElementSize);
srSize srTailBytes(srTail, srSize srLeast, srSize srStart, srSize srElementSize);

/* Callbacks. `srOurs` holds the functions that this end has passed; `srTheirs` are stand-ins for the other end's. */
void srPutCallback(srCall *, srFunction, srFunction *srOurs, const srFunction *srTheirs);
srFunction srGetCallback(srCall *, srFunction *srOurs, const srFunction *srTheirs);
srFunction srGetCallee(srCall *, srFunction *srOurs);
#if SR_HOSTED
/* A host's stand-ins serve all its devices, so each is bound to one slot of one device when it is first given out.
 * srUnbind() and srBoundSlot() lead back to that slot, and fail the call if it is another device's. */
typedef struct {
    unsigned srIsBound, srOfDevice, srSlotThere;
} srBinding;
srFunction srBind(srCall *, srFunction, const srFunction *srTheirs, srBinding *);
srFunction srUnbind(srCall *, srFunction, const srFunction *srTheirs, const srBinding *);
unsigned srBoundSlot(srCall *, const srBinding *);
#endif

/* RETAINED pointers. `srMove` puts or gets the elements; NULL if they cannot be fetched. */
typedef struct {
    void *srData;
    srSize srCount;
    void (*srMove)(srCall *, void *, srSize);
} srRetainedBlock;

struct srRetention {
    srRetainedBlock *srBlocks;
    srSize srRoom, srCount;
    srModule *srIm;
    srU32 srSuid;
    srRetention *srNextRetention;
};
void srRetainIn(srCall *, srRetention *);
void srRetain(srCall *, const volatile void *, srSize srCount, void (*srMove)(srCall *, void *, srSize));
void srServeFetch(srCall *, srRetention *);

/* Overrides. On the target, a flag says that the host has taken a function's calls in this session. */
typedef unsigned srOverrideFlag;
void srServeOverride(srCall *, srOverrideFlag *);
int srOverridden(const srOverrideFlag *);
/* As srEnd(), but returns 0 if the host has gone and the local code should run. */
int srEndOverride(srCall *, srOverrideFlag *);
/* After that: the number under which the host wants the original's result, to amend it, or else 0. */
#define SR_AMENDMENT(call) ((call)->srState >= 128 ? (call)->srState : 0)

/* For the host's srGreeted: tells the target of an override, and learns where an object is. */
typedef struct srAlias {
    const volatile void *srLocal;
    srSize srElementSize, srElements; /* an object that is no array is one element */
    srU32 srObjectId, srSecondId;
    srAddress srRemote, srRemoteSize; /* of the first element */
    struct srAlias *srNextAlias;
} srAlias;
void srAnnounceOverride(srModule *, srU32 srSuid);
void srResolveAlias(srModule *, srAlias *);
/* For srOVERRIDE_SET() and srOVERRIDE_RESET(). Until one of them, each device has the program's own definition. */
typedef struct {
    srFunction srDefined, srReplacement;
    int srIsReplaced;
} srOverride;
srStatus srSetOverride(srModule *, srU32 srSuid, srOverride *, srFunction);
srFunction srOverrideInForce(srOverride *);
srFunction srReadFunction(const srFunction *);

/* Messages. A mailbox has this end's handlers, and on the target the roles that the host has taken. */
#define srROLE_OWNER 0
#define srROLE_OVERRIDE 1
#define srROLE_SUBSCRIBER 2
#define SR_RECEIVERS (srROLE_SUBSCRIBER + SR_SUBSCRIBERS)
typedef struct {
    srFunction srLocal[SR_RECEIVERS];
    srOverrideFlag srRemote[srROLE_SUBSCRIBER + 1];
} srMailbox;
srStatus srRegister(srMailbox *, srModule *, srU32 srSuid, unsigned srRole, srFunction srHandler, int srTaken);
void srServeRegister(srCall *, srMailbox *);
void srAnnounceRoles(srMailbox *, srModule *, srU32 srSuid);
/* Gives each receiver in turn, starting from one of these places. A NULL handler is the host. */
#define srTO_OVERRIDE 0u
#define srTO_OWNER 2u
#define srTO_SUBSCRIBERS 4u
int srNextReceiver(srMailbox *, unsigned *srPlace, srFunction *srHandler);
/* The block then takes one more srPoolFree(). */
void srPoolShare(const void *);

/* Trace events. If srOpenEvent() agrees, put the rest of the event and call srCloseEvent(). */
#define srEVENT_DROPPED 0
#define srEVENT_CALL 1
#define srEVENT_RETURN 2
#define srEVENT_TRACE_POINT 3
#define srEVENT_TEST_POINT 4
#define srEVENT_LOG 5
void srBeginTrace(srCall *, srU32 srSuid);
int srOpenEvent(srCall *, unsigned srKind);
void srCloseEvent(srCall *);
void srServeTrace(srCall *);

/* The two may overlap if the copy goes to the lower address. */
void srCopy(void *, const void *, srSize);
void *srZero(void *, srSize);

#ifdef __cplusplus
}
#endif

#endif
