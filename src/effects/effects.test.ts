import { describe, expect, it } from 'vitest';
import { compileOptions, MemoryFileSystem } from '../c';
import { type Atom, FACTS, type Pointee, Program, pointeeAt, type Quantity, SourceReader } from '.';

const OPTIONS = compileOptions({ target: 'cortex-m-gcc' });
const INCLUDES = ['stdarg', 'stdint', 'stdio', 'stdlib', 'string'].map((name) => `#include <${name}.h>\n`).join('');

function programOf(texts: Record<string, string>) {
  const reader = new SourceReader(new MemoryFileSystem(texts));
  return new Program(Object.keys(texts).flatMap((path) => (path.endsWith('.h') ? [] : reader.read(path, OPTIONS))));
}

function summaryOf(text: string) {
  const program = programOf({ 'f.c': INCLUDES + text });
  expect(program.sources[0].skipped).toEqual([]);
  return program.summaryOf('f');
}

function spelled({ constant, terms }: Quantity): string {
  const atom = (each: Atom): string => {
    if (each.kind === 'parameter') return `#${each.index}`;
    if (each.kind === 'member') return `#${each.path}@${each.offset}`;
    if (each.kind === 'distance') return `#${each.to}-#${each.from}`;
    return each.kind === 'quotient'
      ? `(${spelled(each.of)})/${each.by}`
      : `${spelled(each.left)}*${spelled(each.right)}`;
  };
  const parts = terms.map((each) => (each.factor === 1 ? '' : `${each.factor}*`) + atom(each.atom));
  return [...parts, ...(constant || parts.length === 0 ? [constant] : [])].join('+');
}

/** The facts that hold, those that are unknown, and the first extent, where `#1` is the second parameter. */
function brief(pointee: Pointee): string {
  const { lost, extents, filled, keptIn } = pointee;
  const facts = FACTS.flatMap((name) => ({ yes: name, no: [], unknown: lost ? [] : `${name}?` })[pointee[name].answer]);
  const extent =
    extents[0] && `${filled ? 'fills' : 'within'} ${spelled(extents[0])}${extents[0].isLoose ? ' loosely' : ''}`;
  return [...facts, keptIn && `in ${keptIn}`, extent, lost && `lost: ${lost.cause}`].filter(Boolean).join(' ');
}

