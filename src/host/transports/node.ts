/** TCP and serial ports under Node. */
import { once } from 'node:events';
import { connect } from 'node:net';
import type { Duplex } from 'node:stream';
import { Refusal } from '../core/errors';
import { drained, parseSerialName, type SerialLines, serialName } from './serial';
import { openSerialPort } from './serial-port';
import type { Channel, Receiver, Transport } from './transport';

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing listens there',
  ECONNRESET: 'the other end reset it',
  EPIPE: 'the other end closed it',
  ENOTFOUND: 'the host name is unknown',
  EHOSTUNREACH: 'the host cannot be reached',
};
/** How long closing waits for the last bytes to leave. */
const LINGER = 200;
/** How long a connection is idle before the system checks that the other end is still there. */
const KEEP_ALIVE = 2000;

const streamCause = (error: NodeJS.ErrnoException): string =>
  CAUSES[error.code ?? ''] ?? error.message.replace(/^Error: /, '');

function channelOf(stream: Duplex, receiver: Receiver, close: Channel['close']): Channel {
  let cause = 'the other end closed it';
  stream.on('data', (bytes: Uint8Array) => receiver.data(bytes));
  stream.on('error', (error) => {
    cause = streamCause(error);
  });
  // A serial port gives an error here when its device has gone.
  stream.once('close', (gone: unknown) => receiver.closed(gone instanceof Error ? 'the line hung up' : cause));
  return { write: (bytes) => stream.write(bytes), hold: (held) => (held ? stream.pause() : stream.resume()), close };
}

export function tcpTransport(host: string, port: number): Transport {
  return {
    name: `TCP:${host}:${port}`,
    async open(receiver, signal) {
      const socket = connect({
        host: host.replace(/^\[(.*)\]$/, '$1'),
        port,
        noDelay: true,
        keepAlive: true,
        keepAliveInitialDelay: KEEP_ALIVE,
        signal,
      });
      await once(socket, 'connect').catch((error) => Promise.reject(new Error(streamCause(error))));
      return channelOf(socket, receiver, () => {
        socket.removeAllListeners('data').destroySoon();
        setTimeout(() => socket.destroy(), LINGER).unref();
      });
    },
  };
}

export function serialTransport(path: string, baudRate: number, lines: SerialLines = {}): Transport {
  const device = { path, baudRate, lines };
  return {
    name: serialName(device),
    resetsOnOpen: true,
    baudRate,
    async open(receiver) {
      const port = await openSerialPort(device);
      return channelOf(port, receiver, async (leaving) => {
        // An empty write ends when those before it have reached the driver.
        const written = new Promise((resolve) => port.write(Buffer.alloc(0), resolve));
        if (port.isOpen)
          await drained(
            written.then(() => port.port?.drain()),
            leaving,
          );
        await new Promise((resolve) => port.close(resolve));
      });
    },
  };
}

/** `TCP:host:port`, or `SERIAL:path:baud` with any of `,dtr=on|off` and `,rts=on|off`. */
export function deviceTransport(device: string): Transport {
  const [, host, port] = /^TCP:(.+):(\d+)$/i.exec(device) ?? [];
  if (Number(port) >= 1 && Number(port) <= 65535) return tcpTransport(host, Number(port));
  const serial = parseSerialName(device);
  if (serial) return serialTransport(serial.path, serial.baudRate, serial.lines);
  throw new Refusal(
    device,
    'is not a device. Give TCP:host:port or SERIAL:path:baud, which ,dtr=on|off and ,rts=on|off may each follow once.',
  );
}
