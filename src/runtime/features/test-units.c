/* Running a test unit: verdicts, reports to the host, and parameters. One unit runs at a time. */
#include "srlink.h"
#include "srtest.h"

#define REPORT_BEGIN 0
#define REPORT_END 1
#define REPORT_FAILURE 2
#define REPORT_NOTE 3
#define UNDECIDED (-1)

static struct {
    srDWORD totals[srTEST_NOTINUSE + 1];
    unsigned index;
    unsigned long since;
    int passed;
    int decided, exiting; /* a test's own threads may set these */
} unit;

static char parameters[SR_TEXT_SIZE];
static srSize parametersLength;

/* A report is sent at once, so that it arrives even if the next statement crashes. */
static int openReport(srCall *report, unsigned kind)
{
    int greeted;

    if (SR_IN_ISR()) return 0;
    srStart(report);
    SR_LOCK(PAL_LOCK_STATE);
    greeted = srLink.greeted;
    report->srSession = srLink.session;
    SR_UNLOCK(PAL_LOCK_STATE);
    if (!greeted) return 0;
    srOpenFrame(report, srFRAME_REPORT);
    srPutUnsigned(report, kind);
    return 1;
}

static void finish(unsigned index, int status, unsigned long milliseconds)
{
    srCall report;

    unit.totals[status]++;
    if (!openReport(&report, REPORT_END)) return;
    srPutUnsigned(&report, index);
    srPutUnsigned(&report, (unsigned)status);
    srPutUnsigned(&report, milliseconds);
    srCloseFrame(&report);
}

void srTestBeginUnit(void)
{
    srZero(&unit, sizeof unit);
}

int srTestBegin(unsigned index)
{
    srCall report;

    if (SR_LOAD(unit.exiting)) {
        finish(index, srTEST_NOTINUSE, 0);
        return 0;
    }
    unit.index = index;
    unit.passed = 1;
    SR_STORE(unit.decided, UNDECIDED);
    if (openReport(&report, REPORT_BEGIN)) {
        srPutUnsigned(&report, index);
        srCloseFrame(&report);
    }
    unit.since = palMillis();
    return 1;
}

int srTestIsThere(int isSet)
{
    if (!isSet) SR_STORE(unit.decided, srTEST_NOTINUSE);
    return isSet;
}

void srTestReturned(int passed)
{
    unit.passed = passed;
}

void srTestEnd(void)
{
    int decided = SR_LOAD(unit.decided);

    finish(unit.index, decided != UNDECIDED ? decided : unit.passed ? srTEST_PASS : srTEST_FAIL, palMillis() - unit.since);
}

srTestCaseTotals_t srTestEndUnit(void)
{
    srTestCaseTotals_t totals;

    totals.dwPassed = unit.totals[srTEST_PASS];
    totals.dwFailed = unit.totals[srTEST_FAIL];
    totals.dwInProgress = unit.totals[srTEST_INPROGRESS];
    totals.dwNotInUse = unit.totals[srTEST_NOTINUSE];
    return totals;
}

void srTestReport(int to, const char *file, int line, const char *message)
{
    srCall report;

    if (to < srTO_NOTE) SR_STORE(unit.decided, srTEST_FAIL);
    if (to == srTO_FAILURE_AND_EXIT) SR_STORE(unit.exiting, 1);
    if (!openReport(&report, to < srTO_NOTE ? REPORT_FAILURE : REPORT_NOTE)) return;
    srPutUnsigned(&report, to < srTO_NOTE ? 0 : (unsigned)(to - srTO_NOTE + 1));
    srPutUnsigned(&report, (unsigned)line);
    srPutString(&report, file, (srSize)-1);
    srPutString(&report, message, (srSize)-1);
    srCloseFrame(&report);
}

srWORD srTestCaseSetStatus(srTestCaseHandle_t handle, srTestStatus_e status, srDWORD duration)
{
    (void)duration;
    if (handle != srTEST_CASE_DEFAULT) return srERR_HANDLE_INVALID;
    if ((unsigned)status > srTEST_NOTINUSE) return srERR;
    SR_STORE(unit.decided, (int)status);
    return srOK;
}

srWORD srTestCaseAddComment(srTestCaseHandle_t handle, const srCHAR *format, ...)
{
    va_list arguments;
    srText text;

    if (handle != srTEST_CASE_DEFAULT) return srERR_HANDLE_INVALID;
    text.length = 0;
    va_start(arguments, format);
    srAppendList(&text, format, arguments);
    va_end(arguments);
    srTestReport(srTO_NOTE + 2, "", 0, text.bytes);
    return srOK;
}

srWORD srTestCaseSetDescription(srTestCaseHandle_t handle, const srCHAR *description)
{
    return srTestCaseAddComment(handle, "%s", description);
}

srWORD srTestCaseSetData(srTestCaseHandle_t handle, const srCHAR *name, const srCHAR *value)
{
    return srTestCaseAddComment(handle, "%s = %s", name, value);
}

void srServeParameters(srCall *call)
{
    srSize length = (srSize)(call->srEnd - call->srNext);

    srCheck(call, length < sizeof parameters, srERR_TOO_LARGE);
    if (!srOk(call)) return;
    /* The zeros that follow end whatever the host left open. */
    srGetRaw(call, srZero(parameters, sizeof parameters), length);
    parametersLength = length;
}

static const char *after(const char *string)
{
    while (*string++) continue;
    return string;
}

srWORD srTestGetParam(const srCHAR *name, srCHAR *value, srDWORD room, const srCHAR *otherwise)
{
    const char *at = parameters, *end = parameters + parametersLength, *found = otherwise;
    srSize length;

    if (!name || !*name || !value || !room) return srERR;
    for (; at < end && after(at) < end; at = after(after(at))) {
        if (srTestOrder(at, name) == 0) found = after(at);
    }
    if (!found) return srERR_HANDLE_INVALID;
    length = (srSize)SR_LEAST((srDWORD)(after(found) - found), room) - 1;
    srCopy(value, found, length);
    value[length] = 0;
    return srOK;
}
