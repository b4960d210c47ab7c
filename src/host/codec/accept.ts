/**
 * JSON to cells. Whatever does not fit is refused here by its field's name, so that writing the cells cannot fail.
 * Members are taken in wire order, so a count or discriminant is there before what needs it; one that was left out is
 * filled in then.
 */
import { soleField } from '../../scl/language/formula';
import type {
  Direction,
  IntegerNode,
  Member,
  NodeId,
  OpaqueNode,
  PayloadNode,
  PointerNode,
  StructNode,
  UnionNode,
} from '../../scl/language/payload';
import { nearestHint } from '../../scl/reading/spelling';
import { MAX_DEPTH } from '../../wire/protocol';
import { contentsPass, type Pass } from '../../wire/shape';
import { mostElements, sizeOf, tailArray } from '../../wire/tally';
import type { Catalog } from '../core/catalog';
import { Refusal } from '../core/errors';
import { AT, type Input, type Inputs, isRecord, own } from '../core/json';
import {
  type Cell,
  type Count,
  countIn,
  countName,
  countOf,
  filledOf,
  isByte,
  isSingle,
  isZeroAt,
  itemOf,
  numberIn,
  type Referent,
  resolve,
  type Scope,
  selected,
  type TailWay,
  tailBelow,
  travels,
  within,
} from './cells';
import { discriminantIn, isExact, tailLayout } from './layout';
import { type Context, quoted, rangeOf, readAddress, readCallback, readFloat, readInteger } from './scalars';
import { EXTRA, OUT, POINTEE } from './show';
import { solve } from './solve';
import { Suspects } from './suspects';
import { readBytes, readUnits } from './text';

export interface Place {
  field: string;
  pass: Pass;
  scope?: Scope;
  /** A parameter or a result. Members, like those of a C initializer, may be left out. */
  required?: boolean;
  bits?: number;
  tail?: TailWay;
}

export interface Retained {
  field: string;
  node: PointerNode;
}

/** Takes the pointers that travel as references, and says whether this was one. */
export interface Giver {
  give(accept: Accept, node: PointerNode | OpaqueNode, cell: Cell, value: Input, place: Place): boolean;
}

type Run = { element: NodeId; string?: number };

/** A few nested types can hold more records than any memory, and leaving them out costs the caller nothing. */
const MOST_OMITTED = 2 ** 19;

/** The names that a record's object may have. */
function namesIn(catalog: Catalog, members: readonly Member[]): string[] {
  return members.flatMap(({ name, node }) =>
    name ? [name] : namesIn(catalog, (catalog.nodes[node] as StructNode).members),
  );
}

/** Whether a value says more than that a pointer is, or is not, NULL. */
export function isData(value: Input): boolean {
  if (value === undefined || value === null || value === OUT || value === true || value === '') return false;
  if (value instanceof Uint8Array || Array.isArray(value)) return value.length > 0;
  return !isRecord(value) || Object.keys(value).length > 0;
}

export function checkNames(value: Input, field: string, names: string[], what: string, prefix = `${field}.`): Inputs {
  if (value === undefined) return {};
  if (!isRecord(value)) throw new Refusal(field, `takes an object, not ${quoted(value)}.`);
  const stray = Object.keys(value).find((name) => !names.includes(name));
  if (stray !== undefined) throw new Refusal(prefix + stray, `is not ${what}.${nearestHint(stray, names)}`);
  return value;
}

/** With no `most`, a field alone may have any value. */
export function checkCount(count: Count, asked: number, field: string, most?: number): void {
  if (!soleField(count) && !(asked >= 0)) {
    const fault = asked < 0 ? `is ${asked}` : 'overflows, divides by zero or lies behind NULL';
    throw new Refusal(field, `has the count '${countName(count)}', which ${fault}.`);
  }
  if (most !== undefined && (asked < 0 || asked > most))
    throw new Refusal(field, `has room for 0 to ${most} elements, but '${countName(count)}' is ${asked}.`);
}

