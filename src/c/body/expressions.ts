/** The expressions of a body. Those of declarations, which need only constants, are read in `../parse`. */

import { PRECEDENCE } from '../constants/arithmetic';
import { layoutOf } from '../layout/sizes';
import { basicType, compatibleTypes, decay, isInteger, isRecord, isVoid, pointerTo } from '../model/queries';
import type { FunctionType, Type } from '../model/types';
import { isName } from '../parse/cursor';
import { typeName } from '../parse/declarators';
import { atCast, completeArray } from '../parse/expressions';
import { ERROR_TYPE, peekName, takeName } from '../parse/names';
import { primary as constantPrimary } from '../parse/primaries';
import { commonType, INT, promote, type Value, wrap } from '../parse/values';
import type { Token } from '../preprocess/token';
import { spell } from '../source/words';
import type { BodyContext } from './context';
import { initializer } from './initializers';
import {
  addressOf,
  assign,
  constant,
  convert,
  dereference,
  member,
  number,
  type Operand,
  opaque,
  operation,
  other,
  rvalue,
  sizeOf,
  truth,
  update,
} from './operands';
import { plain } from './shapes';
import type { Expression } from './tree';

const VOID = basicType('void');
const ONE = constant(1n, INT);
const ASSIGNMENTS = new Set(['+=', '-=', '*=', '/=', '%=', '&=', '|=', '^=', '<<=', '>>=']);
const STATIC: Expression = { kind: 'static' };

/** expression = assignment { "," assignment } */
export function expression(c: BodyContext): Operand {
  let result = assignment(c);
  while (c.p.accept(',')) {
    const left = rvalue(c, result).code;
    const { code, type } = rvalue(c, assignment(c));
    result = { code: { kind: 'then', left, right: code }, type };
  }
  return result;
}

/** assignment = conditional [ assignment-operator assignment ] */
export function assignment(c: BodyContext): Operand {
  const left = conditional(c);
  const { key } = c.p.token;
  if (key !== '=' && !ASSIGNMENTS.has(key)) return left;
  c.p.advance();
  const right = assignment(c);
  return key === '=' ? assign(c, left, right) : update(c, left, key.slice(0, -1), right, false);
}

/** conditional = binary [ "?" [ expression ] ":" conditional ] */
export function conditional(c: BodyContext): Operand {
  const { p } = c;
  let test = binary(c, 1);
  if (!p.accept('?')) return test;
  let first: Operand;
  if (p.at(':')) {
    const { type } = rvalue(c, test);
    first = { code: { kind: 'local', index: c.declare('', type) }, type, isObject: true };
    test = assign(c, first, test);
  } else first = expression(c);
  p.expect(':');
  const [a, b] = [rvalue(c, first), rvalue(c, conditional(c))];
  const pointers = [a.type, b.type].map(plain).filter((each) => each.kind === 'pointer');
  const type =
    pointers.find((each) => !isVoid(each.type)) ?? pointers[0] ?? commonType(a.type, b.type, p.target) ?? a.type;
  const [yes, no] = [convert(c, a, type), convert(c, b, type)];
  if (test.constant !== undefined) return test.constant ? yes : no;
  const width = Math.max(yes.width ?? 0, no.width ?? 0);
  return { code: { kind: 'choice', test: truth(c, test).code, yes: yes.code, no: no.code }, type, width };
}

/** binary = unary { operator unary }, by precedence */
function binary(c: BodyContext, least: number): Operand {
  const { p } = c;
  for (let left = unary(c); ; ) {
    const { key } = p.token;
    const precedence = PRECEDENCE.get(key) ?? 0;
    if (precedence < least) return left;
    const a = rvalue(c, left);
    p.advance();
    const right = binary(c, precedence + 1);
    left = key === '&&' || key === '||' ? logical(key, truth(c, a), truth(c, right)) : operation(c, key, a, right);
  }
}

function logical(operator: '&&' | '||', left: Operand, right: Operand): Operand {
  if (left.constant !== undefined) return Boolean(left.constant) === (operator === '||') ? left : right;
  return { code: { kind: operator === '&&' ? 'and' : 'or', left: left.code, right: right.code }, type: INT, width: 0 };
}

function unary(c: BodyContext): Operand {
  c.p.enter();
  const operand = prefixed(c);
  c.p.leave();
  return operand;
}

