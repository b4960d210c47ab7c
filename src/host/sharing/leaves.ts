/** A shared object is a row of leaves. This turns them into cells and back. */
import type { NodeId, PayloadNode, StructNode, UnionNode } from '../../scl/language/payload';
import { type Kind, Kinds, type LeafSort, type Part } from '../../wire/kinds';
import { mostElements } from '../../wire/tally';
import {
  type Cell,
  isByte,
  itemOf,
  type Reference,
  resolve,
  roomOf,
  type Scope,
  selected,
  within,
} from '../codec/cells';
import { discriminantIn } from '../codec/layout';
import type { Catalog } from '../core/catalog';
import { CallError } from '../core/errors';
import { distanceOf, endOf } from './ends';

/** A byte or a float is a number, and NULL is null. One that was never sent is zero. */
export type Leaf = bigint | number | Reference | null;
export type Row = (Leaf | undefined)[];
/** A union's other members may have changed what lies under a leaf of its active one. */
export type Put = (index: number, leaf: Leaf, isInUnion: boolean) => void;

export interface Spot {
  sort: LeafSort;
  node: NodeId;
  /** How many leaves, from this one on, lie side by side. */
  left: number;
}

type Run = { element: NodeId; string?: number };

function spotIn(parts: readonly Part[], leaf: number): Spot {
  let rest = leaf;
  for (const part of parts) {
    const size = part.count * (part.sort === 'REPEAT' ? part.leaves : 1);
    if (rest >= size) rest -= size;
    else if (part.sort === 'REPEAT') return spotIn(part.inner, rest % part.leaves);
    else return { sort: part.sort, node: part.node, left: size - rest };
  }
  throw new CallError('COUNT');
}

const byteOf = (value: bigint): number => Number(BigInt.asUintN(8, value));

export class Leaves {
  readonly kinds: Kinds;
  /** The nodes that hold a union with its discriminant inside. */
  readonly selfSelecting: ReadonlySet<NodeId>;
  private readonly nodes: readonly PayloadNode[];
  private readonly counts = new Map<NodeId, number>();

  constructor(readonly catalog: Catalog) {
    this.kinds = new Kinds(catalog.database);
    this.nodes = catalog.nodes;
    this.selfSelecting = catalog.shape.holdersOf((node) => node.kind === 'union' && node.active.kind === 'internal');
  }

  count(id: NodeId): number {
    const node = this.nodes[id];
    if (node.kind === 'array') return node.length * this.count(node.element);
    if (!('members' in node)) return 1;
    const count = this.counts.get(id) ?? this.startOf(node, node.members.length);
    this.counts.set(id, count);
    return count;
  }

  /** The first leaf of a member. */
  startOf(node: StructNode | UnionNode, index: number): number {
    const only = node.kind === 'union' && node.active.kind === 'fixed' ? node.active.index : undefined;
    const before = node.members.filter((_, each) => each < index && (only ?? each) === each);
    return before.reduce((sum, member) => sum + this.count(member.node), 0);
  }

  spotOf({ parts, leaves }: Kind, leaf: number): Spot {
    const spot = spotIn(parts, leaf % leaves);
    const isPlain = parts[0].sort !== 'REPEAT' && parts[0].steps.every((step) => step === '[]');
    return isPlain ? { ...spot, left: Infinity } : spot;
  }

  loadRun({ element, string }: Run, row: Row, at: number, length: number, cell: Cell, scope?: Scope): void {
    const unit = this.nodes[element];
    const step = this.count(element);
    cell.length = length;
    if (string === undefined && !isByte(unit)) {
      for (let index = 0; index < length; index++)
        this.load(element, row, at + index * step, itemOf(cell, index), scope);
      return;
    }
    const units: number[] = [];
    while (units.length < length && (string === undefined || row[at + units.length]))
      units.push(Number(row[at + units.length] ?? 0));
    Object.assign(cell, isByte(unit) ? { bytes: Uint8Array.from(units) } : { units });
  }

