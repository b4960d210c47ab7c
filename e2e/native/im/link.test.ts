import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { imSources } from '../../support/firmware';
import { FIXTURES, hostProgram } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost, runPair, startTarget, WARNINGS } from '../../support/make';
import { HELLO, rawPeer, varint } from '../../support/raw';
import { runOk, start } from '../../support/run';
import { trials } from '../../support/trials';

const files = {
  'a.h': `#pragma once
    unsigned once(unsigned serial, unsigned char *data, int size);
    int repeats(void);
    int slow(int milliseconds);
    int bounce(int (*back)(int), int value);
    int hooked(int value);
    int ask(int value);
    #pragma scl_function(once)
    #pragma scl_ptr_sized(once.data, "INOUT", "PRIVATE", 200, size)
    #pragma scl_function(repeats)
    #pragma scl_function(slow)
    #pragma scl_function(bounce)
    #pragma scl_ptr_flist(bounce.back, "bounced")
    #pragma scl_function(hooked, "REFERENCE", "EXPLICIT")
    #pragma scl_function(ask)\n`,
  'a.c': `#include <pthread.h>\n#include <unistd.h>\n#include "a.h"\n#define STRIDE_TEST_GROUP\n#include "strideIM.h"
    static unsigned last;
    static int repeated;
    unsigned once(unsigned serial, unsigned char *data, int size) { repeated += serial <= last; last = serial; while (size--) data[size] ^= 0x5A; return serial * 3; }
    int repeats(void) { return repeated; }
    int slow(int milliseconds) { usleep(1000 * milliseconds); return milliseconds; }
    int bounce(int (*back)(int), int value) { return back(value) + 1; }
    int hooked(int value) { return value; }
    static void *work(void *sum) { for (int i = 0; i < 50; i++) *(int *)sum += srTEST_INTERCEPT(hooked)(i); return 0; }
    int ask(int value) {
      pthread_t threads[4];
      int sums[4] = {0};
      for (int i = 0; i < 4; i++) pthread_create(&threads[i], 0, work, &sums[i]);
      for (int i = 0; i < 4; i++) { pthread_join(threads[i], 0); value += sums[i]; }
      return value;
    }`,
  'noisy.c': `#include <stdio.h>\n#include <stdlib.h>\n#include "sr.h"\n#include "a.h"
    static int failures;
    static void failed(const char *function, srStatus status, const char *cause) { (void)function; (void)status; (void)cause; failures++; }
    int main(int argc, char **argv) {
      int wrong = 0, lost, repeated;
      srSetErrorHandler(failed);
      for (unsigned serial = 1; serial <= (unsigned)atoi(argv[argc - 1]); serial++) {
        unsigned char data[200];
        int size = (int)(serial * 7 % 200), before = failures;
        for (int i = 0; i < size; i++) data[i] = (unsigned char)(serial + i * 5);
        unsigned result = once(serial, data, size);
        if (failures != before) continue;
        wrong += result != serial * 3;
        for (int i = 0; i < size; i++) wrong += data[i] != (unsigned char)((serial + i * 5) ^ 0x5A);
      }
      do { lost = failures; repeated = repeats(); } while (lost != failures);
      printf("%d %d %d", wrong, repeated, failures);
    }`,
  'stepwise.c': hostProgram(
    'a.h',
    'int n; while (scanf("%d", &n) == 1) { if (n < 0) srSetTimeout(-n); else printf("got %d\\n", slow(n)); }',
  ),
  'threads.c': hostProgram(
    'strideIM.h',
    `pthread_t threads[4];
     long sums[4] = {0};
     srOVERRIDE_SET(hooked, twice);
     for (int i = 0; i < 4; i++) pthread_create(&threads[i], 0, work, &sums[i]);
     for (int i = 0; i < 4; i++) { pthread_join(threads[i], 0); printf("%ld ", sums[i]); }
     printf("%d", ask(0));`,
    `#include <pthread.h>
     static int twice(int value) { return 2 * value; }
     static void *work(void *sum) { for (int i = 0; i < 300; i++) *(long *)sum += bounce(twice, i) + slow(0); return 0; }`,
  ),
};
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
  it('gives no wrong result, runs nothing twice and never hangs on a noisy line', { timeout: 1_200_000 }, async () => {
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
    const host = start(await im.make('host', ['stepwise.c']), [], {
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

  const threaded = { CC: 'clang', CFLAGS: `-g -fsanitize=thread ${WARNINGS}`, BUILD: 'threads' };
  const SUMS = '90000 90000 90000 90000 9800';

  it('is clean under ThreadSanitizer with four threads at each end', async () => {
    const target = await im.make('target', ['a.c'], threaded);
    expect(await runPair(target, await im.make('host', ['threads.c'], threaded))).toBe(SUMS);
  });

  it('is so too when the target is built for an RTOS', async () => {
    const settings = '-DSTRIDE_ENABLED=1 -DSR_BARE_METAL -DSR_THREADS=1 -DSR_CALL_DEPTH=16';
    const flags = `${threaded.CFLAGS} -Wno-unknown-pragmas ${settings} -I. -Iruntime -Iinclude -o rtos`.split(' ');
    const sources = [...imSources(im.directory), 'sources/a.c', `${FIXTURES}/rtos/rtos.c`];
    await runOk('clang', [...flags, ...sources], { cwd: im.directory });
    const target = await startTarget(`${im.directory}/rtos`);
    expect((await runHost(await im.make('host', ['threads.c'], threaded), target.device)).stdout).toBe(SUMS);
    expect(await target.ended).toMatchObject({ status: 0, stderr: `listening on 127.0.0.1:${target.port}\n` });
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
