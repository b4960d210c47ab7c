/* What generated code calls to say which argument a failure concerns, and to check a function's use of its copies.
 * In firmware that is not checked, all of it expands to nothing. */
#ifndef SR_DIAGNOSE_H
#define SR_DIAGNOSE_H

#include "sr.h"
#include "srcompiler.h"
#include "srconfig.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct srCall srCall;

#define SR_EXPLAINS (SR_HOSTED || SR_CHECKED)

#if SR_EXPLAINS

/* A parameter, or "return", and the innermost member in it. */
typedef struct {
    const char *srParameter, *srMember;
} srPlace;

/* `srText` follows the place's name. Its first %u or %d takes the value and its second the limit. %s takes both: the
 * value is the address of as many characters as the limit says. On a PC, %g takes the value as a double's bytes. */
typedef struct {
    srPlace srWhere;
    const char *srText;
    srUInt srValue, srLimit;
} srReason;

/* What a target may refuse without a word. The host notes the likeliest of each as it sends. */
enum { srSUSPECT_WIDE, srSUSPECT_LARGE, srSUSPECT_POOLED, srSUSPECT_SLOT, srSUSPECTS };

typedef struct {
    srPlace srWhere;
    srU32 srSuid, srPayload; /* the maximum */
    int srRan;
#if SR_HOSTED
    srReason srSuspects[srSUSPECTS];
    srUInt srWidest;
    srSize srLastCount; /* of the last pointer that was sent */
#endif
    char srDetail[SR_HOSTED ? 1000 : 120];
} srAccount;

void srAt(srCall *, const char *srParameter);
#define SR_AT(call, parameter) srAt(call, parameter)
#define SR_MEMBER(call, member) ((void)((call)->srStory.srWhere.srMember = (member)))

/* Fails the call, unless it has failed already, and says why. */
void srExplain(srCall *, srStatus, const char *srText, srUInt srValue, srUInt srLimit);
#define SR_EXPLAIN(call, fails, status, text, value, limit) \
    ((fails) ? srExplain(call, status, text, (srUInt)(value), (srUInt)(limit)) : (void)0)

#else
#define SR_AT(call, parameter) ((void)0)
#define SR_MEMBER(call, member) ((void)0)
#define SR_EXPLAIN(call, fails, status, text, value, limit) ((void)0)
#endif

#if SR_HOSTED
/* For a host. An integer that is being sent has `srBits` on the target, as far as the database knows. */
void srNoteSigned(srCall *, srInt, unsigned srBits);
void srNoteUnsigned(srCall *, srUInt, unsigned srBits);
/* The same for a double, where the target's has 32 bits. */
void srNoteDouble(srCall *, double);
/* Gives the cause, if the target has failed the call with this status and gave none. */
void srBlame(srCall *, srStatus, const char *srCause);
/* Fails the call if an undecided pointer is not NULL. */
void srCheckUndecided(srCall *, int srIsSet, const char *srAdvice);
#endif

#if SR_CHECKED

typedef struct {
    unsigned char *srData;
    srSize srBytes;
    srPlace srWhere;
    unsigned long srSum; /* of a copy that does not come back */
    unsigned char srOneWay, srKept;
} srCopyRecord;

typedef struct {
    struct srSlot *srHome; /* of a stub */
    srCopyRecord *srCopies;
    unsigned char *srNext, *srEnd;
    srSize srCount, srAlignment;
    unsigned char srOneWay, srGuardsKept;
} srChecks;

#define SR_GUARDS(copies) ((srSize)(copies) * (2 * SR_CHECK_GUARD + SR_ALIGNMENT))

/* For each slot: the records, slack, the copies between their guards, and slack. A PC allocates it when it is first
 * needed, and firmware has it behind the slot. */
#define SR_CHECK_ROOM(slot_size) \
    ((SR_CHECK_COPIES * sizeof(srCopyRecord) + 2 * SR_CHECK_SLACK + SR_GUARDS(SR_CHECK_COPIES) + (slot_size) + 7) / 8 * 8)
#define SR_SLOT_STRIDE(slot_size) ((slot_size) + (SR_HOSTED ? 0 : SR_CHECK_ROOM(slot_size)))

/* The static storage of a stub's RETAINED pointers. */
#define SR_KEPT_SLACK SR_LEAST(SR_CHECK_SLACK, 65536UL)
#define SR_KEPT_SIZE(bytes, copies) ((bytes) + SR_GUARDS(copies) + 2 * SR_KEPT_SLACK)
void srGuardKept(srCall *);
#define SR_GUARD_KEPT(call) srGuardKept(call)

/* The next copy does not come back. */
#define SR_ONE_WAY(call) ((void)((call)->srChecking.srOneWay = 1))
/* After the function has run. It gives 0 if that wrote outside a copy: no pointer in one may then be followed. */
int srVerify(srCall *);
#define SR_VERIFY(call) srVerify(call)

#if !SR_HOSTED
/* The setting changes the size of a call and of a slot, so an IM and a runtime that differ in it must not link. */
#define srRun srRunChecked
#define srBegin srBeginChecked
#define srBeginTrace srBeginTraceChecked
#define srPoll srPollChecked
#define srStubThread srStubThreadChecked
#endif

#else
#define SR_SLOT_STRIDE(slot_size) (slot_size)
#define SR_KEPT_SIZE(bytes, copies) (bytes)
#define SR_GUARD_KEPT(call) ((void)0)
#define SR_ONE_WAY(call) ((void)0)
#define SR_VERIFY(call) 1
#endif

#ifdef __cplusplus
}
#endif

#endif
