/* The system on FreeRTOS, at any tick rate and with either kind of allocation. Its waits need no option of the kernel's. */
#include "pal.h"

#ifdef ESP_PLATFORM
#include <freertos/FreeRTOS.h>
#include <freertos/semphr.h>
#include <freertos/task.h>
#else
#include <FreeRTOS.h>
#include <semphr.h>
#include <task.h>
#endif

/* Above a task of normal priority, which may never wait. */
#ifndef SR_TASK_PRIORITY
#define SR_TASK_PRIORITY (configMAX_PRIORITIES / 2)
#endif

#define RATE ((unsigned long)configTICK_RATE_HZ)
#define MOST_SLEEPERS 255
/* After the locks: what palWake() gives, and one that is never given. */
#define WAKES PAL_LOCKS
#define NEVER (PAL_LOCKS + 1)
#define SEMAPHORES (PAL_LOCKS + 2)

static SemaphoreHandle_t semaphores[SEMAPHORES];
static void (*serveCalls)(void);
static unsigned sleepers;
static volatile unsigned char isStarted;

#if configSUPPORT_STATIC_ALLOCATION
static StaticSemaphore_t memory[SEMAPHORES];
static StaticTask_t task;
static StackType_t stack[SR_TASK_STACK / sizeof(StackType_t)];
#define NEW_MUTEX(index) xSemaphoreCreateMutexStatic(&memory[index])
#define NEW_COUNTER(index) xQueueCreateStatic(MOST_SLEEPERS, 0, NULL, &memory[index])
#else
#define NEW_MUTEX(index) xSemaphoreCreateMutex()
#define NEW_COUNTER(index) xQueueCreate(MOST_SLEEPERS, 0)
#endif

static void run(void *unused)
{
    (void)unused;
    isStarted = 1;
    serveCalls();
    for (;;) (void)xSemaphoreTake(semaphores[NEVER], portMAX_DELAY);
}

static SemaphoreHandle_t newLock(int index)
{
#if configUSE_MUTEXES
    SemaphoreHandle_t lock = NEW_MUTEX(index);
#else
    SemaphoreHandle_t lock = NEW_COUNTER(index);

    if (lock) (void)xSemaphoreGive(lock);
#endif
    (void)index;
    return lock;
}

void palStart(void (*serve)(void))
{
    int i, isMade = 1;

    if (serveCalls) return;
    serveCalls = serve;
    for (i = 0; i < SEMAPHORES; i++) {
        semaphores[i] = i < PAL_LOCKS ? newLock(i) : NEW_COUNTER(i);
        if (!semaphores[i]) isMade = 0;
    }
    palOpen();
#if configSUPPORT_STATIC_ALLOCATION
    isMade = isMade && xTaskCreateStatic(run, "scl", sizeof stack / sizeof *stack, NULL, SR_TASK_PRIORITY, stack, &task);
#else
    isMade = isMade && xTaskCreate(run, "scl", SR_TASK_STACK / sizeof(StackType_t), NULL, SR_TASK_PRIORITY, NULL) == pdPASS;
#endif
    /* If this fails, raise configTOTAL_HEAP_SIZE or lower SR_TASK_STACK. */
    configASSERT(isMade);
    (void)isMade;
}

static int inHandler(void)
{
#ifdef ESP_PLATFORM
    return xPortInIsrContext() != 0;
#else
    return palCoreInInterrupt();
#endif
}

/* Before the start, and while the scheduler does not run, nothing may wait: as in an interrupt. */
int palInInterrupt(void)
{
    if (!semaphores[NEVER] || inHandler()) return 1;
#if INCLUDE_xTaskGetSchedulerState || configUSE_TIMERS
    return xTaskGetSchedulerState() != taskSCHEDULER_RUNNING;
#else
    return !isStarted && !xTaskGetTickCount();
#endif
}

/* The processor's own mask serves one core, and also holds off interrupts that are above the kernel's. */
#if defined(ESP_PLATFORM)
static portMUX_TYPE spinlock = portMUX_INITIALIZER_UNLOCKED;
#define MASK(masked) portENTER_CRITICAL_SAFE(&spinlock)
#define UNMASK(masked) portEXIT_CRITICAL_SAFE(&spinlock)
#elif defined(configNUMBER_OF_CORES) && configNUMBER_OF_CORES > 1
#define MASK(masked) ((masked) = taskENTER_CRITICAL_FROM_ISR())
#define UNMASK(masked) taskEXIT_CRITICAL_FROM_ISR(masked)
#elif (defined(__ARM_ARCH_PROFILE) && __ARM_ARCH_PROFILE == 'M') || defined(__AVR__)
#define MASK(masked) ((masked) = palCoreMask())
#define UNMASK(masked) palCoreUnmask(masked)
#else
#define MASK(masked) taskENTER_CRITICAL()
#define UNMASK(masked) taskEXIT_CRITICAL()
#endif

