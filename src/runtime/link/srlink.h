/* The runtime's own state, shared by its files.
 *
 * No thread is set aside for reading. Whichever needs a frame reads, one at a time, and the others sleep. So a proxy
 * that waits for its answer also serves the calls nested in it, and bare metal needs no threads at all. */
#ifndef SR_LINK_H
#define SR_LINK_H

#include <stddef.h>

#include "pal.h"
#include "srim.h"

/* AddressSanitizer, if the program has it. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SR_HAS_ASAN
#endif
#endif
#if defined(SR_HAS_ASAN) || defined(__SANITIZE_ADDRESS__)
#ifdef __cplusplus
extern "C" {
#endif
void __asan_poison_memory_region(void const volatile *, size_t);
void __asan_unpoison_memory_region(void const volatile *, size_t);
void *__asan_region_is_poisoned(void *, size_t);
#ifdef __cplusplus
}
#endif
#define SR_POISON(at, bytes) __asan_poison_memory_region(at, bytes)
#define SR_UNPOISON(at, bytes) __asan_unpoison_memory_region(at, bytes)
#define SR_IS_POISONED(at, bytes) (__asan_region_is_poisoned((void *)(at), bytes) != 0)
#else
#define SR_IS_POISONED(at, bytes) 0
#define SR_POISON(at, bytes) ((void)0)
#define SR_UNPOISON(at, bytes) ((void)0)
#endif

#define srFRAME_CALL 0x00
#define srFRAME_RETURN 0x40
#define srFRAME_FAIL 0x80
#define srFRAME_HELLO 0xC1
#define srFRAME_WELCOME 0xC2
#define srFRAME_HAIL 0xC3
#define srFRAME_EVENT 0xC4
#define srFRAME_REPORT 0xC5
#define srFRAME_CHANGED 0xC6
#define srFRAME_ROOM 0xC7
#define SR_FIRST_MARK 0xE0
#define SR_FRAME_TYPE 0xC0
#define SR_TAGS 64
#define SR_PROTOCOL 1
#define SR_MAX_DEPTH 64

/* The longest that a thread reads or sleeps before it looks again whether it should stop. */
#define SR_SLICE_MS 50

/* What belongs to a session is declared as SR_EACH(name), and used as SR_HERE(name): each device has its own. */
#if SR_HOSTED
extern SR_THREAD_LOCAL unsigned srDevice;
#define SR_EACH(name) name##OfDevice[SR_DEVICES + 1]
#define SR_HERE(name) name##OfDevice[srDevice]
#else
#define SR_EACH(name) name
#define SR_HERE(name) name
#endif

struct srSlot {
    srSlot *next;
    srSize size;
    srSize length; /* of the frame; more than the slot holds if it overflowed */
#if SR_CHECKED && SR_HOSTED
    void *checkRoom;
#endif
};

SR_STATIC_ASSERT(srSlotFitsItsHead, sizeof(srSlot) <= (3 + SR_HOSTED) * sizeof(void *));

#define SR_FRAME_OF(slot) ((unsigned char *)(slot) + SR_SLOT_HEAD)

/* Guarded by PAL_LOCK_STATE. */
typedef struct {
    unsigned char slots, serving, greeted;
    unsigned char failedAs; /* the status that the last of `failures` gives a stub */
    unsigned session;  /* changes when a session ends */
    unsigned failures; /* of proxies, so that the stub around one can fail too */
    srModule *modules;
    srSlot *freeSlots;
    srSlot *receiving; /* belongs to the thread that reads */
    srSize slotSize;
    srCall *waiting; /* proxies, the newest first */
    /* Set when their features are first used, so that a program without them links none of their code. */
    int (*deliver)(srSlot *slot, srCall *reader);
    void (*flushEvents)(void);
#if SR_HOSTED
    srStatus (*fetchShared)(const void *pointer);
    void (*hearEvent)(const srSlot *slot);
#endif
#if SR_THREADS
    void (*noteArrival)(void);
    unsigned char reading;
#if !SR_HOSTED
    unsigned char wakes; /* how many waits may yet end early because of palWake() */
#endif
    unsigned sleepers;
#endif
#if SR_HOSTED
    unsigned char isHost, connected, mismatched, peerPointerSize;
    unsigned char unsure; /* a new session is due once no call is open */
    unsigned char expected; /* what is coming looks like a frame that a call waits for */
    unsigned long heardAt;
    unsigned advances; /* how often the target has asked for more */
#endif
} srLinkState;

