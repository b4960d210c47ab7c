/** Cells to the wire and back: "Values" in docs/protocol.md. */
import { soleField } from '../../scl/language/formula';
import {
  type IntegerNode,
  isSharing,
  type NodeId,
  type PointerNode,
  type StructNode,
  type UnionNode,
} from '../../scl/language/payload';
import { MAX_DEPTH } from '../../wire/protocol';
import { contentsPass, type Pass } from '../../wire/shape';
import { mostElements } from '../../wire/tally';
import type { Catalog } from '../core/catalog';
import { CallError, type Status } from '../core/errors';
import type { Mover } from './bytes';
import {
  type Cell,
  countIn,
  filledOf,
  isByte,
  isMeasured,
  isZeroAt,
  itemOf,
  numberIn,
  resolve,
  roomOf,
  type Scope,
  selected,
  type TailWay,
  tailBelow,
  travels,
  within,
} from './cells';
import { tailLayout } from './layout';
import { type Define, moveReference } from './references';

function check(holds: boolean, status: Status): void {
  if (!holds) throw new CallError(status);
}

export class Transfer {
  private depth = 0;

  constructor(
    private readonly catalog: Catalog,
    private readonly mover: Mover,
    private readonly define?: Define,
  ) {}

  value(id: NodeId, cell: Cell, pass: Pass, scope?: Scope, tail?: TailWay): void {
    const { mover, catalog } = this;
    if (pass === 'outs' && !catalog.shape.holdsOuts(id)) return;
    const node = catalog.nodes[id];
    switch (node.kind) {
      case 'integer':
        cell.integer = this.integer(node, cell.integer ?? 0n);
        break;
      case 'float':
        cell.real = mover.float(node.precision === 'float' ? 4 : 8, cell.real);
        break;
      case 'opaque':
        cell.integer = mover.unsigned(cell.integer);
        break;
      case 'callback':
        cell.integer = node.callees.kind === 'any' ? this.slot(cell.integer) : mover.unsigned(cell.integer);
        break;
      case 'array': {
        const length = tail?.length ?? node.length;
        if (node.string === undefined) this.elements(node.element, cell, length, pass, scope);
        else this.text(node.element, cell, Math.min(length, node.string));
        break;
      }
      case 'pointer':
        if (isSharing(node.usage)) this.shared(node, cell, pass, scope);
        else if (pass !== 'command' && catalog.shape.isRemembered(node)) this.back(node, cell, pass, scope);
        else if (travels(node, pass)) this.pointer(node, cell, pass, scope);
        break;
      case 'struct':
        this.struct(id, node, cell, pass, scope, tail);
        break;
      case 'union':
        this.union(id, node, cell, pass, scope);
    }
  }

  elements(element: NodeId, cell: Cell, count: number, pass: Pass, scope?: Scope): void {
    cell.length = count;
    if (isByte(this.catalog.nodes[element])) cell.bytes = this.mover.raw(count, cell.bytes);
    else for (let index = 0; index < count; index++) this.value(element, itemOf(cell, index), pass, scope);
  }

  text(element: NodeId, cell: Cell, limit: number): void {
    if (limit === 0) return;
    if (isByte(this.catalog.nodes[element])) {
      cell.bytes = this.mover.text(limit, cell.bytes);
      return;
    }
    const units: number[] = [];
    for (let unit = this.mover.count(cell.units?.[0]); unit !== 0; unit = this.mover.count(cell.units?.[units.length]))
      check(units.push(unit) < limit, 'STRING');
    cell.units = units;
  }

  private integer({ encoding, signed, size }: IntegerNode, value: bigint): bigint {
    const { mover } = this;
    if (encoding === 'signed') {
      const zigzag = mover.unsigned(value < 0n ? ~value * 2n + 1n : value * 2n);
      return zigzag & 1n ? ~(zigzag >> 1n) : zigzag >> 1n;
    }
    const bits = encoding === 'unsigned' ? 8 * size : 8;
    const sent = value < 0n ? BigInt.asUintN(bits, value) : value;
    const moved = encoding === 'unsigned' ? mover.unsigned(sent) : BigInt(mover.byte(Number(sent)));
    check(encoding !== 'bool' || moved <= 1n, 'MALFORMED');
    return signed && moved >> BigInt(bits) === 0n ? BigInt.asIntN(bits, moved) : moved;
  }

  /** A cell has a callback as the host sends it: odd for the host's own slots. */
  private slot(value = 0n): bigint {
    const moved = this.mover.unsigned(value);
    if (!this.mover.reading || moved === 0n) return moved;
    return moved % 2n === 1n ? moved + 1n : moved - 1n;
  }

  private pointer(node: PointerNode, cell: Cell, pass: Pass, scope?: Scope): void {
    const length = isMeasured(node) ? this.mover.count(cell.room ?? 0) : undefined;
    const flag = this.mover.byte(cell.room === undefined ? 0 : 1);
    check(flag <= 1, 'MALFORMED');
    if (this.mover.reading) Object.assign(cell, { room: undefined, items: undefined, bytes: undefined });
    if (!flag) return;
    cell.room = length ?? roomOf(this.catalog.nodes, node, pass, scope);
    check(cell.room >= 0 && cell.room <= mostElements(node), 'COUNT');
    const inner = contentsPass(node.direction, pass);
    if (inner) this.contents(node, cell, cell.room, inner, scope);
    if (length !== undefined) check(length > 0 && isZeroAt(cell, length - 1), 'MALFORMED');
  }

