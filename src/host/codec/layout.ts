/** The little that the host needs of the target's layout. */
import type { CType } from '../../database/database';
import type { NodeId, StructNode, TypeId, UnionNode } from '../../scl/language/payload';
import { bareId } from '../../wire/objects';
import { type Layouts, mostTailElements, sizeOf, tailArray, tailStart } from '../../wire/tally';

/** A database does not record the IM's maximum payload, so only the protocol's own limit is applied. */
export const LARGEST_PAYLOAD = 2 ** 24;

export const bareType = (types: readonly CType[], id: TypeId): CType => types[bareId(types, id)];

/** Whether an integer type has one width on every target. */
export function isExact(types: readonly CType[], id: TypeId): boolean {
  const type = types[id];
  if (type.kind === 'typedef' && /^u?int\d+_t$/.test(type.name)) return true;
  return (type.kind === 'typedef' || type.kind === 'qualified') && isExact(types, type.type);
}

/** Of a variable-size struct: in bytes, except for the `most` elements at its end. */
export function tailLayout(layouts: Layouts, id: NodeId): Record<'least' | 'start' | 'step' | 'most', number> {
  const node = layouts.nodes[id] as StructNode;
  const array = tailArray(layouts.nodes, node);
  const fixed = node.tail?.kind === 'sized' && typeof node.tail.size === 'number' ? node.tail.size : 0;
  return {
    least: Math.max(fixed, sizeOf(layouts, id)),
    start: tailStart(layouts, node),
    step: array ? Math.max(1, sizeOf(layouts, array.element)) : 1,
    most: mostTailElements(layouts, node, LARGEST_PAYLOAD),
  };
}

function bitOffsets({ types }: Layouts, node: StructNode | UnionNode): number[] {
  const type = bareType(types, node.type);
  const members = type.kind === 'struct' || type.kind === 'union' ? (type.body?.members ?? []) : [];
  return members.filter(({ name, bitWidth }) => name || bitWidth === undefined).map(({ bitOffset }) => bitOffset);
}

function pathToBit(layouts: Layouts, id: NodeId, bit: number): number[] {
  const node = layouts.nodes[id];
  if (!('members' in node)) return [];
  const offsets = bitOffsets(layouts, node);
  const index =
    node.kind === 'union'
      ? 0
      : Math.max(
          0,
          offsets.findLastIndex((offset) => offset <= bit),
        );
  return [index, ...pathToBit(layouts, node.members[index].node, bit - (offsets[index] ?? 0))];
}

/** The path from a union to the copy that `member` has of the discriminant at `path`. */
export function discriminantIn(layouts: Layouts, union: UnionNode, path: number[], member: number): number[] {
  if (path[0] === member) return path;
  let [node, bit] = [union as StructNode | UnionNode, 0];
  for (const index of path) {
    bit += bitOffsets(layouts, node)[index] ?? 0;
    node = layouts.nodes[node.members[index].node] as StructNode;
  }
  return [member, ...pathToBit(layouts, union.members[member].node, bit)];
}
