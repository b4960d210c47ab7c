/** Calls, in both directions, to an IM that shares objects. */
import type { Giver } from '../codec/accept';
import { type Reader, Writer } from '../codec/bytes';
import type { Exchange } from '../codec/exchange';
import type { Context } from '../codec/scalars';
import { CallError, hasCode } from '../core/errors';
import { type Answer, AT, type Result, type Values } from '../core/json';
import type { WaitOptions } from '../link/waiting';
import { Do, Mark, operation } from './changes';
import { Giving, type Labels } from './giving';
import { isLasting, isLent, isPart } from './names';
import type { Store } from './store';
import { Viewing } from './viewing';

/** A call from the target, whose command has been read. */
export interface Served {
  args: Values;
  objects: Values;
  check(answer: Answer): void;
  respond(answer: Answer | undefined): Uint8Array | Promise<Uint8Array>;
  end?(): void;
}

/** After these, one more call would only wait in vain. */
const isCutOff = (error: unknown): boolean => hasCode(error, 'TIMEOUT', 'CANCELLED', 'LINK', 'NO_LINK', 'MISMATCH');

export class Sharing {
  /** How many of the host's calls are open. */
  private open = 0;
  /** For each call from the target that is being answered, the objects in its arguments. */
  private readonly serving = new Set<Set<number>>();
  /** By function, the objects of its last answer that are not `SHARED`. Like a `PRIVATE` result, they last until the next. */
  private readonly answered = new Map<string, number[]>();

  constructor(private readonly store: Store) {}

  /** For checking arguments that will not be sent. */
  trial(context: Context): Giver {
    return new Giving(this.store, context);
  }

  call(
    command: (giver: Giver) => Uint8Array,
    send: (frame: () => Uint8Array) => Promise<[Exchange, Reader]>,
    options: WaitOptions,
  ): Promise<Result> {
    const { store } = this;
    return this.during(options, async () => {
      const [giving, payload] = await this.give(command, new Map(), options);
      const [exchange, reader] = await this.committing(giving, options, async () => {
        const frame = await store.lead(giving.commit(), payload, options);
        return send(() => frame);
      });
      const made = giving.made.map(({ object }) => object.id);
      try {
        // A reset on the way leaves the store empty, and the frame is sent again.
        for (const { object } of giving.made) if (!store.find(object.id)) store.known.set(object.id, object);
        exchange.receive(reader, 'response', store.define);
        await store.take(reader, options);
        const [result, { objects }] = await this.view(
          (viewer) => exchange.showResponse(viewer),
          giving.labels,
          options,
        );
        for (const { field, name } of giving.made) if (name) objects[field] ??= { [AT]: name };
        for (const id of giving.ending) if (!isLent(id)) await this.release(id, options);
        return Object.keys(objects).length > 0 ? { ...result, objects } : result;
      } finally {
        for (const id of made) if (!isLasting(id)) store.end(id);
      }
    });
  }

  async serve(exchange: Exchange, reader: Reader): Promise<Served> {
    const { store } = this;
    const labels: Labels = new Map();
    const held = new Set<number>();
    const end = (): void => void this.serving.delete(held);
    const write = (answer: Answer | undefined, giver: Giver): Uint8Array => {
      const writer = new Writer();
      exchange.writeResponse(writer, answer, giver);
      return writer.bytes;
    };
    const respond = async (answer: Answer | undefined): Promise<Uint8Array> => {
      const [giving, payload] = await this.give((giver) => write(answer, giver), labels, {});
      const { name } = exchange.entry;
      for (const id of this.answered.get(name) ?? []) store.end(id, 'abandon');
      this.answered.set(
        name,
        giving.made.map(({ object }) => object.id).filter((id) => !isLasting(id)),
      );
      // What the answer itself points at must be there when the target reads it.
      const isPointedAt = giving.isPointing;
      const finish = (): Uint8Array[] => {
        if (!isPointedAt) held.clear();
        if (this.open <= this.serving.size) this.sweep();
        return store.pending.splice(0);
      };
      function* operations(): Generator<Uint8Array> {
        yield* store.pending.splice(0);
        yield* giving.commit();
        yield* finish();
      }
      return store.lead(operations(), payload, {});
    };
    this.serving.add(held);
    this.open++;
    try {
      exchange.receive(reader, 'command', store.define);
      await store.take(reader, {});
      const [args, { objects, shown }] = await this.view((viewer) => exchange.showCommand(viewer), labels, {});
      for (const id of shown) held.add(id);
      const check = (answer: Answer) => write(answer, new Giving(store, store.context, new Map(labels)));
      return { args, objects, check, respond, end };
    } catch (error) {
      end();
      throw error;
    } finally {
      this.open--;
    }
  }

