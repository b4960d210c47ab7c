import { describe, expect, it } from 'vitest';
import { encodeText } from '../../c';
import { childId, TYPE_INFO_ID } from '../outline/types';
import { Bench, benchOf, header } from '../testing/bench';
import { planCapture, planFix, planWizard } from './queries';

const names = (offers) => offers.filter(({ refusal }) => !refusal).map(({ name }) => name);

describe('the Pointer wizard', () => {
  const read = () =>
    benchOf(
      '#define MAX 8\n#define LESS -1\nint rd(void *buf, int room, const int *in, int *got);',
      'scl_function(rd)',
    );

  it('replaces its pragma when reopened, and never stacks a second', () => {
    const bench = read();
    const sized = {
      shape: 'sized',
      direction: 'OUT',
      usage: 'PRIVATE',
      sizing: 'variable',
      max: 'MAX',
      count: 'room',
      filled: 'return',
    };
    bench.finish('pointer', bench.node('rd.buf'), sized);
    expect(bench.open('pointer', bench.node('rd.buf')).choices).toEqual(sized);
    bench.finish('pointer', bench.node('rd.buf'), { sizing: 'fixed' });
    expect(bench.pragmas()).toEqual(['scl_function(rd)', 'scl_ptr_sized(rd.buf, "OUT", "PRIVATE", MAX)']);
  });

  it("disables what the compiler would refuse, in the compiler's words", () => {
    const bench = read();
    const { refusals } = bench.review('pointer', bench.node('rd.in'));
    expect(Object.keys(refusals).sort()).toEqual([
      ...['INOUT', 'INRETURN', 'OUT', 'RETURN'].map((each) => `direction=${each}`),
      'usage=MALLOC',
    ]);
    expect(refusals['direction=OUT']).toContain('const');
    expect(bench.review('pointer', bench.node('rd.got'), { direction: 'OUT' }).refusals).toHaveProperty(['usage=POOL']);
    expect(Object.keys(bench.review('pointer', bench.node('rd.buf')).refusals)).toEqual(['shape=single']);
  });

  it('offers only the counts and sizes that fit', () => {
    const bench = read();
    bench.finish('pointer', bench.node('rd.got'), { direction: 'OUT' });
    const state = bench.state('pointer', bench.node('rd.buf'), { shape: 'sized' });
    expect(names(bench.offered(state, 'count'))).toEqual(['room', '*in']);
    expect(bench.offered(state, 'size')).toEqual([{ folders: ['main.h'], name: 'MAX', detail: '8' }]);
  });

  it('has no change to make for a pragma that would not compile', () => {
    const bench = read();
    const { plan } = bench.review('pointer', bench.node('rd.buf'), { shape: 'sized', sizing: 'fixed', max: 'NO_SUCH' });
    expect(plan.change).toBeUndefined();
    expect(plan.errors[0]).toContain('NO_SUCH');
  });

  it('refuses text that would end the pragma and go on as C', () => {
    const bench = read();
    for (const max of ['4) /*', '4) //', '4)\nint x; (', '4\\']) {
      expect(
        bench.review('pointer', bench.node('rd.buf'), { shape: 'sized', sizing: 'fixed', max }).plan.change,
        max,
      ).toBeUndefined();
    }
  });

  it('reads the two-argument spelling, and leaves it alone if nothing changes', () => {
    const bench = benchOf('void f(int *p);', 'scl_function(f)', 'scl_ptr(f, p, OUT, PRIVATE)');
    const before = bench.text();
    expect(bench.open('pointer', bench.node('f.p')).choices).toMatchObject({ shape: 'single', direction: 'OUT' });
    bench.finish('pointer', bench.node('f.p'));
    expect(bench.text()).toBe(before);
    bench.finish('pointer', bench.node('f.p'), { direction: 'INOUT' });
    expect(bench.pragmas()[1]).toBe('scl_ptr(f.p, INOUT, PRIVATE)');
  });
});

