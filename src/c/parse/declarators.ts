/**
 * Declarators. Each `*`, `[]` and `()` becomes a type whose inner type is not yet known; once the whole declarator
 * has been read, they are linked from the base type outwards.
 */

import { badDeclaration, limitExceeded } from '../diagnostics/messages';
import { layoutOf } from '../layout/sizes';
import { printType } from '../model/print';
import { bare, isVoid } from '../model/queries';
import type {
  ArrayType,
  FunctionType,
  Parameter,
  PointerType,
  QualifiedType,
  ReferenceType,
  Type,
  UnknownType,
} from '../model/types';
import { spellTokens, type Token } from '../preprocess/token';
import { LIMITS } from '../source/limits';
import { spell } from '../source/words';
import {
  attributedType,
  attributeSpecifier,
  type ParsedAttribute,
  undefinedAnnotation,
  vendorAttribute,
  vendorWord,
} from './attributes';
import { ABORT, isName } from './cursor';
import { expression } from './expressions';
import { CONVENTIONS, QUALIFIER_KEYS, SPACE_POINTER_SIZES, VENDOR_WORDS } from './keywords';
import { ERROR_TYPE, peekName, skipUnknownWord, startsDeclaration, startsType, takeName, typeNamed } from './names';
import { NO_ATTRIBUTES, type Parser } from './parser';
import { AUTO, type Context, declarationSpecifiers, type Specifiers } from './specifiers';
import { requireInteger } from './values';

type Derivation = PointerType | ReferenceType | QualifiedType | ArrayType | FunctionType | UnknownType;

export class Declarator {
  /** Its name's token. */
  token: Token | undefined = undefined;
  name = '';
  type: Type = AUTO;
  /** It has a C++ qualifier, so it defines what was declared elsewhere. */
  qualified = false;
  constMethod = false;
  label: string | undefined = undefined;
  /** The names of an old-style parameter list. */
  identifiers: string[] | undefined = undefined;

  /** Those of the specifiers come first. */
  constructor(readonly attributes: ParsedAttribute[]) {}
}

/** { qualifier | attribute }, after a `*` or before a declarator. */
function pointerQualifiers(p: Parser, d: Declarator, steps: Derivation[], pointer?: PointerType): void {
  let qualified: QualifiedType | undefined;
  for (;;) {
    const { key } = p.token;
    const word = key === '' ? vendorWord(p, true) : undefined;
    const qualifies = word ? word.role === 'space' || word.name === 'packed' : QUALIFIER_KEYS.has(key);
    if (qualifies) {
      if (!qualified) {
        qualified = { kind: 'qualified', type: AUTO, const: false, volatile: false, restrict: false };
        steps.push(qualified);
      }
      if (key === 'const' || key === 'volatile' || key === 'restrict') qualified[key] = true;
      else if (word?.role === 'space') qualified.space = spell(p.token.word);
      else if (word) qualified.unaligned = true;
      p.advance();
    } else if (word) {
      if (pointer && /^ptr(?:32|64)$/.test(word.name)) pointer.size = word.name === 'ptr32' ? 4 : 8;
      d.attributes.push(vendorAttribute(p, word));
    } else if (key === '' && isStrayWord(p)) {
      if (!undefinedAnnotation(p, d.attributes)) skipUnknownWord(p, false);
    } else if (key === '' || !attributeSpecifier(p, d.attributes)) return;
  }
}

/** An undefined macro before the name, as in `void API f(void)`. */
function isStrayWord(p: Parser): boolean {
  if (!isName(p.token)) return false;
  const next = p.peek(1);
  if (next.key !== '*' && (!isName(next) || VENDOR_WORDS.has(next.word))) return false;
  const lowerCase = (token: Token): boolean => /^[a-z]|^[A-Z][a-z]/.test(spell(token.word));
  if (lowerCase(p.token) || p.lookup(p.token.word)) return false;
  return next.key === '*' || ((lowerCase(next) || p.peek(2).key === '(') && !startsType(p, 1));
}

/** "[" { qualifier | "static" } [ expression | "*" ] "]" */
function arraySuffix(p: Parser): Derivation[] {
  p.advance();
  while (p.at('static') || QUALIFIER_KEYS.has(p.token.key)) p.advance();
  if (p.accept(']')) return [{ kind: 'array', type: AUTO }];
  const first = p.token;
  let length: bigint | undefined;
  let flawed: Type = ERROR_TYPE;
  const tokens = p.parameters ? p.takeOperand() : undefined;
  const variable = tokens?.length === 1 && first.key === '*';
  const value = variable ? undefined : tokens ? p.within(tokens, () => expression(p)) : expression(p);
  p.expect(']');
  if (tokens && (!value || value.flaw?.cause === 'variable')) {
    return [{ kind: 'array', type: AUTO, variableLength: spellTokens(tokens) }];
  }
  if (value) length = requireInteger(p, value, first);
  if (value?.flaw?.cause === 'opaque') flawed = { kind: 'unknown', name: 'array of unknown length', erroneous: false };
  if (length !== undefined && length >= 0n && length < 2n ** 48n)
    return [{ kind: 'array', type: AUTO, length: Number(length) }];
  if (length !== undefined) p.report(badDeclaration, first, `An array cannot have a length of ${length}.`);
  return [{ kind: 'array', type: AUTO, length: 1 }, flawed as UnknownType];
}

