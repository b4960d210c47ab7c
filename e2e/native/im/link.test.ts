import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { imSources } from '../../support/firmware';
import { FIXTURES, fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost, startTarget } from '../../support/make';
import { HELLO, rawPeer, varint } from '../../support/raw';
import { runOk, start } from '../../support/run';
import { trials } from '../../support/trials';

const files = fixture('link', 'reporting');
const im = generate({ files, im: { modes: { hooked: 'PIT' } } });

/** Passes bytes on in random pieces, and drops or flips one in some of the frames. */
async function noisyRelay(port: number) {
  const count = { frames: 0, damaged: 0 };
  let state = 1;
  const below = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 8) % limit;
  };
  const pass = (from: Socket, to: Socket) => {
    from.setNoDelay().on('error', () => {});
    from.on('close', () => to.destroy());
    from.on('data', (chunk) => {
      const bytes = [...chunk];
      count.frames += bytes.filter((byte) => byte === 0xc0).length / 2;
      if (below(60) === 0) {
        const at = below(bytes.length);
        bytes.splice(at, 1, ...(below(2) ? [] : [bytes[at] ^ (1 << below(8))]));
        count.damaged++;
      }
      const cut = below(bytes.length + 1);
      to.write(Buffer.from(bytes.slice(0, cut)));
      to.write(Buffer.from(bytes.slice(cut)));
    });
  };
  const server = createServer((host) => {
    const target = connect(port, '127.0.0.1');
    pass(host, target);
    pass(target, host);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { count, device: `TCP:127.0.0.1:${(server.address() as AddressInfo).port}` };
}

describe('the link', () => {
  it('gives no wrong result, runs nothing twice and never hangs on a noisy line', async () => {
    const calls = trials(3000, 100_000);
    const relay = await noisyRelay((await startTarget(await im.make('target', ['a.c']))).port);
    const { stdout } = await runHost(await im.make('host', ['noisy.c']), relay.device, [`${calls}`], {
      STRIDE_TIMEOUT_MS: '30',
    });
    const [wrong, repeated, failures] = stdout.split(' ').map(Number);
    expect({ wrong, repeated }).toEqual({ wrong: 0, repeated: 0 });
    expect(relay.count.damaged / relay.count.frames).toBeGreaterThan(0.01);
    expect(failures).toBeGreaterThan(0);
    expect(failures).toBeLessThan(calls / 2);
  });

  it('works again after the target restarts, and never takes a late answer for the next', async () => {
    const path = await im.make('target', ['a.c']);
    const first = await startTarget(path);
    const host = start(await im.make('host', ['stepwise.c', 'reporting.c']), [], {
      env: { STRIDE_DEVICE: first.device, STRIDE_TIMEOUT_MS: '60000' },
    });
    host.child.stdin.write('1\n');
    await host.printed(/got 1\n/);
    await first.stop('SIGKILL');
    await startTarget(path, first.port);
    host.child.stdin.end('2 -50 600 -60000 3\n');
    expect((await host.ended).stdout).toBe(
      'got 1\ngot 2\nslow: timed out: the other end did not answer\ngot 0\ngot 3\n',
    );
  });

  it.each([10, 100])('leaves time to other tasks while it traces, at a tick of %d ms', async (tick) => {
    const flags = `-DSTRIDE_ENABLED=1 -DSR_BARE_METAL -DSR_THREADS=1 -DTICK_MS=${tick} -I. -Iruntime -Iinclude -o ticks`;
    const sources = [...imSources(im.directory), 'sources/a.c', `${FIXTURES}/rtos/rtos.c`];
    await runOk('gcc', [...flags.split(' '), ...sources], { cwd: im.directory });
    const target = await startTarget(`${im.directory}/ticks`);
    const peer = await rawPeer(target.port);
    await peer.exchange(HELLO);
    expect(await peer.exchange([1, ...varint(5 << 24), 1])).toEqual([0x41]);
    await sleep(500);
    peer.socket.end();
    expect((await target.ended).status).toBe(0);
  });
});
