import { describe, expect, it } from 'vitest';
import { compileOptions, MemoryFileSystem } from '../../c';
import { survey } from '../find';
import { chipsIn } from './chips';
import { findIncludeDirectories } from './discover';
import { headerDeclaring, ownHeaders, placeForInclude, programAmong } from './headers';
import { candidatesFor } from './includes';
import { originsOf } from './origins';

type Texts = Record<string, string>;

const filesOf = (texts: Texts) =>
  new Map(Object.entries(texts).map(([path, text]) => [path, new TextEncoder().encode(text)]));
const directories = (...paths: string[]) =>
  compileOptions({ includeDirectories: paths.map((path) => ({ path, system: false })) });

const discover = (texts: Texts, chip?: string, options = compileOptions()) =>
  findIncludeDirectories({
    files: filesOf(texts),
    fileSystem: new MemoryFileSystem(texts),
    topLevel: ['app/a.h'],
    options,
    chip,
  });

describe('finding include directories', () => {
  it('follows the includes that are in force, and no others', () => {
    const found = discover({
      'app/a.h': '#include <stdint.h>\n#include <lib/b.h>\n#if USE_C\n#include NAME\n#else\n#include "d.h"\n#endif\n',
      'x/inc/lib/b.h': '#define USE_C 1\n#define NAME "c.h"\n',
      'y/c.h': '',
      'z/d.h': '',
      'libc/stdint.h': '',
    });
    expect(found).toEqual({ directories: ['x/inc', 'y'] });
  });

  it('takes one of identical copies, and leaves a real choice to the user', () => {
    const texts = {
      'app/a.h': '#include "conf.h"\n#include "copy.h"\n',
      'p/conf.h': '//1',
      'q/conf.h': '//2',
      'r/copy.h': '',
      's/copy.h': '',
    };
    expect(discover(texts).directories).toEqual(['r']);
  });

  it('knows the processor by CMSIS', () => {
    expect(discover({ 'app/a.h': '#include "core_cm4.h"\n', 'cmsis/core_cm4.h': '' }).target).toBe('cortex-m-gcc');
  });

  it('matches whole names, Windows spellings and paths that climb', () => {
    const files = filesOf({
      'mylib/b.h': '',
      'lib/b.h': '',
      'sdk/Hal/Uart.h': '',
      'sdk/common/c.h': '',
      'sdk/src/d.h': '',
    });
    const found = (name: string) => candidatesFor(files, { name, includer: 'a.h' }).map(({ directory }) => directory);
    expect(found('lib/b.h')).toEqual(['.']);
    expect(found('hal\\uart.h')).toEqual(['sdk']);
    expect(found('../common/c.h')).toEqual([expect.stringMatching(/^sdk\/\w+$/)]);
  });

  const TWO_CHIPS = {
    'app/a.h': '#include "regs.h"\n#include "extra.h"\n#include "core.h"\n',
    'sdk/zx100/regs.h': '//100',
    'sdk/zx200/regs.h': '//200',
    'sdk/zx200/extra.h': '',
    'sdk/zx100/core/core.h': '',
  };

  it('takes no chip’s folder until the chip is named, and then no other’s', () => {
    expect(discover(TWO_CHIPS).directories).toEqual([]);
    expect(discover(TWO_CHIPS, 'zx100').directories).toEqual(['sdk/zx100', 'sdk/zx100/core']);
    expect(discover(TWO_CHIPS, 'zx200').directories).toEqual(['sdk/zx200']);
    expect(discover(TWO_CHIPS, undefined, directories('sdk/zx100')).directories).toEqual(['sdk/zx100/core']);
  });

  it.each(['sdk/test/unit', 'sdk/templates', 'sdk/host_test/main', 'sdk/examples/blink'])(
    'takes no configuration from %s',
    (folder) => {
      expect(discover({ 'app/a.h': '#include "conf.h"\n', [`${folder}/conf.h`]: '' }).directories).toEqual([]);
    },
  );

  it('takes the real header in place of a stand-in', () => {
    const texts = { 'app/a.h': '#include "os/port.h"\n', 'stand-ins/os/port.h': '', 'kernel/os/port.h': '//real' };
    expect(discover(texts, undefined, directories('stand-ins')).directories).toEqual(['kernel']);
  });
});

it('offers the chips that an SDK has headers or folders for', () => {
  const branch = (chip: string) => `#if defined(${chip})\n#include "${chip.toLowerCase()}.h"\n#endif\n`;
  const texts = {
    'family.h': branch('STM32G071xx') + branch('STM32G081xx'),
    'stm32g071xx.h': '',
    'soc/esp32/a.h': '',
    'soc/esp32c3/b.h': '',
  };
  expect(chipsIn(filesOf(texts))).toMatchObject([
    {
      name: 'STM32G071xx',
      target: 'cortex-m-gcc',
      defines: expect.arrayContaining(['STM32G071xx', '__ARM_ARCH_6M__']),
    },
    { name: 'esp32', target: 'xtensa' },
    { name: 'esp32c3', target: 'riscv32' },
  ]);
});

