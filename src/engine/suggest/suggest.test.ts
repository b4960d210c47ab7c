import { describe, expect, it } from 'vitest';
import { outline, rowDetails } from '../outline/outline';
import { childId, TYPE_INFO_ID } from '../outline/types';
import { Bench, benchOf, header } from '../testing/bench';
import { planWizard } from '../wizards/queries';
import { decisions, listSuggestions, locateSuggestion, planSuggestions } from '.';

const API = `typedef struct Port Port;
typedef struct { const char *name; } Setup;
int port_open(const Setup *setup, Port **port);
int port_read(Port *port, _Out_writes_to_(room, *got) unsigned char *buf, unsigned room, _Out_ unsigned *got);
int port_key(Port *port, const unsigned char *key);
void port_watch(void (*on_line)(const char *line));`;
const CAPTURES = ['open', 'read', 'key', 'watch'].map((name) => `scl_function(port_${name})`);

const targets = (bench, scope = 'captured') => listSuggestions(bench.session, scope).items.map(({ target }) => target);
const idOf = (bench, target) =>
  listSuggestions(bench.session, 'captured').items.find((each) => each.target === target).id;

describe('the review list', () => {
  it('is for an interface, a header or the workspace', () => {
    const bench = benchOf(API, ...CAPTURES.slice(1, 3));
    expect(targets(bench, { node: bench.node('port_read.buf') })).toEqual(['Port *', 'port_read.buf']);
    expect(targets(bench)).toEqual(['Port *', 'port_read.buf', 'port_key.key']);
    const all = listSuggestions(bench.session, { node: childId(TYPE_INFO_ID, 'Global Functions', 'main.h') });
    expect([all.name, all.uncaptured, all.items.length]).toEqual(['main.h', 2, 7]);
  });

  it('accepts one together with what it needs', () => {
    const bench = benchOf(API, ...CAPTURES);
    bench.apply(planSuggestions(bench.session, 'captured', { ids: [idOf(bench, 'port_watch_on_line_callback.line')] }));
    expect(bench.pragmas().slice(4)).toEqual([
      'scl_ptr_flist(port_watch.on_line, "port_watch_on_line_callback")',
      'scl_string(port_watch_on_line_callback.line, 256)',
    ]);
  });

  it('accepts all the confident ones but the skipped, and leaves the questions', () => {
    const bench = benchOf(API, ...CAPTURES);
    bench.apply(planSuggestions(bench.session, 'captured', { except: [idOf(bench, 'Setup.name')] }));
    expect(targets(bench)).toEqual(['port_key.key', 'Setup.name']);
    expect(bench.errors()).toEqual([]);
  });

  it.each(['header', 'companion'])('captures and qualifies across headers, writing to the %s', (pragmaPlacement) => {
    const [types, functions] = [API.split('\n').slice(0, 2), API.split('\n').slice(2)];
    const files = {
      'types.h': `#pragma once\n${types.join('\n')}\n`,
      'a.h': `#pragma once\n#include "types.h"\n${functions.slice(0, 2).join('\n')}\n`,
      'b.h': `#pragma once\n#include "types.h"\n${functions.slice(2).join('\n')}\n`,
      'main.h': header('#include "a.h"\n#include "b.h"'),
    };
    const bench = new Bench(files, { topLevel: ['main.h'], pragmaPlacement });
    bench.apply(planSuggestions(bench.session, 'everything', { except: [] }));
    expect([bench.session.catalog.interfaces.size, bench.problems(), targets(bench)]).toEqual([
      5,
      ['DEF-6'],
      ['port_key.key'],
    ]);
    expect(bench.text('a.h') === files['a.h']).toBe(pragmaPlacement === 'companion');
  });

  it('takes an SDK’s functions for a header that has none only if no other header has any', () => {
    const files = {
      'fw/inc/pump.h': '#pragma once\n#include "types.h"\nvoid pump_start(void);\n',
      'fw/inc/types.h': '#pragma once\n#include "../sdk/hal.h"\n',
      'fw/sdk/hal.h': '#pragma once\nvoid hal_init(void);\n',
    };
    const captured = (...topLevel: string[]) => {
      const bench = new Bench(files, { topLevel, pragmaPlacement: 'companion' });
      bench.apply(planSuggestions(bench.session, 'everything', { except: [] }));
      expect(listSuggestions(bench.session, 'everything').uncaptured).toBe(0);
      return [...bench.session.catalog.interfaces.keys()];
    };
    expect(captured('fw/inc/pump.h', 'fw/inc/types.h')).toEqual(['pump_start']);
    expect(captured('fw/inc/types.h')).toEqual(['hal_init']);
  });

  it('leads to a node and its wizard', () => {
    const bench = benchOf(API, ...CAPTURES);
    expect(locateSuggestion(bench.session, 'captured', idOf(bench, 'Setup.name'))).toEqual({
      node: bench.node('port_open.setup.name'),
      wizard: 'string',
    });
  });
});

