/** Lines between a host and a target that do what real ones do: echo, take their time, and carry other bytes. */
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { FIXTURES } from './fixtures';
import { runOk, scratch, start } from './run';

type Send = (bytes: Buffer | string) => void;
/** Is given each whole frame, with its delimiters, and the next only when it is done. */
type Carrier = (frame: Buffer, ends: { host: Send; target: Send }) => unknown;

export interface Line {
  fromHost?: Carrier;
  fromTarget?: Carrier;
}

function carry(host: { input: Readable; output: Writable }, port: number, line: Line) {
  const target = connect(port, '127.0.0.1').setNoDelay();
  const ends = { host: (bytes) => host.output.write(bytes), target: (bytes) => target.write(bytes) } satisfies Record<
    string,
    Send
  >;
  const read = (from: Readable, carrier: Carrier) => {
    let pending = Buffer.alloc(0);
    let turn: Promise<unknown> = Promise.resolve();
    from.on('error', () => {});
    from.on('data', (chunk: Buffer | string) => {
      pending = Buffer.concat([pending, typeof chunk === 'string' ? Buffer.from(chunk, 'latin1') : chunk]);
      for (let end = pending.indexOf(0xc0, 1); end > 0; end = pending.indexOf(0xc0, 1)) {
        const frame = pending.subarray(0, end + 1);
        pending = pending.subarray(end + 1);
        turn = turn.then(() => carrier(frame, ends));
      }
    });
  };
  read(host.input, line.fromHost ?? ((frame) => ends.target(frame)));
  read(target, line.fromTarget ?? ((frame) => ends.host(frame)));
  host.input.on('close', () => target.destroy());
}

/** Gives the device of a TCP port that leads to the target's. */
export async function overTcp(port: number, line: Line) {
  const server = createServer((host) => carry({ input: host.setNoDelay(), output: host }, port, line));
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `TCP:127.0.0.1:${(server.address() as AddressInfo).port}`;
}

let terminal: Promise<string> | undefined;

/** Gives the path of a pseudo-terminal that leads to the target's port. fixtures/terminal/terminal.c has the modes. */
export async function overTerminal(port: number, line: Line = {}, mode = '') {
  const program = join(scratch(), 'terminal');
  terminal ??= runOk('gcc', [`${FIXTURES}/terminal/terminal.c`, '-o', program]).then(() => program);
  const { child, printed } = start(await terminal, [mode]);
  carry({ input: child.stdout.setEncoding('latin1'), output: child.stdin }, port, line);
  return (await printed(/(\/dev\/\S+)\n/))[1];
}

/** Sends a long frame in 50 pieces, over that time. */
export async function slowly(frame: Buffer, send: Send, milliseconds: number) {
  const piece = frame.length < 100 ? frame.length : Math.ceil(frame.length / 50);
  for (let at = 0; at < frame.length; at += piece) {
    if (at) await sleep(milliseconds / 50);
    send(frame.subarray(at, at + piece));
  }
}
