/** The primitives of the wire. Both directions have one interface, so that one walk serves both. */
import { CallError } from '../core/errors';

/** A writer sends the value and gives it back. A reader ignores it, and gives what came. */
export interface Mover {
  readonly reading: boolean;
  byte(value?: number): number;
  unsigned(value?: bigint): bigint;
  /** An unsigned varint that is known to fit a number. */
  count(value?: number): number;
  float(size: 4 | 8, value?: number): number;
  /** Exactly `length` bytes; a writer pads with zeros. */
  raw(length: number, bytes?: Uint8Array): Uint8Array;
  /** Bytes, and then a zero that lies within `limit`. */
  text(limit: number, bytes?: Uint8Array): Uint8Array;
}

export const NO_BYTES = new Uint8Array();
const scratch = new DataView(new ArrayBuffer(8));
const scratchBytes = new Uint8Array(scratch.buffer);
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

export class Writer implements Mover {
  readonly reading = false;
  private buffer = new Uint8Array(64);
  private length = 0;

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  byte(value = 0): number {
    this.reserve(1);
    this.buffer[this.length++] = value;
    return value;
  }

  unsigned(value = 0n): bigint {
    let rest = value;
    for (; rest > 0x7fn; rest >>= 7n) this.byte(Number(rest & 0x7fn) | 0x80);
    this.byte(Number(rest));
    return value;
  }

  count(value = 0): number {
    this.unsigned(BigInt(value));
    return value;
  }

  float(size: 4 | 8, value = 0): number {
    if (size === 4) scratch.setFloat32(0, value, true);
    else scratch.setFloat64(0, value, true);
    this.raw(size, scratchBytes);
    return value;
  }

  raw(length: number, bytes: Uint8Array = NO_BYTES): Uint8Array {
    this.reserve(length);
    this.buffer.set(bytes.subarray(0, length), this.length);
    this.length += length;
    return bytes;
  }

  text(_limit: number, bytes: Uint8Array = NO_BYTES): Uint8Array {
    return this.raw(bytes.length + 1, bytes);
  }

  string(text: string): void {
    this.text(Infinity, encoder.encode(text));
  }

  private reserve(more: number): void {
    if (this.length + more <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + more));
    larger.set(this.bytes);
    this.buffer = larger;
  }
}

export class Reader implements Mover {
  readonly reading = true;
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  peek(): number | undefined {
    return this.bytes[this.at];
  }

  byte(): number {
    if (this.at >= this.bytes.length) throw new CallError('MALFORMED');
    return this.bytes[this.at++];
  }

  unsigned(): bigint {
    let value = 0n;
    for (let shift = 0n; shift < 70n; shift += 7n) {
      const byte = this.byte();
      value |= BigInt(byte & 0x7f) << shift;
      if (byte < 0x80 && value >> 64n === 0n) return value;
    }
    throw new CallError('TOO_WIDE');
  }

  count(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 64; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new CallError('TOO_WIDE');
  }

  float(size: 4 | 8): number {
    for (let index = 0; index < size; index++) scratchBytes[index] = this.byte();
    return size === 4 ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
  }

  raw(length: number): Uint8Array {
    if (length > this.left) throw new CallError('MALFORMED');
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  text(limit: number): Uint8Array {
    const length = this.bytes.indexOf(0, this.at) - this.at;
    if (length < 0 || length >= limit) throw new CallError('STRING');
    return this.raw(length + 1).subarray(0, length);
  }

  string(): string {
    return decoder.decode(this.text(Infinity));
  }

  end(): void {
    if (this.left > 0) throw new CallError('MALFORMED');
  }
}
