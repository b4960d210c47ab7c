/** Runs several test units. */
import type { Target } from './target';
import {
  notRun,
  type RunOptions,
  type TestStatus,
  type UnitRequest,
  type UnitResult,
  unitArguments,
} from './tests/unit';

export type Totals = Record<TestStatus, number>;

export function totalsOf(units: readonly UnitResult[]): Totals {
  const totals = { passed: 0, failed: 0, 'in progress': 0, 'not in use': 0 };
  for (const { tests } of units) for (const { status } of tests) totals[status]++;
  return totals;
}

export const isFailure = ({ error, tests, remarks }: UnitResult): boolean =>
  error !== undefined ||
  tests.some(({ status }) => status === 'failed' || status === 'in progress') ||
  remarks.some(({ level }) => level === 'failure');

export const summaryOf = (units: readonly UnitResult[]): string =>
  Object.entries(totalsOf(units))
    .map(([status, count]) => `${count} ${status}`)
    .join(', ');

/**
 * Refuses bad arguments before any unit runs. After a crash or a hang it goes on if the target answers again, and
 * otherwise reports the remaining units as not run.
 */
export async function runUnits(
  target: Target,
  requests: readonly UnitRequest[],
  options: RunOptions & { onUnit?(result: UnitResult): void } = {},
): Promise<UnitResult[]> {
  for (const request of requests) target.check(request.name, unitArguments(target.catalog, request));
  const results: UnitResult[] = [];
  let gone: UnitResult['error'];
  for (const request of requests) {
    const result = gone ? { ...notRun(target.catalog, request), error: gone } : await target.runUnit(request, options);
    const started = result.tests.some(({ status }) => status !== 'not in use');
    if (options.signal?.aborted || (!started && target.state.status !== 'connected')) gone = result.error;
    results.push(result);
    options.onUnit?.(result);
  }
  return results;
}
