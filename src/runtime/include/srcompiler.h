/* What differs between compilers, and between C and C++. */
#ifndef SR_COMPILER_H
#define SR_COMPILER_H

#include <stddef.h>

#include "srconfig.h"

/* `long long` is the one thing beyond C89 that the runtime needs. */
#ifdef __GNUC__
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wlong-long"
#endif
typedef long long srInt;
typedef unsigned long long srUInt;
#ifdef __GNUC__
#pragma GCC diagnostic pop
#endif

typedef unsigned long srU32; /* at least 32 bits */
typedef size_t srSize;

/* An integer that holds a pointer. */
#ifdef __UINTPTR_TYPE__
typedef __UINTPTR_TYPE__ srAddress;
#else
typedef size_t srAddress;
#endif

#define SR_BITS(type_or_value) ((unsigned)sizeof(type_or_value) * 8u)
#define SR_INT64(high, low) ((srInt)((srUInt)(high) << 32 | (low)))
#define SR_OFFSET(type, member) offsetof(type, member)
#define SR_LEAST(a, b) ((a) < (b) ? (a) : (b))
#define SR_MOST(a, b) ((a) > (b) ? (a) : (b))

/* A pointer to data as a plain `void *`, where the code knows better than the qualifiers and the alignment. */
#ifdef __GNUC__
#define SR_PLAIN(pointer) ((void *)(srAddress)(const volatile void *)(pointer))
#else
#define SR_PLAIN(pointer) ((void *)(pointer))
#endif

/* A bool as 0 or 1, whatever its bytes hold. The compiler would take an uninitialised one to be either already. */
#define SR_TRUTH(flag) \
    (sizeof(flag) == 1 ? *(const volatile unsigned char *)&(flag) != 0 : srAnyBit(&(flag), sizeof(flag)))

/* For a function that may read an uninitialised enum or bit-field, only to pass its bits on. */
#if defined(__cplusplus) && defined(__has_attribute)
#if __has_attribute(__no_sanitize__)
#define SR_ANY_BITS __attribute__((__no_sanitize__("enum", "bool")))
#endif
#endif
#ifndef SR_ANY_BITS
#define SR_ANY_BITS
#endif

/* Any integer as a count: one that is negative or too large becomes larger than every maximum. */
#define SR_COUNT(n) ((srSize)(n) | ((srSize)0 - (srSize)(((srUInt)(n) >> 1 >> (SR_BITS(srSize) - 1)) != 0)))

/* The last addresses are small negative numbers, such as (void *)-1. They keep that meaning at any width. */
#define SR_NEGATIVES 4096u
#define SR_NARROWED(address, highest) ((srAddress)(0 - (address)) <= SR_NEGATIVES ? (address) & (highest) : (address))

/* At the end of a function that may also return early. A jump to its last callee would need a second way out, which
 * takes more flash, and would hide the function from a debugger. */
#if defined(__GNUC__) && !SR_HOSTED
#define SR_STAY() __asm__ __volatile__("")
#else
#define SR_STAY() ((void)0)
#endif

#define SR_STATIC_ASSERT(name, holds) typedef char name[(holds) ? 1 : -1]

/* If this does not compile, the array has another length here than in the database: generate for the right target,
 * with the right defines, and build a host that differs with STANDALONE=1. */
#define SR_ASSERT_LENGTH(array, length) ((void)sizeof(char[sizeof(array) == (length) * sizeof((array)[0]) ? 1 : -1]))

#if SR_HOSTED && defined(_MSC_VER)
#define SR_THREAD_LOCAL __declspec(thread)
#elif SR_HOSTED && defined(__GNUC__)
#define SR_THREAD_LOCAL __thread
#else
#define SR_THREAD_LOCAL
#endif

/* An IM registers itself before main() where it can, so that a host that connects early finds every one. */
#if SR_HOSTED && defined(__GNUC__)
#define SR_AT_START(name, statement) \
    __attribute__((__constructor__)) static void name(void) { statement; }
