# An oven's controller, for Arm's MPS2 board with a Cortex-M4 (AN386). `scl sample` builds it and runs it under QEMU.

CC = arm-none-eabi-gcc
BUILD = build

SOURCES = \
	src/startup.c \
	src/board.c \
	src/heater.c \
	src/sensor.c \
	src/control.c \
	src/main.c

CPU = -mcpu=cortex-m4 -mthumb
CFLAGS = $(CPU) -std=c99 -Os -g -Wall -Wextra -ffunction-sections -fdata-sections -Iinc -DCORE_HZ=25000000
LDFLAGS = $(CPU) -Toven.ld -nostartfiles --specs=nano.specs -Wl,--gc-sections

OBJECTS = $(SOURCES:%.c=$(BUILD)/%.o)

$(BUILD)/oven.elf: $(OBJECTS) oven.ld Makefile
	$(CC) $(LDFLAGS) $(OBJECTS) -o $@

$(BUILD)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -MMD -MP -c $< -o $@

clean:
	rm -rf $(BUILD)

.PHONY: clean

-include $(OBJECTS:.o=.d)
