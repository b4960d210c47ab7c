/** The values of expressions, and C's arithmetic on them in the target's types. */

import { applyOperator, compare } from '../constants/arithmetic';
import { badConstant } from '../diagnostics/messages';
import { isSigned, layoutOf } from '../layout/sizes';
import { bare, basicType, decay, isFloating, isInteger } from '../model/queries';
import type { BasicType, IntegerName, Type } from '../model/types';
import type { Target } from '../options/target';
import type { Token } from '../preprocess/token';
import type { CodePage } from '../source/encoding';
import { ERROR_TYPE, isNewlyUnknown } from './names';
import type { Parser } from './parser';

/** Why an expression is no constant. That is an error only where a constant is needed. */
export interface Flaw {
  /** `opaque`: it depends on a template or the like. `reported`: it follows from an earlier error. */
  cause: 'variable' | 'undeclared' | 'invalid' | 'opaque' | 'reported';
  token: Token;
  message: string;
}

export interface Value {
  type: Type;
  /** An integer or address, or a floating number. Absent if there is a `flaw`, and for a string. */
  value?: bigint | number;
  flaw?: Flaw;
  /** A string literal's elements. */
  units?: number[];
  codePage?: CodePage;
  /** Where an lvalue lies, if that is constant: `offsetof` is often written so. */
  address?: bigint;
}

export const INT = basicType('int');

export function flawed(type: Type, cause: Flaw['cause'], token: Token, message: string): Value {
  return { type, flaw: { cause, token, message } };
}

export function invalid(token: Token, message: string, ...operands: Value[]): Value {
  const earlier = operands.find(({ type, flaw }) => flaw && bare(type).kind === 'unknown');
  return earlier ?? flawed(ERROR_TYPE, 'invalid', token, message);
}

export function truth(p: Parser, value: boolean): Value {
  return { type: p.cxx ? basicType('_Bool') : INT, value: value ? 1n : 0n };
}

function bitsOf(type: Type, target: Target): number {
  return (layoutOf(type, target)?.size ?? 8) * 8;
}