/** unary = ( "++" | "--" | "+" | "-" | "~" | "!" | "*" | "&" | "sizeof" | "(" type-name ")" ) unary | postfix */
function prefixed(c: BodyContext): Operand {
  const { p } = c;
  const { key } = p.token;
  if (key === '') return postfix(c, primary(c));
  if (key === '(' && atCast(p)) {
    const type = parenthesizedType(c);
    return p.at('{') ? postfix(c, compoundLiteral(c, type)) : convert(c, unary(c), type);
  }
  if (key === 'sizeof' || key === 'alignof' || key === '__alignof__') return measure(c);
  if (key === '&&') {
    p.skip(2);
    return { code: STATIC, type: pointerTo(VOID) };
  }
  if (!/^(?:\+\+?|--?|[~!*&]|__extension__)$/.test(key)) return postfix(c, primary(c));
  p.advance();
  const operand = unary(c);
  if (key === '*') return dereference(c, operand);
  if (key === '&') return addressOf(c, operand);
  if (key === '++' || key === '--') return update(c, operand, key[0], ONE, false);
  if (key === '!') {
    const test = truth(c, operand);
    return test.constant === undefined
      ? { ...test, code: { kind: 'not', operand: test.code } }
      : constant(1n - test.constant, INT);
  }
  if (key === '-') return operation(c, '-', constant(0n, INT), operand);
  if (key !== '~') return operand;
  const type = promote(operand.type, p.target);
  if (operand.constant !== undefined) return constant(wrap(~operand.constant, type, p.target), type);
  return operation(c, '^', operand, constant(-1n, INT));
}

function parenthesizedType(c: BodyContext): Type {
  c.p.expect('(');
  const type = typeName(c.p);
  c.p.expect(')');
  if (plain(type).kind === 'reference') c.refuse('a reference');
  return type;
}

function compoundLiteral(c: BodyContext, declared: Type): Operand {
  const { p } = c;
  const tokens: Token[] = [p.token];
  p.skipBrackets(tokens);
  tokens.push(p.previous);
  const type = completeArray(p, declared, tokens);
  const address = addressOf(c, { code: { kind: 'local', index: c.declare('', type) }, type }).code;
  const stores = p.within(tokens, () => initializer(c, { code: address, type, isObject: true }, assignment));
  return { code: { kind: 'then', left: other(...stores), right: address }, type, isObject: true };
}

/** ( "sizeof" | "alignof" ) ( "(" type-name ")" | unary ) */
function measure(c: BodyContext): Operand {
  const { p } = c;
  const { key } = p.advance();
  let type = p.at('(') && atCast(p) ? parenthesizedType(c) : unary(c).type;
  if (p.at('{')) ({ type } = postfix(c, compoundLiteral(c, type)));
  const bytes = key === 'sizeof' ? sizeOf(c, type) : layoutOf(type, p.target)?.align;
  const result = basicType(p.target.kinds.size_t);
  return bytes === undefined ? { code: other(), type: result } : constant(BigInt(bytes), result);
}

/** postfix = primary { "[" expression "]" | "(" arguments ")" | "." name | "->" name | "++" | "--" } */
function postfix(c: BodyContext, start: Operand): Operand {
  const { p } = c;
  for (let operand = start; ; ) {
    const { key } = p.token;
    if (key === '(') operand = call(c, operand);
    else if (p.accept('[')) {
      const index = expression(c);
      p.expect(']');
      operand = dereference(c, operation(c, '+', operand, index));
    } else if (p.accept('.')) operand = member(c, operand, spell(p.expectName().word));
    else if (p.accept('->')) operand = member(c, dereference(c, operand), spell(p.expectName().word));
    else if (p.accept('++') || p.accept('--')) operand = update(c, operand, key[0], ONE, true);
    else return operand;
  }
}

function argumentList(c: BodyContext): Operand[] {
  const args: Operand[] = [];
  c.p.expect('(');
  if (!c.p.at(')'))
    do args.push(rvalue(c, assignment(c)));
    while (c.p.accept(','));
  c.p.expect(')');
  return args;
}

function call(c: BodyContext, given: Operand): Operand {
  const { code: callee, type: pointer } = rvalue(c, given);
  const line = c.lineOf(c.p.token);
  const args = argumentList(c);
  const inner = plain(pointer);
  const type = inner.kind === 'pointer' ? plain(inner.type) : inner;
  if (type.kind !== 'function') return opaque(c, callee, ...args.map(({ code }) => code));
  const { parameters, returns, noreturn = false } = type;
  if (c.p.cxx && [returns, ...parameters.map((each) => each.type)].some(isOnlyCxx)) c.refuse('a reference or a class');
  if (callee.kind === 'function') c.callees.add(callee.name);
  const passed = args.map(
    (each, index) => (index < parameters.length ? convert(c, each, decay(parameters[index].type)) : each).code,
  );
  const shape = isVoid(returns) ? undefined : c.shapes.of(returns);
  return { code: { kind: 'call', callee, args: passed, returns: shape, ends: noreturn, line }, type: returns };
}

/** Passing or declaring one may run code that the syntax does not show. */
export function isOnlyCxx(type: Type): boolean {
  const inner = plain(type);
  return inner.kind === 'reference' || inner.kind === 'unknown' || (isRecord(inner) && !inner.pod);
}

