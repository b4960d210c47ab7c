/** The values of numbers, characters and strings. */
import { layoutOf } from '../layout/sizes';
import { basicType } from '../model/queries';
import type { IntegerName } from '../model/types';
import type { Target } from '../options/target';
import { bytesInFile, type CodePage, decodeAs } from '../source/encoding';
import { codePageOf, spell, type Word } from '../source/words';

export interface IntegerLiteral {
  value: bigint;
  unsigned: boolean;
  /** How many `L`s its suffix has. */
  longs: number;
  decimal: boolean;
}

const PLAIN_INTEGER = /^(?:0x[\da-fA-F]{1,16}|[1-9]\d{0,18}|0)$/;
const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?(?:ll?|i(?:8|16|32|64)|z)?|(?:ll?|z)u)$/;

export function parseInteger(text: string): IntegerLiteral | undefined {
  if (PLAIN_INTEGER.test(text)) return { value: BigInt(text), unsigned: false, longs: 0, decimal: text[0] !== '0' };
  const match = text.length < 200 ? INTEGER.exec(text.toLowerCase().replaceAll("'", '')) : null;
  if (!match) return undefined;
  const [, digits, suffix] = match;
  return {
    value: BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits),
    unsigned: suffix.includes('u'),
    longs: /ll|64/.test(suffix) ? 2 : /[lz]/.test(suffix) ? 1 : 0,
    decimal: digits[0] !== '0',
  };
}

export function parseFloating(text: string): { value: number; type: 'float' | 'double' | 'long double' } | undefined {
  const plain = text.toLowerCase().replaceAll("'", '');
  const decimal = /^((?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)(f\d*x?|[lq])?$/.exec(plain);
  const hex = /^0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)([fl])?$/.exec(plain);
  const suffix = decimal?.[2] ?? hex?.[4];
  const type = suffix === 'f' ? 'float' : suffix === 'l' ? 'long double' : 'double';
  if (decimal) return { value: Number(decimal[1]), type };
  if (!hex) return undefined;
  return { value: Number.parseInt(`0${hex[1]}${hex[2]}`, 16) * 2 ** (Number(hex[3]) - 4 * hex[2].length), type };
}

const ESCAPES = new Map(Object.entries({ a: 7, b: 8, e: 27, f: 12, n: 10, r: 13, t: 9, v: 11 }));
const PIECE = /\\(?:x([\da-fA-F]+)|([0-7]{1,3})|u([\da-fA-F]{4})|U([\da-fA-F]{8})|(.))|[^\\]+/gs;

/** The element type that a literal's prefix gives it. */
export function literalElement(text: string): IntegerName {
  return text[0] === 'L' ? 'wchar_t' : text[0] === 'U' ? 'char32_t' : /^u(?!8)/.test(text) ? 'char16_t' : 'char';
}

/** The elements of a literal, without a terminator: the file's own bytes, or UTF-16 or UTF-32 by their size. */
export function literalUnits(word: Word, element: IntegerName, target: Target): number[] {
  const text = spell(word);
  // Only Microsoft's compiler converts a `u8` literal from the file's code page.
  const filePage = text.startsWith('u8') && target.dialect === 'microsoft' ? undefined : codePageOf(word);
  const size = element === 'char' ? 1 : (layoutOf(basicType(element), target)?.size ?? 1);
  const units: number[] = [];
  const append = (piece: string, page?: CodePage): void => {
    if (size === 1)
      for (const byte of page ? bytesInFile(piece, page) : new TextEncoder().encode(piece)) units.push(byte);
    else if (size === 2) for (let i = 0; i < piece.length; i++) units.push(piece.charCodeAt(i));
    else for (const character of piece) units.push(character.codePointAt(0) ?? 0);
  };
  const raw = /^\w*R"([^(]*)\((.*)\)\1"$/s.exec(text);
  if (raw) append(raw[2], filePage);
  const body = raw ? '' : text.slice(text.search(/["']/) + 1, -1);
  for (const [piece, hex, octal, short, long, other] of body.matchAll(PIECE)) {
    if (hex || octal) units.push(Number.parseInt(hex?.slice(-8) ?? octal, hex ? 16 : 8) % 2 ** (size * 8));
    else if (short || long) append(String.fromCodePoint(Math.min(Number.parseInt(short ?? long, 16), 0x10ffff)));
    else if (ESCAPES.has(other)) units.push(ESCAPES.get(other) ?? 0);
    else append(other ?? piece, filePage);
  }
  return units;
}

export function unitsToText(units: readonly number[], narrow: boolean, page?: CodePage): string {
  if (narrow) return decodeAs(Uint8Array.from(units), page ?? 'utf-8');
  return units.map((unit) => String.fromCodePoint(Math.min(unit, 0x10ffff))).join('');
}

export function characterValue(word: Word, target: Target): bigint {
  const text = spell(word);
  const element = literalElement(text);
  const units = literalUnits(word, element, target);
  if (element !== 'char') return BigInt(units.at(-1) ?? 0);
  const value = units.slice(-4).reduce((packed, unit) => (packed << 8n) | BigInt(unit), 0n);
  if (units.length > 1) return BigInt.asIntN(32, value);
  return target.plainCharIsUnsigned || text[0] === 'u' ? value : BigInt.asIntN(target.scalars.char.size * 8, value);
}