export class Accept {
  /** In the order by which a fetch names them. */
  readonly retained: Retained[] = [];
  /** The fields that were given data which does not travel, and their directions. */
  readonly dropped: { field: string; direction: Direction }[] = [];
  readonly suspects = new Suspects();
  private readonly awaited: { cell: Cell; field: string }[] = [];
  private readonly catalog: Catalog;
  private depth = 0;
  private omittedRecords = 0;

  constructor(
    private readonly context: Context,
    private readonly giver?: Giver,
  ) {
    this.catalog = context.catalog;
  }

  /** Refuses a required value that nothing has filled in. */
  finish(): void {
    const missing = this.awaited.find(({ cell }) => cell.omitted);
    if (missing) throw new Refusal(missing.field, 'is missing.');
  }

  value(id: NodeId, cell: Cell, value: Input, place: Place): void {
    const { catalog, context } = this;
    const { field, pass } = place;
    if (pass === 'outs' && !catalog.holdsOuts(id)) return;
    const node = catalog.nodes[id];
    if (node.kind === 'pointer' || node.kind === 'opaque') {
      if (this.giver?.give(this, node, cell, value, place)) return;
      if (isRecord(value) && AT in value)
        throw new Refusal(field, 'cannot take a shared object: its usage is not SHARED, TRACKED or RELEASED.');
    }
    if (value === undefined && 'members' in node && ++this.omittedRecords > MOST_OMITTED)
      throw new Refusal(field.split(/[.[]/)[0], `is too large: over ${MOST_OMITTED} structs or unions are left out.`);
    if (node.kind === 'pointer') this.pointer(node, cell, value, place);
    else if (node.kind === 'union') this.union(id, node, cell, value, place);
    else {
      cell.omitted = value === undefined;
      if (cell.omitted && place.required) this.awaited.push({ cell, field });
      if (node.kind === 'struct') this.struct(id, node, cell, value, place);
      else if (node.kind === 'array') this.run(node, cell, value, place.tail?.length ?? node.length, place);
      else if (value === undefined) return;
      else if (node.kind === 'integer') cell.integer = readInteger(catalog, node, value, field, place.bits);
      else if (node.kind === 'float') cell.real = readFloat(catalog, node, value, field);
      else if (node.kind === 'opaque') cell.integer = readAddress(context, node, value, field);
      else cell.integer = readCallback(context, node, value, field);
      this.suspect(node, cell, field);
    }
  }

  private suspect(node: PayloadNode, { integer: value = 0n, real = 0 }: Cell, field: string): void {
    if (node.kind === 'float' && Number.isFinite(real)) this.suspects.note('real', field, Math.abs(real), real);
    else if (node.kind === 'callback' && node.callees.kind === 'any' && value % 2n === 1n)
      this.suspects.note('callback', field, value / 2n);
    else if (node.kind === 'integer' && !isExact(this.catalog.database.types, node.type))
      this.suspects.note('integer', field, value < 0n ? -value : value, value);
  }

  private pointer(node: PointerNode, cell: Cell, value: Input, place: Place): void {
    const { field, pass, scope } = place;
    const remembered = pass !== 'command' && this.catalog.isRemembered(node);
    const inner = contentsPass(node.direction, pass);
    if (pass === 'command' && !inner && isData(value)) this.dropped.push({ field, direction: node.direction });
    if (remembered ? cell.room === undefined : !travels(node, pass)) return;
    let count: Count | undefined;
    if (remembered) count = filledOf(this.catalog.nodes, node, scope);
    else {
      if (value === undefined && inner && place.required) throw new Refusal(field, 'is missing. For NULL, give null.');
      Object.assign(cell, { room: undefined, items: undefined, bytes: undefined, units: undefined });
      if (value === null || (value === undefined && inner)) return;
      count = countOf(this.catalog.nodes, node, pass, scope);
    }
    const given = inner && value !== undefined && !isSingle(node) ? this.lengthOf(node, value, field) : undefined;
    const most = cell.room ?? mostElements(node);
    if (given !== undefined) this.checkRoom(node, given, Math.min(most, node.string ?? most), field);
    const terminated = node.sized?.terminated && inner && inner !== 'outs' && (given !== undefined || !remembered);
    if (terminated && (given ?? 0) >= most)
      throw new Refusal(field, `has ${given} elements, and there is room for ${most - 1} and the terminator.`);
    if (count && given !== undefined) this.inferCount(count, remembered && node.string ? given - 1 : given, field);
    const asked = terminated ? (given ?? 0) + 1 : count ? countIn(count) : most;
    if (count) checkCount(count, asked, field, remembered ? undefined : most);
    if (!remembered) {
      cell.room = asked;
      const sent = node.string !== undefined && !node.sized && node.direction === 'IN' ? (given ?? asked) : asked;
      const bytes = sent * sizeOf(this.catalog.database, node.element);
      this.suspects.note('pointer', field, bytes, sent);
      if (node.usage === 'POOL') this.suspects.note('pooled', field, bytes, sent);
      if (node.usage === 'RETAINED' && pass === 'command') this.retained.push({ field, node });
    }
    if (!inner) return;

    const length = remembered && node.string ? most : Math.max(0, Math.min(most, asked));
    if (count && given !== undefined && given !== length && node.string === undefined)
      throw new Refusal(field, `has ${given} elements, but '${countName(count)}' is ${asked}.`);
    const step = this.catalog.shape.isRecursive(node.element) ? 1 : 0;
    this.depth += step;
    if (this.depth > MAX_DEPTH) throw new Refusal(field, `is linked more than ${MAX_DEPTH} deep.`);
    const below = { field, pass: inner, scope };
    if (terminated) this.terminated(node, cell, value, length - 1, below);
    else if (!isSingle(node)) this.run(node, cell, value, length, below);
    else
      this.value(
        node.element,
        itemOf(cell, 0),
        !remembered && isRecord(value) && POINTEE in value ? value[POINTEE] : value,
        below,
      );
    this.depth -= step;
  }

  /** The value has the elements before the terminator. */
  private terminated(node: PointerNode, cell: Cell, value: Input, length: number, place: Place): void {
    this.run(node, cell, value, length, place);
    for (let index = 0; index < length; index++)
      if (isZeroAt(cell, index))
        throw new Refusal(`${place.field}[${index}]`, 'would end the array. Leave the terminator out.');
    if (cell.bytes) cell.bytes = Uint8Array.from({ length: cell.room ?? 0 }, (_, index) => cell.bytes?.[index] ?? 0);
    else Object.assign(itemOf(cell, length), { integer: 0n, room: undefined });
  }

  /** The elements that a value takes, a terminator included. */
  lengthOf({ element, string }: Run, value: Input, field: string): number {
    const unit = this.catalog.nodes[element];
    if (string !== undefined) return readUnits(unit as IntegerNode, value, field).length + 1;
    const elements = (isByte(unit) && readBytes(value, field)) || value;
    if (Array.isArray(elements) || elements instanceof Uint8Array) return elements.length;
    throw new Refusal(field, `takes an array, not ${quoted(value)}.`);
  }

  checkRoom({ string }: Run, given: number, room: number, field: string): void {
    if (string === undefined && given > room)
      throw new Refusal(field, `has ${given} elements, and there is room for ${room}.`);
    if (string !== undefined && given > Math.max(1, room))
      throw new Refusal(
        field,
        `is ${given - 1} long, and there is room for ${Math.max(0, room - 1)} and the terminator.`,
      );
  }

  /** Fills in the field of a count that was left out. */
  inferCount(count: Count, elements: number, field: string): void {
    const solved = solve(count, elements);
    if (solved) this.infer(solved.field, solved.value, field);
  }

  private infer({ id, cell, name }: Referent, value: number | bigint, field: string): void {
    if (!cell?.omitted) return;
    const node = this.catalog.nodes[id];
    if (node.kind === 'integer' && value > rangeOf(node)[1])
      throw new Refusal(field, `needs '${name}' to be ${value}, which that cannot hold.`);
    Object.assign(cell, { integer: BigInt(value), omitted: false });
  }

  /** A string, bytes or other elements. Those that are not given stay as they are. */
  run(node: Run, cell: Cell, value: Input, length: number, { field, pass, scope }: Place): void {
    const unit = this.catalog.nodes[node.element];
    if (value !== undefined)
      this.checkRoom(node, this.lengthOf(node, value, field), Math.min(length, node.string ?? length), field);
    if (node.string !== undefined) {
      if (value === undefined) return;
      const units = readUnits(unit as IntegerNode, value, field);
      Object.assign(cell, units instanceof Uint8Array ? { bytes: units } : { units });
      return;
    }
    const elements = (value ?? []) as Input[];
    if (!isByte(unit)) {
      for (let index = 0; index < length; index++)
        this.value(node.element, itemOf(cell, index), elements[index], { field: `${field}[${index}]`, pass, scope });
    } else if (value !== undefined) {
      const byte = (each: Input, index: number): number =>
        Number(readInteger(this.catalog, unit, each, `${field}[${index}]`));
      const bytes = readBytes(value, field) ?? Uint8Array.from(elements, byte);
      if (unit.values && !Array.isArray(value)) bytes.forEach(byte);
      cell.bytes = Uint8Array.from({ length }, (_, index) => bytes[index] ?? cell.bytes?.[index] ?? 0);
    }
  }

  /** A member's value in its record's object. An anonymous member takes its own names from there. */
  private valueOf(member: Member, record: Inputs): Input {
    if (member.name) return own(record, member.name);
    const given = namesIn(this.catalog, [member]).filter((name) => own(record, name) !== undefined);
    return given.length > 0 ? Object.fromEntries(given.map((name) => [name, record[name]])) : undefined;
  }

  private member(scope: Scope, index: number, record: Inputs, { field, pass, required, tail }: Place): void {
    const member: Member = scope.members[index];
    this.value(member.node, itemOf(scope.cell, index), this.valueOf(member, record), {
      field: member.name ? `${field}.${member.name}` : field,
      pass,
      scope,
      required,
      bits: member.bitWidth,
      tail: tailBelow(tail, index),
    });
  }

  private struct(id: NodeId, node: StructNode, cell: Cell, value: Input, place: Place): void {
    const { members, tail } = node;
    const { field, pass } = place;
    const names = [...namesIn(this.catalog, members), ...(tail && !tail.array ? [EXTRA] : [])];
    const record = checkNames(value, field, names, 'a member');
    const length = tail && pass !== 'outs' ? this.tailLength(id, node, cell, record, field) : (cell.length ?? 0);
    const scope = { members, cell, pass, outer: place.scope };
    const way = tail?.array ? { path: tail.array, length } : place.tail;
    const sizePath = tail?.kind === 'conformant' ? tail.count : tail?.size;
    const size = Array.isArray(sizePath) ? within(this.catalog.nodes, id, cell, sizePath).cell : undefined;
    const settled = { ...size };
    for (const index of this.catalog.shape.memberOrder(id))
      this.member(scope, index, record, { field, pass, tail: way });
    if (size) Object.assign(size, settled);
  }

  /** Settles the length at a variable-size struct's end, and the member that tells it. */
  private tailLength(id: NodeId, node: StructNode, cell: Cell, record: Inputs, field: string): number {
    const { nodes, database } = this.catalog;
    const { tail } = node as Required<StructNode>;
    const { least, start, step, most } = tailLayout(database, id);
    const array = tailArray(nodes, node);
    const end = array
      ? this.dig(node, tail.array ?? [], record, field)
      : { value: record[EXTRA], field: `${field}.${EXTRA}` };
    const raw =
      array || end.value === undefined
        ? undefined
        : (readBytes(end.value, end.field) ?? readUnits({ encoding: 'byte' } as IntegerNode, end.value, end.field));
    const given = array && end.value !== undefined ? this.lengthOf(array, end.value, end.field) : raw?.length;
    if (raw) cell.bytes = Uint8Array.from(raw);

    const limit = cell.length ?? most;
    if (given !== undefined) this.checkRoom(array ?? { element: id }, given, limit, end.field);
    const path = tail.kind === 'conformant' ? tail.count : tail.size;
    let told = least;
    let teller = { name: '', field };
    if (typeof path !== 'number') {
      const referent = within(nodes, id, cell, path);
      const typed = this.dig(node, path, record, field);
      const count = given ?? cell.length ?? 0;
      this.value(referent.id, referent.cell ?? {}, typed.value, { field: typed.field, pass: 'command' });
      this.infer(referent, tail.kind === 'conformant' ? count : Math.max(least, start + count * step), end.field);
      told = numberIn(referent.cell);
      teller = { name: referent.name, field: typed.field };
    }
    const fitting = Math.floor((told - start) / step);
    const length = tail.kind === 'conformant' ? told : told === least ? Math.min(fitting, limit) : fitting;
    const [from, to] = tail.kind === 'conformant' ? [0, limit] : [least, start + limit * step];
    if (told < from || length > limit) throw new Refusal(teller.field, `takes ${from} to ${to}, not ${told}.`);
    const exact = tail.kind === 'conformant' && array?.string === undefined;
    if (given !== undefined && (exact ? given !== length : given > length))
      throw new Refusal(end.field, `has ${given} elements, but '${teller.name}' is ${told}.`);
    Object.assign(cell, { length, rest: tail.kind === 'sized' ? (told - start) % step : 0 });
    return length;
  }

  private dig(
    node: StructNode,
    [index, ...rest]: number[],
    record: Input,
    field: string,
  ): { value: Input; field: string } {
    const member = node.members[index];
    const value = isRecord(record) ? this.valueOf(member, record) : undefined;
    const below = member.name ? `${field}.${member.name}` : field;
    return rest.length > 0
      ? this.dig(this.catalog.nodes[member.node] as StructNode, rest, value, below)
      : { value, field: below };
  }

  private union(id: NodeId, node: UnionNode, cell: Cell, value: Input, place: Place): void {
    const { nodes, shape, database } = this.catalog;
    const { members, active } = node;
    const { field, pass } = place;
    const record = checkNames(value ?? undefined, field, namesIn(this.catalog, members), 'a member');
    const [given = -1, second] = [...members.keys()].filter(
      (index) => this.valueOf(members[index], record) !== undefined,
    );
    if (second !== undefined) throw new Refusal(field, 'is a union, and takes one member.');
    const scope = { members, cell, pass, outer: place.scope };
    const before = cell.active ?? -1;
    const isInternal = active.kind === 'internal' && pass !== 'outs';

    let selector: Referent | undefined;
    if (isInternal && given >= 0) {
      this.member(scope, given, record, place);
      selector = within(nodes, id, cell, discriminantIn(database, node, active.discriminant, given));
    } else if (active.kind === 'discriminated' && pass !== 'outs')
      selector = resolve(nodes, place.scope, active.discriminant);
    const implied = active.kind === 'fixed' ? undefined : active.values[given]?.[0];
    if (selector && implied !== undefined && (pass === 'command' || (selector.returned && given !== before)))
      this.infer(selector, BigInt(implied), field);
    if (isInternal) cell.selector = selector?.cell ?? cell.selector ?? {};
    const deciding = isInternal ? cell.selector : selector?.cell;
    const index =
      pass === 'outs' ? before : members.length > 0 ? selected(node, deciding && (deciding.integer ?? 0n)) : -1;

    if (given >= 0 && given !== index && !(isInternal && index < 0)) {
      const by = selector ? `'${selector.name}' selects` : 'the active one is';
      throw new Refusal(
        field,
        `was given '${members[given].name}', but ${by} ${index < 0 ? 'no member' : `'${members[index].name}'`}.`,
      );
    }
    if (
      pass === 'values' &&
      index !== before &&
      [index, before].some((each) => each >= 0 && shape.holdsOuts(members[each].node))
    )
      throw new Refusal(field, 'cannot change from or to a member that holds an OUT or INOUT pointer.');
    cell.active = index;
    if (index < 0 || (isInternal && given >= 0)) return;
    // Where a cast made the union of a pointer, null is that pointer's NULL.
    const { name, node: chosen } = members[index];
    this.member(scope, index, value === null && nodes[chosen].kind === 'pointer' ? { [name]: null } : record, place);
  }
}
