/** Whether a call's arguments have the values that a rule asks for. What a pattern leaves out may be anything. */
import type { Member, NodeId, StructNode } from '../../scl/language/payload';
import { checkNames } from '../codec/accept';
import { isByte } from '../codec/cells';
import {
  type Context,
  quoted,
  readAddress,
  readFloat,
  readInteger,
  showAddress,
  showFloat,
  showInteger,
} from '../codec/scalars';
import { readBytes } from '../codec/text';
import { Refusal } from '../core/errors';
import { type Input, isRecord, type Json, toHex, VALUE, type Values } from '../core/json';

function named(context: Context, members: readonly Member[]): Member[] {
  return members.flatMap((member) =>
    member.name ? [member] : named(context, (context.catalog.nodes[member.node] as StructNode).members),
  );
}

function run(
  context: Context,
  { element, string }: { element: NodeId; string?: number },
  value: Input,
  field: string,
): Json {
  const unit = context.catalog.nodes[element];
  if (string !== undefined) {
    if (typeof value !== 'string') throw new Refusal(field, `takes a string, not ${quoted(value)}.`);
    return value;
  }
  if (isByte(unit) && !unit.values) {
    const byteAt = (item: Input, index: number): number =>
      Number(readInteger(context.catalog, unit, item, `${field}[${index}]`));
    return { hex: toHex(readBytes(value, field) ?? Uint8Array.from(value as Input[], byteAt)) };
  }
  if (!Array.isArray(value)) throw new Refusal(field, `takes an array, not ${quoted(value)}.`);
  return value.map((item, index) => asShown(context, element, item, `${field}[${index}]`));
}

/** A value as a call would show it, so that `1` meets the enumerator that is 1. */
function asShown(context: Context, id: NodeId, value: Input, field: string, bits?: number): Json {
  const { catalog } = context;
  const node = catalog.nodes[id];
  switch (node.kind) {
    case 'integer':
      return showInteger(node, readInteger(catalog, node, value, field, bits));
    case 'float':
      return showFloat(node, readFloat(catalog, node, value, field));
    case 'opaque':
      return showAddress(context, node, readAddress(context, node, value, field));
    case 'callback':
      if (typeof value !== 'string') throw new Refusal(field, `takes a function's name, not ${quoted(value)}.`);
      return value;
    case 'array':
      return run(context, node, value, field);
    case 'pointer':
      if (value === null) return null;
      if (node.direction === 'OUT' || node.direction === 'RETURN')
        throw new Refusal(field, `is ${node.direction}, so it has no value when the call comes.`);
      return node.sized || node.string !== undefined
        ? run(context, node, value, field)
        : asShown(context, node.element, value, field);
    default:
      return patternOf(context, node.members, value, field, `a member of '${field}'`);
  }
}

/** Throws the `Refusal` of a name or a value that no call could have. */
export function patternOf(
  context: Context,
  members: readonly Member[],
  value: Input,
  field: string,
  what: string,
): Values {
  const all = named(context, members);
  const prefix = field ? `${field}.` : '';
  const names = all.map(({ name }) => name);
  const given = checkNames(value, field || 'when', names, what, prefix);
  return Object.fromEntries(
    all
      .filter(({ name }) => Object.hasOwn(given, name))
      .map(({ name, node, bitWidth }) => [name, asShown(context, node, given[name], prefix + name, bitWidth)]),
  );
}

export function matches(pattern: Json, value: Json | undefined): boolean {
  if (isRecord(value) && VALUE in value) return matches(pattern, (value as Values)[VALUE]);
  if (Array.isArray(pattern))
    return (
      Array.isArray(value) && value.length === pattern.length && pattern.every((item, at) => matches(item, value[at]))
    );
  if (!isRecord(pattern)) return pattern === value;
  return (
    isRecord(value) && Object.entries(pattern as Values).every(([name, part]) => matches(part, (value as Values)[name]))
  );
}
