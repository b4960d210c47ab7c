import { describe, expect, it } from 'vitest';
import { compileOptions, formatCompileArguments } from '../../c';
import { processorOf } from '../../project/flags/processor';
import { finish } from '../pacing';
import { bytesOf, filesOf, workspaceOf } from '../testing/workspaces';
import { readBuildFile, readOptions, withBuildFlags } from './build-files';
import { findIncludeDirectories } from './discover';
import { candidatesFor } from './includes';

const discover = (texts: Record<string, string>) =>
  findIncludeDirectories({ workspace: workspaceOf(texts) }, ['app/a.h'], compileOptions());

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
    const directories = (name: string) =>
      candidatesFor(files, { name, includer: 'a.h' }).map(({ directory }) => directory);
    expect(directories('lib/b.h')).toEqual(['.']);
    expect(directories('hal\\uart.h')).toEqual(['sdk']);
    expect(directories('../common/c.h')).toEqual([expect.stringMatching(/^sdk\/\w+$/)]);
  });
});

describe('a build’s flags', () => {
  const files = filesOf({
    'fw/src/main.c': '',
    'fw/inc/config.h': '',
    'fw/sdk/include/hal.h': '',
    'fw/more.opt': '-DMORE',
  });
  const read = (entries: unknown) =>
    finish(readBuildFile(files, 'compile_commands.json', bytesOf(JSON.stringify(entries))));

  it('come from the commonest command, with its paths moved into the workspace', () => {
    const command =
      'ccache /opt/bin/arm-none-eabi-gcc -DNAME=\\"a\\ b\\" -D X -UX -I.. -I ../inc -isystem /ci/job/sdk/include -I/usr/include -imacros config.h -fno-short-enums -c';
    const sets = read([
      { directory: '/ci/job/build', file: '../src/odd.c', arguments: ['gcc', '-DODD'] },
      { directory: '/ci/job/build', file: '../src/main.c', command },
      { directory: '/ci/job/build', file: '../src/b.c', command },
    ]);
    expect(sets.map(({ title }) => title)).toEqual(['main.c and 1 more', 'odd.c']);
    const { options, remarks } = sets[0].flags();
    expect(formatCompileArguments(options).join(' ')).toBe(
      '--target=cortex-m-gcc --targ_no_adaptive_enum -Ifw -Ifw/inc -Ifw/sdk/include -UX -DNAME="a b" --preinclude=fw/inc/config.h',
    );
    expect(remarks).toEqual(["The include directory '/usr/include' is not in the workspace."]);
  });

  it('come from a Windows machine', () => {
    const command =
      '"C:\\Program Files\\VC\\bin\\Hostx64\\x86\\cl.exe" /nologo /DWIN /I"C:\\My Work\\Inc" /Zp4 /c src\\main.c';
    const { options } = read([{ directory: 'C:\\My Work', file: 'src\\main.c', command }])[0].flags();
    expect(formatCompileArguments(options).join(' ')).toBe('--target=win32 --targ_pack_alignment=4 -Ifw/inc -DWIN');
  });

  it('come from an options file, with the files that it names', () => {
    const text = '# The board\n--targ_big_endian -Iinc\n--options_file=more.opt --output=out inc/config.h';
    const { options, topLevel, remarks } = readOptions(files, 'fw/board.opt', text);
    expect(formatCompileArguments(options).join(' ')).toBe('--targ_big_endian -Ifw/inc -DMORE');
    expect([topLevel, remarks]).toEqual([['fw/inc/config.h'], ['Not compile options, and left out: --output=out']]);
  });

  it('come from a line of a build log', () => {
    const { options } = readOptions(files, '', 'clang --target=thumbv7em-none-eabi -O2 -I /ci/fw/inc -c main.c');
    expect(formatCompileArguments(options).join(' ')).toBe('--target=cortex-m-clang -Ifw/inc');
  });

  it('are refused with the cause', () => {
    expect(() => read({})).toThrow('expected array');
    expect(() => read([])).toThrow('has no command that compiles C or C++');
    expect(() => read([{ file: 'a.c' }])).toThrow('Entry 1 of compile_commands.json cannot be read at directory');
    expect(() => readOptions(files, 'a.opt', '--targ_sizeof_int=3')).toThrow("not '3'");
    expect(() => readOptions(files, 'a.opt', 'Dear reader')).toThrow('There are no compile options in a.opt.');
  });

  it('replace a define of the same name and keep the user’s others', () => {
    const joined = withBuildFlags(
      compileOptions({ target: 'avr', defines: ['A=1', 'B'] }),
      compileOptions({ defines: ['A=2'] }),
    );
    expect(joined).toEqual(compileOptions({ target: 'avr', defines: ['B', 'A=2'] }));
  });

  it.each([
    ['clang --target=thumbv7em-none-eabi', 'cortex-m-clang'],
    ['armclang --target=arm-arm-none-eabi -mcpu=cortex-m33', 'cortex-m-clang'],
    ['arm-zephyr-eabi-gcc', 'cortex-m-gcc'],
    ['riscv64-unknown-elf-gcc -march=rv32imac', 'riscv32'],
    ['aarch64-linux-gnu-gcc', 'aarch64'],
    ['x86_64-w64-mingw32-gcc', 'mingw64'],
    ['x86_64-linux-gnu-gcc -m32', 'x86'],
    ['powerpc-linux-gnu-gcc -m32', 'ppc32'],
    ['avr-gcc -mmcu=atmega328p', 'avr'],
    ['xtensa-esp32-elf-gcc', 'xtensa'],
    ['rx-elf-gcc', undefined],
    ['arm-linux-gnueabihf-gcc', undefined],
    ['cc', undefined],
  ])('name the processor of %s', (command, target) => {
    const [compiler, ...flags] = command.split(' ');
    expect(processorOf(compiler, flags).target).toBe(target);
  });
});
