/* The Windows port: time, locks and threads. */
#include <windows.h>

#include "../palshared.h"

/* Each device has its own PAL_LOCK_WRITE and its own sleepers, so that one whose line is stuck holds up no other.
 * Both kinds start as zeros. */
static SRWLOCK SR_EACH(writing), state, queue;
static CONDITION_VARIABLE SR_EACH(changed);

static SRWLOCK *mutexOf(int lock)
{
    return lock == PAL_LOCK_WRITE ? &SR_HERE(writing) : lock == PAL_LOCK_STATE ? &state : &queue;
}

void palClock(unsigned long *seconds, unsigned long *microseconds)
{
    LARGE_INTEGER now, rate;

    QueryPerformanceCounter(&now);
    QueryPerformanceFrequency(&rate);
    *seconds = (unsigned long)(now.QuadPart / rate.QuadPart);
    *microseconds = (unsigned long)(now.QuadPart % rate.QuadPart * 1000000 / rate.QuadPart);
}

void palSleep(unsigned long milliseconds)
{
    Sleep(milliseconds);
}

void palLock(int lock)
{
    AcquireSRWLockExclusive(mutexOf(lock));
}

void palUnlock(int lock)
{
    ReleaseSRWLockExclusive(mutexOf(lock));
}

void palWait(unsigned timeout_ms)
{
    SleepConditionVariableSRW(&SR_HERE(changed), &state, timeout_ms, 0);
}

void palWake(void)
{
    WakeAllConditionVariable(&SR_HERE(changed));
}

static DWORD WINAPI runBody(LPVOID body)
{
    ((void (*)(void))(UINT_PTR)body)();
    return 0;
}

int palSpawn(void (*body)(void))
{
    HANDLE thread = CreateThread(0, 0, runBody, (LPVOID)(UINT_PTR)body, 0, 0);

    if (thread) CloseHandle(thread);
    return thread != 0;
}
