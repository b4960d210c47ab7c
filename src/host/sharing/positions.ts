/** Positions in an object as C would write them, and what can lie at one. */
import type { NodeId } from '../../scl/language/payload';
import { bareId } from '../../wire/objects';
import { isByte, type Position } from '../codec/cells';
import type { Leaves } from './leaves';
import type { SharedObject } from './store';

interface Level {
  node: NodeId;
  path: string;
  isInUnion: boolean;
}

export const startOf = (id: number): Position => ({ id, element: 0, leaf: 0, bytes: 0 });

export const isStart = ({ element, leaf, bytes }: Position): boolean => element + leaf + bytes === 0;

export const firstLeaf = ({ kind }: SharedObject, { element, leaf }: Position): number =>
  element * kind.leaves + Math.max(0, leaf - 1);

/** Qualifiers and the signs of bytes aside. */
function isAlike({ catalog: { nodes, database } }: Leaves, one: NodeId, other: NodeId): boolean {
  const [a, b] = [nodes[one], nodes[other]];
  if (bareId(database.types, a.type) === bareId(database.types, b.type) || (isByte(a) && isByte(b))) return true;
  return a.kind === 'integer' && b.kind === 'integer' && a.size === b.size && a.encoding === b.encoding;
}

/** All that starts at a leaf of an element, from the outermost, each with how many of its like follow in a row. */
function levelsAt(leaves: Leaves, { kind, count }: SharedObject, at: Position): (Level & { room: number })[] {
  const levels = [];
  let rest = Math.max(0, at.leaf - 1);
  let level = { node: kind.element, path: '', isInUnion: false, room: count - at.element };
  for (;;) {
    const node = leaves.catalog.nodes[level.node];
    if (rest === 0) levels.push(level);
    if (node.kind === 'array' && leaves.count(level.node) > 0) {
      const index = Math.floor(rest / leaves.count(node.element));
      rest -= index * leaves.count(node.element);
      level = { ...level, node: node.element, path: `${level.path}[${index}]`, room: node.length - index };
    } else if ('members' in node) {
      const index = node.members.findIndex((_, each) => leaves.startOf(node, each + 1) > rest);
      if (index < 0) return levels;
      const { name, node: member } = node.members[index];
      const isInUnion = level.isInUnion || node.kind === 'union';
      rest -= leaves.startOf(node, index);
      level = { node: member, path: name ? `${level.path}.${name}` : level.path, isInUnion, room: 1 };
    } else return levels;
  }
}

/** What lies there of the type `element`, and how many do. */
export function fitAt(
  leaves: Leaves,
  object: SharedObject,
  at: Position,
  element: NodeId,
): (Level & { room: number }) | undefined {
  return at.bytes > 0 ? undefined : levelsAt(leaves, object, at).find(({ node }) => isAlike(leaves, node, element));
}

/** What follows the object's name, as in `[2].taps[1]`. */
export function positionText(leaves: Leaves, object: SharedObject, at: Position, element?: NodeId): string {
  const fit = element === undefined ? undefined : fitAt(leaves, object, at, element);
  const path = (fit ?? levelsAt(leaves, object, at)[0])?.path ?? '';
  const index = at.element > 0 || (object.count > 1 && path) ? `[${at.element}]` : '';
  return `${index}${path}${at.bytes > 0 ? `+${at.bytes}` : ''}`;
}

/** Undefined if the object has no such place. As in C, one just past the last element is allowed. */
export function parsePosition(leaves: Leaves, object: SharedObject, text: string): Position | undefined {
  const { nodes } = leaves.catalog;
  const match = /^(?:\[(\d+)\])?((?:\.\w+|\[\d+\])*)(?:\+(\d+))?$/.exec(text);
  if (!match) return undefined;
  const [, element = 0, path, bytes = 0] = match;
  const memberOf = (id: NodeId, name: string): { node: NodeId; leaf: number } | undefined => {
    const node = nodes[id];
    if (!('members' in node)) return undefined;
    for (const [index, member] of node.members.entries()) {
      const found = member.name ? member.name === name && { node: member.node, leaf: 0 } : memberOf(member.node, name);
      if (found) return { node: found.node, leaf: found.leaf + leaves.startOf(node, index) };
    }
    return undefined;
  };
  let [id, leaf] = [object.kind.element, 0];
  for (const [, name, index] of path.matchAll(/\.(\w+)|\[(\d+)\]/g)) {
    const node = nodes[id];
    const isElement = node.kind === 'array' && Number(index) < node.length;
    const found = isElement
      ? { node: node.element, leaf: Number(index) * leaves.count(node.element) }
      : memberOf(id, name);
    if (!found) return undefined;
    [id, leaf] = [found.node, leaf + found.leaf];
  }
  if (Number(element) > object.count - (path ? 1 : 0)) return undefined;
  return { id: object.id, element: Number(element), leaf: leaf > 0 ? leaf + 1 : 0, bytes: Number(bytes) };
}
