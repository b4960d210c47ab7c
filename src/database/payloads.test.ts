import { describe, expect, it } from 'vitest';
import { build, codesOf, databaseOf, sketch } from './testing/sketch';

/** Captures `f` last. */
const payloadOf = (text: string) => sketch(databaseOf(`${text}\nscl_function(f)`), 'f');

describe('defaults', () => {
  it.each([
    ['int f(short *p, void *q, struct Hidden *r);', 'p: IN i16, q: opaque, r: opaque -> i32'],
    ['void f(int a[3], int b[], int c[2][4]);', 'a: IN[3] i32, b: IN i32, c: IN[2] [4] i32'],
    ['typedef unsigned char Key[16]; void f(const Key key);', 'key: IN[16] u8'],
    ['void f(int, float, int arg1);', 'arg1_: i32, arg2: float, arg1: i32'],
    ['long **f(void);', '-> RETURN RETURN i32'],
    ['struct R { struct { volatile int bits[2]; } in; }; void f(struct R *r, int g(void));', 'r: opaque, g: opaque'],
    ['enum E { A = -1, B }; void f(enum E e);', 'e: i32{A=-1,B=0}'],
    ['struct S { int a : 3; int : 5; struct { char b; }; }; void f(struct S s);', 's: {a: i32, : {b: i8}}'],
    ['union U { int n; long *p; }; void f(union U u);', 'u: union 0 {n: i32, p: opaque}'],
    ['#pragma pack(1)\nstruct S { char c; int n; }; void f(struct S s);', 's: {c: i8, n: i32 packed}'],
  ])('%s', (text, expected) => expect(payloadOf(text)).toBe(expected));

  it.each([
    ['avr', 's: {c: i8, e: u16{A=0} packed, in: {n: i16} packed, text: [2] i8}'],
    ['cortex-m-gcc', 's: {c: u8, e: u8{A=0} packed, in: {n: i16} packed, text: [2] u8}'],
  ] as const)('marks as packed on %s what a PC would align', (target, expected) => {
    const text = `struct In { short n; };
      struct __attribute__((packed)) S { char c; enum { A } e; struct In in; char text[2]; }; void f(struct S s);`;
    expect(sketch(databaseOf(`${text}\nscl_function(f)`, { target }), 'f')).toBe(expected);
  });

  it('gives a pointer the direction of the block that holds it', () => {
    const text = `struct S { int *p; const int *q; }; void f(struct S *a, struct S *b, struct S **c);
      scl_ptr(f.a, INOUT, PRIVATE)
      scl_ptr(f.b, OUT, PRIVATE)
      scl_ptr(f.c, INOUT, PRIVATE)
      scl_ptr(*f.c, INRETURN, POOL)`;
    expect(payloadOf(text)).toBe(
      'a: INOUT {p: INOUT i32, q: IN i32}, b: OUT {p: RETURN i32, q: RETURN i32}, ' +
        'c: INOUT INRETURN/POOL {p: INRETURN i32, q: INRETURN i32}',
    );
  });

  it('cuts a cycle at the pointer that closes it, from whichever end it is entered', () => {
    const text = 'struct A { struct B *b; }; struct B { struct A *a; }; void f(struct A *a, struct B *b);';
    expect(payloadOf(text)).toBe('a: IN {b: IN {a: opaque}}, b: IN {a: IN {b: opaque}}');
  });

  it('stays small where many structs all point at each other', () => {
    const names = Array.from({ length: 40 }, (_, index) => `S${index}`);
    const members = names.map((name) => `struct ${name} *to${name};`).join(' ');
    const text = `${names.map((name) => `struct ${name} { ${members} };`).join('\n')} void f(struct S0 *s);`;
    expect(databaseOf(`${text}\nscl_function(f)`).nodes).toHaveLength(42);
  });

  it('refuses a chain of types that is too deep, and a cast that never ends', () => {
    const chain = Array.from({ length: 5000 }, (_, n) => `struct S${n + 1} { struct S${n} *next; };`).join('\n');
    expect(codesOf(`${chain}\nvoid f(struct S5000 *s);\nscl_function(f)`)).toEqual(['TYPE-4']);
    expect(codesOf(`${chain}\nvoid f(struct S5000 *s);\nscl_function(f)\nscl_ptr_opaque(f.s)`)).toEqual([]);
    expect(codesOf('typedef void *P; void f(P p);\nscl_cast(P, P *)\nscl_function(f)')).toEqual(['TYPE-4']);
  });
});

