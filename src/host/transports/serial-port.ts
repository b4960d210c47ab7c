/** Opens a serial port with the package `serialport`, and mends what that gets wrong. */
import { type EventEmitter, once } from 'node:events';
import { read } from 'node:fs';
import { promisify } from 'node:util';
import type { SerialPort } from 'serialport';
import { causeOf } from '../core/errors';
import type { SerialDevice } from './serial';

/** What is used of the package's layer under its stream. Only POSIX has a poller. */
interface Binding {
  fd: number | null;
  poller?: EventEmitter & { poll(events?: number): void };
  read(buffer: Buffer, offset: number, length: number): Promise<{ buffer: Buffer; bytesRead: number }>;
  set(lines: { dtr: boolean; rts: boolean }): Promise<void>;
  getBaudRate(): Promise<{ baudRate: number }>;
}

const readBytes = promisify(read);
const [READABLE, WRITABLE] = [1, 2];
/** A lock, TIOCEXCL, and Windows' exclusive handle. The package gives no error codes. */
const IN_USE = /Cannot lock port|resource busy|Access denied/i;
/** A pseudo-terminal has neither DTR nor RTS. */
const NO_LINES = /Inappropriate ioctl|Not a tty|Invalid argument/i;
/** A UART bears about this much difference between the two ends' rates. */
const RATE_TOLERANCE = 0.05;

function mendPosix(binding: Binding): void {
  const { poller } = binding;
  if (!poller) return;
  // Its wait to read cancels its wait to write, and the other way round, which stalls a long frame.
  const poll = poller.poll.bind(poller);
  poller.poll = (events = 0) =>
    poll(events | (poller.listenerCount('readable') && READABLE) | (poller.listenerCount('writable') && WRITABLE));
  // A line that has hung up reads as no bytes, and the package then reads again for ever.
  binding.read = async (buffer, offset, length) => {
    while (binding.fd !== null) {
      const result = await readBytes(binding.fd, buffer, offset, length, null).catch((error) => {
        if (error.code !== 'EAGAIN' && error.code !== 'EINTR') throw error;
      });
      if (result?.bytesRead === 0) throw new Error('the line hung up');
      if (result) return result;
      if (binding.fd !== null)
        await new Promise<void>((resolve, reject) =>
          poller.once('readable', (error: unknown) => (error ? reject(error) : resolve())),
        );
    }
    throw Object.assign(new Error('the port is closed'), { canceled: true });
  };
}

async function setUp(binding: Binding, { baudRate, lines }: SerialDevice): Promise<void> {
  mendPosix(binding);
  if (lines.dtr !== undefined || lines.rts !== undefined) {
    // Both change at once, or on Windows RTS first: RTS without DTR, even for a moment, resets an ESP32.
    const { dtr = true, rts = process.platform !== 'win32' } = lines;
    await binding.set({ dtr, rts }).catch((error) => {
      if (NO_LINES.test(causeOf(error))) return;
      throw new Error(`it cannot set DTR and RTS (${causeOf(error).replace(/^Error: |, cannot set$/g, '')})`);
    });
  }
  // A driver may put another rate in place of one that it lacks, with no error. macOS cannot be asked.
  const taken = (await binding.getBaudRate().catch(() => undefined))?.baudRate;
  if (taken && Math.abs(taken - baudRate) > RATE_TOLERANCE * baudRate)
    throw new Error(`its driver does not take ${baudRate} baud, and chose ${taken}`);
}

export async function openSerialPort(device: SerialDevice): Promise<SerialPort> {
  const { SerialPort } = await import('serialport').catch(() =>
    Promise.reject(new Error("serial ports need the package 'serialport': run npm install serialport")),
  );
  // On Windows `hupcl` is what raises DTR as the port opens.
  const port = new SerialPort({ path: device.path, baudRate: device.baudRate, hupcl: device.lines.dtr !== false });
  try {
    await once(port, 'open');
    if (port.port) await setUp(port.port, device);
    return port;
  } catch (error) {
    if (port.isOpen) await new Promise((resolve) => port.close(resolve));
    const cause = causeOf(error).replace(/^Error:? /, '');
    throw new Error(IN_USE.test(cause) ? 'it is in use by another program' : cause);
  }
}
