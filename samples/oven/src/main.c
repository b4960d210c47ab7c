#include "board.h"
#include "control.h"

int main(void)
{
    uint32_t last_step = board_millis();

    control_step();
    for (;;) {
        if (board_millis() - last_step >= CONTROL_PERIOD_MS) {
            last_step += CONTROL_PERIOD_MS;
            control_step();
        }
        board_sleep();
    }
}
