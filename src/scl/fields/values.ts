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

const takesNames = (field: Field): boolean => isInteger(field.type) || field.kind === 'opaque';

const heldBy = (field: Field, values: NamedValue[]): NamedValue[] =>
  values.map(({ name, value }) => ({ name, value: asHeldBy(field, value) ?? value }));

export function valuesOf(field: Field): Decided<NamedValue[]> | undefined {
  if (!takesNames(field)) return undefined;
  const given = strongest(field.matches, 'values');
  if (given)
    return {
      ...given,
      value: heldBy(
        field,
        given.value.filter(({ alias }) => !alias),
      ),
    };
  if (field.bare.kind !== 'enum') return undefined;
  const reason = 'An enum holds its own constants.';
  return { value: heldBy(field, enumeratorsOf(field.bare)), settings: [], anchor: field, reason };
}

/** `scl_names`, unless an `scl_values` is as strong. */
export function namesOf(field: Field): Decided<NamedValue[]> | undefined {
  const first = field.matches.find(({ branch }) => branch.get('values') ?? branch.get('names'));
  if (!first || first.branch.get('values') || !takesNames(field)) return undefined;
  const given = strongest([first], 'names');
  return given && { ...given, value: heldBy(field, given.value) };
}

/** What a payload node says of its constants. `scl_names` lifts a weaker limit, and keeps that one's names. */
export function constantsOf(field: Field): Pick<IntegerNode, 'values' | 'names'> {
  const [names, values] = [field.names?.value, field.values?.value];
  const listed = values ? (strongest(field.matches, 'values')?.value ?? []) : [];
  const aliases = heldBy(
    field,
    listed.filter(({ alias }) => alias),
  );
  if (!names) return { values, names: aliases.length > 0 ? aliases : undefined };
  const taken = new Set(names.map(({ name }) => name));
  return { names: [...names, ...[...(values ?? []), ...aliases].filter(({ name }) => !taken.has(name))] };
}
