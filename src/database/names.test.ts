import { describe, expect, it } from 'vitest';
import { build, codesOf, databaseOf, sketch } from './testing/sketch';

const payloadOf = (text: string) => sketch(databaseOf(`${text}\nscl_function(f)`), 'f');

describe('scl_undecided', () => {
  const start = 'typedef struct { char *name; } Item; void f(Item *items, int n);';

  it.each([
    ['scl_undecided(f.items)', 'undecided'],
    ['scl_undecided(f, items, "why")', 'undecided'],
    ['scl_undecided(f.items)\nscl_undecided(f.items, "again")', 'undecided'],
    ['scl_undecided(f.items)\nscl_string(f.items[].name, 8)', 'undecided'],
    ['scl_ptr_opaque(Item *)\nscl_undecided(f.items)', 'undecided'],
    ['scl_undecided(f.items)\nscl_ptr_opaque(Item *)', 'opaque'],
    ['scl_undecided(f.items)\nscl_ptr_opaque(f.items)', 'opaque'],
    ['scl_ptr_opaque(f.items)\nscl_undecided(f.items)', 'opaque'],
    ['scl_ptr_opaque(f.items)\nscl_undecided(Item *)', 'opaque'],
    ['scl_undecided(Item.name)', 'IN {name: undecided}'],
    ['scl_string(f.items->name, 8)\nscl_undecided(Item.name)', 'IN {name: IN text 8 i8}'],
  ])('%s leaves it %s', (pragmas, expected) => {
    const text = `${start}\n${pragmas}\nscl_function(f)`;
    expect(sketch(databaseOf(text), 'f')).toBe(`items: ${expected}, n: i32`);
    expect(codesOf(text)).toEqual(expected.includes('undecided') ? ['DEF-6'] : []);
  });

  it('warns once of a member, with the reason and the pragma to write', () => {
    const text = `typedef struct { const void *data; } Packet; void f(Packet *p); Packet g(void);
      scl_function(f)
      scl_function(g)
      scl_undecided(Packet.data, "Nothing says how long it is")`;
    expect(build({ 'main.h': text }).diagnostics.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^'Packet.data' is undecided.*long it is\. Write scl_ptr_sized\(Packet.data, "IN"/),
    ]);
  });

  it('takes a result, and the parameter of a callback', () => {
    const database = databaseOf(`int *f(void (*each)(void *item));
      scl_function(f)
      scl_ptr_flist(f.each, "visit")
      scl_undecided(f())
      scl_undecided(visit.item)`);
    expect([sketch(database, 'f'), sketch(database, 'visit')]).toEqual([
      'each: any visit -> undecided',
      'item: undecided',
    ]);
  });

  it('refuses what is no pointer, and a reason that is no string', () => {
    expect(codesOf('void f(int n, void *p);\nscl_undecided(f.n)\nscl_undecided(f.p, 3)')).toEqual([
      'OPAQUE-1',
      'GEN-1',
    ]);
  });
});

describe('named values', () => {
  const start = 'enum E { A, B, SAME = 1 }; typedef int Pin;\n#define LED 25\nvoid f(Pin n, enum E e);';

  it.each([
    ['scl_names(f.n, LED, B, SAME)', 'n: i32+{LED=25,B=1,SAME=1}'],
    ['scl_names(f.n, enum E)', 'n: i32+{A=0,B=1,SAME=1}'],
    ['scl_values(f.n, A, B, SAME)', 'n: i32{A=0,B=1}+{SAME=1}'],
    ['scl_values(Pin, A)\nscl_names(f.n, LED)', 'n: i32+{LED=25,A=0}'],
    ['scl_names(Pin, LED)\nscl_values(f.n, A)', 'n: i32{A=0},'],
    ['scl_names(f.n, LED)\nscl_values(f.n, A)', 'n: i32{A=0},'],
    ['scl_names(f.e, LED)', '+{LED=25,A=0,B=1,SAME=1}'],
  ])('%s', (pragmas, expected) => {
    expect(payloadOf(`${start}\n${pragmas}`)).toContain(expected);
    expect(codesOf(`${start}\n${pragmas}\nscl_function(f)`)).toEqual([]);
  });

  it('does not let scl_names choose the members of a union', () => {
    const text = `struct S { int kind; union { int a; float b; } as; }; void f(struct S s);
      scl_union(struct S.as, kind)
      scl_names(struct S.kind, 7, 9)`;
    expect(payloadOf(text)).toContain('(0|1)');
  });
});

describe('what needs no action draws no warning', () => {
  it.each([
    ['a static function', 'static inline int f(void) { return 1; }\nscl_function(f)'],
    ['an opaque pointer in a trace point', 'typedef struct { int *p; } T;\nscl_tracepoint(1, T)\nscl_ptr_opaque(T.p)'],
  ])('%s', (_, text) => expect(codesOf(text)).toEqual([]));
});

describe('scl_object', () => {
  const start = `typedef struct { volatile int r; } Bus; struct Hidden;
    extern Bus one, many[3], some[], *current; extern struct { char c; Bus bus[2]; } board; static Bus own;
    Bus *find(void);`;
  const objectsOf = (text: string, language: 'c' | 'c++' = 'c') =>
    databaseOf(`${start}\n${text}`, { language }).objects.map(({ name, undeclared, macro }) => [
      name,
      macro ?? undeclared,
    ]);

  it.each([
    ['((Bus *)(0x4000 + 0x20))', { address: '16416' }],
    ['((Bus *)(sizeof one))', { address: '4' }],
    ['(&one)', { variable: 'one', path: '' }],
    ['((struct Hidden *)&one)', { variable: 'one', path: '' }],
    ['(many)', { variable: 'many', path: '[0]' }],
    ['(many + 2)', { variable: 'many', path: '[2]' }],
    ['(&some[5])', { variable: 'some', path: '[5]' }],
    ['(&board.bus[1])', { variable: 'board', path: '.bus[1]' }],
  ])('takes a macro for %s', (text, macro) => {
    for (const language of ['c', 'c++'] as const)
      expect(objectsOf(`#define M ${text}\nscl_object(M)`, language).at(-1)).toEqual(['M', macro]);
  });

  it.each([
    ['(current)', 'OBJ-3'],
    ['find()', 'OBJ-3'],
    ['0x4000', 'OBJ-3'],
    ['(&many[3])', 'OBJ-3'],
    ['(&current->r)', 'OBJ-3'],
    ['', 'OBJ-3'],
    ['(&own)', 'OBJ-1'],
  ])('refuses a macro for %s', (text, code) => {
    expect(codesOf(`${start}\n#define M ${text}\nscl_object(M)`)).toEqual([code]);
  });

  it('declares what no header does, and gives an array its length', () => {
    const pragmas = ['spi, Bus', 'spi, Bus', 'ports, const Bus, 4', 'some, Bus, 2', 'one, Bus', 'it, struct Hidden'];
    expect(objectsOf(pragmas.map((each) => `scl_object(${each})`).join('\n'))).toEqual([
      ['spi', 'c'],
      ['ports', 'c'],
      ['some', 'c'],
      ['one', undefined],
      ['it', 'c'],
    ]);
  });

  it.each(['one, int', 'many, Bus, 4', 'x, void', 'x, Nothing', 'x, Bus, 0', 'x, struct Hidden, 2'])(
    'refuses (%s)',
    (text) => expect(codesOf(`${start}\nscl_object(${text})`)).toEqual(['OBJ-2']),
  );
});
