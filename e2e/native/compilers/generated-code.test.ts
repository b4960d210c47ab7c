import { expect, it } from 'vitest';
import { CC, CXX } from '../../support/compiler';
import { fixture, lines } from '../../support/fixtures';
import { bothWays, generate } from '../../support/im';
import { WARNINGS } from '../../support/make';
import { runOk, writeFiles } from '../../support/run';

const compile = (directory: string, compiler: string, ...more: string[]) =>
  runOk(
    'sh',
    ['-c', `${compiler} ${WARNINGS} -O2 -fsyntax-only -DSTRIDE_ENABLED -Iruntime -Iinclude ${more.join(' ')}`],
    { cwd: directory },
  );

it(`calls through the IM give what direct calls give, built with ${CC}`, async () => {
  const { remote, direct } = await bothWays({ files: fixture('awkward') }, ['awkward.c'], ['driver.c'], { CC });
  expect(remote).toBe(direct);
  expect(lines(remote)).toEqual(expect.arrayContaining(['receive 99 rrrrrr..', 'visit 111 11 -1', 'context 1 1 1']));
});

it.each([`${CC} -std=c89 -pedantic`, `${CXX} -x c++ -std=c++17 -pedantic`])(
  'generated code and the runtime compile with %s',
  async (compiler) => {
    const { directory } = generate({ files: fixture('c89'), im: { defaultMode: 'SPIT' } });
    expect(
      await compile(
        directory,
        compiler,
        '-DSR_STUB_THREAD=run strideIM.c host/strideIM.c runtime/*.c runtime/ports/main.c runtime/ports/posix/*.c',
      ),
    ).toBe('');
    expect(
      await compile(directory, compiler, '-DSR_BARE_METAL strideIM.c runtime/*.c runtime/ports/bare-metal/*.c'),
    ).toBe('');
  },
);

it('generated code does not compile where an array has another length than the database says', async () => {
  const header = '#pragma once\ntypedef struct { char pad[sizeof(long)]; } T;\nvoid f(T t);\n#pragma scl_function(f)\n';
  const { directory } = generate({ files: { 'a.h': header }, options: { target: 'x86' } });
  await expect(compile(directory, CC, 'strideIM.c')).rejects.toThrow('SR_ASSERT_LENGTH');
});

it.each([CC, `${CXX} -x c++`])('mangling refuses a double of another type in %s', async (compiler) => {
  const im = generate({ files: fixture('mangling') });
  const cc = (command: string) => runOk('sh', ['-c', `${command} -I. -Iinclude`], { cwd: im.directory });
  const use = (type: string) =>
    `#include "a.h"\n#include "strideIM.h"\nstatic int fake(${type} n) { return (int)n; }\nvoid set(void) { srDOUBLE_SET(di, fake); }`;
  writeFiles(im.directory, { 'right.c': use('int'), 'wrong.c': use('long') });
  expect(await cc(`${compiler} ${WARNINGS} -fsyntax-only -DSTRIDE_ENABLED right.c`)).toBe('');
  await expect(cc(`${compiler} -fsyntax-only -DSTRIDE_ENABLED wrong.c`)).rejects.toThrow('error');
});
