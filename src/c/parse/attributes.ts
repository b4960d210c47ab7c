/** Attributes in all their spellings, and the vendors' keywords, which are read as attributes. */

import { badDeclaration } from '../diagnostics/messages';
import { integerOfSize, isSigned, layoutOf } from '../layout/sizes';
import { basicType, isInteger } from '../model/queries';
import type { Attribute, Type } from '../model/types';
import { isSalName } from '../preprocess/annotations';
import { spellTokens, type Token } from '../preprocess/token';
import { IDENTIFIER, kindOf, NUMBER, spell, type Word } from '../source/words';
import { isName } from './cursor';
import { typeName } from './declarators';
import { integerConstant } from './expressions';
import { VENDOR_WORDS, type VendorWord } from './keywords';
import { startsType } from './names';
import type { Parser } from './parser';

export interface ParsedAttribute extends Attribute {
  /** In bytes, for an alignment or a vector. NaN if it could not be worked out. */
  value?: number;
}

const MAX_ALIGNMENT = 2 ** 28;
const SIZED = new Set(['aligned', 'vector_size', 'ext_vector_type', 'neon_vector_type']);
/** Most attributes are a bare name, and come thousands of times. */
const bareGnuAttributes = new Map<Word, Attribute>();

const plainName = (word: Word): string => spell(word).replace(/^__(.+)__$/, '$1');

function sizeArgument(p: Parser, name: string, tokens: Token[]): number {
  const value = p.within(tokens, () =>
    name === 'aligned' && startsType(p) ? layoutOf(typeName(p), p.target)?.align : integerConstant(p),
  );
  const size = Number(value);
  const valid = size >= 0 && size <= MAX_ALIGNMENT && (name === 'ext_vector_type' || (size & (size - 1)) === 0);
  if (value === undefined || valid) return size;
  p.report(
    badDeclaration,
    tokens[0],
    `${name === 'aligned' ? 'An alignment' : "A vector's size"} must be a power of two, not ${value}.`,
  );
  return Number.NaN;
}

/** What follows an attribute's name: [ "(" arguments ")" ] */
function attribute(p: Parser, name: string, syntax: Attribute['syntax'], mayHaveArguments = true): ParsedAttribute {
  const args: Token[][] = [];
  if (mayHaveArguments && p.accept('(')) {
    if (!p.at(')'))
      do args.push(p.takeOperand());
      while (p.accept(','));
    p.expect(')');
  }
  const result: ParsedAttribute = { name, args: args.map(spellTokens), syntax };
  if (SIZED.has(name)) {
    p.enter();
    result.value = args[0]?.length ? sizeArgument(p, name, args[0]) : p.target.biggestAlign;
    p.leave();
  }
  return result;
}

/** "__attribute__" "((" [ attribute ] { "," [ attribute ] } "))" */
function gnuAttributes(p: Parser, into: ParsedAttribute[]): void {
  p.advance();
  p.expect('(');
  p.expect('(');
  while (!p.accept(')')) {
    if (p.accept(',')) continue;
    if (kindOf(p.token.word) !== IDENTIFIER) p.fail("')'");
    const { word } = p.advance();
    const called = p.at('(');
    let parsed = called ? undefined : bareGnuAttributes.get(word);
    if (!parsed) {
      parsed = attribute(p, plainName(word), 'gnu');
      if (!called && !SIZED.has(parsed.name)) bareGnuAttributes.set(word, parsed);
    }
    into.push(parsed);
  }
  p.expect(')');
}

/** "__declspec" "(" { attribute } ")" */
function declspec(p: Parser, into: ParsedAttribute[]): void {
  p.advance();
  p.expect('(');
  while (!p.accept(')')) {
    if (p.atEnd() || p.at(';')) p.fail("')'");
    const token = p.advance();
    const name = spell(token.word);
    if (kindOf(token.word) === IDENTIFIER) into.push(attribute(p, name === 'align' ? 'aligned' : name, 'declspec'));
  }
}

/** "[[" [ [ prefix "::" ] attribute ] { "," ... } "]]" */
function standardAttributes(p: Parser, into: ParsedAttribute[]): void {
  p.skip(2);
  while (!p.accept(']')) {
    if (p.accept(',') || p.accept(':') || p.accept('...')) continue;
    if (kindOf(p.token.word) !== IDENTIFIER) p.fail("']]'");
    const { word } = p.advance();
    if (!p.accept('::')) into.push(attribute(p, plainName(word), 'standard'));
    else into.push(attribute(p, plainName(p.advance().word), 'standard'));
  }
  p.expect(']');
}

