/** Calls a second from Python, against those of the host library that it drives. */
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { connect } from '../../src/host/node';
import { fixture } from '../support/fixtures';
import { generate } from '../support/im';
import { startTarget } from '../support/make';
import { PACKAGE, PYTHON, withScl } from '../support/python';
import { start } from '../support/run';
import { type Figure, median } from './figure';

const [CALLS, TURNS, WARMING] = [2000, 21, 5];

export default async function python(): Promise<Figure[]> {
  const im = generate({ files: fixture('reference', 'call-rate'), headers: ['service.h'] });
  const program = await im.make('target', ['service.c'], { CFLAGS: '-O2' });
  const [ours, theirs] = [await startTarget(program), await startTarget(program)];
  const target = await connect({ database: im.database, device: ours.device });
  const words = ['sources/caller.py', join(im.directory, 'stride.sidb'), theirs.device];
  const caller = start(PYTHON, words, { cwd: im.directory, env: { ...withScl(), PYTHONPATH: PACKAGE } });
  const lines = createInterface(caller.child.stdout);
  const died = caller.ended.then(({ stderr }) => [stderr]);

  const turns: { library: number; python: number }[] = [];
  for (let turn = 0; turn < WARMING + TURNS; turn++) {
    const began = performance.now();
    for (let a = 0; a < CALLS; a++) await target.call('add', { a, b: 3 });
    const library = (1000 * CALLS) / (performance.now() - began);
    caller.child.stdin.write(`${CALLS}\n`);
    const [seconds] = await Promise.race([once(lines, 'line'), died]);
    if (!(Number(seconds) > 0)) throw new Error(seconds);
    if (turn >= WARMING) turns.push({ library, python: CALLS / Number(seconds) });
  }
  await Promise.all([target.close(), caller.stop(), ours.stop(), theirs.stop()]);
  const [fromPython, fromLibrary] = (['python', 'library'] as const).map((key) =>
    Math.round(median(turns.map((each) => each[key]))),
  );
  return [
    {
      name: 'Call rate from Python',
      value: median(turns.map((each) => each.python / each.library)),
      unit: 'x library',
      target: { atLeast: 0.5 },
      detail: `${fromPython} and ${fromLibrary} a second`,
    },
  ];
}
