import { describe, expect, it } from 'vitest';
import { fixture } from '../../support/fixtures';
import { generate, strictFlags } from '../../support/im';
import { runPair, WARNINGS } from '../../support/make';
import { runOk } from '../../support/run';

const RTOS = '-DSR_BARE_METAL -DSR_THREADS=1';

function compile(directory: string, compiler: string, sources: string) {
  const flags = `${WARNINGS} ${strictFlags(compiler.includes('++') ? 'c++' : 'c').join(' ')} -fsyntax-only`;
  const command = `${compiler} ${flags} -DSTRIDE_ENABLED -I. -Iruntime -Iinclude ${sources}`;
  return runOk('sh', ['-c', command], { cwd: directory });
}

it.each([
  ['gcc -Wcast-align=strict', 'x86-64'],
  ['clang', 'x86-64'],
  ['g++ -x c++', 'x86-64'],
  ['clang++ -x c++', 'x86-64'],
  [`arm-none-eabi-gcc -mcpu=cortex-m0 ${RTOS}`, 'cortex-m-gcc'],
  [`avr-gcc -mmcu=atmega2560 ${RTOS}`, 'avr'],
] as const)('the runtime, the IM and their macros draw no strict warning from %s', async (compiler, target) => {
  const im = { modes: { fields: 'SPIT', name: 'SPIT' } } as const;
  const { directory } = generate({ files: fixture('strict'), options: { target }, im });
  const runtime = compiler.includes('++') ? '' : 'runtime/*.c';
  expect(await compile(directory, compiler, `strideIM.c sources/user.c ${runtime}`)).toBe('');
  const onPc = target === 'x86-64' ? compiler : 'gcc';
  for (const host of ['', '-DSR_STANDALONE'])
    expect(await compile(directory, onPc, `${host} host/strideIM.c`)).toBe('');
});

describe('types that are defined inside a struct', () => {
  const files = fixture('nested');

  it('cross intact from a host in C to a target that is compiled as C++', async () => {
    const im = generate({ files });
    const target = await im.make('target', ['nested.c'], { CC: 'g++', CFLAGS: `-x c++ ${WARNINGS}` });
    expect(await runPair(target, await im.make('host', ['driver.c']))).toBe('654321 301 7');
    const oldest = 'clang++ -x c++ -std=c++98 -Wno-unnamed-type-template-args';
    expect(await compile(im.directory, oldest, 'strideIM.c host/strideIM.c')).toBe('');
    expect(await compile(im.directory, 'g++ -x c++', '-DSR_STANDALONE host/strideIM.c')).toBe('');
  });

  it('compile in a C++ workspace', async () => {
    const { directory } = generate({ files, options: { language: 'c++' } });
    expect(await compile(directory, 'g++', 'strideIM.cpp host/strideIM.cpp')).toBe('');
  });
});
