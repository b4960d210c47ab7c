/** Cells to JSON. Only what travelled in the pass is shown. */
import {
  type IntegerNode,
  isSharing,
  type Member,
  type NodeId,
  type OpaqueNode,
  type PointerNode,
  type UnionNode,
} from '../../scl/language/payload';
import { contentsPass, type Pass } from '../../wire/shape';
import { Refusal } from '../core/errors';
import { AT, isRecord, type Json, toHex, type Values } from '../core/json';
import { NO_BYTES } from './bytes';
import { type Cell, isByte, isZeroAt, itemOf, travels, within } from './cells';
import { type Context, showAddress, showCallback, showFloat, showInteger } from './scalars';
import { showString } from './text';

/** Stands for an `OUT` pointer that is not NULL, in a command. */
export const OUT = 'OUT';
/** The key that tells a pointer to NULL from a NULL pointer. */
export const POINTEE = '*';
/** The key of the raw bytes that follow the members of a sized struct. */
export const EXTRA = '$extra';

function beforeTerminator(cell: Cell): Cell {
  let length = 0;
  while (length < (cell.length ?? 0) && !isZeroAt(cell, length)) length++;
  return { ...cell, length, bytes: cell.bytes?.subarray(0, length) };
}

/** Shows what a reference leads to. */
export interface Viewer {
  view(show: Show, node: PointerNode | OpaqueNode, cell: Cell, pass: Pass): Json | undefined;
}

export const showReferredAddress = (context: Context, { type }: PointerNode | OpaqueNode, address: bigint): Json => ({
  [AT]: showAddress(context, { kind: 'opaque', type }, address),
});

export class Show {
  private readonly steps: (string | number)[] = [];

  constructor(
    private readonly context: Context,
    private readonly traced = false,
    private readonly viewer?: Viewer,
  ) {}

  /** The one that is being shown. */
  get field(): string {
    return this.steps
      .map((step) => (typeof step === 'number' ? `[${step}]` : step && `.${step}`))
      .join('')
      .replace(/^\./, '');
  }

  value(id: NodeId, cell: Cell, pass: Pass): Json | undefined {
    const { context } = this;
    const { nodes, shape } = context.catalog;
    if (pass === 'outs' && !(this.viewer ? context.catalog : shape).holdsOuts(id)) return undefined;
    const node = nodes[id];
    if (cell.reference && (node.kind === 'pointer' || node.kind === 'opaque')) {
      if (this.viewer) return this.viewer.view(this, node, cell, pass);
      return 'address' in cell.reference ? showReferredAddress(context, node, cell.reference.address) : null;
    }
    switch (node.kind) {
      case 'integer':
        return showInteger(node, cell.integer ?? 0n);
      case 'float':
        return showFloat(node, cell.real ?? 0);
      case 'opaque':
        if (node.from !== undefined) return Number(cell.integer ?? 0n);
        if (node.undecided && cell.integer && !this.traced) throw new Refusal('', `is not NULL. ${node.undecided}`);
        return showAddress(context, node, cell.integer ?? 0n);
      case 'callback':
        return showCallback(context.catalog, node, cell.integer ?? 0n, this.traced);
      case 'array':
        return this.run(node, cell, pass);
      case 'pointer':
        return this.pointer(node, cell, pass);
      case 'struct': {
        const values = this.members(node.members, cell, pass);
        if (node.tail && !node.tail.array && pass !== 'outs') values[EXTRA] = { hex: toHex(cell.bytes ?? NO_BYTES) };
        return values;
      }
      case 'union':
        return this.union(id, node, cell, pass);
    }
  }

  /** A refusal learns its field on the way out, which spares every value a path. */
  named(name: string, id: NodeId, cell: Cell, pass: Pass): Json | undefined {
    this.steps.push(name);
    try {
      return this.value(id, cell, pass);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new Refusal([name, error.field].filter(Boolean).join('.'), error.problem);
    } finally {
      this.steps.pop();
    }
  }

  /** Those of an anonymous struct or union stand beside the others, as in C. */
  members(members: readonly Member[], cell: Cell, pass: Pass, only?: number): Values {
    const values: Values = {};
    for (const [index, { name, node }] of members.entries()) {
      const value =
        only === undefined || only === index ? this.named(name, node, itemOf(cell, index), pass) : undefined;
      if (!name) Object.assign(values, value);
      else if (value !== undefined) values[name] = value;
    }
    return values;
  }

  /** A string, bytes or other elements. */
  run({ element, string }: { element: NodeId; string?: number }, cell: Cell, pass: Pass): Json {
    const unit = this.context.catalog.nodes[element];
    if (string !== undefined) return showString(unit as IntegerNode, cell);
    if (!isByte(unit))
      return Array.from({ length: cell.length ?? 0 }, (_, index) => {
        this.steps.push(index);
        const value = this.value(element, itemOf(cell, index), pass);
        this.steps.pop();
        return value ?? null;
      });
    const bytes = cell.bytes ?? NO_BYTES;
    if (!unit.values) return { hex: toHex(bytes) };
    return Array.from(bytes, (byte) => showInteger(unit, unit.signed ? BigInt.asIntN(8, BigInt(byte)) : BigInt(byte)));
  }

  private pointer(node: PointerNode, cell: Cell, pass: Pass): Json | undefined {
    const { catalog } = this.context;
    if (isSharing(node.usage) || cell.isNull)
      return pass === 'command' && node.direction === 'RETURN' ? undefined : null;
    const remembered = pass !== 'command' && (this.viewer ? catalog : catalog.shape).isRemembered(node);
    if (!remembered && !travels(node, pass)) return undefined;
    if (cell.room === undefined) return null;
    const inner = contentsPass(node.direction, pass);
    if (!inner) return OUT;
    if (node.sized?.terminated) return this.run(node, beforeTerminator(cell), inner);
    if (node.sized || node.string !== undefined) return this.run(node, cell, inner);
    const value = this.value(node.element, itemOf(cell, 0), inner) ?? null;
    const ambiguous = value === null || (isRecord(value) && POINTEE in value);
    return ambiguous && !remembered ? { [POINTEE]: value } : value;
  }

  private union(id: NodeId, { active, members }: UnionNode, cell: Cell, pass: Pass): Values {
    const index = cell.active ?? -1;
    if (index >= 0 || active.kind !== 'internal' || pass === 'outs' || !cell.selector)
      return this.members(members, cell, pass, index);
    // No member is active, so only the discriminant came.
    const alone: Cell = {};
    Object.assign(within(this.context.catalog.nodes, id, alone, active.discriminant).cell ?? {}, cell.selector);
    return this.members(members, alone, pass, active.discriminant[0]);
  }
}
