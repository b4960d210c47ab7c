/** Typed expressions while they are read, and C's conversions and operators on them. */

import { applyOperator, compare } from '../constants/arithmetic';
import { isSigned, layoutOf } from '../layout/sizes';
import {
  basicType,
  decay,
  isFloating,
  isInteger,
  isRecord,
  isVoid,
  pointerTo,
  qualifiersOf,
  qualify,
} from '../model/queries';
import type { Type } from '../model/types';
import { ERROR_TYPE } from '../parse/names';
import { commonType, INT, promote, wrap } from '../parse/values';
import type { BodyContext } from './context';
import { plain } from './shapes';
import type { Arithmetic, Comparison, Expression, Shape } from './tree';

export interface Operand {
  /** Its address if it is an object, and else its value. */
  code: Expression;
  type: Type;
  isObject?: boolean;
  /** For a bit-field, the bytes that hold it. */
  bytes?: number;
  constant?: bigint;
  /** The size of the widest variable in it. A conversion to no less is taken to keep the value. */
  width?: number;
}

export const number = (value: number): Expression => ({ kind: 'number', value });
export const other = (...operands: Expression[]): Expression => ({ kind: 'other', operands });
export const constant = (value: bigint, type: Type): Operand => ({
  code: number(Number(value)),
  type,
  constant: value,
  width: 0,
});
export const sizeOf = (c: BodyContext, type: Type): number | undefined =>
  isVoid(type) || plain(type).kind === 'function' ? 1 : layoutOf(type, c.p.target)?.size;

const isPointer = ({ type }: Operand): boolean => plain(type).kind === 'pointer';
const isUnknown = ({ type }: Operand): boolean => plain(type).kind === 'unknown';
const arithmetic = (operator: Arithmetic, left: Expression, right: Expression): Expression => ({
  kind: 'arithmetic',
  operator,
  left,
  right,
});

export function offset(pointer: Expression, bytes: number): Expression {
  if (bytes === 0) return pointer;
  if (pointer.kind === 'offset' && pointer.bytes.kind === 'number')
    return offset(pointer.pointer, pointer.bytes.value + bytes);
  return { kind: 'offset', pointer, bytes: number(bytes) };
}

/** Gives up on the operands, as when a missing header has left their type unknown. */
export function opaque(c: BodyContext, ...operands: Expression[]): Operand {
  if (c.p.cxx) c.refuse('a type of C++');
  return { code: { kind: 'opaque', cause: 'unknown type', operands, line: c.line }, type: ERROR_TYPE };
}

export function addressOf(c: BodyContext, { code, type }: Operand): Operand {
  if (code.kind === 'local') c.locals[code.index].inMemory = true;
  return { code, type: pointerTo(type) };
}

function shapeOf(c: BodyContext, { type, bytes }: Operand): Shape {
  return bytes === undefined ? c.shapes.of(type) : { kind: 'float', size: bytes };
}

export function rvalue(c: BodyContext, operand: Operand): Operand {
  const { code, type } = operand;
  const { kind } = plain(type);
  if (kind === 'array' || kind === 'function') return { code, type: decay(type) };
  if (!operand.isObject) return operand;
  if (isVoid(type)) return { code, type };
  const shape = shapeOf(c, operand);
  return { code: { kind: 'load', address: code, shape, line: c.line }, type, width: shape.size };
}

export function dereference(c: BodyContext, operand: Operand): Operand {
  const { code, type } = rvalue(c, operand);
  const pointer = plain(type);
  return pointer.kind === 'pointer'
    ? { code, type: pointer.type, isObject: true }
    : { ...opaque(c, code), isObject: true };
}

export function member(c: BodyContext, owner: Operand, name: string): Operand {
  const record = plain(owner.type);
  const found = isRecord(record) && record.layout && c.shapes.member(record, name);
  if (!found) return { ...opaque(c, addressOf(c, owner).code), isObject: true };
  const { field, bitOffset } = found;
  const bytes = field.bitWidth === undefined ? undefined : Math.ceil(((bitOffset % 8) + field.bitWidth) / 8);
  const type = qualifiersOf(owner.type).volatile ? qualify(field.type, { volatile: true }) : field.type;
  return { code: offset(owner.code, Math.floor(bitOffset / 8)), type, isObject: true, bytes };
}

export function convert(c: BodyContext, given: Operand, type: Type): Operand {
  const operand = rvalue(c, given);
  const { code } = operand;
  const to = plain(type);
  if (to.kind === 'pointer')
    return { code: isInteger(plain(operand.type)) ? { kind: 'toPointer', operand: code } : code, type };
  if (isFloating(to)) return { code: other(code), type };
  if (!isInteger(to)) return { code, type };
  if (to.kind === 'basic' && to.name === '_Bool') return { ...truth(c, operand), type };
  if (operand.constant !== undefined) return constant(wrap(operand.constant, to, c.p.target), type);
  const shape = c.shapes.of(type);
  const { size = 0 } = shape;
  if (isPointer(operand)) return { code: { kind: 'toInteger', operand: code }, type, width: size };
  const width = operand.width ?? sizeOf(c, operand.type) ?? size;
  return width > size ? { code: { kind: 'narrow', operand: code, shape }, type, width: size } : { code, type, width };
}

