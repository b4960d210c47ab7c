/** Each type holds two of the one before it, so a walk that visits a type once for each path to it never ends. */
import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { inspect as inspectUnits } from '../c';
import { inspect } from './inspect/inspect';
import { hover } from './language';
import { expandableBelow, nodeInfo, outline, rowDetails } from './outline/outline';
import { INTERFACES_ID, TYPE_INFO_ID } from './outline/types';
import { decisions, listSuggestions, locateSuggestion, planSuggestions } from './suggest';
import { summary } from './summary';
import { Bench, header } from './testing/bench';
import { offers, reviewWizard, startWizard } from './wizards/queries';

const DEPTH = 32;
const SHAPES = {
  members: 'typedef struct { OLD a, b; } NEW;',
  pointers: 'typedef struct { OLD *a, *b; int n; } NEW;',
  unions: 'typedef struct { int kind; union { OLD a, b[1]; }; } NEW;',
  callbacks: 'typedef struct { void (*run)(OLD a, OLD *b); } NEW;',
  'function types': 'typedef void (*NEW)(OLD a, OLD b);',
};
const WIZARDS = ['capture', 'cast', 'pointer', 'string', 'union', 'values', 'functionPointer'];

const LAST = `t${DEPTH}`;
const API = `${LAST} f(${LAST} v, ${LAST} *p, char *bytes, int n);
  void g(const ${LAST} *p);
  void g(const ${LAST} *p);
  typedef struct { ${LAST} held; } ctx_t;
  void ctx_init(ctx_t *c); void ctx_add(ctx_t *c); void ctx_remove(ctx_t *c); void ctx_free(ctx_t *c);
  #define MESSAGE (1 | srMT_TWO | srST_CMD_VAL | srST_RSP_VAL)`;
const PRAGMAS = [
  'scl_function(f)',
  'scl_string(t0.s, 8)',
  'scl_ptr(f.p, "INOUT", "PRIVATE")',
  `scl_cast(f.bytes, ${LAST} *)`,
  `scl_msg(MESSAGE, ${LAST}, ${LAST})`,
];

function chain(shape: string, name: string, first = 'int a; char *s;') {
  const next = (_, n) => shape.replaceAll('OLD', name + n).replaceAll('NEW', name + (n + 1));
  return [`typedef struct { ${first} } ${name}0;`, ...Array.from({ length: DEPTH }, next), ''].join('\n');
}

function askEverything(bench: Bench) {
  const { session } = bench;
  expect(summary(session)).toBeDefined();
  expect(bench.errors()).toEqual([]);
  inspectUnits(session.build.models.map(({ unit }) => unit));
  decisions(session);
  const nodes = ['f', 'f.v', 'f.p', 'f.bytes'].map((path) => bench.node(path));
  nodes.push(bench.declaration('Global Functions', 'g'));
  rowDetails(session, [INTERFACES_ID, ...nodes]);
  expandableBelow(session, [INTERFACES_ID, TYPE_INFO_ID]);
  for (const undecidedOnly of [false, true])
    outline(session, { expanded: new Set(), closed: new Set(), filter: undecidedOnly ? '' : 'zz', undecidedOnly });
  for (const node of nodes) {
    nodeInfo(session, node);
    inspect(session, node);
    for (const kind of WIZARDS) {
      const start = startWizard(session, kind, [node]);
      if ('refusal' in start) continue;
      reviewWizard(session, start);
      if (kind === 'pointer') offers(session, start, 'count', 'zz');
      if (kind === 'union') offers(session, start, 'discriminant', 'zz');
    }
  }
  hover(session, { file: 'main.h', line: 5, column: 2 });
  for (const { id } of listSuggestions(session, 'everything').items.slice(-1))
    locateSuggestion(session, 'everything', id);
  planSuggestions(session, 'everything', { except: [] });
}

/** A loop that never yields is out of reach of the test's own time limit. */
const guarded = (run: () => void) => runInNewContext('run()', { run }, { timeout: 55_000 });

describe.each(Object.entries(SHAPES))('deeply doubled %s', (_, shape) => {
  it('let every query end', () => {
    const files = {
      'main.h': header(`#include <sr.h>\n#include "types.h"\n${API}`, ...PRAGMAS),
      'other.h': `#pragma once\n#include "types.h"\nvoid h(${LAST} *p);\n#pragma scl_function(h)\n`,
      'types.h': `#pragma once\n${chain(shape, 't')}`,
    };
    guarded(() => askEverything(new Bench(files, { topLevel: ['main.h', 'other.h'] })));
  });

  it('are compared, in C++ too', () => {
    const api = `void h(${LAST} p);\n#pragma scl_function(h)\n`;
    const twin = `${chain(shape, 'u').replace(/.*/, 'typedef t0 u0;')}enum { same = __builtin_types_compatible_p(${LAST}, u${DEPTH}) };\n`;
    const files = { 'a.h': chain(shape, 't') + twin + api, 'b.h': chain(shape, 't', 'long a;') + api };
    for (const language of ['c', 'c++'])
      guarded(() => expect(new Bench(files, { compile: { language } }).errors()).not.toEqual([]));
  });
});
