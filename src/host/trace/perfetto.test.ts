import { expect, it } from 'vitest';
import type { TraceEvent } from './events';
import { perfettoJson } from './perfetto';
import { TraceSummary } from './summary';

const call = (name: string, sequence: number, time: number, context = 0): TraceEvent => {
  return { kind: 'call', name, sequence, time, context, depth: 0, arguments: { n: sequence } };
};
const back = (name: string, sequence: number, time: number, duration?: number, context = 0): TraceEvent => {
  return { kind: 'return', name, sequence, time, context, depth: 0, duration, return: 7, out: {} };
};

const EVENTS: TraceEvent[] = [
  call('step', 1, 100),
  call('tick', 2, 110, 1),
  back('tick', 2, 115, 5, 1),
  back('step', 1, 140, 40),
  call('step', 3, 200),
  back('step', 3, 210, 10),
  { kind: 'dropped', count: 4, time: 250, context: 0, depth: 0 },
  call('step', 9, 300),
];

it('gives each context a track, each call a slice and each variable a counter', () => {
  const { traceEvents } = JSON.parse(
    perfettoJson(EVENTS, [{ time: 120, numbers: { gain: 0.5, bad: Number.NaN }, lost: 2 }]),
  );
  expect(traceEvents).toMatchObject([
    { ph: 'M', name: 'process_name' },
    { ph: 'M', tid: 1, args: { name: 'main' } },
    { ph: 'M', tid: 2, args: { name: 'interrupt' } },
    { ph: 'X', name: 'tick', tid: 2, ts: 110, dur: 5 },
    { ph: 'X', name: 'step', tid: 1, ts: 100, dur: 40, args: { arguments: { n: 1 }, return: 7 } },
    { ph: 'X', name: 'step', ts: 200, dur: 10 },
    { ph: 'i', name: '4 dropped' },
    { ph: 'i', name: '2 samples lost', ts: 120 },
    { ph: 'C', name: 'gain', ts: 120, args: { value: 0.5 } },
    { ph: 'i', name: 'step', ts: 300, args: { returned: false } },
  ]);
  expect(JSON.parse(perfettoJson([])).traceEvents).toHaveLength(1);
});

it('writes a call before those within it that a coarse clock gives the same times', () => {
  const names = ['outer', 'middle', 'inner'];
  const calls = names.map((name, depth) => ({ ...call(name, depth, 1000), depth }));
  const returns = names.map((name, sequence) => back(name, sequence, 2000, 1000)).reverse();
  const written = (events: TraceEvent[]) =>
    JSON.parse(perfettoJson(events)).traceEvents.flatMap(({ cat, name }) => (cat ? name : []));
  expect(written([...calls, ...returns])).toEqual(names);
  expect(written([...calls, returns[0]])).toEqual(names);
});

it('sums up the calls and times of each function', () => {
  const summary = new TraceSummary();
  for (const event of EVENTS) summary.add(event);
  expect(summary.functions).toEqual([
    { name: 'step', calls: 3, returned: 2, total: 50, least: 10, mean: 25, greatest: 40 },
    { name: 'tick', calls: 1, returned: 1, total: 5, least: 5, mean: 5, greatest: 5 },
  ]);
});
