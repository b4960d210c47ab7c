/** What the host knows of the objects on the target, and the `share` calls by which it learns and changes them. */
import type { Kind } from '../../wire/kinds';
import { DEFAULT_MAX_PAYLOAD, Operation } from '../../wire/protocol';
import { NO_BYTES, type Reader, Writer } from '../codec/bytes';
import type { Reference } from '../codec/cells';
import type { Define } from '../codec/references';
import type { Context } from '../codec/scalars';
import { CallError, ExplainedError, hasCode } from '../core/errors';
import type { Link } from '../link/link';
import { callId } from '../link/session';
import type { WaitOptions } from '../link/waiting';
import { applyChanges, Do, End, operation } from './changes';
import { Leaves, type Row } from './leaves';
import { FIRST_NAMED, isLasting, isLent, madeUpName } from './names';

export interface SharedObject {
  id: number;
  kind: Kind;
  count: number;
  /** As last read. Of an object that is lent for a call, the target sends every change unasked. */
  row: Row;
  /** A read that has not all come. */
  arriving?: Row;
}

/** What every target has room for, until it has said how much. */
const LEAST_ROOM = 96;
/** SR_SHARED_FRAME on a PC, with room to spare. */
export const LARGEST_CHANGES = 2 ** 16;
const END_BYTES = 2;

export class Store {
  /** By id, the names that this process has given or been given. */
  readonly names = new Map<number, string>();
  readonly known = new Map<number, SharedObject>();
  /** Operations that nothing waits for. They go before any other. */
  pending: Uint8Array[] = [];
  /** What was ended lately, since a frame that was on its way may still mention it. */
  private readonly ended = new Map<number, SharedObject>();
  /** The named objects of earlier sessions, which may still be there. */
  readonly earlier = new Map<number, SharedObject>();
  private indexed?: Leaves;
  private peerRoom = LEAST_ROOM;
  private lastId = 0;

  constructor(
    readonly context: Context,
    readonly link: Link,
    private readonly timeout: number,
    /** Whether the objects that calls make outlast the session. */
    readonly keeps: boolean,
  ) {}

  get leaves(): Leaves {
    this.indexed ??= new Leaves(this.context.catalog);
    return this.indexed;
  }

  /** For another database, whose nodes have other numbers even where its kinds are the same. */
  reindex(): void {
    const before = this.indexed;
    this.indexed = undefined;
    if (!before) return;
    const isSame = before.catalog.hashes.sharing === this.context.catalog.hashes.sharing;
    const kinds = new Map(before.kinds.all.map((kind, index) => [kind, this.leaves.kinds.all[index]]));
    for (const objects of [this.known, this.ended, this.earlier]) {
      if (!isSame) objects.clear();
      for (const object of objects.values()) object.kind = kinds.get(object.kind) ?? object.kind;
    }
  }

  get room(): number {
    return Math.min(this.peerRoom, this.largestPayload) - END_BYTES;
  }

  private get largestPayload(): number {
    return this.context.catalog.database.maxPayload ?? DEFAULT_MAX_PAYLOAD;
  }

  /** Another host may have had the target meanwhile. */
  beginSession(): void {
    for (const [id, object] of this.known) if (this.names.has(id)) this.earlier.set(id, { ...object, row: [] });
    this.known.clear();
    this.ended.clear();
    this.pending = [];
    this.peerRoom = LEAST_ROOM;
  }

  /** For an object that lasts one call. */
  passingId(): number {
    this.lastId = (this.lastId % (FIRST_NAMED - 2)) + 2;
    return this.lastId;
  }

  readonly define: Define = (id, index, count) => {
    const kind = this.leaves.kinds.all[index];
    if (!kind) throw new CallError('MALFORMED');
    const before = this.find(id);
    if (before?.count !== count || before.kind.element !== kind.element)
      this.known.set(id, { id, kind, count, row: [] });
  };

  find(id: number): SharedObject | undefined {
    return this.known.get(id) ?? this.ended.get(id);
  }

  /** The same, by the id that its object has now. */
  current(reference?: Reference): Reference | undefined {
    return reference && 'id' in reference
      ? { ...reference, id: this.find(reference.id)?.id ?? reference.id }
      : reference;
  }

  get(id: number): SharedObject {
    const object = this.find(id);
    if (!object) throw new CallError('RELEASED');
    return object;
  }

  nameOf({ id, kind }: SharedObject): string {
    const { types } = this.context.catalog.database;
    let type = types[this.context.catalog.nodes[kind.element].type];
    while (type.kind === 'qualified') type = types[type.type];
    return this.names.get(id) ?? madeUpName(('name' in type && type.name) || ('tag' in type && type.tag) || '', id);
  }

