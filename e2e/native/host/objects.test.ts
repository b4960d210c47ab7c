import { describe, expect, it } from 'vitest';
import type { Values } from '../../../src/host/node';
import { connected } from '../../support/connected';
import { fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { SANITIZED, startTarget } from '../../support/make';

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
    const gauge = made[0].objects?.return;
    expect((await target.call('gauge_raise', { gauge, by: 7 })).out.gauge).toEqual({ level: 5, limit: 5, unit: 'bar' });
    expect(await failure('tray_pop', { tray: gauge })).toMatch(
      /^'tray' cannot take 'Gauge#\w+', which is of another type/,
    );
    await target.call('gauge_destroy', { gauge });
    expect(await failure('gauge_raise', { gauge, by: 1 })).toContain(GONE);
    const { objects = {} } = await target.call('outbox_borrow', { count: 3 });
    await target.objects.write(objects.return, [1, 20, 300]);
    expect(await value('outbox_send')).toBe(321);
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