describe('precedence', () => {
  const types = `typedef char Char; typedef Char *Text; typedef Text Name;
    typedef struct { Name name; } Inner; typedef struct { Inner inner; } Outer; void f(Outer *outer);`;
  const ladder = ['Char *', 'Text', 'Name', 'Inner.name', 'Outer.inner.name', 'f.outer->inner.name'];

  it.each(ladder.map((specifier, index) => [specifier, index + 1] as const))('%s beats all further in', (_, count) => {
    const pragmas = ladder.slice(0, count).map((specifier, index) => `scl_string(${specifier}, ${index + 1})`);
    for (const order of [pragmas, pragmas.toReversed()]) {
      expect(payloadOf([types, ...order].join('\n'))).toBe(`outer: IN {inner: {name: IN text ${count} i8}}`);
    }
  });

  it('resolves each property by itself', () => {
    const text = `typedef struct { void *data; int n; } Buffer; void f(Buffer in, Buffer out);
      scl_ptr_sized(Buffer.data, IN, PRIVATE, 8, n)
      scl_ptr(f.out.data, OUT, RETAINED)`;
    expect(payloadOf(text)).toBe(
      'in: {data: IN[8 count 0:1] u8, n: i32}, out: {data: OUT/RETAINED[8 count 0:1] u8, n: i32}',
    );
  });

  it('lets scl_ptr cancel an opaque type, but not an opaque field', () => {
    const text = `typedef struct Port { int fd; } Port; typedef Port *Link; void f(const struct Port *a, Port *b, Link c);
      scl_ptr_opaque(Port *)
      scl_ptr(f.b, OUT, PRIVATE)
      scl_ptr(Link, INOUT, PRIVATE)
      scl_ptr_opaque(f.c)`;
    expect(payloadOf(text)).toBe('a: opaque, b: OUT {fd: i32}, c: opaque');
  });

  it('applies a scalar typedef only where its name is used', () => {
    const text = 'typedef int Mode; void f(Mode a, int b, Mode *c);\nscl_values(Mode, 1, 2 + 2)';
    expect(payloadOf(text)).toBe('a: i32{1=1,2 + 2=4}, b: i32, c: IN i32{1=1,2 + 2=4}');
  });

  it('follows a qualified link, in a command and in a response', () => {
    const text = `typedef struct Node { struct Node *next; } Node; struct Node *f(struct Node *list);
      scl_ptr(Node.next, IN, POOL)`;
    expect(payloadOf(text)).toBe('list: IN {next: IN/POOL ...} -> RETURN {next: RETURN/POOL ...}');
  });

  it('judges the same type anew in each interface', () => {
    const text = `typedef struct { int *p; } Box; void set(Box box); Box get(void);
      scl_ptr(Box.p, OUT, PRIVATE)
      scl_function(set)
      scl_function(get)`;
    expect(codesOf(text)).toEqual(['DIR-1']);
    expect(codesOf(`${text}\nscl_ptr(get().p, RETURN, PRIVATE)`)).toEqual([]);
  });
});

describe('spellings', () => {
  const text = '#define OUT\n#define BOX f.box\nstruct Box { int **p; int IN; }; void f(struct Box *box);\n';

  it.each([
    'scl_ptr(*f.box->p, "OUT", "PRIVATE")',
    'scl_ptr (f, *box->p, OUT, PRIVATE);',
    'scl_ptr(f.box, *p, OUT, PRIVATE)',
    'scl_ptr(*(*f.box).p, OUT, PRIVATE)',
    'scl_ptr(*BOX.p, OUT, PRIVATE)',
    'scl_ptr(Box, *p, OUT, PRIVATE)',
    'scl_ptr(*struct Box.p, OUT, PRIVATE)',
  ])('%s', (pragma) => expect(payloadOf(text + pragma)).toBe('box: IN {p: IN OUT i32, IN: i32}'));

  it('does not take a direction for a member of that name', () => {
    expect(payloadOf(`${text}scl_ptr_sized(f.box, IN, PRIVATE, 2)`)).toBe('box: IN[2] {p: IN IN i32, IN: i32}');
  });

  it('expands a macro as it is where the pragma stands', () => {
    const later = '#define MAX 4\nvoid f(char *s);\nscl_string(f.s, MAX)\n#undef MAX\n#define MAX 9';
    expect(payloadOf(later)).toBe('s: IN text 4 i8');
  });

  it('takes names that mean something to JavaScript', () => {
    const names = 'typedef struct { char *__proto__; } constructor; void f(constructor toString);';
    expect(payloadOf(`${names}\nscl_string(constructor.__proto__, 4)`)).toBe('toString: {__proto__: IN text 4 i8}');
  });
});

