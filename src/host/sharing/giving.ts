/** JSON to references, and to the objects and changes that those need. Nothing is sent, or remembered, until `commit`. */
import { isSharing, type OpaqueNode, type PointerNode } from '../../scl/language/payload';
import { passingOf } from '../../wire/kinds';
import { MAX_DEPTH } from '../../wire/protocol';
import { mostElements, sizeOf } from '../../wire/tally';
import { Accept, checkCount, type Giver, isData, type Place } from '../codec/accept';
import {
  type Cell,
  countIn,
  countName,
  countOf,
  filledOf,
  isByte,
  isSingle,
  itemOf,
  type Position,
  type Reference,
} from '../codec/cells';
import { type Context, quoted, readAddress } from '../codec/scalars';
import { OUT, POINTEE } from '../codec/show';
import { Refusal } from '../core/errors';
import { AT, type Input, isRecord, VALUE } from '../core/json';
import { Do, Mark, operation, setOperations } from './changes';
import { distanceOf, endOf } from './ends';
import type { Leaf, Row } from './leaves';
import { freshId, isLasting, isLent, isPart, madeUpName, parsePlace } from './names';
import { firstLeaf, fitAt, isStart, parsePosition, startOf } from './positions';
import type { SharedObject, Store } from './store';

/** By id, the fields that the objects of one call are known by, as in `$text`. */
export type Labels = Map<number, string>;

export interface Made {
  object: SharedObject;
  field: string;
  name?: string;
  /** It outlasts the session. */
  isKept: boolean;
}

const isZero = (leaf: Leaf): boolean => leaf === null || leaf === 0n || Object.is(leaf, 0);

function isSame(one: Leaf | undefined, other: Leaf): boolean {
  if (one === undefined) return isZero(other);
  if (!one || !other || typeof one !== 'object' || typeof other !== 'object') return Object.is(one, other);
  return `${Object.values(one)}` === `${Object.values(other)}`;
}

export class Giving implements Giver {
  readonly made: Made[] = [];
  /** The objects that were given by name. */
  readonly named = new Map<number, string>();
  /** Those of them whose types must be asked for before this can be done again in earnest. */
  readonly unknown: number[] = [];
  /** Those that were given as `RELEASED` arguments. */
  readonly ending: number[] = [];
  /** Whether the payload itself has a reference. */
  isPointing = false;
  private readonly replaced: number[] = [];
  private readonly writes: { object: SharedObject; row: Row }[] = [];
  /** The objects whose members are being given, the innermost last. */
  private readonly holders: { id: number; isKept: boolean }[] = [];

  constructor(
    private readonly store: Store,
    private readonly context: Context,
    readonly labels: Labels = new Map(),
  ) {}

  give(accept: Accept, node: PointerNode | OpaqueNode, cell: Cell, value: Input, place: Place): boolean {
    const isInside = this.holders.length > 0;
    if (!isInside && (node.kind === 'opaque' || !isSharing(node.usage))) return false;
    if (!isInside) cell.reference = this.store.current(cell.reference);
    const before = cell.reference;
    const text = this.placeText(node, value, place.field);
    if (node.kind === 'opaque') {
      if (value !== undefined) Object.assign(cell, { reference: undefined, integer: 0n, omitted: false });
      if (text !== undefined) cell.reference = this.refer(node, text, place.field);
      return text !== undefined;
    }
    const end = isInside ? endOf(this.context.catalog.nodes, cell, place.scope) : undefined;
    const isThrough = value !== null && text === undefined && before && this.isWrittenThrough(node, before, place);
    const isMoved = value !== undefined && !isThrough;
    // An end that is left out follows from the new elements.
    if (end?.omitted && isMoved) Object.assign(end, { reference: undefined, integer: 0n });
    if (end?.reference && isMoved) this.measure(node, end, text, place.field);
    if (place.pass === 'outs') {
      if (value !== undefined && value !== null) this.writeThrough(accept, node, cell, value, place);
    } else if (value === null) cell.reference = undefined;
    else if (text !== undefined) this.point(accept, node, cell, text, place);
    else if (value === undefined) {
      if (!isInside && !before && node.direction === 'OUT' && place.pass === 'command')
        this.make(accept, node, cell, value, place);
      else if (place.required) throw new Refusal(place.field, 'is missing. For NULL, give null.');
    } else if (isThrough) this.writeThrough(accept, node, cell, value, place);
    else if (!isInside || !this.hasAlready(accept, node, cell, value, place))
      this.make(accept, node, cell, value, place);
    if (end && !end.reference && (isMoved || !end.omitted)) this.placeEnd(node, cell.reference, end, place.field);
    this.isPointing ||= !isInside && place.pass !== 'outs' && cell.reference !== undefined;
    if (before && 'id' in before && isPart(before.id)) {
      const { reference } = cell;
      if (!reference || !('id' in reference) || reference.id !== before.id) this.replaced.push(before.id);
    }
    return true;
  }