/** The names of an old-style definition, as in `int f(a, b) int a, b; {`. */
function atIdentifierList(p: Parser): boolean {
  const next = p.peek(1).key;
  if (p.cxx || (next !== ',' && next !== ')') || !isName(p.token) || startsType(p)) return false;
  let at = 0;
  while (isName(p.peek(at)) && p.peek(at + 1).key === ',') at += 2;
  if (p.peek(at + 1).key !== ')') return false;
  return p.peek(at + 2).key === '{' || (startsDeclaration(p, at + 2) && p.peek(at + 2).key !== '__attribute__');
}

/** parameter = declaration-specifiers [ declarator ] [ "=" default ] */
function parameter(p: Parser): Parameter {
  const s = declarationSpecifiers(p, 'parameter');
  const d = declarator(p, s, 'parameter');
  p.count();
  if (p.annotations.length > 0) d.attributes.unshift(...p.takeAnnotations());
  const attributes = d.attributes.length > 0 ? d.attributes : NO_ATTRIBUTES;
  const result: Parameter = { name: d.name, type: d.type, loc: (d.token ?? s.start).loc, attributes };
  if (p.cxx && p.accept('=')) result.defaultValue = spellTokens(initializerTokens(p));
  return result;
}

/** Takes an initializer or a default argument; the commas of template arguments do not end it. */
export function initializerTokens(p: Parser): Token[] {
  const tokens = p.takeOperand();
  const openAngles = (): number =>
    tokens.reduce((open, { key }, i) => {
      if (key === '<' && i > 0 && isName(tokens[i - 1])) {
        const kind = p.lookup(tokens[i - 1].word)?.kind;
        return kind === 'variable' || kind === 'enumerator' ? open : open + 1;
      }
      return key === '>' || key === '>>' ? Math.max(0, open - key.length) : open;
    }, 0);
  while (p.cxx && p.at(',') && tokens.length < 4096 && openAngles() > 0)
    tokens.push(p.advance(), ...p.takeOperand(4096));
  return tokens;
}

/** "(" [ parameter { "," parameter } ] [ "..." ] ")" */
function functionSuffix(p: Parser, d: Declarator): FunctionType {
  if (p.annotations.length > 0) d.attributes.push(...p.takeAnnotations());
  p.advance();
  const type: FunctionType = { kind: 'function', returns: AUTO, parameters: [], variadic: false, prototyped: true };
  const { parameters } = type;
  if (p.at(')') || (p.token.key === '' && atIdentifierList(p))) {
    type.prototyped = p.cxx;
    while (!p.at(')')) {
      const token = p.advance();
      if (isName(token)) d.identifiers = [...(d.identifiers ?? []), spell(token.word)];
    }
  } else {
    const outer = p.parameters;
    p.parameters = parameters;
    p.enter();
    try {
      do if (!p.at('...')) parameters.push(parameter(p));
      while (!p.at('...') && p.accept(','));
    } finally {
      p.parameters = outer;
    }
    p.leave();
    type.variadic = p.accept('...');
    if (parameters.length === 1 && parameters[0].name === '' && isVoid(parameters[0].type)) parameters.pop();
    const empty = parameters.find((each) => isVoid(each.type));
    if (empty) p.report(badDeclaration, empty, "A parameter cannot be of type 'void'.");
  }
  if (!p.at(')')) p.fail("',' or ')'");
  p.advance();
  if (p.cxx) functionQualifiers(p, d, type);
  return type;
}

/** What C++ allows after a parameter list. */
function functionQualifiers(p: Parser, d: Declarator, type: FunctionType): void {
  for (;;) {
    if (p.accept('const')) d.constMethod = true;
    else if (p.accept('noexcept') || p.accept('throw')) {
      const keyword = p.previous.key;
      const operand: Token[] = [];
      if (p.at('(')) p.skipBrackets(operand);
      const holds = keyword === 'noexcept' && p.attempt(operand, () => expression(p)).result?.value;
      if (operand.length === 0 || holds) type.noexcept = true;
    } else if (p.accept('->')) type.returns = typeName(p);
    else if (isName(p.token) && /^(?:override|final|sealed)$/.test(spell(p.token.word))) {
      d.attributes.push({ name: spell(p.advance().word), args: [], syntax: 'keyword' });
    } else if (!(p.accept('volatile') || p.accept('&') || p.accept('&&') || attributeSpecifier(p, d.attributes)))
      return;
  }
}

