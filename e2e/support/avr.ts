/** AVR firmware, where `int` and pointers have 16 bits and `double` has 32, and the simulator that runs it. */
import { join } from 'node:path';
import { BOARD, imSources } from './firmware';
import { WARNINGS } from './make';
import { ROOT, runOk } from './run';

const AVR = join(ROOT, 'e2e/native/fixtures/avr');
const FLAGS = `-mmcu=atmega2560 -Os -ffunction-sections -fdata-sections ${WARNINGS} -Wno-unknown-pragmas`;
const ALL_RAM = '-Wl,--gc-sections,--defsym=__stack=0xFFFE,--defsym=__DATA_REGION_LENGTH__=0xFE00';

/** `directory` is an unpacked IM named stride, and `more` are sources and options. Gives a command for `runPair`. */
export async function buildAvrTarget(directory: string, more: string[]) {
  const flags = `${FLAGS} ${ALL_RAM} -DSTRIDE_ENABLED=1 -DSR_BARE_METAL -I. -Iruntime -Iinclude`.split(' ');
  const sources = [...imSources(directory), `${AVR}/board.c`, `${BOARD}/main.c`];
  await runOk('avr-gcc', [...flags, ...sources, ...more, '-o', 'avr.elf'], { cwd: directory });
  await runOk('gcc', ['-O2', `${AVR}/simulator.c`, '-lsimavr', '-o', 'simulator'], { cwd: directory });
  return [join(directory, 'simulator'), join(directory, 'avr.elf')];
}
