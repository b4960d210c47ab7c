/* A UART of the STM32 HAL, in any family. SR_UART is its handle.
 *
 * The HAL receives into a buffer that is rewound before it fills, so none of the project's callbacks runs. If no
 * interrupt turns out to reach the HAL, the UART is polled. */
#include "pal.h"

#ifndef __has_include
#include "main.h"
#elif __has_include("stm32c0xx_hal.h")
#include "stm32c0xx_hal.h"
#elif __has_include("stm32f0xx_hal.h")
#include "stm32f0xx_hal.h"
#elif __has_include("stm32f1xx_hal.h")
#include "stm32f1xx_hal.h"
#elif __has_include("stm32f2xx_hal.h")
#include "stm32f2xx_hal.h"
#elif __has_include("stm32f3xx_hal.h")
#include "stm32f3xx_hal.h"
#elif __has_include("stm32f4xx_hal.h")
#include "stm32f4xx_hal.h"
#elif __has_include("stm32f7xx_hal.h")
#include "stm32f7xx_hal.h"
#elif __has_include("stm32g0xx_hal.h")
#include "stm32g0xx_hal.h"
#elif __has_include("stm32g4xx_hal.h")
#include "stm32g4xx_hal.h"
#elif __has_include("stm32h5xx_hal.h")
#include "stm32h5xx_hal.h"
#elif __has_include("stm32h7xx_hal.h")
#include "stm32h7xx_hal.h"
#elif __has_include("stm32h7rsxx_hal.h")
#include "stm32h7rsxx_hal.h"
#elif __has_include("stm32l0xx_hal.h")
#include "stm32l0xx_hal.h"
#elif __has_include("stm32l1xx_hal.h")
#include "stm32l1xx_hal.h"
#elif __has_include("stm32l4xx_hal.h")
#include "stm32l4xx_hal.h"
#elif __has_include("stm32l5xx_hal.h")
#include "stm32l5xx_hal.h"
#elif __has_include("stm32mp1xx_hal.h")
#include "stm32mp1xx_hal.h"
#elif __has_include("stm32mp2xx_hal.h")
#include "stm32mp2xx_hal.h"
#elif __has_include("stm32n6xx_hal.h")
#include "stm32n6xx_hal.h"
#elif __has_include("stm32u0xx_hal.h")
#include "stm32u0xx_hal.h"
#elif __has_include("stm32u3xx_hal.h")
#include "stm32u3xx_hal.h"
#elif __has_include("stm32u5xx_hal.h")
#include "stm32u5xx_hal.h"
#elif __has_include("stm32wbxx_hal.h")
#include "stm32wbxx_hal.h"
#elif __has_include("stm32wbaxx_hal.h")
#include "stm32wbaxx_hal.h"
#elif __has_include("stm32wlxx_hal.h")
#include "stm32wlxx_hal.h"
#elif __has_include("stm32wb0x_hal.h")
#include "stm32wb0x_hal.h"
#elif __has_include("stm32wl3x_hal.h")
#include "stm32wl3x_hal.h"
#else
#include "main.h"
#endif

extern UART_HandleTypeDef SR_UART;

#ifdef USART_RDR_RDR
#define RECEIVED RDR
#define TO_SEND TDR
#else
#define RECEIVED DR
#define TO_SEND DR
#endif

static uint8_t bytes[SR_RX_SIZE];
/* How many of them have been taken, and how many were put there by polling. */
static unsigned taken, polled;
static unsigned char isOpen, hasInterrupt;

/* Where the project has no handler, the linker may choose this one over the start-up file's. */
#if defined(SR_UART_HANDLER) && defined(__GNUC__) && !defined(__ARMCC_VERSION)

void palUartInterrupt(void)
{
    HAL_UART_IRQHandler(&SR_UART);
}

SR_EXTERN_C void SR_UART_HANDLER(void) __attribute__((__weak__, __alias__("palUartInterrupt")));