  storeRun({ element, string }: Run, cell: Cell, at: number, length: number, put: Put, isInUnion = false): void {
    const unit = this.nodes[element];
    const step = this.count(element);
    if (string === undefined && !isByte(unit)) {
      for (let index = 0; index < length; index++)
        this.store(element, itemOf(cell, index), at + index * step, put, isInUnion);
      return;
    }
    const units = cell.bytes ?? cell.units ?? [];
    const end = Math.min(length, units.length + (string === undefined ? 0 : 1));
    for (let index = 0; index < end; index++)
      put(at + index, isByte(unit) ? (units[index] ?? 0) : BigInt(units[index] ?? 0), isInUnion);
  }

  load(id: NodeId, row: Row, at: number, cell: Cell, outer?: Scope): void {
    const node = this.nodes[id];
    const leaf = row[at] ?? undefined;
    if (node.kind === 'array') this.loadRun(node, row, at, node.length, cell, outer);
    else if ('members' in node) {
      const scope = { members: node.members, cell, pass: 'values', outer } as const;
      const order =
        node.kind === 'struct' ? this.catalog.shape.memberOrder(id) : this.activeOf(id, node, row, at, scope);
      for (const index of order)
        this.load(node.members[index].node, row, at + this.startOf(node, index), itemOf(cell, index), scope);
      if (node.kind === 'union' && node.active.kind === 'internal' && order.length > 0) {
        const path = discriminantIn(this.catalog.database, node, node.active.discriminant, order[0]);
        cell.selector = within(this.nodes, id, cell, path).cell;
      }
    } else if (node.kind === 'float') cell.real = Number(leaf ?? 0);
    else if (typeof leaf === 'object') {
      if (node.kind === 'opaque' && !node.undecided && 'address' in leaf) cell.integer = leaf.address;
      else cell.reference = leaf;
      if (node.kind !== 'pointer') return;
      const end = endOf(this.nodes, cell, outer);
      if (end?.reference) end.integer = distanceOf(leaf, end.reference, this.count(node.element));
      // An end that lies past the array that its beginning is in leaves all of that array.
      cell.room =
        end?.reference && end.integer === undefined ? mostElements(node) : roomOf(this.nodes, node, 'values', outer);
    } else if (node.kind === 'pointer') cell.isNull = true;
    else cell.integer = isByte(node) && node.signed ? BigInt.asIntN(8, BigInt(leaf ?? 0)) : BigInt(leaf ?? 0);
  }

  store(id: NodeId, cell: Cell, at: number, put: Put, isInUnion = false): void {
    const node = this.nodes[id];
    const { integer = 0n } = cell;
    if (node.kind === 'array') this.storeRun(node, cell, at, node.length, put, isInUnion);
    else if ('members' in node) {
      const isUnion = node.kind === 'union';
      let { active } = cell;
      if (isUnion && node.active.kind === 'internal' && active === -1 && cell.selector?.integer !== undefined) {
        // No member is active, and the discriminant must say so.
        [active] = node.active.discriminant;
        Object.assign(within(this.nodes, id, cell, node.active.discriminant).cell ?? {}, cell.selector);
      }
      for (const [index, member] of node.members.entries())
        if (!isUnion || index === active)
          this.store(member.node, itemOf(cell, index), at + this.startOf(node, index), put, isInUnion || isUnion);
    } else if (node.kind === 'float') put(at, cell.real ?? 0, isInUnion);
    else if (node.kind === 'pointer' || node.kind === 'opaque')
      put(at, cell.reference ?? (integer ? { address: integer } : null), isInUnion);
    else put(at, isByte(node) ? byteOf(integer) : integer, isInUnion);
  }

  /** Where the discriminant lies inside, the active member is the one whose leaves the target sent. */
  private activeOf(id: NodeId, node: UnionNode, row: Row, at: number, { cell, outer }: Scope): number[] {
    const { active, members } = node;
    const end = at + this.count(id);
    const isSent = (index: number): boolean =>
      at + this.startOf(node, index) < end && row[at + this.startOf(node, index)] !== undefined;
    const selector = active.kind === 'discriminated' ? resolve(this.nodes, outer, active.discriminant).cell : undefined;
    cell.active =
      active.kind === 'internal' ? [...members.keys()].findIndex(isSent) : selected(node, selector?.integer);
    return cell.active < 0 ? [] : [cell.active];
  }
}