describe('counts', () => {
  it.each([
    [
      'int f(void *b, int n);\nscl_ptr_sized(f, b, OUT, PRIVATE, 9, n, return)',
      'b: OUT[9 count 0:1 filled 0:2] u8, n: i32 -> i32',
    ],
    ['void f(int *n, int *b);\nscl_ptr_sized(f.b, IN, PRIVATE, 9, n)', 'n: IN i32, b: IN[9 count 0:0.*] i32'],
    ['int *f(int n);\nscl_ptr_sized(f(), IN, PRIVATE, 9, n)', 'n: i32 -> RETURN[9 count 0:0] i32'],
    [
      'struct S { struct { int *b; }; }; void f(struct S *s, int n);\nscl_ptr_sized(f.s->b, IN, PRIVATE, 9, n)',
      's: IN {: {b: IN[9 count 2:1] i32}}, n: i32',
    ],
    [
      'struct S { int *b; int n; }; void f(struct S s[2], int n);\nscl_ptr_sized(f.s[].b, IN, PRIVATE, 9, f.s[].n)',
      's: IN[2] {b: IN[9 count 0:1] i32, n: i32}, n: i32',
    ],
    ['void f(char s[16]);\nscl_ptr(f.s, OUT, PRIVATE)\nscl_string(f.s, 8)', 's: OUT[16] text 8 i8'],
    ['void f(int n, short a[1]);\nscl_conform(f, n, 9)', 'n: i32, a: IN[9 count 0:0] i16'],
    [
      'struct R { char n; int a[1]; }; struct T { int id; struct R r; }; void f(struct T *t);\nscl_conform(R, n, 9)',
      't: IN {id: i32, r: {n: i8, a: [1] i32}}{kind:conformant,array:[1,1],count:[1,0],max:9}',
    ],
    [
      'struct S { int n; char a[]; }; void f(struct S *s);\nscl_struct_sized(f, s, n)',
      's: IN {n: i32, a: [0] i8}{kind:sized,array:[1],size:[0]}',
    ],
    [
      'struct S { int n; }; void f(struct S *s);\nscl_struct_sized(S, n, 64)',
      's: IN {n: i32}{kind:sized,size:[0],max:64}',
    ],
    ['struct S { int n; }; void f(struct S *s);\nscl_struct_sized(S *, 12)', 's: IN {n: i32}{kind:sized,size:12}'],
  ])('%s', (text, expected) => expect(payloadOf(text)).toBe(expected));

  it('notices that an interface made the count of a type opaque', () => {
    const text = `struct In { int *b; }; struct S { int *n; struct In in; }; void f(struct S s); void g(struct S s);
      scl_ptr_sized(S.in.b, IN, PRIVATE, 9, n)
      scl_function(f)
      scl_function(g)
      scl_ptr_opaque(g.s.n)`;
    expect(codesOf(text)).toEqual(['SIZED-3']);
  });
});

