/* What only the host does: connecting, greeting the target and comparing digests. */
#include "srlink.h"

#if SR_HOSTED

#include <stdio.h>
#include <string.h>

#define HELLO_INTERVAL_MS 200
/* A connection that has been quiet for this long may have been closed by a target that restarted. */
#define QUIET_MS 2

/* Guarded by PAL_LOCK_STATE. */
static struct {
    int greeting, refused;
    int listening, wantsListener;
    srU32 nonce;
    srStatus detailed;
    char detail[500];
} SR_EACH(host);
#define host SR_HERE(host)

const char *srHostDetail(srStatus status)
{
    return status == host.detailed ? host.detail : "";
}

void srReadWelcome(srSlot *slot)
{
    const srModule *im;
    srCall welcome;
    srU32 version;

    srStart(&welcome);
    srReadFrom(&welcome, slot);
    version = (srU32)srGetUnsigned(&welcome, 32);
    if (srGetUnsigned(&welcome, 32) != host.nonce || !host.greeting || srLink.greeted) return;
    srLink.peerPointerSize = srGetByte(&welcome);
    host.refused = version != SR_PROTOCOL;
    srLink.greeted = !host.refused;
    srLink.unsure = 0;
    for (im = srLink.modules; im; im = im->srNextModule) {
        srCall digests = welcome;
        while (srOk(&digests) && srGetUnsigned(&digests, 32) != im->srDigest) continue;
        if (!srOk(&digests)) srLink.mismatched = 1;
    }
}

int srIsOwnHello(srSlot *slot)
{
    srCall hello;

    srStart(&hello);
    srReadFrom(&hello, slot);
    return hello.srHeader == srFRAME_HELLO && srGetByte(&hello) == SR_PROTOCOL && srGetUnsigned(&hello, 32) == host.nonce;
}

static void sendHello(void)
{
    srU32 nonce = host.nonce;
    srCall hello;

    srStart(&hello);
    hello.srSession = srLink.session;
    SR_UNLOCK(PAL_LOCK_STATE);
    srOpenFrame(&hello, srFRAME_HELLO);
    srPutByte(&hello, SR_PROTOCOL);
    srPutUnsigned(&hello, nonce);
    srPutByte(&hello, (int)sizeof(void *));
    srCloseFrame(&hello);
    SR_LOCK(PAL_LOCK_STATE);
}

static srStatus connectIfNeeded(void)
{
    unsigned limit = (unsigned)srTimeout();
    char why[sizeof host.detail];
    int connected;

    if (srLink.connected) return srOK;
    SR_UNLOCK(PAL_LOCK_STATE);
    connected = palConnect(limit, why, sizeof why);
    SR_LOCK(PAL_LOCK_STATE);
    srLink.connected = (unsigned char)connected;
    if (connected) return srOK;
    host.detailed = srERR_NO_LINK;
    strcpy(host.detail, why);
    return srERR_NO_LINK;
}

static srStatus handshake(void)
{
    unsigned long since = palMillis(), seconds, microseconds;
    srStatus status = connectIfNeeded();

    if (status) return status;
    srEndSession();
    SR_UNLOCK(PAL_LOCK_STATE);
    srResetPacing();
    SR_LOCK(PAL_LOCK_STATE);
    palClock(&seconds, &microseconds);
    host.nonce = (host.nonce * 31 + seconds * 1000000UL + microseconds + 1) & 0xFFFFFFFFUL;
    host.refused = 0;
    while (srSlice(since, srTimeout())) {
        unsigned long sent = palMillis(), interval;
        unsigned slice;
        sendHello();
        /* On a slow line the answer, which is longer, needs time as well. */
        interval = SR_LEAST(HELLO_INTERVAL_MS, srTimeout() / 4 + 1) + 3 * SR_LEAST(srSendingTime(), 1000);
        while ((slice = srSlice(sent, interval)) != 0) {
            if (!srLink.connected) return srERR_LINK;
            srPump(0, slice);
            if (srLink.greeted) return srOK;
            if (host.refused) return srERR_VERSION;
        }
    }
    /* The connection may be dead without either end knowing. The next call makes a new one. */
    SR_UNLOCK(PAL_LOCK_STATE);
    palDisconnect();
    SR_LOCK(PAL_LOCK_STATE);
    while (srLink.connected) srPump(0, SR_SLICE_MS);
    return srERR_TIMEOUT;
}

/* Lists the interfaces whose hashes differ, as far as there is room. */
static void listDifferences(srModule *im, char *text, srSize size)
{
    srU32 i;

    for (i = 0; i < im->srEntryCount; i++) {
        srU32 suid = im->srSuids ? im->srSuids[i] : im->srFirstSuid + i, hash;
        srCall call;
        srBegin(&call, im, SR_ID(srOP_HASH, suid), 0);
        while (srAttempt(&call)) continue;
        hash = (srU32)srGetUnsigned(&call, 32);
        if (srEndQuietly(&call) != srOK && call.srState != srERR_UNKNOWN) return;
        if (hash == im->srEntries[i].srHash) continue;
        if (strlen(text) + strlen(im->srHost->srNames[i]) + 32 > size) {
            strcat(text, " and more");
            return;
        }
        strcat(strcat(text, *text ? ", " : "these interfaces differ: "), im->srHost->srNames[i]);
    }
}

