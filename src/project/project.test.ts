import { describe, expect, it } from 'vitest';
import { Compiler, MemoryFileSystem } from '../c';
import { formatCompileArguments } from '../c/options/arguments';
import { resolveTarget } from '../c/options/presets';
import cases from './fixtures/compile-commands.json';
import cproject from './fixtures/cproject.xml?raw';
import iar from './fixtures/iar.xml?raw';
import keil from './fixtures/keil.xml?raw';
import { processorOf } from './flags/processor';
import { type Project, readFirst, readProject, survey } from './index';
import { readOptions } from './options-file';

type Texts = Record<string, string>;

const TREE = Object.fromEntries(
  [
    'fw/src/main.c',
    'fw/src/pump_test.c',
    'fw/src/old/a.c',
    'fw/inc/config.h',
    'fw/sdk/include/hal.h',
    'shared/inc/s.h',
    'shared/s.c',
  ].map((path) => [path, '']),
);
const read = (file: string, text: string, configuration?: string, more: Texts = {}): Project =>
  readProject(new MemoryFileSystem({ ...TREE, ...more, [file]: text }), { file, configuration });
const flagsOf = ({ options }: Pick<Project, 'options'>): string =>
  formatCompileArguments(options)
    .filter((flag) => !/^-[DU]__/.test(flag))
    .join(' ');
const database = (entries: unknown, configuration?: string, more?: Texts): Project =>
  read('fw/build/compile_commands.json', JSON.stringify(entries), configuration, more);

describe('a compilation database', () => {
  it.each(cases)('$name', ({ entry, workspace, expect: wanted }) => {
    const file = 'fw/build/compile_commands.json';
    const checks = [
      ...wanted.defines.map(
        (definition) => `#if !(${definition.replace('=', ' == ')})\n#error ${definition}\n#endif\n`,
      ),
      ...wanted.notDefined.map((name) => `#ifdef ${name}\n#error ${name}\n#endif\n`),
    ];
    const files = new MemoryFileSystem({
      ...(workspace as Texts),
      [file]: JSON.stringify([entry]),
      'check.h': checks.join(''),
    });
    const { options, doubts } = readProject(files, { file });
    expect(new Compiler(files).compile('check.h', options).diagnostics).toEqual([]);
    expect(options.includeDirectories.map(({ path }) => path)).toEqual(wanted.includeDirs);
    expect([options.target, options.preincludes, doubts]).toEqual([wanted.target, wanted.preincludes, []]);
    if (wanted.pointerSize) expect(resolveTarget(options).scalars.pointer.size).toBe(wanted.pointerSize);
  });

  it('gives the flags of the program’s own sources, with its paths moved into the workspace', () => {
    const command =
      'ccache /opt/bin/arm-none-eabi-gcc -DNAME=\\"a\\ b\\" -D X -UX -I.. -I ../inc -isystem /ci/job/sdk/include -I/usr/include -imacros config.h -fno-short-enums -c';
    const library = (file: string) => ({ directory: '/ci/job/build', file, arguments: ['gcc', '-DODD'] });
    const project = database(
      [library('../sdk/a.c'), library('../sdk/b.c'), { directory: '/ci/job/build', file: '../src/main.c', command }],
      undefined,
      { 'fw/sdk/a.c': '', 'fw/sdk/b.c': '' },
    );
    expect(flagsOf(project)).toBe(
      '--target=cortex-m-gcc --targ_no_adaptive_enum -Ifw -Ifw/inc -Ifw/sdk/include -UX -DNAME="a b" --preinclude=fw/inc/config.h',
    );
    expect(project).toMatchObject({
      configurations: ['main.c', 'a.c'],
      sources: ['fw/src/main.c', 'fw/sdk/a.c', 'fw/sdk/b.c'],
      notes: ["Not found, and left out of the include directories: '/usr/include'."],
    });
  });

  it('has a configuration for each of CMake’s targets, and keeps their programs apart', () => {
    const entry = (target: string) => ({
      directory: '/b',
      file: `/fw/${target}/${target}.c`,
      command: `avr-gcc -D${target} -o CMakeFiles/${target}.dir/a.o -c`,
    });
    const more = { 'fw/one/one.c': 'int main(void) {}', 'fw/two/two.c': 'int main() {}' };
    const project = database([entry('one'), entry('two')], 'two', more);
    expect([flagsOf(project), project.sources]).toEqual(['--target=avr -Dtwo', ['fw/two/two.c']]);
    expect(() => database([entry('one'), entry('two')], 'three', more)).toThrow(
      "no configuration 'three'. It has one, two.",
    );
  });

  it('takes neither the build’s folder for the SDK, nor an example of the SDK for the project', () => {
    const command = 'avr-gcc -I/opt/os/include -I/home/me/app/build/os/include -c';
    const entries = [{ directory: '/home/me/app/build', file: '/home/me/app/src/main.c', command }];
    const more = { 'fw/build/os/include/made.h': '', 'examples/app/src/main.c': '' };
    expect(database(entries, undefined, more)).toMatchObject({
      sources: ['fw/src/main.c'],
      notes: [expect.stringContaining("'/opt/os/include'")],
    });
  });

  it('comes from a Windows machine', () => {
    const command =
      '"C:\\Program Files\\VC\\bin\\Hostx64\\x86\\cl.exe" /nologo /DWIN /I"C:\\My Work\\Inc" /Zp4 /c src\\main.c';
    expect(flagsOf(database([{ directory: 'C:\\My Work', file: 'src\\main.c', command }]))).toBe(
      '--target=win32 --targ_pack_alignment=4 -Ifw/inc -DWIN',
    );
  });

  it('is refused with the cause', () => {
    expect(() => database({})).toThrow('compile_commands.json: It is not a list of commands.');
    expect(() => database([])).toThrow('has no command that compiles C or C++');
    expect(() => database([{ file: 'a.c' }])).toThrow("Entry 1 has no proper 'directory'");
    expect(() => read('compile_commands.json', '[{"dir')).toThrow('It is not JSON');
    const entry = { directory: '.', file: 'a.c', command: 'gcc @a.rsp' };
    expect(() => database([entry], undefined, { 'fw/build/a.rsp': '@a.rsp' })).toThrow("'a.rsp' includes itself");
  });
});

