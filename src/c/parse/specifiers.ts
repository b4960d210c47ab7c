/** The part of a declaration before its declarators: storage, qualifiers and the base type. */

import { doubtfulDeclaration, syntaxError } from '../diagnostics/messages';
import { integerOfSize } from '../layout/sizes';
import { bare, basicType, type Qualifiers, qualify } from '../model/queries';
import type { BasicType, IntegerName, TagType, Type } from '../model/types';
import { spellTokens, type Token } from '../preprocess/token';
import { spell } from '../source/words';
import {
  attributeSpecifier,
  type ParsedAttribute,
  undefinedAnnotation,
  vendorAttribute,
  vendorWord,
} from './attributes';
import { ABORT, isName } from './cursor';
import { typeName } from './declarators';
import { enumSpecifier } from './enums';
import { expression } from './expressions';
import { QUALIFIER_KEYS, STORAGE_KEYS, TYPE_KEYS, VENDOR_WORDS } from './keywords';
import { type Name, peekName, skipUnknownWord, startsType, takeEmptyType, takeUnknownType, typeNamed } from './names';
import type { Parser } from './parser';
import { recordSpecifier } from './records';

export type Context = 'file' | 'member' | 'parameter' | 'type';

export const AUTO: Type = { kind: 'unknown', name: 'auto', erroneous: false };

export class Specifiers {
  /** The base type with its qualifiers. */
  type: Type = AUTO;
  storage: 'typedef' | 'extern' | 'static' | undefined = undefined;
  inline = false;
  constexpr = false;
  virtual = false;
  attributes: ParsedAttribute[] = [];
  /** The struct, union or enum whose body stands here. */
  defined: TagType | undefined = undefined;
  /** There was no type: in C++, a constructor or the like follows. */
  typeless = false;
  /** There was nothing but the call of a macro that was never defined. */
  unknownCall = false;

  // The pieces of the type, until all have been read.
  named: Type | undefined = undefined;
  base: string | undefined = undefined;
  sign: 'signed' | 'unsigned' | undefined = undefined;
  short = false;
  longs = 0;
  wrapper: 'complex' | 'atomic' | undefined = undefined;
  qualifiers: Partial<Qualifiers> | undefined = undefined;

  constructor(readonly start: Token) {}

  get hasType(): boolean {
    return (
      this.named !== undefined || this.base !== undefined || this.sign !== undefined || this.short || this.longs > 0
    );
  }

  qualify(added: Partial<Qualifiers>): void {
    this.qualifiers = this.qualifiers ? { ...this.qualifiers, ...added } : added;
  }
}

function arithmeticType(p: Parser, { base, sign, short, longs, wrapper }: Specifiers): Type {
  const unsigned = sign === 'unsigned';
  if (base === 'char') return basicType(sign ? (unsigned ? 'unsigned char' : 'signed char') : 'char');
  if (base === 'double' || (base === 'float' && longs > 0))
    return basicType(base === 'double' && longs > 0 ? 'long double' : 'double');
  if (base === undefined && wrapper === 'complex' && !sign && !short && !longs) return basicType('double');
  if (base === undefined || base === 'int') {
    if (short) return basicType(unsigned ? 'unsigned short' : 'short');
    if (longs > 1) return basicType(unsigned ? 'unsigned long long' : 'long long');
    if (longs > 0) return basicType(unsigned ? 'unsigned long' : 'long');
    return basicType(unsigned ? 'unsigned int' : 'int');
  }
  if (!base.startsWith('__int')) return basicType(base as BasicType['name']);
  if (base === '__int8' && !sign) return basicType('char');
  const longLong: IntegerName = unsigned ? 'unsigned long long' : 'long long';
  return (base !== '__int64' && integerOfSize(Number(base.slice(5)) / 8, !unsigned, p.target)) || basicType(longLong);
}

/** "typeof" "(" ( type-name | expression ) ")" */
function typeofSpecifier(p: Parser): Type {
  const { key } = p.advance();
  p.enter();
  let type: Type;
  if (key === 'decltype') {
    const tokens: Token[] = [];
    if (!p.at('(')) p.fail("'('");
    p.skipBrackets(tokens);
    type = p.attempt(tokens, () => expression(p).type).result ?? AUTO;
    if (bare(type).kind === 'unknown') type = { kind: 'unknown', name: 'decltype(...)', erroneous: false };
  } else {
    p.expect('(');
    type = startsType(p) ? typeName(p) : expression(p).type;
    p.expect(')');
  }
  p.leave();
  return key === 'typeof_unqual' ? bare(type) : type;
}

