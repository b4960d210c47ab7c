/* Shared objects: what generated code calls. "Shared objects" in docs/protocol.md has the rules.
 *
 * A type is described by a table, which each end's compiler fills in. Its values are its "leaves", numbered alike at
 * both ends whatever the layout, so a change or a pointer into an object travels as a leaf's number. */
#ifndef SR_SHARED_H
#define SR_SHARED_H

#include <stddef.h>

#include "srim.h"

#ifdef __cplusplus
extern "C" {
#endif

#define srOP_SHARE 9

/* What a part is. The parts after a repeat are those of its first element. */
#define srIS_BYTE 0
#define srIS_UNSIGNED 1
#define srIS_SIGNED 2
#define srIS_FLOAT 3
#define srIS_DOUBLE 4
#define srIS_LONG_DOUBLE 5
#define srIS_POINTER 6
#define srIS_CALLBACK 7
#define srIS_REPEAT 8

/* How a pointer is passed. */
#define srLASTING 1    /* its object outlives the call */
#define srENDING 2     /* its object ends with the call */
#define srTEXT 4       /* its count is its length and one */
#define srBLANK 8      /* its object may hold anything, since the call is to set it up */
#define srBY_HOST 16   /* for a member: which ends follow it. It is an address to the others */
#define srBY_TARGET 32
#define srUNDECIDED 64 /* for a member: its question refuses the call, and says why */

typedef struct {
    srSize srOffset, srStep, srCount;  /* a bit-field has no step */
    srU32 srMore;                      /* a repeat's leaves for each element; a pointer's most elements */
    unsigned short srInner;            /* a repeat's parts; the kind that a pointer points at */
    unsigned short srQuestion, srGuard; /* 0, or what srAsk is asked for its count or value, and for whether it is in use */
    unsigned char srIs, srFlags;       /* a bit-field's flags are its width */
} srPart;

typedef struct {
    srSize srBytes, srAlignment, srLeaves, srPartCount;
    const srPart *srParts;
    /* With `srValue`, it sets a bit-field or gets a callback. */
    srInt (*srAsk)(srCall *, void *srElement, unsigned srQuestion, const srInt *srValue);
} srKind;

typedef struct {
    const srKind *srKinds;
    unsigned srKindCount;
    srU32 srSubject; /* tells this IM from others in the program */
    void *srArena;
    srSize srRoom;
} srSharingSetup;

typedef struct srSharing {
    const srSharingSetup *srSetup;
    srSize srTop;                    /* the arena is in use up to here */
    srSize srResumeAt, srResumeLeaf; /* where changes go on that did not fit a frame */
    srSize srPeerRoom;               /* for changes in one frame to the target */
    srU32 srLastId;
    unsigned srSession;
    unsigned char srIsHost, srWatched;
    struct srSharing *srNextSharing;
} srSharing;

#define SR_SHARING(setup, is_host) {&setup, 0, 0, 0, 0, 0, 0, is_host, 0, 0}
#define SR_PLACE(type, member) offsetof(type, member), sizeof(((type *)0)->member)

/* A pointer as an argument or a result. The "get" checks that its object has room for the count. */
void srPutShared(srCall *, srSharing *, const volatile void *, unsigned srKind, srSize srCount, srSize srMax, unsigned srFlags);
void *srGetShared(srCall *, srSharing *, unsigned srKind, srSize srCount, srSize srMax, unsigned srFlags);

/* The target's changes end its frames, and the host's begin its own. */
void srPutChanges(srCall *, srSharing *);
void srGetChanges(srCall *, srSharing *);
void srServeShare(srCall *, srSharing *);
/* After a proxy's call, be it failed: ends the objects that lasted only for it. */
void srEndSharing(srCall *, srSharing *);

/* The host's. The first takes the place of srAttempt(), and runs the command once more beforehand, to see its pointers. */
int srAttemptSharing(srCall *, srSharing *);
void srTakeChanges(srCall *, srSharing *);
/* Likewise runs a stub's response twice. */
int srReplySharing(srCall *, srSharing *);
/* That of the device in force. */
srSharing *srOwnSharing(srSharing *);

#ifdef __cplusplus
}
#endif

#endif
