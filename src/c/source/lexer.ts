/**
 * Splits a whole file into preprocessing tokens, once; the result serves every compile that reads the file.
 *
 * `#pragma scl_*` lines are set aside from the other tokens. An edit that changes only pragmas, comments or spacing
 * therefore leaves `codes` as it was, and with it everything that was parsed from them.
 *
 * `scanCommon` is most of a first compile's time. It is kept small, and leaves all that is rare to its caller, because
 * the engine throws its machine code away whenever it takes a path that it has not taken before.
 */

import { JoinedText, WIDE } from './joined-text';
import { LIMITS } from './limits';
import {
  CHARACTER,
  HASH,
  HASH_MASK,
  IDENTIFIER,
  INCLUDE,
  INCLUDE_NEXT,
  intern,
  internBytes,
  lengthOf,
  NUMBER,
  OTHER,
  PUNCTUATORS,
  punctuator,
  reserve,
  resized,
  STRING,
  spell,
  type Word,
} from './words';

/** A token's code is its word shifted left by `FLAG_BITS`, with these. */
export const SPACE = 1;
export const LINE_START = 2;
export const FLAG_BITS = 2;
/** The code of a `#` that opens a directive. */
export const DIRECTIVE = (HASH << FLAG_BITS) | LINE_START | SPACE;

export interface Tokens {
  codes: Int32Array;
  /** Offsets in the joined text. */
  starts: Int32Array;
}

/** Its tokens begin with `#` and `pragma`. */
export interface PragmaLine extends Tokens {
  /** The index of the token that follows the line. */
  before: number;
  /** It stood in an `#ifdef _SCL` with nothing but pragmas, which was set aside too. */
  guarded: boolean;
}

/** The last token is the end of the input, and starts a line. */
export interface LexedText extends Tokens {
  pragmas: PragmaLine[];
  /** Where a comment opens that never closes. */
  openComment: number | undefined;
}

export function tokenEnd({ codes, starts }: Tokens, index: number): number {
  return starts[index] + lengthOf(codes[index] >> FLAG_BITS);
}

// The classes of bytes. The first two are also the kinds of the words that they begin.
const LETTER = IDENTIFIER;
const DIGIT = NUMBER;
/** These may continue a word in a way that `scanCommon` does not know. */
const AWKWARD = 2;
const DOT = 3;
const SIGN = 4;
const SYMBOL = 5;
const BLANK = 6;
const NEWLINE = 7;

