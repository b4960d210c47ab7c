/** Bytes and strings, as JSON and back. */
import type { IntegerNode } from '../../scl/language/payload';
import { Refusal } from '../core/errors';
import { type Input, isRecord, type Json, toHex } from '../core/json';
import { NO_BYTES } from './bytes';
import type { Cell } from './cells';
import { quoted } from './scalars';

const encoder = new TextEncoder();
const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Undefined for an array, whose elements are read one by one. */
export function readBytes(value: Input, field: string): Uint8Array | undefined {
  if (Array.isArray(value)) return undefined;
  if (value instanceof Uint8Array) return value;
  if (typeof value === 'string' && /\p{Surrogate}/u.test(value))
    throw new Refusal(field, 'has half of a surrogate pair, which UTF-8 cannot hold.');
  if (typeof value === 'string') return encoder.encode(value);
  if (!isRecord(value) || typeof value.hex !== 'string' || Object.keys(value).length > 1)
    throw new Refusal(field, `takes text, {"hex": "0a0b"} or an array of bytes, not ${quoted(value)}.`);
  const groups = value.hex.split(/[\s,:]+/).map((group) => group.replace(/^0x/i, ''));
  if (groups.some((group) => group.length % 2 === 1 || /[^\da-f]/i.test(group)))
    throw new Refusal(field, `takes pairs of hex digits, not ${quoted(value.hex)}.`);
  return Uint8Array.from(groups.join('').match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
}

/** The units of a string, without a terminator. */
export function readUnits(unit: IntegerNode, value: Input, field: string): Uint8Array | number[] {
  const narrow = unit.encoding === 'byte';
  let units: Uint8Array | number[] | undefined;
  if (Array.isArray(value)) {
    const numbers = value as number[];
    const limit = narrow ? 256 : 2 ** (8 * unit.size);
    const bad = numbers.findIndex((each) => !Number.isInteger(each) || each < 0 || each >= limit);
    if (bad >= 0) throw new Refusal(`${field}[${bad}]`, `takes 1 to ${limit - 1}, not ${quoted(value[bad])}.`);
    units = narrow ? Uint8Array.from(numbers) : numbers;
  } else if (narrow && (typeof value === 'string' || (typeof value === 'object' && value !== null))) {
    units = readBytes(value, field);
  } else if (typeof value === 'string') {
    units = (unit.size === 2 ? value.split('') : [...value]).map((each) => each.codePointAt(0) ?? 0);
  }
  if (!units) throw new Refusal(field, `takes a string, not ${quoted(value)}.`);
  if (units.includes(0)) throw new Refusal(field, 'is a string, so it cannot hold a zero.');
  return units;
}

export function showString(unit: IntegerNode, { bytes = NO_BYTES, units = [] }: Cell): Json {
  if (unit.encoding !== 'byte') {
    const isText = (each: number): boolean =>
      unit.size === 2 ? each <= 0xffff : each <= 0x10ffff && (each < 0xd800 || each > 0xdfff);
    return units.every(isText) ? units.map((each) => String.fromCodePoint(each)).join('') : units;
  }
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return { hex: toHex(bytes) };
  }
}
