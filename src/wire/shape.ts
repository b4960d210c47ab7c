/** What the C generator and the host codec must agree on about a payload tree: passes, order and what is remembered. */
import { operandsOf } from '../scl/language/formula';
import {
  childrenOf,
  type Direction,
  type FieldRef,
  isShared,
  isSharing,
  type NodeId,
  type ParameterList,
  type PayloadNode,
  type PointerNode,
} from '../scl/language/payload';

/** See "Pointers" in docs/protocol.md. */
export type Pass = 'command' | 'values' | 'outs';

/** The pass that a pointer's contents get, or none if they do not travel in this one. */
export function contentsPass(direction: Direction, pass: Pass): Pass | undefined {
  if (pass === 'command') return direction === 'OUT' || direction === 'RETURN' ? undefined : 'command';
  if (direction === 'IN') return 'outs';
  return isOut(direction) || pass === 'values' ? 'values' : undefined;
}

const isOut = (direction: Direction): boolean => direction === 'OUT' || direction === 'INOUT';

/** The parameters and then the return value: the record that a `FieldRef` sees at the root. */
export function rootMembers({ parameters, returns }: ParameterList): NodeId[] {
  const members = parameters.map((parameter) => parameter.node);
  return returns === undefined ? members : [...members, returns];
}

function ownRefs(node: PayloadNode): FieldRef[] {
  if (node.kind === 'pointer') return [node.sized?.count, node.sized?.filled].flatMap(operandsOf<FieldRef>);
  return node.kind === 'union' && node.active.kind === 'discriminated' ? [node.active.discriminant] : [];
}

/** Why neither of two members can go first, as the end of a sentence about their interface. */
export const CIRCULAR = 'two of its members each hold a count or discriminant that the other needs';

export class CircularOrderError extends Error {
  constructor() {
    super(`The payload has no order: ${CIRCULAR}.`);
  }
}

export class WireShape {
  private readonly orders = new Map<NodeId, number[]>();
  private readonly parents: NodeId[][];
  private readonly outHolders: Set<NodeId>;
  /** For each node, the first steps of the references that leave it, as `up * STEP + member`. */
  private readonly leaving = new Map<NodeId, Set<number>>();
  /** The nodes that lie on a cycle or lead to one. */
  readonly unbounded: ReadonlySet<NodeId>;
  private readonly recursive = new Map<NodeId, boolean>();
  private disordered?: Set<NodeId>;

  constructor(readonly nodes: readonly PayloadNode[]) {
    this.parents = nodes.map(() => []);
    nodes.forEach((node, id) => {
      for (const child of childrenOf(node)) this.parents[child].push(id);
    });
    this.outHolders = this.holdersOf((node) => node.kind === 'pointer' && isOut(node.direction), isShared);
    this.unbounded = this.findUnbounded();
    nodes.forEach((node, id) => {
      for (const ref of ownRefs(node)) this.leave(id, ref.up, ref.path[0] as number);
    });
  }

  /** The nodes that match, and all from which one can be reached. A `barrier` is neither. */
  holdersOf(matches: (node: PayloadNode) => boolean, barrier?: (node: PayloadNode) => boolean): Set<NodeId> {
    const holders = new Set(this.nodes.flatMap((node, id) => (matches(node) && !barrier?.(node) ? [id] : [])));
    for (const id of holders)
      for (const parent of this.parents[id]) if (!barrier?.(this.nodes[parent])) holders.add(parent);
    return holders;
  }

  /** Whether an `OUT` or `INOUT` pointer lies at or below the node, so that the `outs` pass has work there. */
  holdsOuts(id: NodeId): boolean {
    return this.outHolders.has(id);
  }

  /** Whether both ends remember the pointer from the command until the response. */
  isRemembered(pointer: PointerNode): boolean {
    if (isSharing(pointer.usage)) return false;
    return isOut(pointer.direction) || (pointer.direction === 'IN' && this.holdsOuts(pointer.element));
  }

  /** Whether the node needs a count or discriminant from outside itself. */
  hasOutsideRefs(id: NodeId): boolean {
    return this.leaving.has(id);
  }

  /** The indices of the members beside it, or of the parameters, from which the node needs such a thing. */
  needsOf(id: NodeId): number[] {
    return [...(this.leaving.get(id) ?? [])].filter((step) => step < STEP).sort((a, b) => a - b);
  }

  /** Whether the node can be reached from itself. Following a pointer to such a node counts towards `MAX_DEPTH`. */
  isRecursive(id: NodeId): boolean {
    if (!this.unbounded.has(id)) return false;
    let answer = this.recursive.get(id);
    if (answer === undefined) {
      const reached = new Set(childrenOf(this.nodes[id]));
      for (const next of reached) {
        if (this.unbounded.has(next)) for (const child of childrenOf(this.nodes[next])) reached.add(child);
      }
      // `const T` and `T` are two nodes with the same children.
      const own = `${childrenOf(this.nodes[id])}`;
      const { kind } = this.nodes[id];
      answer = [...reached].some(
        (other) => this.nodes[other].kind === kind && `${childrenOf(this.nodes[other])}` === own,
      );
      this.recursive.set(id, answer);
    }
    return answer;
  }

  /** The indices of a struct's members in wire order. */
  memberOrder(id: NodeId): number[] {
    let order = this.orders.get(id);
    if (!order) {
      order = this.order(childrenOf(this.nodes[id]));
      this.orders.set(id, order);
    }
    return order;
  }

  /** Indices into `rootMembers`, in wire order. */
  rootOrder(list: ParameterList): number[] {
    return this.order(rootMembers(list));
  }

  /** False if `rootOrder` would throw, or `memberOrder` anywhere in the payloads. */
  hasOrder(list: ParameterList): boolean {
    this.disordered ??= this.holdersOf((node) => node.kind === 'struct' && this.isCircular(childrenOf(node)));
    const members = rootMembers(list);
    return !members.some((id) => this.disordered?.has(id)) && !this.isCircular(members);
  }

  private isCircular(members: NodeId[]): boolean {
    try {
      this.order(members);
      return false;
    } catch (error) {
      if (error instanceof CircularOrderError) return true;
      throw error;
    }
  }

  private order(members: NodeId[]): number[] {
    const placed = new Set<number>();
    const open = new Set<number>();
    const place = (index: number): void => {
      if (placed.has(index)) return;
      open.add(index);
      for (const other of this.needsOf(members[index])) {
        if (open.has(other)) throw new CircularOrderError();
        place(other);
      }
      open.delete(index);
      placed.add(index);
    };
    for (const index of members.keys()) place(index);
    return [...placed];
  }

  private leave(id: NodeId, up: number, member: number): void {
    const steps = this.leaving.get(id) ?? new Set();
    if (steps.has(up * STEP + member)) return;
    this.leaving.set(id, steps.add(up * STEP + member));
    for (const parent of this.parents[id]) {
      const { kind } = this.nodes[parent];
      if (kind === 'pointer' || kind === 'array') this.leave(parent, up, member);
      else if (up > 0) this.leave(parent, up - 1, member);
    }
  }

  /** Strips leaves until none is left. */
  private findUnbounded(): Set<NodeId> {
    const waiting = this.nodes.map((node) => childrenOf(node).length);
    const bounded = [...waiting.keys()].filter((id) => waiting[id] === 0);
    for (const id of bounded) for (const parent of this.parents[id]) if (--waiting[parent] === 0) bounded.push(parent);
    return new Set([...waiting.keys()].filter((id) => waiting[id] > 0));
  }
}

/** More members than any record has. */
const STEP = 2 ** 24;
