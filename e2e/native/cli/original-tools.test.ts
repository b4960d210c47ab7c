import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fixture } from '../../support/fixtures';
import { runHost, runPair, startTarget } from '../../support/make';
import { program, runOk, start, writeFiles } from '../../support/run';
import { workbench } from './tools';

const captured = (name: string, before = '') =>
  `#pragma once\n${before}\nint ${name}(int n);\n#ifdef _SCL\n#pragma scl_function(${name})\n#endif\n`;
const suids = (database: { functions: { name: string; suid: number }[] }) =>
  database.functions.map(({ name, suid }) => `${name}=${suid}`);

describe('s2scompile', () => {
  const bench = workbench({
    'a.h': captured('a', '#include <b.h>\n/** Doubles it. */'),
    'inc/b.h': '#pragma once\n#define LIMIT (4 * 2)\ntypedef int found_b;\n',
    'kit/SDK/Runtime/b.h': 'typedef int found_in_kit;\n',
    'plain.h': captured('plain'),
    'sub/plain.h': captured('sub'),
    'warns.h': '#pragma once\nvoid f(char *c);\n#pragma scl_function(f)\n',
    'broken.h': 'int f(;\n',
    'show.h': '#ifdef __cplusplus\ncpp\n#endif\nVALUE TWICE(3) __x86_64__\n',
    'pre.h': '#define VALUE preincluded\n',
    'std.h': '#include <stdint.h>\n',
    'gcc.h': '#include <omp.h>\n',
    'cpu.opt': '# a comment\n; another\n-DVALUE=from_file\n  --no_line_commands\n',
  });
  const text = async (line: string, env = {}) =>
    (await bench.ok(`s2scompile ${line}`, env)).replace(/\s+/g, ' ').trim();

  it('writes a .meta for each header, to the current directory, another one or a named file', async () => {
    await bench.ok('s2scompile --c plain.h');
    await bench.ok('s2scompile -Iinc --output=obj a.h plain.h');
    await bench.ok('s2scompile -oone.meta plain.h');
    expect(bench.list('obj')).toEqual(['a.h.meta', 'plain.h.meta']);
    expect(bench.read('one.meta')).toBe(bench.read('plain.h.meta'));
    expect(await bench.attempt('s2scompile --output=obj plain.h sub/plain.h')).toMatchObject({ status: 2 });
  });

  it('prints diagnostics to standard output, and writes nothing if one is an error', async () => {
    const { status, stdout } = await bench.attempt('s2scompile --output=failed plain.h broken.h');
    expect([status, bench.list().includes('failed')]).toEqual([1, false]);
    expect(stdout).toMatch(/^broken\.h:1:7: error: .* \[C-\d+\]$/m);
    expect(await text('warns.h')).toContain('[DEF-1]');
    expect(await text('--no_warning warns.h')).toBe('');
  });

  it.each([
    ['-DVALUE -DTWICE(x)=x+x', '1 3+3 __x86_64__'],
    ['--define_macro=VALUE=7 --target=x86-64', '7 TWICE(3) 1'],
    ['--target=x86-64 -U__x86_64__ --c++', 'cpp VALUE TWICE(3) __x86_64__'],
    ['--target=x86-64 --undefine_macro=__x86_64__ --preinclude=pre.h', 'preincluded TWICE(3) __x86_64__'],
    ['-includepre.h', 'preincluded TWICE(3) __x86_64__'],
    ['/FI@pre.h', 'preincluded TWICE(3) __x86_64__'],
    ['--options_file=cpu.opt', 'from_file TWICE(3) __x86_64__'],
    ['--via=cpu.opt', 'from_file TWICE(3) __x86_64__'],
    ['@cpu.opt', 'from_file TWICE(3) __x86_64__'],
  ])('preprocesses with %s', async (options, expected) => {
    expect((await text(`--no_line_commands ${options} show.h`)).replace(/ ?([+(]) ?| (\))/g, '$1$2')).toBe(expected);
  });

  it('writes line markers, or make dependencies', async () => {
    expect(await text('--preprocess --include_directory=inc a.h')).toMatch(/#\s*(line )?\d+ "inc\/b\.h"/);
    await bench.ok('s2scompile --dependencies -Iinc --output=a.d a.h std.h');
    expect(bench.read('a.d')).toBe('a.h.meta: a.h\na.h.meta: inc/b.h\nstd.h.meta: std.h\n');
  });

  it.each([
    ['--sys_include=inc', {}, 'found_b'],
    ['--compatibility=gnu', { CPATH: 'none:inc' }, 'found_b'],
    ['--compatibility=gnu', { C_INCLUDE_PATH: 'inc' }, 'found_b'],
    ['--compatibility=gnu --c++', { CPLUS_INCLUDE_PATH: 'inc' }, 'found_b'],
    ['--compatibility=microsoft', { INCLUDE: 'none;inc' }, 'found_b'],
    ['--c', { STRIDE_DIR: 'kit' }, 'found_in_kit'],
    ['-Iinc', { STRIDE_DIR: 'kit' }, 'found_b'],
    ['--compatibility=generic', { CPATH: 'inc', INCLUDE: 'inc' }, 'error'],
    ['--compatibility=gnu --no_stdinc', { CPATH: 'inc', STRIDE_DIR: 'kit' }, 'error'],
  ])('searches with %s and %o', async (options, env, expected) => {
    expect((await bench.attempt(`s2scompile --preprocess ${options} a.h`, env)).stdout).toContain(expected);
  });

  it('asks TARGET_CPP for its directories, and drops the built-in headers for --no_stdinc', async () => {
    expect(await text('--dependencies --compatibility=gnu gcc.h', { TARGET_CPP: 'cpp' })).toMatch(/gcc\/.*omp\.h/);
    expect(
      (await bench.attempt('s2scompile --compatibility=gnu gcc.h', { TARGET_CPP: 'no-such-cpp' })).stdout,
    ).toContain("TARGET_CPP is 'no-such-cpp'");
    expect((await bench.attempt('s2scompile --no_stdinc std.h')).status).toBe(1);
  });

  it('keeps macros and documentation when asked', async () => {
    await bench.ok('s2scompile -Iinc -olean.meta a.h');
    await bench.ok('s2scompile -Iinc -ofull.meta --macros --documentation a.h');
    expect(bench.json('lean.meta').constants).toEqual([]);
    expect(bench.json('full.meta').constants).toMatchObject([{ name: 'LIMIT' }]);
    expect(['lean.meta', 'full.meta'].map((file) => bench.read(file).includes('Doubles it'))).toEqual([false, true]);
  });
});

describe('s2sbind', () => {
  const bench = workbench({
    'a.h': captured('a', '#define SIZE 1'),
    'b.h': captured('b', '#define SIZE 2'),
    'c.h': captured('c'),
    'bind.opt': '# numbers\n--starting_suid=16777215\n--no_warning\n',
    'junk.meta': '\u0001STRIDE',
  });
  const compiled = bench
    .ok('s2scompile a.h b.h c.h')
    .then(() => bench.ok('s2scompile --targ_big_endian -obig.meta c.h'));

  it('numbers from the starting SUID, warns of conflicts, and binds on top of a database', async () => {
    await compiled;
    expect(await bench.ok('s2sbind -oab.sidb a.h.meta b.h.meta')).toContain('[HDR-4]');
    expect(await bench.ok('s2sbind --options_file=bind.opt --output=wrap.sidb a.h.meta b.h.meta')).toBe('');
    await bench.ok('s2sbind --input_database=ab.sidb --starting_suid=50 --output=abc.sidb c.h.meta');
    expect(suids(bench.json('wrap.sidb'))).toEqual(['a=16777215', 'b=1']);
    expect(suids(bench.json('abc.sidb'))).toEqual(['a=1', 'b=2', 'c=3']);
  });

  it.each([
    ['a.h.meta big.meta', 1, '[HDR-2]'],
    ['junk.meta', 1, 'junk.meta: The file is not a .meta file'],
    ['none.meta', 1, "Cannot read 'none.meta': no such file"],
    ['--starting_suid=0 a.h.meta', 2, '--starting_suid takes a number from 1 to 16777215'],
  ])('refuses %s and writes nothing', async (operands, status, message) => {
    await compiled;
    expect(await bench.attempt(`s2sbind --output=no.sidb ${operands}`)).toMatchObject({
      status,
      stdout: expect.stringContaining(message),
    });
    expect(bench.list()).not.toContain('no.sidb');
  });
});

describe('s2sinstrument', () => {
  const bench = workbench({
    'inc/a.h': `${captured('pump')}int valve(int);\n#pragma scl_function(valve, "REFERENCE")\n`,
    'im.opt': '# modes\n--default_mode=#\n--mode=P(pump, valve)\n',
  });
  const bound = bench.ok('s2scompile inc/a.h').then(() => bench.ok('s2sbind --output=my-plant.sidb a.h.meta'));
  const written = async (options: string, folder: string) => {
    await bound;
    await bench.ok(`s2sinstrument ${options} --code_output=${folder} --header_output=${folder} my-plant.sidb`);
    return bench.list(folder);
  };
  /** The functions that the IM defines (T) and needs (U). */
  const symbols = async (options: string, include = '-I.') => {
    await written(`--im_name=x ${options}`, 'modes');
    await bench.ok('scl runtime --output=runtime');
    await runOk('gcc', ['-c', '-DSTRIDE_ENABLED', '-Iruntime', include, 'modes/xIM.c'], { cwd: bench.directory });
    return (await runOk('nm', ['xIM.o'], { cwd: bench.directory })).match(/[TU] (__im_)?(pump|valve)$/gm) ?? [];
  };

  it('names and places its files as told', async () => {
    expect(await written('--im_name=p --im_suffix=Glue', 'named')).toEqual([
      'pGlue.c',
      'pGlue.h',
      'pGlueEntry.h',
      'pGlueReadMe.txt',
    ]);
    expect(await written('--prototype=_tag', 'prototype')).toEqual(['my_plantIM_tag.h']);
    expect(await written('--implement', 'implement')).toEqual(['my_plantIM.c', 'my_plantIMEntry.h']);
    await bench.ok('s2sinstrument --code_output=code --header_output=headers my-plant.sidb');
    expect([bench.list('code'), bench.list('headers').length]).toEqual([['my_plantIM.c'], 3]);
  });

  it('applies default and single modes, and strips paths', async () => {
    expect(await symbols('--strip_path', '-Iinc')).toEqual(['T __im_valve', 'U pump', 'U valve']);
    expect(await symbols('--default_mode=S --mode=(pump)')).toEqual(['U valve']);
    expect(await symbols('--default_mode=#')).toEqual([]);
    expect(await symbols('--options_file im.opt')).toEqual(['T pump', 'T valve']);
    expect(await bench.ok('s2sinstrument --default_mode=SI --code_output=x --header_output=x my-plant.sidb')).toMatch(
      /'pump' cannot have the default mode SI.*\[IM-4\]/,
    );
  });

  it.each([
    ['--strip_paths', "Unknown option '--strip_paths'. The nearest is '--strip_path'."],
    [
      '--mode=IP(valve)',
      "'IP' is not a mode: the modes are S, P, I, PI, IT, PIT, SI, SPI, SIT, SPIT. The nearest is 'PI'.",
    ],
    ['--mode=S(pmup)', "No interface is named 'pmup'. The nearest is 'pump'."],
    ['--mode=SPDo#G(valve)', "'SPDo#G' is the old form of a mode."],
    ['--mode=S', "--mode takes a mode and interface names, as in P(f1,f2), not 'S'."],
    ['--im_name=2x', "The IM's name '2x' must be a C identifier."],
  ])('refuses %s by name', async (option, message) => {
    await bound;
    expect(await bench.attempt(`s2sinstrument ${option} --code_output=no my-plant.sidb`)).toMatchObject({
      status: 2,
      stdout: expect.stringContaining(message),
    });
    expect(bench.list()).not.toContain('no');
  });

  it('leaves no file behind when one cannot be written', async () => {
    await bound;
    expect((await bench.attempt('s2sinstrument --code_output=half --header_output=im.opt my-plant.sidb')).status).toBe(
      1,
    );
    expect(bench.list()).not.toContain('half');
  });
});

it('a Makefile in the original style builds a target with two IMs and the start-up that users know', async () => {
  const bench = workbench({
    'pump.h': captured('pump'),
    'valve.h': captured('valve'),
    ...fixture('two-ims'),
  });
  const bin = join(bench.directory, 'bin');
  writeFiles(bin, { '.keep': '' });
  await runOk(
    'sh',
    ['-c', `for name in scl s2scompile s2sbind s2sinstrument; do ln -s ${dirname(program())}/$name.js $name; done`],
    { cwd: bin },
  );
  const make = (...args: string[]) =>
    runOk('make', args, { cwd: bench.directory, env: { PATH: `${bin}:${process.env.PATH}` } });
  await make('app');
  await bench.ok('scl build valve.h --starting_suid=100 --output=im');
  await make('-C', 'im', 'host', 'SOURCES=../host.c', 'CFLAGS=-Wall');

  const serve = async () => {
    const app = start(join(bench.directory, 'app'), [], { env: { STRIDE_LISTEN: 'TCP:127.0.0.1:0' } });
    const { stdout } = await runHost(
      join(bench.directory, 'im/build/host'),
      `TCP:${(await app.printed(/listening on (\S+)\n/))[1]}`,
    );
    return { called: stdout, ...(await app.stop()) };
  };
  expect(await serve()).toMatchObject({ called: '40', status: 0, stderr: 'error: stopped\n' });

  await make('-W', 'valve.sidb', 'IM_valve=', 'app');
  expect((await serve()).stderr).toContain('generate all but one with --disable_access_class');
});

it('C++ exceptions fail the call, unless their handling is suppressed', async () => {
  const bench = workbench(fixture('exceptions'));
  const build = async (options: string, ...goals: string[]) => {
    await bench.ok(`scl build --c++ a.h --output=im${options}`);
    for (const goal of goals)
      await runOk('make', ['-j2', '-Cim', 'CFLAGS=-Wall -Wextra -Werror', ...goal.split(' ')], {
        cwd: bench.directory,
      });
    return [join(bench.directory, 'im/build/target'), join(bench.directory, 'im/build/host')] as const;
  };
  const [target, host] = await build('', 'target SOURCES=../a.cpp', 'host STANDALONE=1 SOURCES=../main.cpp');
  expect(await runPair(target, host)).toBe('app::parse: the function threw an exception\n1');

  await build(' --suppress_exception_handling', 'target SOURCES=../a.cpp');
  const unguarded = await startTarget(target);
  await runHost(host, unguarded.device);
  expect((await unguarded.ended).stderr).toContain("terminate called after throwing an instance of 'int'");
});
