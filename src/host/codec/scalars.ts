/** Numbers, addresses and callbacks, as JSON and back. */
import type { CallbackNode, FloatNode, IntegerNode, NamedValue, OpaqueNode } from '../../scl/language/payload';
import { nearestHint } from '../../scl/reading/spelling';
import type { Catalog } from '../core/catalog';
import { Refusal } from '../core/errors';
import type { Handler, Input, Json } from '../core/json';
import type { Addresses } from '../core/objects';
import { bareType } from './layout';

/** What values mean in one session. */
export interface Context {
  catalog: Catalog;
  pointerSize: number;
  objects: Addresses;
  /** The slot of a function that is passed as the callback `name`. */
  slotOf(name: string, handler: Handler): number;
}

export const NULL = 'NULL';
const MOST_LISTED = 8;

export function quoted(value: Input): string {
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null) return 'an object';
  return typeof value === 'string' ? JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value) : `${value}`;
}

/** Decimal, `0x`, `0b`, `0o` or `'c'`, with C's suffixes. `010` is refused: C reads it as 8, and people as 10. */
function integerOfText(text: string): bigint | undefined {
  const character = /^'([ -~])'$/.exec(text);
  if (character) return BigInt(character[1].charCodeAt(0));
  const match = /^\(?([+-]?)(0x[\da-f]+|0b[01]+|0o[0-7]+|0|[1-9]\d*)[ul]*\)?$/i.exec(text);
  return match ? BigInt(match[2]) * (match[1] === '-' ? -1n : 1n) : undefined;
}

function namesOf(values: NamedValue[]): string {
  const listed = values.slice(0, MOST_LISTED).map(({ name }) => name);
  return listed.join(', ') + (values.length > MOST_LISTED ? ` and ${values.length - MOST_LISTED} more` : '');
}

/** Every name that a field takes, those of its limit first. */
function constantsOf({ values, names }: Pick<IntegerNode, 'values' | 'names'>): NamedValue[] | undefined {
  return values && names ? [...values, ...names] : (values ?? names);
}

function term(catalog: Catalog, text: string, field: string, values?: NamedValue[], isOpen = false): bigint {
  const named = values?.find(({ name }) => name === text);
  const value = integerOfText(named?.value ?? catalog.constants.get(text) ?? text);
  if (value !== undefined) return value;
  if (!values) throw new Refusal(field, `takes an integer, not ${quoted(text)}.`);
  const hint = nearestHint(
    text,
    values.map(({ name }) => name),
  );
  const number = isOpen ? 'an integer or ' : '';
  throw new Refusal(field, `takes ${number}one of ${namesOf(values)}, not ${quoted(text)}.${hint}`);
}

export function wholeNumber(
  catalog: Catalog,
  value: Input,
  field: string,
  values?: NamedValue[],
  isOpen = false,
): bigint {
  if (typeof value === 'bigint' || typeof value === 'boolean') return BigInt(value);
  if (typeof value === 'string') {
    const whole = value.trim();
    const parts = whole.startsWith("'") || values?.some(({ name }) => name === whole) ? [whole] : whole.split('|');
    return parts.reduce((bits, part) => bits | term(catalog, part.trim(), field, values, isOpen), 0n);
  }
  if (typeof value !== 'number' || !Number.isInteger(value))
    throw new Refusal(field, `takes an integer, not ${quoted(value)}.`);
  if (!Number.isSafeInteger(value))
    throw new Refusal(field, `is too large to be exact as a number: give it as a string.`);
  return BigInt(value);
}

function nameOf(values: NamedValue[] | undefined, value: bigint, bits: number): string | undefined {
  if (!values) return undefined;
  const wanted = BigInt.asUintN(bits, value);
  const fits = value === wanted || value === BigInt.asIntN(bits, value);
  return fits ? values.find((each) => BigInt.asUintN(bits, BigInt(each.value)) === wanted)?.name : undefined;
}

export function rangeOf(node: IntegerNode, bits = 8 * node.size): [least: bigint, most: bigint] {
  if (node.encoding === 'bool') return [0n, 1n];
  const count = 1n << BigInt(bits);
  // An enum with no negative value is unsigned in a bit-field.
  const signed = node.signed && !(constantsOf(node) && node.encoding === 'unsigned' && bits < 8 * node.size);
  return signed ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
}

/** Whether the values are just those of the field's own enum, which C lets one combine as flags. */
export function isPlainEnum({ database }: Catalog, node: IntegerNode): boolean {
  const type = bareType(database.types, node.type);
  return type.kind === 'enum' && type.enumerators.length === node.values?.length;
}

export function readInteger(catalog: Catalog, node: IntegerNode, value: Input, field: string, bits?: number): bigint {
  const given = node.encoding === 'bool' && (value === 'true' || value === 'false') ? value === 'true' : value;
  const constants = constantsOf(node);
  let number = wholeNumber(catalog, given, field, constants, !node.values);
  const width = bits ?? 8 * node.size;
  const [least, most] = rangeOf(node, width);
  if (nameOf(constants, number, width) !== undefined)
    number = least < 0n ? BigInt.asIntN(width, number) : BigInt.asUintN(width, number);
  else if (node.values && !(typeof value === 'string' && value.includes('|') && isPlainEnum(catalog, node)))
    throw new Refusal(field, `takes one of ${namesOf(node.values)}, not ${number}. [VAL-5]`);
  if (number < least || number > most) throw new Refusal(field, `takes ${least} to ${most}, not ${number}.`);
  return number;
}

