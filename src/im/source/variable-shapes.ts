/** The table in which a C host finds the leaves of a path. */
import type { Variable } from '../../database/database';
import { childrenOf, type NodeId, type PayloadNode } from '../../scl/language/payload';
import type { Leaves } from '../../wire/variables';
import { type Lines, stringLiteral } from '../c/code';

interface Shape {
  name: string;
  id: NodeId;
  /** Its first leaf, within what holds it. */
  first: number;
}

/** Rows of `srShape`: the variables, and then the members or the element of each distinct node. */
export function shapeRows(nodes: readonly PayloadNode[], leaves: Leaves, variables: Variable[]): Lines {
  const innerOf = (id: NodeId, start = 0): Shape[] => {
    const node = nodes[id];
    if (node.kind === 'array') return [{ name: '', id: node.element, first: 0 }];
    return ('members' in node ? node.members : []).flatMap(({ name, node: member }, index) => {
      const first = start + leaves.before(id, index);
      return name ? { name, id: member, first } : innerOf(member, first);
    });
  };
  const plain = new Map<NodeId, boolean>();
  // The members of a union overlap differently at the two ends, and a copy has no memory behind its pointers.
  const isPlain = (id: NodeId): boolean => {
    const { kind } = nodes[id];
    plain.set(id, plain.get(id) ?? (kind !== 'union' && kind !== 'pointer' && childrenOf(nodes[id]).every(isPlain)));
    return plain.get(id) === true;
  };
  const shapes = variables.map(({ name, node }): Shape => ({ name, id: node, first: 0 }));
  const starts = new Map<NodeId, number>();
  const rows: Lines = [];
  for (const { name, id, first } of shapes) {
    const [node, inner] = [nodes[id], innerOf(id)];
    if (!starts.has(id)) starts.set(id, shapes.push(...inner) - inner.length);
    const counts = [first, leaves.count(id), node.kind === 'array' ? node.length : 0].map((each) => `${each}UL`);
    rows.push(`{${[stringLiteral(name), ...counts, starts.get(id), inner.length, Number(isPlain(id))].join(', ')}},`);
  }
  return rows;
}
