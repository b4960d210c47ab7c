/** Calls of variadic functions. The values after a format are given as a list, under the name `...`. */
import { formatOf } from '../../database/database';
import type { Catalog, Entry } from '../core/catalog';
import { Refusal } from '../core/errors';
import type { Input, Inputs } from '../core/json';
import { MOST_DIGITS, MOST_WIDTH, type Printable, printf } from './printf';

export const REST = '...';

const CONVERSION = /%([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?(hh|h|ll|[ljztL])?(.?)/gs;

/** What takes each of the values after a format. A `*` takes an `int`. */
export const conversionsOf = (format: string): { text: string; letter: string; size: string }[] =>
  [...format.matchAll(CONVERSION)].flatMap(([text, , width, precision, size = '', letter]) => [
    ...[width, precision].filter((each) => each === '*').map(() => ({ text: `* of ${text}`, letter: 'd', size: '' })),
    ...(letter === '%' ? [] : [{ text, letter, size }]),
  ]);

function integerOf(value: Input, field: string): bigint {
  const isWhole = Number.isSafeInteger(value) || (typeof value === 'string' && /^(?:-?\d+|0x[\da-f]+)$/i.test(value));
  if (typeof value === 'bigint' || isWhole) return BigInt(value as string | number | bigint);
  throw new Refusal(field, 'takes a whole number.');
}

function printable({ database }: Catalog, value: Input, field: string, conversion: string, size = ''): Printable {
  if (conversion === 's' || (conversion === 'c' && typeof value === 'string' && value.length === 1)) {
    if (typeof value !== 'string') throw new Refusal(field, 'takes a string.');
    return { text: value };
  }
  if (/[efg]/i.test(conversion)) {
    if (typeof value !== 'number') throw new Refusal(field, 'takes a number.');
    return { real: value };
  }
  const { pointerSize, settings } = database.target;
  const bytes: Record<string, unknown> = { l: settings.sizeof_long, ll: 8, j: 8, z: pointerSize, t: pointerSize };
  const bits = 8 * Number((conversion === 'p' ? pointerSize : bytes[size]) ?? settings.sizeof_int ?? 4);
  const integer = integerOf(value, field);
  if (integer !== BigInt.asIntN(bits, integer) && integer !== BigInt.asUintN(bits, integer))
    throw new Refusal(field, `is ${integer}, and '%${size}${conversion}' has ${bits} bits.`);
  const used = size === 'hh' ? 8 : size === 'h' ? 16 : bits;
  return { integer: /[di]/.test(conversion) ? BigInt.asIntN(used, integer) : integer, bits };
}

function filledIn(catalog: Catalog, field: string, format: string, values: readonly Input[]): string {
  let used = 0;
  const next = (): [Input, string] => {
    if (used === values.length) throw new Refusal(REST, `has ${used} values, and '${field}' takes more.`);
    return [values[used], `${REST}[${used++}]`];
  };
  const text = format.replace(CONVERSION, (whole, flags, width, precision, size, conversion: string) => {
    if (conversion === '%') return '%';
    if (!/[diouxXceEfFgGsp]/.test(conversion)) throw new Refusal(field, `has '${whole}', which cannot be sent.`);
    const [columns, digits] = [width, precision].map((each) => (each === '*' ? Number(integerOf(...next())) : each));
    if (Math.abs(columns) > MOST_WIDTH || (conversion !== 's' && digits > MOST_DIGITS))
      throw new Refusal(field, `has '${whole}', past ${MOST_WIDTH} columns or ${MOST_DIGITS} digits.`);
    const plain = `%${flags}${columns || ''}${digits >= 0 ? `.${digits}` : ''}${size ?? ''}${conversion}`;
    return printf(plain, [printable(catalog, ...next(), conversion, size)]);
  });
  if (used < values.length) throw new Refusal(REST, `has ${values.length} values, and '${field}' takes ${used}.`);
  return text;
}

/** The arguments as they travel: with the finished text in place of the format. */
export function withFormatFilled(catalog: Catalog, entry: Entry, args: Input): Input {
  if (entry.callee.kind !== 'function' || !entry.callee.variadic) return args;
  if (!formatOf(catalog.database, entry))
    throw new Refusal(entry.name, "takes variable arguments, and no format like printf's gives their types.");
  const { name } = entry.parameters[entry.parameters.length - 1];
  const { [REST]: values = [], ...named } = (args ?? {}) as Inputs;
  const format = named[name];
  if (typeof format !== 'string') throw new Refusal(name, 'takes a format, as a string.');
  if (!Array.isArray(values)) throw new Refusal(REST, 'takes a list of the values that follow the format.');
  return { ...named, [name]: filledIn(catalog, name, format, values) };
}
