/** Calls a second over TCP loopback, against a bare ping-pong of as many bytes. docs/benchmarks.md has the method. */
import { join } from 'node:path';
import { fixture } from '../support/fixtures';
import { generate } from '../support/im';
import { runHost, startTarget } from '../support/make';
import { frame, varint } from '../support/raw';
import { runOk } from '../support/run';
import { lineRates } from './calls-line';
import { type Figure, median } from './figure';

/** A pair takes short turns, so that a shared machine's changes of pace reach both sides alike. */
const TURNS = 20;
const CALLS = 2000;
const PAIRS = 5;

const DATA = Array.from({ length: 1024 }, (_, index) => index & 255);
const CASES = [
  { name: 'add', atLeast: 0.95, request: [1, 1, 4, 6], reply: [0x41, 10] },
  {
    name: 'checksum',
    atLeast: 0.9,
    request: [1, 2, ...varint(1024), 1, ...DATA],
    reply: [0x41, ...varint(2 * 130560)],
  },
];

export default async function calls(): Promise<Figure[]> {
  const im = generate({ files: fixture('reference', 'call-rate'), headers: ['service.h'] });
  const target = await startTarget(await im.make('target', ['service.c'], { CFLAGS: '-O2' }));
  const host = await im.make('host', ['caller.c'], { CFLAGS: `-O2 -DCALLS=${CALLS}` });
  await runOk('gcc', ['-O2', `-DCALLS=${CALLS}`, 'sources/ping.c', '-o', 'ping'], { cwd: im.directory });

  const figures: Figure[] = [];
  for (const { name, atLeast, request, reply } of CASES) {
    const sizes = [request, reply].map((content) => `${frame(content).length}`);
    const pairs = [];
    for (let pair = 0; pair < PAIRS; pair++) {
      const seconds = { bare: 0, ours: 0 };
      for (let turn = 0; turn < TURNS; turn++) {
        seconds.bare += Number(await runOk(join(im.directory, 'ping'), sizes));
        seconds.ours += Number((await runHost(host, target.device, [name])).stdout);
      }
      pairs.push({ bare: (TURNS * CALLS) / seconds.bare, ours: (TURNS * CALLS) / seconds.ours });
    }
    const [ours, bare] = (['ours', 'bare'] as const).map((key) => Math.round(median(pairs.map((pair) => pair[key]))));
    const value = median(pairs.map((pair) => pair.ours / pair.bare));
    figures.push({
      name: `Call rate, ${name}`,
      value,
      unit: 'x bare',
      target: { atLeast },
      detail: `${ours} and ${bare} a second`,
    });
  }
  await target.stop();
  return [...figures, ...(await lineRates())];
}