  private shared(node: PointerNode, cell: Cell, pass: Pass, scope?: Scope): void {
    if (pass === 'command' && node.direction === 'RETURN') return;
    cell.reference = moveReference(this.mover, cell.reference, this.define);
    cell.room = cell.reference && roomOf(this.catalog.nodes, node, pass, scope);
  }

  /** The response's part of a pointer that was remembered from the command. */
  private back(node: PointerNode, cell: Cell, pass: Pass, scope?: Scope): void {
    const { room } = cell;
    if (node.sized?.terminated && node.direction === 'OUT') {
      this.backToTerminator(node, cell, scope);
      return;
    }
    if (room === undefined) return;
    const filled = filledOf(this.catalog.nodes, node, scope);
    const asked = filled ? countIn(filled) : room;
    check(asked >= 0 || soleField(filled) !== undefined, 'COUNT');
    if (node.string !== undefined) {
      if (asked >= 0) this.text(node.element, cell, Math.min(room, node.string));
      return;
    }
    const count = Math.max(0, Math.min(room, asked));
    this.contents(node, cell, count, contentsPass(node.direction, pass) ?? pass, scope);
    if (!this.catalog.shape.holdsOuts(node.element)) return;
    for (let index = count; index < room; index++) this.value(node.element, itemOf(cell, index), 'outs', scope);
  }

  private backToTerminator(node: PointerNode, cell: Cell, scope?: Scope): void {
    let own = 0;
    if (cell.room !== undefined) while (!isZeroAt(cell, own++));
    const length = this.mover.count(own);
    check(length <= (cell.room ?? 0), 'COUNT');
    if (cell.room === undefined) return;
    this.contents(node, cell, length, 'values', scope);
    check(length > 0 && isZeroAt(cell, length - 1), 'MALFORMED');
  }

  private contents(node: PointerNode, cell: Cell, count: number, pass: Pass, scope?: Scope): void {
    const step = this.catalog.shape.isRecursive(node.element) ? 1 : 0;
    this.depth += step;
    check(this.depth <= MAX_DEPTH, 'DEPTH');
    if (node.string !== undefined) this.text(node.element, cell, Math.min(count, node.string));
    else if (node.sized) this.elements(node.element, cell, count, pass, scope);
    else {
      const pointee = itemOf(cell, 0);
      const element = this.catalog.nodes[node.element];
      if (element.kind === 'struct' && element.tail && pass !== 'outs') this.tailLength(node.element, element, pointee);
      this.value(node.element, pointee, pass, scope);
    }
    this.depth -= step;
  }

  private tailLength(id: NodeId, { tail }: StructNode, cell: Cell): void {
    const { most, step } = tailLayout(this.catalog.database, id);
    const before = cell.length;
    cell.length = this.mover.count(cell.length);
    check(cell.length <= (before ?? most), 'COUNT');
    if (tail?.kind === 'sized') cell.rest = Math.min(this.mover.count(cell.rest), step - 1);
  }

  private struct(id: NodeId, node: StructNode, cell: Cell, pass: Pass, outer?: Scope, way?: TailWay): void {
    const { nodes, shape, database } = this.catalog;
    const { members, tail } = node;
    const length = cell.length ?? 0;
    const down = tail?.array ? { path: tail.array, length } : way;
    const scope = { members, cell, pass, outer };
    for (const index of shape.memberOrder(id))
      this.value(members[index].node, itemOf(cell, index), pass, scope, tailBelow(down, index));
    if (!tail || pass === 'outs') return;
    if (!tail.array) cell.bytes = this.mover.raw(length, cell.bytes);
    if (tail.kind === 'conformant') check(numberIn(within(nodes, id, cell, tail.count).cell) === length, 'MALFORMED');
    else if (typeof tail.size !== 'number') {
      const { least, start, step } = tailLayout(database, id);
      const size = Math.max(least, start + length * step + (cell.rest ?? 0));
      Object.assign(within(nodes, id, cell, tail.size).cell ?? {}, { integer: BigInt(size) });
    }
  }

  private union(id: NodeId, node: UnionNode, cell: Cell, pass: Pass, outer?: Scope): void {
    const { nodes, shape } = this.catalog;
    const { active, members } = node;
    const holder = (index = -1): number => (index >= 0 && shape.holdsOuts(members[index].node) ? index : -1);
    if (pass !== 'outs') {
      let selector: Cell | undefined;
      if (active.kind === 'discriminated') selector = resolve(nodes, outer, active.discriminant).cell;
      else if (active.kind === 'internal') {
        selector = cell.selector ??= {};
        this.value(within(nodes, id, {}, active.discriminant).id, selector, pass);
      }
      const index = members.length > 0 ? selected(node, selector && (selector.integer ?? 0n)) : -1;
      check(pass === 'command' || holder(index) === holder(cell.active), 'UNION');
      cell.active = index;
    }
    const index = cell.active ?? -1;
    if (index >= 0) this.value(members[index].node, itemOf(cell, index), pass, { members, cell, pass, outer });
  }
}