unsigned long palMask(void)
{
    unsigned long masked = 0;

    MASK(masked);
    return masked;
}

void palUnmask(unsigned long masked)
{
    (void)masked;
    UNMASK(masked);
}

void *palTask(void)
{
#if INCLUDE_xTaskGetCurrentTaskHandle || configUSE_MUTEXES
    return xTaskGetCurrentTaskHandle();
#else
    extern void *volatile pxCurrentTCB;

    return pxCurrentTCB;
#endif
}

/* The plain function also suits an interrupt whose priority is above the kernel's. */
#if portTICK_TYPE_IS_ATOMIC && !defined(ESP_PLATFORM)
#define TICKS() xTaskGetTickCount()
#else
#define TICKS() (inHandler() ? xTaskGetTickCountFromISR() : xTaskGetTickCount())
#endif

/* The time of the last tick. `rest` is in parts of a millisecond, of which RATE make one. */
static unsigned long uptime, rest;

/* With interrupts masked. Ticks may have 16 bits, and a whole number of them need not make a millisecond. */
static void countTicks(void)
{
    static TickType_t last;
    TickType_t ticks = (TickType_t)(TICKS() - last);

    last = (TickType_t)(last + ticks);
    rest += (unsigned long)(ticks % RATE) * 1000;
    uptime += (unsigned long)(ticks / RATE) * 1000 + rest / RATE;
    rest %= RATE;
}

unsigned long palMillis(void)
{
    unsigned long masked = palMask(), now;

    countTicks();
    now = uptime;
    palUnmask(masked);
    return now;
}

/* A component sees this header only if it requires esp_timer, as `main` does by default. */
#ifdef ESP_PLATFORM
#if __has_include(<esp_timer.h>)
#include <esp_timer.h>
#define SDK_MICROS() ((srUInt)esp_timer_get_time())
#endif
#endif

#if !SR_LINK_HAS_MICROS
srUInt palMicros(void)
{
#ifdef SDK_MICROS
    return SDK_MICROS();
#else
    unsigned long masked = palMask();
    srUInt now;

    countTicks();
    now = (srUInt)uptime * 1000 + rest * 1000 / RATE;
#if SR_SYSTICK && !portUSING_MPU_WRAPPERS && defined(configSYSTICK_CLOCK_HZ)
    now = palSinceTick(now, configSYSTICK_CLOCK_HZ, RATE);
#elif SR_SYSTICK && !portUSING_MPU_WRAPPERS && defined(configCPU_CLOCK_HZ)
    now = palSinceTick(now, configCPU_CLOCK_HZ, RATE);
#endif
    palUnmask(masked);
    return now;
#endif
}
#endif

static TickType_t ticksOf(unsigned milliseconds)
{
    return (TickType_t)((SR_LEAST(milliseconds, 1000u) * RATE + 999) / 1000);
}

void palPause(void)
{
    if (!palInInterrupt()) (void)xSemaphoreTake(semaphores[NEVER], ticksOf(1));
}

void palLock(int lock)
{
    if (palInInterrupt()) return;
    while (xSemaphoreTake(semaphores[lock], portMAX_DELAY) != pdTRUE) continue;
}

void palUnlock(int lock)
{
    if (!palInInterrupt()) (void)xSemaphoreGive(semaphores[lock]);
}

void palWait(unsigned timeout_ms)
{
    int isWoken;

    if (palInInterrupt()) return;
    sleepers++;
    palUnlock(PAL_LOCK_STATE);
    isWoken = xSemaphoreTake(semaphores[WAKES], ticksOf(timeout_ms)) == pdTRUE;
    palLock(PAL_LOCK_STATE);
    /* It is still counted, unless palWake() came just too late. */
    if (!isWoken && xSemaphoreTake(semaphores[WAKES], 0) != pdTRUE && sleepers) sleepers--;
}

void palWake(void)
{
    for (; sleepers; sleepers--) (void)xSemaphoreGive(semaphores[WAKES]);
}