static void enableOwnHandler(void)
{
#ifdef SCB_VTOR_TBLOFF_Msk
    volatile srAddress table = SCB->VTOR;
#else
    volatile srAddress table = 0;
#endif
    int line;

    for (line = 0; line < (__CORTEX_M < 3 ? 32 : 240); line++) {
        if (((const volatile srAddress *)table)[16 + line] != (srAddress)palUartInterrupt) continue;
        NVIC_SetPriority((IRQn_Type)line, 1u << (__NVIC_PRIO_BITS - 1));
        NVIC_EnableIRQ((IRQn_Type)line);
        break;
    }
}

#else
#define enableOwnHandler() ((void)0)
#endif

/* Through CMSIS, which every compiler for an STM32 has. */
static uint32_t mask(void)
{
    uint32_t masked = __get_PRIMASK();

    __disable_irq();
    return masked;
}

/* With interrupts masked, from here to palRoom(). */
static unsigned arrived(void)
{
    srAddress count = (srAddress)SR_UART.pRxBuffPtr - (srAddress)bytes;

    return count <= SR_RX_SIZE ? (unsigned)count : 0;
}

/* An overrun ends the HAL's reception, and so does a new HAL_UART_Init(). */
static void rewindBuffer(void)
{
    if (arrived() != polled) hasInterrupt = 1;
    taken = polled = 0;
    if (SR_UART.RxState == HAL_UART_STATE_READY) (void)HAL_UART_Receive_IT(&SR_UART, bytes, SR_RX_SIZE);
    SR_UART.pRxBuffPtr = bytes;
    SR_UART.RxXferCount = SR_RX_SIZE;
}

static int readRegister(void)
{
    int byte = -1;

    if (__HAL_UART_GET_FLAG(&SR_UART, UART_FLAG_RXNE)) byte = (int)(SR_UART.Instance->RECEIVED & 0xFFu);
#ifdef USART_ICR_ORECF
    SR_UART.Instance->ICR = USART_ICR_ORECF;
#endif
    if (byte >= 0 && arrived() < SR_RX_SIZE - 1) {
        *SR_UART.pRxBuffPtr++ = (uint8_t)byte;
        SR_UART.RxXferCount = (uint16_t)(SR_UART.RxXferCount - 1);
        polled++;
    }
    return byte;
}

unsigned palRoom(void)
{
    return SR_RX_SIZE - 1;
}

static int keep(void)
{
    uint32_t masked = mask();
    int byte = readRegister();

    __set_PRIMASK(masked);
    return byte;
}

void palOpen(void)
{
    uint32_t masked;

    /* Its MX_ function has not run yet. The next poll tries again. */
    if (SR_UART.RxState == HAL_UART_STATE_RESET) return;
    if (SR_UART.RxState != HAL_UART_STATE_READY) (void)HAL_UART_AbortReceive(&SR_UART);
    masked = mask();
    rewindBuffer();
    enableOwnHandler();
    isOpen = 1;
    __set_PRIMASK(masked);
}

int palIsPolled(void)
{
    return !hasInterrupt;
}

unsigned palTake(unsigned char *buffer, unsigned size)
{
    uint32_t masked;
    unsigned count = 0;

    if (!isOpen) palOpen();
    if (!isOpen) return 0;
    /* A FIFO raises no interrupt until it has filled to its threshold. */
    if (hasInterrupt) while (keep() >= 0) continue;
    else if (!arrived()) palGather(keep);
    masked = mask();
    while (count < size && taken < arrived()) buffer[count++] = bytes[taken++];
    if (taken >= arrived()) rewindBuffer();
    __set_PRIMASK(masked);
    return count;
}

/* Not through the HAL, which refuses while the project prints. */
int palWrite(const void *buffer, unsigned size)
{
    unsigned i;

    if (!isOpen) return -1;
    for (i = 0; i < size; i++) {
        while (!__HAL_UART_GET_FLAG(&SR_UART, UART_FLAG_TXE)) continue;
        SR_UART.Instance->TO_SEND = ((const uint8_t *)buffer)[i];
    }
    return (int)size;
}

#if !SR_THREADS
unsigned long palMillis(void)
{
    return HAL_GetTick();
}

srUInt palMicros(void)
{
    uint32_t masked = mask();
    srUInt now = palSinceTick((srUInt)HAL_GetTick() * 1000, SystemCoreClock, 1000);

    __set_PRIMASK(masked);
    return now;
}

void palPause(void)
{
}
#endif
