/** Host programs for headers that were written for another compiler and C library. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runPair } from '../../support/make';
import { runOk, scratch } from '../../support/run';

const im = generate({
  files: fixture('newlib-driver'),
  headers: ['inc/driver/uart.h'],
  options: { target: 'cortex-m-gcc', includeDirectories: [{ path: 'inc', system: false }] },
});

it("builds a test from the vendor's headers, and from the standalone one", async () => {
  const target = await im.make('target', ['uart.c']);
  for (const STANDALONE of ['0', '1'])
    expect(await runPair(target, await im.make('host', ['test.c'], { STANDALONE }))).toBe(`${1 + 20 + 115000 + 1 + 6}`);
});

it.each([
  ['bare-metal', 'set(CMAKE_SYSTEM_NAME MYBOARD)\nset(CMAKE_C_COMPILER arm-none-eabi-gcc)'],
  ['posix', ''],
])("gets the %s runtime from CMake by the IM's target and the compiler", async (port, lines) => {
  const cwd = scratch({
    'CMakeLists.txt': `cmake_minimum_required(VERSION 3.13)
      ${lines}
      set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
      project(app C)
      add_subdirectory(${im.directory} im)`,
  });
  await runOk('cmake', ['-S.', '-Bout', '-GNinja'], { cwd });
  expect(readFileSync(join(cwd, 'out/CMakeCache.txt'), 'utf8')).toContain(`SR_PORT:STRING=${port}`);
});
