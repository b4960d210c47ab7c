/**
 * Every distinct token spelling gets a number, so that tokens fit in typed arrays and compare as integers.
 * Most words are names of macros that are never used, so a word's string is only made when someone asks for it.
 * The table is shared by all compiles and only grows.
 */
import type { CodePage } from './encoding';

export type Word = number;

export const IDENTIFIER = 0;
export const NUMBER = 1;
export const STRING = 2;
export const CHARACTER = 3;
const PUNCTUATOR = 4;
export const OTHER = 5;

/** The bytes of all words: word `n` lies from `offsets[n]` to `offsets[n + 1]`. */
let pool = new Uint8Array(1 << 22);
let offsets = new Int32Array(1 << 17);
let kinds = new Uint8Array(1 << 17);
/** Open addressing over pairs of a hash and its word; word 0 marks a free slot. */
let slots = new Int32Array(1 << 19);
let count = 1;
const spellings = new Array<string | undefined>(offsets.length);
/** The words with characters beyond ASCII, which the pool cannot tell apart. */
const wideWords = new Map<string, Word>();
/** A narrow literal is the bytes of its file, so the same text in another code page is another word. */
const codePages = new Map<Word, CodePage>();

export function resized<T extends Int32Array | Uint8Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

/** Makes room for this many more words and bytes, so that `internBytes` need not check. */
export function reserve(words: number, bytes: number): void {
  if (offsets[count] + bytes > pool.length) pool = resized(pool, (offsets[count] + bytes) * 2);
  if (count + words + 2 < offsets.length) return;
  offsets = resized(offsets, offsets.length * 2);
  kinds = resized(kinds, kinds.length * 2);
  spellings.length = offsets.length;
  const old = slots;
  slots = new Int32Array(old.length * 2);
  const mask = slots.length - 2;
  for (let i = 0; i < old.length; i += 2) {
    if (old[i + 1] === 0) continue;
    let slot = (old[i] ^ (old[i] >>> 15)) & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = old[i];
    slots[slot + 1] = old[i + 1];
  }
}

/** Each byte of a word is mixed into its hash as `(hash * 31 + byte) & HASH_MASK`, which stays a small integer. */
export const HASH_MASK = 0x1ffffff;

/** For ASCII. The lexer works out the hash as it scans. */
export function internBytes(bytes: Uint8Array, start: number, end: number, kind: number, hash: number): Word {
  const table = slots;
  const stored = pool;
  const mask = table.length - 2;
  const length = end - start;
  const mixed = Math.imul(hash, 0x2c1b3c6d) >>> 2;
  let slot = (mixed ^ (mixed >>> 15)) & mask;
  for (let word = table[slot + 1]; word !== 0; word = table[slot + 1]) {
    if (table[slot] === mixed) {
      const offset = offsets[word];
      let same = 0;
      while (same < length && stored[offset + same] === bytes[start + same]) same++;
      if (same === length && offsets[word + 1] - offset === length) return word;
    }
    slot = (slot + 2) & mask;
  }
  const word = count++;
  const offset = offsets[word];
  for (let i = 0; i < length; i++) stored[offset + i] = bytes[start + i];
  offsets[word + 1] = offset + length;
  kinds[word] = kind;
  table[slot] = mixed;
  table[slot + 1] = word;
  return word;
}

function internWide(text: string, kind: number, page: CodePage | undefined): Word {
  const key = page ? `${page} ${text}` : text;
  let word = wideWords.get(key);
  if (word === undefined) {
    word = count++;
    offsets[word + 1] = offsets[word] + text.length;
    kinds[word] = kind;
    spellings[word] = text;
    wideWords.set(key, word);
    if (page) codePages.set(word, page);
  }
  return word;
}

const scratch = new Uint8Array(256);

/** A spelling keeps the kind with which it was first seen. */
export function intern(text: string, kind = IDENTIFIER, page?: CodePage): Word {
  const bytes = text.length <= scratch.length ? scratch : new Uint8Array(text.length);
  let hash = 0;
  reserve(1, text.length);
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 126) return internWide(text, kind, kind === STRING || kind === CHARACTER ? page : undefined);
    bytes[i] = code;
    hash = (hash * 31 + code) & HASH_MASK;
  }
  return internBytes(bytes, 0, text.length, kind, hash);
}

/** The word of a name that comes from outside; the end if it is not spelled like one. */
export function nameWord(text: string): Word {
  return /^[A-Za-z_$\x7f-\uffff][\w$\x7f-\uffff]*$/.test(text) ? intern(text) : END;
}

/** More than any word so far. */
export function wordRoom(): number {
  return offsets.length;
}

export function kindOf(word: Word): number {
  return kinds[word];
}

/** Of a literal with characters beyond ASCII, if its file is not Unicode. */
export function codePageOf(word: Word): CodePage | undefined {
  return codePages.get(word);
}

export function lengthOf(word: Word): number {
  return offsets[word + 1] - offsets[word];
}

export function spell(word: Word): string {
  let text = spellings[word];
  if (text === undefined) {
    text = asciiText(pool, offsets[word], offsets[word + 1]);
    spellings[word] = text;
  }
  return text;
}

/** One for each length. An array is spread twice as fast as a view of the pool. */
const characterLists = Array.from({ length: 128 }, (_, length) => new Array<number>(length).fill(0));

function asciiText(bytes: Uint8Array, start: number, end: number): string {
  if (end - start >= characterLists.length) return new TextDecoder().decode(bytes.subarray(start, end));
  const characters = characterLists[end - start];
  for (let at = start; at < end; at++) characters[at - start] = bytes[at];
  return String.fromCharCode.apply(null, characters);
}

/** Word 0 is the end of the input. */
export const END = 0;
kinds[END] = OTHER;

export const PUNCTUATORS = [
  ...'( ) [ ] { } , ; : ? ~ . # ## ... -> :: @ + - * / % & | ^ ! = < >'.split(' '),
  ...'++ -- << >> <= >= == != && || += -= *= /= %= &= |= ^= <<= >>='.split(' '),
];
for (const punctuator of PUNCTUATORS) intern(punctuator, PUNCTUATOR);

export const punctuator = (text: string): Word => intern(text, PUNCTUATOR);
export const LEFT_PAREN = punctuator('(');
export const RIGHT_PAREN = punctuator(')');
export const COMMA = punctuator(',');
export const HASH = punctuator('#');
export const PASTE = punctuator('##');
export const ELLIPSIS = punctuator('...');
/** Neighbours, so that the lexer spots both with one test. */
export const INCLUDE = intern('include');
export const INCLUDE_NEXT = intern('include_next');