/** A second type: either a `;` is missing before it, or one of the two is a mistake. Returns whether to go on. */
function secondType(p: Parser, s: Specifiers): boolean {
  // Headers for older compilers declare what is now a keyword, as in `typedef int wchar_t;`.
  if (s.storage === 'typedef' && p.peek(1).key === ';') {
    p.advance();
    return false;
  }
  if (s.defined || p.startsLine()) return false;
  p.failures++;
  p.report(syntaxError, p.token, `'${spell(p.token.word)}' cannot follow another type.`);
  throw ABORT;
}

/** Returns false at a keyword that is no specifier. */
function keywordSpecifier(p: Parser, s: Specifiers, context: Context): boolean {
  const { key } = p.token;
  switch (key) {
    case 'const':
      s.qualify({ const: true });
      break;
    case 'volatile':
      s.qualify({ volatile: true });
      break;
    case 'restrict':
      s.qualify({ restrict: true });
      break;
    case 'typedef':
    case 'extern':
    case 'static':
      if (s.storage !== undefined && s.storage !== key) return false;
      if (s.defined && p.startsLine()) return false;
      s.storage = key;
      break;
    case 'inline':
    case 'virtual':
    case 'constexpr':
      s[key] = true;
      break;
    case '_Noreturn':
      s.attributes.push({ name: 'noreturn', args: [], syntax: 'keyword' });
      break;
    case 'signed':
    case 'unsigned':
    case 'short':
    case 'long':
      if (s.named !== undefined) return secondType(p, s);
      if (key === 'long') s.longs++;
      else if (key === 'short') s.short = true;
      else s.sign = key;
      break;
    case '_Complex':
      s.wrapper = 'complex';
      break;
    case '_Atomic':
      s.wrapper = 'atomic';
      if (p.peek(1).key !== '(' || s.hasType) break;
      s.named = typeofSpecifier(p);
      return true;
    case 'auto':
    case '__auto_type':
      if (p.cxx || !startsType(p, 1)) s.named ??= AUTO;
      break;
    case 'explicit':
      if (p.peek(1).key === '(') p.skip(p.peekPast(1) - 1);
      break;
    case 'thread_local':
      s.attributes.push({ name: key, args: [], syntax: 'keyword' });
      break;
    case 'register':
    case 'mutable':
    case 'typename':
    case '__extension__':
      break;
    case 'struct':
    case 'union':
    case 'class':
    case 'enum':
      if (s.hasType) return secondType(p, s);
      s.named = key === 'enum' ? enumSpecifier(p, s, context) : recordSpecifier(p, s, context);
      return true;
    case 'typeof':
    case 'typeof_unqual':
    case 'decltype':
      if (s.hasType) return secondType(p, s);
      s.named = typeofSpecifier(p);
      return true;
    case '_BitInt': {
      const width: Token[] = [];
      p.advance();
      if (!p.at('(')) p.fail("'('");
      p.skipBrackets(width);
      s.named = { kind: 'unknown', name: `_BitInt(${spellTokens(width)})`, erroneous: false };
      return true;
    }
    case 'asm':
      // Keil's embedded assembler: `__asm void f(void) { ... }`.
      if (!startsType(p, 1) && !STORAGE_KEYS.has(p.peek(1).key)) return false;
      break;
    default:
      if (!TYPE_KEYS.has(key)) return attributeSpecifier(p, s.attributes);
      if (s.named !== undefined || s.base !== undefined) return secondType(p, s);
      s.base = key;
  }
  p.advance();
  return true;
}

/** Whether a type or a storage class follows at `distance`, after any qualifiers. `guess`: an unknown type will do. */
function typeFollows(p: Parser, distance: number, guess = true): boolean {
  let at = distance;
  while (at < 64 && QUALIFIER_KEYS.has(p.peek(at).key)) at++;
  if (STORAGE_KEYS.has(p.peek(at).key) || TYPE_KEYS.has(p.peek(at).key)) return true;
  const name = peekName(p, at);
  if (!name) return false;
  const next = p.peek(at + name.length);
  if (typeNamed(p, name))
    return next.key !== ';' && next.key !== '[' && (next.key !== '(' || p.peek(at + 2).key === '*');
  if (!guess || vendorWordAt(p, at)) return false;
  if (at < 8 && typeFollows(p, at + name.length, false)) return true;
  // In `handle_t API f()` the capitals are the macro.
  if (/[a-z]/.test(spell(p.token.word)) && !/[a-z]/.test(spell(name.last.word))) return false;
  return next.key === '*' || (isName(next) && !vendorWordAt(p, at + name.length));
}

function vendorWordAt(p: Parser, distance: number): boolean {
  return VENDOR_WORDS.has(p.peek(distance).word);
}

