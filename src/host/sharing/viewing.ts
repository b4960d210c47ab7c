/** References to JSON. It notes the objects that must be read, and is done again once they have been. */
import type { OpaqueNode, PointerNode } from '../../scl/language/payload';
import { MAX_DEPTH } from '../../wire/protocol';
import type { Pass } from '../../wire/shape';
import { type Cell, isSingle, itemOf, type Position } from '../codec/cells';
import { POINTEE, type Show, showReferredAddress, type Viewer } from '../codec/show';
import { AT, isRecord, type Json, VALUE, type Values } from '../core/json';
import type { Labels } from './giving';
import { freshId, isLasting, isLent, isPart, madeUpName } from './names';
import { firstLeaf, fitAt, isStart, positionText } from './positions';
import type { SharedObject, Store } from './store';

export class Viewing implements Viewer {
  /** The objects that must be read first. */
  readonly wanted = new Set<number>();
  /** By field, what lasts. */
  readonly objects: Values = {};
  /** By its present id, the id and name that each lent object is to last under. */
  readonly lasting = new Map<number, { id: number; name: string }>();
  readonly shown = new Set<number>();
  private readonly opened = new Set<string>();
  private depth = 0;

  constructor(
    private readonly store: Store,
    private readonly labels: Labels,
    /** What has been read since the call. */
    private readonly fresh: ReadonlySet<number>,
  ) {}

  view(show: Show, node: PointerNode | OpaqueNode, cell: Cell, pass: Pass): Json | undefined {
    const at = cell.reference;
    if (!at || 'address' in at) return showReferredAddress(this.store.context, node, at?.address ?? 0n);
    const object = this.store.find(at.id);
    // The function has freed it.
    if (!object || (pass === 'outs' && node.kind === 'pointer' && node.usage === 'RELEASED' && isLent(at.id)))
      return undefined;
    const { field } = show;
    this.shown.add(at.id);
    if (isLent(at.id) && !isLasting(at.id) && !this.lasting.has(at.id)) {
      const isMemberText = this.depth > 0 && node.kind === 'pointer' && node.string !== undefined;
      if (node.kind === 'pointer' && node.usage === 'SHARED' && !isMemberText) {
        const id = freshId('lent');
        this.lasting.set(at.id, {
          id,
          name: field === 'return' ? this.store.nameOf({ ...object, id }) : madeUpName(field, id),
        });
      } else if (!this.labels.has(at.id)) this.labels.set(at.id, `$${field}`);
    }
    const name = this.lasting.get(at.id)?.name ?? this.labels.get(at.id) ?? this.store.nameOf(object);
    const place = {
      [AT]: name + positionText(this.store.leaves, object, at, node.kind === 'pointer' ? node.element : undefined),
    };
    if (node.kind === 'opaque') return place;

    const value = this.contents(show, node, object, at, cell.room ?? 1);
    if (value === undefined) return place;
    const isArgument = pass !== 'values' && this.depth === 0;
    const isItsOwn = isStart(at) && (name === `$${field}` || (isPart(at.id) && this.depth > 0));
    if (!isArgument && !isItsOwn && !isLent(at.id)) return { ...place, [VALUE]: value };
    if (!name.startsWith('$') && node.usage !== 'RELEASED' && field) this.objects[field] = place;
    const isAmbiguous = pass !== 'outs' && (value === null || (isRecord(value) && (POINTEE in value || AT in value)));
    return isAmbiguous ? { [POINTEE]: value } : value;
  }

  private contents(show: Show, node: PointerNode, object: SharedObject, at: Position, room: number): Json | undefined {
    const { leaves } = this.store;
    const fit = fitAt(leaves, object, at, node.element);
    if (!fit || fit.isInUnion || this.depth >= MAX_DEPTH || (fit.room < 1 && isSingle(node))) return undefined;
    // A list may have a cycle, and a tree may lead to one node many times.
    const key = `${at.id} ${firstLeaf(object, at)} ${fit.node}`;
    if (this.depth > 0 && this.opened.has(key) && leaves.catalog.shape.unbounded.has(node.element)) return undefined;
    this.opened.add(key);
    if (!this.isCurrent(object)) {
      this.wanted.add(at.id);
      return undefined;
    }
    const cell: Cell = {};
    const first = firstLeaf(object, at);
    let length = Math.max(0, Math.min(room || 0, fit.room));
    for (let index = 0; node.sized?.terminated && index < length; index++)
      if (!object.row[first + index]) length = index;
    this.depth++;
    if (isSingle(node)) leaves.load(node.element, object.row, first, itemOf(cell, 0));
    else leaves.loadRun(node, object.row, first, length, cell);
    const value = isSingle(node) ? show.value(node.element, itemOf(cell, 0), 'values') : show.run(node, cell, 'values');
    this.depth--;
    return value ?? null;
  }

  /** Changes alone do not say which member is active in a union that holds its own discriminant. */
  private isCurrent({ id, kind }: SharedObject): boolean {
    return this.fresh.has(id) || (isLent(id) && !isLasting(id) && !this.store.leaves.selfSelecting.has(kind.element));
  }
}
