import { describe, expect, it } from 'vitest';
import { liveDatabase } from '../live';
import { Bench } from '../testing/bench';
import { decisions, planSuggestions } from '.';

const once = (text: string) => `#pragma once\n${text}\n`;
const TWO_TOPS = {
  'hal.h': once(`typedef struct { volatile int state; } Bus;
typedef struct { volatile int state; } Uart;
int bus_state(Bus *bus);
int uart_state(Uart *uart);`),
  'app.h': once('#include "hal.h"'),
  'bus.h': once('#include "hal.h"\nextern Bus bus1;'),
  'uart.h': once('#include "hal.h"\nextern Uart uart1;'),
};
const acceptAll = (bench, scope = 'everything') => bench.apply(planSuggestions(bench.session, scope, { except: [] }));
const leftToDo = (bench) => [...bench.problems(), ...decisions(bench.session).warnings.map(({ message }) => message)];
const changed = (bench, files) =>
  Object.entries(bench.texts()).flatMap(([path, text]) => (text === files[path] ? [] : path));

describe.each(['header', 'companion'])('with several top-level headers, and pragmas in the %s', (pragmaPlacement) => {
  it.each([true, false])('handles get the variables of them all (captured first: %s)', (capturedFirst) => {
    const bench = new Bench(TWO_TOPS, { topLevel: ['app.h', 'bus.h', 'uart.h'], pragmaPlacement });
    if (capturedFirst) bench.capture('bus_state', 'uart_state');
    acceptAll(bench, capturedFirst ? 'captured' : 'everything');
    expect(leftToDo(bench)).toEqual([]);
    expect(
      liveDatabase(bench.session)
        .objects.map(({ name }) => name)
        .sort(),
    ).toEqual(['bus1', 'uart1']);
    expect(bench.text('app.h')).toBe(TWO_TOPS['app.h']);
  });

  it('a type that is sent by one and returned by another is qualified once', () => {
    const files = {
      'types.h': once('typedef struct { char *s; int n; } t0;'),
      'a.h': once('#include "types.h"\nvoid put(const t0 *value);'),
      'sub/b.h': once('#include "../types.h"\nvoid get(t0 *out_value);\nt0 make(void);'),
    };
    const bench = new Bench(files, { topLevel: ['a.h', 'sub/b.h'], pragmaPlacement });
    acceptAll(bench);
    expect([bench.session.catalog.interfaces.size, bench.errors()]).toEqual([3, []]);
    expect(bench.problems()).not.toContain('HDR-5');
    expect(changed(bench, files)).toEqual(pragmaPlacement === 'header' ? Object.keys(files) : ['a_scl.h']);
  });

  it('a pragma that its own header cannot hold goes where every interface sees it', () => {
    const files = {
      'hal.h': once('typedef struct { char *name; } Setup;\nvoid start(const Setup *setup);'),
      'generated.h': once('#include "hal.h"\n#define LONGEST 12'),
      'app.h': once('#include "hal.h"\n#define LONGEST 12'),
    };
    const bench = new Bench(files, { topLevel: ['app.h', 'generated.h'], pragmaPlacement });
    bench.capture('start');
    bench.finish('string', bench.node('start.setup.name'), { max: 'LONGEST' }, 'member');
    expect(bench.pragmas('app_scl.h')).toContain('scl_string(Setup.name, LONGEST)');
    expect([bench.pragmas('app.h'), bench.pragmas('generated.h'), leftToDo(bench)]).toEqual([[], [], []]);
  });

  it('headers that cannot be read together still agree', () => {
    const files = {
      'types.h': once('typedef struct { const char *name; } Setup;'),
      'a.h': once('#include "types.h"\nextern int clash;\nvoid a(const Setup *setup);'),
      'b.h': once('#include "types.h"\nextern char clash;\nvoid b(const Setup *setup);'),
    };
    const bench = new Bench(files, { topLevel: ['a.h', 'b.h'], pragmaPlacement });
    acceptAll(bench);
    expect([bench.session.catalog.interfaces.size, leftToDo(bench)]).toEqual([2, []]);
  });
});

it('the companion takes in a header that becomes top-level later', () => {
  const files = { 'a.h': once('int a(void);'), 'inc/b.h': once('int b(void);') };
  const bench = new Bench(files, { topLevel: ['a.h'], pragmaPlacement: 'companion' });
  bench.capture('a');
  bench.session.change({ topLevel: [...bench.session.workspace.topLevel, 'inc/b.h'] });
  bench.capture('b');
  expect(changed(bench, files)).toEqual(['a_scl.h']);
  expect(bench.text('a_scl.h')).toContain('#include "a.h"\n#include "inc/b.h"\n');
  for (const name of ['a', 'b']) bench.remove('capture', bench.node(name));
  expect([bench.texts(), bench.session.workspace.topLevel]).toEqual([files, ['a.h', 'inc/b.h']]);
});
