/** In a shared object the `end` of `end - begin` is a position, while a count takes it as a number of elements. */
import type { PayloadNode } from '../../scl/language/payload';
import { type Cell, itemOf, type Reference, type Scope } from '../codec/cells';

/** The cell of the member that marks the end of `begin`, if one does. */
export function endOf(nodes: readonly PayloadNode[], begin: Cell, scope: Scope | undefined): Cell | undefined {
  if (!scope) return undefined;
  const index = scope.members.findIndex(({ node: id }) => {
    const node = nodes[id];
    return node.kind === 'opaque' && node.from !== undefined && scope.cell.items?.[node.from] === begin;
  });
  return index < 0 ? undefined : itemOf(scope.cell, index);
}

/** In elements of `leaves` leaves each. Undefined unless both are elements of one object, or of an array in it. */
export function distanceOf(begin: Reference | undefined, end: Reference, leaves: number): bigint | undefined {
  if (!begin || !('id' in begin) || !('id' in end) || begin.id !== end.id || begin.bytes + end.bytes > 0)
    return undefined;
  if (begin.leaf + end.leaf === 0) return BigInt(end.element - begin.element);
  if (begin.element !== end.element) return undefined;
  return BigInt(Math.floor((Math.max(1, end.leaf) - Math.max(1, begin.leaf)) / Math.max(1, leaves)));
}
