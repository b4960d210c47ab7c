/**
 * The C driver of the random interfaces calls the C implementation through two TypeScript ends: one owns each function
 * and reads the command into JSON text, and the other calls the target with that. So both codecs read and write both
 * payloads, and a driver that is linked straight to the implementation says what must come out.
 */
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { expect } from 'vitest';
import { Reader, Writer } from '../../src/host/codec/bytes';
import { Exchange } from '../../src/host/codec/exchange';
import { Deframer, frameOf } from '../../src/host/link/frames';
import { connect, type Target } from '../../src/host/node';
import { Header, PROTOCOL_VERSION } from '../../src/wire/protocol';
import { generate } from './im';
import { runHost, SANITIZED, startTarget } from './make';
import { POWERPC } from './powerpc';
import { randomProgram } from './random/program';
import { CALLS, FUNCTIONS, LENIENT } from './random/trials';

const asText = (value) => JSON.parse(JSON.stringify(value));

function relay(socket: Socket, target: Target, problems: unknown[]) {
  const { catalog } = target;
  const context = { catalog, pointerSize: 8, objects: new Map(), slotOf: () => 0 };
  const answer = async (header: number, reader: Reader) => {
    const writer = new Writer();
    if (header === Header.hello) {
      reader.count();
      for (const number of [PROTOCOL_VERSION, reader.count(), 8, catalog.digest]) writer.count(number);
      return socket.write(frameOf(Header.welcome, writer.bytes));
    }
    const exchange = new Exchange(context, catalog.bySuid.get(reader.count()));
    const result = await target.call(exchange.entry.name, asText(exchange.readCommand(reader)));
    exchange.writeResponse(writer, asText(result));
    return socket.write(frameOf(Header.return + header, writer.bytes));
  };
  const deframer = new Deframer((header, body) =>
    answer(header, new Reader(body)).catch((error) => {
      problems.push(error);
      socket.destroy();
    }),
  );
  socket.setNoDelay().on('data', (bytes) => deframer.push(bytes));
}

export async function checkAgreement(seed: number, { bigEndian = false } = {}) {
  const im = generate({ files: randomProgram(seed, FUNCTIONS, CALLS), options: bigEndian ? { target: 'ppc32' } : {} });
  const native = { CFLAGS: SANITIZED, CPPFLAGS: LENIENT };
  const cross = { ...POWERPC, CPPFLAGS: LENIENT };
  const program = await im.make('target', ['implementation.c'], bigEndian ? cross : native);
  const running = await startTarget(bigEndian ? ['qemu-ppc', program] : program);
  const target = await connect({ database: im.database, device: running.device, timeout: 60_000 });
  const problems: unknown[] = [];
  const server = createServer((socket) => relay(socket, target, problems)).listen(0, '127.0.0.1');
  await once(server, 'listening');

  const driver = await im.make('host', ['driver.c'], native);
  const { stdout, stderr } = await runHost(driver, `TCP:127.0.0.1:${(server.address() as AddressInfo).port}`);
  server.close();
  await target.close();
  await running.stop();
  expect([problems, stderr]).toEqual([[], '']);
  expect(stdout.split('\n')).toHaveLength(FUNCTIONS * CALLS + 1);
  expect(stdout).toBe(await im.direct(['implementation.c', 'driver.c'], { CFLAGS: '-w' }));
}