describe('reach', () => {
  const files = () => ({
    'types.h': '#pragma once\ntypedef struct { char *name; } user_t;\n',
    'main.h': header(
      '#include "types.h"\n#define LONGEST 9\nvoid f(user_t u);\nvoid g(user_t u);',
      'scl_function(f)',
      'scl_function(g)',
    ),
  });

  it('puts a pragma on a type beside the type, where it reaches every use', () => {
    const bench = new Bench(files());
    bench.finish('string', bench.node('f.u.name'), { max: '16' }, 'member');
    expect(bench.pragmas('types.h')).toEqual(['scl_string(user_t.name, 16)']);
    expect(bench.open('string', bench.node('g.u.name')).choices.max).toBe('16');
    expect(bench.problems()).toEqual([]);
  });

  it('falls back to the top-level header for a constant that the type’s header cannot see', () => {
    const bench = new Bench(files());
    bench.finish('string', bench.node('f.u.name'), { max: 'LONGEST' }, 'member');
    expect(bench.pragmas()).toContain('scl_string(user_t.name, LONGEST)');
  });

  it('overrides a type for one field, and drops the override when the type is chosen again', () => {
    const bench = new Bench(files());
    bench.finish('string', bench.node('f.u.name'), { max: '16' }, 'member');
    bench.finish('string', bench.node('f.u.name'), { max: '4' }, 'field');
    expect([bench.pragmas('types.h').length, bench.pragmas().length]).toEqual([1, 3]);
    bench.finish('string', bench.node('f.u.name'), { max: '5' }, 'member');
    expect([bench.pragmas('types.h'), bench.pragmas().length]).toEqual([['scl_string(user_t.name, 5)'], 2]);
  });
});

