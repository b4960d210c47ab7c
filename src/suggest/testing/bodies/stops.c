#include "api.h"

static volatile int ready;

void panic(void)
{
    while (1) {
        switch (ready) {
        case 1: break;
        }
    }
}

void give_up(int code)
{
    ready = code;
    panic();
}

void check(int code)
{
    if (code == 0) return;
    panic();
}

void await_ready(void)
{
    ready = 0;
    while (!ready) continue;
    for (;;) {
        if (ready) break;
    }
}

void SysTick_Handler(void) {}
void TIM2_IRQHandler(void) {}
void Key_Handler(void) {}
void on_timer(void) {}
