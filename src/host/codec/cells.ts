/**
 * A payload in memory. JSON is checked into cells and cells go on the wire, and back. As C's memory does, the cells of
 * a command stay for its response, which changes them in place. What is unset is zero.
 */
import {
  evaluateFormula,
  type Formula,
  mapFormula,
  operandsOf,
  printFormula,
  soleField,
} from '../../scl/language/formula';
import type { FieldRef, IntegerNode, NodeId, PayloadNode, PointerNode, UnionNode } from '../../scl/language/payload';
import type { Pass } from '../../wire/shape';
import { mostElements } from '../../wire/tally';

/** In a shared object: an element; 0 for its start, or one more than a leaf of it; and the bytes from there. */
export interface Position {
  id: number;
  element: number;
  leaf: number;
  bytes: number;
}

export type Reference = Position | { address: bigint };

export interface Cell {
  /** An integer, an address or a callback. */
  integer?: bigint;
  real?: number;
  /** No value was given, so it may follow from the buffer that it counts or the union that it selects. */
  omitted?: boolean;
  /** Members or elements. */
  items?: Cell[];
  /** Elements that are bytes, a string without its terminator, or the raw end of a struct. */
  bytes?: Uint8Array;
  /** A wide string. */
  units?: number[];
  /** Of a pointer, which is NULL without it. */
  room?: number;
  /** Of a shared pointer, or of any pointer in a shared object. */
  reference?: Reference;
  /** Of a pointer in a shared object, which is shown whatever its direction. */
  isNull?: boolean;
  /** The elements that travelled last; of a variable-size struct, those at its end. */
  length?: number;
  /** The bytes of a sized struct after its last whole element. */
  rest?: number;
  /** A union's active member, or -1, and the discriminant inside it. */
  active?: number;
  selector?: Cell;
}

export function itemOf(cell: Cell, index: number): Cell {
  cell.items ??= [];
  cell.items[index] ??= {};
  return cell.items[index];
}

/** The records around a node, the nearest first. */
export interface Scope {
  members: readonly { name: string; node: NodeId }[];
  cell: Cell;
  /** The pass in which the record is walked. A parameter list has, instead, the index of its return value. */
  pass: Pass | number;
  outer?: Scope;
}

/** A count or a discriminant. Behind a NULL pointer it has no cell. */
export interface Referent {
  name: string;
  id: NodeId;
  cell?: Cell;
  sent: boolean;
  returned: boolean;
}

function follow(nodes: readonly PayloadNode[], start: Referent, path: FieldRef['path']): Referent {
  const found = { ...start };
  for (const step of path) {
    const node = nodes[found.id];
    if (node.kind === 'pointer') {
      found.id = node.element;
      found.cell = found.cell?.room === undefined ? undefined : itemOf(found.cell, 0);
      found.sent &&= node.direction !== 'OUT' && node.direction !== 'RETURN';
      found.returned = node.direction !== 'IN';
    } else if (step !== '*' && 'members' in node) {
      found.id = node.members[step].node;
      found.name = node.members[step].name;
      found.cell &&= itemOf(found.cell, step);
    }
  }
  return found;
}

export const within = (nodes: readonly PayloadNode[], id: NodeId, cell: Cell, path: number[]): Referent =>
  follow(nodes, { name: '', id, cell, sent: true, returned: true }, path);

export function resolve(nodes: readonly PayloadNode[], scope: Scope | undefined, { up, path }: FieldRef): Referent {
  if (!scope) throw new Error('A count or discriminant lies outside its payload.');
  if (up > 0) return resolve(nodes, scope.outer, { up: up - 1, path });
  const index = path[0] as number;
  const { name, node } = scope.members[index];
  const returned = scope.pass === index || scope.pass === 'values';
  const start = { name, id: node, cell: itemOf(scope.cell, index), sent: scope.pass !== index, returned };
  return follow(nodes, start, path.slice(1));
}

export const numberIn = (cell: Cell | undefined): number => Number(cell?.integer ?? 0n);

export type Count = Formula<Referent>;

export const countName = (count: Count): string => printFormula(count, ({ name }) => name || 'return');

/** NaN if it has no value. A field alone is 0 behind a NULL pointer. */
export function countIn(count: Count): number {
  const field = soleField(count);
  if (field) return numberIn(field.cell);
  return Number(evaluateFormula(count, ({ cell }) => cell && (cell.integer ?? 0n)) ?? Number.NaN);
}

/** What gives a pointer its room when it is sent or returned anew. Without one, the room is the maximum. */
export function countOf(
  nodes: readonly PayloadNode[],
  node: PointerNode,
  pass: Pass,
  scope?: Scope,
): Count | undefined {
  const count = node.sized?.count && mapFormula(node.sized.count, (ref) => resolve(nodes, scope, ref));
  return pass !== 'command' || operandsOf(count).every(({ sent }) => sent) ? count : undefined;
}

export function roomOf(nodes: readonly PayloadNode[], node: PointerNode, pass: Pass, scope?: Scope): number {
  const count = countOf(nodes, node, pass, scope);
  return count ? countIn(count) : mostElements(node);
}

/** What says how much of a remembered pointer comes back. Without one, all its room does. */
export function filledOf(nodes: readonly PayloadNode[], node: PointerNode, scope?: Scope): Count | undefined {
  const formula = node.sized?.filled ?? (node.string === undefined ? node.sized?.count : undefined);
  if (!formula || node.direction === 'IN') return undefined;
  const filled = mapFormula(formula, (ref) => resolve(nodes, scope, ref));
  const isAbsent = soleField(filled) && !soleField(filled)?.cell;
  return !isAbsent && operandsOf(filled).some(({ returned }) => returned) ? filled : undefined;
}

/** Whether a pointer that is not remembered sends its flag in this pass. */
export const travels = ({ direction }: PointerNode, pass: Pass): boolean =>
  pass === 'command' ? direction !== 'RETURN' : pass === 'values' && direction.endsWith('RETURN');

/** Whether its length travels before it, when it is sent or returned anew. */
export const isMeasured = ({ sized, direction }: PointerNode): boolean => !!sized?.terminated && direction !== 'OUT';

/** Whether an element is NULL or zero. */
export const isZeroAt = ({ bytes, items }: Cell, index: number): boolean =>
  !bytes?.[index] && !items?.[index]?.integer && items?.[index]?.room === undefined;

export const isSingle = (node: PointerNode): boolean => !node.sized && node.string === undefined;

export const isByte = (node: PayloadNode): node is IntegerNode => node.kind === 'integer' && node.encoding === 'byte';

/** The member that a discriminant selects, or -1. */
export function selected({ active }: UnionNode, value: bigint | undefined): number {
  if (active.kind === 'fixed') return active.index;
  if (value === undefined) return -1;
  const wanted = BigInt.asIntN(64, value);
  return active.values.findIndex((values) => values.some((each) => BigInt.asIntN(64, BigInt(each)) === wanted));
}

/** The way from a variable-size struct to its final array, and that array's length. */
export interface TailWay {
  path: number[];
  length: number;
}

export const tailBelow = (tail: TailWay | undefined, index: number): TailWay | undefined =>
  tail?.path[0] === index ? { path: tail.path.slice(1), length: tail.length } : undefined;
