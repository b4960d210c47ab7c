/** Reads a name ahead, with its C++ qualifiers and template arguments, and says what it means. */
import { emptyTypeMacro, unknownType, unknownWord } from '../diagnostics/messages';
import { bare, basicType, isRecord } from '../model/queries';
import type { Type } from '../model/types';
import type { Token } from '../preprocess/token';
import { END, spell } from '../source/words';
import { isName } from './cursor';
import { IMPLIED_TYPES, QUALIFIER_KEYS, STORAGE_KEYS, TYPE_KEYS, VENDOR_WORDS } from './keywords';
import type { Parser } from './parser';
import type { Binding, SymbolTable } from './symbols';

export interface Name {
  /** How many tokens it takes. */
  length: number;
  last: Token;
  binding: Binding | undefined;
  /** It comes from a template or the standard library, so nothing is known of it, and that is no error. */
  opaque: boolean;
  qualified: boolean;
  /** The scope that its qualifiers name. */
  table: SymbolTable | undefined;
}

export const ERROR_TYPE: Type = { kind: 'unknown', name: 'int', erroneous: true };

export function scopeOf(p: Parser, binding: Binding | undefined): SymbolTable | undefined {
  if (binding?.kind === 'namespace') return binding.table;
  const type = binding?.kind === 'typedef' ? bare(binding) : binding;
  return type && (type.kind === 'enum' || type.kind === 'struct' || type.kind === 'union')
    ? p.symbols.members.get(type)
    : undefined;
}

function mayHoldAnything(table: SymbolTable): boolean {
  return table.opaque || table.imports.some(({ opaque }) => opaque);
}

/** The distance past the `>` that closes the `<` at `distance`; undefined if none does. */
export function peekPastAngles(p: Parser, distance: number): number | undefined {
  let depth = 0;
  for (let at = distance; at < distance + 4096; ) {
    const { key, word } = p.peek(at);
    if (word === END || key === ';' || key === ')' || key === '}' || key === ']') break;
    if (key === '<') depth++;
    else if (key === '>' || key === '>>') depth -= key.length;
    at = key === '(' || key === '[' || key === '{' ? p.peekPast(at) : at + 1;
    if (depth <= 0) return at;
  }
  return undefined;
}

/** Undefined if no name starts at `distance`. A final `::` that no name follows is left. */
export function peekName(p: Parser, distance = 0): Name | undefined {
  const first = p.peek(distance);
  if (!p.cxx) {
    if (!isName(first)) return undefined;
    return { length: 1, last: first, binding: p.lookup(first.word), opaque: false, qualified: false, table: undefined };
  }
  let qualified = first.key === '::';
  let table = qualified ? p.symbols.file : undefined;
  let opaque = false;
  let at = qualified ? distance + 1 : distance;
  if (!isName(p.peek(at))) return undefined;
  for (;;) {
    const last = p.peek(at++);
    let binding = table ? p.lookupIn(table, last.word) : qualified ? undefined : p.lookup(last.word);
    // The C library's types are in `std` too.
    const inGlobal = table?.prefix === 'std::' && !binding ? p.symbols.file.names.get(last.word) : undefined;
    if (inGlobal?.kind === 'typedef' && /_t$|^(?:FILE|va_list)$/.test(inGlobal.name)) binding = inGlobal;
    if (!binding && !IMPLIED_TYPES.has(last.word)) {
      for (let scope = qualified ? table : p.table; scope; scope = qualified ? undefined : scope.parent) {
        opaque ||= mayHoldAnything(p.symbols.own(scope));
      }
    }
    opaque ||= binding?.kind === 'template' || binding?.kind === 'opaque';
    const templated = p.peek(at).key === '<' && (opaque || !binding || binding.kind === 'function');
    const past = templated ? peekPastAngles(p, at) : undefined;
    at = past ?? at;
    const next = p.peek(at).key === '::' ? at + (p.peek(at + 1).key === 'template' ? 2 : 1) : undefined;
    if (next === undefined || !isName(p.peek(next)) || at > distance + 4096) {
      return { length: at - distance, last, binding: opaque ? undefined : binding, opaque, qualified, table };
    }
    opaque ||= binding?.kind === 'typedef' && bare(binding).kind === 'unknown';
    table = opaque ? undefined : scopeOf(p, binding);
    qualified = true;
    at = next;
  }
}

