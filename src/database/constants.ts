/** The values of macros, and how they are written in C. */
import {
  bare,
  type Constant,
  type Loc,
  layoutOf,
  type Part,
  printType,
  type Type,
  typedefChain,
  type Unit,
  type UnitFile,
} from '../c';

/** Remembers a result for as long as the compiler reuses a parse, which it does when only pragmas change. */
export function perParse<T>(compute: (unit: Unit) => T): (unit: Unit) => T {
  const results = new WeakMap<Unit['declarations'], T>();
  return (unit) => {
    let result = results.get(unit.declarations);
    if (result === undefined) {
      result = compute(unit);
      results.set(unit.declarations, result);
    }
    return result;
  };
}

/** Remembers a result for all the units that share the reading of a file. It must depend on nothing else of them. */
export function perFile<T>(compute: (file: UnitFile, unit: Unit) => T): (file: UnitFile, unit: Unit) => T {
  const results = new WeakMap<object, T>();
  return (file, unit) => {
    const reading = unit.reading(file.path);
    if (!results.has(reading)) results.set(reading, compute(file, unit));
    return results.get(reading) as T;
  };
}

/**
 * Remembers a result for all the units that share a part. It must depend on nothing else of the unit, or with
 * `hasLines` on the text of the part's file too.
 */
export function perPart<Item extends { loc: Loc }, T>(
  compute: (part: Part<Item>, unit: Unit) => T,
  { hasLines = false } = {},
): (part: Part<Item>, unit: Unit) => T {
  const results = new WeakMap<Part<Item>, { text: string | undefined; result: T }>();
  return (part, unit) => {
    const text = hasLines ? unit.fileOf(part[0].loc)?.text : undefined;
    let known = results.get(part);
    if (!known || known.text !== text) {
      known = { text, result: compute(part, unit) };
      results.set(part, known);
    }
    return known.result;
  };
}

const SUFFIXES = new Map([
  ['unsigned int', 'u'],
  ['long', 'L'],
  ['unsigned long', 'uL'],
  ['long long', 'LL'],
  ['unsigned long long', 'uLL'],
  ['float', 'f'],
  ['long double', 'L'],
]);

/** `isDeclared` says whether a type's name may be used. Undefined for an infinity or a NaN, which C89 cannot spell. */
export function constantText(
  constant: Constant,
  unit: Unit,
  isDeclared: (name: string) => boolean,
): string | undefined {
  const type = bare(constant.type);
  const suffix = SUFFIXES.get(printType(type)) ?? '';
  if (constant.kind === 'string') return stringLiteral(constant, type, unit);
  if (constant.kind === 'float') {
    if (!Number.isFinite(constant.value)) return undefined;
    const digits = String(constant.value).replace(/^-?\d+$/, '$&.0') + suffix;
    return constant.value < 0 ? `(${digits})` : digits;
  }
  const { value } = constant;
  const bits = 8 * (layoutOf(type, unit.target)?.size ?? 8);
  if (type.kind === 'pointer') {
    const pointee = typedefChain(type.type).at(0) ?? bare(type.type);
    const name = pointee.kind === 'basic' || isDeclared(printType(pointee)) ? printType(type) : 'void *';
    return `((${name})0x${BigInt.asUintN(bits, value).toString(16).toUpperCase()}uL)`;
  }
  if (value >= 0n) return `${value}${suffix}`;
  // The least value of a type has no literal of that type.
  return value === -(1n << BigInt(bits - 1)) ? `(${value + 1n}${suffix} - 1)` : `(${value}${suffix})`;
}

function stringLiteral(constant: Constant & { kind: 'string' }, type: Type, { target }: Unit): string {
  const wide = 'type' in type && layoutOf(type.type, target)?.size !== 1;
  const units = wide ? [...constant.value].map((each) => each.codePointAt(0) ?? 0) : constant.units;
  const escaped = units.map((code) => {
    if (code > 0xff) return `\\U${code.toString(16).padStart(8, '0')}`;
    const character = String.fromCharCode(code);
    if (code < 0x20 || code > 0x7e) return `\\${code.toString(8).padStart(3, '0')}`;
    return '"\\?'.includes(character) ? `\\${character}` : character;
  });
  return `${wide ? 'L' : ''}"${escaped.join('')}"`;
}
