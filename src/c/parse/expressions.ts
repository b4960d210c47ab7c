/** Expressions are evaluated as they are read. One that is no constant still has a type, for `sizeof` and `typeof`. */

import { PRECEDENCE } from '../constants/arithmetic';
import { layoutOf, whyNoLayout } from '../layout/sizes';
import { printType } from '../model/print';
import { bare, basicType, isInteger, isRecord, isVoid, namedFields, pointerTo } from '../model/queries';
import type { Type } from '../model/types';
import type { Token } from '../preprocess/token';
import { spell } from '../source/words';
import { isName } from './cursor';
import { typeName } from './declarators';
import { ERROR_TYPE, isErroneous, peekName, startsType } from './names';
import type { Parser } from './parser';
import { call, primary } from './primaries';
import {
  binaryOperation,
  commonType,
  convert,
  decayed,
  flawed,
  invalid,
  promote,
  requireInteger,
  truth,
  type Value,
  wrap,
} from './values';

/** expression = binary [ "?" [ expression ] ":" expression ]. The comma operator is read only inside parentheses. */
export function expression(p: Parser): Value {
  const test = decayedIfTested(p, binary(p, 1));
  if (!p.at('?')) return test;
  const token = p.advance();
  p.enter();
  const yes = p.at(':') ? test : commaExpression(p);
  p.expect(':');
  const no = expression(p);
  p.leave();
  const type = commonType(yes.type, no.type, p.target);
  if (test.flaw) return { type: type ?? decayed(yes).type, flaw: test.flaw };
  const chosen = test.value === undefined || test.value ? yes : no;
  return type ? convert(chosen, type, token, p.target) : chosen;
}

function decayedIfTested(p: Parser, value: Value): Value {
  return p.at('?') ? decayed(value) : value;
}

export function commaExpression(p: Parser): Value {
  let value = expression(p);
  while (p.accept(',')) value = decayed(expression(p));
  return value;
}

/** Undefined if it is none; that has then been reported. */
export function integerConstant(p: Parser): bigint | undefined {
  const first = p.token;
  return requireInteger(p, expression(p), first);
}

/** binary = unary { operator unary }, by precedence */
function binary(p: Parser, least: number): Value {
  let left = unary(p);
  for (;;) {
    const precedence = PRECEDENCE.get(p.token.key) ?? 0;
    if (precedence < least) return left;
    const token = p.advance();
    left = binaryOperation(p, token, left, binary(p, precedence + 1));
  }
}

function unary(p: Parser): Value {
  p.enter();
  const value = prefixed(p);
  p.leave();
  return value;
}

/** At a `(`: a type follows, or an unknown name that can only be one. */
export function atCast(p: Parser): boolean {
  const name = peekName(p, 1);
  if (startsType(p, 1)) {
    if (!p.cxx) return true;
    const after = p.peek(1 + (name?.length ?? 1)).key;
    if (name?.opaque)
      return after === '*' ? p.peek(2 + name.length).key === ')' : after === ')' && startsOperand(p, 2 + name.length);
    return after !== '{' && (after !== '(' || p.peek(2 + (name?.length ?? 1)).key === '*');
  }
  if (!name || name.binding || p.parameters?.some((each) => each.name === spell(name.last.word))) return false;
  const [next, after] = [p.peek(1 + name.length), p.peek(2 + name.length)];
  return next.key === '*' ? after.key === ')' : next.key === ')' && startsOperand(p, 2 + name.length);
}

function startsOperand(p: Parser, distance: number): boolean {
  const { key, word } = p.peek(distance);
  return key === '' ? spell(word) !== '' : key === '(' || key === '~' || key === '!' || key === 'sizeof';
}