/** Takes a name's tokens and returns its text. */
export function takeName(p: Parser, name: Name): string {
  let text = '';
  for (let i = 0; i < name.length; i++) {
    const piece = spell(p.advance().word);
    text += /\w$/.test(text) && /^\w/.test(piece) ? ` ${piece}` : piece === ',' ? ', ' : piece;
  }
  return text;
}

/** The type that a name is known to be. A tag counts without its keyword, in C too. */
export function typeNamed(p: Parser, { binding, last, qualified }: Name): Type | undefined {
  if (binding !== undefined) {
    const { kind } = binding;
    if (kind === 'typedef' || kind === 'struct' || kind === 'union' || kind === 'enum') return binding;
    return undefined;
  }
  if (qualified) return undefined;
  const microsoftSize = p.target.dialect === 'microsoft' && spell(last.word) === 'size_t';
  return p.lookupTag(last.word) ?? (microsoftSize ? basicType(p.target.kinds.size_t) : IMPLIED_TYPES.get(last.word));
}

/** Whether a type name starts at `distance`, as in a cast. */
export function startsType(p: Parser, distance = 0): boolean {
  const token = p.peek(distance);
  const { key } = token;
  if (key !== '' && key !== '::') return TYPE_KEYS.has(key) || QUALIFIER_KEYS.has(key) || key === '__attribute__';
  const name = peekName(p, distance);
  if (!name) return false;
  if (name.binding) return typeNamed(p, name) !== undefined;
  if (p.parameters?.some((parameter) => parameter.name === spell(token.word))) return false;
  if (typeNamed(p, name)) return true;
  const next = p.peek(distance + name.length);
  if (name.opaque) return next.key !== '(' && next.key !== '{';
  return VENDOR_WORDS.has(token.word) && (TYPE_KEYS.has(next.key) || QUALIFIER_KEYS.has(next.key) || isName(next));
}

export function startsDeclaration(p: Parser, distance = 0): boolean {
  const { key } = p.peek(distance);
  return (
    STORAGE_KEYS.has(key) ||
    /^(?:__declspec|static_assert|namespace|template|using)$/.test(key) ||
    startsType(p, distance)
  );
}

/** Whether an unknown name should be reported: once, and not if a missing file explains it. */
export function isNewlyUnknown(p: Parser, token: Token): boolean {
  const known = p.reportedNames.has(token.word);
  p.reportedNames.add(token.word);
  return !known && !p.problems.incomplete;
}

export function takeUnknownType(p: Parser, name: Name): Type {
  const at = { loc: p.token.loc, last: name.last.loc, from: p.token.from };
  const text = takeName(p, name);
  if (!name.opaque && isNewlyUnknown(p, name.last)) p.report(unknownType, at, text);
  return { kind: 'unknown', name: text, erroneous: !name.opaque };
}

/** Reports a declarator's name that has no type before it, if a macro that expands to nothing is written there. */
export function takeEmptyType(p: Parser): Type | undefined {
  const macro = p.emptyMacroBefore();
  if (macro === undefined) return undefined;
  if (!p.problems.incomplete) p.report(emptyTypeMacro, p.token, { macro, name: spell(p.token.word) });
  return { kind: 'unknown', name: macro, erroneous: true };
}

/** Passes what must be a macro that was never defined, with its arguments if `called`. */
export function skipUnknownWord(p: Parser, called: boolean, isMember = false): void {
  const token = p.advance();
  p.unknownWords++;
  if (isNewlyUnknown(p, token)) p.report(unknownWord, token, { name: spell(token.word), called, isMember });
  if (called) p.skipBrackets();
}

/** Whether a type is, or holds by value, one that an error left behind. */
export function isErroneous(type: Type): boolean {
  let inner = bare(type);
  while (inner.kind === 'array') inner = bare(inner.type);
  return inner.kind === 'unknown' ? inner.erroneous : isRecord(inner) && inner.layoutProblem === HAS_ERRORS;
}

export const HAS_ERRORS = 'its declaration has errors';