  /** Makes an object, and sets the leaves that `value` has. */
  create(accept: Accept, node: PointerNode, made: Made, value: Input, length = made.object.count): void {
    const { object, field, isKept } = made;
    this.made.push(made);
    if (!isLasting(object.id)) this.labels.set(object.id, `$${field}`);
    if (value !== undefined) this.fill(accept, node, object, 0, length, {}, value, field, isKept);
  }

  /** Changes what a pointer leads to. What `value` leaves out stays as it is. */
  writeThrough(accept: Accept, node: PointerNode, cell: Cell, value: Input, { field, scope }: Place): void {
    const { leaves } = this.store;
    const at = cell.reference;
    const object = at && 'id' in at ? this.store.find(at.id) : undefined;
    const fit = object && at && 'id' in at && fitAt(leaves, object, at, node.element);
    if (!fit) throw new Refusal(field, `takes no value, since it is ${at ? 'only an address here' : 'NULL'}.`);
    if (this.placeText(node, value, field) !== undefined)
      throw new Refusal(field, 'takes a value: it cannot be made to point elsewhere.');
    const length = Math.min(fit.room, cell.room ?? 1);
    const filled = scope && node.string === undefined && node.sized && filledOf(leaves.catalog.nodes, node, scope);
    if (filled && this.holders.length === 0) accept.inferCount(filled, accept.lengthOf(node, value, field), field);
    const contents: Cell = {};
    leaves.loadRun(node, object.row, firstLeaf(object, at), length, contents);
    if (isSingle(node)) leaves.load(node.element, object.row, firstLeaf(object, at), itemOf(contents, 0));
    const isKept = this.store.keeps || !this.store.nameOf(object).includes('#');
    this.fill(accept, node, object, firstLeaf(object, at), length, contents, value, field, isKept);
  }

  /** Remembers what is about to be sent, and gives its operations. */
  *commit(): Generator<Uint8Array> {
    const { store } = this;
    const { leaves } = store;
    for (const [id, name] of this.named) store.names.set(id, name);
    for (const { object, name } of this.made) {
      store.known.set(object.id, object);
      if (name) store.names.set(object.id, name);
    }
    for (const { object, isKept } of this.made) {
      const marks = Mark.unwatched | (isKept && isLasting(object.id) ? Mark.named : 0);
      yield operation(Do.make, 2 * object.id + 1, leaves.kinds.all.indexOf(object.kind), object.count, marks);
    }
    for (const { object, row } of this.writes) {
      yield* setOperations(leaves, object, row, () => store.room);
      if (isLent(object.id)) Object.assign(object.row, row);
    }
    for (const id of this.replaced) store.end(id, 'abandon');
  }

  /** Gives the end of a buffer its number, where both were given as places. */
  private measure(node: PointerNode, end: Cell, begin: string | undefined, field: string): void {
    const from = begin === undefined ? undefined : this.refer(node, begin, field);
    end.integer = end.reference && distanceOf(from, end.reference, this.store.leaves.count(node.element));
    if (end.integer === undefined)
      throw new Refusal(field, 'does not lie in one array with its end. Leave the end out.');
  }

