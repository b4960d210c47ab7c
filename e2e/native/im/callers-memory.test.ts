import { describe, expect, it } from 'vitest';
import { connected } from '../../support/connected';
import { fixture } from '../../support/fixtures';
import { bothWays, generate } from '../../support/im';
import { runPair, startTarget } from '../../support/make';

it('keeps const results apart, and leaves INOUT data that is read-only alone', async () => {
  const { remote, direct } = await bothWays({ files: fixture('callers-memory') }, ['impl.c'], ['user.c']);
  expect(remote).toBe(direct);
  expect(direct).toContain('zero zero 10 bolt 3 bolt\none one 20 nut 6 nut\nsame: 1 1\n');
});

describe('results that the caller frees', () => {
  const im = generate({ files: fixture('freed') });
  const target = im.make('target', ['impl.c']);

  it('go to free or to the library, and LeakSanitizer finds nothing at either end', async () => {
    const printed = await runPair(await target, await im.make('host', ['user.c']));
    expect(printed).toBe(await im.direct(['impl.c', 'user.c']));
  });

  it('are plain values to the host library', async () => {
    const running = await startTarget(await target);
    const { target: live } = await connected(im.database, running.device);
    expect((await live.call('badge_new', { number: 3 })).return).toEqual({ id: 3, label: 'badge-3' });
    expect((await live.call('badge_check', { number: -1 })).out).toEqual({ message: 'negative' });
    expect((await live.call('badge_live')).return).toBe(0);
    await live.close();
    expect(await running.stop()).toMatchObject({ status: 0 });
  });
});