describe('unions and casts', () => {
  const members = '{a: i32, b: float}';
  const union = 'typedef union { int a; float b; } U;';

  it.each([
    [`${union} void f(int k, U *u);\nscl_union(f.u, k)`, `k: i32, u: IN union by 0:0 (0|1) ${members}`],
    [
      `${union} enum K { X = 5, Y = 3 }; void f(U u, enum K k);\nscl_union(f, u, k)`,
      `u: union by 0:1 (5|3) ${members}, k: u32{X=5,Y=3}`,
    ],
    [
      `${union} struct S { unsigned k; U u; }; void f(struct S s);
       scl_union(S.u, k)\nscl_union_activate(U, a, -1)\nscl_union_activate(S, b, 2)\nscl_union_activate(S, u, b, 3)`,
      `s: {k: u32, u: union by 0:0 (4294967295|2,3) ${members}}`,
    ],
    [
      `${union} struct S { int k; U u; }; void f(struct S s, int j);
       scl_union(S.u, k)\nscl_union_activate(S.u, a, 7)\nscl_union(f.s.u, j)`,
      `s: {k: i32, u: union by 1:1 (0|1) ${members}}, j: i32`,
    ],
    [
      'struct S { int k; union { int a; float b; }; }; void f(struct S s);\nscl_union(S, k)\nscl_union_activate(S, b, 4)',
      `s: {k: i32, : union by 0:0 (|4) ${members}}`,
    ],
    [
      'typedef union { int type; struct { int type; char key; } press; } E; void f(E e);\nscl_union(E, type)',
      'e: union inside 0 (0|1) {type: i32, press: {type: i32, key: i8}}',
    ],
    [
      'enum E { A }; void f(char c, short *p);\nscl_cast(f.c, enum E)\nscl_cast(f.p, E *)',
      'c: i8{A=0}, p: IN i16{A=0}',
    ],
    ['typedef unsigned H; void f(H h);\nscl_cast(H, float *)\nscl_ptr(H, OUT, PRIVATE)', 'h: OUT float'],
    [
      'typedef union { int *n; char *s; } P; void f(int k, void *p);\nscl_cast(f.p, P)\nscl_union(f.p, k)\nscl_string(f.p.s, 4)',
      'k: i32, p: union by 0:0 (0|1) {n: IN i32, s: IN text 4 i8}',
    ],
    ['typedef struct R R;\n#define PORT ((R *)0x40u)\nvoid f(R *r);\nscl_values(R *, PORT)', 'r: opaque{PORT=64}'],
  ])('%s', (text, expected) => expect(payloadOf(text)).toBe(expected));

  it.each([
    ['scl_string(S.name, 4)', 'scl_cast(f.s, int *)'],
    ['scl_string(f.s->name, 4)', 'scl_cast(S.name, short *)'],
    ['scl_string(f.s->name, 4)', 'scl_cast(S *, int *)'],
    ['scl_ptr_opaque(S *)', 'scl_cast(f.s, int *)'],
  ])('refuses a cast after a pragma on the same values: %s, %s', (...pragmas) => {
    const text = 'typedef struct { char *name; } S; void f(S *s);';
    expect(codesOf([text, ...pragmas].join('\n'))).toEqual(['CAST-5']);
  });

  it.each([
    ['scl_cast(A.s, A)', true],
    ['scl_cast(Text, A)', true],
    ['scl_cast(B.p, A)\nscl_cast(A.s, B)', true],
    ['scl_cast(f.a.s, A)', false],
    ['scl_cast(A.s, B)', false],
  ])('refuses a cast by which a union holds itself: %s', (pragmas, endless) => {
    const text = 'typedef char *Text; typedef union { Text s; } A; typedef union { int *p; } B; void f(A a);';
    expect(codesOf(`${text}\n${pragmas}`).includes('CAST-2')).toBe(endless);
  });
});

