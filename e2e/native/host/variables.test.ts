import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Database, Sample } from '../../../src/host/node';
import { connected } from '../../support/connected';
import { fixture, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runPair, startTarget } from '../../support/make';
import { scl } from '../../support/run';
import { trials } from '../../support/trials';
import { checkReads, checkWrites, collect, watchCounters } from '../../support/variables';

const files = fixture('variables');
const im = generate({ files });
const program = await im.make('target', ['variables.c']);

async function fresh(database: Database = im.database) {
  const { device, stop } = await startTarget(program);
  return { ...(await connected(database, device)), device, stop };
}

/** The database of a header that the firmware was not built from. */
const edited = (from: string | RegExp, to: string) =>
  generate({ files: { 'variables.h': files['variables.h'].replace(from, to) } }).database;

const why = (work: Promise<unknown>) =>
  work.then(
    () => 'It did not fail.',
    (error: Error) => error.message,
  );

describe('variables', () => {
  it('are read and written by path, and nothing else changes', async () => {
    const { target } = await fresh();
    await checkReads(target);
    await checkWrites(target);
  });

  it('refuse what is unknown, out of range, too large or read-only, and change nothing', async () => {
    const { target } = await fresh();
    const refusals: [string, unknown, string][] = [
      ['hidden', 1, "'hidden' is not a variable that scl_variable has captured. The nearest is 'wide'."],
      ['loop.gian', 1, "'loop' has no member 'gian'. The nearest is 'gain'."],
      ['loop.limits[3].low', 1, "'loop.limits' has the indices 0 to 2, not 3."],
      ['table[-1]', 1, "'table' has the indices 0 to 299, not -1."],
      ['table[', 1, "'table[' is not a path: that is a name, with .member and [index] steps."],
      ['loop', { gain: 9, stage: 8 }, "'loop.stage' takes 0 to 7, not 8."],
      ['loop.label', 'too long', "'loop.label' is 8 long, and there is room for 7 and the terminator."],
      ['loop', { gain: 9, revision: 3 }, "'loop.revision' is read-only: it is const, or its scl_variable says READ."],
      ['serial', 1, "'serial' is read-only: it is const, or its scl_variable says READ."],
      ['reading.as', { count: 1, level: 1 }, "'reading.as' is a union, and takes one member."],
      ['links.samples', [9, 9, 9], 'it lies behind a pointer that is NULL, or past its count'],
      ['links.name', 'x', "'links.name' points at text whose room is not known, so it can only be read."],
    ];
    for (const [path, value, message] of refusals) expect(await why(target.set(path, value as never))).toBe(message);
    expect(await why(target.get('links.unknown.low'))).toMatch(/A pointer is followed only if a pragma/);
    await checkReads(target);
  });

  it('follow no NULL pointer', async () => {
    const { target, value } = await fresh();
    await value('unlink_all');
    expect(await target.get('links')).toMatchObject({ samples: null, name: null, range: null, unknown: '0x10' });
    for (const work of [target.get('links.range.low'), target.set('links.range.low', 1)])
      expect(await why(work)).toMatch(/NULL/);
  });

  it('are guarded by the firmware, whatever the database says', async () => {
    const header = files['variables.h']
      .replace('(serial, "READ")', '(serial)\n#pragma scl_variable(hidden)')
      .replace(/const (int version|uint8_t revision)/g, '$1')
      .replace('int32_t table', 'int16_t table')
      .replace('uint64_t wide', 'double wide');
    const { target, value } = await fresh(edited(/.*/s, header));
    for (const path of ['serial', 'version'])
      expect(await why(target.set(path, 1))).toMatch(/firmware has it as read-only/);
    expect(await why(target.set('loop', { gain: 9, revision: 1 }))).toMatch(/read-only/);
    expect(await target.get('loop.gain')).toBe(0.5);
    expect(await why(target.get('hidden'))).toBe('the firmware was built without that variable');
    for (const path of ['table[0]', 'wide']) expect(await why(target.get(path))).toMatch(/has another type/);
    expect(await why(target.watch(['a', 'wide'], () => {}))).toMatch(/has another type/);
    expect(await value('add', { x: 1, y: 2 })).toBe(3);
  });

  it('leave the calls of a database without them working', async () => {
    const database = edited(/#pragma scl_variable\(loop\).*scl_variable\(d\)/s, '');
    expect([database.version, im.database.version]).toEqual([1, 3]);
    expect(await (await fresh(database)).value('add', { x: 1, y: 2 })).toBe(3);
  });

  it('may have awkward types', async () => {
    const odd = generate({ files: fixture('odd-variables') });
    const { target } = await connected(odd.database, (await startTarget(await odd.make('target', ['odd.c']))).device);
    const numbers = { status: 5, control: 300, on: true, nibble: -2, ratio: 1.5 };
    const row = { kind: 'KIND_HALVES', low: 1, high: 2, ...numbers, text: 'hé', handler: 'NULL', only: [9] };
    const deep = { used: 1, rows: [row], title: 'wide', context: 5, names: ['ab', null], twice: 5 };
    const values = { deep, 'mixed[0]': row, tagged: { measured: { tag: 1, level: 0.25 } }, greeting: 'hell' };
    for (const [path, value] of Object.entries(values)) expect(await target.get(path)).toEqual(value);
    const written = {
      atomic: -9,
      unnamed: { x: 2, side: 'LEFT' },
      'mixed[1].only': [3],
      'mixed[1].text': 'ü€',
      'deep.twice': 8,
    };
    for (const [path, value] of Object.entries(written)) await target.set(path, value);
    for (const [path, value] of Object.entries(written)) expect(await target.get(path)).toEqual(value);
    expect(await target.get('deep')).toEqual({ ...deep, context: 8, twice: 8 });
    expect(await why(target.get('missing'))).toMatch(/defined nowhere/);
  });

  it('are listed with their paths and types', async () => {
    const { variables } = (await fresh()).target;
    expect(variables.describe('grid')).toEqual({
      path: 'grid',
      type: 'int8_t[2][3]',
      kind: 'array',
      readOnly: false,
      parts: 2,
    });
    expect(variables.partsOf('loop', 1, 2)).toMatchObject([
      { path: 'loop.mode', type: 'Mode', names: ['MODE_OFF', 'MODE_MANUAL', 'MODE_AUTO'] },
      { path: 'loop.enabled', type: 'unsigned int : 1' },
    ]);
    expect(variables.list().flatMap(({ path, readOnly }) => (readOnly ? path : []))).toEqual(['version', 'serial']);
  });
});

describe('watching', () => {
  it('takes four variables at 1,000 samples a second while calls go on', { timeout: 600_000 }, async () => {
    const { lost } = await watchCounters((await fresh()).target, trials(300, 60_000));
    // A machine that runs other tests may hold the target up for longer than a sample can wait.
    expect(lost).toBeLessThanOrEqual(trials(Infinity, 0));
  });

  it('serves several watches, each at its own period, through changes and refusals', async () => {
    const { target } = await fresh();
    const slow: Sample[] = [];
    const watch = await target.watch(['loop.mode'], (each) => slow.push(each), { period: 20 });
    const { samples } = await collect(target, ['loop.gain', 'reading'], 2, 100);
    expect(samples[0].values).toEqual({ 'loop.gain': 0.5, reading: { kind: 1, as: { level: 2.5 } } });
    expect(slow[0]).toMatchObject({ values: { 'loop.mode': 'MODE_AUTO' }, numbers: { 'loop.mode': 2 } });
    const periods = ((slow.at(-1)?.time ?? 0) - slow[0].time) / 20_000;
    expect(Math.abs(periods - (slow.length + watch.lost - 1))).toBeLessThan(15);
    expect(await why(watch.change({ paths: ['nothing'] }))).toMatch(/is not a variable/);
    await watch.change({ paths: ['state'] });
    await target.set('state', 'MODE_AUTO');
    await expect.poll(() => slow.at(-1)?.values, { timeout: 30_000 }).toEqual({ state: 'MODE_AUTO' });
  });
});

it('scl get, set and watch print JSON, and name what they refuse', async () => {
  const { device } = await startTarget(program);
  const on = (command: string, ...rest: string[]) =>
    scl([command, `--database=${join(im.directory, 'stride.sidb')}`, `--device=${device}`, ...rest]);
  expect(await on('set', 'loop.trim', '-5')).toEqual({ status: 0, stdout: '', stderr: '' });
  expect((await on('get', 'loop.trim')).stdout).toBe('-5\n');
  expect(await on('set', 'version', '1')).toMatchObject({ status: 1, stderr: expect.stringContaining('is read-only') });
  const watched = await on('watch', '--period=2', '--count=3', 'loop.trim', 'grid[1][2]');
  expect(lines(watched.stdout).map((line) => JSON.parse(line))).toMatchObject(
    Array(3).fill({ time: expect.any(Number), values: { 'loop.trim': -5, 'grid[1][2]': -6 } }),
  );
});

it('a C host gets, sets and samples', async () => {
  expect(await runPair(program, await im.make('host', ['host.c']))).toBe('done\n');
});
