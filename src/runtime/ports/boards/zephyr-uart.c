/* A UART of Zephyr's. SR_UART is its node label; without one it is the console's. */
#include "pal.h"

#include <zephyr/device.h>
#include <zephyr/drivers/uart.h>

#ifdef SR_UART
#define NODE DT_NODELABEL(SR_UART)
#else
#define NODE DT_CHOSEN(zephyr_console)
#endif

#ifndef CONFIG_SERIAL
#error "The link needs CONFIG_SERIAL=y in prj.conf."
#endif

/* A UART has one reader and one callback. */
#if defined(CONFIG_SHELL_BACKEND_SERIAL) && DT_HAS_CHOSEN(zephyr_shell_uart)
#if DT_SAME_NODE(NODE, DT_CHOSEN(zephyr_shell_uart))
#error "The shell reads this UART. Choose another with the link zephyr:LABEL, or set CONFIG_SHELL_BACKEND_SERIAL=n."
#endif
#endif
#if (defined(CONFIG_CONSOLE_HANDLER) || defined(CONFIG_CONSOLE_SUBSYS)) && DT_HAS_CHOSEN(zephyr_console)
#if DT_SAME_NODE(NODE, DT_CHOSEN(zephyr_console))
#error "The console reads this UART. Choose another with the link zephyr:LABEL, or the link rtt."
#endif
#endif

static const struct device *const uart = DEVICE_DT_GET(NODE);
static unsigned char hasInterrupt;

#ifdef CONFIG_UART_INTERRUPT_DRIVEN
static void drain(const struct device *device, void *unused)
{
    uint8_t byte;

    (void)unused;
    (void)uart_irq_update(device);
    if (uart_irq_rx_ready(device) <= 0) return;
    while (uart_fifo_read(device, &byte, 1) == 1) palRingPut(byte);
}
#endif

void palOpen(void)
{
#ifdef CONFIG_UART_INTERRUPT_DRIVEN
    /* Before release 3.4, setting a callback does not say whether the driver has any. */
    hasInterrupt = device_is_ready(uart) && ((const struct uart_driver_api *)uart->api)->irq_callback_set;
    if (!hasInterrupt) return;
    (void)uart_irq_callback_user_data_set(uart, drain, NULL);
    uart_irq_rx_enable(uart);
#endif
}

unsigned palRoom(void)
{
    return SR_RX_SIZE - 1;
}

int palIsPolled(void)
{
    return !hasInterrupt;
}

static int keep(void)
{
    unsigned char byte;

    if (uart_poll_in(uart, &byte) != 0) {
        /* On native_sim, time passes only in a wait. */
        k_busy_wait(1);
        return -1;
    }
    palRingPut(byte);
    return byte;
}

unsigned palTake(unsigned char *buffer, unsigned size)
{
    unsigned count = palRingTake(buffer, size);

    if (count || hasInterrupt || !device_is_ready(uart)) return count;
    palGather(keep);
    return palRingTake(buffer, size);
}

int palWrite(const void *buffer, unsigned size)
{
    unsigned i;

    if (!device_is_ready(uart)) return -1;
    for (i = 0; i < size; i++) uart_poll_out(uart, ((const unsigned char *)buffer)[i]);
    return (int)size;
}
