import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { MODES } from '../../../src/im';
import { fixture, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost, startTarget, WARNINGS } from '../../support/make';
import { HELLO, rawPeer, varint } from '../../support/raw';
import { runOk, writeFiles } from '../../support/run';

describe('each mode', () => {
  const files = fixture('modes', 'reporting');
  let target: Awaited<ReturnType<typeof startTarget>>;
  let printed: string[];

  beforeAll(async () => {
    const im = generate({ files, im: { modes: Object.fromEntries(MODES.map((mode) => [`f_${mode}`, mode])) } });
    target = await startTarget(await im.make('target', ['owned.c', 'caller.c']));
    printed = lines((await runHost(await im.make('host', ['main.c', 'reporting.c']), target.device)).stdout);
  });

  it('sends a call where it should', () => {
    expect(MODES.join(' ')).toBe('S P I PI IT PIT SI SPI SIT SPIT');
    expect(printed).toEqual([
      'S=1 SI=1 SPI=1 SIT=1 SPIT=1 ',
      'local 1211111111',
      'overridden 1212121212',
      'doubled 1233333333',
      'reset 1211121212',
    ]);
  });

  it('has a stub only with S, traces only with T, and is local again once the host has gone', async () => {
    const peer = await rawPeer(target.port);
    await peer.exchange(HELLO);
    for (const [index, mode] of MODES.entries()) {
      expect([mode, ...(await peer.exchange([0, index + 1, 1]))]).toEqual(
        mode.includes('S') ? [mode, 0x40, 2, 2] : [mode, 0x80, 3],
      );
    }
    expect(await peer.exchange([0, ...varint(5 << 24), 1])).toEqual([0x40]);
    for (const [index, mode] of MODES.entries()) {
      if (mode === 'P') continue;
      const events = [];
      let next = await peer.exchange([0, 100, index * 2]);
      for (; next[0] === 0xc4; next = await peer.next()) {
        const afterTime = next.findIndex((byte, at) => at >= 2 && byte < 128) + 1;
        expect(afterTime).toBeGreaterThan(4);
        events.push([next[1], next[afterTime + 1], ...next.slice(afterTime + 3)]);
      }
      expect(next).toEqual([0x40, 2]);
      expect(events).toEqual(
        mode.includes('T')
          ? [
              [1, index + 1, 1],
              [2, index + 1, 2, 2],
            ]
          : [],
      );
    }
    peer.socket.destroy();
  });

  it('falls back to the local code when the link drops inside an overridden call', async () => {
    const peer = await rawPeer(target.port);
    await peer.exchange(HELLO);
    await peer.exchange([0, ...varint((2 << 24) | 4), 1]);
    expect((await peer.exchange([0, 100, 6])).slice(1)).toEqual([4, 1]);
    peer.socket.destroy();
    const next = await rawPeer(target.port);
    await next.exchange(HELLO);
    expect(await next.exchange([0, 100, 6])).toEqual([0x40, 2]);
    expect(await target.stop()).toMatchObject({ status: 0, stderr: '' });
  });
});

it('tracing drops what does not fit its queue, and counts it', async () => {
  const files = fixture('flood');
  const im = generate({ files, im: { modes: { traced: 'IT' } } });
  const peer = await rawPeer(
    (
      await startTarget(
        await im.make('target', ['a.c', 'b.c'], { CFLAGS: WARNINGS, CPPFLAGS: '-DSR_TRACE_QUEUE_SIZE=500' }),
      )
    ).port,
  );
  await peer.exchange(HELLO);
  await peer.exchange([0, ...varint(5 << 24), 1]);
  const count = { sent: 0, dropped: 0 };
  let next = await peer.exchange([0, 2]);
  for (; next[0] === 0xc4; next = await peer.next()) {
    const tail = next.slice(next.findIndex((byte, at) => at >= 2 && byte < 128) + 2);
    if (next[1] === 0) count.dropped += tail.reduceRight((value, byte) => value * 128 + (byte & 127), 0);
    else count.sent++;
  }
  expect(next).toEqual([0x40, ...varint(120000)]);
  expect(count.dropped).toBeGreaterThan(0);
  expect(count.sent + count.dropped).toBe(120000);
});

describe('mangling', () => {
  const files = fixture('mangling');
  const im = generate({ files });
  const cc = (command: string) => runOk('sh', ['-c', `${command} -I. -Iinclude`], { cwd: im.directory });

  it('catches the calls that each of the four cases should, with no host and before start-up', async () => {
    const program = await im.make('target', ['owner.c', 'user.c', 'other.c', 'main.c']);
    expect(lines(await runOk(program))).toEqual(['1', '1111 111 11', '1', '2211 221 12', '1211 221 12']);
  });

  it.each(['', '-DSTRIDE_ENABLED=0'])("leaves the user's object code as it was with '%s'", async (flag) => {
    const bare = files['owner.c'].replace(/#define OWNERS\n.*\n/, '\n\n').replace('srTEST_INTERCEPT(de)', 'de');
    writeFiles(im.directory, { 'bare/owner.c': bare });
    await cc(`gcc -c ${flag} sources/owner.c -o with.o`);
    await cc('gcc -c bare/owner.c -o without.o');
    expect(readFileSync(join(im.directory, 'with.o'))).toEqual(readFileSync(join(im.directory, 'without.o')));
    await cc(`gcc ${WARNINGS} -pedantic -c ${flag} strideIM.c -o im.o`);
    expect(await runOk('nm', ['im.o'], { cwd: im.directory })).toBe('');
    await cc(`gcc ${WARNINGS} -fsyntax-only ${flag} sources/main.c`);
  });

  it('is also switched on by srIMON', async () => {
    expect(await cc('gcc -E -DsrIMON sources/owner.c')).toContain('int __im_di(int n)');
  });

  it('is explained in the read-me, file by file', () => {
    const readMe = readFileSync(join(im.directory, 'strideIMReadMe.txt'), 'utf8');
    expect(readMe).toMatch(
      /#define OWNERS\n +#include "strideIM.h"\s+to:\n {2}- the file that defines di\n {2}- the file that defines de; there, write srTEST_INTERCEPT\(de\)/,
    );
    expect(readMe).toContain('each file whose calls of ri are to be caught');
  });
});
