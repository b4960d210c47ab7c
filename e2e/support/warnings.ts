/** Compiling an IM with the warnings that a strict project turns on. */
import { expect } from 'vitest';
import type { PresetName } from '../../src/c';
import { fixture } from './fixtures';
import { generate, strictFlags } from './im';
import { WARNINGS } from './make';
import { runOk } from './run';

export const RTOS = '-DSR_BARE_METAL -DSR_THREADS=1';

export function compile(directory: string, compiler: string, sources: string) {
  const flags = `${WARNINGS} ${strictFlags(compiler.includes('++') ? 'c++' : 'c').join(' ')} -fsyntax-only`;
  const command = `${compiler} ${flags} -DSTRIDE_ENABLED -I. -Iruntime -Iinclude ${sources}`;
  return runOk('sh', ['-c', command], { cwd: directory });
}

export async function expectNoWarning(compiler: string, target: PresetName) {
  const im = { modes: { fields: 'SPIT', name: 'SPIT' } } as const;
  const { directory } = generate({ files: fixture('strict'), options: { target }, im });
  const runtime = compiler.includes('++') ? '' : 'runtime/*.c';
  expect(await compile(directory, compiler, `strideIM.c sources/user.c ${runtime}`)).toBe('');
  const onPc = target === 'x86-64' ? compiler : 'gcc';
  for (const host of ['', '-DSR_STANDALONE'])
    expect(await compile(directory, onPc, `${host} host/strideIM.c`)).toBe('');
}
