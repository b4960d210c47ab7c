/** A finished port on an emulated Cortex-M4 whose time is its count of instructions, with two traced functions. */
import { join } from 'node:path';
import { CORTEX_M4, LINKING, startFirmware } from './firmware';
import { fixture } from './fixtures';
import { generate } from './im';
import { runOk } from './run';

/** An instruction takes 64 ns, and the board's timer counts every 40. */
const ICOUNT = 'shift=6';
export const COUNTS_PER_INSTRUCTION = 64 / 40;

export async function timedBoard() {
  const { directory, database } = generate({
    files: fixture('timed'),
    options: { target: 'cortex-m-gcc' },
    im: { link: 'rtt', modes: { mark: 'IT', wait_for: 'IT' } },
  });
  const sources = 'strideIM.c strideRuntime.c ../sources/main.c ../sources/traced.c @strideIM.ldflags';
  const words = `${CORTEX_M4} ${LINKING} -I. -I../sources ${sources} -o ../timed.elf`.split(' ');
  await runOk('arm-none-eabi-gcc', words, { cwd: join(directory, 'firmware') });
  return { database, ...(await startFirmware(join(directory, 'timed.elf'), 'tcp', ['-icount', ICOUNT])) };
}
