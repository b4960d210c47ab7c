/** A peer that speaks frames byte by byte, written from docs/protocol.md alone, to send what no proxy would. */
import { once } from 'node:events';
import { connect } from 'node:net';
import { crc32 } from 'node:zlib';

export function varint(value: number | bigint) {
  const bytes = [];
  for (let rest = BigInt(value); ; rest >>= 7n) {
    if (rest < 128n) return [...bytes, Number(rest)];
    bytes.push(Number(rest & 127n) | 128);
  }
}

export function frame(content: number[]) {
  const check = Buffer.alloc(4);
  check.writeUInt32LE(crc32(Buffer.from(content)));
  const escaped = [...content, ...check].flatMap((byte) =>
    byte === 0xc0 ? [0xdb, 0xdc] : byte === 0xdb ? [0xdb, 0xdd] : [byte],
  );
  return Buffer.from([0xc0, ...escaped, 0xc0]);
}

export const HELLO = [0xc1, 1, 99, 8];

export async function rawPeer(port: number) {
  const socket = connect(port, '127.0.0.1').setNoDelay();
  await once(socket, 'connect');
  let pending = Buffer.alloc(0);
  let wake = () => {};
  socket.on('data', (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    wake();
  });
  socket.on('close', () => wake()).on('error', () => {});
  const peer = {
    socket,
    /** The next whole frame, without its checksum. Abandoned ones are passed over. */
    async next(): Promise<number[]> {
      for (;;) {
        const end = pending.indexOf(0xc0);
        if (end < 0) {
          if (socket.closed) throw new Error('The target closed the connection.');
          await new Promise<void>((resolve) => {
            wake = resolve;
          });
          continue;
        }
        const text = pending.subarray(0, end).toString('latin1');
        pending = pending.subarray(end + 1);
        const bytes = Buffer.from(
          text.replace(/\xdb([\xdc\xdd])/g, (_, code) => (code === '\xdc' ? '\xc0' : '\xdb')),
          'latin1',
        );
        if (bytes.length > 4 && crc32(bytes.subarray(0, -4)) === bytes.readUInt32LE(bytes.length - 4))
          return [...bytes.subarray(0, -4)];
      }
    },
    exchange(content: number[]) {
      socket.write(frame(content));
      return peer.next();
    },
  };
  return peer;
}
