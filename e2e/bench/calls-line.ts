/** How much of a serial line's rate is left for the payload of 1 KiB calls. */
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { setImmediate as turn } from 'node:timers/promises';
import { FIXTURES, fixture } from '../support/fixtures';
import { generate } from '../support/im';
import { runHost, startTarget } from '../support/make';
import { runOk } from '../support/run';
import type { Figure } from './figure';

const BYTES_PER_MS = 115_200 / 10 / 1000;
const [CALLS, PAYLOAD] = [30, 1024];

/** Passes each byte on when its stop bit would end. It spins, since a timer is late by the time of a dozen bytes. */
function pace(from: Socket, to: Socket, count: (bytes: number) => void): void {
  const waiting: number[] = [];
  from.on('error', () => {}).on('close', () => to.destroy());
  from.on('data', async (chunk) => {
    count(chunk.length);
    if (waiting.push(...chunk) > chunk.length) return;
    const since = performance.now();
    for (let sent = 0; waiting.length > 0; ) {
      await turn();
      const due = waiting.splice(0, Math.floor((performance.now() - since) * BYTES_PER_MS) - sent);
      sent += due.length;
      if (due.length > 0) to.write(Buffer.from(due));
    }
  });
}

async function measure(name: string, program: string, host: string): Promise<Figure> {
  const target = await startTarget(program);
  let bytes = 0;
  const line = createServer({ noDelay: true }, (near) => {
    const far = connect(target.port, '127.0.0.1').setNoDelay();
    const count = (more: number) => {
      bytes += more;
    };
    pace(near, far, count);
    pace(far, near, count);
  });
  await once(line.listen(0, '127.0.0.1'), 'listening');
  const called = await runHost(host, `TCP:127.0.0.1:${(line.address() as AddressInfo).port}`, ['checksum']);
  line.close();
  await target.stop();
  if (called.status !== 0) throw new Error(called.stderr);
  return {
    name: `Payload at 115,200 baud, ${name}`,
    value: (CALLS * PAYLOAD) / (1000 * Number(called.stdout) * BYTES_PER_MS),
    unit: 'x line',
    target: { atLeast: 0.95 },
    detail: `${(((CALLS + 1) * PAYLOAD) / bytes).toFixed(3)} by the bytes alone`,
  };
}

export async function lineRates(): Promise<Figure[]> {
  const im = generate({ files: fixture('reference', 'call-rate'), headers: ['service.h'], im: { link: 'pico:uart0' } });
  const host = await im.make('host', ['caller.c'], { CFLAGS: `-O2 -DCALLS=${CALLS} -DWARM_UP=1` });
  const standIns = join(FIXTURES, 'finished-ports/stand-ins');
  const flags = `-O2 -DFIFO_SIZE=32 -Dloop_milliseconds=0 -pthread -I. -I../sources -I${standIns} -o ../board`;
  const sources = ['strideIM.c', 'strideRuntime.c', '../sources/service.c', join(standIns, 'machine.c')];
  await runOk('gcc', [...flags.split(' '), ...sources], { cwd: join(im.directory, 'firmware') });
  return [
    await measure('1 KiB calls', await im.make('target', ['service.c'], { CFLAGS: '-O2' }), host),
    await measure('through a finished port', join(im.directory, 'board'), host),
  ];
}
