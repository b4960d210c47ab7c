/* The macros of srtest.h, and what they and a test unit's generated code call. */
#ifndef SR_CHECKS_H
#define SR_CHECKS_H

/* The macros are variadic, which C89 would warn of. */
#ifdef __GNUC__
#pragma GCC system_header
#endif

#include "srtext.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Where a text goes. The three levels of a note or a log follow from their first. */
#define srTO_FAILURE 0
#define srTO_FAILURE_AND_EXIT 1
#define srTO_NOTE 2
#define srTO_LOG 5
#define srTO_TEST_POINT 8

void srTestEmit(int srTo, const char *srFile, int srLine, const char *srLabel, const char *srMessage);
void srTestPrint(int srTo, const char *srFile, int srLine, const char *srLabel, const char *srFormat, ...) SR_PRINTF(5, 6);
void srTestPointData(const char *srFile, int srLine, const char *srLabel, const void *srBytes, srSize srCount);
/* Each gives back `srHolds`. `srClass` is 8 for floating point and 5 for a pointer, as GCC numbers them. */
int srTestCheck(int srTo, const char *srFile, int srLine, const char *srCondition, int srHolds);
int srTestCompared(int srTo, const char *srFile, int srLine, const char *srCondition, int srHolds, const void *srPair,
                   srSize srEach, int srClass, int srIsSigned);
/* -1, 0 or 1. NULL comes before every string. */
int srTestOrder(const char *, const char *);

void srTestBeginUnit(void);
int srTestBegin(unsigned srIndex);
/* For a C class: a test whose member is NULL is not in use. */
int srTestIsThere(int srIsSet);
void srTestReturned(int srPassed);
void srTestEnd(void);
srTestCaseTotals_t srTestEndUnit(void);
void srServeParameters(srCall *);

#ifdef __cplusplus
}
#endif

/* An ASSERT or EXIT ends in an open `return`. In a test that has a result, the value follows the macro: after a comma
 * in C++, and after a space in C. */
#ifdef __cplusplus
#include "srstream.h"
#else

#define SR_TRUE(to, condition, text) srTestCheck(to, __FILE__, __LINE__, text, (condition) != 0)
#ifdef __GNUC__
#define SR_COMPARE(to, a, op, b, text) \
    __extension__({ \
        typedef __typeof__(1 ? (a) : (b)) srBoth; \
        srBoth srPair[2]; \
        srPair[0] = (a); \
        srPair[1] = (b); \
        srTestCompared(to, __FILE__, __LINE__, text, srPair[0] op srPair[1], srPair, sizeof(srBoth), \
                       __builtin_classify_type(srPair[0]), (srBoth)-1 < (srBoth)1); \
    })
#else
#define SR_COMPARE(to, a, op, b, text) SR_TRUE(to, (a) op (b), text)
#endif
#define SR_EXPECT(check) ((void)(check))
#define SR_ASSERT(check) switch (check) case 0: return
#define SR_TEXT(to, label, ...) srTestPrint(to, __FILE__, __LINE__, label, __VA_ARGS__)
#define SR_NO_TEXT ((void)0)

#endif

#define SR_STRINGS(to, a, op, b, text) SR_TRUE(to, srTestOrder(a, b) op 0, text)
#define SR_NEAR(to, a, b, error, text) SR_COMPARE(to, srTestDistance(a, b), <=, (double)(error), text)
#ifdef __cplusplus
extern "C"
#endif
double srTestDistance(double, double);

/* A failure is recorded, and the test goes on. */
#define srEXPECT_TRUE(c) SR_EXPECT(SR_TRUE(srTO_FAILURE, c, #c))
#define srEXPECT_FALSE(c) SR_EXPECT(SR_TRUE(srTO_FAILURE, !(c), "!(" #c ")"))
#define srEXPECT_EQ(a, b) SR_EXPECT(SR_COMPARE(srTO_FAILURE, a, ==, b, #a " == " #b))
#define srEXPECT_NE(a, b) SR_EXPECT(SR_COMPARE(srTO_FAILURE, a, !=, b, #a " != " #b))
#define srEXPECT_LT(a, b) SR_EXPECT(SR_COMPARE(srTO_FAILURE, a, <, b, #a " < " #b))
#define srEXPECT_LE(a, b) SR_EXPECT(SR_COMPARE(srTO_FAILURE, a, <=, b, #a " <= " #b))
#define srEXPECT_GT(a, b) SR_EXPECT(SR_COMPARE(srTO_FAILURE, a, >, b, #a " > " #b))
#define srEXPECT_GE(a, b) SR_EXPECT(SR_COMPARE(srTO_FAILURE, a, >=, b, #a " >= " #b))
#define srEXPECT_STREQ(a, b) SR_EXPECT(SR_STRINGS(srTO_FAILURE, a, ==, b, #a " equals " #b))
#define srEXPECT_STRNE(a, b) SR_EXPECT(SR_STRINGS(srTO_FAILURE, a, !=, b, #a " differs from " #b))
#define srEXPECT_NEAR(a, b, e) SR_EXPECT(SR_NEAR(srTO_FAILURE, a, b, e, "|" #a " - " #b "| <= " #e))