/** unary = ( "+" | "-" | "~" | "!" | "*" | "&" | "sizeof" | "(" type-name ")" ) unary | postfix */
function prefixed(p: Parser): Value {
  const { token } = p;
  switch (token.key) {
    case '+':
    case '-':
    case '~':
    case '!':
      p.advance();
      return arithmeticPrefix(p, token, decayed(unary(p)));
    case '*':
      p.advance();
      return dereference(token, unary(p));
    case '&': {
      p.advance();
      const { type, address, flaw } = unary(p);
      return address === undefined ? { type: pointerTo(type), flaw } : { type: pointerTo(type), value: address };
    }
    case '__extension__':
      p.advance();
      return unary(p);
    case 'sizeof':
    case 'alignof':
    case '__alignof__':
      return measure(p);
    case '(': {
      if (!atCast(p)) break;
      const type = parenthesizedType(p);
      if (p.at('{')) return postfix(p, compoundLiteral(p, type));
      return convert(decayed(unary(p)), type, token, p.target);
    }
  }
  return postfix(p, primary(p));
}

function parenthesizedType(p: Parser): Type {
  p.expect('(');
  const type = typeName(p);
  p.expect(')');
  return type;
}

function compoundLiteral(p: Parser, type: Type): Value {
  const { token } = p;
  const tokens: Token[] = [];
  p.skipBrackets(tokens);
  return flawed(
    completeArray(p, type, [token, ...tokens, p.previous]),
    'variable',
    token,
    'A compound literal is no constant.',
  );
}

/** Gives `T x[]` the length of its initializer, where that is plain to see. */
export function completeArray(p: Parser, type: Type, initializer: Token[]): Type {
  const array = bare(type);
  if (array.kind !== 'array' || array.length !== undefined || initializer.length === 0) return type;
  const element = bare(array.type);
  const aggregate = isRecord(element) || element.kind === 'array';
  const { result: length } = p.attempt(initializer, () => {
    if (!p.accept('{')) return (expression(p).units?.length ?? Number.NaN) + 1;
    let count = 0;
    for (let next = 0; !p.accept('}'); p.accept(',')) {
      if (p.accept('[')) {
        do next = Number(integerConstant(p));
        while (p.accept('...'));
        p.expect(']');
        p.accept('=');
      }
      const [first] = p.takeOperand(1);
      const text = first && spell(first.word).endsWith('"');
      if (!first || (aggregate ? first.key !== '{' && !(text && element.kind === 'array') : text && isInteger(element)))
        p.fail('an element');
      count = Math.max(count, ++next);
    }
    return count;
  });
  return length === undefined || Number.isNaN(length) ? type : { ...array, length };
}

function arithmeticPrefix(p: Parser, token: Token, operand: Value): Value {
  const { value, flaw } = operand;
  const type = promote(operand.type, p.target);
  if (flaw) return { type: token.key === '!' ? basicType('int') : type, flaw };
  if (token.key === '!') return truth(p, value !== undefined && !value);
  if (value === undefined || (token.key === '~' && typeof value === 'number')) {
    return invalid(token, `'${token.key}' does not apply to this operand.`);
  }
  if (typeof value === 'number') return { type, value: token.key === '-' ? -value : value };
  return { type, value: wrap(token.key === '-' ? -value : token.key === '~' ? ~value : value, type, p.target) };
}

/** ( "sizeof" | "alignof" ) ( "(" type-name ")" | unary ) */
function measure(p: Parser): Value {
  const token = p.advance();
  let operand: Value;
  if (p.at('(') && (atCast(p) || peekName(p, 1)?.opaque)) {
    const type = parenthesizedType(p);
    operand = p.at('{') ? postfix(p, compoundLiteral(p, type)) : { type };
  } else operand = unary(p);
  const { target } = p;
  const result = basicType(target.kinds.size_t);
  const inner = bare(operand.type);
  const measured = inner.kind === 'reference' ? inner.type : operand.type;
  // GNU gives these a size of 1.
  const layout = isVoid(inner) || inner.kind === 'function' ? target.scalars.char : layoutOf(measured, target);
  if (!layout) {
    if (operand.flaw && inner.kind === 'unknown' && operand.flaw.cause !== 'variable')
      return { type: result, flaw: operand.flaw };
    return unmeasurable(p, token, measured, result);
  }
  let bytes = token.key === 'sizeof' ? layout.size : layout.align;
  // GCC's own operator gives the alignment outside a struct, which on 32-bit x86 is greater.
  if (token.key === '__alignof__' && target.preset === 'x86' && inner.kind === 'basic' && layout.size === 8) bytes = 8;
  return { type: result, value: BigInt(Math.ceil(bytes / target.scalars.char.size)) };
}

