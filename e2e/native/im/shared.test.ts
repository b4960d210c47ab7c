import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { connected } from '../../support/connected';
import { buildServingFirmware, startFirmware } from '../../support/firmware';
import { fixture, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost, runPair, SANITIZED, startTarget } from '../../support/make';
import { runOk, start } from '../../support/run';
import { trials } from '../../support/trials';

const onBoard = async (files: ReturnType<typeof fixture>, arena: number, args: string[] = []) => {
  const board = generate({ files, options: { target: 'cortex-m-gcc' } });
  const flags = ['-Wno-unknown-pragmas', `-DSR_ARENA_SIZE=${arena}`, 'sources/impl.c'];
  const { device } = await startFirmware(await buildServingFirmware(board.directory, flags));
  const host = await board.make('host', ['user.c']);
  return async () => {
    const { stdout, stderr } = await runHost(host, device, args);
    return stdout + stderr;
  };
};

describe('a program that shares memory with its library', () => {
  const files = fixture('shared', 'sharing-faults');
  const im = generate({ files });
  const direct = im.direct(['impl.c', 'user.c']);

  it('prints what it prints when linked to it', async () => {
    const [target, host] = [
      await im.make('target', ['impl.c']),
      await im.make('host', ['user.c'], { HEADER_FLAGS: '-Iinclude -DLEFT_BEHIND=40' }),
    ];
    expect(await runPair(target, host)).toBe(await direct);
  });

  it('does so with a Cortex-M4', async () => {
    expect(await (await onBoard(files, 4096))()).toBe(await direct);
  });

  it('can fetch, and is told of a full arena, a released object and a reset', async () => {
    const small = { CFLAGS: `${SANITIZED} -DSR_ARENA_SIZE=8192`, BUILD: 'small' };
    const program = await im.make('target', ['impl.c', 'interrupt.c'], small);
    const first = await startTarget(program);
    const env = { STRIDE_DEVICE: first.device, STRIDE_TIMEOUT_MS: '60000' };
    const host = start(await im.make('host', ['faults.c']), [], { env });
    await host.printed(/interrupt now/);
    first.child.kill('SIGUSR1');
    await host.printed(/reset now/);
    await first.stop();
    const second = await startTarget(program, first.port);
    host.child.stdin.end('\n');
    const { stdout, stderr } = await host.ended;
    await second.stop();
    const gone = 'a shared object is gone: it was released, or the target was reset';
    expect(lines(stdout), stderr).toEqual([
      'tray_init: the shared objects do not fit their arena: release some, or raise SR_ARENA_SIZE',
      'after a full arena: 5',
      expect.stringMatching(/^outbox_send: .*the host that wrote past what the target had lent/),
      `gauge_raise: ${gone}`,
      'interrupt now',
      'fetched: s',
      'released: 0 1',
      'reset now',
      `tray_push: ${gone}`,
      'set up anew: 7',
    ]);
  });
});

it('keeps through an overrun what that did not reach, and puts back what it did', async () => {
  const im = generate({ files: fixture('overrun') });
  const { device } = await startTarget(await im.make('target', ['meter.c']));
  const { value, failure } = await connected(im.database, device);
  await value('meter_keep', { bytes: [], kept: { count: 5 } });
  expect(await failure('meter_spill', { length: 5 })).toContain('more were written after them');
  expect(await value('meter_count')).toBe(6);
  expect(await failure('meter_spill', { length: 1000 })).toContain('objects too, which have lost their latest changes');
  expect(await value('meter_count')).toBe(5);
});

describe('random calls over aliased and kept buffers give what the direct program gives', () => {
  const files = fixture('aliasing');
  const im = generate({ files });
  const linked = im.direct(['impl.c', 'user.c'], {}, ['1', '0']);
  const direct = async (seeds: string[]) => linked.then(() => runOk(join(im.directory, 'direct'), seeds));

  it('between two PCs', async () => {
    const seeds = ['1', `${trials(30, 3000)}`];
    const [target, host] = [await im.make('target', ['impl.c']), await im.make('host', ['user.c'])];
    expect(lines(await runPair(target, host, seeds))).toEqual(lines(await direct(seeds)));
  });

  it('with a Cortex-M4', async () => {
    const seeds = ['1', `${trials(1, 20)}`];
    expect(lines(await (await onBoard(files, 30000, seeds))())).toEqual(lines(await direct(seeds)));
  });
});
