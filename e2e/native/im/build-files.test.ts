import { cpSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { make } from '../../support/make';
import { run, runOk, scratch, writeFiles } from '../../support/run';

const SOURCES = fixture('builds');

/** As unzip would, with the date that every zip has, but writing in place, so that no folder's date changes either. */
function unpack(into: string, limit: number, step = 0) {
  const header = `#pragma once\n#define LIMIT ${limit}\nint limit(void);\n#pragma scl_function(limit)\n`;
  const { directory } = generate({ files: { 'limit.h': header }, options: { defines: [`STEP=${step}`] } });
  rmSync(join(directory, 'sources'), { recursive: true });
  for (const path of readdirSync(directory, { recursive: true, encoding: 'utf8' }))
    if (statSync(join(directory, path)).isFile()) utimesSync(join(directory, path), 946684800, 946684800);
  cpSync(directory, into, { recursive: true, preserveTimestamps: true });
}

describe('a new zip over an old one', () => {
  /** `build` gives what it printed. */
  async function rebuilds(im: string, program: string, build: () => Promise<string>) {
    await build();
    expect(await runOk(program)).toBe('1');
    expect(await build()).not.toMatch(/show\.c -o|show\.c' -o|Building/);
    unpack(im, 2);
    await build();
    expect(await runOk(program)).toBe('2');
    unpack(im, 2, 10);
    await build();
    expect(await runOk(program)).toBe('12');
  }

  it("is built again by make, the user's objects too", async () => {
    const im = scratch(SOURCES);
    unpack(im, 1);
    const variables = { SOURCES: 'show.c limit.c', CC: 'gcc', CFLAGS: '' };
    await make(im, 'target', variables);
    const settings = Object.entries(variables).map((pair) => pair.join('='));
    await rebuilds(im, join(im, 'build/target'), () => runOk('make', ['target', ...settings], { cwd: im }));
  });

  it.each(['Unix Makefiles', 'Ninja'])('is built again by CMake with %s', { timeout: 180_000 }, async (generator) => {
    const cwd = scratch({
      ...SOURCES,
      'CMakeLists.txt': `cmake_minimum_required(VERSION 3.13)
        project(pc C)
        set(SR_PORT bare-metal CACHE STRING "")
        add_subdirectory("the im" im)
        add_executable(show show.c limit.c)
        target_link_libraries(show strideIM)`,
    });
    unpack(join(cwd, 'the im'), 1);
    await runOk('cmake', ['-S.', '-Bout', `-G${generator}`], { cwd });
    await rebuilds(join(cwd, 'the im'), join(cwd, 'out/show'), () =>
      runOk('cmake', ['--build', 'out', '-j2'], { cwd }),
    );
  });
});

describe('SOURCES', () => {
  const im = scratch();
  unpack(im, 1);
  const FOLDER = "Jo's undefined code (v1.c), &  2";
  writeFiles(im, { [`${FOLDER}/show it.c`]: SOURCES['show.c'], 'limit.c': SOURCES['limit.c'] });

  it.each([
    `"${FOLDER}/show it.c" limit.c`,
    ` limit.c  '${FOLDER}/show it.c' `,
    `${FOLDER.replaceAll(' ', '\\ ')}/show\\ it.c limit.c`,
    `${FOLDER}/show it.c lim*.c`,
  ])('may be %s', async (sources) => {
    rmSync(join(im, 'build/objects/target'), { recursive: true, force: true });
    expect(await runOk(await make(im, 'target', { SOURCES: sources, CFLAGS: '' }))).toBe('1');
  });

  it('has a file that is missing named', async () => {
    const { stderr } = await run('make', ['target', 'SOURCES="no such.c" limit.c', 'CC=gcc', 'CFLAGS='], { cwd: im });
    expect(stderr).toContain("'no such.c'");
  });
});

describe("CMake builds the IM for the firmware's core", () => {
  const CORE = '-mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16';
  const im = scratch();
  unpack(im, 1);

  it.each([
    ['its own', `target_compile_options(app PRIVATE ${CORE} -Wpadded -Werror)`],
    [
      'a library',
      `add_library(core INTERFACE)\ntarget_compile_options(core INTERFACE ${CORE})\ntarget_link_libraries(app core)`,
    ],
    ["Zephyr's", `add_library(zephyr_interface INTERFACE)\ntarget_compile_options(zephyr_interface INTERFACE ${CORE})`],
    ['a later line', `string(APPEND CMAKE_C_FLAGS " ${CORE}")`],
  ])('by the options of %s', async (_, lines) => {
    const cwd = scratch({
      ...SOURCES,
      'CMakeLists.txt': `cmake_minimum_required(VERSION 3.13)
        project(firmware C)
        set(CMAKE_C_FLAGS --specs=nano.specs)
        add_subdirectory(${im} im)
        add_library(app STATIC limit.c)
        target_link_libraries(app strideIM)
        ${lines}`,
    });
    const cross = ['SYSTEM_NAME=Generic', 'C_COMPILER=arm-none-eabi-gcc', 'C_COMPILER_FORCED=1'];
    await runOk('cmake', ['-S.', '-Bout', '-GNinja', ...cross.map((setting) => `-DCMAKE_${setting}`)], { cwd });
    const objects = ['strideIM.dir/strideIM', 'srRuntime.dir/runtime/srcrc'].map(
      (path) => `im/CMakeFiles/${path}.c.obj`,
    );
    await runOk('ninja', ['-Cout', ...objects], { cwd });
    for (const object of objects)
      expect(await runOk('arm-none-eabi-readelf', ['-A', `out/${object}`], { cwd })).toMatch(
        /v7E-M[\s\S]*VFP registers/,
      );
  });

  it('and warns when two that link it differ', async () => {
    const cwd = scratch({
      ...SOURCES,
      'CMakeLists.txt': `cmake_minimum_required(VERSION 3.13)
        project(firmware C)
        add_subdirectory(${im} im)
        foreach(core m0 m4)
          add_library(\${core} STATIC limit.c)
          target_compile_options(\${core} PRIVATE -mcpu=cortex-\${core})
          target_link_libraries(\${core} strideIM)
        endforeach()`,
    });
    const { stderr } = await run('cmake', ['-S.', '-Bout', '-DSR_PORT=bare-metal'], { cwd });
    expect(stderr).toMatch(/strideIM is built for the core of m0, but m4/);
  });
});
