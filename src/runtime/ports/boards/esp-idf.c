/* A UART of ESP-IDF, through its driver. SR_UART is its number. */
#include "pal.h"

#include <driver/uart.h>

#define PORT ((uart_port_t)SR_UART)
/* The driver takes only a buffer that is larger than the FIFO, so one that the project made holds this much. */
#define FIFO_BYTES 128

static unsigned room;

void palOpen(void)
{
    if (uart_is_driver_installed(PORT)) room = FIFO_BYTES;
    else if (uart_driver_install(PORT, SR_RX_SIZE + FIFO_BYTES, 0, 0, NULL, 0) == ESP_OK) room = SR_RX_SIZE;
}

unsigned palRoom(void)
{
    return room;
}

int palIsPolled(void)
{
    return 0;
}

unsigned palTake(unsigned char *buffer, unsigned size)
{
    int count = room ? uart_read_bytes(PORT, buffer, size, 0) : 0;

    return count > 0 ? (unsigned)count : 0;
}

int palWrite(const void *buffer, unsigned size)
{
    return room ? uart_write_bytes(PORT, (const char *)buffer, size) : -1;
}
