/** Interception at link time: a library that was compiled beforehand, and sources that know nothing of the IM. */
import { readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { TraceEvent } from '../../../src/host/node';
import { flagsToCall } from '../../../src/im/options/built-ins';
import { connected } from '../../support/connected';
import { buildServingFirmware, CORTEX_M4, imSources, startFirmware } from '../../support/firmware';
import { fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { SANITIZED, startTarget } from '../../support/make';
import { run, runOk, scl, scratch } from '../../support/run';

const { 'names.hpp': NAMES, ...files } = fixture('wrapped');
const modes = { adc_read: 'SPIT', bus_read: 'PI', adc_range: 'PI', adc_name: 'PI', adc_samples: 'PI' };
const USERS = ['control.c', 'doubles.c'];

async function withLibrary(target: string, compiler: string, flags: string) {
  const im = generate({ files, options: { target }, im: { modes } });
  const cwd = im.directory;
  await runOk(compiler, [...flags.split(' '), '-c', 'sources/vendor.c'], { cwd });
  await runOk('ar', ['rcs', 'libvendor.a', 'vendor.o'], { cwd });
  return im;
}

const TARGETS = {
  async 'a PC'() {
    const im = await withLibrary('x86-64', 'gcc', `-O2 ${SANITIZED}`);
    return { im, ...(await startTarget(await im.make('target', USERS, { LDLIBS: 'libvendor.a' }))) };
  },
  async 'a Cortex-M4'() {
    const im = await withLibrary('cortex-m-gcc', 'arm-none-eabi-gcc', CORTEX_M4);
    const more = [...USERS.map((name) => `sources/${name}`), 'libvendor.a', '@strideIM.ldflags'];
    return { im, ...(await startFirmware(await buildServingFirmware(im.directory, more))) };
  },
};

describe.each(Object.keys(TARGETS))('on %s', async (where) => {
  const { im, device } = await TARGETS[where]();

  it('has a double, an override and a trace', async () => {
    const { target, value } = await connected(im.database, device);
    expect([await value('control', { channel: 1 }), await value('with_double', { channel: 1 })]).toEqual([202, -202]);
    const events: TraceEvent[] = [];
    const stop = await target.trace((event) => events.push(event));
    const release = await target.fake('adc_read', ({ channel }) => ({ return: 7 * channel }));
    expect(await value('control', { channel: 3 })).toBe(42);
    await release();
    expect(await value('control', { channel: 3 })).toBe(206);
    await stop();
    expect(events.map((event) => event.arguments?.channel ?? event.return)).toEqual([3, 21, 3, 103]);
  });

  it('gives standing answers, and counts their uses', async () => {
    const { target, value } = await connected(im.database, device);
    const standing = await target.stand('adc_read', [
      { nth: 2, answer: { return: -1 } },
      { when: { channel: '0x9' }, change: { times: 0.5, plus: 1 } },
      { sequence: [{ return: 1 }, { return: 2 }] },
      { when: { channel: 4 }, delay: 30, limit: 1 },
    ]);
    const results = [];
    for (const channel of [0, 0, 9, 0, 0, 4, 4]) results.push(await value('control', { channel }));
    expect(results).toEqual([2, -2, 112, 4, 200, 208, 208]);
    expect([standing.uses, standing.calls]).toEqual([[1, 1, 2, 1], 7]);
  });

  it("changes the original's result, and keeps what that wrote", async () => {
    const { target, value } = await connected(im.database, device);
    await target.stand('bus_read', [{ when: { address: 20 }, change: { to: 'BUS_FAILED' } }]);
    expect([await value('control_bus', { address: 10 }), await value('control_bus', { address: 20 })]).toEqual([
      11, 2022,
    ]);
    await target.stand('adc_range', [{ when: { limit: { high: 5 } }, change: (got) => ({ ...got, low: -10 }) }]);
    expect([await value('control_range', { high: 4 }), await value('control_range', { high: 5 })]).toEqual([3, 15]);
  });

  it('changes a result that holds a pointer, and leaves the same one where it was', async () => {
    const { target, value } = await connected(im.database, device);
    const address = await value('control_name_address');
    const standing = await target.stand('adc_name', [{ change: (name) => name.toUpperCase() }]);
    expect(await value('control_name')).toBe(65);
    await standing.setRules([{ change: (name) => name }]);
    expect(await value('control_name_address')).toBe(address);
    await standing.setRules([{ change: { to: null } }]);
    expect(await value('control_name_address')).toBe(0);
  });

  it("fails a call whose outputs would be ignored, since the original's stay", async () => {
    const { target, value } = await connected(im.database, device);
    await target.fake('bus_read', async (_, call) => ({ return: await call.original(), out: { byte: 1 } }));
    await expect(value('control_bus', { address: 1 })).rejects.toThrow(
      "'out' cannot be given once the original has run",
    );
  });

  it('refuses a rule that could not work, and takes no call then', async () => {
    const { target, value } = await connected(im.database, device);
    const refusal = (name, rule) => target.stand(name, [rule]).catch((error) => error.message);
    expect(await refusal('adc_read', { when: { chanel: 1 } })).toMatch(/'chanel' is not a parameter.*'channel'/);
    expect(await refusal('adc_read', { answer: { return: 2 ** 31 } })).toMatch(/'return' takes -2147483648 to/);
    expect(await refusal('adc_read', { nth: 0 })).toMatch(/'nth' takes a whole number from 1/);
    expect(await refusal('bus_read', { when: { byte: 1 } })).toMatch(/'byte' is OUT/);
    expect(await refusal('adc_name', { change: { to: 'far too long' } })).toMatch(/'return' is 12 long/);
    expect(await refusal('adc_samples', { change: { to: null } })).toMatch(
      /cannot give the result of its own adc_samples/,
    );
    expect([await value('control', { channel: 0 }), await value('control_name')]).toEqual([200, 97]);
  });
});

it('keeps a target waiting through a delay that is longer than its time-out', async () => {
  const im = await withLibrary('x86-64', 'gcc', `-O2 ${SANITIZED}`);
  const program = await im.make('target', USERS, { LDLIBS: 'libvendor.a' });
  const { device } = await startTarget(program, 0, { env: { STRIDE_TIMEOUT_MS: '1500' } });
  const { target, value } = await connected(join(im.directory, 'stride.sidb'), device);
  await target.stand('adc_read', [{ delay: 2000, answer: { return: 4 } }]);
  expect(await value('control', { channel: 0 })).toBe(8);
  await expect(target.fake('control', () => {})).rejects.toThrow('no call of control would come to the host');
});

describe('a fake is never ignored', () => {
  const im = generate({ files, options: { target: 'cortex-m-gcc' }, im: { modes: { adc_read: 'I' } } });
  const link = (...flags: string[]) => {
    const sources = ['strideIM.c', ...['vendor.c', 'alone.c', ...USERS].map((name) => `sources/${name}`)];
    const others = '-DSTRIDE_ENABLED -DSR_BARE_METAL -I. -Iruntime -Iinclude -ffunction-sections -fdata-sections';
    const rest = `${others} -Wl,--gc-sections runtime.a -o alone`.split(' ');
    return run('gcc', [...sources, ...rest, ...flags], { cwd: im.directory });
  };

  it('since the link fails with a name that says why', async () => {
    const cwd = im.directory;
    const runtime = [...imSources(cwd).slice(1), 'runtime/ports/bare-metal/pal.c'];
    await runOk('gcc', ['-r', '-DSR_BARE_METAL', '-Iruntime', '-ffunction-sections', ...runtime, '-o', 'runtime.a'], {
      cwd,
    });
    expect((await link('@strideIM.ldflags')).stderr).toBe('');
    await runOk(join(cwd, 'alone'));
    expect((await link()).stderr).toContain('add_strideIM_ldflags_to_the_link_command');
    for (const level of ['-O0', '-O2'])
      expect((await link('@strideIM.ldflags', '-flto', level)).stderr).toContain('cannot_intercept_under_LTO');
  });

  it('since the calls that the linker cannot see are listed', async () => {
    const cwd = scratch(files);
    const { stderr } = await scl(['build', 'vendor.h', '--mode=I(adc_read,bus_read)', '--source=.', '-oim'], { cwd });
    const uses = 'adc_table (vendor.c:4), adc_pair (vendor.c:8)';
    expect(stderr.match(/IM-7/g)).toHaveLength(1);
    expect(stderr).toContain(uses);
    expect(readFileSync(join(cwd, 'im/strideIMReadMe.txt'), 'utf8')).toContain(`adc_read, in ${uses}`);
  });
});

describe("the C library's functions, and a shared library's", () => {
  const im = generate({
    files: fixture('built-ins'),
    im: { modes: { abs: 'PI', atoi: 'PI', adler32: 'PI', twice: 'I' } },
  });

  it('come with the flags that keep their calls', () => {
    expect(im.diagnostics.filter(({ code }) => /^IM-1[12]/.test(code)).map(({ message }) => message)).toEqual([
      expect.stringMatching(/'abs'.* with -fno-builtin-abs\./),
      expect.stringMatching(/'atoi'.* with -D__NO_INLINE__\./),
      expect.stringContaining('#undef twice'),
    ]);
  });

  it('are faked, and the calls that cannot be are named', async () => {
    const running = await startTarget(await im.make('target', ['uses.c'], { LDLIBS: '-lz' }));
    const { target, value } = await connected(im.database, running.device);
    await target.fake('abs', () => ({ return: 70 }));
    await target.fake('atoi', () => ({ return: 7 }));
    expect(await value('use', { number: -1 })).toBe(77);
    await target.close();
    expect((await running.stop()).stderr).toMatch(/libz\.so\S* is a shared library, so its calls of adler32 cannot be/);
  });

  it.each(['gcc', 'arm-none-eabi-gcc'])('are all that %s has code for', async (compiler) => {
    const headers = 'complex ctype fenv inttypes math stdio stdlib string strings time unistd wchar wctype'.split(' ');
    const includes = headers.map((name) => `#include <${name}.h>\n`).join('');
    const declared = await runOk('gcc', ['-E', '-P', '-xc', '-'], { input: includes });
    const names = new Set(declared.match(/\b[a-z]\w*(?= \((?![^;]*\.\.\.))/g));
    const input = [...names].map((name) => `#if __has_builtin(${name})\n${name}\n#endif\n`).join('');
    const known = (await runOk(compiler, ['-E', '-P', '-xc', '-'], { input })).match(/\w+/g);
    expect(known).toContain('strlen');
    expect(known.filter((name) => !flagsToCall(name).includes(`-fno-builtin-${name}`))).toEqual([]);
  });
});

it("takes a header with #pragma once from beside a host's source, and not its copy too", async () => {
  const im = generate({ files, im: { modes } });
  // GCC takes two files for one if they were written in the same second.
  utimesSync(join(im.directory, 'sources/vendor.h'), 1, 1);
  expect(await im.make('host', ['overriding.c'])).toMatch(/host$/);
});

it('is linked by the CMake target, with a library that comes first', async () => {
  const im = await withLibrary('x86-64', 'gcc', '-O2');
  const cwd = scratch({
    'CMakeLists.txt': `cmake_minimum_required(VERSION 3.13)
      project(app C)
      add_subdirectory(${im.directory} im)
      add_executable(alone ${['alone.c', ...USERS].map((name) => join(im.directory, 'sources', name)).join(' ')})
      target_link_libraries(alone ${im.directory}/libvendor.a strideIM)`,
  });
  await runOk('cmake', ['-S.', '-Bout', '-GNinja'], { cwd });
  await runOk('ninja', ['-Cout', '-j2'], { cwd });
  await runOk(join(cwd, 'out/alone'));
});

it('names C++ functions as g++ does', async () => {
  const names = ['hw::bus::open', 'hw::mix', 'none', 'scalars', 'pointers', 'arrays', 'callbacks', 'labelled'];
  const pragmas = names.map((name) => `#pragma scl_function(${name})\n`).join('');
  const { directory: cwd } = generate({
    files: {
      'names.h': NAMES + pragmas,
      'uses.cpp': `#include "names.h"\nvoid *all[] = {${names.map((name) => `(void *)${name}`)}};`,
    },
    options: { language: 'c++' },
    im: { defaultMode: 'I' },
  });
  await runOk('g++', ['-c', 'sources/uses.cpp'], { cwd });
  const wrapped = [...readFileSync(join(cwd, 'strideIM.ldflags'), 'utf8').matchAll(/-u,(\w+)/g)].map(
    ([, name]) => name,
  );
  expect(wrapped.sort()).toEqual((await runOk('nm', ['-uj', 'uses.o'], { cwd })).trim().split('\n').sort());
  await runOk(
    'g++',
    '-c -Wall -Wextra -Werror -Wno-unknown-pragmas -DSTRIDE_ENABLED -Iruntime -Iinclude strideIM.cpp'.split(' '),
    { cwd },
  );
});
