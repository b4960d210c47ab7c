/* Saying which argument a failure or a warning concerns, with its value and its limit. */
#include "srlink.h"

#if SR_EXPLAINS

#if SR_HOSTED
#include <float.h>
#include <stdio.h>
#include <string.h>
#endif

#define LONGEST_EXCERPT 24

/* What does not fit is left out. */
typedef struct {
    char *next, *last;
} Sentence;

static Sentence sentenceIn(char *text, srSize size)
{
    Sentence sentence;

    sentence.next = text;
    sentence.last = text + size - 1;
    *text = 0;
    return sentence;
}

/* Text may come from the other end, and must not steer a terminal. */
static void addCharacter(Sentence *sentence, int character)
{
    if (sentence->next == sentence->last) return;
    *sentence->next++ = (char)((unsigned char)character < ' ' || character == 127 ? '?' : character);
    *sentence->next = 0;
}

static void addText(Sentence *sentence, const char *text)
{
    while (*text) addCharacter(sentence, *text++);
}

static void addNumber(Sentence *sentence, srUInt number, int isSigned)
{
    char digits[22], *first = digits + sizeof digits - 1;
    int negative = isSigned && number >> 63;

    if (negative) number = 0 - number;
    *first = 0;
    do *--first = (char)('0' + number % 10);
    while (number /= 10);
    if (negative) *--first = '-';
    addText(sentence, first);
}

static void addAscii(Sentence *sentence, const unsigned char *bytes, srSize count)
{
    for (; count; count--, bytes++) addCharacter(sentence, *bytes < 128 ? *bytes : '?');
}

static void addPlace(Sentence *sentence, const srPlace *place)
{
    addText(sentence, "'");
    if (place->srMember && *place->srMember) {
        addText(sentence, place->srMember);
        addText(sentence, "' in '");
    }
    addText(sentence, place->srParameter);
    addText(sentence, "'");
}

static Sentence narrate(srCall *call, const srReason *reason)
{
    Sentence sentence = sentenceIn(call->srStory.srDetail, sizeof call->srStory.srDetail);
    const char *text = reason->srText;
    srUInt number = reason->srValue;

    if (!reason->srWhere.srParameter) {
        sentence.last = sentence.next;
        return sentence;
    }
    if (!text) addText(&sentence, "at ");
    addPlace(&sentence, &reason->srWhere);
    if (text) addText(&sentence, " ");
    for (; text && *text; text++) {
        if (*text != '%') {
            addCharacter(&sentence, *text);
            continue;
        }
        if (*++text == 's') {
            addText(&sentence, "\"");
            addAscii(&sentence, (const unsigned char *)(srAddress)number, (srSize)SR_LEAST(reason->srLimit, LONGEST_EXCERPT));
            addText(&sentence, "\"");
#if SR_HOSTED
        } else if (*text == 'g') {
            char digits[32];
            double real;
            memcpy(&real, &number, sizeof real);
            sprintf(digits, "%g", real);
            addText(&sentence, digits);
#endif
        } else {
            addNumber(&sentence, number, *text == 'd');
        }
        number = reason->srLimit;
    }
    return sentence;
}

static srReason reasonAt(const srCall *call, const char *text, srUInt value, srUInt limit)
{
    srReason reason;

    reason.srWhere = call->srStory.srWhere;
    reason.srText = text;
    reason.srValue = value;
    reason.srLimit = limit;
    return reason;
}

void srAt(srCall *call, const char *parameter)
{
    call->srStory.srWhere.srParameter = parameter;
    call->srStory.srWhere.srMember = 0;
}

void srExplain(srCall *call, srStatus status, const char *text, srUInt value, srUInt limit)
{
    srReason reason = reasonAt(call, text, value, limit);

    if (call->srState) return;
    call->srState = status;
    narrate(call, &reason);
}

#if SR_HOSTED

/* Guarded by PAL_LOCK_STATE: why the host last failed a call from the target, for the call that led to that one. */
static char SR_EACH(nestedCause)[sizeof ((srCall *)0)->srStory.srDetail];
#define nestedCause SR_HERE(nestedCause)

/* Guarded by PAL_LOCK_STATE: a checksum for each parameter that has drawn its warning. */
static srU32 warned[1024];
static srSize warnedCount;

static void warnOfChange(srU32 suid, const srPlace *place)
{
    srU32 key = srCrc(suid, (const unsigned char *)place->srParameter, strlen(place->srParameter));
    char name[200];
    Sentence sentence = sentenceIn(name, sizeof name);
    srSize i;

    for (i = 0; i < warnedCount; i++) {
        if (warned[i] == key) return;
    }
    if (warnedCount < sizeof warned / sizeof *warned) warned[warnedCount++] = key;
    addPlace(&sentence, place);
    fprintf(stderr, "%s: warning: the function changed %s, which is IN, so the change does not come back. "
            "Qualify it as INOUT.\n", srNameOf(suid), name);
}

void srReadChanged(srSlot *slot)
{
    srCall frame;
    srPlace place;
    char parameter[256] = "", member[256] = "";
    srU32 suid;

    srStart(&frame);
    srReadFrom(&frame, slot);
    suid = (srU32)srGetUnsigned(&frame, 24);
    srGetString(&frame, parameter, sizeof parameter);
    srGetString(&frame, member, sizeof member);
    place.srParameter = parameter;
    place.srMember = member;
    if (srOk(&frame)) warnOfChange(suid, &place);
}