describe('headers', () => {
  const headersOfProgram = (files) => (programAmong(files) ? ownHeaders(files, programAmong(files)) : []);

  it('are the project’s own if its sources include them and they declare something', () => {
    const files = filesOf({
      'fw/src/main.c': '#include "main.h"\n#include "pins.h"\n// #include "old.h"\n#include "part.h"\n',
      'fw/inc/part.h': '#ifndef N\n#error\n#endif\nvoid step(void) { count += N; }\n',
      'fw/inc/main.h': '#include "pump.h"\n#include "hal.h"\nvoid fail(void);\n',
      'fw/inc/pump.h': 'extern int pumps;\n',
      'fw/inc/pins.h': '#define LED(n) (n);\n',
      'fw/inc/old.h': 'void old(void);\n',
      'fw/Drivers/X_HAL_Driver/hal.h': 'void hal(void);\n',
    });
    const options = directories('fw/inc', 'fw/Drivers/X_HAL_Driver');
    expect(ownHeaders(files, { root: 'fw', sources: ['fw/src/main.c'], options })).toEqual([
      'fw/inc/main.h',
      'fw/inc/pump.h',
    ]);
  });

  it('are a program’s own without a build file, but not an SDK’s that has a tool', () => {
    const library = { 'sdk/src/a.c': '#include "a.h"\n', 'sdk/inc/a.h': 'void a(void);\n', 'sdk/tools/t/main.c': '' };
    expect(headersOfProgram(filesOf(library))).toEqual([]);
    const program = { 'fw/src/main.c': '#include "a.h"\n#include "b.h"\n', 'fw/inc/b.h': 'void b(void);\n' };
    expect(headersOfProgram(filesOf({ ...library, ...program }))).toEqual(['fw/inc/b.h']);
  });

  it.each([
    ['fw/blink.c', 'int main() {}', ['fw/b.h']],
    ['fw/main/station.c', 'void app_main(void)\n{}', ['fw/b.h']],
    ['fw/fw.ino', 'void setup() {}\nvoid loop() {}', ['fw/b.h']],
    ['fw/tool.c', 'int main(int argc, char *argv[]) { return *argv[1]; }', []],
    ['fw/b.c', '/* int main(void) {} */', []],
  ])('are a program’s own wherever it starts: %s', (path, text, wanted) => {
    const files = filesOf({ [path]: `#include "b.h"\n${text}\n`, 'fw/b.h': 'void b(void);\n' });
    expect(headersOfProgram(files)).toEqual(wanted);
  });

  it('are found by what they declare', () => {
    const files = filesOf({
      'a/uses.h': 'Bus *bus; // typedef int Bus;\n',
      'inc/hal/bus.h': 'typedef struct { int n; } Bus;\n',
    });
    expect(headerDeclaring(files, 'Bus', 'a/b.h', directories('inc'))).toBe('hal/bus.h');
    expect(headerDeclaring(files, 'Bus', 'a/b.h', directories())).toBe('../inc/hal/bus.h');
    expect(headerDeclaring(files, 'Car', 'a/b.h', directories())).toBeUndefined();
  });

  it.each([
    '#pragma once\n|int f(void);\n',
    '/* Licence */\n#ifndef A_H\n#define A_H\n#include "b.h"\n|\n/** F. */\nint f(void);\n#endif\n',
    '|/** F. */\nint f(void);\n',
  ])('take an #include after their opening lines: %j', (marked) => {
    expect(placeForInclude(marked.replace('|', ''))).toBe(marked.indexOf('|'));
  });
});

it('says once where missing headers are installed', () => {
  expect(originsOf(['pump.h', 'avr/io.h', 'util/delay.h'])).toEqual([
    expect.stringMatching(/^avr\/io.h comes with avr-libc.*\/usr\/lib\/avr\/include/),
  ]);
  expect(originsOf(['gd32f1x0.h'], 'keil')).toEqual([expect.stringContaining('Arm/Packs')]);
});

it('knows the chip that CMake names, the preset that it needs, and a sketch’s boards', () => {
  const files = filesOf({
    'fw/CMakeLists.txt': 'target_compile_definitions(fw PRIVATE STM32F411xE)',
    'fw/CMakePresets.json': '{"configurePresets": [{"name": "default", "hidden": true}, {"name": "Debug"}]}',
    'fw/CMSIS/f4.h': ['STM32F401xC', 'STM32F411xE'].map((chip) => `#if defined(${chip})\n#include "f4.h"\n`).join(''),
  });
  expect(chipsIn(files).map(({ isLikely }) => isLikely)).toEqual([undefined, true]);
  expect(survey(new MemoryFileSystem(Object.fromEntries(files)), '.').advice).toContain('cmake --preset Debug ');
  expect(chipsIn(filesOf({ 'fw/fw.ino': '' }))[0].defines).toContain('__AVR_ATmega328P__');
});
