#ifndef __SCL_SYS_CDEFS_H
#define __SCL_SYS_CDEFS_H

#include <scl/library.h>

#define __BEGIN_DECLS __SCL_BEGIN
#define __END_DECLS __SCL_END
#define __P(parameters) parameters
#define __STRING(text) #text
#ifdef __SCL_LIBRARY_NEWLIB__
#define __CONCAT1(a, b) a##b
#define __CONCAT(a, b) __CONCAT1(a, b)
#else
#define __CONCAT(a, b) a##b
#endif
#define __XSTRING(text) __STRING(text)

#ifdef __GNUC__
#define __GNUC_PREREQ(major, minor) (__GNUC__ * 100 + __GNUC_MINOR__ >= (major) * 100 + (minor))
#else
#define __GNUC_PREREQ(major, minor) 0
#endif
#define __GNUC_PREREQ__ __GNUC_PREREQ

#endif
