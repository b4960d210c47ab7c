/**
 * The types of shared objects, as both ends number them and their leaves. "Shared objects" in docs/protocol.md has the
 * rules; `srshared.h` has the same constants.
 */
import type { Database } from '../database/database';
import { childrenOf, isShared, type NodeId, type PayloadNode, type PointerNode } from '../scl/language/payload';
import { rootMembers } from './shape';

export type LeafSort = 'BYTE' | 'UNSIGNED' | 'SIGNED' | 'FLOAT' | 'DOUBLE' | 'LONG_DOUBLE' | 'POINTER' | 'CALLBACK';

/** From an element to a part: a member's index, or an array's first element. */
export type Steps = readonly (number | '[]')[];

/** `count` leaves of one sort that lie side by side, or `count` times the `inner` parts. */
export type Part = { steps: Steps; node: NodeId; count: number } & (
  | { sort: LeafSort }
  | { sort: 'REPEAT'; inner: Part[]; leaves: number }
);

export interface Kind {
  element: NodeId;
  parts: Part[];
  /** Infinite if it has too many parts to be shared. */
  leaves: number;
}

/** A type that doubles at each level would have no end of them. */
const MOST_PARTS = 4096;

/** In the order in which the calls reach them, so that the order of the nodes does not matter. */
function sharedPointers({ nodes, functions }: Pick<Database, 'nodes' | 'functions'>): PointerNode[] {
  if (!nodes.some(isShared)) return [];
  const reached = new Set(functions.toSorted((a, b) => a.suid - b.suid).flatMap(rootMembers));
  for (const id of reached) for (const child of childrenOf(nodes[id])) reached.add(child);
  return [...reached].map((id) => nodes[id]).filter(isShared);
}

const leavesOf = (parts: readonly Part[]): number =>
  parts.reduce((sum, part) => sum + part.count * (part.sort === 'REPEAT' ? part.leaves : 1), 0);

function namesOf({ types }: Pick<Database, 'types'>, node: PayloadNode): { typedefs: string[]; isPointer: boolean } {
  const typedefs: string[] = [];
  let type = types[node.castFrom ?? node.type];
  for (; type.kind === 'typedef' || type.kind === 'qualified'; type = types[type.type])
    if (type.kind === 'typedef') typedefs.push(type.name);
  return { typedefs, isPointer: type.kind === 'pointer' };
}

function sortOf(database: Pick<Database, 'types'>, node: PayloadNode, isBitField: boolean): LeafSort {
  if (node.kind === 'float')
    return node.precision === 'float' ? 'FLOAT' : node.precision === 'double' ? 'DOUBLE' : 'LONG_DOUBLE';
  if (node.kind === 'callback') return 'CALLBACK';
  const { typedefs, isPointer } = namesOf(database, node);
  if (node.kind !== 'integer') return isPointer || node.kind === 'pointer' ? 'POINTER' : 'UNSIGNED';
  if (node.encoding !== 'byte') return node.encoding === 'signed' ? 'SIGNED' : 'UNSIGNED';
  // A "fast" byte may be an int at one end.
  if (!isBitField && !typedefs.some((name) => /^u?int_fast8_t$/.test(name))) return 'BYTE';
  return node.signed ? 'SIGNED' : 'UNSIGNED';
}

export class Kinds {
  readonly all: Kind[] = [];
  private readonly indexes = new Map<NodeId, number>();
  private partCount = 0;

  constructor(private readonly database: Database) {
    for (const node of sharedPointers(database)) this.indexOf(node);
    for (const kind of this.all) {
      this.partCount = 0;
      kind.parts = this.partsOf(kind.element, [], 1, false);
      kind.leaves = this.partCount > MOST_PARTS ? Number.POSITIVE_INFINITY : leavesOf(kind.parts);
    }
  }

  /** Of what a shared pointer, or any followed pointer in a shared object, points at. */
  indexOf({ element }: PointerNode): number {
    if (!this.indexes.has(element)) this.indexes.set(element, this.all.push({ element, parts: [], leaves: 0 }) - 1);
    return this.indexes.get(element) ?? 0;
  }

  private partsOf(id: NodeId, steps: Steps, count: number, isBitField: boolean): Part[] {
    const { database } = this;
    const node = database.nodes[id];
    if (++this.partCount > MOST_PARTS) return [];
    if (node.kind === 'array')
      return node.length > 0 ? this.partsOf(node.element, [...steps, '[]'], count * node.length, false) : [];
    if (node.kind === 'pointer') this.indexOf(node);
    if (node.kind !== 'struct' && node.kind !== 'union')
      return [{ sort: sortOf(database, node, isBitField), steps, node: id, count }];
    const inner = node.members.flatMap((member, index) =>
      node.kind === 'union' && node.active.kind === 'fixed' && node.active.index !== index
        ? []
        : this.partsOf(member.node, [...steps, index], 1, member.bitWidth !== undefined),
    );
    return count === 1 || inner.length === 0
      ? inner
      : [{ sort: 'REPEAT', steps, node: id, count, inner, leaves: leavesOf(inner) }];
  }
}

/** How a pointer is passed, as the flags of `srshared.h` without their prefix. */
export function passingOf({
  usage,
  direction,
  sized,
  string,
}: PointerNode): ('LASTING' | 'ENDING' | 'TEXT' | 'BLANK')[] {
  const isText = direction !== 'OUT' && (sized ? !!sized.terminated : string !== undefined && direction !== 'INOUT');
  const flags = {
    LASTING: usage === 'SHARED' || usage === 'RETAINED',
    ENDING: usage === 'RELEASED',
    TEXT: isText,
    BLANK: direction === 'OUT',
  };
  return (['LASTING', 'ENDING', 'TEXT', 'BLANK'] as const).filter((name) => flags[name]);
}