it('reads a build log', () => {
  const log = [
    "make[1]: Entering directory '/ci/fw'",
    'CC src/main.c',
    '[1/2] \u001b[32m/opt/bin/clang --target=thumbv7em-none-eabi -O2 -I inc \\',
    '  -DA=1 -c src/main.c -o main.o',
    'src/main.c:3:1: warning: unused',
    'clang main.o -o fw.elf',
  ];
  const project = read('build.log', log.join('\n'));
  expect([flagsOf(project), project.sources]).toEqual(['--target=cortex-m-clang -Ifw/inc -DA=1', ['fw/src/main.c']]);
  expect(flagsOf(read('build.log', 'avr-gcc -I../inc -c ../src/main.c'))).toBe('--target=avr -Ifw/inc');
});

describe('an IDE’s project', () => {
  const link = '<link><name>Shared</name><type>2</type><locationURI>PARENT-1-PROJECT_LOC/shared</locationURI></link>';
  const description = {
    'fw/.project': `<projectDescription><name>pump</name><linkedResources>${link}</linkedResources></projectDescription>`,
  };

  it('of Eclipse has linked and excluded sources', () => {
    const project = read('fw/.cproject', cproject, undefined, description);
    expect(flagsOf(project)).toBe('--target=cortex-m-gcc -Ifw/inc -Ishared/inc -DDEBUG -DNAME="a b"');
    expect(project.options.defines).toContain('__ARM_ARCH_6M__');
    expect(project).toMatchObject({
      configurations: ['Debug', 'Release'],
      sources: ['fw/src/main.c', 'shared/s.c'],
      lto: true,
      notes: [expect.stringContaining('{SDK} is not known')],
    });
    expect(flagsOf(read('fw/.cproject', cproject, 'release'))).toBe('--target=cortex-m-gcc -DNDEBUG');
  });

  it('of Keil has Windows paths in any letter case', () => {
    const project = read('fw/MDK-ARM/a.uvprojx', keil);
    expect(flagsOf(project)).toBe(
      '--target=cortex-m-clang --targ_plain_char_is_signed --targ_adaptive_enum -Ifw/inc -Ishared/inc -DA -DB=2 -DNAME="x" --preinclude=fw/inc/config.h',
    );
    expect(project).toMatchObject({ root: 'fw', toolchain: 'arm', sources: ['fw/src/main.c'], doubts: [] });
  });

  it('is doubted where a header of its own tests for the compiler', () => {
    const test = '#if defined(A) && \\\n  defined(__CC_ARM)\n#endif\n';
    const { doubts } = read('fw/MDK-ARM/a.uvprojx', keil, undefined, { 'fw/inc/pack.h': test, 'shared/inc/s.h': test });
    expect(doubts).toEqual([expect.stringMatching(/without __CC_ARM and __ARMCC_VERSION\..*: inc\/pack\.h\.$/)]);
  });

  it('of IAR has variables', () => {
    const project = read('fw/EWARM/a.ewp', iar);
    expect(flagsOf(project)).toBe('--target=cortex-m-gcc --targ_no_adaptive_enum -Ifw/inc -DA -DB=2');
    expect(project).toMatchObject({
      toolchain: 'iar',
      sources: ['fw/src/main.c'],
      notes: [expect.stringContaining('$TOOLKIT_DIR$ is not known'), expect.stringContaining('without __ICCARM__')],
    });
  });

  it.each([
    ['fw/.cproject', cproject],
    ['a.uvprojx', keil],
    ['a.ewp', iar],
  ])('is refused when %s is cut short', (file, text) => {
    expect(() => read(file, text.slice(0, 400))).toThrow(/It is damaged: .*line \d+/);
    expect(() => read(file, '<html/>')).toThrow('It is not a project');
  });
});

