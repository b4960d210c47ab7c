/** What a traced call's event costs, through a finished port with its microsecond clock. */
import { connect } from '../../src/host/node';
import { overTcp } from '../support/lines';
import { COUNTS_PER_INSTRUCTION, timedBoard } from '../support/timed-board';
import { type Figure, median } from './figure';

/** Enough for sequence numbers of three bytes. */
const CALLS = 20_000;

export async function eventCosts(): Promise<Figure[]> {
  const board = await timedBoard();
  let bytes = 0;
  const device = await overTcp(board.port, {
    fromTarget: (frame, ends) => {
      bytes += frame.length;
      ends.host(frame);
    },
  });
  const target = await connect({ database: board.database, device, timeout: 60_000 });
  let events = 0;
  await new Promise<void>((resolve, reject) => {
    const count = ({ kind }: { kind: string }) => {
      if (kind === 'dropped') reject(new Error('Events were dropped.'));
      if (++events === 2 * CALLS) resolve();
    };
    target.trace(count).then(() => target.call('repeat', { rounds: CALLS, step: 0 }), reject);
  });
  const perEvent = bytes / events;

  const timings = [];
  for (let turn = 0; turn < 15; turn++) timings.push((await target.call('time_mark')).out);
  const [call, back] = ['entering', 'leaving'].map((name) =>
    Math.round(median(timings.map((out) => Number(out[name]))) / COUNTS_PER_INSTRUCTION),
  );
  await target.close();
  await board.stop();
  return [
    { name: "A traced call's event on the wire, two to a poll", value: perEvent, unit: 'B', target: { atMost: 12 } },
    {
      name: 'The same: instructions until it is queued',
      value: Math.max(call, back),
      unit: '',
      target: { atMost: 200 },
      detail: `${call} for the call and ${back} for the return`,
    },
  ];
}
