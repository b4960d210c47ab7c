import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { trials } from '../../e2e/support/trials';
import { Compiler, decodeFile, hasErrors, inspect, MemoryFileSystem, type Unit } from '.';
import { CASE_FILES, EXPECTED } from './testing/cases';
import { options } from './testing/compile';

describe('the sample headers', () => {
  it.each(Object.entries(EXPECTED))('%s', (name, expected) => {
    const unit = new Compiler(new MemoryFileSystem(CASE_FILES)).compile(name, options(expected.flags.join(' ')));
    const { functions, types } = inspect([unit]);
    expect(hasErrors(unit.diagnostics)).toBe(false);
    const external = functions.filter((each) => each.external);
    expect(Object.fromEntries(external.map((each) => [each.name, each.parameters.length]))).toEqual(expected.functions);
    expect(Object.fromEntries(types.map((each) => [each.name, each.size]))).toMatchObject(expected.sizes);
  });
});

/** All that a user of the unit can see. */
function observe(unit: Unit) {
  return {
    inspection: inspect([unit]),
    diagnostics: unit.diagnostics,
    files: unit.files.map((file) => ({
      ...file,
      includedBy: file.includedBy.map((by) => ({ ...by, loc: unit.span(by.loc) })),
      inactive: unit.inactiveRanges(file.path),
    })),
    declarations: unit.declarations.map((each) => [unit.span(each.start, each.end), unit.documentation(each, true)]),
    macros: unit
      .macros()
      .flatMap((each) =>
        each.predefined ? [] : [[each.name, each.parameters, each.text, each.value, unit.span(each.loc)]],
      ),
    pragmas: unit.pragmas.map(({ scope, ...pragma }) => ({
      ...pragma,
      loc: unit.declarations.filter(({ loc }) => loc < pragma.loc).length,
      sees: ['LIMIT', 'first', 'second'].map((name) => [scope.macro(name)?.text, scope.lookup(name)?.kind]),
    })),
  };
}

describe('compiling again', () => {
  const FILES = {
    'main.h':
      '#ifndef MAIN\n#define MAIN\n#define LIMIT 4\n#include "a.h"\n#undef LIMIT\n#include "a.h"\n#if 0\nint no;\n#else\nint second(int);\n#endif\n#include "b.h"\n#endif\n',
    'a.h':
      '/** First. */\nint first(\nint n\n);\n#ifdef LIMIT\nstruct s {\nchar c[LIMIT];\n};\n#else\n#warning again\n#endif\n',
    'b.h':
      '#pragma once\ntypedef char at_line[__LINE__];\n#if !defined(LIMIT)\n#error no limit\n#endif\n#include "c.h"\n',
  };
  const LINES = [
    '#pragma scl_function(first)',
    '#pragma scl_string(first.n, \\\n LIMIT) // why',
    '#ifdef _SCL\n#pragma scl_ptr(second.arg1, IN, PRIVATE)\n#endif',
    '/** A comment. */',
    '',
    'int third;',
    '#define LIMIT 9',
    '/*',
  ];

  function session(texts: Record<string, string> = FILES) {
    const files = new MemoryFileSystem(texts);
    const compiler = new Compiler(files);
    return { files, compiler, compile: (flags = '') => compiler.compile('main.h', options(flags)) };
  }

  it('gives the same unit while nothing changes', () => {
    const { files, compile } = session();
    const first = compile();
    files.write('a.h', FILES['a.h']);
    expect(compile()).toBe(first);
    expect(compile('-DX')).not.toBe(first);
  });

  it.each(LINES.slice(0, 4))('parses nothing after an included header gains %j', (line) => {
    const { files, compile } = session();
    const first = compile();
    files.write('a.h', `${line}\n${FILES['a.h']}`);
    const second = compile();
    expect(second.declarations).toBe(first.declarations);
    expect(second.span(second.functions[0].loc).line).toBe(2 + line.split('\n').length);
    expect(first.span(first.functions[0].loc).line).toBe(2);
  });

  it('notices a header that appears, hides another or goes', () => {
    const { files, compile } = session({ 'main.h': '#include <x.h>' });
    const names = () => compile('-Ione -Itwo').functions.map(({ name }) => name);
    expect(names()).toEqual([]);
    files.write('two/x.h', 'int two();');
    expect(names()).toEqual(['two']);
    files.write('one/x.h', 'int one();');
    expect(names()).toEqual(['one']);
    files.delete('one/x.h');
    expect(names()).toEqual(['two']);
  });

  it('always gives what a first compile gives', () => {
    const edit = fc.record({
      path: fc.constantFrom(...Object.keys(FILES), 'c.h'),
      at: fc.nat(20),
      line: fc.option(fc.constantFrom(...LINES, ...LINES.slice(0, 3)), { freq: 8 }),
    });
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 6 }), (edits) => {
      const texts: Record<string, string> = { ...FILES };
      const { files, compile } = session();
      compile();
      for (const { path, at, line } of edits) {
        const lines = (texts[path] ?? '').split('\n');
        texts[path] = (line === null ? lines.toSpliced(at, 1) : lines.toSpliced(at % lines.length, 0, line)).join('\n');
        files.write(path, texts[path]);
        expect(observe(compile())).toEqual(observe(session(texts).compile()));
      }
    });
    fc.assert(property, { seed: 1, numRuns: trials(120, 5000) });
  });
});