/** "_Generic" "(" assignment { "," ( type-name | "default" ) ":" assignment } ")" */
function genericSelection(c: BodyContext): Operand {
  const { p } = c;
  p.advance();
  p.expect('(');
  const subject = rvalue(c, assignment(c));
  let chosen: Operand | undefined;
  let fallback: Operand | undefined;
  while (p.accept(',')) {
    const type = spell(p.token.word) === 'default' ? void p.advance() : typeName(p);
    p.expect(':');
    const value = assignment(c);
    if (!type) fallback = value;
    else if (compatibleTypes(type, subject.type)) chosen ??= value;
  }
  p.expect(')');
  return chosen ?? fallback ?? p.fail('a type that matches');
}

function fromConstant({ value, type, units }: Value): Operand {
  if (units) return { code: STATIC, type, isObject: true };
  return typeof value === 'bigint' && isInteger(type) ? constant(value, type) : { code: other(), type };
}

/** The compilers' functions that take a type or choose an operand. The others are calls like any other. */
function builtIn(c: BodyContext, name: string): Operand | undefined {
  const { p } = c;
  if (name === '__builtin_offsetof' || name === '__builtin_types_compatible_p') return fromConstant(constantPrimary(p));
  if (/^(?:__builtin_)?va_arg$/.test(name)) {
    p.skip(2);
    const list = rvalue(c, assignment(c)).code;
    p.expect(',');
    const type = typeName(p);
    p.expect(')');
    return { code: { kind: 'opaque', cause: 'unknown type', operands: [list], line: c.line }, type };
  }
  if (/^(?:__builtin_)?va_(?:start|end)$/.test(name)) {
    p.advance();
    p.skipBrackets();
    return { code: number(0), type: VOID };
  }
  if (/^(?:static|reinterpret|const)_cast$/.test(name)) {
    p.skip(2);
    const type = typeName(p);
    p.expect('>');
    return isOnlyCxx(type) ? c.refuse('a reference or a class') : convert(c, primary(c), type);
  }
  if (!/^__builtin_(?:expect|constant_p|choose_expr|assume_aligned)$/.test(name)) return undefined;
  p.advance();
  const [first, second, third] = argumentList(c);
  if (!first) p.fail('an argument');
  if (name === '__builtin_constant_p') return { code: other(), type: INT };
  return name === '__builtin_choose_expr' && third ? (first.constant ? second : third) : first;
}

/** Its result may be a pointer, which `int` would hide. */
const UNDECLARED: FunctionType = {
  kind: 'function',
  returns: pointerTo(VOID),
  parameters: [],
  variadic: false,
  prototyped: false,
};
const GIVES_NUMBER = /^__(?:builtin_(?!mem|str(?:n?c[ap]|r?chr|str)|alloca|.*address)|sync_|atomic_(?!load|exchange))/;

function named(c: BodyContext): Operand {
  const { p } = c;
  const name = peekName(p) ?? p.fail('an expression');
  const { binding } = name;
  if (binding?.kind === 'enumerator') return fromConstant(constantPrimary(p));
  const special = binding ? undefined : builtIn(c, spell(name.last.word));
  if (special) return special;
  const text = takeName(p, name);
  if (binding?.kind === 'function') {
    if (binding.overloads) c.refuse('an overloaded function');
    return { code: { kind: 'function', name: binding.qualifiedName }, type: binding.type };
  }
  if (binding?.kind === 'variable') {
    const index = c.indexes.get(binding);
    if (index === undefined && binding.value !== undefined) return constant(binding.value, binding.type);
    return { code: index === undefined ? STATIC : { kind: 'local', index }, type: binding.type, isObject: true };
  }
  if (text === 'true' || text === 'false') return constant(text === 'true' ? 1n : 0n, INT);
  if (text === 'nullptr' || text === '__null') return constant(0n, INT);
  if (/^__(?:func|FUNCTION|PRETTY_FUNCTION)__$/.test(text)) return { code: STATIC, type: pointerTo(basicType('char')) };
  if (binding) p.fail('an expression');
  if (p.cxx && !text.startsWith('__')) c.refuse(`'${text}'`);
  if (!p.at('(')) return { code: STATIC, type: ERROR_TYPE, isObject: true };
  return {
    code: { kind: 'function', name: text },
    type: GIVES_NUMBER.test(text) ? { ...UNDECLARED, returns: INT } : UNDECLARED,
  };
}

/** primary = number | character | string | name | "(" expression ")" | "(" compound-statement ")" | generic-selection */
function primary(c: BodyContext): Operand {
  const { p } = c;
  if (isName(p.token) || p.at('::')) return named(c);
  if (p.at('_Generic')) return genericSelection(c);
  if (p.at('') && !p.atEnd()) return fromConstant(constantPrimary(p));
  if (!p.accept('(')) p.fail('an expression');
  let operand: Operand;
  if (p.at('{')) {
    const { body, last = { code: number(0), type: VOID } } = c.compound(c);
    operand = { code: { kind: 'block', body, value: last.code }, type: last.type };
  } else operand = expression(c);
  p.expect(')');
  return operand;
}
