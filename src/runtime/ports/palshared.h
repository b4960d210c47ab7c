/* The functions that are the same in the POSIX and Windows ports. Each port includes this in one file. */
#ifndef PAL_SHARED_H
#define PAL_SHARED_H

#include <stdarg.h>
#include <stdio.h>

#include "palcfg.h"
#include "srlink.h"

unsigned long palMillis(void)
{
    unsigned long seconds, microseconds;

    palClock(&seconds, &microseconds);
    return seconds * 1000 + microseconds / 1000;
}

palBOOL palOSInit(void)
{
    return palTRUE;
}

palBOOL palOSUninit(void)
{
    return palUninit();
}

palBOOL palNotifyAll(unsigned long events)
{
    if (events & palSTOP_EVENT) srStop();
    return palTRUE;
}

void palLog(int level, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    fputs(level == palLOG_LEVEL_ERROR ? "error: " : level == palLOG_LEVEL_WARNING ? "warning: " : "", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

#endif
