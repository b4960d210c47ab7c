/** The leaves that some paths need, and their values as JSON. */
import type { Variable } from '../../database/database';
import type { IntegerNode, NodeId } from '../../scl/language/payload';
import type { Reader, Writer } from '../codec/bytes';
import { type Cell, isByte, selected } from '../codec/cells';
import type { Context } from '../codec/scalars';
import { Show } from '../codec/show';
import { Transfer } from '../codec/transfer';
import type { Catalog } from '../core/catalog';
import { CallError, Refusal } from '../core/errors';
import type { Json, Values } from '../core/json';
import type { Part } from '../core/variables';

/** More than this in one reading would take the host's memory, and the line for hours. */
const MOST_LEAVES = 2 ** 22;

export interface Span {
  variable: Variable;
  first: number;
  count: number;
}

export function writeSpan({ variables }: Catalog, writer: Writer, { variable, first, count }: Span): void {
  for (const number of [...variables.identityOf(variable), first, count]) writer.count(number);
}

/** Those that touch or overlap become one, so that no leaf is read twice. */
function joined(spans: Span[]): Span[] {
  const all: Span[] = [];
  const order = (a: Span, b: Span) => a.variable.name.localeCompare(b.variable.name, 'en') || a.first - b.first;
  for (const span of spans.filter(({ count }) => count > 0).sort(order)) {
    const last = all.at(-1);
    if (last?.variable !== span.variable || span.first > last.first + last.count) all.push({ ...span });
    else last.count = Math.max(last.count, span.first + span.count - last.first);
  }
  return all;
}

export class Reading {
  readonly spans: Span[];
  /** The node of each leaf, in the order in which they travel. */
  private readonly sorts: NodeId[] = [];
  private readonly parts: Map<string, Part>;
  private readonly catalog: Catalog;

  constructor(
    private readonly session: Context,
    paths: Iterable<string>,
  ) {
    this.catalog = session.catalog;
    this.parts = new Map([...paths].map((path) => [path, this.catalog.variables.find(path)]));
    this.spans = joined([...this.parts.values()].flatMap((part) => this.needs(part)));
    if (this.spans.reduce((sum, { count }) => sum + count, 0) > MOST_LEAVES)
      throw new Refusal([...this.parts.keys()].join(', '), 'is too large to read at once. Name a part.');
    for (const { variable, first, count } of this.spans) this.listSorts(variable.node, first, first + count);
  }

  /** The session's addresses, with the database that the paths were found in. */
  private get context(): Context {
    return { ...this.session, catalog: this.catalog };
  }

  get length(): number {
    return this.sorts.length;
  }

  has(path: string): boolean {
    return this.parts.has(path);
  }

  /** The spans without their first `done` leaves. */
  after(done: number): Span[] {
    let skipped = done;
    return this.spans.flatMap((span) => {
      const cut = Math.min(skipped, span.count);
      skipped -= cut;
      return cut < span.count ? { ...span, first: span.first + cut, count: span.count - cut } : [];
    });
  }

  /** Adds the next leaf to those that have come. */
  readLeaf(reader: Reader, cells: Cell[]): void {
    if (cells.length >= this.length) throw new CallError('MALFORMED');
    const id = this.sorts[cells.length];
    const node = this.catalog.nodes[id];
    const cell: Cell = {};
    if (node.kind !== 'pointer') new Transfer(this.catalog, reader).value(id, cell, 'command');
    else {
      const mark = reader.count();
      if (mark > (node.sized?.max ?? 1) + 1) throw new CallError('MALFORMED');
      if (mark > 0) cell.room = mark - 1;
      if (mark > 0 && node.string !== undefined) {
        cell.units = [];
        for (let unit = reader.count(); unit !== 0; unit = reader.count()) cell.units.push(unit);
      }
    }
    cells.push(cell);
  }

  /** False behind a pointer that is NULL, or past its count. */
  reaches(path: string, cells: Cell[]): boolean {
    const part = this.parts.get(path);
    return part !== undefined && this.isThere(part, cells);
  }

  /** It is null behind a pointer that does not lead to it. */
  valueOf(path: string, cells: Cell[]): Json {
    const part = this.parts.get(path);
    return part && this.isThere(part, cells) ? this.show(part, cells) : null;
  }

  /** As a plot takes it: an enum's number, and 0 or 1 for a bool. */
  numberOf(path: string, cells: Cell[]): number | undefined {
    let part = this.parts.get(path);
    while (part?.node.kind === 'pointer' && this.catalog.variables.lengthOf(part) === 1)
      part = this.catalog.variables.child(part, 0);
    if (!part || (part.node.kind !== 'integer' && part.node.kind !== 'float') || !this.isThere(part, cells))
      return undefined;
    const { integer, real } = this.cellOf(part, cells);
    return real ?? Number(integer);
  }