describe('order', () => {
  it('puts a cast before the pragmas on the same data', () => {
    const bench = benchOf(
      'typedef enum { A } E;\nvoid f(int *p);',
      'scl_function(f)',
      'scl_ptr(f.p, "OUT", "PRIVATE")',
    );
    bench.finish('cast', bench.node('f.p'), { type: 'E*' });
    expect(bench.pragmas()).toEqual(['scl_function(f)', 'scl_cast(f.p, E *)', 'scl_ptr(f.p, "OUT", "PRIVATE")']);
  });

  it("offers a cast the reaches of the field's own type, not of the one that it was cast to", () => {
    const bench = benchOf(
      'typedef enum { A } E;\ntypedef int code_t;\nvoid f(code_t c);',
      'scl_function(f)',
      'scl_cast(f.c, E)',
    );
    expect(bench.open('cast', bench.node('f.c')).reaches.map(({ text }) => text)).toEqual(['f.c', 'code_t']);
  });

  it('starts a new block when the only one stands before the declaration', () => {
    const bench = new Bench({ 'main.h': '#pragma once\n#ifdef _SCL\n#define __far\n#endif\nint f(void);\n' });
    bench.capture('f');
    expect(bench.text()).toMatch(/int f\(void\);\n\n#ifdef _SCL\n#pragma scl_function\(f\)\n#endif\n$/);
  });

  it('removes with a cast the pragmas that depend on it', () => {
    const bench = benchOf('typedef union { int *a; long *b; } U;\nvoid f(int k, void *p);', 'scl_function(f)');
    const before = bench.text();
    bench.finish('cast', bench.node('f.p'), { type: 'U' });
    bench.finish('union', bench.node('f.p'), { discriminant: 'k', mapped: true, values: [['1'], ['2', '3']] });
    expect(bench.remove('cast', bench.node('f.p')).remark).toContain('scl_union');
    expect(bench.text()).toBe(before);
  });

  it('captures the candidates of a function pointer first', () => {
    const bench = benchOf('int a(int);\nvoid b(void);\nvoid f(int (*p)(int));', 'scl_function(f)');
    expect(names(bench.offered(bench.state('functionPointer', bench.node('f.p')), 'candidate'))).toEqual(['a']);
    bench.finish('functionPointer', bench.node('f.p'), { candidates: ['a'] });
    expect(bench.pragmas().slice(1)).toEqual(['scl_function(a)', 'scl_ptr_flist(f.p, a)']);
  });
});

describe('a header that changes under an open wizard', () => {
  it('gets the edit at its new place', () => {
    const bench = benchOf('void f(char *s);', 'scl_function(f)');
    const state = bench.state('string', bench.node('f.s'), { max: '7' });
    bench.write('main.h', header('/* moved\n down */\nvoid f(int first, char *s);', 'scl_function(f)'));
    bench.apply(planWizard(bench.session, state));
    expect(bench.text()).toBe(
      header('/* moved\n down */\nvoid f(int first, char *s);', 'scl_function(f)', 'scl_string(f.s, 7)'),
    );
  });

  it.each(['void f(char *renamed);', 'void f(int s);', 'void f(char *s'])('gets none after becoming %s', (body) => {
    const bench = benchOf('void f(char *s);', 'scl_function(f)');
    const state = bench.state('string', bench.node('f.s'));
    bench.write('main.h', header(body, 'scl_function(f)'));
    expect(planWizard(bench.session, state).change).toBeUndefined();
  });
});

describe('companions', () => {
  const sdk = {
    'inc/hal.h':
      '#pragma once\r\ntypedef unsigned char u8;\r\n#include "drivers/uart.h"\r\n#include "drivers/spi.h"\r\n',
    'inc/drivers/uart.h': '#pragma once\ntypedef struct { char *name; } cfg_t;\nint uart_init(cfg_t *cfg, u8 mode);\n',
    'inc/drivers/spi.h': '#pragma once\nint spi_put(u8 byte);\n',
  };
  const open = () => new Bench(sdk, { topLevel: ['inc/hal.h'], pragmaPlacement: 'companion' });

  it("include the top-level header, are top-level themselves, and leave the vendor's files untouched", () => {
    const bench = open();
    bench.capture('uart_init');
    bench.capture('spi_put');
    bench.finish('string', bench.node('uart_init.cfg.name'), { max: '8' }, 'member');
    expect(bench.texts()).toMatchObject(sdk);
    expect(bench.session.workspace.topLevel).toEqual(['inc/hal.h', 'inc/hal_scl.h']);
    expect(bench.text('inc/hal_scl.h')).toContain('#include "hal.h"\r\n');
    expect(bench.pragmas('inc/hal_scl.h')).toEqual([
      'scl_function(uart_init)',
      'scl_function(spi_put)',
      'scl_string(cfg_t.name, 8)',
    ]);
    expect(bench.problems()).toEqual([]);
  });

  it('go away with their last pragma', () => {
    const bench = open();
    bench.capture('spi_put');
    bench.remove('capture', bench.node('spi_put'));
    expect([bench.texts(), bench.session.workspace.topLevel]).toEqual([sdk, ['inc/hal.h']]);
  });

  it('reach the interfaces that the header captured itself', () => {
    const text = header('typedef struct { char *s; } T;\nvoid f(T t);', 'scl_function(f)');
    const bench = new Bench({ 'main.h': text }, { pragmaPlacement: 'companion' });
    bench.finish('string', bench.node('f.t.s'), {}, 'member');
    expect([bench.text(), bench.problems()]).toEqual([text, []]);
    bench.remove('string', bench.node('f.t.s'));
    expect(bench.session.workspace.topLevel).toEqual(['main.h']);
  });
});

it('offers an opaque pointer the addresses of its own type, and an integer none', () => {
  const types = 'typedef struct { volatile int r; } Port;\ntypedef struct { volatile int t; } Timer;';
  const macros = '#define BASE 64\n#define PORT_A ((Port *)BASE)\n#define TIMER ((Timer *)128)';
  const bench = benchOf(`${types}\n${macros}\nvoid f(const Port *port, int pin);`, 'scl_function(f)');
  const offered = (path) => names(bench.offered(bench.state('values', bench.node(path)), 'value'));
  expect([offered('f.port'), offered('f.pin')]).toEqual([['PORT_A'], ['BASE']]);
});

it('keeps every other byte of a file in another encoding', () => {
  const text = '/* Größe */\r\n#pragma once\r\nint f(void);\r\n';
  const block = '\r\n#ifdef _SCL\r\n#pragma scl_function(f)\r\n#endif\r\n';
  for (const encoding of ['windows-1252', 'utf-16le'] as const) {
    const bench = new Bench({ 'main.h': encodeText(text, encoding) });
    bench.capture('f');
    expect(bench.session.workspace.files.get('main.h')).toEqual(encodeText(text + block, encoding));
  }
});

describe('Capture', () => {
  it('takes a whole header, and says why it leaves a function out', () => {
    const bench = benchOf('int a(void);\nstatic int log_it(void);\nint b(void);\nint c(void);', 'scl_function(c)');
    const plan = bench.apply(planCapture(bench.session, [childId(TYPE_INFO_ID, 'Global Functions', 'main.h')]));
    expect(bench.pragmas()).toEqual(['c', 'a', 'b'].map((name) => `scl_function(${name})`));
    expect(plan.remark).toContain("'log_it' cannot be captured: it is static");
  });

  const BODY = `#include <sr.h>
#define OPEN (7 | srMT_TWO | srST_RSP_VAL)
#define TP_HEAT 12
#define LED_ON(n) led_set(n, 1)
typedef struct { int zone; } Heat;
typedef struct Ring { int (*wraps)(struct Ring *self); } Ring;
extern Heat oven;
void ring_init(Ring *self);
void led_set(int n, int on);
int t1(void);
void reset(void);`;

  it.each([
    [
      'Global Functions',
      'led_set',
      { suid: '42', context: 'DEFINITION', group: 'LEDS' },
      ['scl_func(42, led_set, "DEFINITION", "IMPLICIT", "LEDS")'],
    ],
    ['Macros', 'OPEN', { form: 'message', response: 'Heat' }, ['scl_msg(OPEN, void, Heat)']],
    [
      'Macros',
      'TP_HEAT',
      { form: 'tracePoint', command: 'Heat', format: 'zone %d', formatArguments: ['zone'] },
      ['scl_tracepoint(TP_HEAT, Heat)', 'scl_tracepoint_format(TP_HEAT, "zone %d", zone)'],
    ],
    ['Variables', 'oven', { form: 'variable', readOnly: true }, ['scl_variable(oven, "READ")']],
    ['Variables', 'oven', { form: 'object' }, ['scl_object(oven)']],
    ['Typedefs', 'Ring', { form: 'testCClass', init: 'ring_init' }, ['scl_test_cclass(Ring, ring_init)']],
    [
      'Global Functions',
      't1',
      { form: 'testList', unit: 'Smoke', tests: ['t1'], setup: 'reset' },
      ['scl_test_flist("Smoke", t1)', 'scl_test_setup(Smoke, reset)'],
    ],
  ])('writes, shows again and removes the capture of %s %s', (folder, name, choices, pragmas) => {
    const bench = benchOf(BODY);
    bench.finish('capture', bench.declaration(folder, name), choices);
    expect([bench.pragmas(), bench.errors()]).toEqual([pragmas, []]);
    const node = bench.node(choices.unit ?? name);
    expect(bench.open('capture', node).choices).toMatchObject(choices);
    bench.remove('capture', node);
    expect(bench.pragmas()).toEqual([]);
  });

  it("changes a trace point's format by as little as a space", () => {
    const bench = benchOf(BODY, 'scl_tracepoint(TP_HEAT, Heat)', 'scl_tracepoint_format(TP_HEAT, "zone%d", zone)');
    bench.finish('capture', bench.node('TP_HEAT'), { format: 'zone %d' });
    expect(bench.pragmas()).toEqual([
      'scl_tracepoint(TP_HEAT, Heat)',
      'scl_tracepoint_format(TP_HEAT, "zone %d", zone)',
    ]);
  });

  it("wraps a function-like macro where the target's compiler sees the wrapper", () => {
    const bench = benchOf(BODY, 'scl_function(t1)');
    const node = bench.declaration('Macros', 'LED_ON');
    expect(bench.review('capture', node, { prototype: 'void led_on(void)' }).missing).toContain('1 parameter');
    bench.finish('capture', node, { prototype: 'void led_on(unsigned char led)' });
    expect(bench.text()).toContain(
      'static inline void led_on(unsigned char led)\n{\n    LED_ON(led);\n}\n\n#ifdef _SCL',
    );
    expect(bench.session.catalog.interfaces.has('led_on')).toBe(true);
  });
});

it.each([
  [
    'conform',
    'typedef struct { short n; int a[1]; } R;\nvoid f(R *p);',
    'f.p',
    { count: 'n', max: '32' },
    'scl_conform(*f.p, n, 32)',
  ],
  [
    'conform',
    'struct r { int n; char a[]; };\nvoid f(struct r *p);',
    'f.p.a',
    { count: 'n', max: '9' },
    'scl_conform(*f.p, n, 9)',
  ],
  [
    'brew',
    'typedef struct l { int (*a)(struct l *); } L;\nvoid f(struct l *p);',
    'f.p',
    { members: ['a'] },
    'scl_brew_class(L)',
  ],
  ['conform', 'void f(int n, int a[]);', 'f', { count: 'n', max: '4' }, 'scl_conform(f, n, 4)'],
  [
    'sizedStruct',
    'typedef struct { int bytes; char a[1]; } F;\nvoid f(F *p);',
    'f.p',
    { size: 'bytes', max: '64' },
    'scl_struct_sized(*f.p, bytes, 64)',
  ],
  [
    'brew',
    'typedef struct L L;\nstruct L { int (*a)(L *); int (*b)(L *); };\nvoid f(L *p);',
    'f.p',
    { members: ['b'] },
    'scl_brew_class(L, b)',
  ],
  [
    'union',
    'typedef struct { int k; union { int a; float b; }; } S;\nvoid f(S s);',
    'f.s.#1',
    { discriminant: 'k' },
    'scl_union(f.s, k)',
  ],
  [
    'values',
    'typedef enum { A } E;\nvoid f(int *p);',
    'f.p.*',
    { source: 'enum', enumType: 'E' },
    'scl_values(*f.p, E)',
  ],
])('the %s wizard writes, shows again and removes its pragma for %s', (kind, body, path, choices, pragma) => {
  const bench = benchOf(body, 'scl_function(f)');
  const before = bench.text();
  bench.finish(kind, bench.node(path), choices);
  expect(bench.pragmas()).toEqual(['scl_function(f)', pragma]);
  expect(bench.open(kind, bench.node(path)).choices).toMatchObject(choices);
  bench.remove(kind, bench.node(path));
  expect(bench.text()).toBe(before);
});

it('applies a quick fix beside its capture, and refuses one whose problem has moved', () => {
  const bench = benchOf('void f(char *s);\nvoid g(void);', 'scl_function(f)', 'scl_function(g)');
  const [warning] = bench.session.build.diagnostics;
  bench.apply(planFix(bench.session, warning, warning.fixes[0]));
  expect(bench.pragmas()).toEqual(['scl_function(f)', 'scl_string(f.s, 256)', 'scl_function(g)']);
  expect(planFix(bench.session, warning, warning.fixes[0]).change).toBeUndefined();
});

it("qualifies a C test class's parameter, and not the member of the same name", () => {
  const bench = benchOf(
    '#include <srtest.h>\ntypedef struct T { int n; int (*a)(struct T *); } T;\nvoid t_init(T *self, int n);',
    'scl_test_cclass(T, t_init)',
  );
  bench.finish('cast', bench.node('T.n'), { type: 'unsigned' });
  expect(bench.pragmas()).toContain('scl_cast(t_init.n, unsigned)');
});
