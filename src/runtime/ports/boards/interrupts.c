/* Masking interrupts, on the processors that are known here. For another, define the macros that srconfig.h names. */
#include "pal.h"

#if defined(__ARM_ARCH_PROFILE) && __ARM_ARCH_PROFILE == 'M' && (defined(__GNUC__) || defined(__ICCARM__))

int palCoreInInterrupt(void)
{
    unsigned long exception;

    __asm volatile("mrs %0, ipsr" : "=r"(exception));
    return exception != 0;
}

unsigned long palCoreMask(void)
{
    unsigned long masked;

    __asm volatile("mrs %0, primask\n cpsid i" : "=r"(masked) : : "memory");
    return masked;
}

void palCoreUnmask(unsigned long masked)
{
    __asm volatile("msr primask, %0" : : "r"(masked) : "memory");
}

#elif defined(__AVR__)

/* An interrupt runs with the others masked, and so does all else that must not wait. */
int palCoreInInterrupt(void)
{
    unsigned char status;

    __asm volatile("in %0, __SREG__" : "=r"(status));
    return !(status & 0x80);
}

unsigned long palCoreMask(void)
{
    unsigned char status;

    __asm volatile("in %0, __SREG__\n cli" : "=r"(status) : : "memory");
    return status;
}

void palCoreUnmask(unsigned long masked)
{
    __asm volatile("out __SREG__, %0" : : "r"((unsigned char)masked) : "memory");
}

#else

int palCoreInInterrupt(void)
{
    return 0;
}

unsigned long palCoreMask(void)
{
    return 0;
}

void palCoreUnmask(unsigned long masked)
{
    (void)masked;
}

#endif