static void reportHere(srCall *call)
{
    Sentence sentence;

    SR_LOCK(PAL_LOCK_STATE);
    sentence = sentenceIn(nestedCause, sizeof nestedCause);
    addText(&sentence, srNameOf(call->srStory.srSuid));
    addText(&sentence, ": ");
    addText(&sentence, call->srStory.srDetail);
    /* No call of the host's will fail with it. */
    if (!srLink.waiting) {
        if (srDeviceName()) fprintf(stderr, "[%s] %s\n", srDeviceName(), nestedCause);
        else fprintf(stderr, "%s\n", nestedCause);
        *nestedCause = 0;
    }
    SR_UNLOCK(PAL_LOCK_STATE);
}

void srSuspect(srCall *call, int kind, const char *text, srUInt value, srUInt limit)
{
    srReason *known = &call->srStory.srSuspects[kind];

    if (!known->srText || value > known->srValue) *known = reasonAt(call, text, value, limit);
}

/* One that the database says is too wide is the culprit. Failing that, the database is another target's. */
static void noteWidth(srCall *call, srUInt value, srUInt magnitude, unsigned bits, int isSigned)
{
    static const char *const TEXTS[2][2] = {
        {"is %u, the widest value sent. The database gives it %u bits, but the target was built for other sizes",
         "is %d, the widest value sent. The database gives it %u bits, but the target was built for other sizes"},
        {"is %u, and on the target it has %u bits", "is %d, and on the target it has %u bits"}};
    srReason *known = &call->srStory.srSuspects[srSUSPECT_WIDE];
    int isTooWide = magnitude >> 1 >> (bits - 1) != 0;
    srUInt rank = isTooWide ? (srUInt)-1 : SR_LEAST(magnitude, (srUInt)-2);

    if (rank <= call->srStory.srWidest) return;
    call->srStory.srWidest = rank;
    *known = reasonAt(call, TEXTS[isTooWide][isSigned], value, bits);
}

void srNoteSigned(srCall *call, srInt value, unsigned bits)
{
    noteWidth(call, (srUInt)value, (value < 0 ? ~(srUInt)value : (srUInt)value) << 1, bits, 1);
}

void srNoteUnsigned(srCall *call, srUInt value, unsigned bits)
{
    noteWidth(call, value, value, bits, 0);
}

void srNoteDouble(srCall *call, double value)
{
    double magnitude = value < 0 ? -value : value;
    srUInt bytes = 0;

    if (!(magnitude > (double)FLT_MAX && magnitude <= DBL_MAX) || call->srStory.srWidest == (srUInt)-1) return;
    memcpy(&bytes, &value, sizeof value);
    call->srStory.srWidest = (srUInt)-1;
    call->srStory.srSuspects[srSUSPECT_WIDE] = reasonAt(call, "is %g, and on the target it has %u bits", bytes, 32);
}

void srLearnCause(srCall *call)
{
    srAccount *story = &call->srStory;
    Sentence sentence = sentenceIn(story->srDetail, sizeof story->srDetail);
    srStatus status = call->srState;

    if (call->srNext != call->srEnd) {
        addAscii(&sentence, call->srNext, (srSize)(call->srEnd - call->srNext));
    } else if (status == srERR_NESTED) {
        SR_LOCK(PAL_LOCK_STATE);
        addText(&sentence, nestedCause);
        *nestedCause = 0;
        SR_UNLOCK(PAL_LOCK_STATE);
    } else if (status == srERR_TOO_WIDE) {
        narrate(call, &story->srSuspects[srSUSPECT_WIDE]);
    } else if (status == srERR_SLOTS) {
        narrate(call, &story->srSuspects[srSUSPECT_SLOT]);
    } else if (status == srERR_POOL) {
        narrate(call, &story->srSuspects[srSUSPECT_POOLED]);
    } else if (status == srERR_NO_MEMORY || status == srERR_TOO_LARGE) {
        sentence = narrate(call, &story->srSuspects[srSUSPECT_LARGE]);
        addText(&sentence, ", and the maximum payload is ");
        addNumber(&sentence, call->srIm->srMaxPayload, 0);
        addText(&sentence, " bytes");
    }
}

void srBlame(srCall *call, srStatus status, const char *cause)
{
    Sentence sentence;

    if (call->srState != status || *call->srStory.srDetail) return;
    sentence = sentenceIn(call->srStory.srDetail, sizeof call->srStory.srDetail);
    addText(&sentence, cause);
}

void srCheckUndecided(srCall *call, int isSet, const char *advice)
{
    srReason reason = reasonAt(call, "is not NULL. ", 0, 0);
    Sentence sentence;

    if (!isSet || call->srState) return;
    call->srState = srERR_UNDECIDED;
    sentence = narrate(call, &reason);
    addText(&sentence, advice);
}

#endif

/* A call that is refused before it runs gets the bare status: its sender knows what it sent. */
void srTellCause(srCall *call)
{
    const char *detail = call->srStory.srDetail;
    srSize length = 0;

    while (detail[length]) length++;
    if (!length) return;
#if SR_HOSTED
    /* Firmware has no room for the text. */
    if (srLink.isHost) {
        reportHere(call);
        return;
    }
#endif
    if (call->srStory.srRan) call->srEmit(call, detail, length);
}

void srTellChanged(srCall *call, const srPlace *place)
{
    srCall frame;

#if SR_HOSTED
    if (srLink.isHost) {
        SR_LOCK(PAL_LOCK_STATE);
        warnOfChange(call->srStory.srSuid, place);
        SR_UNLOCK(PAL_LOCK_STATE);
        return;
    }
#endif
    srStart(&frame);
    frame.srSession = call->srSession;
    srOpenFrame(&frame, srFRAME_CHANGED);
    srPutUnsigned(&frame, call->srStory.srSuid);
    srPutString(&frame, place->srParameter, (srSize)-1);
    srPutString(&frame, place->srMember ? place->srMember : "", (srSize)-1);
    srCloseFrame(&frame);
}

#endif
