import { expect, it } from 'vitest';
import { junitXml } from './junit';
import type { UnitResult } from './unit';

const unit = (suite: string, name: string, ...tests: string[]): UnitResult => ({
  suite,
  name,
  remarks: [],
  tests: tests.map((test) => ({
    name: test,
    status: 'passed',
    milliseconds: 0,
    remarks: [],
    origin: { header: 'a.h', line: 1 },
  })),
});

it('gives each case a name of its own, when a unit runs twice or lists a test twice', () => {
  const xml = junitXml([unit('', 'Pump', 'runs', 'runs'), unit('/', 'Pump', 'runs'), unit('/wet', 'Pump', 'runs')]);
  const cases = [...xml.matchAll(/<testcase name="(.*?)" classname="(.*?)"/g)];
  expect(cases.map(([, name, classname]) => `${classname}: ${name}`)).toEqual([
    'Pump: runs',
    'Pump: runs (2)',
    'Pump (2): runs',
    'wet.Pump: runs',
  ]);
});