export function wrap(value: bigint, type: Type, target: Target): bigint {
  if (value >= 0n && value < 128n) return value;
  const bits = bitsOf(type, target);
  if (bits >= 32 && value >= 0n && value <= 0x7fffffffn) return value;
  return isSigned(type, target) ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

export function fits(value: bigint, type: Type, target: Target): boolean {
  return wrap(value, type, target) === value;
}

export function convert({ value, flaw }: Value, type: Type, token: Token, target: Target): Value {
  const to = bare(type);
  if (flaw) return { type, flaw };
  if (to.kind === 'unknown')
    return flawed(type, to.erroneous ? 'reported' : 'opaque', token, `Nothing is known of '${to.name}'.`);
  if (value !== undefined) {
    if (isFloating(to))
      return { type, value: layoutOf(to, target)?.size === 4 ? Math.fround(Number(value)) : Number(value) };
    if (to.kind === 'basic' && to.name === '_Bool') return { type, value: value ? 1n : 0n };
    if ((isInteger(to) || to.kind === 'pointer') && (typeof value === 'bigint' || Number.isFinite(value))) {
      return { type, value: wrap(typeof value === 'bigint' ? value : BigInt(Math.trunc(value)), to, target) };
    }
  }
  return flawed(type, 'variable', token, 'This is not a constant number.');
}

const RANKED: IntegerName[] = [
  ...(['int', 'unsigned int', 'long', 'unsigned long', 'long long', 'unsigned long long'] as const),
  ...(['__int128', 'unsigned __int128'] as const),
];
const RANKED_TYPES: readonly Type[] = RANKED.map(basicType);
const FLOAT_RANKS: BasicType['name'][] = ['_Float16', 'float', 'double', 'long double', '__float128'];

export function promote(type: Type, target: Target): Type {
  const inner = bare(type);
  if (inner.kind === 'enum') return promote(inner.underlying, target);
  if (RANKED_TYPES.includes(inner) || !isInteger(inner)) return inner;
  const bits = bitsOf(inner, target) - (isSigned(inner, target) ? 1 : 0);
  return RANKED_TYPES.find((wide, i) => bitsOf(wide, target) - (i % 2 === 0 ? 1 : 0) >= bits) ?? INT;
}

/** The usual arithmetic conversions. Undefined unless both are numbers. */
export function commonType(left: Type, right: Type, target: Target): Type | undefined {
  if (left === right && RANKED_TYPES.includes(left)) return left;
  const a = promote(left, target);
  const b = promote(right, target);
  if (a.kind !== 'basic' || b.kind !== 'basic') return undefined;
  const [first, second] = [RANKED_TYPES.indexOf(a), RANKED_TYPES.indexOf(b)];
  if (first < 0 || second < 0) {
    const rank = Math.max(FLOAT_RANKS.indexOf(a.name), FLOAT_RANKS.indexOf(b.name));
    return rank < 0 ? undefined : basicType(FLOAT_RANKS[rank]);
  }
  const [low, high] = first < second ? [first, second] : [second, first];
  const cannotHold = high % 2 === 0 && low % 2 === 1 && bitsOf(a, target) === bitsOf(b, target);
  return RANKED_TYPES[cannotHold ? high + 1 : high];
}

/** The first of C's list for the literal that holds its value. */
export function literalType(value: bigint, unsigned: boolean, longs: number, decimal: boolean, target: Target): Type {
  for (let rank = longs * 2; rank < 6; rank++) {
    const allowed = rank % 2 === 1 ? unsigned || !decimal : !unsigned;
    if (allowed && fits(value, RANKED_TYPES[rank], target)) return RANKED_TYPES[rank];
  }
  return RANKED_TYPES[5];
}

/** An array stands for the address of its first element. */
export function decayed(operand: Value): Value {
  const { kind } = bare(operand.type);
  if (kind !== 'array' && kind !== 'function') return operand;
  const type = decay(operand.type);
  return operand.address === undefined ? { type, flaw: operand.flaw } : { type, value: operand.address };
}

function pointerArithmetic(p: Parser, token: Token, a: Value, b: Value): Value {
  const operator = token.key;
  const [pointer, other] = bare(a.type).kind === 'pointer' ? [a, b] : [b, a];
  const pointee = bare(pointer.type);
  const both = bare(other.type).kind === 'pointer';
  const additive = operator === '+' || operator === '-';
  if (pointee.kind !== 'pointer' || (!additive && compare(operator, 0, 0) === undefined)) {
    return invalid(token, `'${operator}' does not apply to these operands.`, a, b);
  }
  const type = !additive ? INT : both ? basicType(p.target.kinds.ptrdiff_t) : pointer.type;
  if (typeof a.value !== 'bigint' || typeof b.value !== 'bigint') {
    const flaw = a.flaw ?? b.flaw;
    return flaw ? { type, flaw } : flawed(type, 'variable', token, 'This is not a constant number.');
  }
  if (!additive) return truth(p, compare(operator, a.value, b.value) === true);
  const step = BigInt(Math.ceil((layoutOf(pointee.type, p.target)?.size || 1) / p.target.scalars.char.size));
  if (both) return { type, value: (a.value - b.value) / step };
  const [base, offset] = pointer === a ? [a.value, b.value * step] : [b.value, a.value * step];
  return { type, value: wrap(operator === '+' ? base + offset : base - offset, type, p.target) };
}

export function binaryOperation(p: Parser, token: Token, left: Value, right: Value): Value {
  const { target } = p;
  const operator = token.key;
  const a = decayed(left);
  const b = decayed(right);
  if (operator === '&&' || operator === '||') {
    if (a.value !== undefined && Boolean(a.value) === (operator === '||')) return truth(p, operator === '||');
    const flaw = a.flaw ?? b.flaw;
    return flaw ? { type: INT, flaw } : truth(p, b.value === undefined || Boolean(b.value));
  }
  const shift = operator === '<<' || operator === '>>';
  const type = commonType(a.type, shift && isInteger(b.type) ? a.type : b.type, target);
  if (!type) return pointerArithmetic(p, token, a, b);
  if (a.value === undefined || b.value === undefined) {
    return { type: compare(operator, 0, 0) === undefined ? type : INT, flaw: a.flaw ?? b.flaw };
  }
  if (typeof a.value === 'bigint' && typeof b.value === 'bigint') {
    const result = applyOperator(operator, wrap(a.value, type, target), shift ? b.value : wrap(b.value, type, target));
    if (result === undefined) return flawed(type, 'invalid', token, 'This divides by zero.');
    return typeof result === 'boolean' ? truth(p, result) : { type, value: wrap(result, type, target) };
  }
  const [x, y] = [Number(a.value), Number(b.value)];
  const compared = compare(operator, x, y);
  if (compared !== undefined) return truth(p, compared);
  const value = { '+': x + y, '-': x - y, '*': x * y, '/': x / y }[operator];
  if (value === undefined) return invalid(token, `'${operator}' needs integers.`);
  return convert({ type, value }, type, token, target);
}

/** Reports a flaw, unless it follows from another error or from a template. */
function reportFlaw(p: Parser, { cause, token, message }: Flaw): void {
  if (cause === 'opaque' || cause === 'reported') return;
  if (cause !== 'undeclared' || isNewlyUnknown(p, token)) p.report(badConstant, token, message);
}

export function requireInteger(p: Parser, { value, flaw }: Value, at: Token): bigint | undefined {
  if (typeof value === 'bigint') return value;
  reportFlaw(p, flaw ?? { cause: 'invalid', token: at, message: 'An integer constant is needed here.' });
  return undefined;
}