/* The test returns as well. */
#define srASSERT_TRUE(c) SR_ASSERT(SR_TRUE(srTO_FAILURE, c, #c))
#define srASSERT_FALSE(c) SR_ASSERT(SR_TRUE(srTO_FAILURE, !(c), "!(" #c ")"))
#define srASSERT_EQ(a, b) SR_ASSERT(SR_COMPARE(srTO_FAILURE, a, ==, b, #a " == " #b))
#define srASSERT_NE(a, b) SR_ASSERT(SR_COMPARE(srTO_FAILURE, a, !=, b, #a " != " #b))
#define srASSERT_LT(a, b) SR_ASSERT(SR_COMPARE(srTO_FAILURE, a, <, b, #a " < " #b))
#define srASSERT_LE(a, b) SR_ASSERT(SR_COMPARE(srTO_FAILURE, a, <=, b, #a " <= " #b))
#define srASSERT_GT(a, b) SR_ASSERT(SR_COMPARE(srTO_FAILURE, a, >, b, #a " > " #b))
#define srASSERT_GE(a, b) SR_ASSERT(SR_COMPARE(srTO_FAILURE, a, >=, b, #a " >= " #b))
#define srASSERT_STREQ(a, b) SR_ASSERT(SR_STRINGS(srTO_FAILURE, a, ==, b, #a " equals " #b))
#define srASSERT_STRNE(a, b) SR_ASSERT(SR_STRINGS(srTO_FAILURE, a, !=, b, #a " differs from " #b))
#define srASSERT_NEAR(a, b, e) SR_ASSERT(SR_NEAR(srTO_FAILURE, a, b, e, "|" #a " - " #b "| <= " #e))

/* And the unit's remaining tests do not run. */
#define srEXIT_TRUE(c) SR_ASSERT(SR_TRUE(srTO_FAILURE_AND_EXIT, c, #c))
#define srEXIT_FALSE(c) SR_ASSERT(SR_TRUE(srTO_FAILURE_AND_EXIT, !(c), "!(" #c ")"))
#define srEXIT_EQ(a, b) SR_ASSERT(SR_COMPARE(srTO_FAILURE_AND_EXIT, a, ==, b, #a " == " #b))
#define srEXIT_NE(a, b) SR_ASSERT(SR_COMPARE(srTO_FAILURE_AND_EXIT, a, !=, b, #a " != " #b))
#define srEXIT_LT(a, b) SR_ASSERT(SR_COMPARE(srTO_FAILURE_AND_EXIT, a, <, b, #a " < " #b))
#define srEXIT_LE(a, b) SR_ASSERT(SR_COMPARE(srTO_FAILURE_AND_EXIT, a, <=, b, #a " <= " #b))
#define srEXIT_GT(a, b) SR_ASSERT(SR_COMPARE(srTO_FAILURE_AND_EXIT, a, >, b, #a " > " #b))
#define srEXIT_GE(a, b) SR_ASSERT(SR_COMPARE(srTO_FAILURE_AND_EXIT, a, >=, b, #a " >= " #b))
#define srEXIT_STREQ(a, b) SR_ASSERT(SR_STRINGS(srTO_FAILURE_AND_EXIT, a, ==, b, #a " equals " #b))
#define srEXIT_STRNE(a, b) SR_ASSERT(SR_STRINGS(srTO_FAILURE_AND_EXIT, a, !=, b, #a " differs from " #b))
#define srEXIT_NEAR(a, b, e) SR_ASSERT(SR_NEAR(srTO_FAILURE_AND_EXIT, a, b, e, "|" #a " - " #b "| <= " #e))

#define srNOTE_ERROR(...) SR_TEXT(srTO_NOTE + 0, 0, __VA_ARGS__)
#define srNOTE_WARN(...) SR_TEXT(srTO_NOTE + 1, 0, __VA_ARGS__)
#define srNOTE_INFO(...) SR_TEXT(srTO_NOTE + 2, 0, __VA_ARGS__)

#if (defined(STRIDE_ENABLED) && (STRIDE_ENABLED + 0 || 1 - STRIDE_ENABLED - 1 == 2)) || defined(srIMON)
#define srTEST_POINT(label) srTestPointData(__FILE__, __LINE__, label, 0, 0)
#define srTEST_POINT_DATA(label, data, size) srTestPointData(__FILE__, __LINE__, label, data, size)
#define srTEST_POINT_STR(label, ...) SR_TEXT(srTO_TEST_POINT, label, __VA_ARGS__)
#define srTEST_LOG_ERROR(...) SR_TEXT(srTO_LOG + 0, 0, __VA_ARGS__)
#define srTEST_LOG_WARN(...) SR_TEXT(srTO_LOG + 1, 0, __VA_ARGS__)
#define srTEST_LOG_INFO(...) SR_TEXT(srTO_LOG + 2, 0, __VA_ARGS__)
#else
#define srTEST_POINT(label) ((void)0)
#define srTEST_POINT_DATA(label, data, size) ((void)0)
#define srTEST_POINT_STR(label, ...) SR_NO_TEXT
#define srTEST_LOG_ERROR(...) SR_NO_TEXT
#define srTEST_LOG_WARN(...) SR_NO_TEXT
#define srTEST_LOG_INFO(...) SR_NO_TEXT
#endif

/* The older spellings, by the number of arguments. */
#define srTEST_POINT_STR1 srTEST_POINT_STR
#define srTEST_POINT_STR2 srTEST_POINT_STR
#define srTEST_POINT_STR3 srTEST_POINT_STR
#define srTEST_POINT_STR4 srTEST_POINT_STR
#define srTEST_POINT_STR5 srTEST_POINT_STR
#define srTEST_POINT_STR6 srTEST_POINT_STR
#define srTEST_POINT_STR7 srTEST_POINT_STR
#define srTEST_POINT_STR8 srTEST_POINT_STR
#define srTEST_POINT_STR9 srTEST_POINT_STR

#endif
