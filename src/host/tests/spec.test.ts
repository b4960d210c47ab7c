import { expect, it } from 'vitest';
import { databaseOf } from '../../database/testing/sketch';
import { Catalog } from '../core/catalog';
import { parseRunSpec } from './spec';

const catalog = new Catalog(
  databaseOf('#include <srtest.h>\nint a(void); int b(void);\nscl_test_flist(Valve, a)\nscl_test_flist(Pump, b)'),
);
const parsed = (spec: string) => parseRunSpec(catalog, spec);

it('reads suites, groups, arguments and parameters', () => {
  expect(parsed('/wet{Pump(-3, "c;o\\"ld", mode=fast); deep{Valve;} ; /top{{Valve()}}}; Pump')).toMatchObject([
    { name: 'Pump', suite: '/wet', arguments: ['-3', 'c;o"ld'], parameters: { mode: 'fast' } },
    { name: 'Valve', suite: '/wet/deep' },
    { name: 'Valve', suite: '/top' },
    { name: 'Pump', suite: '' },
  ]);
});

it('runs all units alphabetically for *', () => expect(parsed('*').map(({ name }) => name)).toEqual(['Pump', 'Valve']));

it.each([
  ['Pmup', "The nearest is 'Pump'."],
  ['{Pump', "needs ';' or '}' at its end."],
  ['Pump(1 2)', "needs ',' or ')' where it has '2'."],
  ['Pump("a)', 'needs the end of the string'],
  ['Pump Valve', "needs ';' where it has 'Valve'."],
  ['', 'needs a test unit'],
])('refuses %s', (spec, message) => expect(() => parsed(spec)).toThrow(message));