  /** Runs a piece of the host's work with a session, and then ends what that has left. */
  async during<T>(options: WaitOptions, work: () => Promise<T>): Promise<T> {
    const { store } = this;
    await store.link.ready(options.signal);
    let canFlush = true;
    this.open++;
    try {
      await store.flush(options);
      return await work();
    } catch (error) {
      canFlush = !isCutOff(error);
      throw error;
    } finally {
      // Any other open call that does not wait for an answer of the host's may have been lent the same objects.
      if (--this.open <= this.serving.size) this.sweep();
      if (canFlush && store.link.state.status === 'connected')
        await store.flush(options).catch((error) => {
          if (!(error instanceof CallError)) throw error;
        });
    }
  }

  /** `build` is run again if it meets objects that the target must first describe. */
  async give<T>(build: (giving: Giving) => T, labels: Labels, options: WaitOptions): Promise<[Giving, T]> {
    const { store } = this;
    let giving = new Giving(store, store.context, new Map(labels));
    const built = build(giving);
    if (giving.unknown.length === 0) return [giving, built];
    for (const [id, name] of giving.named) store.names.set(id, name);
    await store.read([...new Set(giving.unknown)], false, options);
    giving = new Giving(store, store.context, new Map(labels));
    return [giving, build(giving)];
  }

  /** If `send` fails, nobody learns the names of what was made, so that goes. */
  async committing<T>(giving: Giving, options: WaitOptions, send: () => Promise<T>): Promise<T> {
    try {
      return await send();
    } catch (error) {
      for (const { object } of giving.made) this.store.end(object.id, isLasting(object.id) ? 'abandon' : 'release');
      throw await this.store.explain(error, [...giving.named.keys()], options);
    }
  }

  /** Reads the objects that `show` needs, and makes those last that were lent as `SHARED`. */
  async view<T>(show: (viewer: Viewing) => T, labels: Labels, options: WaitOptions): Promise<[T, Viewing]> {
    const { store } = this;
    const fresh = new Set<number>();
    for (;;) {
      const viewing = new Viewing(store, labels, fresh);
      const shown = show(viewing);
      if (viewing.wanted.size === 0) {
        for (const [before, { id, name }] of viewing.lasting) {
          store.pending.push(operation(Do.name, before, id, store.keeps ? Mark.named : 0));
          store.rename(before, id, name);
        }
        return [shown, viewing];
      }
      await store.read([...viewing.wanted], true, options);
      for (const id of viewing.wanted) fresh.add(id);
    }
  }

  /** Ends an object, and the parts that its members lead to. */
  async release(id: number, options: WaitOptions): Promise<void> {
    const { store } = this;
    const ids = new Set([id]);
    for (const each of ids) {
      await store.read([each], false, options);
      for (const leaf of store.get(each).row)
        if (leaf && typeof leaf === 'object' && 'id' in leaf && isPart(leaf.id)) ids.add(leaf.id);
    }
    for (const each of ids) store.end(each);
  }

  private sweep(): void {
    this.store.sweep(new Set([...this.serving].flatMap((held) => [...held])));
  }
}
