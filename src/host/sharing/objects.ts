/** The shared objects of a target, by name. */
import type { CType } from '../../database/database';
import type { PointerNode, TypeId } from '../../scl/language/payload';
import { nearestHint } from '../../scl/reading/spelling';
import { type Kind, Kinds } from '../../wire/kinds';
import { Accept } from '../codec/accept';
import { type Cell, isByte } from '../codec/cells';
import { quoted } from '../codec/scalars';
import { Show } from '../codec/show';
import type { Catalog } from '../core/catalog';
import { Refusal } from '../core/errors';
import { AT, type Input, isRecord, type Json } from '../core/json';
import type { WaitOptions } from '../link/waiting';
import { Do, operation } from './changes';
import type { Giving, Labels } from './giving';
import { parsePlace } from './names';
import { fitAt, startOf } from './positions';
import type { Sharing } from './sharing';
import type { SharedObject, Store } from './store';

/** A name, or `{"@": name}` as results have it. */
export type ObjectName = Json;

export interface ListedObject {
  name: string;
  type: string;
  /** To the whole of it, among `catalog.nodes`. */
  pointer: PointerNode;
}

export interface CreateOptions extends WaitOptions {
  /** Its first contents. What is left out is zero. */
  value?: Input;
}

/** Each name of a type, from its typedefs down. */
function namesOf(types: readonly CType[], id: TypeId): string[] {
  const type = types[id];
  if (type.kind === 'qualified') return namesOf(types, type.type);
  if (type.kind === 'typedef') return [type.name, ...namesOf(types, type.type)];
  if (type.kind === 'pointer') return namesOf(types, type.type).map((name) => `${name} *`);
  if (type.kind === 'basic') return [type.name];
  return 'tag' in type && type.tag ? [`${type.kind} ${type.tag}`] : [];
}

/** The types that objects can have: those that shared pointers lead to. */
export function typesOf({ database, nodes }: Catalog): string[] {
  const names = new Kinds(database).all.flatMap(({ element }) =>
    namesOf(database.types, nodes[element].type).slice(0, 1),
  );
  return [...new Set(names)];
}

export class SharedObjects {
  constructor(
    private readonly store: Store,
    private readonly sharing: Sharing,
  ) {}

  /** It needs no connection. */
  types(): string[] {
    return typesOf(this.store.context.catalog);
  }

  /** The objects that this host has made or met. With `pointer`, those that it can take. */
  list(pointer?: PointerNode): ListedObject[] {
    const { store } = this;
    return [...new Map([...store.earlier, ...store.known]).values()].flatMap((object) => {
      const name = store.names.get(object.id);
      if (!name || (pointer && !fitAt(store.leaves, object, startOf(object.id), pointer.element))) return [];
      const type = `${this.namesOf(object.kind)[0] ?? ''}${object.count === 1 ? '' : `[${object.count}]`}`;
      return { name, type, pointer: this.pointerTo(object) };
    });
  }

  /** Makes an object that lasts until it is released or the target is reset. `type` is as in `Tray` or `uint8_t[64]`. */
  async create(name: string, type: string, options: CreateOptions = {}): Promise<{ [AT]: string }> {
    const { store, sharing } = this;
    if (!/^[A-Za-z_]\w*$/.test(name)) throw new Refusal(name, 'cannot name an object: use letters, digits and _.');
    if (store.context.catalog.objects.isName(name)) throw new Refusal(name, 'is the name of an scl_object.');
    const { id } = this.placeOf(name);
    this.typeOf(type);
    return sharing.during(options, async () => {
      const object = { id, ...this.typeOf(type), row: [] };
      const made = { object, field: name, name, isKept: true };
      const build = (giving: Giving): void =>
        giving.create(new Accept(store.context, giving), this.pointerTo(object), made, options.value);
      const [giving] = await sharing.give(build, new Map(), options);
      if (await store.exists(id, options)) throw new Refusal(name, 'is on the target already. Release it first.');
      await sharing.committing(giving, options, () => store.send(giving.commit(), options));
      return { [AT]: name };
    });
  }

  read(name: ObjectName, options: WaitOptions = {}): Promise<Json> {
    return this.with(name, options, (object) => this.show(object, new Map(), options));
  }