static void afterHandshake(void)
{
    srModule *im = srLink.modules;
    int mismatched = srLink.mismatched;
    char differences[sizeof host.detail] = "";

    SR_UNLOCK(PAL_LOCK_STATE);
    for (; im; im = im->srNextModule) {
        if (mismatched && !*differences) listDifferences(im, differences, sizeof differences);
        if (!mismatched && im->srHost->srGreeted) im->srHost->srGreeted();
    }
    SR_LOCK(PAL_LOCK_STATE);
    if (!mismatched) return;
    host.detailed = srERR_MISMATCH;
    strcpy(host.detail, *differences ? differences : "it has interfaces that this program lacks");
}

/* Serves the calls that come while the program is not inside one of its own. */
static void listener(void)
{
    SR_LOCK(PAL_LOCK_STATE);
    /* palSpawn() passes nothing, so each new thread takes a device that waits for one. */
    while (!host.wantsListener) srDevice++;
    host.wantsListener = 0;
    while (!srStopping()) {
        if (host.greeting || !srLink.connected) srSleep(SR_SLICE_MS);
        else if (srLink.unsure && !srLink.waiting && !srLink.serving) srGreet();
        else srPump(0, SR_SLICE_MS);
    }
    host.listening = 0;
    SR_UNLOCK(PAL_LOCK_STATE);
}

static void startListener(void)
{
    const srModule *im;

    for (im = srLink.modules; im && !host.listening; im = im->srNextModule) {
        if (im->srFlags & srIM_SERVES) host.listening = host.wantsListener = palSpawn(listener);
    }
}

srStatus srGreet(void)
{
    int idle = !srLink.waiting && !srLink.serving;
    srStatus status = srDeviceRefusal();

    if (status) return status;
    /* A stub that the greeting thread itself is running must not wait for it. */
    while (host.greeting && !(srLink.greeted && srLink.serving)) srSleep(SR_SLICE_MS);
    if (idle && srLink.connected && palMillis() - srLink.heardAt >= QUIET_MS) {
        unsigned long since = palMillis();
        while (srPump(0, 0) && srLink.connected && srSlice(since, SR_SLICE_MS)) continue;
        srLink.heardAt = palMillis();
        return srGreet();
    }
    idle = !srLink.waiting && !srLink.serving;
    if (!srLink.greeted || (idle && (srLink.unsure || srLink.mismatched))) {
        host.greeting = 1;
        status = handshake();
        if (!status) afterHandshake();
        host.greeting = 0;
        SR_WAKE();
        if (status) return status;
        startListener();
    }
    return srLink.mismatched ? srERR_MISMATCH : srLink.greeted ? srOK : srERR_LINK;
}

srStatus srConnect(void)
{
    srStatus status;

    SR_LOCK(PAL_LOCK_STATE);
    status = srLink.isHost ? srGreet() : srERR;
    SR_UNLOCK(PAL_LOCK_STATE);
    return status;
}

static int findObject(srModule *im, srU32 id, srAddress *address)
{
    srCall call;

    srBegin(&call, im, SR_ID(srOP_OBJECT, id), 0);
    while (srAttempt(&call)) continue;
    *address = (srAddress)srGetUnsigned(&call, SR_BITS(srAddress));
    return srEndQuietly(&call) == srOK;
}

/* Only the target knows how far apart its elements lie. */
void srResolveAlias(srModule *im, srAlias *alias)
{
    srAddress first, second;

    /* Firmware from before the scl_object has the same hashes, and must not be sent the stand-in's own address. */
    if (!findObject(im, alias->srObjectId, &first)) first = 0;
    if (alias->srElements < 2 || !findObject(im, alias->srSecondId, &second)) second = first;
    srAddAlias(alias, first, second - first);
}

static srStatus sendOverride(srModule *im, srU32 suid, int taken, const char *name)
{
    srCall call;

    srBegin(&call, im, SR_ID(srOP_OVERRIDE, suid), name);
    while (srAttempt(&call)) srPutByte(&call, taken);
    return srEndQuietly(&call);
}

void srAnnounceOverride(srModule *im, srU32 suid)
{
    sendOverride(im, suid, 1, 0);
}

srFunction srOverrideInForce(srOverride *first)
{
    const srOverride *own = (const srOverride *)srOwn(first, sizeof *first);
    srFunction function;

    SR_LOCK(PAL_LOCK_QUEUE);
    function = own->srIsReplaced ? own->srReplacement : first->srDefined;
    SR_UNLOCK(PAL_LOCK_QUEUE);
    return function;
}

srStatus srSetOverride(srModule *im, srU32 suid, srOverride *first, srFunction replacement)
{
    srOverride *own = (srOverride *)srOwn(first, sizeof *first);
    /* The function is in place for as long as the target may call it. */
    srStatus status = replacement ? srOK : sendOverride(im, suid, 0, "srOVERRIDE_RESET");

    SR_LOCK(PAL_LOCK_QUEUE);
    own->srReplacement = replacement;
    own->srIsReplaced = 1;
    SR_UNLOCK(PAL_LOCK_QUEUE);
    return replacement ? sendOverride(im, suid, 1, "srOVERRIDE_SET") : status;
}

#endif
