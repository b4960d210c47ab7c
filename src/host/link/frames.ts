/** "Frames" in docs/protocol.md. */
import { crc32 } from '../../wire/crc32';
import { LARGEST_PAYLOAD } from '../codec/layout';

const [END, ESCAPE, ESCAPED_END, ESCAPED_ESCAPE] = [0xc0, 0xdb, 0xdc, 0xdd];
export const CRC_BYTES = 4;

export function frameOf(header: number, body: Uint8Array): Uint8Array {
  const content = new Uint8Array(1 + body.length + CRC_BYTES);
  content[0] = header;
  content.set(body, 1);
  new DataView(content.buffer).setUint32(1 + body.length, crc32(content.subarray(0, -CRC_BYTES)), true);
  const frame = new Uint8Array(2 * content.length + 2).fill(END);
  let length = 1;
  for (const byte of content) {
    if (byte === END || byte === ESCAPE) {
      frame[length++] = ESCAPE;
      frame[length++] = byte === END ? ESCAPED_END : ESCAPED_ESCAPE;
    } else frame[length++] = byte;
  }
  return frame.slice(0, length + 1);
}

/** Told of what is not, or not yet, a sound frame. */
export interface Leftovers {
  /** Bytes as they came. They may still turn out to be the start of a sound frame. */
  unfinished(bytes: Uint8Array): void;
  /** A delimiter ended something else than a sound frame, or nothing. */
  damaged(content: Uint8Array): void;
}

/** Finds the sound frames in a stream, however it is cut up and whatever else it holds. */
export class Deframer {
  private buffer = new Uint8Array(256);
  private length = 0;
  private escaped = false;
  private spoiled = false;

  constructor(
    private readonly onFrame: (header: number, body: Uint8Array) => void,
    private readonly leftovers?: Leftovers,
  ) {}

  /** What has come of a frame that may yet be sound. */
  get content(): Uint8Array {
    return this.buffer.subarray(0, this.spoiled ? 0 : this.length);
  }

  push(bytes: Uint8Array): void {
    let start = 0;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === END) {
        this.finish(bytes, start, at);
        start = at + 1;
      } else if (this.escaped) {
        this.escaped = false;
        this.spoiled ||= byte !== ESCAPED_END && byte !== ESCAPED_ESCAPE;
        this.add(byte === ESCAPED_END ? END : ESCAPE);
      } else if (byte === ESCAPE) this.escaped = true;
      else this.add(byte);
    }
    if (start < bytes.length) this.leftovers?.unfinished(bytes.subarray(start));
  }

  private add(byte: number): void {
    this.spoiled ||= this.length === LARGEST_PAYLOAD;
    if (this.spoiled) return;
    if (this.length === this.buffer.length) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer[this.length++] = byte;
  }

  private finish(bytes: Uint8Array, from: number, to: number): void {
    const { buffer, length } = this;
    const end = this.spoiled || this.escaped ? 0 : this.length - CRC_BYTES;
    this.length = 0;
    this.escaped = this.spoiled = false;
    const crc = (buffer[end] | (buffer[end + 1] << 8) | (buffer[end + 2] << 16) | (buffer[end + 3] << 24)) >>> 0;
    if (end >= 1 && crc === crc32(buffer.subarray(0, end))) this.onFrame(buffer[0], buffer.slice(1, end));
    else {
      if (from < to) this.leftovers?.unfinished(bytes.subarray(from, to));
      this.leftovers?.damaged(buffer.subarray(0, length));
    }
  }
}