const classes = new Uint8Array(256).fill(SYMBOL);
for (const [kind, characters] of [
  [LETTER, 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_$'],
  [DIGIT, '0123456789'],
  [AWKWARD, `"'${String.fromCharCode(WIDE)}`],
  [DOT, '.'],
  [SIGN, '+-'],
  [BLANK, ' \t\v\f\0\x1a\x1f'],
  [NEWLINE, '\r\n'],
] as const) {
  for (const character of characters) classes[character.charCodeAt(0)] = kind;
}

const DIGRAPHS = new Map(Object.entries({ '<:': '[', ':>': ']', '<%': '{', '%>': '}', '%:': '#', '%:%:': '##' }));
const SYMBOLS = new Set([...PUNCTUATORS, ...DIGRAPHS.keys()]);
/** The punctuator that two bytes begin with, and its length; 0 where they do not settle it. */
const pairWords = new Uint8Array(1 << 14);
for (const text of PUNCTUATORS.toSorted((a, b) => a.length - b.length)) {
  const row = text.charCodeAt(0) << 7;
  if (text.length === 1) pairWords.fill(punctuator(text) * 4 + 1, row, row + 128);
  else if (text.length === 2) pairWords[row | text.charCodeAt(1)] = punctuator(text) * 4 + 2;
}
for (const text of [...DIGRAPHS.keys(), '//', '..', ...[...'0123456789'].map((digit) => `.${digit}`)]) {
  pairWords[(text.charCodeAt(0) << 7) | text.charCodeAt(1)] = 0;
}

const [PRAGMA, IFDEF, ENDIF, SCL] = ['pragma', 'ifdef', 'endif', '_SCL'].map((name) => intern(name));

/** Tokens to a call of `scanCommon`. */
const BATCH = 2048;

/** Reused, so that each file's arrays are allocated once, at their final size. */
let bytes = new Uint8Array(1 << 21);
let codes = new Int32Array(1 << 18);
let starts = new Int32Array(1 << 18);
/** The lexer's offset, its count of tokens, the next token's flags, and where the last comment opened. */
const state = new Int32Array(4);

function commentEnd(text: Uint8Array, from: number, length: number): number {
  let at = from;
  while (at < length && (text[at] !== 47 || text[at - 1] !== 42)) at++;
  return at + 1;
}

function lineEnd(text: Uint8Array, from: number): number {
  let at = from;
  while (classes[text[at]] !== NEWLINE) at++;
  return at;
}

/** Reads names, plain numbers and most punctuators. Stops before anything else, and after `#include` and its like. */
function scanCommon(text: Uint8Array, length: number, into: Int32Array, offsets: Int32Array): void {
  let at = state[0];
  let count = state[1];
  let flags = state[2];
  for (const limit = count + BATCH; at < length && count < limit; ) {
    const start = at;
    const byte = text[at];
    const kind = classes[byte];
    if (kind >= BLANK) {
      flags |= (kind - BLANK) * LINE_START + SPACE;
      at++;
      while (text[at] === 32) at++;
      continue;
    }
    let word = 0;
    if (kind <= DIGIT) {
      let hash = byte;
      let next = classes[text[++at]];
      for (; next <= DIGIT; next = classes[text[++at]]) hash = (hash * 31 + text[at]) & HASH_MASK;
      // A name ends at anything but a quote or a wide character; a number may also go on with `.` or a sign.
      if (next > AWKWARD + kind * (SIGN - AWKWARD)) word = internBytes(text, start, at, kind, hash);
    } else {
      const second = text[at + 1];
      if (byte === 47 && second === 42) {
        at = commentEnd(text, at + 3, length);
        state[3] = start;
        flags |= SPACE;
        continue;
      }
      const entry = pairWords[(byte << 7) | second];
      at += entry & 3;
      // `<<=` and `>>=` are the only punctuators that go on from a pair.
      word = text[at] === 61 && at - start === 2 ? 0 : entry >> 2;
    }
    if (word === 0) {
      at = start;
      break;
    }
    into[count] = (word << FLAG_BITS) | flags;
    offsets[count++] = start;
    flags = 0;
    if (word >= INCLUDE && word <= INCLUDE_NEXT) break;
  }
  state[0] = at;
  state[1] = count;
  state[2] = flags;
}

/** A quote that is never closed takes the rest of its line, as in `#error can't`. */
function quoted(quoteAt: number): [end: number, kind: number] {
  const quote = bytes[quoteAt];
  let at = quoteAt + 1;
  for (; classes[bytes[at]] !== NEWLINE; at++) {
    if (bytes[at] === quote) return [at + 1, quote === 34 ? STRING : CHARACTER];
    if (bytes[at] === 92 && classes[bytes[at + 1]] !== NEWLINE) at++;
  }
  return [at, OTHER];
}

function rawString(text: JoinedText, quoteAt: number): [end: number, kind: number] | undefined {
  const delimiter = /^"([^\s()\\"]{0,16})\(/.exec(text.slice(quoteAt, Math.min(quoteAt + 18, text.length)))?.[1];
  if (delimiter === undefined) return undefined;
  const closing = `)${delimiter}"`;
  for (let at = quoteAt; at < text.length; at++) {
    if (bytes[at] === 41 && text.slice(at, at + closing.length) === closing) return [at + closing.length, STRING];
  }
  return [text.length, OTHER];
}

const continuesName = (at: number): boolean => classes[bytes[at]] <= DIGIT || bytes[at] === WIDE;

function numberEnd(start: number): number {
  for (let at = start + 1; ; at++) {
    const exponent = classes[bytes[at]] === SIGN && ((bytes[at - 1] | 32) === 101 || (bytes[at - 1] | 32) === 112);
    const separator = bytes[at] === 39 && continuesName(at + 1) && (bytes[at + 2] !== 39 || continuesName(at + 3));
    if (!continuesName(at) && bytes[at] !== 46 && !exponent && !separator) return at;
  }
}

/** Any token at all. */
function anyToken(text: JoinedText, start: number): [end: number, kind: number] | Word {
  const kind = classes[bytes[start]];
  if (kind === DIGIT || (kind === DOT && classes[bytes[start + 1]] === DIGIT)) return [numberEnd(start), NUMBER];
  if (continuesName(start)) {
    let end = start;
    while (continuesName(end)) end++;
    const prefix = classes[bytes[end]] === AWKWARD && /^(?:[LuU]|u8)?(R?)$/.exec(text.slice(start, end));
    return (prefix && (prefix[1] ? rawString(text, end) : quoted(end))) || [end, IDENTIFIER];
  }
  if (kind === AWKWARD) return quoted(start);
  const ahead = String.fromCharCode(bytes[start], bytes[start + 1], bytes[start + 2], bytes[start + 3]);
  // `<::` opens template arguments, not a bracket.
  for (let length = ahead.startsWith('<::') ? 1 : 4; length > 0; length--) {
    const symbol = ahead.slice(0, length);
    if (!SYMBOLS.has(symbol)) continue;
    state[0] = start + length;
    return punctuator(DIGRAPHS.get(symbol) ?? symbol);
  }
  return [start + 1, OTHER];
}

