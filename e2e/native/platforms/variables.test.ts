import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { Catalog } from '../../../src/host/core/catalog';
import { connected } from '../../support/connected';
import { buildServingFirmware, imSources, startFirmware } from '../../support/firmware';
import { FIXTURES, fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runPair, SANITIZED, startTarget } from '../../support/make';
import { POWERPC } from '../../support/powerpc';
import { HELLO, rawPeer, varint } from '../../support/raw';
import { runOk } from '../../support/run';
import { trials } from '../../support/trials';
import { COUNTERS, checkReads, checkWrites, collect, watchCounters } from '../../support/variables';

const files = fixture('variables');

describe('variables on the simulated Cortex-M4', () => {
  const im = generate({ files, options: { target: 'cortex-m-gcc' } });

  it.each([
    ['the poll', []],
    ['a timer', ['-DTIMED']],
  ])('are read, written, and watched from %s', { timeout: 600_000 }, async (_, flags) => {
    const sources = ['-Wno-unknown-pragmas', 'sources/variables.c', 'sources/ticking.c', ...flags];
    const board = await startFirmware(await buildServingFirmware(im.directory, sources));
    const { target } = await connected(im.database, board.device);
    await checkReads(target);
    await checkWrites(target);
    await expect(target.watch(['table'], () => {})).rejects.toThrow(/raise SR_WATCH_PARTS and SR_WATCH_BUFFER/);
    await expect(target.watch(['a'], () => {}, { period: 0.5 })).rejects.toThrow(/at most 1000 samples a second/);
    const { samples, lost } = await watchCounters(target, trials(500, 60_000));
    // The counters go up with the tick, so each value tells when it was read.
    expect(new Set(samples.map(({ time, numbers }) => numbers.a - time / 1000)).size).toBe(1);
    expect(lost).toBeLessThanOrEqual(trials(Infinity, 0));
    await target.close();
    await board.stop();
  });
});

it('variables cross byte orders and sizes, for both kinds of host', async () => {
  const im = generate({ files, options: { target: 'ppc32' } });
  const program = ['qemu-ppc', await im.make('target', ['variables.c'], POWERPC)];
  const { target } = await connected(generate({ files }).database, (await startTarget(program)).device);
  await checkReads(target);
  await checkWrites(target);
  await target.set('loop.gain', 3);
  await expect(target.set('only_defined', 2 ** 40)).rejects.toThrow(/too wide/);
  expect(await target.get('only_defined')).toBe(-40);
  expect(await runPair(program, await im.make('host', ['host.c']))).toBe('done\n');
});

it('variables are watched under an RTOS, by the task that serves calls', async () => {
  const im = generate({ files });
  const flags = `${SANITIZED} -Wno-unknown-pragmas -pthread -DSTRIDE_ENABLED -DSR_BARE_METAL -DSR_THREADS=1 -I. -Iruntime -Iinclude -o rtos`;
  const sources = [...imSources(im.directory), 'sources/variables.c', join(FIXTURES, 'rtos/rtos.c')];
  await runOk('gcc', [...flags.split(' '), ...sources], { cwd: im.directory });
  const { target } = await connected(im.database, (await startTarget(join(im.directory, 'rtos'))).device);
  await checkReads(target);
  await watchCounters(target, 200);
  expect((await collect(target, COUNTERS, 5, 20)).samples[0].numbers.d).toBe(0xf0000003);
});

describe('watching on a line that never closes', () => {
  const im = generate({ files });
  const sources = [...imSources(im.directory), 'sources/variables.c', 'sources/polling.c'];
  const flags = `${SANITIZED} -Wno-unknown-pragmas -DSTRIDE_ENABLED=1 -DSR_BARE_METAL -I. -Iruntime -Iinclude -o polling`;
  beforeAll(() => runOk('gcc', [...flags.split(' '), ...sources], { cwd: im.directory }).then(() => {}), 120_000);
  const started = (step: number) => startTarget(join(im.directory, 'polling'), 0, { env: { CLOCK_STEP: `${step}` } });
  const watched = async (step: number, period: number, count: number) =>
    collect((await connected(im.database, (await started(step)).device)).target, COUNTERS, period, count);

  it('says the rate that a coarse clock allows, and counts what is lost', async () => {
    const { samples, notices } = await watched(10, 1, 150);
    expect(notices[0]).toMatchObject({
      kind: 'rate',
      rate: 100,
      message: expect.stringContaining('100 samples a second, not 1000'),
    });
    expect(samples.slice(1, 4).map(({ time, lost }) => [time - samples[0].time, lost])).toEqual([
      [10_000, 9],
      [20_000, 9],
      [30_000, 9],
    ]);
  });

  it("uses the host's clock if the target has none, and says so", async () => {
    const { samples, notices } = await watched(0, 5, 3);
    expect(notices[0]).toMatchObject({ kind: 'clock', message: expect.stringContaining('clock stands still') });
    expect(samples.map(({ clock, numbers }) => [clock, numbers.d - numbers.a]).slice(0, 3)).toEqual(
      Array(3).fill(['host', 3]),
    );
  });

  it('ends by itself when the host stops renewing', async () => {
    const peer = await rawPeer((await started(1)).port);
    const { variables } = new Catalog(im.database);
    const span = [...variables.identityOf(variables.find('a').variable), 0, 1].flatMap(varint);
    await peer.exchange(HELLO);
    expect(await peer.exchange([1, ...varint(12 << 24), 7, ...varint(1_000_000), ...span])).toEqual([0x41]);
    for (let batch = 0; batch < 6; batch++) expect((await peer.next()).slice(0, 2)).toEqual([0xc4, 6]);
    expect((await peer.exchange([2, ...varint(13 << 24)])).slice(0, 2)).toEqual([0x42, 0]);
  });
});
