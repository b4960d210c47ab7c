/** Integers: how wide they are, and which constants they hold. */
import { bare, type EnumType, isInteger, isSigned, layoutOf } from '../../c';
import type { IntegerNode, NamedValue } from '../language/payload';
import type { Field } from './field';
import { type Decided, strongest } from './precedence';
import { isBasic, isByte, isWideCharacter } from './type-facts';

export function enumeratorsOf({ enumerators }: EnumType): NamedValue[] {
  return enumerators.map(({ name, value }) => ({ name, value: String(value) }));
}

export function encodingOf({ stored, context }: Field): IntegerNode['encoding'] {
  const type = bare(stored);
  if (type.kind === 'enum') return type.enumerators.some(({ value }) => value < 0n) ? 'signed' : 'unsigned';
  if (isBasic(type, '_Bool')) return 'bool';
  if (isWideCharacter(stored)) return 'unsigned';
  if (isByte(type)) return 'byte';
  return isSigned(type, context.unit.target) ? 'signed' : 'unsigned';
}

export function bitsOf({ member, stored, context }: Field): number {
  if (isBasic(stored, '_Bool')) return 1;
  return member?.bitWidth ?? 8 * (layoutOf(stored, context.unit.target)?.size ?? 0);
}

/**
 * A constant as the field would hold it, or undefined if it is too wide. As in C, -1 and 0xFFFFFFFF are the same
 * 32 bits.
 */
export function asHeldBy(field: Field, constant: string): string | undefined {
  const value = BigInt(constant);
  const bits = bitsOf(field);
  if (BigInt.asIntN(bits, value) !== value && BigInt.asUintN(bits, value) !== value) return undefined;
  const encoding = encodingOf(field);
  const signed = encoding === 'byte' ? isSigned(field.stored, field.context.unit.target) : encoding === 'signed';
  return String(signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value));
}

export function valuesOf(field: Field): Decided<NamedValue[]> | undefined {
  if (!isInteger(field.type) && field.kind !== 'opaque') return undefined;
  const given = strongest(field.matches, 'values');
  const held = (values: NamedValue[]) =>
    values.map(({ name, value }) => ({ name, value: asHeldBy(field, value) ?? value }));
  if (given) return { ...given, value: held(given.value) };
  if (field.bare.kind !== 'enum') return undefined;
  const reason = 'An enum holds its own constants.';
  return { value: held(enumeratorsOf(field.bare)), settings: [], anchor: field, reason };
}
