/**
 * The page's end of the bridge of `scl studio --device`. Binary messages are the device's bytes. The bridge sends one
 * text message once the device is open; the page's text messages count the bytes that it has dealt with, since a
 * WebSocket has no flow control of its own.
 */
import { parseSerialName } from './serial';
import type { Transport } from './transport';

/** Relative to the Studio. A plain GET gives `{"device": ...}`, with null if there is none. */
export const BRIDGE_PATH = 'bridge';

export function bridgeTransport(url: string, name: string): Transport {
  return {
    name,
    resetsOnOpen: name.startsWith('SERIAL:'),
    baudRate: parseSerialName(name)?.baudRate,
    open: (receiver, signal) =>
      new Promise((resolve, reject) => {
        const socket = new WebSocket(url);
        socket.binaryType = 'arraybuffer';
        signal.addEventListener('abort', () => socket.close());
        const send = (data: string | Uint8Array): void => {
          if (socket.readyState === WebSocket.OPEN) socket.send(data as string | BufferSource);
        };
        socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
          if (typeof data === 'string') resolve({ write: send, close: () => socket.close() });
          else {
            send(`${data.byteLength}`);
            receiver.data(new Uint8Array(data));
          }
        };
        socket.onclose = ({ reason }) => {
          const cause = reason || 'scl studio is not running';
          reject(new Error(cause));
          receiver.closed(cause);
        };
      }),
  };
}