describe('a Makefile', () => {
  const RULE = 'all: src/main.o\nCC = avr-gcc\n';
  const make = (text: string, configuration?: string, more?: Texts): Project =>
    read('fw/Makefile', RULE + text, configuration, more);

  it('reports what it cannot know, and the rest is used', () => {
    const project = make('V := $(shell git describe)\nCFLAGS = -I$(SDK) -DA $(V) -Iinc\ninclude gone.mk\n');
    expect(flagsOf(project)).toBe('--target=avr -Ifw/inc -DA');
    expect(project.notes).toEqual([
      '$(shell git describe) was not run, and counts as empty.',
      "The included file 'fw/gone.mk' is missing.",
      'Not set anywhere, and taken as empty: $(SDK).',
    ]);
  });

  it.each([
    ['$(shell mkdir -p out)', false],
    ['-include $(shell mkdir .dep 2>/dev/null) $(wildcard .dep/*)', false],
    ['CFLAGS = $(shell mkdir out && cat flags)', true],
    ['WHEN := $(shell date)\n$(info $(WHEN))', false],
    ['CC = $(TOOLS)/avr-gcc\n%.o: %.c\n\t$(CC) -c $<', false],
    ['CFLAGS = -I$(shell pwd)/inc', false],
    ['CFLAGS = -Iinc/old', false],
    ['CFLAGS = -Ibuild', true],
    ['CFLAGS = -I../sdk', true],
    ['CC = avr-gcc $(CHIP)\n%.o: %.c\n\t$(CC) -c $<', true],
    ['MORE != cat flags\nCFLAGS = $(MORE)', true],
    ['$(eval CFLAGS += $(shell cat flags))', true],
    ['all: CFLAGS := $(shell cat flags)', true],
    ['CFLAGS = -DV=`git describe`', true],
    ['OS := $(shell uname)\nifeq ($(OS),Linux)\nCFLAGS = -DA\nendif', true],
    ['BIG := $(shell cat big)\nifdef BIG\nCFLAGS = -DA\nendif', true],
  ])('doubts only what may change how headers are read: %j', (text, isDoubtful) => {
    const { notes, doubts } = make(`${text}\n`);
    expect([notes.length, doubts.length]).toEqual([1, Number(isDoubtful)]);
  });

  it('reports what the shell would put into a command', () => {
    const project = make('CFLAGS = -DV=`git describe --tags` -DA\n');
    expect([flagsOf(project), project.notes]).toEqual([
      '--target=avr -DV= -DA',
      [expect.stringContaining('git describe')],
    ]);
  });

  it('has a configuration for each goal with flags of its own, and takes variables', () => {
    const text = 'CFLAGS = -DBOARD=$(BOARD)\nBOARD = 1\ndebug: CFLAGS += -DDEBUG\ndebug: all\nagain: all\n';
    expect(make(text).configurations).toEqual(['all', 'debug']);
    expect(flagsOf(make(text, 'debug BOARD=2'))).toBe('--target=avr -DBOARD=2 -DDEBUG');
    expect(() => make(text, 'release')).toThrow("no goal 'release' that compiles C or C++. It has all, debug.");
  });

  const doubling = (line: (n: number) => string): string => Array.from({ length: 60 }, (_, n) => line(n)).join('\n');
  it.each([
    ['include Makefile', "'Makefile' includes itself"],
    ['CFLAGS = $(A)\nA = $(CFLAGS)', 'refers to itself'],
    ['f = $(call f)\nX := $(call f)', 'calls itself without end'],
    ['f = $(eval $(value f))\n$(f)', 'without end'],
    [`A0 := x\n${doubling((n) => `A${n + 1} := $(A${n})$(A${n})`)}`, 'more text than any real build'],
    [`${doubling((n) => `A${n + 1} = $(A${n})$(A${n})`)}\nCFLAGS = $(A60)`, 'expands without end'],
    ['all:\n\t$(MAKE) all', 'starts make on itself'],
    ['ifdef A', 'lacks its endif'],
    ['define A', 'lacks its endef'],
    ['A := $(B', 'lacks its closing bracket. (Makefile:3)'],
    ['<<<<<<< HEAD', 'neither a rule nor a variable'],
  ])('is refused with the cause (%#)', (text, cause) => {
    expect(() => make(text)).toThrow(cause);
  });
});

