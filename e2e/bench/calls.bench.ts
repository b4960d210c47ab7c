/** Calls a second over TCP loopback, against a bare ping-pong of as many bytes. docs/benchmarks.md has the method. */
import { join } from 'node:path';
import { fixture } from '../support/fixtures';
import { generate } from '../support/im';
import { runHost, startTarget } from '../support/make';
import { frame, varint } from '../support/raw';
import { runOk } from '../support/run';
import { type Figure, median } from './figure';

/** A pair takes short turns, so that a shared machine's changes of pace reach both sides alike. */
const TURNS = 20;
const CALLS = 2000;
const PAIRS = 5;

const TIMED = `#include <stdio.h>\n#include <stdlib.h>\n#include <time.h>
static double now(void) { struct timespec t; clock_gettime(CLOCK_MONOTONIC, &t); return t.tv_sec + t.tv_nsec / 1e9; }
#define TIME(call) { for (int i = 0; i < 200; i++) call; double start = now(); for (int i = 0; i < ${CALLS}; i++) call; printf("%f", now() - start); }
`;

const CALLER = `${TIMED}#include "service.h"
int main(int argc, char **argv) {
  uint8_t data[1024];
  for (int i = 0; i < 1024; i++) data[i] = (uint8_t)i;
  if (argv[argc - 1][0] == 'a') TIME(add(2, 3)) else TIME(checksum(data, 1024))
}`;

const PING_PONG = `${TIMED}#include <netinet/in.h>\n#include <netinet/tcp.h>\n#include <unistd.h>
static char bytes[2048];
static int all(int s, int n) { while (n > 0) { int got = recv(s, bytes, n, 0); if (got <= 0) return 0; n -= got; } return 1; }
int main(int argc, char **argv) {
  int out = atoi(argv[argc - 2]), back = atoi(argv[argc - 1]), on = 1, s, listener = socket(AF_INET, SOCK_STREAM, 0);
  struct sockaddr_in address = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  if (bind(listener, (void *)&address, size) || listen(listener, 1) || getsockname(listener, (void *)&address, &size)) return 1;
  int serves = fork() == 0;
  s = serves ? accept(listener, 0, 0) : socket(AF_INET, SOCK_STREAM, 0);
  if (!serves && connect(s, (void *)&address, size)) return 1;
  setsockopt(s, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  if (serves) while (all(s, out)) send(s, bytes, back, 0);
  else TIME((send(s, bytes, out, 0), all(s, back)))
}`;

const DATA = Array.from({ length: 1024 }, (_, index) => index & 255);
const CASES = [
  { name: 'add', atLeast: 0.9, request: [1, 1, 4, 6], reply: [0x41, 10] },
  {
    name: 'checksum',
    atLeast: 0.85,
    request: [1, 2, ...varint(1024), 1, ...DATA],
    reply: [0x41, ...varint(2 * 130560)],
  },
];

export default async function calls(): Promise<Figure[]> {
  const im = generate({ files: { ...fixture('reference'), 'caller.c': CALLER, 'ping.c': PING_PONG } });
  const target = await startTarget(await im.make('target', ['service.c'], { CFLAGS: '-O2' }));
  const host = await im.make('host', ['caller.c'], { CFLAGS: '-O2' });
  await runOk('gcc', ['-O2', 'sources/ping.c', '-o', 'ping'], { cwd: im.directory });

  const figures: Figure[] = [];
  for (const { name, atLeast, request, reply } of CASES) {
    const sizes = [request, reply].map((content) => `${frame(content).length}`);
    const pairs = [];
    for (let pair = 0; pair < PAIRS; pair++) {
      const seconds = { bare: 0, ours: 0 };
      for (let turn = 0; turn < TURNS; turn++) {
        seconds.bare += Number(await runOk(join(im.directory, 'ping'), sizes));
        seconds.ours += Number((await runHost(host, target.device, [name])).stdout);
      }
      pairs.push({ bare: (TURNS * CALLS) / seconds.bare, ours: (TURNS * CALLS) / seconds.ours });
    }
    const [ours, bare] = (['ours', 'bare'] as const).map((key) => Math.round(median(pairs.map((pair) => pair[key]))));
    const value = median(pairs.map((pair) => pair.ours / pair.bare));
    figures.push({
      name: `Call rate, ${name}`,
      value,
      unit: 'x bare',
      target: { atLeast },
      detail: `${ours} and ${bare} a second`,
    });
  }
  await target.stop();
  return figures;
}