/** Reads one attribute specifier if there is one. */
export function attributeSpecifier(p: Parser, into: ParsedAttribute[]): boolean {
  const { key } = p.token;
  if (key === '__attribute__') gnuAttributes(p, into);
  else if (key === '__declspec') declspec(p, into);
  else if (key === '[' && p.peek(1).key === '[') standardAttributes(p, into);
  else if (key === 'alignas') {
    p.advance();
    into.push(attribute(p, 'aligned', 'keyword'));
  } else return false;
  return true;
}

const AFTER_NAME = new Set([',', ')', ';', '[', '=', ':', '@', '{', '}', '__attribute__', 'asm', '::']);

/**
 * The vendor's keyword that the present name is. Where a declarator's name may stand (`mayBeName`), it is a keyword
 * only if more of a declarator follows.
 */
export function vendorWord(p: Parser, mayBeName: boolean): VendorWord | undefined {
  const word = VENDOR_WORDS.get(p.token.word);
  if (word === undefined || !mayBeName) return word;
  const next = p.peek(1);
  if (next.key === '__attribute__' && !word.common) {
    return AFTER_NAME.has(p.peek(p.peekPast(2)).key) ? undefined : word;
  }
  if (next.key === '(') {
    if (p.peek(2).key === '*') return word;
    const after = p.peek(p.peekPast(1));
    if (word.role !== 'call' || word.common) return !word.common && after.key === '(' ? word : undefined;
    return AFTER_NAME.has(after.key) ? undefined : word;
  }
  if (AFTER_NAME.has(next.key)) return undefined;
  // In `char data __aligned(4);` the keyword is the second word.
  const second = isName(next) && word.common ? VENDOR_WORDS.get(next.word) : undefined;
  return second && !second.common && second.role !== 'space' && second.name !== 'cdecl' ? undefined : word;
}

/** Takes the keyword that `vendorWord` found. */
export function vendorAttribute(p: Parser, word: VendorWord): ParsedAttribute {
  p.advance();
  const called = word.role === 'call' && p.at('(') && p.peek(1).key !== '*';
  const parsed = attribute(p, word.name, 'keyword', called);
  // As in `interrupt 4 using 1` and `__at 0x80`.
  if (word.role === 'call' && kindOf(p.token.word) === NUMBER) parsed.args.push(spell(p.advance().word));
  return parsed;
}

/** Reads a SAL annotation that no header has defined, if the present name is one. */
export function undefinedAnnotation(p: Parser, into: ParsedAttribute[]): boolean {
  const name = spell(p.token.word);
  if (!isSalName(name)) return false;
  p.advance();
  into.push(attribute(p, name, 'annotation', p.peek(1).key !== '*'));
  return true;
}

export function hasAttribute(attributes: readonly Attribute[], name: string): boolean {
  for (const each of attributes) if (each.name === name) return true;
  return false;
}

/** The greatest alignment that the attributes ask for: 0 if none, NaN if one is unknown. */
export function alignmentOf(attributes: readonly ParsedAttribute[]): number {
  let align = 0;
  for (const each of attributes) if (each.name === 'aligned') align = Math.max(align, each.value ?? 0);
  return align;
}

function modeType(p: Parser, type: Type, mode: string): Type {
  const { scalars } = p.target;
  const floats = { SF: 'float', DF: 'double', XF: 'long double', TF: '__float128', HF: '_Float16' } as const;
  const word = p.target.preset === 'avr' ? 1 : scalars.pointer.size;
  const sizes = { QI: 1, byte: 1, HI: 2, SI: 4, DI: 8, TI: 16, word, unwind_word: word, pointer: scalars.pointer.size };
  if (Object.hasOwn(floats, mode)) return basicType(floats[mode as keyof typeof floats]);
  const size = Object.hasOwn(sizes, mode) && isInteger(type) ? sizes[mode as keyof typeof sizes] : 0;
  const integer = integerOfSize(size, isSigned(type, p.target), p.target);
  return integer ?? { kind: 'unknown', name: `__attribute__((mode(${mode})))`, erroneous: false };
}

/** Applies the attributes that turn a declaration's base type into another. */
export function attributedType(p: Parser, base: Type, attributes: readonly ParsedAttribute[]): Type {
  let type = base;
  for (const { name, args, value } of attributes) {
    if (name === 'mode') type = modeType(p, type, args[0]?.replace(/^__(.+)__$/, '$1') ?? '');
    else if (value !== undefined && name !== 'aligned') {
      const element = layoutOf(type, p.target)?.size ?? Number.NaN;
      const size = name === 'vector_size' ? value : 2 ** Math.ceil(Math.log2(value)) * element;
      type = size >= element ? { kind: 'vector', type, size } : { kind: 'unknown', name: 'vector', erroneous: false };
    }
  }
  return type;
}
