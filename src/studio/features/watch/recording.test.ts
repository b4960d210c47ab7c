import { expect, it } from 'vitest';
import { csvLines } from './csv';
import { Recording } from './recording';
import { MOST_POINTS, Series } from './series';
import { thin } from './thin';

function recordingOf(...names) {
  const recording = new Recording();
  recording.keep(names);
  const add = (time, values, more = {}) => recording.addSample({ time, values, numbers: {}, ...more });
  return { recording, add };
}

it('keeps the newest points within a bound, also of text', () => {
  const [numbers, texts] = [new Series(), new Series()];
  for (let time = 0; time < 2.5 * MOST_POINTS; time++) numbers.add({ time, value: -time });
  expect(numbers.times.length).toBe(MOST_POINTS);
  expect(numbers.length).toBeGreaterThan(0.8 * MOST_POINTS);
  expect(numbers.at(0).value).toBe(numbers.length - 2.5 * MOST_POINTS);

  const label = (time) => `${time >> 1}`.padEnd(1000);
  for (let time = 0; time < 20_000; time++) texts.add({ time, value: Number.NaN, label: label(time) });
  expect(texts.length).toBeGreaterThan(1500);
  expect(texts.length).toBeLessThan(2200);
  expect(texts.at(0).label).toBe(label(texts.at(0).time));
});

it('thins a line without hiding a spike or a gap', () => {
  const series = new Series();
  for (let time = 0; time < 10_000; time++) {
    if (time >= 5000 && time < 6000) continue;
    series.add({ time, value: { 1234: 9, 1235: -9 }[time] ?? 0, lost: { 6000: 1000, 8050: 1 }[time] });
  }
  const { times, values, gaps } = thin(series, 0, 10_000, 100);
  expect(times.length).toBeLessThan(200);
  expect(values.filter((value) => value !== 0)).toEqual([9, -9, null]);
  expect(gaps).toEqual([
    [4999, 6000],
    [8049, 8050],
  ]);
  expect([series.near(5500, 10), series.near(5995, 10)?.time]).toEqual([undefined, 6000]);
});

it('keeps the largest doubles within a height that can be drawn', () => {
  const series = new Series();
  for (const [time, value] of [Number.MAX_VALUE, -Number.MAX_VALUE].entries()) series.add({ time, value });
  const [high, low] = thin(series, 0, 2, 100).values;
  expect(2 * (high - low)).toBeLessThan(Number.POSITIVE_INFINITY);
});

it('goes on in time when the clock of the target starts again, and gives counters by the new clock', () => {
  const { recording, add } = recordingOf('a');
  add(70e6, { a: 1 });
  add(80e6, { a: 2 });
  add(500, { a: 3 }, { lost: 7 });
  add(1500, { a: 4 });
  const [first, second, third, fourth] = [...recording.rows()].map(({ time }) => time);
  expect([first, second, third > second, fourth - third]).toEqual([0, 10e6, true, 1000]);
  expect([...recording.counts(['a'], 0, Infinity)]).toEqual([
    { time: 500, numbers: { a: 3 }, lost: 7 },
    { time: 1500, numbers: { a: 4 } },
  ]);
});

it('exports numbers as numbers and text as text', () => {
  const { recording, add } = recordingOf('n', 'big', 'text', 'f()');
  const numbers = { big: -(2 ** 63) };
  add(1000, { n: -0.1, big: '-9223372036854775807', text: '-1+"2"' }, { numbers });
  recording.add('f()', { time: 1500, value: 5 });
  add(4000, { n: '-Infinity', big: 0, text: '@x,y' }, { numbers: { n: -Infinity }, lost: 2 });
  expect([...csvLines(recording)].map((line) => line.trim())).toEqual([
    'time_s,lost,"n","big","text","f()"',
    `0.000000,0,-0.1,-9223372036854775807,"'-1+""2""",`,
    '0.000500,0,,,,5',
    `0.003000,2,"'-Infinity",0,"'@x,y",`,
  ]);
});
