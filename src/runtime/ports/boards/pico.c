/* A UART of the Pico SDK. SR_UART is uart0 or uart1. */
#include "pal.h"

#include <hardware/gpio.h>
#include <hardware/irq.h>
#include <hardware/timer.h>
#include <hardware/uart.h>

#define FIFO_BYTES 32

static unsigned char isOpen, hasInterrupt;

static void drain(void)
{
    while (uart_is_readable(SR_UART)) palRingPut((unsigned char)uart_getc(SR_UART));
}

void palOpen(void)
{
    uint line = uart_get_index(SR_UART) ? UART1_IRQ : UART0_IRQ;

#if defined(PICO_DEFAULT_UART) && defined(PICO_DEFAULT_UART_TX_PIN) && defined(PICO_DEFAULT_UART_RX_PIN)
    if (!uart_is_enabled(SR_UART) && uart_get_index(SR_UART) == PICO_DEFAULT_UART) {
        uart_init(SR_UART, PICO_DEFAULT_UART_BAUD_RATE);
        gpio_set_function(PICO_DEFAULT_UART_TX_PIN, GPIO_FUNC_UART);
        gpio_set_function(PICO_DEFAULT_UART_RX_PIN, GPIO_FUNC_UART);
    }
#endif
    isOpen = 1;
    /* A handler of the project's stays. The FIFO is then all the room that there is. */
    if (irq_get_exclusive_handler(line)) return;
#if !PICO_DISABLE_SHARED_IRQ_HANDLERS
    irq_add_shared_handler(line, drain, PICO_SHARED_IRQ_HANDLER_DEFAULT_ORDER_PRIORITY);
    irq_set_enabled(line, true);
    hasInterrupt = 1;
#endif
}

unsigned palRoom(void)
{
    return hasInterrupt ? SR_RX_SIZE - 1 : SR_LEAST(FIFO_BYTES, SR_RX_SIZE - 1);
}

int palIsPolled(void)
{
    return 0;
}

unsigned palTake(unsigned char *buffer, unsigned size)
{
    if (!isOpen || !uart_is_enabled(SR_UART)) return 0;
    /* Each time, since a later uart_init() masks them again. Only one core may drain the FIFO. */
    if (hasInterrupt) hw_set_bits(&uart_get_hw(SR_UART)->imsc, UART_UARTIMSC_RXIM_BITS | UART_UARTIMSC_RTIM_BITS);
    else drain();
    return palRingTake(buffer, size);
}

int palWrite(const void *buffer, unsigned size)
{
    if (!uart_is_enabled(SR_UART)) return -1;
    uart_write_blocking(SR_UART, (const uint8_t *)buffer, size);
    return (int)size;
}

srUInt palMicros(void)
{
    return time_us_64();
}

#if !SR_THREADS
unsigned long palMillis(void)
{
    return (unsigned long)(time_us_64() / 1000);
}

void palPause(void)
{
}
#endif