  /** The cells of the call that brought it still have the old id. */
  rename(before: number, id: number, name: string): void {
    const object = this.get(before);
    this.forget(before);
    this.known.set(id, Object.assign(object, { id }));
    this.names.set(id, name);
  }

  forget(id: number): void {
    const object = this.known.get(id);
    this.known.delete(id);
    this.names.delete(id);
    this.earlier.delete(id);
    if (object && isLent(id) && !isLasting(id)) this.ended.set(id, object);
  }

  /** Ends an object with the next frame. An abandoned one stays until its room is needed. */
  end(id: number, how: 'release' | 'abandon' = 'release'): void {
    this.pending.push(operation(Do[how], id));
    this.forget(id);
  }

  /** Ends all that the target has lent for calls, but for those that are `held`. */
  sweep(held: ReadonlySet<number>): void {
    const lent = [...this.known.keys()].filter((id) => isLent(id) && !isLasting(id) && !held.has(id));
    if (lent.length > 0) for (const id of this.ended.keys()) if (!held.has(id)) this.ended.delete(id);
    for (const id of lent) this.end(id);
  }

  /** Sends operations in `share` calls, but for the last few, which it puts before `payload` to make a frame. */
  async lead(operations: Iterable<Uint8Array>, payload: Uint8Array, options: WaitOptions): Promise<Uint8Array> {
    let chunk = await this.sendMost(operations, options);
    if (chunk.length > 0 && chunk.length + END_BYTES + payload.length > this.largestPayload) {
      await this.share(chunk, 0, options);
      chunk = NO_BYTES;
    }
    return framed(chunk, 0, payload);
  }

  async send(operations: Iterable<Uint8Array>, options: WaitOptions, flags = 0): Promise<void> {
    const chunk = await this.sendMost(operations, options, flags);
    if (chunk.length > 0) await this.share(chunk, flags, options);
  }

  async flush(options: WaitOptions): Promise<void> {
    if (this.pending.length > 0) await this.send(this.pending.splice(0), options);
  }

  /** With `follows`, the target lends what their members point at in its own memory. */
  async read(ids: readonly number[], follows: boolean, options: WaitOptions): Promise<void> {
    await this.flush(options);
    const reads = ids.map((id) => operation(Do.read, 2 * id));
    await this.send(reads, options, follows ? End.follow : 0).catch(async (error) => {
      throw await this.explain(error, ids, options);
    });
  }

  async exists(id: number, options: WaitOptions): Promise<boolean> {
    try {
      await this.send([operation(Do.make, 2 * id)], options);
      return true;
    } catch (error) {
      if (hasCode(error, 'RELEASED')) return false;
      throw error;
    }
  }

  /** The target says only that one of these is gone. */
  async explain(error: unknown, ids: readonly number[], options: WaitOptions): Promise<unknown> {
    if (!hasCode(error, 'RELEASED')) return error;
    for (const id of ids) {
      const name = this.names.get(id);
      if (!name || (await this.exists(id, options))) continue;
      this.forget(id);
      return new ExplainedError('RELEASED', `the target has no object '${name}'`);
    }
    return error;
  }

  /** Takes the changes that end a frame, and any that did not fit it. */
  async take(reader: Reader, options: WaitOptions): Promise<void> {
    let more = applyChanges(reader, this);
    while (more) more = applyChanges(await this.request(framed(NO_BYTES, 0), options), this);
    for (const object of this.known.values())
      if (object.arriving) Object.assign(object, { row: object.arriving, arriving: undefined });
  }

  private async sendMost(operations: Iterable<Uint8Array>, options: WaitOptions, flags = 0): Promise<Uint8Array> {
    let writer = new Writer();
    for (const bytes of operations) {
      if (writer.bytes.length > 0 && writer.bytes.length + bytes.length > this.room) {
        await this.share(writer.bytes, flags, options);
        writer = new Writer();
      }
      writer.raw(bytes.length, bytes);
    }
    return writer.bytes;
  }

  private async share(chunk: Uint8Array, flags: number, options: WaitOptions): Promise<void> {
    await this.take(await this.request(framed(chunk, flags), options), options);
  }

  private async request(frame: Uint8Array, { timeout = this.timeout, signal }: WaitOptions): Promise<Reader> {
    const id = callId(Operation.share, this.context.catalog.hashes.sharing);
    const reader = await this.link.request(id, () => frame, { timeout, signal });
    this.peerRoom = Math.max(LEAST_ROOM, reader.count());
    return reader;
  }
}

function framed(chunk: Uint8Array, flags: number, payload: Uint8Array = NO_BYTES): Uint8Array {
  const writer = new Writer();
  for (const bytes of [chunk, Uint8Array.of(Do.end, End.watching | flags), payload]) writer.raw(bytes.length, bytes);
  return writer.bytes;
}