function unmeasurable(p: Parser, token: Token, type: Type, result: Type): Value {
  const why = whyNoLayout(type);
  const incomplete = /incomplete|no length/.test(why);
  const variable = bare(type).kind === 'array' && p.parameters !== undefined;
  const cause = isErroneous(type) ? 'reported' : variable ? 'variable' : incomplete || !p.cxx ? 'invalid' : 'opaque';
  const silent = cause === 'invalid' && p.problems.incomplete;
  return flawed(result, silent ? 'reported' : cause, token, `The size of '${printType(type)}' is not known: ${why}.`);
}

function object(type: Type, address: bigint | undefined, token: Token, flaw: Value['flaw']): Value {
  return {
    type,
    address,
    flaw: flaw ?? { cause: 'variable', token, message: 'What an address holds is no constant.' },
  };
}

function dereference(token: Token, operand: Value): Value {
  const { type, value, flaw } = decayed(operand);
  const pointer = bare(type);
  if (pointer.kind !== 'pointer') return invalid(token, `'${token.key}' needs a pointer.`, operand);
  return object(pointer.type, typeof value === 'bigint' ? value : undefined, token, flaw);
}

export function member(p: Parser, owner: Value, name: Token): Value {
  const record = bare(owner.type);
  const text = spell(name.word);
  if (record.kind === 'unknown') {
    if (owner.flaw && owner.flaw.cause !== 'variable') return owner;
    return flawed(record, record.erroneous ? 'reported' : 'opaque', name, `Nothing is known of '${record.name}'.`);
  }
  const found = isRecord(record) ? namedFields(record).findLast(({ field }) => field.name === text) : undefined;
  if (!found || !isRecord(record)) {
    if (isErroneous(record) || p.problems.incomplete)
      return flawed(ERROR_TYPE, 'reported', name, `'${text}' is not known.`);
    return flawed(
      ERROR_TYPE,
      p.cxx && isRecord(record) && record.methods.length > 0 ? 'opaque' : 'invalid',
      name,
      `'${printType(owner.type)}' has no member '${text}'.`,
    );
  }
  const { field, bitOffset } = found;
  if (!record.layout) return unmeasurable(p, name, record, field.type);
  const offset = BigInt(Math.floor(bitOffset / 8 / p.target.scalars.char.size));
  return object(field.type, owner.address === undefined ? undefined : owner.address + offset, name, owner.flaw);
}

/** "[" expression "]" */
export function subscript(p: Parser, array: Value): Value {
  const token = p.advance();
  const index = commaExpression(p);
  p.expect(']');
  const element = bare(array.type);
  if (array.units && element.kind === 'array' && typeof index.value === 'bigint') {
    return { type: element.type, value: wrap(BigInt(array.units[Number(index.value)] ?? 0), element.type, p.target) };
  }
  return dereference(token, binaryOperation(p, { ...token, key: '+' }, array, index));
}

/** postfix = primary { "[" expression "]" | "(" arguments ")" | "." name | "->" name } */
function postfix(p: Parser, operand: Value): Value {
  for (let value = operand; ; ) {
    const { token } = p;
    if (token.key === '[' && p.peek(1).key !== '[') value = subscript(p, value);
    else if (p.accept('++') || p.accept('--'))
      value = flawed(value.type, 'variable', token, `'${token.key}' gives no constant.`);
    else if (token.key === '(') value = call(p, value);
    else if ((token.key === '.' || token.key === '->') && isName(p.peek(1))) {
      p.advance();
      value = member(p, token.key === '.' ? value : dereference(token, value), p.advance());
    } else return value;
  }
}
