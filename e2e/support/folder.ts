/** The files of `firmware/`, for a Cortex-M4. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { CORTEX_M4, sizeOf } from './firmware';
import { runOk } from './run';

export const sourcesIn = (folder: string) => readdirSync(folder).filter((name) => name.endsWith('.c'));

/** Links an IM named stride and all that it exports, without the functions that it calls. `directory` is its zip's. */
export async function linkFolder(directory: string) {
  const cwd = join(directory, 'firmware');
  const flags = [...CORTEX_M4.split(' '), '-I.', '-I../include'];
  await runOk('arm-none-eabi-gcc', [...flags, '-c', ...sourcesIn(cwd)], { cwd });
  const exported = await runOk('arm-none-eabi-nm', ['-gj', '--defined-only', 'strideIM.o'], { cwd });
  const kept = exported.match(/\w+/g)?.filter((name) => name !== 'strideIMStubThread') ?? [];
  const linking = '--specs=nano.specs -nostartfiles -Wl,--gc-sections,-estrideIMStart,--unresolved-symbols=ignore-all';
  const words = [...linking.split(' '), ...kept.map((name) => `-u${name}`), 'strideIM.o', 'strideRuntime.o'];
  await runOk('arm-none-eabi-gcc', [...flags, ...words, '-o', 'all.elf'], { cwd });
  const path = join(cwd, 'all.elf');
  return { path, ...(await sizeOf(path)) };
}