it('warns of the defaults that mislead, where the compiler does not', () => {
  const { items, warnings } = decisions(benchOf(API, ...CAPTURES).session);
  expect(items).toHaveLength(5);
  expect(warnings.map(({ code, line, message }) => `${line} ${code} ${message}`)).toEqual([
    "5 SUG-1 Nothing will come back through 'port_open.port', but it seems to be a result.",
    "6 SUG-1 Only one element of 'port_read.buf' will be sent, but it seems to have more.",
    "7 SUG-1 Only one element of 'port_key.key' will be sent, but it seems to have more.",
  ]);
});

it('has the tree mark the fields that it counts, until a pragma settles them', () => {
  const bench = benchOf(API, ...CAPTURES);
  const marks = (path) =>
    rowDetails(bench.session, [bench.node(path)])
      .get(bench.node(path))
      .marks.map(({ text }) => text);
  decisions(bench.session);
  expect(['port_read.buf', 'port_open.port', 'port_read.port', 'port_read'].map(marks)).toEqual([
    ['size?'],
    ['handle?'],
    ['opaque'],
    ['1'],
  ]);
  const request = { expanded: new Set(), closed: new Set(), filter: '', undecidedOnly: true };
  expect(outline(bench.session, request).text.match(/(?<=^field\t)\w+/gm)).toEqual([
    'key',
    'setup',
    'name',
    'port',
    'buf',
    'on_line',
  ]);

  bench.apply(planSuggestions(bench.session, 'captured', { ids: [idOf(bench, 'port_read.buf')] }));
  expect(marks('port_read.buf')).toEqual(['[room]', 'OUT']);
});

describe('a wizard', () => {
  it('opens on its suggestion, and writes the direction of the count too', () => {
    const bench = benchOf(API, ...CAPTURES);
    expect(bench.open('pointer', bench.node('port_read.buf'))).toMatchObject({
      choices: { shape: 'sized', direction: 'OUT', count: 'room', filled: 'got' },
      suggestion: { confidence: 'high' },
    });
    bench.apply(planWizard(bench.session, bench.open('pointer', bench.node('port_read.buf'))));
    expect(bench.pragmas()).toContain('scl_ptr(port_read.got, "OUT", "PRIVATE")');
    expect(bench.open('pointer', bench.node('port_read.buf')).suggestion).toBeUndefined();
  });

  it.each([
    ['union', 'f.v.u', { discriminant: 'kind', values: [['K_REAL'], ['K_WHOLE']] }],
    ['values', 'f.mode', { source: 'list', values: ['F_MODE_A', 'F_MODE_B'] }],
    ['conform', 'f.route.stops', { count: 'count' }],
    ['functionPointer', 'f.done', { candidates: ['f_done_callback'] }],
    ['cast', 'f.words', { type: 'const unsigned char *' }],
    ['string', 'f.name', { max: 'F_MAX_NAME_LEN + 1' }],
  ])('for a %s does too', (kind, node, choices) => {
    const bench = benchOf(
      `#define F_MODE_A 0\n#define F_MODE_B 1\n#define F_MAX_NAME_LEN 900
      typedef struct { enum { K_WHOLE, K_REAL } kind; union { float real; int whole; } u; } V;
      typedef struct { int count; int stops[1]; } Route;
      void f(V v, int mode, const Route *route, void (*done)(void), const int *words, int size_bytes, const char *name);`,
      'scl_function(f)',
    );
    expect(bench.open(kind, bench.node(node)).choices).toMatchObject(choices);
    bench.apply(planWizard(bench.session, bench.open(kind, bench.node(node))));
  });
});
