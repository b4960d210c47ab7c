import type { Catalog } from '../../host/core/catalog';
import { printable } from '../../host/link/plain-text';
import { isFailure, runUnits, summaryOf } from '../../host/run-units';
import { junitXml, remarkLine } from '../../host/tests/junit';
import { allUnits, parseRunSpec } from '../../host/tests/spec';
import type { Remark, UnitRequest, UnitResult } from '../../host/tests/unit';
import { defineCommand, Failure, UsageError } from '../support/command';
import { writeAll } from '../support/files';
import { type LiveOptions, liveFlags, say, withTarget } from '../support/live';

interface Options extends LiveOptions {
  run?: string[];
  junit?: string;
  param?: string[];
}

function print({ name, suite, tests, remarks, error }: UnitResult): void {
  const indented = (all: Remark[]): string[] => all.map((remark) => `      ${remarkLine(remark)}`);
  const lines = [
    suite ? `${suite}/${name}` : name,
    ...tests.flatMap((test) => [`  ${test.status.padEnd(12)}${test.name}`, ...indented(test.remarks)]),
    ...indented(remarks),
  ];
  process.stdout.write(`${printable(lines.join('\n'))}\n`);
  if (error) say(`scl run: error: ${name} did not run to its end: ${error.text}.`);
}

function requestsOf(catalog: Catalog, { run, param = [] }: Options): UnitRequest[] {
  const shared = param.map((pair) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (name === undefined) throw new UsageError(`--param takes name=value, not '${pair}'.`);
    return [name, value];
  });
  const requests = run ? run.flatMap((spec) => parseRunSpec(catalog, spec)) : allUnits(catalog);
  if (requests.length === 0) throw new Failure('The database has no test unit.');
  return requests.map((request) => ({
    ...request,
    parameters: { ...Object.fromEntries(shared), ...request.parameters },
  }));
}

export default defineCommand<Options>({
  options: [
    ...liveFlags('a test to report'),
    { flags: '--run <spec>', description: 'The units to run, with their arguments; all by default', repeats: true },
    { flags: '--param <name=value>', description: 'A parameter for srTestGetParam', repeats: true },
    { flags: '--junit <file>', description: 'Write the results as JUnit XML' },
  ],
  examples: [
    `--database=plant.sidb --device=TCP:localhost:8000 --run='/wet{Pump(3, "cold"); Valve}' --junit=results.xml`,
  ],
  run: ({ options }) =>
    withTarget(options, async (target, signal) => {
      const results = await runUnits(target, requestsOf(target.catalog, options), { signal, onUnit: print });
      process.stdout.write(`\n${summaryOf(results)}\n`);
      if (options.junit) writeAll([[options.junit, junitXml(results)]]);
      return results.some(isFailure) ? 1 : 0;
    }),
});