export function showInteger(node: IntegerNode, value: bigint): Json {
  const name = nameOf(constantsOf(node), value, 8 * node.size);
  if (name !== undefined) return name;
  if (node.encoding === 'bool') return value !== 0n;
  return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
}

export function readFloat(catalog: Catalog, node: FloatNode, value: Input, field: string): number {
  const text = typeof value === 'string' ? (catalog.constants.get(value) ?? value).trim() : '';
  const spelled = /^([+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|Infinity)|NaN)[fFlL]?$/.exec(
    text.replace('E', 'e'),
  )?.[1];
  if (typeof value !== 'number' && typeof value !== 'bigint' && !spelled)
    throw new Refusal(field, `takes a number, not ${quoted(value)}.`);
  const number = Number(spelled ?? value);
  const stored = node.precision === 'float' ? Math.fround(number) : number;
  if (Math.abs(stored) === Infinity && !`${spelled ?? value}`.includes('Infinity'))
    throw new Refusal(field, `is a ${node.precision}, which cannot hold ${spelled ?? value}.`);
  return stored;
}

export function showFloat(node: FloatNode, value: number): Json {
  if (!Number.isFinite(value)) return `${value}`;
  if (Object.is(value, -0)) return '-0';
  if (node.precision !== 'float' || (Number.isInteger(value * 16) && Math.abs(value) < 1e21)) return value;
  // The fewest digits that give the same float: 0.1, not 0.10000000149011612.
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}

export function readAddress(context: Context, node: OpaqueNode, value: Input, field: string): bigint {
  const { catalog, objects, pointerSize } = context;
  const bits = 8 * pointerSize;
  if (value === null || value === NULL) return 0n;
  if (node.undecided) {
    if (value === 0 || value === 0n || (typeof value === 'string' && integerOfText(value.trim()) === 0n)) return 0n;
    throw new Refusal(field, `is undecided, so it takes only null, not ${quoted(value)}. ${node.undecided}`);
  }
  if (typeof value === 'string' && catalog.objects.isName(value))
    return catalog.objects.addressOf(objects, node, value, field);
  const constants = constantsOf(node);
  if (
    !constants &&
    typeof value !== 'number' &&
    integerOfText(`${catalog.constants.get(`${value}`) ?? value}`.trim()) === undefined
  )
    throw new Refusal(field, `is an opaque pointer. It takes an address, "&object" or null, not ${quoted(value)}.`);
  const address = wholeNumber(catalog, value, field, constants, !node.values);
  if (node.values && nameOf(node.values, address, bits) === undefined)
    throw new Refusal(field, `takes one of ${namesOf(node.values)}, not ${quoted(value)}. [VAL-5]`);
  if (address !== BigInt.asUintN(bits, address) && address !== BigInt.asIntN(bits, address))
    throw new Refusal(field, `takes an address of ${bits} bits, not ${quoted(value)}.`);
  return BigInt.asUintN(bits, address);
}

export function showAddress({ catalog, objects, pointerSize }: Context, node: OpaqueNode, address: bigint): Json {
  const name = nameOf(constantsOf(node), address, 8 * pointerSize);
  if (name !== undefined || address === 0n) return name ?? NULL;
  return catalog.objects.nameOf(objects, node, address) ?? `0x${address.toString(16)}`;
}

/** A callback that is not from a list is `host:0` or `target:0`: whose function it is, and its slot. */
export function slotOfText(text: string): { end: string; slot: number } | undefined {
  const match = /^(host|target):(\d{1,2})$/.exec(text);
  return match ? { end: match[1], slot: Number(match[2]) } : undefined;
}

export function readCallback(context: Context, { callees }: CallbackNode, value: Input, field: string): bigint {
  if (value === null || value === NULL) return 0n;
  if (callees.kind === 'listed') {
    if (typeof value === 'string' && callees.names.includes(value)) return BigInt(context.catalog.find(value).suid);
    throw new Refusal(field, `takes null or one of ${callees.names.join(', ')}, not ${quoted(value)}.`);
  }
  if (typeof value === 'function') return BigInt(2 * context.slotOf(callees.name, value) + 1);
  const place = typeof value === 'string' ? slotOfText(value) : undefined;
  if (!place) throw new Refusal(field, `takes a function, null, "host:N" or "target:N", not ${quoted(value)}.`);
  return BigInt(2 * place.slot + (place.end === 'host' ? 1 : 2));
}

export function showCallback(catalog: Catalog, { callees }: CallbackNode, value: bigint, traced: boolean): Json {
  if (value === 0n) return NULL;
  if (callees.kind === 'listed') return catalog.bySuid.get(Number(value))?.name ?? Number(value);
  return traced ? callees.name : `${value % 2n === 1n ? 'host' : 'target'}:${(value - 1n) / 2n}`;
}
