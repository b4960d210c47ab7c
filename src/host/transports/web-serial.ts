/** A serial port in the browser. */
import { causeOf } from '../core/errors';
import { drained, type SerialLines } from './serial';
import type { Receiver, Transport } from './transport';

/** What is used of Web Serial's `SerialPort`. */
export interface WebSerialPort {
  readonly readable: ReadableStream<Uint8Array> | null;
  readonly writable: WritableStream<Uint8Array> | null;
  open(options: { baudRate: number; bufferSize: number }): Promise<void>;
  close(): Promise<void>;
  setSignals?(signals: { dataTerminalReady?: boolean; requestToSend?: boolean }): Promise<void>;
}

/** The default of 255 bytes overruns whenever the page is busy. */
const BUFFER_SIZE = 2 ** 20;

const ignore = (): undefined => undefined;

class OpenPort {
  private readonly writer: WritableStreamDefaultWriter<Uint8Array> | undefined;
  private reader?: ReadableStreamDefaultReader<Uint8Array>;
  private closing = false;
  private draining?: Promise<void>;
  private readonly ended: Promise<void>;

  constructor(
    private readonly port: WebSerialPort,
    receiver: Receiver,
  ) {
    this.writer = port.writable?.getWriter();
    this.ended = this.read(receiver);
  }

  write(bytes: Uint8Array): void {
    this.writer?.write(bytes).catch(ignore);
  }

  async close(leaving?: number): Promise<void> {
    this.closing = true;
    // A write ends once its bytes are buffered. Closing the writer sends them; aborting it throws them away.
    this.draining = drained(this.writer?.close(), leaving);
    await this.draining;
    await this.reader?.cancel().catch(ignore);
    await this.ended;
  }

  private async read(receiver: Receiver): Promise<void> {
    // A framing error or an overrun ends one stream, and the port has another. An unplugged port has none.
    for (
      let stream = this.port.readable, last: unknown;
      stream && stream !== last && !this.closing;
      stream = this.port.readable
    ) {
      last = stream;
      const reader = stream.getReader();
      this.reader = reader;
      for (let chunk = await reader.read().catch(ignore); chunk?.value; chunk = await reader.read().catch(ignore))
        receiver.data(chunk.value);
      reader.releaseLock();
    }
    await this.draining;
    await this.writer?.abort().catch(ignore);
    this.writer?.releaseLock();
    await this.port.close().catch(ignore);
    if (!this.closing) receiver.closed('the port was unplugged');
  }
}

/** One at a time, and never by way of RTS without DTR, which resets an ESP32. */
async function setLines(port: WebSerialPort, { dtr, rts }: SerialLines): Promise<void> {
  const steps = [
    ...(dtr === undefined ? [] : [{ dataTerminalReady: dtr }]),
    ...(rts === undefined ? [] : [{ requestToSend: rts }]),
  ];
  for (const step of rts ? steps : steps.reverse()) {
    if (!port.setSignals) throw new Error('it has no setSignals');
    await port.setSignals(step);
  }
}

/** A browser gives one error for whatever the system refused. */
const OPEN_CAUSES: Record<string, string> = {
  InvalidStateError: 'it is in use by this page',
  NetworkError: 'it is in use by another program or tab, or the system refuses the port or its rate',
};

/** `port` may be a function, since a board that is plugged in again is a new port. */
export function webSerialTransport(
  port: WebSerialPort | (() => Promise<WebSerialPort>),
  baudRate = 115200,
  lines: SerialLines = {},
): Transport {
  return {
    name: `the serial port at ${baudRate} baud`,
    resetsOnOpen: true,
    baudRate,
    async open(receiver) {
      const chosen = typeof port === 'function' ? await port() : port;
      await chosen.open({ baudRate, bufferSize: BUFFER_SIZE }).catch((error) => {
        throw new Error(OPEN_CAUSES[error?.name] ?? causeOf(error));
      });
      await setLines(chosen, lines).catch(async (error) => {
        await chosen.close().catch(ignore);
        throw new Error(`it cannot set DTR and RTS (${causeOf(error)})`);
      });
      return new OpenPort(chosen, receiver);
    },
  };
}
