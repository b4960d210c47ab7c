import { expect, it } from 'vitest';
import { fileChange } from '../../workspace/workspace';
import { planDeclaring } from '../service/declare';
import { summary } from '../summary';
import { Bench } from '../testing/bench';
import { planCatchingAll, previewModule, projectChanges } from '.';

const MAIN = '#include "pump.h"\r\nint main(void) {\r\n  for (;;) {\r\n  }\r\n}\r\n';
const OPTIONS = { name: 'fw', link: 'rtt' };

function pump(prototypes, source) {
  const captures = prototypes.map((line) => `#pragma scl_function(${/(\w+)\(/.exec(line)[1]})`);
  const files = {
    'fw/main.c': MAIN,
    'fw/pump.h': ['#pragma once', ...prototypes, ...captures, ''].join('\n'),
    'fw/pump.c': `#include "pump.h"\r\n${source}\r\n`,
  };
  return new Bench(files, { topLevel: ['fw/pump.h'] });
}

it('adds the Python package with its database, and takes out all that it and Catch Every Call put in', () => {
  const bench = pump(
    ['int rate(void);', 'int on(void);'],
    'int rate(void) { return 1; }\r\nint on(void) { return rate(); }',
  );
  const before = bench.texts();
  const options = { ...OPTIONS, python: true, modes: { rate: 'PI' } };
  bench.apply(planCatchingAll(bench.session, 'rate', options));
  bench.session.change(fileChange(projectChanges(bench.session, options).changes));
  expect(bench.text('fw/pump.c')).toContain('srTEST_INTERCEPT(rate)');
  expect(bench.text('fw/scl-host/python/scl_studio/api.pyi')).toContain('def rate(');
  expect(bench.texts()).toHaveProperty(['fw/scl-host/fw.sidb']);
  expect(projectChanges(bench.session, options).changes.size).toBe(0);

  bench.session.change(fileChange(projectChanges(bench.session).changes));
  expect(bench.texts()).toEqual(before);
});

it('warns once of empty parentheses, and refuses those that hide parameters', () => {
  const { session } = pump(['void on();', 'void off();', 'void set();'], 'void on() {}\r\nvoid set(int rate) {}');
  expect(summary(session).diagnostics).toMatchObject([
    { code: 'TYPE-5', message: expect.stringContaining('So are 2 more.'), notes: [{ line: 6 }, { line: 7 }] },
  ]);
  expect(previewModule(session, OPTIONS).errors).toEqual([expect.stringMatching(/^'set' .* at pump.c:3/)]);
});

it('declares the functions of a sketch that has no header', () => {
  const sketch = [
    '#include <Wire.h>\nstruct Mine { int n; int get() { return n; } };\nstatic int hidden() { return 0; }',
    'unsigned long\nscale(uint8_t raw, int by = 2) {\n  if (raw) { return by; }\n}',
    'const char *name() { return "}"; }\nvoid use(Mine m) {}\nvoid reuse(Mine m) {}\nvoid twice(int n) {}\nvoid twice(long n) {}',
    '#ifdef DEBUG\nvoid dump() {}\n#endif\nISR(TIMER1_vect) {}\nvoid setup() {}\nvoid loop() {}\n',
  ].join('\n');
  const bench = new Bench({ 'fw/fw.ino': sketch }, { topLevel: [], compile: { language: 'c++' } });
  const { header, leftOut, change } = planDeclaring(bench.session);
  bench.session.change(change);
  expect(bench.text(header).match(/.*;/g)).toEqual([
    'unsigned long scale(uint8_t raw, int by);',
    'const char *name(void);',
  ]);
  expect([leftOut, bench.errors(), planDeclaring(bench.session)]).toEqual([['use', 'reuse'], [], undefined]);
});
