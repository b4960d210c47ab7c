import { describe, expect, it } from 'vitest';
import type { TraceEvent, Values } from '../../../src/host/node';
import { connected } from '../../support/connected';
import { buildServingFirmware, startFirmware } from '../../support/firmware';
import { fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { SANITIZED, startTarget } from '../../support/make';
import { scl } from '../../support/run';

const GONE = 'a shared object is gone: it was released, or the target was reset';

describe('the host library with a target that shares objects', () => {
  const im = generate({ files: fixture('shared') });
  // As little room in a frame as firmware has.
  const built = im.make('target', ['impl.c'], { CFLAGS: `${SANITIZED} -DSR_ARENA_SIZE=8192 -DSR_SHARED_FRAME=128` });
  const start = async () => {
    const running = await startTarget(await built);
    return { running, ...(await connected(im.database, running.device)) };
  };

  it('takes plain values, and names what lasts', async () => {
    const { target, value, failure } = await start();
    const { out, objects = {} } = await target.call('tray_init', { storage: [], size: 300 });
    const { tray, storage } = objects;
    expect(out.tray).toEqual({ cells: storage, room: 300, used: 0 });
    for (const byte of [7, 255]) await target.call('tray_push', { tray, value: byte });
    expect(await target.objects.read(storage)).toEqual({ hex: '07ff'.padEnd(600, '0') });
    await target.objects.write(storage, new Uint8Array(300).fill(9));
    expect(await value('tray_pop', { tray })).toBe(9);
    expect((await target.call('tray_end', { tray })).out.tray).toMatchObject({ room: 0, used: 1 });
    expect(await failure('tray_pop', { tray })).toContain(GONE);

    // Far more than the arena holds, if any stayed.
    for (let round = 0; round < 60; round++)
      expect(await value('text_find', { text: 'hello', letter: "'l'" })).toEqual({ '@': '$text[2]', $value: 'llo' });
    expect(await value('text_find', { text: '@tray', letter: "'z'" })).toBeNull();
    expect(await value('span_length', { begin: [1, 2, 3, 4], end: '@$begin[3]' })).toBe(3);
    expect((await target.call('bytes_move', { to: 'abc', from: 'xyz' })).out).toEqual({ to: { hex: '78797a' } });
  });

  it('follows members, and carries bit-fields, unions and callbacks', async () => {
    const { target, value } = await start();
    const belt = await target.objects.create('belt', 'Belt');
    await target.call('belt_start', { belt });
    await target.objects.write(belt, { source: [1, 2, 3], sink: [0, 0, 0] });
    expect((await target.call('belt_step', { belt })).out.belt).toMatchObject({
      source: { '@': expect.stringMatching(/^source#\w+\[2\]$/), $value: { hex: '03' } },
      sink_len: 1,
      message: null,
    });
    await target.call('belt_step', { belt });
    expect((await target.call('belt_step', { belt })).out.belt).toMatchObject({ message: 'nothing to move' });
    const [sink] = target.objects.list().filter(({ type }) => type === 'uint16_t[3]');
    expect(await target.objects.read(sink.name)).toEqual([300, 600, 900]);
    await target.objects.release(belt);
    expect(target.objects.list()).toEqual([]);

    const stages = [{ mode: 6, trim: -4 }, { taps: [0, -20] }];
    const mixed = { tag: 3, ratio: 1, stages, total: '5000000000', as: { real: 100 } };
    const { objects = {} } = await target.call('mixed_keep', { mixed });
    expect(await value('mixed_sum')).toBe(5000000085);
    await target.call('mixed_stir');
    expect(await target.objects.read(objects.mixed)).toEqual({
      tag: 3,
      ratio: 0.25,
      stages: [
        { mode: 6, trim: -4, taps: [0, 0, -300] },
        { mode: 5, trim: -9, taps: [0, -20, 0] },
      ],
      ready: true,
      total: -15000000000,
      sort: 1,
      as: { pair: [0, 513] },
    });

    const fired: Values[] = [];
    await target.own('timer_fire', ({ timer }, call) => {
      fired.push({ timer, name: call.objects.timer });
      return { out: { timer: { due: 4 } } };
    });
    for (const name of ['early', 'late']) {
      const timer = await target.objects.create(name, 'Timer', { value: { due: 30, fire: 'host:0' } });
      await target.call('timer_add', { timer });
    }
    await target.call('timers_run');
    expect(fired).toEqual([
      { timer: { next: { '@': 'early' }, fire: 'host:0', due: 20 }, name: { '@': 'late' } },
      { timer: { next: 'NULL', fire: 'host:0', due: 20 }, name: { '@': 'early' } },
    ]);
    expect(await target.objects.read('early')).toMatchObject({ due: 8 });
  });

  it("reads, writes and passes back the target's own memory", async () => {
    const { target, value, failure } = await start();
    const made = await Promise.all([5, 9].map((limit) => target.call('gauge_create', { limit })));
    expect(made.map((result) => result.return)).toEqual([5, 9].map((limit) => ({ level: 0, limit, unit: 'bar' })));
    const gauge = made[0].objects?.return ?? null;
    expect((await target.call('gauge_raise', { gauge, by: 7 })).out.gauge).toEqual({ level: 5, limit: 5, unit: 'bar' });
    const shown = (await target.objects.read(gauge)) as Values;
    await target.objects.write(gauge, { ...shown, level: 2 });
    expect(await target.objects.read(gauge)).toEqual({ ...shown, level: 2 });
    // The unit is still the target's own text, and not a copy.
    expect(target.objects.list().map(({ type }) => type)).toEqual(['Gauge', 'Gauge']);
    expect(await failure('tray_pop', { tray: gauge })).toMatch(
      /^'tray' cannot take 'Gauge#\w+', which is of another type/,
    );
    await target.call('gauge_destroy', { gauge });
    expect(await failure('gauge_raise', { gauge, by: 1 })).toContain(GONE);
    const { objects = {} } = await target.call('outbox_borrow', { count: 3 });
    await target.objects.write(objects.return, [1, 20, 300]);
    expect(await value('outbox_send')).toBe(321);
  });

  it('keeps objects from one scl call to the next', async () => {
    const { device } = await startTarget(await built);
    const call = async (...args: string[]) => {
      const { stdout, stderr } = await scl(
        ['call', '--database=stride.sidb', `--device=${device}`, '--timeout=60000', ...args],
        { cwd: im.directory },
      );
      return stdout ? JSON.parse(stdout) : stderr;
    };
    expect(await call('--create=uint8_t[4]', 'cells', '[9]')).toEqual({ '@': 'cells' });
    const { tray } = (await call('tray_init', '{"storage": {"@": "cells[1]"}}')).objects;
    await call('tray_push', JSON.stringify({ tray, value: 5 }));
    expect(await call('--read', 'cells')).toEqual({ hex: '09050000' });
    const gauge = (await call('gauge_create', '{"limit": 4}')).objects.return;
    await call('--write', gauge['@'], '{"level": 1}');
    expect((await call('gauge_raise', JSON.stringify({ gauge, by: 2 }))).out.gauge).toEqual({
      level: 3,
      limit: 4,
      unit: 'bar',
    });
    await call('--release', '*');
    expect(await call('--read', 'cells')).toContain(`${GONE} (the target has no object 'cells')`);
  });

  it('is told of a full arena and of a reset', async () => {
    const { running, target, value, failure } = await start();
    const tray = await target.objects.create('tray', 'Tray');
    expect(await failure('tray_init', { tray, storage: [], size: 5000 })).toContain('do not fit their arena');
    await expect(target.objects.create('tray', 'Tray')).rejects.toThrow('is on the target already');
    expect(await value('tray_pop', { tray })).toBe(-1);
    await running.stop();
    await expect.poll(() => target.state.status).toBe('lost');
    await startTarget(await built, running.port);
    expect(await failure('tray_pop', { tray })).toBe(`${GONE} (the target has no object 'tray')`);
  });
});

it('traces what a kept buffer holds', async () => {
  const im = generate({ files: fixture('traced-sharing'), im: { modes: { port_send: 'SIT' } } });
  const running = await startTarget(await im.make('target', ['port.c', 'greet.c']));
  const { target } = await connected(im.database, running.device);
  const events: unknown[] = [];
  const stop = await target.trace((event) => events.push(event));
  await target.call('port_greet', {});
  await stop();
  await running.stop();
  expect(events).toMatchObject([{ kind: 'call', arguments: { data: { hex: '010203' }, size: 3 } }, { kind: 'return' }]);
});

it('answers, traces and is lent memory by a Cortex-M4', async () => {
  const modes = { host_fill: 'P', host_motto: 'P', label: 'SIT' } as const;
  const im = generate({ files: fixture('lending'), options: { target: 'cortex-m-gcc' }, im: { modes } });
  const firmware = await buildServingFirmware(im.directory, ['-Wno-unknown-pragmas', 'sources/impl.c']);
  const { target, value } = await connected(im.database, (await startFirmware(firmware)).device);
  const asked: Values[] = [];
  await target.own('host_fill', ({ room, why }) => {
    asked.push({ room, why });
    return { return: 0, out: { into: new Uint8Array(300).fill(100) } };
  });
  await target.own('host_motto', () => ({ return: 'ab' }));
  for (let round = 0; round < 2; round++) expect(await value('gather')).toBe(298);
  expect(asked[1]).toEqual({ room: 300, why: 'start' });

  const { out, objects = {} } = await target.call('ring_open');
  const next = { next: objects.first, event: { note: { sort: 1, word: 'hi' } } };
  expect(out.first).toEqual({ next, event: { heat: { sort: 0, degrees: -40 } } });
  await target.objects.write(objects['first.next'], { event: { heat: { degrees: 45 } } });
  expect(await value('ring_sum', { first: objects.first })).toBe(5);
  expect(
    await value('ring_sum', { first: { event: { note: { word: 'A' } }, next: { event: { heat: { degrees: 1 } } } } }),
  ).toBe(66);

  const events: TraceEvent[] = [];
  const stop = await target.trace((event) => events.push(event));
  expect(await Promise.all([1, 1, 0].map((which) => value('label', { which })))).toEqual(['on', 'on', 'off']);
  await stop();
  expect(events[1]).toMatchObject({ kind: 'return', return: 'on' });
});
