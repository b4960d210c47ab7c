import { expect, it, vi } from 'vitest';
import type { TraceEvent } from '../../../../src/host/node';
import { connected } from '../../../support/connected';
import { overTcp } from '../../../support/lines';
import { timedBoard } from '../../../support/timed-board';

const [ROUNDS, STEP] = [200, 13];

it('times calls by SysTick, and a damaged or lost frame costs only its own events, which are counted', async () => {
  const board = await timedBoard();
  let frames = 0;
  const device = await overTcp(board.port, {
    fromTarget: (frame, ends) => {
      const turn = frame[1] === 0xc4 ? ++frames % 30 : 0;
      if (turn === 7) frame[5] ^= 1;
      if (turn !== 11) ends.host(frame);
    },
  });
  const { target, value } = await connected(board.database, device);
  const events: TraceEvent[] = [];
  await target.trace((event) => events.push(event));
  await value('repeat', { rounds: ROUNDS, step: STEP });
  const accounted = () => events.reduce((sum, event) => sum + (event.kind === 'dropped' ? event.count : 1), 0);
  await vi.waitUntil(() => accounted() >= 2 * ROUNDS, { timeout: 60_000 });

  expect(accounted()).toBe(2 * ROUNDS);
  expect(events.filter(({ kind }) => kind === 'dropped')).toHaveLength(14);
  for (const [index, event] of events.entries()) {
    if (index) expect(event.time).toBeGreaterThanOrEqual(events[index - 1].time);
    if (event.kind === 'call') expect(event.arguments.microseconds).toBe((event.sequence + 1) * STEP);
    if (event.kind !== 'return') continue;
    // What is over is the time to queue the call's event, at 64 ns an instruction.
    expect(event.duration - (event.sequence + 1) * STEP).toSatisfy((over) => over > 0 && over < 40);
  }
  await board.stop();
});
