import { expect, it } from 'vitest';
import { finish } from '../../../workspace/pacing';
import { csvLines, jsonLines, MOST_ROWS, TraceLog } from './log';

const stamp = { time: 5, context: 0, depth: 0 };
const said = (text: string) => ({ kind: 'log', ...stamp, level: 'info', text, file: 'a.c', line: 1 });

it('accounts for every event, and keeps the newest', () => {
  const log = new TraceLog();
  for (let sequence = 0; sequence < 100_000; sequence++) {
    log.add({ kind: 'call', ...stamp, name: 'f', sequence, arguments: {} });
    log.add({ kind: 'return', ...stamp, name: 'f', sequence, duration: 0 });
  }
  expect(log.rows.length).toBeLessThanOrEqual(MOST_ROWS);
  expect(log.rows.at(-1).end.event.sequence).toBe(99_999);
  expect(log.counts).toEqual({
    kept: 2 * log.rows.length,
    droppedHere: 200_000 - 2 * log.rows.length,
    droppedByTarget: 0,
  });
});

it('keeps fewer events if they are large', () => {
  const log = new TraceLog();
  for (let index = 0; index < 1000; index++) log.add(said('x'.repeat(65_000)));
  expect(log.rows.length).toBeLessThan(250);
});

it('exports text as text, and events in the order in which they came', () => {
  const log = new TraceLog();
  log.add({ kind: 'call', ...stamp, name: 'f', sequence: 0, arguments: {} });
  log.add(said('=SUM(A1), "b"\nc'));
  log.add({ kind: 'return', ...stamp, name: 'f', sequence: 0, duration: 3 });
  expect([...csvLines(finish(log.matching('sum', 'log')))]).toContain(
    `5,,0,0,log,"info","'=SUM(A1), ""b""\nc","a.c:1"\r\n`,
  );
  expect([...jsonLines(log.rows)].map((line) => JSON.parse(line).kind)).toEqual(['call', 'log', 'return']);
});