  /** Changes the members or the first elements that `value` has. */
  write(name: ObjectName, value: Input, options: WaitOptions = {}): Promise<void> {
    const { store, sharing } = this;
    return this.with(name, options, async (object) => {
      const labels: Labels = new Map();
      await this.show(object, labels, options);
      const cell = { reference: startOf(object.id), room: object.count };
      const place = { field: store.nameOf(object), pass: 'outs' } as const;
      const build = (giving: Giving): void =>
        giving.writeThrough(new Accept(store.context, giving), this.pointerTo(object), cell, value, place);
      const [giving] = await sharing.give(build, labels, options);
      await store.flush(options);
      await sharing.committing(giving, options, () => store.send(giving.commit(), options));
    });
  }

  /** Frees its room in the arena. The target's code must have done with it. */
  release(name: ObjectName, options: WaitOptions = {}): Promise<void> {
    return this.with(name, options, async ({ id }) => {
      await this.sharing.release(id, options);
      await this.store.flush(options);
    });
  }

  /** Empties the arena, whichever host filled it. */
  async releaseAll(options: WaitOptions = {}): Promise<void> {
    const { store } = this;
    this.checkSharing('objects');
    await this.sharing.during(options, async () => {
      await store.send([operation(Do.release, 0)], options);
      for (const id of [...store.known.keys(), ...store.names.keys()]) store.forget(id);
    });
  }

  private async with<T>(
    given: ObjectName,
    options: WaitOptions,
    work: (object: SharedObject) => Promise<T>,
  ): Promise<T> {
    const { store } = this;
    const { id, name } = this.placeOf(given);
    return this.sharing.during(options, async () => {
      store.names.set(id, name);
      if (!store.find(id)) await store.read([id], false, options);
      return work(store.get(id));
    });
  }

  private async show(object: SharedObject, labels: Labels, options: WaitOptions): Promise<Json> {
    const cell: Cell = { reference: startOf(object.id), room: object.count };
    const [value] = await this.sharing.view(
      (viewer) => viewer.view(new Show(this.store.context, false, viewer), this.pointerTo(object), cell, 'outs'),
      labels,
      options,
    );
    return value ?? null;
  }

  private checkSharing(field: string): void {
    if (this.store.context.catalog.hashes.sharing === undefined)
      throw new Refusal(field, 'cannot be on the target: no pointer is SHARED, TRACKED or RELEASED.');
  }

  private placeOf(given: ObjectName): { id: number; name: string } {
    const text = isRecord(given) ? given[AT] : given;
    const place = typeof text === 'string' ? parsePlace(text.replace(/^@/, '')) : undefined;
    if (!place || place.rest) throw new Refusal('object', `takes the name of a whole object, not ${quoted(text)}.`);
    this.checkSharing(place.name);
    return place;
  }

  private namesOf({ element }: Kind): string[] {
    const { nodes, database } = this.store.context.catalog;
    return namesOf(database.types, nodes[element].type);
  }

  private typeOf(text: string): { kind: Kind; count: number } {
    const [, spelled, digits = '1'] = /^(.*?)(?:\[\s*(\d{1,9})\s*\])?$/s.exec(text.trim()) ?? [];
    const name = spelled.replaceAll('*', ' *').replace(/\s+/g, ' ').trim();
    const { all } = this.store.leaves.kinds;
    const kind =
      all.find((each) => this.namesOf(each)[0] === name) ?? all.find((each) => this.namesOf(each).includes(name));
    if (kind) return { kind, count: Number(digits) };
    const hint = nearestHint(name, this.types()) || ` Those are ${this.types().join(', ')}.`;
    throw new Refusal(name, `is not a type that a shared pointer leads to.${hint}`);
  }

  /** A pointer to the whole of it. */
  private pointerTo({ kind: { element }, count }: SharedObject): PointerNode {
    const node = this.store.context.catalog.nodes[element];
    const sized = count === 1 && !isByte(node) ? undefined : { max: count };
    return { kind: 'pointer', type: node.type, direction: 'INOUT', usage: 'SHARED', element, sized };
  }
}
