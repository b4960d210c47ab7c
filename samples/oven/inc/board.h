#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

/** Since the reset. */
uint32_t board_millis(void);

/** Returns at the next interrupt, within a millisecond. */
void board_sleep(void);

#endif