/** At a `(`: whether it groups a declarator, as opposed to opening parameters. */
function opensGroup(p: Parser, context: Context): boolean {
  if (context === 'file' || context === 'member') return true;
  let at = 1;
  while (p.peek(at).key === '__attribute__' || p.peek(at).key === '__declspec') at = p.peekPast(at + 1);
  const { key, word } = p.peek(at);
  if (key !== '') return key === '*' || key === '(' || key === '[' || key === '&' || key === '&&' || key === '^';
  const name = peekName(p, at);
  if (!name) return false;
  if (p.peek(at + name.length).key === '::') return true;
  if (typeNamed(p, name) || name.opaque) return false;
  if (VENDOR_WORDS.has(word)) return !startsType(p, at) || isName(p.peek(at + 1));
  return context === 'parameter' || p.peek(at + 1).key === '*';
}

/** The name of a C++ declarator: qualified, a destructor or an operator. */
function cxxDeclaratorName(p: Parser, d: Declarator): void {
  const name = peekName(p);
  if (name) {
    d.token = name.last;
    d.qualified = name.qualified;
    d.name = takeName(p, name);
    if (!p.accept('::')) return;
    d.qualified = true;
  }
  d.token = p.token;
  if (p.accept('~')) d.name = `~${spell(p.expectName().word)}`;
  else {
    p.expect('operator');
    const tokens = [p.advance()];
    while (!p.at('(') && !p.at(';') && !p.atEnd()) tokens.push(p.advance());
    d.name = `operator${/^\w/.test(spell(tokens[0].word)) ? ' ' : ''}${spellTokens(tokens)}`;
  }
}

/** `C::*`, a pointer to a member. */
function acceptMemberPointer(p: Parser): boolean {
  const name = peekName(p);
  if (!name || p.peek(name.length).key !== '::' || p.peek(name.length + 1).key !== '*') return false;
  p.skip(name.length + 2);
  return true;
}

/** In C++, `T x(1)` declares a variable. */
function opensInitializer(p: Parser): boolean {
  const next = p.peek(1);
  if (/^(?:\)|\.\.\.|\[|__declspec)$/.test(next.key) || startsDeclaration(p, 1)) return false;
  const name = peekName(p, 1);
  return !name || name.binding !== undefined || /^(?:true|false|nullptr)$/.test(spell(next.word));
}

/**
 * declarator = { "*" qualifiers } ( name | "(" declarator ")" ) { array-suffix | function-suffix }
 * Adds its steps to `steps`, in the order in which they apply to the base type.
 */
function declaratorSteps(p: Parser, d: Declarator, context: Context, steps: Derivation[]): void {
  pointerQualifiers(p, d, steps);
  for (;;) {
    const { key } = p.token;
    let pointer: PointerType | undefined;
    if (key === '*' || key === '^') {
      pointer = { kind: 'pointer', type: AUTO };
      steps.push(pointer);
      p.advance();
    } else if (!p.cxx) break;
    else if (p.accept('&') || p.accept('&&')) steps.push({ kind: 'reference', type: AUTO, rvalue: key === '&&' });
    else if (acceptMemberPointer(p)) steps.push({ kind: 'unknown', name: 'pointer to member', erroneous: false });
    else break;
    pointerQualifiers(p, d, steps, pointer);
  }
  let inner: Derivation[] | undefined;
  if (p.at('(') && opensGroup(p, context)) {
    inner = [];
    p.enter();
    p.advance();
    declaratorSteps(p, d, context, inner);
    p.expect(')');
    p.leave();
  } else if (context !== 'type') {
    if (p.cxx && (isName(p.token) || /^(?:~|::|operator)$/.test(p.token.key))) cxxDeclaratorName(p, d);
    else if (isName(p.token)) {
      d.token = p.advance();
      d.name = spell(d.token.word);
    }
  }
  const firstSuffix = steps.length;
  while (steps.length <= LIMITS.nesting) {
    if (p.at('(')) {
      if (p.cxx && context === 'file' && !inner && opensInitializer(p)) break;
      steps.splice(firstSuffix, 0, functionSuffix(p, d));
    } else if (!p.at('[')) break;
    else if (!attributeSpecifier(p, d.attributes)) steps.splice(firstSuffix, 0, ...arraySuffix(p));
  }
  if (inner) for (const step of inner) steps.push(step);
  if (steps.length > LIMITS.nesting) {
    p.report(limitExceeded, p.token, `the nesting of this declarator is over the limit of ${LIMITS.nesting}`);
    throw ABORT;
  }
}