/** An undeclared name where a type should be. Returns whether more specifiers may follow. */
function unknownSpecifier(p: Parser, s: Specifiers, name: Name, context: Context): boolean {
  const next = p.peek(name.length);
  const simple = name.length === 1 && !name.opaque;
  if (simple && undefinedAnnotation(p, s.attributes)) return true;
  const declares = context === 'file' || context === 'member';
  const isDeclarator = simple && (declares ? /^[;,=[:]$/ : /^[,)[]$/).test(next.key) && context !== 'type';
  const emptied = isDeclarator ? takeEmptyType(p) : undefined;
  if (emptied) {
    s.named = emptied;
    return false;
  }
  if (simple && next.key === '(' && p.peek(2).key !== '*' && context !== 'type') {
    const past = p.peekPast(1);
    const ends = /^[;,{]$/.test(p.peek(past).key);
    const parameters = p.peek(2).key === ')' || TYPE_KEYS.has(p.peek(2).key) || QUALIFIER_KEYS.has(p.peek(2).key);
    const lowerCase = /[a-z]/.test(spell(p.token.word));
    if (!p.cxx && context === 'file' && ends && lowerCase && (parameters || p.token !== s.start)) return false;
    skipUnknownWord(p, true, context === 'member' && (ends || !typeFollows(p, past)));
    s.unknownCall = declares && !typeFollows(p, 0);
    return !s.unknownCall;
  }
  if (simple && typeFollows(p, 1)) {
    skipUnknownWord(p, false);
    return true;
  }
  if (simple && declares && /^[;,=[:}]$/.test(next.key)) {
    if (p.token !== s.start && !p.cxx) return false;
    skipUnknownWord(p, false, context === 'member');
    s.unknownCall = true;
    return false;
  }
  s.named = takeUnknownType(p, name);
  return true;
}

/** Whether a name begins a constructor, a destructor or an operator rather than a type. */
function beginsSpecialMember(p: Parser, name: Name, context: Context): boolean {
  const next = p.peek(name.length).key;
  if (next === '::') return true;
  if (next !== '(' || /^[*&]$/.test(p.peek(name.length + 1).key)) return false;
  if (context !== 'file' && context !== 'member') return false;
  if (name.qualified && name.opaque)
    return !isName(p.peek(name.length + 1)) || p.peek(p.peekPast(name.length)).key !== '(';
  const owner = name.qualified ? name.table?.record : p.table.record;
  return owner?.name === spell(name.last.word);
}

/** Returns false at a name that belongs to the declarator. */
function namedSpecifier(p: Parser, s: Specifiers, context: Context): boolean {
  const name = s.hasType ? undefined : peekName(p);
  if (name !== undefined) {
    if (p.cxx && beginsSpecialMember(p, name, context)) return false;
    const type = typeNamed(p, name);
    if (type !== undefined && (name.binding !== undefined || !typeFollows(p, 1, false))) {
      s.named = type;
      p.skip(name.length);
      return true;
    }
  }
  const word = vendorWord(p, s.hasType || VENDOR_WORDS.get(p.token.word)?.common === true);
  if (word === undefined) return name !== undefined && unknownSpecifier(p, s, name, context);
  if (word.role === 'space') s.qualify({ space: spell(p.advance().word) });
  else if (word.name === 'packed') {
    // Keil's qualifier: it lowers the alignment of the base type, not of a pointer to it.
    s.qualify({ unaligned: true });
    p.advance();
  } else s.attributes.push(vendorAttribute(p, word));
  return true;
}

/** declaration-specifiers = { storage-class | qualifier | type-specifier | attribute } */
export function declarationSpecifiers(p: Parser, context: Context): Specifiers {
  const s = new Specifiers(p.token);
  for (let more = true; more; ) {
    const { key } = p.token;
    more = key === '' || key === '::' ? namedSpecifier(p, s, context) : keywordSpecifier(p, s, context);
  }
  s.typeless = !s.hasType && s.wrapper !== 'complex';
  if (s.typeless && !s.unknownCall) checkTypeless(p, s, context);
  let type = s.named ?? (s.typeless && p.cxx ? basicType('void') : arithmeticType(p, s));
  if (s.wrapper !== undefined) type = { kind: s.wrapper, type };
  s.type = s.qualifiers ? qualify(type, s.qualifiers) : type;
  return s;
}

function checkTypeless(p: Parser, s: Specifiers, context: Context): void {
  const declares = context === 'file' || context === 'member';
  const special = p.cxx && declares && (isName(p.token) || /^(?:~|operator|::)$/.test(p.token.key));
  if (special || (declares && p.at(';') && p.token !== s.start)) return;
  if (p.cxx || (p.token === s.start && !(declares && isName(p.token)))) p.fail(declares ? 'a declaration' : 'a type');
  p.report(doubtfulDeclaration, p.token, "This declaration has no type, so it is read as 'int'.");
}
