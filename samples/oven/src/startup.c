/* From the reset to main. */
#include <stdint.h>

extern uint32_t data_load[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];

void board_start_clock(void);
void board_tick(void);
int main(void);

static void halt(void)
{
    for (;;) continue;
}

void reset(void)
{
    const uint32_t *from = data_load;

    for (uint32_t *to = data_start; to < data_end; to++) *to = *from++;
    for (uint32_t *to = bss_start; to < bss_end; to++) *to = 0;
    board_start_clock();
    main();
    halt();
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*reset)(void);
    void (*nmi)(void);
    void (*hard_fault)(void);
    void (*unused[11])(void);
    void (*tick)(void);
} vectors = {.stack = stack_top, .reset = reset, .nmi = halt, .hard_fault = halt, .tick = board_tick};