describe('the first parameter', () => {
  it.each([
    ['void f(int *p) {}', ''],
    ['int f(const int *p) { return p[2]; }', 'read readFirst within 12'],
    ['void f(int *p) { if (p) *p = 1; }', 'written fills 4'],
    ['void f(int *p, int ok) { if (ok) *p = 1; }', 'written within 4'],
    ['int f(int *p) { *p = 1; return *p; }', 'read written fills 4'],
    ['void f(short *p, int n) { for (int i = 0; i < n; i++) p[i]++; }', 'read written readFirst fills 2*#1'],
    ['int f(char *p, int n) { for (int i = 0; i < n; i++) p[i] = 1; return n > 0 ? *p : 0; }', 'read written fills #1'],
    ['void f(char *p, char *end) { while (p < end) *p++ = 0; }', 'written fills #1-#0'],
    ['void f(char *p, size_t n) { memset(p, 1, n); p[n] = 0; }', 'written fills #1+1'],
    ['void f(char *p, size_t w, size_t h) { memset(p, 0, w * h); }', 'written fills #1*#2'],
    ['void f(char *p, size_t bits) { for (size_t i = 0; i < bits >> 3; i++) p[i] = 0; }', 'written fills (#1)/8'],
    [
      'void f(char *p, size_t n) { for (size_t i = 0; i < n; i += 16) memset(p + i, 0, 16); }',
      'written fills 16*(#1+15)/16',
    ],
    ['void f(char *p, size_t n) { if (n > 8) n = 8; memset(p, 0, n); }', 'written within #1'],
    ['int f(const char *p, const uint8_t *key, int i) { return p[key[i]]; }', 'read readFirst within 256 loosely'],
    ['int f(const char *p) { return p[-1]; }', 'read readFirst'],
    ['int f(const char *s) { int n = 0; while (*s++) n++; return n; }', 'read readFirst scanned'],
    [
      'int f(const char *s, int n) { int zeros = 0; while (n-- > 0) if (*s++ == 0) zeros++; return zeros; }',
      'read readFirst within #1',
    ],
    ['int f(p, n) char *p; int n; { return p[n]; }', 'read readFirst within #1+1'],
    [
      '#define AT(p, i) ({ __typeof__(p) q = (p); q[i]; })\nint f(long *p) { return AT(p, 1); }',
      'read readFirst within 8',
    ],
    ['struct s { unsigned a : 3, b : 9; }; void f(struct s *p) { p->b = 1; }', 'read written readFirst fills 2'],
    ['void f(char *p, int n) { char copy[n]; memcpy(copy, p, n); }', 'read readFirst within #1'],
    [
      'static void g(int n, char *p) { if (n) { *p = 0; g(n - 1, p + 1); } } void f(char *p, int n) { g(n, p); }',
      'written',
    ],
    ['void f(void *p) { free(p); }', 'freed'],
    ['void f(void (*run)(void)) { (*run)(); }', 'called'],
    ['static char *last; void f(char *p) { last = p + 1; }', 'kept in static lost: kept'],
    [
      'static void start(uint32_t at) { *(volatile uint32_t *)0x4000 = at; } void f(char *p) { start((uint32_t)p); }',
      'kept in register lost: kept',
    ],
    ['struct s { char *at; }; void f(char *p, struct s *s) { s->at = p; }', 'kept in argument'],
    ['struct s { char *at; }; void *f(char *p) { struct s *s = malloc(4); s->at = p; return s; }', 'kept in result'],
    ['struct s { char *at, own[4]; }; void f(struct s *s) { s->at = s->own; }', 'written kept in argument fills 4'],
    [
      'struct s { int n; char *at; }; static void g(struct s *s) { memset(s->at, 0, s->n); } void f(char *p, int n) { g(&(struct s){ .at = p, .n = n }); }',
      'written within #1',
    ],
    [
      'struct s { char *at; }; void g(void *); void f(char *p, struct s *s) { g(s); s->at = p; }',
      'kept in argument lost: no body',
    ],
    ['void g(char *); void f(char *p) { g(p); }', 'lost: no body'],
    ['__attribute__((weak)) void g(char *p) {} void f(char *p) { g(p); }', 'lost: no body'],
    ['void f(char *p, void (*run)(char *)) { *p = 0; run(p); }', 'written lost: pointer call'],
    ['void f(char *p) { __asm volatile("strb r1, [%0]" : : "r"(p)); }', 'lost: assembly'],
    ['void f(char *p) { __asm("strb r1, [r0]"); }', 'lost: assembly'],
    ['void f(char *p) { *p = 0; __asm volatile("dsb" ::: "memory"); }', 'written fills 1'],
    [
      'static void g(int n, ...) { va_list l; va_start(l, n); *va_arg(l, char *) = 0; va_end(l); } void f(char *p) { g(1, p); }',
      'lost: unproved',
    ],
    ['void f(char *p) { printf("%s", p); }', 'read? readFirst?'],
    [
      'void f(char *p, int i) { void *to[] = { &&a, &&b }; goto *to[i]; a: return; b: p[i] = 0; }',
      'written within #1+1',
    ],
  ])('of %s', (text, expected) => {
    expect(brief(summaryOf(text).parameters[0])).toBe(expected);
  });
});

it('follows the pointers in a struct, with counts that are its members', () => {
  const [stream] = summaryOf(`struct z { const char *in; unsigned left; char *out; void *user; };
    void f(struct z *z) { while (z->left) { *z->out++ = *z->in++; z->left--; } }`).parameters;
  expect([0, 8, 12].map((offset) => brief(pointeeAt(stream, offset)))).toEqual([
    'read readFirst within #0@4',
    'written within #0@4',
    '',
  ]);
});

it('sees the pointers in a struct that is copied whole', () => {
  const [config] = summaryOf(
    'static struct c { int n; char *at; } own; void f(const struct c *c) { own = *c; }',
  ).parameters;
  expect([brief(config), brief(pointeeAt(config, 4))]).toEqual([
    'read readFirst within 8',
    'kept in static lost: kept',
  ]);
});

it.each([
  ['char *f(const char *s) { return strdup(s); }', [{ kind: 'new' }]],
  ['char *f(int n) { static char text[4]; return n ? text : NULL; }', [{ kind: 'static' }]],
  ['char *f(char *s) { return strchr(s, 1); }', [{ kind: 'argument', path: [0] }]],
  ['char *g(void); char *f(void) { return g(); }', [{ kind: 'unknown' }]],
])('tells where the result of %s points', (text, result) => {
  expect(summaryOf(text).result).toEqual(result);
});

