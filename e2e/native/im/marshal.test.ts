import { describe, expect, it } from 'vitest';
import { fixture, lines } from '../../support/fixtures';
import { bothWays, generate } from '../../support/im';
import { runPair, WARNINGS } from '../../support/make';
import { runOk } from '../../support/run';

describe('calls through the IM', () => {
  const files = fixture('awkward');

  it('do so when all of it is compiled as C++', async () => {
    const CFLAGS = `-x c++ ${WARNINGS}`;
    const im = generate({ files });
    const variables = { CC: 'g++', CFLAGS };
    const printed = await runPair(
      await im.make('target', ['awkward.c'], variables),
      await im.make('host', ['driver.c'], variables),
    );
    expect(printed).toBe(await im.direct(['awkward.c', 'driver.c']));
  });
});

describe('generated code', () => {
  it("clashes with none of the user's names or macros", async () => {
    const { remote } = await bothWays({ files: fixture('names') }, ['a.c'], ['main.c']);
    expect(remote).toBe('34 10 2');
  });

  it('comes with a warning for each function that would take the place of one that the runtime calls', () => {
    const { diagnostics } = generate({ files: fixture('socket-names') });
    expect(diagnostics).toMatchObject([{ code: 'IM-5', message: expect.stringContaining("'connect'") }]);
  });
});

describe('a host with STANDALONE=1', () => {
  it("builds from a header that a PC's compiler cannot read", async () => {
    const im = generate({ files: fixture('vendor'), options: { target: 'cortex-m-gcc' } });
    await expect(im.make('host', [])).rejects.toThrow('vendor.h');
    const host = await im.make('host', ['driver.c'], { STANDALONE: '1' });
    // The target stands in for the board, so it has the vendor's keywords defined away.
    const target = await im.make('target', ['vendor.c'], { CPPFLAGS: '-DON_A_PC' });
    expect(lines(await runPair(target, host))).toEqual(['mask 0x28', 'send 268', 'state 1 of 3']);
  });

  it("takes the PC's standard types, whichever header gave the target its own", async () => {
    const files = { ...fixture('standard-types'), 'libc/locale.h': 'typedef unsigned short _flags_t;\n' };
    const im = generate({
      files,
      headers: ['a.h'],
      options: { target: 'cortex-m-gcc', includeDirectories: [{ path: 'libc', system: true }] },
    });
    expect(await runOk(await im.make('host', ['check.c'], { STANDALONE: '1' }))).toBe('');
  });

  it('keeps the scope and the width of a C++ enum', async () => {
    const { directory } = generate({ files: fixture('scoped-enums'), options: { language: 'c++' } });
    const flags = `${WARNINGS} -fsyntax-only -DSR_STANDALONE -Iruntime -Ihost host/strideIM.cpp sources/check.cpp`;
    expect(await runOk('g++', flags.split(' '), { cwd: directory })).toBe('');
  });
});

describe('memory', () => {
  it('is freed for POOL, lasts for RETURN, and can be fetched for RETAINED', async () => {
    const im = generate({ files: fixture('memory', 'reporting') });
    const pool = { CPPFLAGS: '-DSR_POOL_SIZE=480' };
    const printed = await runPair(
      await im.make('target', ['a.c'], pool),
      await im.make('host', ['main.c', 'reporting.c'], pool),
    );
    expect(lines(printed)).toEqual([
      'sum 39900',
      "keep: the pool is exhausted: raise SR_POOL_SIZE ('text' has a count of 400, from the target's pool)",
      'still 100',
      'zero one',
      'before 3',
      'fetch 0 1',
      'after 1 5',
    ]);
  });
});

describe('a callback that is kept', () => {
  it('is called later, from another thread, and may call the target', async () => {
    const im = generate({ files: fixture('alarm', 'reporting') });
    expect(await runPair(await im.make('target', ['a.c']), await im.make('host', ['main.c', 'reporting.c']))).toBe(
      '42',
    );
  });
});
