/** Cortex-M4 firmware: building it as the read-me says, and running it under QEMU. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runOk, start } from './run';

export const BOARD = join(ROOT, 'e2e/native/fixtures/board');
export const CORTEX_M4 =
  '-mcpu=cortex-m4 -mthumb -Os -DNDEBUG -ffunction-sections -fdata-sections -Wall -Wextra -Werror';
export const LINKING = `-Wl,--gc-sections --specs=nano.specs -nostartfiles -T${BOARD}/board.ld`;

export function imSources(directory: string) {
  const runtime = readdirSync(join(directory, 'runtime')).filter((name) => name.endsWith('.c'));
  return ['strideIM.c', ...runtime.map((name) => `runtime/${name}`)];
}

/** `directory` is an unpacked IM named stride. `more` are sources and options; with the board's main.c it serves. */
export async function buildFirmware(directory: string, more: string[], name = 'firmware.elf') {
  const flags = `${CORTEX_M4} ${LINKING} -DSTRIDE_ENABLED=1 -DSR_BARE_METAL -I. -Iruntime -Iinclude -I${BOARD}`.split(
    ' ',
  );
  await runOk('arm-none-eabi-gcc', [...flags, `${BOARD}/board.c`, ...more, '-o', name], { cwd: directory });
  return join(directory, name);
}

export const buildServingFirmware = (directory: string, more: string[]) =>
  buildFirmware(directory, ['-DSR_CONFIG_FILE="board.h"', ...imSources(directory), `${BOARD}/main.c`, ...more]);

/** The UART is a TCP port on loopback, or a pseudo-terminal. */
export async function startFirmware(path: string, line: 'tcp' | 'pty' = 'tcp', options: string[] = []) {
  const serial = line === 'pty' ? 'pty' : 'tcp:127.0.0.1:0,server=on,wait=off,nodelay=on';
  const machine = ['-M', 'mps2-an386', '-nic', 'none', '-display', 'none', '-monitor', 'stdio'];
  const qemu = start('qemu-system-arm', [...machine, ...options, '-serial', serial, '-kernel', path]);
  const monitor = (command: string) => qemu.child.stdin.write(`${command}\n`);
  monitor('info chardev');
  const [, port, terminal] = await qemu.printed(/serial0: filename=(?:.*127\.0\.0\.1:(\d+),|pty:(\S+)\s)/);
  return { ...qemu, monitor, port: Number(port), device: port ? `TCP:127.0.0.1:${port}` : `SERIAL:${terminal}:115200` };
}

export async function sizeOf(firmware: string) {
  const [text, data, bss] = (await runOk('arm-none-eabi-size', [firmware]))
    .split('\n')[1]
    .trim()
    .split(/\s+/)
    .map(Number);
  return { flash: text + data, ram: data + bss };
}