/** After `#include`. In a header's name a backslash escapes nothing and `//` opens no comment. */
function headerName(): [end: number, kind: number] | undefined {
  const last = state[1] - 1;
  const name = last > 0 && codes[last - 1] === DIRECTIVE && state[2] <= SPACE ? codes[last] >> FLAG_BITS : 0;
  if (name !== INCLUDE && name !== INCLUDE_NEXT) return undefined;
  for (; classes[bytes[state[0]]] === BLANK; state[0]++) state[2] = SPACE;
  const start = state[0];
  if (bytes[start] !== 60 && bytes[start] !== 34) return undefined;
  const length = bytes.subarray(start + 1, lineEnd(bytes, start)).indexOf(bytes[start] === 60 ? 62 : 34);
  return length < 0 ? undefined : [start + length + 2, STRING];
}

/** Goes on from where `scanCommon` stopped, by at most one token. */
function scanRare(text: JoinedText): void {
  const header = headerName();
  const start = state[0];
  if (classes[bytes[start]] >= BLANK || (bytes[start] === 47 && bytes[start + 1] === 42)) return;
  if (bytes[start] === 47 && bytes[start + 1] === 47) {
    state[0] = lineEnd(bytes, start);
    return;
  }
  let found = header ?? anyToken(text, start);
  if (typeof found !== 'number') {
    state[0] = found[0];
    found = intern(text.slice(start, found[0]), found[1], text.codePage);
  }
  codes[state[1]] = (found << FLAG_BITS) | state[2];
  starts[state[1]++] = start;
  state[2] = 0;
}

/** Moves SCL's lines out of the first `total` tokens. Returns how many are left. */
function setPragmasAside(total: number, pragmas: PragmaLine[]): number {
  const wordAt = (index: number): Word => codes[index] >> FLAG_BITS;
  let kept = 0;
  let from = 0;
  // Past the limit the lines stay, and the preprocessor reports it.
  for (let hash = 0; hash < total && from - kept <= LIMITS.directiveTokens; hash++) {
    if (codes[hash] !== DIRECTIVE) continue;
    const name = wordAt(hash + 1);
    if (name !== PRAGMA && name !== ENDIF) continue;
    const end = nextLine(codes, hash);
    if (end === hash + 1) continue;
    if (name === PRAGMA && (end === hash + 2 || !spell(wordAt(hash + 2)).startsWith('scl_'))) continue;
    if (kept < from) {
      codes.copyWithin(kept, from, hash);
      starts.copyWithin(kept, from, hash);
    }
    kept += hash - from;
    from = hash;
    if (name === PRAGMA) {
      pragmas.push({ codes: codes.slice(hash, end), starts: starts.slice(hash, end), before: kept, guarded: false });
    } else if (kept >= 3 && codes[kept - 3] === DIRECTIVE && wordAt(kept - 2) === IFDEF && wordAt(kept - 1) === SCL) {
      for (let i = pragmas.length - 1; i >= 0 && pragmas[i].before === kept; i--) {
        Object.assign(pragmas[i], { before: kept - 3, guarded: true });
      }
      kept -= 3;
    } else continue;
    from = end;
  }
  codes.copyWithin(kept, from, total);
  starts.copyWithin(kept, from, total);
  return kept + total - from;
}

/** Stops at the limit on tokens. */
export function lex(text: JoinedText): LexedText {
  const { length } = text;
  const scratch = { bytes, codes, starts };
  if (text.room > bytes.length) bytes = new Uint8Array(text.room);
  text.writeTo(bytes);
  state.set([0, 0, LINE_START | SPACE, 0]);
  while (state[0] < length && state[1] < LIMITS.tokens) {
    if (state[1] + BATCH + 2 > codes.length) {
      codes = resized(codes, codes.length * 2);
      starts = resized(starts, starts.length * 2);
    }
    reserve(BATCH + 1, length - state[0]);
    scanCommon(bytes, length, codes, starts);
    if (state[0] < length) scanRare(text);
  }
  codes[state[1]] = LINE_START | SPACE;
  starts[state[1]] = length;
  const pragmas: PragmaLine[] = [];
  const count = text.mentionsScl ? setPragmasAside(state[1] + 1, pragmas) : state[1] + 1;
  const openComment = state[0] > length ? state[3] : undefined;
  const result = { codes: codes.slice(0, count), starts: starts.slice(0, count), pragmas, openComment };
  ({ bytes, codes, starts } = scratch);
  return result;
}

/** The words of a scrap of text, such as the result of `##`, as codes. There is no end token. */
export function lexFragment(text: string): Int32Array {
  // The leading token keeps a `#` from opening a directive.
  return lex(new JoinedText(`;${text}`)).codes.subarray(1, -1);
}

/** The index of the token that starts the next line. */
export function nextLine(tokenCodes: Int32Array, index: number): number {
  let at = index + 1;
  while ((tokenCodes[at] & LINE_START) === 0) at++;
  return at;
}
