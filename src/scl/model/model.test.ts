/** What the wizards and the Inspector rely on. */
import { describe, expect, it } from 'vitest';
import { compileText } from '../../c';
import { type Field, fieldCandidates, functionRoot, printPragma, resolveUnit, specifiersOf, tryPragmas } from '..';

const modelOf = (text: string) =>
  resolveUnit(compileText(`#pragma once\n${text.replace(/^ *scl_/gm, '#pragma scl_')}\n`));

function fieldsOf(text: string) {
  const model = modelOf(text);
  const walk = (field: Field): Field[] => [field, ...field.children().flatMap(walk)];
  const fields = model.unit.functions.flatMap((each) => walk(model.fieldsOf(functionRoot(each))));
  const at = (specifier: string) => fields.find((field) => field.specifier === specifier) ?? expect.fail(specifier);
  return { model, fields, at };
}

describe('the field view', () => {
  const text = `typedef char *Text; typedef struct { Text name; int *ids[2]; } User;
    User **find(User *users, int n);
    scl_ptr_sized(find, users, INOUT, PRIVATE, 4, n)
    scl_string(Text, 8)`;

  it('shows a function that is not captured, with the specifier of each field', () => {
    expect(
      fieldsOf(text)
        .fields.map(({ specifier }) => specifier)
        .join(' '),
    ).toBe(
      'find find.users find.users[] find.users[].name *find.users[].name find.users[].ids find.users[].ids[] ' +
        '*find.users[].ids[] find.n find() *find() **find() (*find())->name *(*find())->name (*find())->ids ' +
        '(*find())->ids[] *(*find())->ids[]',
    );
  });

  it('says which pragma or default gave each property', () => {
    const { model, at } = fieldsOf(text);
    expect(at('find.users').shape?.pragma).toBe(model.pragmas[0]);
    expect(at('find.users').address).toBe(model.pragmas[0].target);
    expect(at('find.users[].name').shape).toMatchObject({
      value: { kind: 'string', max: 8 },
      pragma: { name: 'scl_string' },
    });
    expect(at('find.users[].name').direction).toMatchObject({
      value: { direction: 'INOUT' },
      reason: expect.any(String),
    });
  });

  it('offers specifiers that all select the field', () => {
    const { model, fields, at } = fieldsOf(text);
    expect(specifiersOf(at('find.users[].name')).map(({ scope, text }) => `${scope} ${text}`)).toEqual([
      'field find.users[].name',
      'member User.name',
      'type Text',
    ]);
    for (const { text, address } of fields.flatMap(specifiersOf)) {
      expect(tryPragmas(model, { add: [`scl_ptr_opaque(${text})`] }).model.pragmas.at(-1)?.target, text).toBe(address);
    }
  });

  it('lists counts and discriminants, nearest first, as a pragma can name them', () => {
    const { model, at } = fieldsOf(`struct S { int n; float x; char *data; struct { short m; } in; int many[2]; };
      int f(struct S *s, long n, unsigned *length);`);
    const texts = (from?: Field) => fieldCandidates(at('f.s->data'), 'count', from).map(({ text }) => text);
    expect(texts()).toEqual(['n', 'in.m', 'f.n', '*length', 'return']);
    expect(texts(at('*f.s'))).toEqual(['n', 'in.m']);
    for (const count of texts()) {
      const pragma = printPragma('scl_ptr_sized', {
        target: 'f.s->data',
        direction: 'OUT',
        usage: 'PRIVATE',
        max: '4',
        count,
      });
      expect(tryPragmas(model, { add: [pragma] }).introduced, pragma).toEqual([]);
    }
  });
});

describe('trying pragmas', () => {
  const model = modelOf('void f(const int *p);\nscl_function(f)\nscl_ptr(f, p, IN, "POOL")');
  const codes = (change: Parameters<typeof tryPragmas>[1]) =>
    tryPragmas(model, change).introduced.map(({ code }) => code);

  it('asks the real rules, and leaves the model as it was', () => {
    expect(codes({ add: ['scl_ptr(f.p, "IN", "PRIVATE")'] })).toEqual(['ADDR-3']);
    expect(codes({ add: ['scl_ptr(f.p, "OUT", "PRIVATE")'], remove: [model.pragmas[1]] })).toEqual(['DIR-5']);
    expect(codes({ add: ['scl_cast(f.p, float *)'] })).toEqual(['CAST-5']);
    expect(codes({ add: [{ text: 'scl_cast(f.p, float *)', before: model.pragmas[1] }] })).toEqual([]);
    expect(model.diagnostics).toEqual([]);
  });

  it('prints what it has read', () => {
    const { name, roles } = model.pragmas[1];
    expect(printPragma(name, roles)).toBe('scl_ptr(f.p, "IN", "POOL")');
    expect(printPragma(name, roles, { bareKeywords: true })).toBe('scl_ptr(f.p, IN, POOL)');
  });
});

