/** Values as scripts see them. docs/host-library.md has the mapping. */

/** What comes from a target. */
export type Json = null | boolean | number | string | Json[] | { [name: string]: Json };
export type Values = { [name: string]: Json };

/** What may be sent: JSON, and also `bigint`, `Uint8Array`, and a function for a callback. */
export type Input = Json | undefined | bigint | Uint8Array | Handler | readonly Input[] | Inputs;
export type Inputs = { readonly [name: string]: Input };

export interface Result {
  /** `null` for a `void` function. */
  return: Json;
  /** By parameter name: what came back through pointers. */
  out: Values;
  /** By field, the shared objects that last, each as a later call takes it. */
  objects?: Values;
}

export interface Answer {
  return?: Input;
  out?: Inputs;
  /** Leaves the call to the target's own function. Only an override can. */
  pass?: boolean;
}

export interface Incoming {
  name: string;
  /** By field, the shared objects among the arguments that last. */
  objects: Values;
  /** Aborted once an answer is of no more use. */
  signal: AbortSignal;
  /** Throws the `Refusal` that this answer would meet. */
  check(answer: Answer): void;
  /**
   * For an override: runs the target's own function, on the caller's own arguments, and gives its result. The answer
   * may then have another `return`. What the function wrote through pointers stays.
   */
  original(): Promise<Json>;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a handler of a void function need not return
export type Handler = (args: Values, call: Incoming) => Answer | void | Promise<Answer | void>;

export const isRecord = (value: unknown): value is Inputs =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Uint8Array);

/** The key of a place in a shared object, and that of what was there when it was shown. */
export const AT = '@';
export const VALUE = '$value';

export const own = (record: Inputs | undefined, name: string): Input =>
  record && Object.hasOwn(record, name) ? record[name] : undefined;

/** `JSON.parse`, except that what is too large for a number becomes a string instead of being rounded. */
export function parseJson(text: string): Json {
  JSON.parse(text);
  const tokens = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;
  const isInexact = (token: string): boolean =>
    /^-?\d+$/.test(token) ? !Number.isSafeInteger(Number(token)) : Math.abs(Number(token)) === Infinity;
  return JSON.parse(text.replace(tokens, (token) => (isInexact(token) ? `"${token}"` : token)));
}

export const toHex = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

/** One line, much as C would write it. */
export function brief(value: Json | undefined): string {
  if (value === null || value === undefined) return 'NULL';
  if (Array.isArray(value)) return `[${value.map(brief).join(', ')}]`;
  if (typeof value !== 'object') return JSON.stringify(value);
  if (typeof value[AT] === 'string') return `@${value[AT]}${VALUE in value ? ` → ${brief(value[VALUE])}` : ''}`;
  const names = Object.keys(value);
  if (names.length === 1 && typeof value.hex === 'string')
    return `<${value.hex.replace(/\s/g, '').replace(/(..)(?=.)/g, '$1 ')}>`;
  return `{${briefList(value)}}`;
}

export const briefList = (values: Values): string =>
  Object.entries(values)
    .map(([name, value]) => `${name}: ${brief(value)}`)
    .join(', ');
