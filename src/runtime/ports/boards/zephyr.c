/* The system on Zephyr. */
#include "pal.h"

#include <zephyr/kernel.h>

#ifndef CONFIG_MULTITHREADING
#error "The task needs CONFIG_MULTITHREADING=y in prj.conf. Without it, use the link rtt and no RTOS."
#endif

/* The main thread's. Its loop must wait now and then, as it must for any other thread. */
#ifndef SR_TASK_PRIORITY
#define SR_TASK_PRIORITY CONFIG_MAIN_THREAD_PRIORITY
#endif

K_THREAD_STACK_DEFINE(srTaskStack, SR_TASK_STACK);
static struct k_thread thread;
static struct k_mutex locks[PAL_LOCKS];
static struct k_condvar woken;
static struct k_spinlock spinlock;
static void (*serveCalls)(void);

static void run(void *first, void *second, void *third)
{
    (void)first;
    (void)second;
    (void)third;
    serveCalls();
}

void palStart(void (*serve)(void))
{
    int i;

    if (serveCalls) return;
    for (i = 0; i < PAL_LOCKS; i++) (void)k_mutex_init(&locks[i]);
    (void)k_condvar_init(&woken);
    serveCalls = serve;
    palOpen();
    (void)k_thread_create(&thread, srTaskStack, K_THREAD_STACK_SIZEOF(srTaskStack), run, NULL, NULL, NULL,
                          SR_TASK_PRIORITY, 0, K_NO_WAIT);
    (void)k_thread_name_set(&thread, "scl");
}

/* Before the start nothing may wait, as in an interrupt. */
int palInInterrupt(void)
{
    return !serveCalls || k_is_in_isr() || k_is_pre_kernel();
}

unsigned long palMask(void)
{
    return (unsigned long)k_spin_lock(&spinlock).key;
}

void palUnmask(unsigned long masked)
{
    k_spinlock_key_t key;

    key.key = (int)masked;
    k_spin_unlock(&spinlock, key);
}

void *palTask(void)
{
    return k_current_get();
}

unsigned long palMillis(void)
{
    return (unsigned long)k_uptime_get();
}

/* The cycle counter may have 32 bits, and the ticks say how often it has wrapped. */
srUInt palMicros(void)
{
    uint64_t coarse = k_ticks_to_cyc_floor64((uint64_t)k_uptime_ticks());
    int32_t ahead = (int32_t)(k_cycle_get_32() - (uint32_t)coarse);

    return k_cyc_to_us_floor64(ahead < 0 && coarse < (uint64_t)-(int64_t)ahead ? 0 : coarse + (uint64_t)ahead);
}

void palPause(void)
{
    if (!palInInterrupt()) (void)k_msleep(1);
}

void palLock(int lock)
{
    if (!palInInterrupt()) (void)k_mutex_lock(&locks[lock], K_FOREVER);
}

void palUnlock(int lock)
{
    if (!palInInterrupt()) (void)k_mutex_unlock(&locks[lock]);
}

void palWait(unsigned timeout_ms)
{
    if (palInInterrupt() || k_condvar_wait(&woken, &locks[PAL_LOCK_STATE], K_MSEC(timeout_ms)) == 0) return;
    /* Some releases do not take the mutex again after a time-out. */
    if (locks[PAL_LOCK_STATE].owner != k_current_get()) palLock(PAL_LOCK_STATE);
}

void palWake(void)
{
    (void)k_condvar_broadcast(&woken);
}
