#include "board.h"

#define SYSTICK_CONTROL (*(volatile uint32_t *)0xE000E010)
#define SYSTICK_RELOAD (*(volatile uint32_t *)0xE000E014)

enum { SYSTICK_ENABLE = 1, SYSTICK_INTERRUPT = 2, SYSTICK_CORE_CLOCK = 4 };

static volatile uint32_t milliseconds;

/* An Intercept Module has this, once one is added. It gives samples and traces their times. */
extern void srUseClock(unsigned long (*clock)(void)) __attribute__((weak));

void board_start_clock(void)
{
    SYSTICK_RELOAD = CORE_HZ / 1000 - 1;
    SYSTICK_CONTROL = SYSTICK_ENABLE | SYSTICK_INTERRUPT | SYSTICK_CORE_CLOCK;
    if (srUseClock) srUseClock(board_millis);
}

void board_tick(void)
{
    milliseconds++;
}

uint32_t board_millis(void)
{
    return milliseconds;
}

void board_sleep(void)
{
    __asm__ volatile("wfi");
}