#else
#define SR_AT_START(name, statement)
#endif

#if defined(__GNUC__) && !defined(_WIN32)
#define SR_WEAK __attribute__((__weak__))
#else
#define SR_WEAK
#endif

/* Whether a function that is declared SR_WEAK may be left undefined. */
#if defined(__GNUC__) && defined(__ELF__)
#define SR_MAY_BE_MISSING 1
#else
#define SR_MAY_BE_MISSING 0
#endif

/* Whether an inline function that is not static has code only where some file declares it `extern`, as in C99. */
#if (SR_HOSTED || SR_MAY_BE_MISSING) && defined(__GNUC_STDC_INLINE__) && !defined(__cplusplus)
#define SR_C99_INLINE 1
#else
#define SR_C99_INLINE 0
#endif

/* Only for types that were declared with such attributes. */
#if defined(_MSC_VER)
#define SR_PACKED
#define SR_ALIGNED(bytes) __declspec(align(bytes))
#else
#define SR_PACKED __attribute__((__packed__))
#define SR_ALIGNED(bytes) __attribute__((__aligned__(bytes)))
#endif

#ifdef _WIN32
#define SR_STDCALL __stdcall
#define SR_FASTCALL __fastcall
#define SR_CDECL __cdecl
#else
#define SR_STDCALL
#define SR_FASTCALL
#define SR_CDECL
#endif

#ifdef __cplusplus
#define SR_BOOL bool
#define SR_RESTRICT __restrict
#define SR_EXTERN_C extern "C"

/* C converts these by itself. C++ wants a cast, and the type may have no name. */
extern "C++" {
template <typename srFrom> struct srConvertible {
    srFrom srValue;
    template <typename srTo> operator srTo() const { return (srTo)srValue; }
};
template <typename srFrom> srConvertible<srFrom> srConvert(srFrom srValue)
{
    srConvertible<srFrom> srResult = {srValue};
    return srResult;
}
template <typename srType> srType srValueOf(const volatile srType &);
}
#define SR_AS(value) srConvert(value)
#define SR_AS_FOR(place, value) srConvert(value)

/* Whether a function is declared weak and defined nowhere. For any other it is a constant, and costs nothing. */
#define SR_MISSING(pointer_type, function) (!(pointer_type)function)

/* A type that is defined inside a struct has its own name in C. In C++ it is known by an object that has it. */
#if __cplusplus >= 201103L || !defined(__GNUC__)
#define SR_NESTED(name, object) decltype(srValueOf(object))
#else
#define SR_NESTED(name, object) __typeof__(srValueOf(object))
#endif

#if __cplusplus >= 201103L
#define SR_NOEXCEPT noexcept
#define SR_BLANK {}
#else
#define SR_NOEXCEPT throw()
#define SR_BLANK
#endif

#if defined(__cpp_exceptions) || defined(__EXCEPTIONS) || defined(_CPPUNWIND)
#define SR_HAS_EXCEPTIONS 1
#define SR_TRY try
#define SR_CATCH(call) catch (...) { srFail(call, srERR_EXCEPTION); }
#endif

#else
#define SR_BOOL _Bool
#define SR_EXTERN_C extern
#define SR_AS(value) (value)
#ifdef __GNUC__
#define SR_AS_FOR(place, value) ((__typeof__(place))(value))
#else
#define SR_AS_FOR(place, value) (value)
#endif
#define SR_MISSING(pointer_type, function) (!(void (*)(void))function)
#define SR_NESTED(name, object) name
#define SR_NOEXCEPT
#define SR_BLANK
#if defined(__STDC_VERSION__) && __STDC_VERSION__ >= 199901L
#define SR_RESTRICT restrict
#else
#define SR_RESTRICT
#endif
#endif

#ifndef SR_TRY
#define SR_TRY
#define SR_CATCH(call)
#endif

#endif