  /** Gives the end of a buffer its place, where it was given as a number or follows from the elements. */
  private placeEnd(node: PointerNode, at: Reference | undefined, end: Cell, field: string): void {
    const { leaves } = this.store;
    const distance = Number(end.integer ?? 0n);
    const object = at && 'id' in at ? this.objectOf(at.id) : undefined;
    if (!at || 'address' in at) {
      if (distance > 0) throw new Refusal(field, 'is no object, so its end cannot be given as a number.');
      end.reference = at;
    } else if (at.leaf === 0 && object?.kind.leaves === leaves.count(node.element))
      end.reference = { ...at, element: at.element + distance };
    else end.reference = { ...at, bytes: at.bytes + distance * sizeOf(leaves.catalog.database, node.element) };
  }

  /** `"@tray"` is short for `{"@": "tray"}` wherever it cannot be meant as text. */
  private placeText(node: PointerNode | OpaqueNode, value: Input, field: string): string | undefined {
    const takesText =
      node.kind === 'pointer' &&
      (node.string !== undefined || (node.sized && isByte(this.context.catalog.nodes[node.element])));
    if (typeof value === 'string' && value.startsWith(AT) && !takesText) return value.slice(1);
    if (!isRecord(value) || !(AT in value)) return undefined;
    const stray = Object.keys(value).find((key) => key !== AT && key !== VALUE);
    if (stray !== undefined)
      throw new Refusal(field, `takes an object's name or a value, but has both "@" and "${stray}".`);
    if (typeof value[AT] !== 'string')
      throw new Refusal(field, `takes an object's name at "@", not ${quoted(value[AT])}.`);
    return value[AT];
  }

  /** The target's own memory keeps its place, and so does what a response has no say in. */
  private isWrittenThrough({ direction }: PointerNode, before: Reference, { pass }: Place): boolean {
    if (direction.endsWith('RETURN')) return false;
    return pass !== 'command' || ('id' in before && isLent(before.id) && direction !== 'IN');
  }