/** { attribute | "asm" "(" string ")" | "@" placement }, after a declarator. */
export function declaratorTail(p: Parser, d: Declarator): void {
  for (;;) {
    const { key } = p.token;
    if (key === ',' || key === ';' || key === ')') return;
    if (key === 'asm' && p.peek(1).key === '(') {
      const tokens: Token[] = [];
      p.advance();
      p.skipBrackets(tokens);
      d.label = tokens.map(({ word }) => spell(word).slice(1, -1)).join('');
    } else if (p.accept('@')) {
      const tokens: Token[] = [];
      while (!p.atEnd() && !/^[;,={]$/.test(p.token.key)) tokens.push(p.advance());
      d.attributes.push({ name: 'at', args: [spellTokens(tokens)], syntax: 'keyword' });
    } else if (isName(p.token)) {
      const word = vendorWord(p, false);
      // A name that starts a line may begin the next declaration, after a missing `;`.
      const after = p.peek(p.peek(1).key === '(' ? p.peekPast(1) : 1);
      const ends = /^(?:[;,){=]|__attribute__)$/.test(after.key);
      if (p.startsLine() && !ends) return;
      if (word) d.attributes.push(vendorAttribute(p, word));
      else if (undefinedAnnotation(p, d.attributes)) continue;
      else if (/^[A-Z_]/.test(spell(p.token.word)) && (ends || isName(after)) && !startsType(p)) {
        skipUnknownWord(p, p.peek(1).key === '(');
      } else return;
    } else if (!attributeSpecifier(p, d.attributes)) return;
  }
}

/** What C forbids a step to be applied to. */
function checkStep(p: Parser, step: Derivation, inner: Type): string | undefined {
  const { kind } = bare(inner);
  if (step.kind === 'function') {
    return kind === 'function' || kind === 'array'
      ? `A function cannot return ${kind === 'array' ? 'an array' : 'a function'}.`
      : undefined;
  }
  if (step.kind !== 'array') return undefined;
  if (kind === 'function' || isVoid(inner)) return `An array cannot hold elements of type '${printType(inner)}'.`;
  return (layoutOf(inner, p.target)?.size ?? 0) * (step.length ?? 0) >= 2 ** 48
    ? 'This array is too large.'
    : undefined;
}

function link(p: Parser, base: Type, steps: Derivation[], at: Token): Type {
  let type = base;
  for (const step of steps) {
    const wrong = step.kind === 'pointer' ? undefined : checkStep(p, step, type);
    if (wrong !== undefined) {
      p.report(badDeclaration, at, wrong);
      type = ERROR_TYPE;
    }
    if (step.kind === 'function') {
      if (step.returns === AUTO) step.returns = type;
    } else if (step.kind === 'qualified' && type.kind === 'qualified') {
      Object.assign(step, { ...type, space: step.space ?? type.space });
    } else if (step.kind !== 'unknown') step.type = type;
    if (step.kind === 'pointer' && p.target.scalars.pointer.size <= 2) sizeBySpace(step);
    type = step;
  }
  return type;
}

function sizeBySpace(pointer: PointerType): void {
  for (let at = pointer.type; at.kind === 'qualified' || at.kind === 'typedef' || at.kind === 'array'; at = at.type) {
    const size = at.kind === 'qualified' && at.space && SPACE_POINTER_SIZES.get(at.space.replace(/^_+|_+$/g, ''));
    if (size) pointer.size ??= size;
  }
}

export function declarator(p: Parser, s: Specifiers, context: Context): Declarator {
  const d = new Declarator(s.attributes.slice());
  const steps: Derivation[] = [];
  declaratorSteps(p, d, context, steps);
  if (context !== 'type') declaratorTail(p, d);
  const attributed = d.attributes.length > 0;
  d.type = link(p, attributed ? attributedType(p, s.type, d.attributes) : s.type, steps, d.token ?? s.start);
  const nearest = attributed ? steps.findLast((step) => step.kind === 'function') : undefined;
  if (nearest) {
    for (const { name } of d.attributes) {
      if (name === 'noreturn') nearest.noreturn = true;
      else if (CONVENTIONS.has(name)) nearest.convention = `__${name}`;
    }
  }
  return d;
}

/** type-name = specifiers abstract-declarator */
export function typeName(p: Parser): Type {
  p.enter();
  const { type } = declarator(p, declarationSpecifiers(p, 'type'), 'type');
  p.leave();
  return type;
}