describe('quick fixes', () => {
  it('offers to qualify a bare char pointer as a string', () => {
    const [warning] = modelOf('void greet(const char *name);\nscl_function(greet)').diagnostics;
    expect(warning).toMatchObject({ code: 'DEF-1', line: 2, column: 24 });
    expect(warning.fixes[0].change).toEqual({ kind: 'pragmas', pragmas: ['scl_string(greet.name, 256)'] });
  });

  it('end the warning that they come with, and bring no error', () => {
    const model = modelOf(`typedef struct { volatile int bits; } Regs;
      typedef struct Node { char *name; struct Node *next; union { int a; float b; }; union { int c; }; void (*call)(int); } Node;
      char *f(Node *node, Regs *regs, Node **out);
      scl_function(f)
      scl_ptr(f.out, OUT, PRIVATE)`);
    expect(model.diagnostics.map(({ code }) => code).join(' ')).toBe('DEF-1 DEF-2 DEF-4 DEF-4 DEF-3 DEF-1 DEF-5');
    for (const { fixes } of model.diagnostics) {
      expect(fixes).not.toEqual([]);
      for (const { change } of fixes) {
        const fixed = tryPragmas(model, { add: change.kind === 'pragmas' ? change.pragmas : [] });
        expect(fixed.introduced, JSON.stringify(change)).toEqual([]);
        expect(fixed.model.diagnostics).toHaveLength(model.diagnostics.length - 1);
      }
    }
  });

  it.each([
    ['scl_strign(greet.name, 8)', 'scl_string(greet.name, 8)'],
    ['scl_string(gret.name, 8)', 'scl_string(greet.name, 8)'],
    ['scl_string(greet.nmae, 8)', 'scl_string(greet.name, 8)'],
    ['scl_ptr(greet.name, "in", PRIVATE)', 'scl_ptr(greet.name, "IN", PRIVATE)'],
  ])('mend %s', (wrong, right) => {
    const { unit, diagnostics } = modelOf(`void greet(char *name);\n${wrong}`);
    const { change } = diagnostics[0].fixes[0];
    const [{ start, end, text }] = change.kind === 'edit' ? change.edits : [];
    expect(unit.files[0].text.slice(0, start) + text + unit.files[0].text.slice(end)).toContain(right);
  });
});

it('reports a broken pragma at its place, and reads the others', () => {
  const model = modelOf(`void f(int *p); void g(void);
scl_ptr
scl_ptr(f.p, OUT
scl_ptr(f.p,, OUT)
scl_ptr(f.p[0], OUT, PRIVATE)
scl_function(f) x
struct S {
scl_function(f)
int n; };
scl_function(g)`);
  expect(model.diagnostics.map(({ line, column, code }) => `${line}:${column} ${code}`)).toEqual([
    '3:9 GEN-1',
    '4:1 GEN-1',
    '5:21 GEN-1',
    '6:20 ADDR-2',
    '7:25 GEN-1',
    '9:1 GEN-2',
  ]);
  expect(model.interfaces.map(({ name }) => name)).toEqual(['g']);
});

it.each([
  ['MSG-2', '#define M 0\nstruct S { char *s; };\nscl_msg(M, S)\nscl_string(M.s, 4)'],
  ['STR-2', 'void f(char *s);\nscl_function(f)\nscl_string(f.s, 0)'],
  ['GEN-2', 'struct S;\nscl_string(S.name, 4)\nstruct S { char *name; };'],
  ['ADDR-2', 'union U { int a; }; void f(union U *u);\nscl_ptr_opaque(f.u)\nscl_union(f.u, 0)'],
  ['UNION-2', 'union U { int a; };\nscl_union(U, 1)\nscl_union_activate(U, a, 1)'],
  ['FUNC-3', 'void g(void); void f(void (*p)(void));\nscl_func(0, g)\nscl_ptr_flist(f.p, g)'],
  ['BREW-2', 'typedef struct { void (*m)(char *s); } T;\nscl_brew_class(T)\nscl_string(T_m.s, 4)'],
])('gives one error for one mistake: %s', (code, text) => {
  expect(modelOf(text).diagnostics.map((each) => each.code)).toEqual([code]);
});

it.each([
  ['#ifndef A_H\n#define A_H\nvoid f(void);\n#endif\n#ifndef B_H\n#define B_H\n#endif', []],
  ['#if X\n#endif\n#if !defined(A_H) /* guard */\r\n#define A_H /* guard */\r\n\r\nvoid f(void);\n#endif', []],
  ['#ifndef SIZE\n#define SIZE 4\n#endif\nvoid f(void);', ['HDR-1']],
  ['#ifndef API\n#define API\n#endif\nvoid f(void);', ['HDR-1']],
])('tells a guard with text outside it from a default: %j', (text, codes) => {
  const { diagnostics } = resolveUnit(compileText(`${text}\n#pragma scl_function(f)\n`));
  expect(diagnostics.map(({ code }) => code)).toEqual(codes);
});
