/** What every target of the `variables` fixture must do. */
import { expect } from 'vitest';
import type { Sample, Target, WatchNotice } from '../../src/host/node';

export const COUNTERS = ['a', 'b', 'c', 'd'];

const LOOP = {
  gain: 0.5,
  mode: 'MODE_AUTO',
  enabled: 1,
  stage: 5,
  trim: -3,
  limits: [1, 2, 3].map((high) => ({ low: -high, high })),
  label: 'speed',
  revision: 2,
  tripped: false,
};

export async function checkReads(target: Target) {
  const values: Record<string, unknown> = {
    loop: LOOP,
    'loop.limits[2].low': -3,
    reading: { kind: 1, as: { level: 2.5 } },
    'reading.as': { level: 2.5 },
    links: {
      used: 2,
      samples: [-7, 300],
      name: 'pump',
      range: { low: 1, high: 9 },
      unknown: '0x10',
      first: { value: 5, next: expect.stringMatching(/^0x/) },
      raw: '0x20',
    },
    'links.samples[1]': 300,
    'links.range.high': 9,
    packed: { tag: 7, word: 0x01020304, ratio: 0.1 },
    table: [...Array(299).fill(0), -5],
    'grid[1][2]': -6,
    wide: '18446744073709551615',
    state: 'MODE_MANUAL',
    version: 12,
    only_defined: -40,
  };
  for (const [path, value] of Object.entries(values)) expect(await target.get(path), path).toEqual(value);
}

export async function checkWrites(target: Target) {
  await target.set('loop.stage', 2);
  await target.set('loop', { trim: -16, label: 'go', limits: [{ high: 40 }], tripped: true });
  const limits = [{ low: -1, high: 40 }, ...LOOP.limits.slice(1)];
  expect(await target.get('loop')).toEqual({ ...LOOP, stage: 2, trim: -16, label: 'go', limits, tripped: true });
  await target.set('reading', { kind: 0, as: { count: -2 } });
  expect(await target.get('reading')).toEqual({ kind: 0, as: { count: -2 } });
  const table = Array.from({ length: 300 }, (_, index) => -(2 ** 31) + index);
  const written = {
    table,
    packed: { tag: 1, word: 0xfffffffe, ratio: -1e-300 },
    'links.samples': [1, -2],
    'links.range.low': -8,
    'links.raw': '0x44',
    state: 'MODE_OFF',
    wide: '9007199254740993',
  };
  for (const [path, value] of Object.entries(written)) await target.set(path, value);
  for (const [path, value] of Object.entries(written)) expect(await target.get(path), path).toEqual(value);
}

/** Watches until `count` samples have come, while `meanwhile` runs again and again. */
export async function collect(
  target: Target,
  paths: string[],
  period: number,
  count: number,
  meanwhile = (): Promise<unknown> => new Promise((resolve) => setTimeout(resolve, 5)),
) {
  const [samples, notices]: [Sample[], WatchNotice[]] = [[], []];
  const watch = await target.watch(paths, (each) => samples.push(each), {
    period,
    onNotice: (each) => notices.push(each),
  });
  for (let seen = 0, heardAt = Date.now(); samples.length < count; await meanwhile()) {
    if (samples.length > seen) [seen, heardAt] = [samples.length, Date.now()];
    if (Date.now() - heardAt > 10_000) throw new Error(`Only ${seen} samples came. ${JSON.stringify(notices)}`);
  }
  await watch.stop();
  return { samples, notices, lost: watch.lost };
}

/** Four counters at 1,000 samples a second, while calls go on. Each sample is of one moment. */
export async function watchCounters(target: Target, count: number) {
  const found = await collect(target, COUNTERS, 1, count, async () => {
    expect((await target.call('add', { x: 2, y: 3 })).return).toBe(5);
  });
  const { samples, lost } = found;
  expect(samples.filter(({ numbers: { a, b, c, d } }) => b !== a + 1 || c !== a + 2 || d !== a + 3)).toEqual([]);
  const span = (samples.at(-1)?.time ?? 0) - samples[0].time;
  // A sample may be taken late, but every period is accounted for.
  expect(Math.abs(span / 1000 - (samples.length + lost - 1))).toBeLessThan(260);
  return found;
}