extern srLinkState SR_EACH(srLink);
#define srLink SR_HERE(srLink)

#if SR_THREADS
#define SR_LOCK(lock) palLock(lock)
#define SR_UNLOCK(lock) palUnlock(lock)
#define SR_WAKE() (srLink.sleepers ? srWake() : (void)0)
void srSleep(unsigned timeout);
#if SR_HOSTED
#define srWait palWait
#define srWake palWake
#else
/* As palWait() and palWake(), for a port that may round a short wait down to no ticks. */
void srWait(unsigned timeout);
void srWake(void);
#endif
#else
#define SR_LOCK(lock) ((void)0)
#define SR_UNLOCK(lock) ((void)0)
#define SR_WAKE() ((void)0)
#endif

/* For flags that a signal handler sets or an interceptor reads, where no lock may be taken. */
#if defined(__GNUC__) && (SR_HOSTED || (SR_THREADS && __GCC_ATOMIC_POINTER_LOCK_FREE == 2))
#define SR_LOAD(flag) __atomic_load_n(&(flag), __ATOMIC_RELAXED)
#define SR_STORE(flag, value) __atomic_store_n(&(flag), value, __ATOMIC_RELAXED)
#else
#define SR_LOAD(flag) (flag)
#define SR_STORE(flag, value) ((flag) = (value))
#endif

/* srcrc.c */
#define SR_CRC_START 0xFFFFFFFFUL
#define SR_CRC_RESIDUE 0xDEBB20E3UL /* after a frame and its own CRC */
srU32 srCrcByte(srU32 crc, unsigned byte);
srU32 srCrc(srU32 crc, const unsigned char *bytes, srSize count);
void srPrepareCrc(void);

/* srframe.c. A frame holds PAL_LOCK_WRITE from srOpenFrame() to srCloseFrame(), which abandons it if the call failed. */
void srOpenFrame(srCall *call, unsigned header);
void srCloseFrame(srCall *call);
/* Into the open frame, whatever the call's state and allowance. */
void srFrameByte(unsigned byte);
/* 1 when `slot` holds a sound frame, 2 if only other bytes came, 0 if none did, < 0 on error. */
int srReceive(srSlot *slot, unsigned timeout);
#if SR_PACED
/* Answers a mark, or with 0 a HELLO. */
void srTellRoom(unsigned mark);
#endif
#if SR_HOSTED
/* A port tells the rate of each line that it opens, with PAL_LOCK_WRITE held; 0 if it has none. */
void srSetLineRate(unsigned long baud, unsigned bitsPerByte);
/* How long what has been written still needs to leave, at that rate. */
unsigned long srSendingTime(void);
/* Says that it has all left, as it has early where the rate is only nominal. */
void srAllSent(void);
/* For the thread that reads: the last four bytes of the frame that it has just received. */
srU32 srLastCheck(void);
/* With PAL_LOCK_WRITE held. The two that write give 0 on error. */
int srWriteAll(const unsigned char *bytes, srSize count);
void srBeginPaced(unsigned header);
int srWritePaced(const unsigned char *bytes, srSize count);
/* With no lock held, before a greeting: it may find other firmware. */
void srResetPacing(void);
/* With PAL_LOCK_STATE held, which it may give up: after each read, with the frame that came or NULL. */
void srKeepPace(srSlot *slot);
#else
#define srSendingTime() 0
#endif

/* srlink.c, all with PAL_LOCK_STATE held. srPump() handles at most one frame, and gives what srReceive() gave, or
 * 0 for an error. */
int srPump(srCall *waiter, unsigned timeout);
void srJoin(srModule *im);
void srRelease(srSlot *slot);
void srEndSession(void);
void srReadFrom(srCall *call, srSlot *slot);

/* srserve.c. The first answers a CALL or a HELLO, and gives up PAL_LOCK_STATE while it works. */
void srServeFrame(srSlot *slot);
int srStopping(void);

/* srblock.c */
void srStart(srCall *call);
/* The next `count` bytes, in memory of their own. */
void *srTakeBytes(srCall *call, srSize count);

#if SR_CHECKED
/* Zeroed memory between guards for a stub's copy, or NULL if this one is not to be checked. */
void *srGuardedCopy(srCall *call, srSize bytes, int kept);
/* Before the function runs, and when the stub has ended, however it did. */
void srSumCopies(srCall *call);
void srEndChecks(srCall *call);
#endif