  /** A value that was shown and is given back leaves a member pointing where it does. */
  private hasAlready(accept: Accept, node: PointerNode, cell: Cell, value: Input, place: Place): boolean {
    if (!cell.reference || (node.sized && accept.lengthOf(node, value, place.field) !== cell.room)) return false;
    const trial = new Giving(this.store, this.context, new Map(this.labels));
    try {
      trial.writeThrough(new Accept(this.context, trial), node, cell, value, { field: place.field, pass: 'outs' });
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
    const isUnchanged = ({ object, row }: Giving['writes'][number]): boolean =>
      row.every((leaf, index) => leaf === undefined || isSame(object.row[index], leaf));
    return trial.made.length === 0 && trial.writes.every(isUnchanged);
  }

  private objectOf(id: number): SharedObject | undefined {
    return this.made.find(({ object }) => object.id === id)?.object ?? this.store.find(id);
  }

  private refer({ type }: PointerNode | OpaqueNode, text: string, field: string): Reference {
    if (/^[&\d]/.test(text) || this.context.catalog.objects.isName(text))
      return { address: readAddress(this.context, { kind: 'opaque', type }, text, field) };
    const labelled = [...this.labels]
      .filter(([, label]) => text.startsWith(label) && /^$|^[.[+]/.test(text.slice(label.length)))
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([id, name]) => ({ id, name, rest: text.slice(name.length) }));
    const place = labelled[0] ?? parsePlace(text);
    if (!place) {
      const hint = text.startsWith('$') ? ' A name with $ is an earlier argument of the same call.' : '';
      throw new Refusal(field, `takes an object's name, not ${quoted(text)}.${hint}`);
    }
    if (isLasting(place.id)) this.named.set(place.id, place.name);
    const object = this.objectOf(place.id);
    if (!object) this.unknown.push(place.id);
    const at = object ? parsePosition(this.store.leaves, object, place.rest) : startOf(place.id);
    if (!at) throw new Refusal(field, `cannot take '${text}': '${place.name}' has no such place.`);
    return at;
  }

  private point(accept: Accept, node: PointerNode, cell: Cell, text: string, { field, pass, scope }: Place): void {
    const { leaves } = this.store;
    const { nodes } = leaves.catalog;
    const before = cell.reference;
    const at = this.refer(node, text, field);
    cell.reference = at;
    if ('address' in at || (before && isSame(before, at))) return;
    const count = countOf(nodes, node, pass, scope);
    const object = this.objectOf(at.id);
    const room = object && this.roomAt(node, object, at, text, field);
    if (count) accept.inferCount(count, Math.min(room ?? 0, mostElements(node)), field);
    const asked = count ? countIn(count) : passingOf(node).includes('TEXT') ? 0 : mostElements(node);
    if (count) checkCount(count, asked, field, mostElements(node));
    if (room !== undefined && asked > room)
      throw new Refusal(field, `needs ${asked} elements, and '${text}' has ${room}.`);
    if (node.usage === 'RELEASED' && isStart(at) && this.holders.length === 0) this.ending.push(at.id);
  }

  private roomAt(node: PointerNode, object: SharedObject, at: Position, text: string, field: string): number {
    const fit = fitAt(this.store.leaves, object, at, node.element);
    if (!fit) throw new Refusal(field, `cannot take '${text}', which is of another type.`);
    return fit.room;
  }

  private make(accept: Accept, node: PointerNode, cell: Cell, given: Input, { field, pass, scope }: Place): void {
    const { store } = this;
    const { kinds, catalog } = store.leaves;
    const isBlank = node.direction === 'OUT' ? !isData(given) : node.string === undefined && given === OUT;
    const value = isBlank ? undefined : given;
    const most = mostElements(node);
    const length = value === undefined || isSingle(node) ? undefined : accept.lengthOf(node, value, field);
    const terminator = node.sized?.terminated ? 1 : 0;
    if (length !== undefined) accept.checkRoom(node, length, Math.min(most - terminator, node.string ?? most), field);
    const count = countOf(catalog.nodes, node, pass, scope);
    if (count && length !== undefined) accept.inferCount(count, length, field);
    const asked = count
      ? countIn(count)
      : passingOf(node).includes('TEXT')
        ? Math.max(1, (length ?? 0) + terminator)
        : most;
    if (count) checkCount(count, asked, field, most);
    if (count && length && length !== asked && node.string === undefined)
      throw new Refusal(field, `has ${length} elements, but '${countName(count)}' is ${asked}.`);

    const holder = this.holders.at(-1);
    const isShared = node.usage === 'SHARED' || node.usage === 'RETAINED';
    const id = isShared ? freshId('own') : holder && isLasting(holder.id) ? freshId('part') : store.passingId();
    const object = { id, kind: kinds.all[kinds.indexOf(node)], count: asked, row: [] };
    const name = isLasting(id) ? madeUpName(field, id) : undefined;
    cell.reference = startOf(id);
    this.create(
      accept,
      node,
      { object, field, name, isKept: holder?.isKept ?? store.keeps },
      length === 0 ? undefined : value,
    );
  }

  private fill(
    accept: Accept,
    node: PointerNode,
    object: SharedObject,
    first: number,
    length: number,
    contents: Cell,
    value: Input,
    field: string,
    isKept: boolean,
  ): void {
    const { leaves } = this.store;
    if (this.holders.push({ id: object.id, isKept }) > MAX_DEPTH)
      throw new Refusal(field, `is linked more than ${MAX_DEPTH} deep.`);
    const place = { field, pass: 'command' } as const;
    const row: Row = [];
    // In a new object, a gap of zeros costs more than the zeros.
    const isNew = this.made.some((made) => made.object === object);
    const put = (index: number, leaf: Leaf, isInUnion: boolean): void => {
      if (isInUnion || !isSame(object.row[index], leaf) || (isNew && leaf === 0 && row[index - 1])) row[index] = leaf;
    };
    if (isSingle(node)) {
      accept.value(
        node.element,
        itemOf(contents, 0),
        isRecord(value) && POINTEE in value ? value[POINTEE] : value,
        place,
      );
      if (length > 0) leaves.store(node.element, itemOf(contents, 0), first, put);
    } else {
      accept.run(node, contents, value, length, place);
      leaves.storeRun(node, contents, first, length, put);
    }
    this.holders.pop();
    this.writes.push({ object, row });
  }
}