describe('a program', () => {
  it('cites the line in the other file, and keeps static namesakes apart', () => {
    const program = programOf({
      'a.c': 'void put(char *p);\nstatic void own(char *p) {}\nvoid f(char *p, char *q) { put(p); own(q); }',
      'b.c': 'static void own(char *p)\n{\n  *p = 0;\n}\nvoid put(char *p) { own(p); }',
    });
    const [p, q] = program.summaryOf('f').parameters;
    expect([p.written, q.written]).toEqual([{ answer: 'yes', site: { file: 'b.c', line: 3 } }, { answer: 'no' }]);
    expect(program.summaryOf('absent')).toBeUndefined();
  });

  it('counts what any of several definitions does, and a weak one only alone', () => {
    const program = programOf({
      'a.c': 'int f(char *p) { return *p; }',
      'b.c': 'int f(char *p) { return p[1] = 0; }',
      'c.c': '__attribute__((weak)) int f(char *p) { __builtin_free(p); }',
    });
    expect(brief(program.summaryOf('f').parameters[0])).toBe('read written readFirst within 2');
  });

  it('gives what it can of broken C, C++ and assembly, and says what it skipped', () => {
    const program = programOf({
      'a.c':
        '#include "absent.h"\nvoid bad(char *p) { *p = ; }\nvoid odd(char *p) { thing_t *t = (thing_t *)p; t->n = 1; }\nvoid good(char *p) { *p = 0; }',
      'b.cpp':
        'void set(int &n);\nextern "C" void plain(int *p) { *p = 1; }\nextern "C" void hidden(int *p) { set(*p); }',
      'c.S': 'bx lr',
    });
    expect(
      ['bad', 'odd', 'good', 'plain']
        .map((name) => program.summaryOf(name))
        .map(({ parameters, rest }) => brief(parameters[0] ?? rest)),
    ).toEqual(['lost: no body', 'lost: unknown type', 'written fills 1', 'written fills 4']);
    expect(
      program.sources
        .flatMap(({ skipped }) => skipped)
        .map(({ file, line, name, cause }) => `${file}:${line} ${name ?? '-'} ${cause}`),
    ).toEqual([
      expect.stringContaining("a.c:1 - Cannot find 'absent.h'"),
      "a.c:2 bad Line 2: Expected an expression before ';'.",
      'b.cpp:3 hidden Line 3: It uses a reference or a class, and only C is followed.',
      'c.S:1 - It is assembly.',
    ]);
  });

  it('knows nothing of a function that is over the budget, or nested past the stack', () => {
    const loops = Array.from({ length: 60 }, (_, n) => `for (int i${n} = 0; i${n} < n; i${n}++)`).join(' ');
    const program = programOf({
      'a.c': `void loops(char *p, int n) { ${loops} { ${'p[n] += *p++;'.repeat(2000)} } }
        int sum(char *p) { return *p ${'+ *p'.repeat(30_000)}; }
        void chain(char *p, int n) { ${'if (n == 1) *p = 0; else '.repeat(15_000)} ; }`,
    });
    for (const name of ['loops', 'sum', 'chain']) {
      const { parameters, rest } = program.summaryOf(name);
      expect((parameters[0] ?? rest).kept.answer).toBe('unknown');
    }
  });

  it('lists the variables that other files can name', () => {
    const [{ variables }] = programOf({
      'a.c': 'struct bus { int n; } one, many[3];\nstatic int own;\nextern int elsewhere;',
    }).sources;
    expect(variables.map(({ name, type, length }) => [name, type, length])).toEqual([
      ['one', 'struct bus', undefined],
      ['many', 'struct bus', 3],
    ]);
  });
});

it('reads a source again only when its meaning or its lines may have changed', () => {
  const files = new MemoryFileSystem({
    'a.c': '#include "a.h"\nvoid f(char *p) { p[N] = 0; }',
    'a.h': '#define N 1\n',
  });
  const reader = new SourceReader(files);
  const first = reader.read('a.c', OPTIONS);
  const after = (text: string) => {
    files.write('a.h', text);
    reader.refresh();
    return reader.read('a.c', OPTIONS);
  };
  expect(after('#define N 1\n#pragma scl_function(f)\n')).toBe(first);
  expect(brief(new Program([after('#define N 5\n')]).summaryOf('f').parameters[0])).toBe('written within 6');
});

it('ends without an exception on any damaged source', () => {
  const text = `struct s { char *at; int n : 3; }; int f(struct s *s, char *p, int n) { char a[] = { [1] = 2 }; again: switch (n) {
    case 1 ... 3: do { s->at[n--] = (char)sizeof a; } while (n ?: *p); default: for (int i = 0; ; ) goto again; } __asm("" : "=r"(n)); return f(s, &p[1], n); }`;
  const tokens = text.match(/\w+|"[^"]*"|\.\.\.|->|--|\S/g);
  let analysed = 0;
  for (let at = 0; at < tokens.length; at++)
    for (const damaged of [
      tokens.toSpliced(at, 1),
      tokens.with(at, tokens[(at * 7) % tokens.length]),
      tokens.slice(0, at),
    ])
      if (programOf({ 'a.c': damaged.join(' ') }).summaryOf('f')?.parameters.length) analysed++;
  expect(analysed).toBeGreaterThan(20);
});
