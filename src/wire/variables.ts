/** What both ends must agree on about a variable: "Variables" in docs/protocol.md. */
import type { CType, Database, Variable } from '../database/database';
import { childrenOf, type NodeId, type PayloadNode, type TypeId } from '../scl/language/payload';
import { crc32OfText } from './crc32';
import type { WireHashes } from './hash';
import { mostElements } from './tally';

/** The most bytes of a command about variables. Every target has room for that many. */
export const VARIABLE_COMMAND_BYTES = 240;

/** The most that the four numbers of a span take. */
export const SPAN_BYTES = 20;

export const variableId = ({ name }: Variable): number => crc32OfText(name);

/** The first name that means the same on every target: the C library's typedef, or else the basic type. */
function portableName(types: readonly CType[], id: TypeId): string {
  const type = types[id];
  if (type.kind === 'basic' || (type.kind === 'typedef' && type.origin.scope === 'system')) return type.name;
  return type.kind === 'typedef' || type.kind === 'qualified' ? portableName(types, type.type) : type.kind;
}

/** Numbers the leaves of variables: their numbers and pointers, in the order of their declarations. */
export class Leaves {
  private readonly counts = new Map<NodeId, number>();

  constructor(private readonly nodes: readonly PayloadNode[]) {}

  /** A followed pointer is a leaf, ahead of those of all the elements that it may have. Text behind one is part of it. */
  count(id: NodeId): number {
    let count = this.counts.get(id);
    if (count !== undefined) return count;
    const node = this.nodes[id];
    if (node.kind === 'array') count = node.length * this.count(node.element);
    else if (node.kind === 'pointer')
      count = node.string === undefined ? 1 + mostElements(node) * this.count(node.element) : 1;
    else count = 'members' in node ? this.before(id, node.members.length) : 1;
    this.counts.set(id, count);
    return count;
  }

  /** How many leaves of a struct or union come before a member. */
  before(record: NodeId, member: number): number {
    return childrenOf(this.nodes[record])
      .slice(0, member)
      .reduce((sum, child) => sum + this.count(child), 0);
  }
}

/** Unlike a function's hash it covers the names of integer types and the widths of bit-fields. */
export function variableHash(
  { nodes, types }: Pick<Database, 'nodes' | 'types'>,
  hashes: WireHashes,
  variable: Variable,
): number {
  const known = new Map<NodeId, number>();
  const widths = (id: NodeId): number => {
    const node = nodes[id];
    const name = node.kind === 'integer' && portableName(types, node.type);
    const bits = 'members' in node && node.members.map(({ bitWidth }) => bitWidth);
    const hash = known.get(id) ?? crc32OfText(JSON.stringify([name, bits, childrenOf(node).map(widths)]));
    known.set(id, hash);
    return hash;
  };
  return crc32OfText(`${hashes.ofNode(variable.node)} ${widths(variable.node)}`);
}