describe('a folder', () => {
  const look = (texts: Texts) => survey(new MemoryFileSystem({ ...TREE, ...texts }), '.');

  it('is built by its own build file, not by a library’s or by one for something else', () => {
    const texts = {
      'fw/Makefile': 'manual:\n\tdoxygen\n',
      'fw/EWARM/a.ewp': iar,
      'fw/third_party/z/Makefile': '',
      'fw/tests/Makefile': '',
    };
    expect(look(texts).own).toEqual(['fw/Makefile', 'fw/EWARM/a.ewp']);
    expect(readFirst(new MemoryFileSystem({ ...TREE, ...texts }), look(texts).own)).toMatchObject({ kind: 'iar' });
  });

  it.each([
    ['fw/CMakeLists.txt', '', 'cmake -B build -DCMAKE_EXPORT_COMPILE_COMMANDS=ON'],
    ['fw/CMakeLists.txt', 'find_package(Zephyr)', 'west build'],
    ['fw/CMakeLists.txt', 'include($ENV{IDF_PATH}/tools/cmake/project.cmake)', 'idf.py reconfigure'],
    ['fw/platformio.ini', '', 'pio run -t compiledb'],
  ])('with only %s is told how to write a database', (path, text, command) => {
    expect(look({ [path]: text }).advice).toContain(command);
  });
});

describe('options', () => {
  const files = new MemoryFileSystem({ ...TREE, 'fw/more.opt': '-DMORE' });

  it('come from an options file, with the files that it names', () => {
    const text = '# The board\n--targ_big_endian -Iinc\n--options_file=more.opt --output=out inc/config.h';
    const typed = readOptions(files, 'fw/board.opt', text);
    expect(flagsOf(typed)).toBe('--targ_big_endian -Ifw/inc -DMORE');
    expect([typed.topLevel, typed.notes]).toEqual([
      ['fw/inc/config.h'],
      ['Not compile options, and left out: --output=out'],
    ]);
  });

  it('come from a typed line', () => {
    expect(flagsOf(readOptions(files, '', 'clang --target=thumbv7em-none-eabi -I /ci/fw/inc'))).toBe(
      '--target=cortex-m-clang -Ifw/inc',
    );
  });

  it('are refused with the cause', () => {
    expect(() => readOptions(files, 'a.opt', '--targ_sizeof_int=3')).toThrow("not '3'");
    expect(() => readOptions(files, 'a.opt', 'Dear reader')).toThrow('There are no compile options in a.opt.');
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
