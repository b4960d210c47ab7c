/* The POSIX port: time, locks and threads. */
#if !defined(_GNU_SOURCE) && !defined(__APPLE__)
#define _GNU_SOURCE
#endif

#include <pthread.h>
#include <signal.h>
#include <time.h>

#include "../palshared.h"
#include "pallibraries.h"

/* macOS cannot wait on its monotonic clock. */
#ifdef __APPLE__
#define WAIT_CLOCK CLOCK_REALTIME
#else
#define WAIT_CLOCK CLOCK_MONOTONIC
#endif

/* Each device has its own PAL_LOCK_WRITE and its own sleepers, so that one whose line is stuck holds up no other. */
static pthread_mutex_t SR_EACH(writing), state = PTHREAD_MUTEX_INITIALIZER, queue = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t SR_EACH(changed);
static int SR_EACH(changedExists);
#define changed SR_HERE(changed)
#define changedExists SR_HERE(changedExists)

static void prepareLocks(void)
{
    unsigned device;

    for (device = 0; device <= SR_DEVICES; device++) pthread_mutex_init(&writingOfDevice[device], 0);
}

static pthread_mutex_t *mutexOf(int lock)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    if (lock != PAL_LOCK_WRITE) return lock == PAL_LOCK_STATE ? &state : &queue;
    pthread_once(&once, prepareLocks);
    return &SR_HERE(writing);
}

void palClock(unsigned long *seconds, unsigned long *microseconds)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    *seconds = (unsigned long)now.tv_sec;
    *microseconds = (unsigned long)now.tv_nsec / 1000;
}

void palSleep(unsigned long milliseconds)
{
    struct timespec span;

    span.tv_sec = (time_t)(milliseconds / 1000);
    span.tv_nsec = (long)(milliseconds % 1000) * 1000000L;
    nanosleep(&span, 0);
}

void palLock(int lock)
{
    pthread_mutex_lock(mutexOf(lock));
}

void palUnlock(int lock)
{
    pthread_mutex_unlock(mutexOf(lock));
}

void palWait(unsigned timeout_ms)
{
    struct timespec until;

    if (!changedExists) {
        pthread_condattr_t attributes;
        pthread_condattr_init(&attributes);
#ifndef __APPLE__
        pthread_condattr_setclock(&attributes, WAIT_CLOCK);
#endif
        pthread_cond_init(&changed, &attributes);
        pthread_condattr_destroy(&attributes);
        changedExists = 1;
    }
    clock_gettime(WAIT_CLOCK, &until);
    until.tv_nsec += (long)(timeout_ms % 1000) * 1000000L;
    until.tv_sec += (time_t)(timeout_ms / 1000) + until.tv_nsec / 1000000000L;
    until.tv_nsec %= 1000000000L;
    pthread_cond_timedwait(&changed, &state, &until);
}

void palWake(void)
{
    if (changedExists) pthread_cond_broadcast(&changed);
}

typedef union {
    void (*body)(void);
    void *pointer;
} Spawned;

static void *runBody(void *pointer)
{
    Spawned spawned;

    spawned.pointer = pointer;
    spawned.body();
    return 0;
}

int palSpawn(void (*body)(void))
{
    Spawned spawned;
    sigset_t all, before;
    pthread_t thread;
    int failed;

    spawned.body = body;
    /* The program's signals stay with its own threads. */
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    failed = pthread_create(&thread, 0, runBody, spawned.pointer);
    pthread_sigmask(SIG_SETMASK, &before, 0);
    if (!failed) pthread_detach(thread);
    return !failed;
}
