import { describe, expect, it } from 'vitest';
import { connected } from '../../support/connected';
import { fixture, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runPair, startTarget } from '../../support/make';

describe('variadic functions', () => {
  const im = generate({ files: fixture('variadic') });
  const target = im.make('target', ['impl.c']);
  const direct = im.direct(['impl.c', 'user.c']);

  it('print as when linked directly, if they are like printf', async () => {
    expect(await runPair(await target, await im.make('host', ['user.c']))).toBe(await direct);
    expect(im.database.version).toBe(2);
  });

  it('are refused with the cause where their arguments cannot be sent', async () => {
    expect(lines(await runPair(await target, await im.make('host', ['faults.c'])))).toEqual([
      expect.stringMatching(/^remark: the format cannot be sent.*'words' has "%n"/),
      expect.stringMatching(/^remark: the format cannot be sent.*'words' has "%q"/),
      expect.stringContaining("'words' gives 16 characters, and the limit is 15"),
      expect.stringContaining("'words' gives a zero within its text"),
      expect.stringMatching(/^query: its variable arguments cannot be sent/),
      '0',
      '7 kept',
    ]);
  });

  it('do the same for the host library', async () => {
    const running = await startTarget(await target);
    const { target: live } = await connected(im.database, running.device);
    const format = '%s=%-*d|%05.1f|%llx|%c|100%%|%s';
    const noted = await live.call('note', { level: 100, format, '...': ['rain', 4, -12, 2.25, 2 ** 40, 'x', '%d%n'] });
    expect([`${noted.return}`, (await live.call('page')).return]).toEqual(lines(await direct).slice(0, 2));
    await expect(live.call('remark', { words: '%n', '...': [1] })).rejects.toThrow("has '%n'");
    await expect(live.call('remark', { words: '%d' })).rejects.toThrow('takes more');
    await expect(live.call('remark', { words: '%d', '...': [2 ** 32] })).rejects.toThrow('32 bits');
    await expect(live.call('query', { letters: null })).rejects.toThrow('variable arguments');
    await live.close();
    await running.stop();
  });
});
