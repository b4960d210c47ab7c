import { expect, it } from 'vitest';
import type { SerialLines } from './serial';
import { webSerialTransport } from './web-serial';

/** As in a browser, a write only fills a buffer, which `close` sends and `abort` throws away. */
function standIn() {
  const state = { sent: [] as number[], dataTerminalReady: true, requestToSend: true, wasReset: false };
  const buffered: number[] = [];
  const port = {
    readable: new ReadableStream<Uint8Array>(),
    writable: new WritableStream<Uint8Array>({
      write: (bytes) => void buffered.push(...bytes),
      close: () => void state.sent.push(...buffered),
    }),
    open: async () => undefined,
    close: async () => undefined,
    async setSignals(signals: object) {
      for (const [line, level] of Object.entries(signals).sort()) {
        Object.assign(state, { [line]: level });
        state.wasReset ||= state.requestToSend && !state.dataTerminalReady;
      }
    },
  };
  const open = (lines?: SerialLines) =>
    webSerialTransport(port, 250_000, lines).open({ data() {}, closed() {} }, new AbortController().signal);
  return { state, port, open };
}

it('sends the last frame before it closes', async () => {
  const { state, open } = standIn();
  const channel = await open();
  channel.write(Uint8Array.of(1, 2));
  await channel.close();
  expect(state.sent).toEqual([1, 2]);
});

it.each([false, true])("sets both lines to %s without tripping an ESP32's reset", async (level) => {
  const { state, open } = standIn();
  Object.assign(state, { dataTerminalReady: !level, requestToSend: !level });
  await open({ dtr: level, rts: level });
  expect(state).toMatchObject({ dataTerminalReady: level, requestToSend: level, wasReset: false });
});

it('says that a port may be in use', async () => {
  const { port, open } = standIn();
  port.open = () => Promise.reject(new DOMException('Failed to open serial port.', 'NetworkError'));
  await expect(open()).rejects.toThrow('in use');
});