/* Limits the payload that a call writes from here on. */
#if SR_EXPLAINS
#define SR_ALLOW(call, bytes) ((call)->srAllowance = (call)->srStory.srPayload = (bytes))
#else
#define SR_ALLOW(call, bytes) ((call)->srAllowance = (bytes))
#endif

/* SR_COUNT() keeps a negative count only where a size has 64 bits. */
#define SR_EXPLAIN_COUNT(call, fails, count, max) \
    SR_EXPLAIN(call, fails, srERR_COUNT, \
               sizeof(count) == 8 && (count) == (srSize)SR_ABSENT ? "has a count that overflows, divides by zero or lies behind NULL" : \
               sizeof(count) < 8 && (count) == (srSize)-1 ? "has a count that is negative, or far past its limit" \
                                                          : "has a count of %d, and the limit is %u", count, max)

#if SR_EXPLAINS
/* srerror.c */
/* Ends a FAIL frame with what only the end that ran the function can know. */
void srTellCause(srCall *call);
/* The function changed a copy that does not come back. */
void srTellChanged(srCall *call, const srPlace *place);
#endif

#if SR_HOSTED
void srSuspect(srCall *call, int kind, const char *text, srUInt value, srUInt limit);
/* After the status of a FAIL frame. */
void srLearnCause(srCall *call);
/* With PAL_LOCK_STATE held. */
void srReadChanged(srSlot *slot);
#endif

/* srtest.c: a failure or a note. */
void srTestReport(int to, const char *file, int line, const char *message);

/* srcall.c */
unsigned long srTimeout(void);
unsigned srSlice(unsigned long since, unsigned long limit);
void srReport(srCall *call);
/* The frame that was arriving has proved sound. With PAL_LOCK_STATE held. */
void srNoteWhole(void);

#if SR_HOSTED
/* srlink.c. The name of the device in force, or NULL in a program that has named none. */
#define SR_DEVICE_NAME 320
const char *srDeviceName(void);
/* Why this thread has no device, or srOK. */
srStatus srDeviceRefusal(void);
/* For a port that has a line, and a PAL_LOCK_WRITE, for each device. The first is the rest of srUseDevice(). */
srStatus srChooseDevice(const char *name, int isWellFormed);
const char *srDeviceToOpen(void);
void srOnEachDevice(void (*action)(void));
/* With PAL_LOCK_STATE held. The first gives the other devices this one's IMs, and slots. */
void srShareModules(void);
void srTakeSlots(const srModule *im);
/* srhost.c, with PAL_LOCK_STATE held */
srStatus srGreet(void);
void srReadWelcome(srSlot *slot);
int srIsOwnHello(srSlot *slot);
const char *srHostDetail(srStatus status);
/* sraddress.c. Whether it is the host's stand-in for a named object of the target. */
int srIsStandIn(srAddress address);
/* srlink.c, likewise. The id of the CALL that `slot` begins, or 0 if too little has come; and who knows a SUID. */
int srPeekId(const srSlot *slot, srU32 *id);
int srHasEntry(srU32 suid, int withStub);
const char *srNameOf(srU32 suid);
/* srecho.c, likewise. A frame's `check` is its last four bytes. */
void srExpectEcho(unsigned header, srU32 check);
int srAwaitsEcho(unsigned header);
int srIsTargetsNextTag(unsigned tag);
int srTakeEcho(srSlot *slot, srU32 check);
void srTakeDamagedEcho(const unsigned char *bytes, srSize count, srU32 check);
void srAgeEchoes(int heard);
void srResetEchoes(void);
int srLineEchoes(void);
/* srconsole.c, for the thread that reads. It is given every byte but the delimiters. */
typedef enum { srENDS_SOUND, srENDS_ABANDONED, srENDS_UNSOUND } srEnding;
void srConsoleBytes(const unsigned char *bytes, srSize count);
void srConsoleDelimiter(srEnding ending);
/* After each read. `expected` says that what is coming looks like a frame that is awaited. */
void srConsolePause(int idle, int expected);
/* Whether the bytes that are coming followed a delimiter that may have opened a frame. */
int srMayBeInFrame(void);
/* sraddress.c */
void srAddAlias(srAlias *alias, srAddress remote, srAddress remoteSize);
#endif

#endif
