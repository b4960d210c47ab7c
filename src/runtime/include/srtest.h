/* Test units, test points and logs. docs/messages-and-tests.md explains them. */
#ifndef SRTEST_H
#define SRTEST_H

#include "sr.h"

typedef enum { srTEST_PASS, srTEST_FAIL, srTEST_INPROGRESS, srTEST_NOTINUSE } srTestStatus_e;

typedef struct {
    srDWORD dwPassed;
    srDWORD dwFailed;
    srDWORD dwInProgress;
    srDWORD dwNotInUse;
} srTestCaseTotals_t;

/* The only case is the one that is running. */
typedef int srTestCaseHandle_t;
#define srTEST_CASE_DEFAULT 0

#ifdef __cplusplus
extern "C" {
#endif

/* Overrides what the test returns. The duration is measured, so the last argument is ignored. */
srWORD srTestCaseSetStatus(srTestCaseHandle_t, srTestStatus_e, srDWORD);

/* These become notes in the report. */
srWORD srTestCaseAddComment(srTestCaseHandle_t, const srCHAR *srFormat, ...);
srWORD srTestCaseSetDescription(srTestCaseHandle_t, const srCHAR *srDescription);
srWORD srTestCaseSetData(srTestCaseHandle_t, const srCHAR *srName, const srCHAR *srValue);

/* A value that the host gave by name. srERR for an empty name; srERR_HANDLE_INVALID if it is absent with no default. */
srWORD srTestGetParam(const srCHAR *srName, srCHAR *srValue, srDWORD srRoom, const srCHAR *srDefault);

#ifdef __cplusplus
}

namespace stride {

class srTestCase {
public:
    srWORD SetStatus(srTestStatus_e status, srDWORD duration = 0) const { return srTestCaseSetStatus(0, status, duration); }
    srWORD AddComment(const srCHAR *text) const { return srTestCaseAddComment(0, "%s", text); }
    srWORD SetDescription(const srCHAR *text) const { return srTestCaseSetDescription(0, text); }
    srWORD SetData(const srCHAR *name, const srCHAR *value) const { return srTestCaseSetData(0, name, value); }
};

/* An optional base of a test class. */
class srTest {
protected:
    srTestCase testCase;
};

}
#endif

/* Bodies are skipped when headers are compiled for SCL, so the macros are not needed there. */
#ifndef _SCL
#include "srchecks.h"
#endif

#endif