describe('other interfaces', () => {
  it('declares callbacks and Brew methods', () => {
    const database = databaseOf(`typedef struct L L; struct L { char *(*name)(L *, int); };
      typedef void Handler(const char *text); L *open_lamp(Handler *on, Handler off);
      scl_function(open_lamp)
      scl_ptr_flist(Handler, "told")
      scl_string(told.text, 5)
      scl_brew_class(L)
      scl_string(L_name(), 6)`);
    expect(database.functions.map(({ name, callee }) => `${callee.kind} ${name}(${sketch(database, name)})`)).toEqual([
      'function open_lamp(on: any told, off: any told -> opaque)',
      'callback told(text: IN text 5 i8)',
      'method L_name(arg1: opaque, arg2: i32 -> RETURN text 6 i8)',
    ]);
  });

  it.each([
    ['"DEFINITION"', { context: 'DEFINITION', mangling: 'IMPLICIT', group: 'STRIDE_TEST_GROUP' }],
    ['REFERENCE, EXPLICIT, FANS', { context: 'REFERENCE', mangling: 'EXPLICIT', group: 'FANS' }],
    ['"REFERENCE", "FANS"', { context: 'REFERENCE', mangling: 'IMPLICIT', group: 'FANS' }],
  ])('reads the interception %s', (options, interception) => {
    expect(databaseOf(`void f(void);\nscl_function(f, ${options})`).functions[0].callee).toMatchObject({
      interception,
    });
  });

  it('reads messages and trace points', () => {
    const database = databaseOf(`#include <sr.h>
      #define ASK 4 | srMT_TWO | srST_CMD_VAL | srPU_RSP_PRI
      #define NEWS 5 | srMT_BRD
      typedef struct { char *s; struct { float x; } at; } Text;
      scl_msg(ASK, Text, Text)
      scl_string(ASK.s, 3)
      scl_string(ASK().s, 4)
      scl_msg(NEWS, Text)
      scl_string(NEWS, s, 5)
      scl_tracepoint(4, Text)
      scl_tracepoint_format(4, "%p %" "5.1f %s %lu%%", s, at.x, "C", 2 * 3)`);
    expect(database.messages).toMatchObject([
      { name: 'ASK', suid: 4, smid: 0x26000004, kind: 'two-way', passing: { command: 'value', response: 'private' } },
      { name: 'NEWS', suid: 5, kind: 'broadcast', passing: { response: 'pool' } },
    ]);
    expect(sketch(database, 'ASK')).toBe(
      'command: {s: IN text 3 i8, at: {x: float}} -> {s: RETURN text 4 i8, at: {x: float}}',
    );
    expect(sketch(database, 'NEWS')).toBe('-> {s: RETURN text 5 i8, at: {x: float}}');
    expect(database.tracePoints).toMatchObject([
      {
        name: '4',
        format: {
          text: '%p %5.1f %s %lu%%',
          arguments: [{ path: [0] }, { path: [1, 0] }, { text: 'C' }, { integer: '6' }],
        },
      },
    ]);
  });

  it('finds the tests of a class, and the parameters that the host supplies', () => {
    const database = databaseOf(
      `#include <srtest.h>
      struct Base { void inherited(); void wipe(); };
      namespace app { class Q : public Base { void hidden(); public: Q(int slots, const char *label);
        bool a(); void start(); long b() const; static int s(); int with(int); float real(); bool operator!(); }; }
      scl_test_class(app::Q)
      scl_test_setup("Q", start)
      scl_test_teardown(Q, wipe)
      typedef struct Ring { int n; int (*wraps)(struct Ring *); int (*helper)(struct Ring *, int); } Ring;
      void ring_init(Ring *, char *name, short);
      scl_test_cclass(Ring, ring_init)
      scl_string(ring_init.name, 8)`,
      { language: 'c++' },
    );
    expect(database.testUnits).toMatchObject([
      {
        form: { kind: 'class', type: 'app::Q' },
        tests: [
          { name: 'a', result: 'bool' },
          { name: 'b', result: 'integer' },
        ],
        setup: { name: 'start' },
        teardown: { name: 'wipe' },
      },
      { form: { kind: 'cclass', init: 'ring_init' }, tests: [{ name: 'wraps' }] },
    ]);
    expect(sketch(database, 'Q')).toBe('slots: i32, label: IN text 256 i8');
    expect(sketch(database, 'Ring')).toBe('name: IN text 8 i8, arg3: i16');
  });
});

it('tells a function template in a list of tests from an unknown name', () => {
  const list = '#include <srtest.h>\ntemplate <class T> int check();\nscl_test_flist(Unit, ';
  expect([`${list}check)`, `${list}other)`].flatMap((text) => codesOf(text, { language: 'c++' }))).toEqual([
    'TLIST-3',
    'TLIST-2',
  ]);
});

it('keeps apart structs without tags that look alike', () => {
  const text = `#define TWO(type) typedef struct { char *s; } type; struct In { struct { char *s; } x; struct { int *s; } y; };
    namespace a { TWO(T) } namespace b { TWO(T) } void f(a::T t, b::T u, a::In in);
    scl_string(a::T.s, 4)
    scl_function(f)`;
  expect(sketch(databaseOf(text, { language: 'c++' }), 'f')).toBe(
    't: {s: IN text 4 i8}, u: {s: IN i8}, in: {x: {s: IN i8}, y: {s: IN i32}}',
  );
});

it('stores a payload once, however many functions send it', () => {
  const header = (count: number) =>
    Array.from({ length: count }, (_, n) => `int f${n}(S *s);\nscl_function(f${n})`).join('\n');
  const types = 'typedef struct { int a[4]; struct { float x, y; } at; } S;\n';
  const sizes = [1, 1000].map((count) => build({ 'main.h': types + header(count) }).database?.nodes.length);
  expect(sizes).toEqual([6, 6]);
});
