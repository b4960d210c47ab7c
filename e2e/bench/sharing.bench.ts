/** What shared objects cost in flash and in the rate of calls. docs/benchmarks.md has the method. */
import { BOARD, buildFirmware, imSources, sizeOf } from '../support/firmware';
import { fixture } from '../support/fixtures';
import { generate } from '../support/im';
import { runHost, startTarget } from '../support/make';
import { type Figure, median } from './figure';

const TURNS = 20;
const CALLS = 2000;
const PAIRS = 5;

const files = fixture('call-rate', 'live-objects');
const headers = ['counters.h'];

async function flash(usage: string) {
  const header = files['counters.h'].replace('SHARED', usage);
  const im = generate({ files: { ...files, 'counters.h': header }, headers, options: { target: 'cortex-m-gcc' } });
  const sources = ['sources/counters.c', ...imSources(im.directory), `${BOARD}/main.c`];
  return (await sizeOf(await buildFirmware(im.directory, sources))).flash;
}

export default async function sharing(): Promise<Figure[]> {
  const im = generate({ files, headers });
  const target = await startTarget(await im.make('target', ['counters.c'], { CFLAGS: '-O2' }));
  const host = await im.make('host', ['caller.c'], { CFLAGS: `-O2 -DCALLS=${CALLS}` });
  const seconds = async (objects: number) => Number((await runHost(host, target.device, [`${objects}`])).stdout);
  const ratios = [];
  for (let pair = 0; pair < PAIRS; pair++) {
    let [none, many] = [0, 0];
    for (let turn = 0; turn < TURNS; turn++) {
      none += await seconds(0);
      many += await seconds(32);
    }
    ratios.push(none / many);
  }
  await target.stop();
  return [
    { name: 'Call rate with 32 shared objects', value: median(ratios), unit: 'x none', target: { atLeast: 0.8 } },
    { name: 'Flash for shared objects', value: (await flash('SHARED')) - (await flash('PRIVATE')), unit: 'B' },
  ];
}
