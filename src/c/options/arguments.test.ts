import { expect, it } from 'vitest';
import { MemoryFileSystem, resolveTarget, withEnvironmentIncludes } from '..';
import { formatCompileArguments, parseCompileArguments, splitArguments } from './arguments';

it('reads each spelling of an option, and hands back the rest', () => {
  const argv =
    '-Ia -I b --include_directory=c --sys_include d -DX -D Y=2 --define_macro=F(a)=a -UX -includep.h /FI@q.h a.h --output=o --compatibility=Microsoft';
  expect(parseCompileArguments(argv.split(' '))).toMatchObject({
    options: {
      includeDirectories: [{ path: 'a' }, { path: 'b' }, { path: 'c', system: false }, { path: 'd', system: true }],
      defines: ['Y=2', 'F(a)=a'],
      undefines: ['X'],
      preincludes: ['p.h', 'q.h'],
      dialect: 'microsoft',
    },
    rest: ['a.h', '--output=o'],
    errors: [],
  });
});

it('lets options override a preset, wherever they stand, and prints them again', () => {
  const argv = [
    '--targ_no_adaptive_enum',
    '--targ_sizeof_long=8',
    '--targ_wchar_t_int_kind=short int',
    '--target=cortex-m-gcc',
    '--c++',
    '-UA',
    '-DA=2',
  ];
  const { options } = parseCompileArguments(argv);
  expect(resolveTarget(options)).toMatchObject({
    adaptiveEnums: false,
    scalars: { long: { size: 8, align: 4 } },
    kinds: { wchar_t: 'short' },
  });
  expect(parseCompileArguments(formatCompileArguments(options)).options).toEqual(options);
});

it('reads options files, also within one another', () => {
  const files = new MemoryFileSystem({ one: '\ufeff# note\r\n; -DNO\r\n-DA --via=two b.h', two: '-DB', loop: '@loop' });
  expect(parseCompileArguments(['--options_file=one'], files)).toMatchObject({
    options: { defines: ['A', 'B'] },
    rest: ['b.h'],
  });
  expect(parseCompileArguments(['@loop', '@none'], files).errors).toEqual([
    "The options file 'loop' includes itself.",
    "Cannot read the options file 'none'.",
  ]);
});

it('splits at spaces, but not inside quotes', () => {
  expect(splitArguments('-I"C:\\My SDK\\inc\\" -DNAME=\\"x\\" \\\n --kind=\'unsigned int\'')).toEqual([
    '-IC:\\My SDK\\inc\\',
    '-DNAME="x"',
    '--kind=unsigned int',
  ]);
});

it('names a wrong value', () => {
  expect(parseCompileArguments(['--targ_sizeof_int=3', '-D1x', '-I']).errors).toEqual([
    "--targ_sizeof_int takes one of 1, 2, 4, 8, 16, not '3'.",
    "-D takes a macro name, not '1x'.",
    '-I needs a value: DIR.',
  ]);
});

it("takes include directories from the environment of the dialect's compiler", () => {
  const paths = (flag: string) =>
    withEnvironmentIncludes(parseCompileArguments([flag]).options, {
      CPATH: '/a:/b',
      INCLUDE: 'C:\\c',
    }).includeDirectories.map(({ path }) => path);
  expect(['--compatibility=gnu', '--compatibility=microsoft', '--c'].map(paths)).toEqual([['/a', '/b'], ['C:\\c'], []]);
});
