/** Does a debug probe's part of RTT, for a simulator that keeps its RAM in a file: channel 0 is served on a socket. */
import { readSync, writeSync } from 'node:fs';
import type { Socket } from 'node:net';

export interface Ram {
  descriptor: number;
  /** The address of the file's first byte, and how much of it the firmware uses. */
  base: number;
  size: number;
}

const ID = 'SEGGER RTT\0';
/** The control block has its id, two counts, and then the rings: those to the host first. */
const [UP_COUNT, RINGS, RING_BYTES] = [16, 24, 24];
const [BUFFER, SIZE, WRITTEN, READ] = [4, 8, 12, 16];
const POLL_MS = 1;
const SEARCH_MS = 100;

/** It ends with the socket. Bytes that the ring has no room for wait. */
export function serveRtt({ descriptor, base, size }: Ram, socket: Socket): void {
  const read = (at: number, length: number): Buffer => {
    const bytes = Buffer.alloc(length);
    readSync(descriptor, bytes, 0, length, at);
    return bytes;
  };
  const setWord = (at: number, value: number): void => {
    const bytes = Buffer.alloc(4);
    bytes.writeUInt32LE(value);
    writeSync(descriptor, bytes, 0, 4, at);
  };
  /** Undefined while it makes no sense, as after the firmware has written over it. */
  const ringAt = (at: number) => {
    const words = read(at, RING_BYTES);
    const [address, length, written, taken] = [BUFFER, SIZE, WRITTEN, READ].map((field) => words.readUInt32LE(field));
    const isSound = address >= base && address + length <= base + size && written < length && taken < length;
    return isSound ? { start: address - base, length, written, taken } : undefined;
  };

  let block = -1;
  let waiting = Buffer.alloc(0);

  function exchange(): void {
    const [upAt, downAt] = [0, read(block + UP_COUNT, 4).readUInt32LE()].map(
      (ring) => block + RINGS + ring * RING_BYTES,
    );
    const [up, down] = [ringAt(upAt), ringAt(downAt)];
    if (up && up.written !== up.taken) {
      const end = up.written > up.taken ? up.written : up.length;
      socket.write(read(up.start + up.taken, end - up.taken));
      setWord(upAt + READ, end % up.length);
    }
    if (down && waiting.length > 0) {
      const free = (down.taken - down.written - 1 + down.length) % down.length;
      const count = Math.min(waiting.length, free, down.length - down.written);
      writeSync(descriptor, waiting, 0, count, down.start + down.written);
      setWord(downAt + WRITTEN, (down.written + count) % down.length);
      waiting = waiting.subarray(count);
    }
  }

  function poll(): void {
    if (socket.destroyed) return;
    if (block < 0) block = read(0, size).indexOf(ID);
    if (block >= 0) exchange();
    setTimeout(poll, block < 0 ? SEARCH_MS : POLL_MS);
  }

  socket.setNoDelay().on('error', () => socket.destroy());
  socket.on('data', (bytes) => {
    waiting = Buffer.concat([waiting, bytes]);
  });
  poll();
}
