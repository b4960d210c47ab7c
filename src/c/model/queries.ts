/** Questions about types that need no target. */
import type { BareType, BasicType, Field, QualifiedType, RecordType, Type, TypedefType } from './types';

export type Qualifiers = Omit<QualifiedType, 'kind' | 'type'>;

const basics = new Map<string, BasicType>();

export function basicType(name: BasicType['name']): BasicType {
  let type = basics.get(name);
  if (!type) {
    type = { kind: 'basic', name };
    basics.set(name, type);
  }
  return type;
}

export function pointerTo(type: Type): Type {
  return { kind: 'pointer', type };
}

function named(type: Type): BareType {
  let at = type;
  while (at.kind === 'typedef' || at.kind === 'qualified') at = at.type;
  return at;
}

/** Looks through typedefs and qualifiers, and through `_Atomic` on a number or a pointer. */
export function bare(type: Type): BareType {
  const at = named(type);
  if (at.kind !== 'atomic') return at;
  const value = named(at.type);
  return value.kind === 'basic' || value.kind === 'enum' || value.kind === 'pointer' ? value : at;
}

export const isAtomic = (type: Type): boolean => named(type).kind === 'atomic';

/** The typedefs on top of a type, outermost first. */
export function typedefChain(type: Type): TypedefType[] {
  const chain: TypedefType[] = [];
  for (let at = type; at.kind === 'typedef' || at.kind === 'qualified'; at = at.type) {
    if (at.kind === 'typedef') chain.push(at);
  }
  return chain;
}

/** Gathered through typedefs, and from an array's elements. */
export function qualifiersOf(type: Type): Qualifiers {
  const found = { const: false, volatile: false, restrict: false };
  for (let at = type; at.kind === 'typedef' || at.kind === 'qualified' || at.kind === 'array'; at = at.type) {
    if (at.kind !== 'qualified') continue;
    found.const ||= at.const;
    found.volatile ||= at.volatile;
    found.restrict ||= at.restrict;
  }
  return found;
}

export function qualify(type: Type, added: Partial<Qualifiers>): QualifiedType {
  if (type.kind !== 'qualified') {
    return { kind: 'qualified', type, const: false, volatile: false, restrict: false, ...added };
  }
  return { ...type, ...Object.fromEntries(Object.entries(added).filter(([, value]) => value)) };
}

/** A parameter's type as the function receives it. */
export function decay(type: Type): Type {
  const inner = bare(type);
  if (inner.kind === 'function') return pointerTo(type);
  if (inner.kind !== 'array') return type;
  const qualifiers = qualifiersOf(type);
  return pointerTo(
    type !== inner && (qualifiers.const || qualifiers.volatile) ? qualify(inner.type, qualifiers) : inner.type,
  );
}

export function isVoid(type: Type): boolean {
  const inner = bare(type);
  return inner.kind === 'basic' && inner.name === 'void';
}

export function isFloating(type: Type): boolean {
  const inner = bare(type);
  return inner.kind === 'basic' && FLOATING.has(inner.name);
}

const FLOATING = new Set(['float', 'double', 'long double', '_Float16', '__float128']);

/** Enums and `bool` count. */
export function isInteger(type: Type): boolean {
  const inner = bare(type);
  if (inner.kind !== 'basic') return inner.kind === 'enum';
  return inner.name !== 'void' && inner.name !== '__builtin_va_list' && !FLOATING.has(inner.name);
}

export function isRecord(type: Type): type is RecordType {
  return type.kind === 'struct' || type.kind === 'union';
}

export interface NamedField {
  field: Field;
  /** From the start of the outer record. */
  bitOffset: number;
}

/** The members that have names, with those of base classes and of anonymous members in their place. */
export function namedFields(record: RecordType, from = 0, found: NamedField[] = []): NamedField[] {
  for (const base of record.bases) {
    const inner = bare(base.type);
    if (isRecord(inner)) namedFields(inner, from + base.bitOffset, found);
  }
  for (const field of record.fields) {
    const inner = bare(field.type);
    if (field.name) found.push({ field, bitOffset: from + field.bitOffset });
    else if (isRecord(inner)) namedFields(inner, from + field.bitOffset, found);
  }
  return found;
}

/** Compatibility as in C, within one unit. Qualifiers on top are ignored; a type left by an error matches any. */
export function compatibleTypes(first: Type, second: Type, assumed?: Map<Type, Set<Type>>): boolean {
  const a = bare(first);
  const b = bare(second);
  if (a === b || (a.kind === 'unknown' && a.erroneous) || (b.kind === 'unknown' && b.erroneous)) return true;
  if (a.kind === 'function' && b.kind === 'function') {
    // One mismatch settles the whole answer, so a pair that comes up again need not be compared again.
    const met = assumed ?? new Map<Type, Set<Type>>();
    if (met.get(a)?.has(b)) return true;
    met.set(a, (met.get(a) ?? new Set<Type>()).add(b));
    if (!compatibleTypes(a.returns, b.returns, met)) return false;
    if (!a.prototyped || !b.prototyped) return true;
    return (
      a.variadic === b.variadic &&
      a.parameters.length === b.parameters.length &&
      a.parameters.every((parameter, i) => compatibleTypes(decay(parameter.type), decay(b.parameters[i].type), met))
    );
  }
  if (a.kind === 'unknown' && b.kind === 'unknown') return a.name === b.name;
  if (a.kind !== b.kind || !('type' in a) || !('type' in b)) return false;
  if (a.kind === 'array' && b.kind === 'array' && (a.length ?? b.length) !== (b.length ?? a.length)) return false;
  if (a.kind === 'vector' && b.kind === 'vector' && a.size !== b.size) return false;
  if (a.kind === 'reference' && b.kind === 'reference' && a.rvalue !== b.rvalue) return false;
  const left = qualifiersOf(a.type);
  const right = qualifiersOf(b.type);
  return left.const === right.const && left.volatile === right.volatile && compatibleTypes(a.type, b.type, assumed);
}