  /** Its own leaves, the pointers that lead to it, and the discriminants of its unions. */
  private needs(part: Part): Span[] {
    const { variables } = this.catalog;
    const { variable } = part;
    const spans = [{ variable, first: part.first, count: variables.leaves.count(part.id) }];
    const addPointers = (below: Part): void => {
      for (let at = below.parent; at; at = at.parent)
        if (at.node.kind === 'pointer') spans.push({ variable, first: at.first, count: 1 });
    };
    const visit = (each: Part): void => {
      const discriminant = variables.discriminantOf(each);
      if (discriminant) {
        spans.push({ variable, first: discriminant.first, count: 1 });
        addPointers(discriminant);
      }
      if (!this.catalog.shape.hasOutsideRefs(each.id)) return;
      const count = 'members' in each.node ? each.node.members.length : Math.min(1, variables.lengthOf(each));
      for (let index = 0; index < count; index++) visit(variables.child(each, index));
    };
    addPointers(part);
    visit(part);
    return spans;
  }

  /** Lists a node's leaves from `from` up to `to`, which may lie outside it. */
  private listSorts(id: NodeId, from: number, to: number): void {
    const { leaves } = this.catalog.variables;
    const [node, count] = [this.catalog.nodes[id], leaves.count(id)];
    if (to <= 0 || from >= count || count === 0) return;
    if ('members' in node) {
      let at = 0;
      for (const member of node.members) {
        this.listSorts(member.node, from - at, to - at);
        at += leaves.count(member.node);
      }
      return;
    }
    const own = Number(node.kind !== 'array');
    if (own && from <= 0) this.sorts.push(id);
    if (!('element' in node) || count === own) return;
    const each = leaves.count(node.element);
    const start = own + Math.max(0, Math.floor((from - own) / each)) * each;
    for (let at = start; at < Math.min(to, count); at += each) this.listSorts(node.element, from - at, to - at);
  }

  private cellOf({ variable, first }: Pick<Part, 'variable' | 'first'>, cells: Cell[]): Cell {
    let at = 0;
    for (const span of this.spans) {
      if (span.variable === variable && first >= span.first && first < span.first + span.count)
        return cells[at + first - span.first];
      at += span.count;
    }
    throw new Error(`Leaf ${first} of ${variable.name} was not read.`);
  }

  private isThere({ parent, index }: Part, cells: Cell[]): boolean {
    if (!parent) return true;
    const isHeld = parent.node.kind !== 'pointer' || index < (this.cellOf(parent, cells).room ?? 0);
    return isHeld && this.isThere(parent, cells);
  }

  private show(part: Part, cells: Cell[]): Json {
    const { variables } = this.catalog;
    const { node } = part;
    if ('members' in node) return this.record(part, cells);
    if (node.kind === 'array') return this.elements(part, Math.min(node.length, node.string ?? node.length), cells);
    const cell = this.cellOf(part, cells);
    if (node.kind !== 'pointer') return new Show(this.context).value(part.id, cell, 'command') ?? null;
    if (cell.room === undefined) return null;
    if (cell.units) return new Show(this.context).run(node, { ...cell, bytes: Uint8Array.from(cell.units) }, 'command');
    return node.sized ? this.elements(part, cell.room, cells) : this.show(variables.child(part, 0), cells);
  }

  private elements(part: Part, length: number, cells: Cell[]): Json {
    const { node, variable } = part;
    if (!('element' in node)) return null;
    const unit = this.catalog.nodes[node.element];
    if (node.string === undefined && !isByte(unit))
      return Array.from({ length }, (_, index) => this.show(this.catalog.variables.child(part, index), cells));
    const start = part.first + Number(node.kind === 'pointer');
    const bits = 8 * (unit as IntegerNode).size;
    const all = Array.from({ length }, (_, index) =>
      Number(BigInt.asUintN(bits, this.cellOf({ variable, first: start + index }, cells).integer ?? 0n)),
    );
    const units = node.string === undefined ? all : all.slice(0, [...all, 0].indexOf(0));
    return new Show(this.context).run(node, { units, bytes: Uint8Array.from(units) }, 'command');
  }

  private record(part: Part, cells: Cell[]): Values {
    const { variables } = this.catalog;
    const { node } = part;
    let indices = 'members' in node ? [...node.members.keys()] : [];
    if (node.kind === 'union') {
      const by = variables.discriminantOf(part);
      const active = selected(node, by && this.isThere(by, cells) ? this.cellOf(by, cells).integer : undefined);
      indices = indices.filter((index) => index === active);
    }
    const entries = indices.flatMap((index): [string, Json][] => {
      const member = variables.child(part, index);
      return member.name ? [[member.name, this.show(member, cells)]] : Object.entries(this.record(member, cells));
    });
    return Object.fromEntries(entries);
  }
}