describe('cut and mutated headers', () => {
  const CXX = `namespace a { template <class T> struct v { T x; }; enum class e : char { one = 1 };
    class c : public v<int> { public: c(int n = 2) : m(n) {} virtual ~c(); int operator()(int) const; private: int m; };
    constexpr int twice(int n) { return n * 2; } using t = c *; } using namespace a; extern "C" int f(t &, char (&)[twice(2)]);`;
  const texts = [...Object.values(CASE_FILES).map((bytes) => decodeFile(bytes).text), CXX, CXX, CXX];
  const SCRAPS = [
    ...'( ) { } [ ] ; , * # ## " \' \\ /* < > :: : = ... @ ~ & ? 0 -1 1.5 99999999999999999999 __proto__ std'.split(
      ' ',
    ),
    ...'struct enum class typedef operator template namespace using sizeof typeof asm const __packed _Pragma'.split(
      ' ',
    ),
    ...['\n#if ', '\n#else\n', '\n#endif\n', '\n#define ', '\n#include ', '\n#pragma pack(', '\n#pragma scl_x(', '\n'],
  ];
  const mutation = fc.record({
    at: fc.noBias(fc.nat(1000)),
    cut: fc.constantFrom(0, 0, 1, 1, 2, 5, 1000),
    insert: fc.oneof(fc.constantFrom(...SCRAPS), fc.noBias(fc.nat(1000))),
  });

  it('never make the front end throw', () => {
    const flags = fc.constantFrom(
      '',
      '--c++',
      '--c++ --target=win64',
      '--target=mingw64',
      '--target=avr',
      '--targ_sizeof_char=4 --targ_sizeof_int=16',
    );
    const mutations = fc.array(mutation, { minLength: 1, maxLength: 8 });
    const property = fc.property(fc.noBias(fc.constantFrom(...texts)), mutations, flags, (text, changes, flag) => {
      const pieces = text.match(/\w+\s*|\W\s*/g) ?? [];
      for (const { at, cut, insert } of changes) {
        pieces.splice(
          at % (pieces.length + 1),
          cut,
          `${typeof insert === 'string' ? insert : pieces[insert % pieces.length]} `,
        );
      }
      const source = pieces.join('');
      const compiler = new Compiler(new MemoryFileSystem({ 'main.h': source }));
      const { diagnostics } = observe(compiler.compile('main.h', options(flag)));
      for (const { file, start, end } of diagnostics)
        expect(start <= end && (file !== 'main.h' || end <= source.length)).toBe(true);
    });
    fc.assert(property, { seed: 2, numRuns: trials(1500, 60_000) });
  });
});
