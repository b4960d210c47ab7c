/* What the files for shared objects have in common.
 *
 * An object is at home at one end, and the other has a copy. Both keep a shadow of what they last agreed on, so that
 * each can tell its own changes from the other's. A leaf that must be sent again gets a shadow that differs. */
#ifndef SR_ARENA_H
#define SR_ARENA_H

#include "srlink.h"
#include "srshared.h"

/* Each operation among changes starts with one of these. */
#define srDO_END 0
#define srDO_SET 1
#define srDO_SET_LOOSELY 2
#define srDO_MAKE 3
#define srDO_RELEASE 4
#define srDO_ABANDON 5
#define srDO_READ 6
#define srDO_NAME 7
/* After srDO_END. */
#define srEND_MORE 1
#define srEND_WATCHING 2
#define srEND_FOLLOW 4
/* The longest that an operation with one leaf can be. */
#define SR_LONGEST_LEAF 56

/* A reference starts with one of these. */
#define srREF_NULL 0
#define srREF_ADDRESS 1
#define srREF_OBJECT 2

/* A block's state. */
#define srFREE 0
#define srLIVE 1
#define srRELEASED 2  /* the other end has yet to be told */
#define srREPLACED 3  /* likewise, but its code may still point at the copy */
#define srABANDONED 4 /* such a copy, which stays until its room is needed */
#define srLEFT_OVER 5 /* from an ended session */

/* A block's marks. The first two are sent with its definition. */
#define srUNWATCHED 1 /* its changes are sent only when they are asked for */
#define srNAMED 2     /* it outlasts the session */
#define srNEW 4       /* the other end has yet to hear of it */
#define srREACHED 8   /* by the present call */
#define srFOLLOWED 16
#define srUNSET 32    /* the present call is to set it up */
#define srASKED 64
#define srWRITTEN 128 /* on the host: by the target */

typedef struct {
    srSize size; /* of the whole block in the arena */
    srSize count;
    unsigned char *data, *shadow;
    const srKind *kind;
    const srCall *owner; /* set if it lasts only for that call */
    srU32 id;            /* odd if it is at home on the target */
    unsigned char state, marks;
#if SR_HOSTED
    /* What the host must take back if this call fails. */
    const srCall *madeBy, *sentBy;
    srSize sentFrom, sentTo;
    srSize stated; /* the count that the copy is to have, if that is more */
    const void *thread; /* of its owner */
    const char *parameter; /* as which it was last passed */
#endif
} srBlock;

#define SR_BYTES_OF(block) ((block)->count * (block)->kind->srBytes)
#define SR_IS_LENT(block) ((int)((block)->id & 1))
#define SR_IS_HOME(sharing, block) (SR_IS_LENT(block) != (sharing)->srIsHost)
#define SR_MARK(block, added) ((block)->marks = (unsigned char)((block)->marks | (added)))
#define SR_UNMARK(block, removed) ((block)->marks = (unsigned char)((block)->marks & ~(removed)))
#define SR_EACH_BLOCK(sharing, block) for (block = srNextBlock(sharing, 0); block; block = srNextBlock(sharing, block))

/* One leaf. `left` counts it and those of its part that follow it. `base` is what srAsk takes for it. */
typedef struct {
    const srPart *part;
    srSize leaf, offset, left, base;
} srSpot;

/* A pointer, and what it needs of an object. */
typedef struct {
    unsigned char *data;
    const srKind *kind;
    srSize count;
    unsigned flags;
#if SR_HOSTED
    srSize stated; /* a caller may state more room than it has, if it knows that less is used */
#endif
} srWant;

/* The arena. All else needs the lock. On the host a thread may take it again, and takes it before it opens a frame. */
void srLockSharing(srSharing *);
void srUnlockSharing(void);
srBlock *srNextBlock(const srSharing *, const srBlock *);
/* `home` is the object's own memory, or NULL for a copy. */
srBlock *srNewBlock(srCall *, srSharing *, srU32 id, const srKind *, srSize count, unsigned char *home);
srBlock *srNewObject(srCall *, srSharing *, const srWant *);
srBlock *srBlockNamed(const srSharing *, srU32 id);
/* The block that has what is wanted. A want with no kind is an address, which may be a block's end. */
srBlock *srBlockFor(const srSharing *, const srWant *, unsigned state);
/* The first copy that something has written past. */
const srBlock *srFindOverrun(const srSharing *);
#if SR_HOSTED
/* Puts the copies that such a write has run into back to their shadows, and says whether there were any. */
int srRestoreCopies(const srSharing *);
#endif

/* Leaves. */
int srSpotOf(const srBlock *, srSize leaf, srSpot *);
int srFits(const srKind *, srSize offset, const srKind *inner, srSize count);
int srIsInUse(const srBlock *, const srSpot *, unsigned char *in);
int srIsChanged(const srBlock *, const srSpot *);
void srUnsend(const srBlock *, srSize offset, srSize bytes);
void srPutPosition(srCall *, const srBlock *, srSize offset);
srSize srGetPosition(srCall *, const srBlock *);

/* What was readable is taken to stay so until srForgetReadable(), which is told how deep the stack is: what lies
 * beyond has ended, and is about to hold the runtime's own frames. */
#if SR_HOSTED
int srIsReadable(const void *, srSize);
void srForgetReadable(const void *frame);
#ifdef __GNUC__
/* A sanitizer may move a variable off the stack. */
#define SR_FRAME(variable) __builtin_frame_address(0)
#else
#define SR_FRAME(variable) ((const void *)&(variable))
#endif
#else
#define srIsReadable(data, bytes) 1
#define srForgetReadable(frame) ((void)0)
#endif

/* References. */
void srPutId(srCall *, srSharing *, srBlock *);
/* `holder` is the block being written, if any. A frame that made it anew would free it under the writer. */
srBlock *srGetId(srCall *, srSharing *, const srBlock *holder);
void srPutReference(srCall *, srSharing *, srBlock *, const unsigned char *pointer);
unsigned char *srGetReference(srCall *, srSharing *, const srBlock *holder, srBlock **);
/* Works out a text's count. Gives srOK, or why the want cannot be met. */
srStatus srMeasure(srWant *, srSize max, int mayBeRubbish);
int srIsFollowed(const srSharing *, const srBlock *, const srPart *);
/* What the pointer at a leaf wants. */
srStatus srWantAt(const srSharing *, const srBlock *, const srSpot *, srWant *);
/* Passes to `take` what the pointers in objects want that no object has yet. Gives whether there was any. */
int srFollowPointers(srCall *, srSharing *, void (*take)(srCall *, srSharing *, const srWant *));

/* Changes. The first gives whether more are left than `room` took. */
int srPutSomeChanges(srCall *, srSharing *, srSize room, const srCall *sender);
/* Gives the flags that end them. */
unsigned srApplyChanges(srCall *, srSharing *);

#if SR_HOSTED
/* Takes a pointer of a command that is only being looked at, and says whether it was one. */
int srNoteWant(srCall *, const srWant *);
/* Cuts a want's count to what can be read. */
void srKeepReadable(srWant *);
/* The IMs' arenas that the device in force has used. */
extern srSharing *SR_EACH(srSharings);
/* Tells the other devices what memory holds this one's state; and fails a call that would send it theirs. */
void srRenewClaims(void);
void srCheckClaims(srCall *, const srSharing *);
#endif

#endif
