/* Variables: what generated code calls, and what a host program does. "Variables" in docs/protocol.md has the wire. */
#ifndef SR_VARIABLE_H
#define SR_VARIABLE_H

#include "srim.h"

/* How many variables, or parts of them, can be watched at once. */
#ifndef SR_WATCH_PARTS
#define SR_WATCH_PARTS (SR_HOSTED ? 256 : 16)
#endif

/* The bytes of each of the two buffers of samples: one fills while the other is sent. At most 16384. */
#ifndef SR_WATCH_BUFFER
#define SR_WATCH_BUFFER (SR_HOSTED ? 16384 : sizeof(int) < 4 ? 96 : 768)
#endif

/* A sample that is later than this is lost. One that is less late is taken late, and stamped with that moment. */
#ifndef SR_WATCH_LATE_MS
#define SR_WATCH_LATE_MS (SR_HOSTED ? 250 : 20)
#endif

#ifdef __cplusplus
extern "C" {
#endif

#if SR_HOSTED
/* For a host program. A path is a name with .member and [index] steps. `srCopy` is the program's own object of the
 * whole variable's type, and only the part that the path names is read from it or written to it. */
srStatus srGetVariable(const char *srPath, void *srCopy, size_t srCopySize);
srStatus srSetVariable(const char *srPath, const void *srCopy, size_t srCopySize);

typedef struct {
    const char *srPath;
    void *srCopy;
    size_t srCopySize;
} srWatched;

typedef struct {
    srUInt srMicroseconds; /* by the target's clock */
    unsigned long srLost;  /* how many samples are missing just before this one */
} srStamp;

/* Replaces the watch, or with no parts ends it. srNextSample() waits for a sample and puts it in the copies. Call it
 * from one thread, at least every 5 seconds. */
srStatus srWatch(const srWatched *srParts, unsigned srCount, unsigned long srMicroseconds);
srStatus srNextSample(srStamp *);
#endif

#define srOP_GET 10
#define srOP_SET 11
#define srOP_WATCH 12
#define srOP_RENEW 13
#define srEVENT_SAMPLES 6

/* What a slot needs for these operations, besides the longest text behind a pointer. */
#define SR_VARIABLE_ROOM (SR_HOSTED ? 16448 : 320)

/* Puts one leaf, or gets it. What is got is stored only by srLEAF_STORE, so that a bad value changes nothing. */
#define srLEAF_PUT 0
#define srLEAF_CHECK 1
#define srLEAF_STORE 2
typedef void (*srLeafMover)(srCall *, int srHow, srU32 srLeaf, void *srHostCopy);

typedef struct {
    srU32 srId, srHash, srLeaves;
    srLeafMover srMove;
} srVariable;

typedef struct srVariables {
    const srVariable *srAll;
    unsigned srCount;
    struct srVariables *srNextTable;
} srVariables;

/* Some leaves in a row. */
typedef struct {
    const srVariable *srOf;
    srU32 srFirst, srCount;
} srSpan;

/* For a leaf behind a pointer that does not lead to it. It is read as this many zero bytes, and cannot be written. */
void srMoveAbsent(srCall *, int srHow, unsigned srBytes);

/* An IM with variables has these in its entry points and its srControl. */
void srPollVariables(srModule *, srVariables *);
void srServeVariables(srModule *, srVariables *);
void srControlVariables(srCall *, srVariables *, unsigned srOperation);

#if SR_HOSTED
/* A variable, a member or an array's element. Those inside it start at the index srInner of the same table. */
typedef struct {
    const char *srName;
    srU32 srFirst, srLeaves, srLength;
    unsigned srInner, srInnerCount;
    int srIsPlain;
} srShape;

/* The first shapes are those of srAll. */
typedef struct srHostVariables {
    srModule *srIm;
    const srVariable *srAll;
    const srShape *srShapes;
    const size_t *srSizes;
    unsigned srCount;
    struct srHostVariables *srNextTable;
} srHostVariables;
void srOfferAtHost(srHostVariables *);
#endif

/* The runtime's own. srGetSpan() gives 0 at the command's end, or when it fails. */
void srOfferVariables(srVariables *);
int srGetSpan(srCall *, srSpan *);
void srBeginCopy(srCall *, unsigned char *srTo, srSize srRoom);
void srServeGet(srCall *);
void srServeSet(srCall *);

#ifdef __cplusplus
}
#endif

#endif