export function truth(c: BodyContext, given: Operand): Operand {
  const operand = rvalue(c, given);
  const { kind } = operand.code;
  if (kind === 'compare' || kind === 'not' || kind === 'and' || kind === 'or') return operand;
  return comparison(c, '!=', operand, constant(0n, INT));
}

function comparison(c: BodyContext, operator: Comparison, a: Operand, b: Operand): Operand {
  const { target } = c.p;
  const type = commonType(plain(a.type), plain(b.type), target);
  const [left, right] = [a, b].map((each) =>
    type && (isFloating(type) || each.constant !== undefined) ? convert(c, each, type) : each,
  );
  if (left.constant !== undefined && right.constant !== undefined)
    return constant(compare(operator, left.constant, right.constant) ? 1n : 0n, INT);
  const unsigned = isInteger(plain(a.type)) && !isSigned(plain(a.type), target);
  const code: Expression = { kind: 'compare', operator, left: left.code, right: right.code, unsigned };
  return { code: type && isFloating(type) ? other(left.code, right.code) : code, type: INT, width: 0 };
}

function pointerArithmetic(c: BodyContext, operator: string, a: Operand, b: Operand): Operand {
  const [pointer, index] = isPointer(a) ? [a, b] : [b, a];
  const type = plain(pointer.type);
  const size = type.kind === 'pointer' ? sizeOf(c, type.type) : undefined;
  const step = size === undefined ? other() : number(size);
  if (isPointer(index)) {
    const bytes: Expression = { kind: 'difference', left: a.code, right: b.code };
    return { code: arithmetic('/', bytes, step), type: basicType(c.p.target.kinds.ptrdiff_t), width: 0 };
  }
  const sign = operator === '-' ? -1 : 1;
  if (index.constant !== undefined && size !== undefined)
    return { code: offset(pointer.code, sign * size * Number(index.constant)), type: pointer.type };
  const bytes =
    size === 1 && sign > 0 ? index.code : arithmetic('*', index.code, size === undefined ? step : number(sign * size));
  return { code: { kind: 'offset', pointer: pointer.code, bytes }, type: pointer.type };
}

/** Any binary operator but the logical ones. */
export function operation(c: BodyContext, operator: string, left: Operand, right: Operand): Operand {
  const { target } = c.p;
  const [a, b] = [rvalue(c, left), rvalue(c, right)];
  if (compare(operator, 0, 0) !== undefined) return comparison(c, operator as Comparison, a, b);
  if (isPointer(a) || isPointer(b)) return pointerArithmetic(c, operator, a, b);
  const isShift = operator === '<<' || operator === '>>';
  const type = isShift ? promote(plain(a.type), target) : commonType(plain(a.type), plain(b.type), target);
  if (isUnknown(a) || isUnknown(b) || isRecord(plain(a.type))) return opaque(c, a.code, b.code);
  if (!type || !isInteger(type)) return { code: other(a.code, b.code), type: type ?? a.type };
  const mask = b.constant === undefined || isShift ? b.constant : wrap(b.constant, type, target);
  if (a.constant !== undefined && mask !== undefined) {
    const value = applyOperator(operator, wrap(a.constant, type, target), mask);
    if (typeof value === 'bigint') return constant(wrap(value, type, target), type);
  }
  const width = Math.max(...[a, b].map((each) => each.width ?? sizeOf(c, each.type) ?? 0));
  // `n & ~15` rounds down. Its mask may be too wide for a number to hold.
  const unit = operator === '&' && mask !== undefined ? wrap(~mask, type, target) + 1n : 0n;
  if (unit > 1n && unit <= 65536n && (unit & (unit - 1n)) === 0n)
    return { code: arithmetic('&', a.code, number(-Number(unit))), type, width };
  return { code: arithmetic(operator as Arithmetic, a.code, b.code), type, width };
}

export function assign(c: BodyContext, target: Operand, value: Operand): Operand {
  if (!target.isObject) c.p.fail('something to assign to');
  // Storing a bit-field keeps the bits around it.
  if (target.bytes !== undefined) return update(c, target, '|', value, false);
  const { code } = convert(c, value, target.type);
  return {
    code: { kind: 'store', address: target.code, shape: shapeOf(c, target), value: code, line: c.line },
    type: target.type,
  };
}

export function update(c: BodyContext, target: Operand, operator: string, by: Operand, givesOld: boolean): Operand {
  if (!target.isObject) c.p.fail('something to assign to');
  const { type } = target;
  const result = operation(c, operator, { code: { kind: 'old' }, type }, by);
  // A counter is taken not to wrap around.
  const value = convert(c, { ...result, width: 0 }, type).code;
  return {
    code: { kind: 'update', address: target.code, shape: shapeOf(c, target), value, givesOld, line: c.line },
    type,
  };
}
