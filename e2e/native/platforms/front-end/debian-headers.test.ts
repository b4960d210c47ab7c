import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { formatDiagnostic, isBuiltInPath } from '../../../../src/c';
import { compileOnDisk, GCC, layoutAssertions, runCompiler } from './support/compilers';

const GLIBC = ['-I/usr/include/x86_64-linux-gnu', '-I/usr/include'];
const NEWLIB = ['-I/usr/include/newlib'];

const CASES: [header: string, target: keyof typeof GCC, includes: string[]][] = [
  ['zlib.h', 'x86-64', GLIBC],
  ['sqlite3.h', 'x86-64', GLIBC],
  ['curl/curl.h', 'x86-64', GLIBC],
  ['mbedtls/ssl.h', 'x86-64', GLIBC],
  ['psa/crypto.h', 'x86-64', GLIBC],
  ['lwip/tcp.h', 'x86-64', ['-I/usr/include/lwip', ...GLIBC]],
  ['stdio.h', 'cortex-m-gcc', NEWLIB],
  ['stdlib.h', 'cortex-m-gcc', NEWLIB],
  ['time.h', 'cortex-m-gcc', NEWLIB],
  ['sys/stat.h', 'cortex-m-gcc', NEWLIB],
  ['windows.h', 'mingw64', ['-I/usr/share/mingw-w64/include']],
];

/** The functions that gcc finds outside its private headers. */
function gccFunctions(compiler: string[], text: string): string[] {
  const directory = mkdtempSync(join(tmpdir(), 'scl-functions-'));
  try {
    const list = join(directory, 'functions.txt');
    expect(runCompiler(compiler, ['-fsyntax-only', '-aux-info', list, '-xc'], text).errors).toEqual([]);
    const names = readFileSync(list, 'utf8')
      .split('\n')
      .filter((line) => /:\d+:[NO][CF] /.test(line) && !/\/lib\/gcc\/[^/]+\/[^/]+\/include/.test(line))
      .map((line) => /\*\/.*?(\w+)(?: \((?!\*)|;)/.exec(line)?.[1] ?? line);
    return [...new Set(names)].sort();
  } finally {
    rmSync(directory, { recursive: true });
  }
}

describe("Debian's headers, with their C library on the include path", () => {
  it.each(CASES)('%s on %s has the functions and layouts that gcc finds', (header, target, includes) => {
    const text = `#include <${header}>\n`;
    const compiler = [...GCC[target], ...includes];
    const unit = compileOnDisk(text, [`--target=${target}`, ...includes]);
    expect(unit.diagnostics.map(formatDiagnostic)).toEqual([]);

    const ours = unit.functions.filter(({ loc }) => !unit.fileOf(loc)?.builtIn).map(({ name }) => name);
    expect(ours.sort()).toEqual(gccFunctions(compiler, text));

    // gcc's `_Alignof` caps a vector's alignment at what the enabled instructions need.
    const assertions = layoutAssertions(unit, ({ name }) => !/^__m(?:256|512)/.test(name));
    expect(assertions.length).toBeGreaterThan(20);
    expect(runCompiler(compiler, ['-fsyntax-only', '-w', '-xc'], text + assertions.join('\n')).errors).toEqual([]);
  });

  it.each(CASES.filter(([, target]) => target === 'x86-64'))('%s reads as C++ too', (header, target, includes) => {
    const unit = compileOnDisk(`#include <${header}>\n`, [`--target=${target}`, '--c++', ...includes]);
    expect(unit.diagnostics.map(formatDiagnostic)).toEqual([]);
  });

  it("passes over GCC's C++ library", () => {
    const { output } = runCompiler(['g++'], ['-M', '-xc++'], '#include <vector>\n');
    const library = /\/usr\/include\/c\+\+\/\d+/.exec(output)?.[0] ?? '';
    const includes = [library, library.replace('include/', 'include/x86_64-linux-gnu/')].map((path) => `-I${path}`);
    const headers = ['string', 'vector', 'map', 'memory', 'functional', 'iostream', 'cstdint', 'cmath', 'thread'];
    const text = `${headers.map((name) => `#include <${name}>\n`).join('')} int f(std::uint16_t, std::vector<std::string> &);`;
    const unit = compileOnDisk(text, ['--target=x86-64', '--c++', ...includes, ...GLIBC]);
    expect(unit.diagnostics.map(formatDiagnostic)).toEqual([]);
    expect(unit.functions.at(-1)?.type.parameters[0].type).toMatchObject({ kind: 'typedef', name: 'uint16_t' });
  });
});

describe('the built-in headers', () => {
  const COMMON = [
    'stddef',
    'stdio',
    'stdlib',
    'time',
    'wchar',
    'inttypes',
    'setjmp',
    'signal',
    'math',
    'sys/types',
    'sys/time',
  ];
  const LINUX = [...COMMON, 'pthread', 'semaphore', 'poll', 'netdb', 'netinet/in', 'sys/un', 'stdatomic'];

  it.each([
    ['x86-64', LINUX],
    ['cortex-m-gcc', COMMON],
  ] as const)("lay out their types as %s's C library does", (target, headers) => {
    const text = headers.map((name) => `#include <${name}.h>\n`).join('');
    const unit = compileOnDisk(text, [`--target=${target}`]);
    expect(unit.diagnostics).toEqual([]);
    const assertions = layoutAssertions(unit, ({ file }) => isBuiltInPath(file)).filter((line) => !/undef/.test(line));
    const { errors } = runCompiler(
      GCC[target],
      ['-fsyntax-only', '-w', '-D_GNU_SOURCE', '-xc'],
      text + assertions.join('\n'),
    );
    expect(errors).toEqual([]);
  });
});
