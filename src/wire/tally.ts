/** The worst case of anything that adds up over a payload: bytes, allocations, remembered pointers. */
import type { CMember, Database } from '../database/database';
import {
  type ArrayNode,
  isSharing,
  type NodeId,
  type ParameterList,
  type PayloadNode,
  type PointerNode,
  type StructNode,
} from '../scl/language/payload';
import { MAX_DEPTH } from './protocol';
import { contentsPass, type Pass, type WireShape } from './shape';

/** Amounts by name. */
export type Tally = ReadonlyMap<string, number>;

const NOTHING: Tally = new Map();

function merge(tallies: Tally[], combine: (a: number, b: number) => number): Tally {
  const some = tallies.filter((tally) => tally.size > 0);
  if (some.length < 2) return some[0] ?? NOTHING;
  const result = new Map<string, number>();
  for (const tally of some) for (const [key, amount] of tally) result.set(key, combine(result.get(key) ?? 0, amount));
  return result;
}

const sum = (tallies: Tally[]): Tally => merge(tallies, (a, b) => a + b);

const times = (tally: Tally, factor: number): Tally =>
  factor === 1 ? tally : new Map([...tally].map(([key, amount]) => [key, amount * factor]));

/** What tallies need of a database. */
export type Layouts = Pick<Database, 'types' | 'nodes' | 'target'>;

/** The size of a node's data on the target. */
export function sizeOf(layouts: Layouts, id: NodeId): number {
  const node = layouts.nodes[id];
  if (node.kind === 'integer') return node.size;
  if (node.kind === 'float') return Number(layouts.target.settings[`sizeof_${node.precision.replace(' ', '_')}`] ?? 8);
  if (node.kind === 'array') return node.length * sizeOf(layouts, node.element);
  if (node.kind !== 'struct' && node.kind !== 'union') return layouts.target.pointerSize;
  return bodyOf(layouts, node)?.size ?? 0;
}

function bodyOf({ types }: Layouts, node: PayloadNode): { members: CMember[]; size: number } | undefined {
  let type = types[node.type];
  while (type.kind === 'typedef' || type.kind === 'qualified') type = types[type.type];
  return type.kind === 'struct' || type.kind === 'union' ? type.body : undefined;
}

/** Where the final array of a sized struct starts on the target, or else where its raw bytes do. */
export function tailStart(layouts: Layouts, struct: StructNode): number {
  const body = bodyOf(layouts, struct);
  if (!struct.tail?.array) return body?.size ?? 0;
  let start = 0;
  let node: PayloadNode = struct;
  for (const index of struct.tail.array) {
    // The array is last at every level.
    start += (bodyOf(layouts, node)?.members.at(-1)?.bitOffset ?? 0) / 8;
    node = layouts.nodes[(node as StructNode).members[index].node];
  }
  return start;
}

export const mostElements = (pointer: PointerNode): number => pointer.sized?.max ?? pointer.string ?? 1;

/** The array that ends a variable-size struct, unless its extra bytes travel raw. */
export function tailArray(nodes: readonly PayloadNode[], struct: StructNode): ArrayNode | undefined {
  let node: PayloadNode = struct;
  for (const index of struct.tail?.array ?? []) node = nodes[(node as StructNode).members[index].node];
  return node.kind === 'array' ? node : undefined;
}

/** The most elements, or raw bytes, at the end of a variable-size struct. */
export function mostTailElements(layouts: Layouts, struct: StructNode, maxPayload: number): number {
  const { tail } = struct;
  if (tail?.kind !== 'sized') return tail?.max ?? 0;
  const array = tailArray(layouts.nodes, struct);
  const bytes = typeof tail.size === 'number' ? tail.size : (tail.max ?? maxPayload);
  return Math.floor(
    Math.max(0, bytes - tailStart(layouts, struct)) / Math.max(1, array ? sizeOf(layouts, array.element) : 1),
  );
}

export class WorstCase {
  private readonly known = new Map<string, Tally>();

  /** `own` gives what a node adds by itself. The elements of a string are not visited. */
  constructor(
    private readonly layouts: Layouts,
    private readonly shape: WireShape,
    private readonly maxPayload: number,
    private readonly own: (node: PayloadNode, pass: Pass, id: NodeId) => Record<string, number> | undefined,
  ) {}

  command({ parameters }: ParameterList): Tally {
    return sum(parameters.map(({ node }) => this.of(node, 'command')));
  }

  response({ parameters, returns }: ParameterList): Tally {
    const returned = returns === undefined ? NOTHING : this.of(returns, 'values');
    return sum([returned, ...parameters.map(({ node }) => this.of(node, 'outs'))]);
  }

  of(id: NodeId, pass: Pass, depth = 0): Tally {
    if (pass === 'outs' && !this.shape.holdsOuts(id)) return NOTHING;
    const key = `${id} ${pass} ${this.shape.unbounded.has(id) ? depth : 0}`;
    let tally = this.known.get(key);
    if (!tally) {
      const node = this.shape.nodes[id];
      tally = sum([new Map(Object.entries(this.own(node, pass, id) ?? {})), this.below(node, pass, depth)]);
      this.known.set(key, tally);
    }
    return tally;
  }

  private below(node: PayloadNode, pass: Pass, depth: number): Tally {
    switch (node.kind) {
      case 'array':
        return node.string === undefined ? times(this.of(node.element, pass, depth), node.length) : NOTHING;
      case 'pointer': {
        const inner = contentsPass(node.direction, pass);
        const deeper = depth + (this.shape.isRecursive(node.element) ? 1 : 0);
        if (!inner || isSharing(node.usage) || node.string !== undefined || deeper > MAX_DEPTH) return NOTHING;
        return times(this.of(node.element, inner, deeper), mostElements(node));
      }
      case 'struct': {
        const members = node.members.map((member) => this.of(member.node, pass, depth));
        const array = tailArray(this.shape.nodes, node);
        if (!array) return sum(members);
        const beyond = Math.max(0, mostTailElements(this.layouts, node, this.maxPayload) - array.length);
        return sum([...members, times(this.of(array.element, pass, depth), beyond)]);
      }
      case 'union': {
        const members = node.active.kind === 'fixed' ? [node.members[node.active.index]] : node.members;
        return merge(
          members.filter((member) => member !== undefined).map((member) => this.of(member.node, pass, depth)),
          Math.max,
        );
      }
      default:
        return NOTHING;
    }
  }
}
