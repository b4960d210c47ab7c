/** The host library's JSON values as Python's expressions. */
import { isByte, isSingle } from '../host/codec/cells';
import { NULL, readFloat } from '../host/codec/scalars';
import { EXTRA, POINTEE } from '../host/codec/show';
import { readBytes } from '../host/codec/text';
import type { Catalog } from '../host/core/catalog';
import { fieldsOf } from '../host/core/description';
import { Refusal } from '../host/core/errors';
import { AT, type Input, type Inputs, isRecord, toHex } from '../host/core/json';
import type { NodeId, PayloadNode } from '../scl/language/payload';
import { stringLiteral } from './text';

/** What the code around a value knows. */
export interface Scope {
  /** Spells one of the package's names, which must then be imported. */
  use(name: string): string;
  /** The variable that holds an address or a function of the target's, if one does. */
  handle(text: string): string | undefined;
  /** Likewise for a place in a shared object. */
  place(text: string): string | undefined;
}

const PYTHON_INTEGER = /^-?(?:0x[\da-f]+|0b[01]+|0o[0-7]+|0|[1-9]\d*)$/i;

export const isAddress = (text: string): boolean => /^(?:0x[\da-f]+|[1-9]\d*)$/i.test(text);

export const dictOf = (entries: [string, string][]): string =>
  `{${entries.map(([name, value]) => `${stringLiteral(name)}: ${value}`).join(', ')}}`;

export function floatLiteral(value: number): string {
  if (!Number.isFinite(value)) return `float("${`${value}`.replace('Infinity', 'inf').toLowerCase()}")`;
  return Object.is(value, -0) ? '-0.0' : `${value}`.replace(/^-?\d+$/, '$&.0');
}

/** The node of a record's member. The raw end of a struct has none. */
export const memberNode = ({ nodes }: Catalog, node: PayloadNode, name: string): NodeId | undefined =>
  'members' in node && name !== EXTRA
    ? fieldsOf(nodes, node.members).find((field) => field.name === name)?.type
    : undefined;

/** What `scl` will refuse is passed on as it was typed, so that it says why. */
function unlessRefused(spell: () => string | undefined): string | undefined {
  try {
    return spell();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** A value that needs no type. */
export function plainLiteral(value: Input): string {
  if (value === null || value === undefined) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'string') return stringLiteral(value);
  if (typeof value === 'number') return Number.isSafeInteger(value) ? `${value}` : floatLiteral(value);
  if (Array.isArray(value)) return `[${value.map(plainLiteral).join(', ')}]`;
  const bytes =
    isRecord(value) && 'hex' in value ? unlessRefused(() => toHex(readBytes(value, '') as Uint8Array)) : undefined;
  if (bytes !== undefined) return bytes ? `bytes.fromhex("${bytes}")` : 'b""';
  return dictOf(Object.entries(value).map(([name, each]) => [name, plainLiteral(each)]));
}

function scalarLiteral(catalog: Catalog, node: PayloadNode, value: Input, scope: Scope): string | undefined {
  const text = `${value}`;
  if (node.kind === 'float')
    return unlessRefused(() => floatLiteral(readFloat(catalog, { ...node, precision: 'double' }, value, '')));
  if (node.kind === 'integer') {
    if (node.encoding === 'bool' && /^(?:true|false)$/.test(text)) return plainLiteral(text === 'true');
    return PYTHON_INTEGER.test(text) ? text : undefined;
  }
  if (node.kind === 'opaque' && node.from !== undefined) return undefined;
  return text === NULL ? 'None' : scope.handle(text);
}

/** A value to send. */
export function literalOf(catalog: Catalog, id: NodeId | undefined, value: Input, scope: Scope): string {
  const node = id === undefined ? undefined : catalog.nodes[id];
  if (!node || value === null || value === undefined) return plainLiteral(value);
  const isShort = node.kind === 'opaque' && `${value}`.startsWith(AT);
  if (isShort || (isRecord(value) && AT in value)) {
    const place = isShort ? `${value}`.slice(1) : `${(value as Inputs)[AT]}`;
    return scope.place(place) ?? `${scope.use('Reference')}(${stringLiteral(place)})`;
  }
  if ('members' in node && isRecord(value))
    return dictOf(
      Object.entries(value).map(([name, each]) => [
        name,
        literalOf(catalog, memberNode(catalog, node, name), each, scope),
      ]),
    );
  if (node.kind === 'pointer' && isSingle(node)) {
    if (!isRecord(value) || !(POINTEE in value)) return literalOf(catalog, node.element, value, scope);
    return `${scope.use('Pointer')}(${literalOf(catalog, node.element, value[POINTEE], scope)})`;
  }
  if ('element' in node) {
    if (Array.isArray(value))
      return `[${value.map((each) => literalOf(catalog, node.element, each, scope)).join(', ')}]`;
    const isText = node.string === undefined && isByte(catalog.nodes[node.element]) && /^[ -~]*$/.test(`${value}`);
    return (isText && typeof value === 'string' && value !== 'OUT' ? 'b' : '') + plainLiteral(value);
  }
  return scalarLiteral(catalog, node, value, scope) ?? plainLiteral(value);
}
