import { expect, it } from 'vitest';
import { compileOptions, MemoryFileSystem } from '../c';
import { buildDatabase } from '../database/build';
import { generatePackage } from './generate';

function generate(declarations, pragmas = [], options = {}, compiling = {}) {
  const lines = ['scl_function(f)', ...pragmas].map((pragma) => `#pragma ${pragma}\n`);
  const files = new MemoryFileSystem({ 'a.h': `#pragma once\n${declarations}\n${lines.join('')}` });
  const { database, diagnostics } = buildDatabase({ files, headers: ['a.h'], options: compileOptions(compiling) });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return generatePackage(database, new Map(), { name: 'x', ...options });
}

it.each([
  ['enum { A, B } f(void);', 'its result has no name'],
  ['struct { int a; } f(void);', 'its result has no name'],
  ['typedef struct { const unsigned mode : 2; } S;\nvoid f(S s);', "const bit-field 'mode'"],
  ['#ifdef _SCL\nstatic inline int f(void) { return 1; }\n#endif', 'under #ifdef _SCL'],
])('gives no files for %j, and says why', (declarations, why) => {
  const { files, diagnostics } = generate(declarations);
  expect(diagnostics).toMatchObject([{ code: 'IM-3', message: expect.stringContaining(why) }]);
  expect(files.size).toBe(0);
});

it('refuses two parameters that each hold the count of the other', () => {
  const { diagnostics } = generate('typedef struct { int n; int *p; } S;\nvoid f(S a, S b);', [
    'scl_ptr_sized(f.a.p, "IN", "PRIVATE", 4, b.n)',
    'scl_ptr_sized(f.b.p, "IN", "PRIVATE", 4, a.n)',
  ]);
  expect(diagnostics).toMatchObject([{ code: 'IM-3', message: expect.stringContaining('each hold a count') }]);
});

it.each(['typedef enum { A, B } E;\nE f(void);', 'typedef struct { int a; } *Token;\nToken f(void);'])(
  'accepts a result that a typedef names: %j',
  (declarations) => {
    const { files, diagnostics } = generate(declarations);
    expect(diagnostics).toEqual([]);
    expect([...files.keys()]).toContain('xIM.c');
  },
);

it.each([{ modes: { f: '' } }, { defaultMode: '' }])('warns of an IM that %j leaves empty', (options) => {
  const { files, diagnostics } = generate('void f(void);', [], options);
  expect(diagnostics).toMatchObject([{ code: 'IM-6', message: expect.stringContaining('no interface has a mode') }]);
  expect([...files.keys()]).toContain('xIM.c');
});

it('warns of an IM whose headers capture nothing', () => {
  const files = new MemoryFileSystem({ 'a.h': 'void f(void);\n' });
  const { database } = buildDatabase({ files, headers: ['a.h'], options: compileOptions({}) });
  expect(generatePackage(database, new Map(), { name: 'x' }).diagnostics).toMatchObject([
    { code: 'IM-6', severity: 'warning', message: expect.stringContaining('capture nothing') },
  ]);
});

it('generates the rest once the function that it cannot serve has no mode', () => {
  const { files, diagnostics } = generate('enum { A } f(void);\nvoid g(void);', ['scl_function(g)'], {
    modes: { f: '' },
  });
  expect(diagnostics).toEqual([]);
  expect([...files.keys()]).toContain('xIM.c');
});

it.each([
  ['cortex-m-gcc', {}, [expect.stringMatching(/take 400\d\d bytes .* of 'f\.image', which is 40000/)]],
  ['cortex-m-gcc', { maxPayload: 50000 }, []],
  ['x86-64', {}, []],
])('names the pointer whose maximum outgrows a microcontroller, for %s and %j', (target, options, messages) => {
  const pragmas = ['scl_ptr_sized(f.image, "IN", "PRIVATE", 40000, size)', 'scl_string(f.name, 16)'];
  const declaration = 'void f(const char *name, const unsigned char *image, unsigned short size);';
  const { diagnostics } = generate(declaration, pragmas, options, { target });
  expect(diagnostics.map(({ message }) => message)).toEqual(messages);
});
