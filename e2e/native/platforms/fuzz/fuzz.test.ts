import { expect, it } from 'vitest';
import { ROOT, run } from '../../../support/run';
import { trials } from '../../../support/trials';

it("libFuzzer finds nothing in the runtime's decoders", async () => {
  const length = trials(1, 0) ? '-runs=30000' : '-max_total_time=600';
  const { status, stderr } = await run(process.execPath, ['scripts/fuzz.js', '-seed=1', length], { cwd: ROOT });
  expect(stderr.match(/number_of_executed_units: \d{5}/g), stderr).toHaveLength(2);
  expect(status, stderr).toBe(0);
});
