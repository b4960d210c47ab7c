/** A live target, by the names and types of its database. */
import type { Database } from '../database/database';
import { objectId } from '../wire/hash';
import { DEFAULT_MAX_PAYLOAD, EventKind, Operation } from '../wire/protocol';
import { WireSizes } from '../wire/size';
import type { Rule } from './answers/rules';
import { checkRules, type Line, Standing, type StandOptions } from './answers/standing';
import { Fakes } from './answers/taking';
import type { Giver } from './codec/accept';
import { NO_BYTES, type Reader, Writer } from './codec/bytes';
import { Exchange } from './codec/exchange';
import { LARGEST_PAYLOAD } from './codec/layout';
import { type Context, slotOfText } from './codec/scalars';
import { Catalog, type Entry, isPublished } from './core/catalog';
import { CallError, causeOf, ExplainedError, hasCode, MismatchError, Refusal, type Warning } from './core/errors';
import type { Handler, Input, Inputs, Json, Result } from './core/json';
import type { VariableCatalog } from './core/variables';
import { Link, type LinkState, type Welcome } from './link/link';
import { printable } from './link/plain-text';
import { callId, type Session } from './link/session';
import { Wait, type WaitOptions } from './link/waiting';
import { announcement, type Role, Roles } from './roles';
import { SharedObjects } from './sharing/objects';
import { Sharing } from './sharing/sharing';
import { LARGEST_CHANGES, Store } from './sharing/store';
import { type RunOptions, runUnit, type UnitRequest, type UnitResult } from './tests/unit';
import { startEvents, TraceDecoder, type TraceEvent } from './trace/events';
import type { Transport } from './transports/transport';
import { Access } from './variables/access';
import { Reading } from './variables/reading';
import type { Sample } from './variables/watcher';
import { type Watch, Watching, type WatchOptions } from './variables/watching';

export const DEFAULT_TIMEOUT = 10_000;

export interface TargetOptions {
  /** For connecting and for each call, in milliseconds. */
  timeout?: number;
  /** The shared objects that calls make or are lent outlast the session, as those that are created by name do. */
  keepObjects?: boolean;
  /** Watches the link, and connects again without waiting for a call. */
  reconnect?: boolean;
  onState?(state: LinkState): void;
  /** What the firmware prints on the same line, in pieces as it comes, made harmless. */
  onConsole?(text: string): void;
  /** A call from the target could not be answered, or a role was not given back. It is logged by default. */
  onError?(error: unknown, name: string): void;
  /** Some data did not travel. It comes once for each parameter and kind, and is logged by default. */
  onWarning?(warning: Warning): void;
}

export interface CallOptions extends WaitOptions {
  /** Sends a message to its owner, passing over any override. */
  bypassOverride?: boolean;
  /** To call a callback that the target passed: its value, as in `target:0`. */
  callback?: string;
}

/** Gives up what was taken. */
export type Release = () => Promise<void>;

const orUnknown = (error: unknown): undefined => {
  if (!hasCode(error, 'UNKNOWN')) throw error;
};

export class Target {
  /** The shared objects on the target. */
  readonly objects: SharedObjects;
  private readonly store: Store;
  private readonly sharing: Sharing;
  private context: Context;
  private matched = false;
  private decoder: TraceDecoder;
  private readonly link: Link;
  private readonly fakes = new Fakes(this);
  private readonly roles: Roles;
  private readonly access: Access;
  private readonly watching: Watching;
  private readonly timeout: number;
  private readonly onError: (error: unknown, name: string) => void;
  private readonly onWarning: (warning: Warning) => void;
  private readonly warned = new Set<string>();
  /** Why the last call from the target was not answered. */
  private unanswered?: { cause: string };
  private readonly tracers = new Set<(event: TraceEvent) => void>();
  /** By function, the last call that passed `RETAINED` pointers. */
  private readonly retentions = new Map<string, Exchange>();

  /** Connects at `connect()` or at the first call. */
  constructor(database: Database, transport: Transport, options: TargetOptions = {}) {
    this.timeout = options.timeout ?? DEFAULT_TIMEOUT;
    this.onError = options.onError ?? ((error, name) => console.error(`${name} was not answered: ${causeOf(error)}`));
    this.onWarning = options.onWarning ?? (({ name, message }) => console.error(`${name}: warning: ${message}`));
    this.roles = new Roles(
      (error, name) => {
        this.unanswered = { cause: `${name}: ${error instanceof ExplainedError ? error.detail : causeOf(error)}` };
        this.onError(error, name);
      },
      (entry) => this.checkAmendable(entry),
    );
    this.context = {
      catalog: new Catalog(database),
      pointerSize: 8,
      objects: new Map(),
      slotOf: (name, handler) => this.roles.slotOf(name, handler),
    };
    this.decoder = new TraceDecoder(this.context);
    this.link = new Link(transport, {
      timeout: this.timeout,
      reconnect: options.reconnect ?? false,
      greeted: (session, welcome) => this.greeted(session, welcome),
      server: (...call) =>
        this.matched
          ? this.roles.serve(this.context, this.sharing, ...call)
          : Promise.reject(new CallError('MISMATCH')),
      onEvent: (reader) => {
        if (reader.peek() === EventKind.samples) return this.watching.receive(reader);
        for (const event of this.decoder.read(reader)) for (const tracer of this.tracers) tracer(event);
      },
      onChanged: (notice) => this.changed(notice),
      onState: (state) => {
        this.roles.amendments.abandon();
        options.onState?.(state);
      },
      onText: options.onConsole,
      largest: (id, part) => this.largest(id, part),
    });
    this.store = new Store(this.context, this.link, this.timeout, options.keepObjects ?? false);
    this.sharing = new Sharing(this.store);
    this.objects = new SharedObjects(this.store, this.sharing);
    this.access = new Access(this.context, this.link, this.timeout);
    this.watching = new Watching(this.access);
  }

  /** The captured variables, with their paths and types. */
  get variables(): VariableCatalog {
    return this.catalog.variables;
  }

  get catalog(): Catalog {
    return this.context.catalog;
  }

  get state(): LinkState {
    return this.link.state;
  }

  async connect(signal?: AbortSignal): Promise<this> {
    await this.link.ready(signal);
    return this;
  }

  close(): Promise<void> {
    this.watching.close();
    return this.link.close();
  }

  /** Goes on with another database. If its interfaces differ, the target is checked again. */
  async setDatabase(database: Database): Promise<void> {
    const key = ({ digest, objects }: Catalog): string => `${digest} ${objects.asked}`;
    const { variables } = this;
    const before = key(this.catalog);
    this.context.catalog = new Catalog(database);
    this.store.reindex();
    if (variables.fingerprint !== this.variables.fingerprint) this.watching.restart();
    if (key(this.catalog) === before) return;
    this.matched = false;
    this.warned.clear();
    await this.link.renew('the database changed');
  }

  /** Throws the `Refusal` that these arguments would meet, and gives the warnings. It needs no connection. */
  check(name: string, args: Inputs = {}): Warning[] {
    const objects = new Map(this.catalog.objects.asked.map((asked) => [asked, 1n]));
    const context = { ...this.context, objects };
    const exchange = new Exchange(context, this.catalog.find(name));
    exchange.writeCommand(new Writer(), args, this.sharing.trial(context));
    return exchange.warnings;
  }

  /** Calls a function, with arguments by parameter name. A message's only parameter is `command` or `response`. */
  async call(name: string, args: Inputs = {}, options: CallOptions = {}): Promise<Result> {
    const entry = this.catalog.find(name, 'a function or message', ({ unit }) => !unit);
    return this.invoke(entry, args, options);
  }

  /** Sends a message of any kind. A two-way message gives its response, and the others null. */
  async send(name: string, payload?: Input, options: CallOptions = {}): Promise<Json> {
    const entry = this.catalog.find(name, 'a message', ({ message }) => message !== undefined);
    const args = payload === undefined ? {} : { [entry.parameters[0]?.name ?? 'command']: payload };
    return (await this.invoke(entry, args, options)).return;
  }

  /** Sends a one-way command, and waits for the first of the responses that `scl_msg_bind` gave it. */
  async exchange(name: string, payload?: Input, options: CallOptions = {}): Promise<{ name: string; response: Json }> {
    const { message } = this.catalog.find(
      name,
      'a command with scl_msg_bind',
      (entry) => !!entry.message?.responses.length,
    );
    const wait = new Wait<{ name: string; response: Json }>(
      'no response came',
      options.timeout ?? this.timeout,
      options.signal,
      this.link,
    );
    // Sending has time-outs of its own.
    wait.hold();
    const releases: Release[] = [];
    const send = async (): Promise<void> => {
      for (const bound of message?.responses ?? [])
        releases.push(await this.subscribe(bound, (response) => wait.resolve({ name: bound, response })));
      await this.send(name, payload, options);
    };
    const sending = send().then(() => wait.release(), wait.reject);
    try {
      return await wait.promise;
    } finally {
      await sending;
      for (const release of releases) await release();
    }
  }

  /** What a `RETAINED` pointer of the function's last call holds now. `field` is needed if there are several. */
  async fetch(name: string, field?: string, options: WaitOptions = {}): Promise<Json> {
    const exchange = this.retentions.get(name);
    const index = exchange?.retained.findIndex((each) => field === undefined || each.field === field) ?? -1;
    if (!exchange || index < 0) throw new Refusal(field ?? name, `is not retained from a call of ${name}.`);
    const writer = new Writer();
    writer.count(index);
    const reader = await this.request(callId(Operation.fetch, exchange.entry.suid), writer.bytes, options);
    return exchange.readFetched(reader, exchange.retained[index]);
  }

  /** The fields that `fetch` can read. */
  retained(name: string): string[] {
    return this.retentions.get(name)?.retained.map(({ field }) => field) ?? [];
  }

  /** Answers a function of mode `P`, a callback, a one-way command or a two-way message. */
  own(name: string, handler: Handler): Promise<Release> {
    return this.take(name, 'owner', handler);
  }

  /** Answers in place of a function of mode `PI`, or of a message's owner. */
  override(name: string, handler: Handler): Promise<Release> {
    return this.take(name, 'override', handler);
  }

  /** Answers a function or a message in whichever role brings its calls here. It is refused if none can. */
  async fake(name: string, handler: Handler): Promise<Release> {
    return (await this.fakes.take(name, handler)).release;
  }

  /** As `fake`, by rules. A call that no rule takes goes to `otherwise`, or else to the target's own function. */
  async stand(name: string, rules: readonly Rule[], options: StandOptions = {}): Promise<Standing> {
    return Standing.take(this.fakes, await this.answering(), name, rules, options);
  }

  /** Throws what `stand` would for these rules, and takes no call. */
  async checkRules(name: string, rules: readonly Rule[]): Promise<void> {
    await checkRules(await this.answering(), this.catalog.find(name), rules);
  }

  /** Frees the slots of all the functions that were passed as callbacks. The target must keep none of them. */
  forgetCallbacks(): void {
    this.roles.forgetCallbacks();
  }

  /** Hears a broadcast or a one-way response. */
  subscribe(name: string, listener: (payload: Json) => unknown): Promise<Release> {
    return this.take(name, 'subscriber', async ({ response = null }) => void (await listener(response)));
  }

  async trace(listener: (event: TraceEvent) => void): Promise<Release> {
    const ask = (command: Uint8Array) => this.request(callId(Operation.trace), command);
    await this.link.ready();
    this.tracers.add(listener);
    try {
      await startEvents(ask);
    } catch (error) {
      this.tracers.delete(listener);
      const text = 'the target has nothing to trace: give a function a mode with T, or use a trace point';
      throw hasCode(error, 'UNKNOWN') ? new CallError('UNKNOWN', text) : error;
    }
    return async () => {
      // The events that are still queued come before the answer.
      if (this.tracers.size === 1 && this.tracers.has(listener)) await this.whileConnected(() => ask(Uint8Array.of(0)));
      this.tracers.delete(listener);
    };
  }

  /** The value of a variable, or of the part at a path such as `loop.gains[2]`. */
  async get(path: string, options: WaitOptions = {}): Promise<Json> {
    const reading = new Reading(this.context, [path]);
    const cells = await this.access.read(reading, options);
    if (!reading.reaches(path, cells)) throw new CallError('ABSENT');
    return reading.valueOf(path, cells);
  }

  /** Writes the part at a path. Members and elements that the value leaves out stay as they are. */
  set(path: string, value: Input, options: WaitOptions = {}): Promise<void> {
    return this.access.write(path, value, options);
  }

  /** Has the target sample these paths, all at one moment. There may be several watches. */
  watch(paths: readonly string[], listener: (sample: Sample) => void, options: WatchOptions = {}): Promise<Watch> {
    return this.watching.watch(paths, listener, options);
  }

  /** Stops and starts reading, for a consumer that falls behind. The target then drops events, and counts them. */
  hold(held: boolean): void {
    this.link.hold(held);
  }

  /** Runs a test unit. A crash, a hang or a lost link is part of the result. */
  runUnit(request: UnitRequest | string, options: RunOptions = {}): Promise<UnitResult> {
    return runUnit(this.context, this.link, typeof request === 'string' ? { name: request } : request, {
      ...options,
      timeout: options.timeout ?? this.timeout,
    });
  }

  private async invoke(entry: Entry, args: Inputs, options: CallOptions): Promise<Result> {
    const place = entry.callee.kind === 'callback' ? slotOfText(options.callback ?? 'target:0') : undefined;
    if (entry.callee.kind === 'callback' && place?.end !== 'target')
      throw new Refusal('callback', `takes a value such as "target:0", not "${options.callback}".`);
    if (this.state.status !== 'connected') this.check(entry.name, args);
    let exchange = new Exchange(this.context, entry);
    const command = (giver?: Giver): Uint8Array => {
      const writer = new Writer();
      if (place) writer.count(place.slot);
      exchange = new Exchange(this.context, entry);
      exchange.writeCommand(writer, args, giver);
      for (const warning of exchange.warnings) this.warn(warning);
      return writer.bytes;
    };
    const id = callId(options.bypassOverride && entry.message ? Operation.toOwner : Operation.call, entry.suid);
    const waiting = { timeout: options.timeout ?? this.timeout, signal: options.signal };
    const send = async (frame: () => Uint8Array): Promise<[Exchange, Reader]> => {
      const earlier = this.unanswered;
      const reader = await this.link.request(id, frame, waiting).catch((error) => {
        const nested = hasCode(error, 'NESTED') && this.unanswered !== earlier && this.unanswered?.cause;
        throw nested ? new ExplainedError('NESTED', nested.replace(/\.$/, '')) : exchange.explain(error);
      });
      if (exchange.retained.length > 0) this.retentions.set(entry.name, exchange);
      else this.retentions.delete(entry.name);
      return [exchange, reader];
    };
    if (this.catalog.shares(entry)) return this.sharing.call(command, send, waiting);
    const [, reader] = await send(command);
    return exchange.readResponse(reader);
  }

  private async answering(): Promise<Line> {
    await this.link.ready();
    return {
      context: this.context,
      ping: () => this.request(callId(Operation.hash), NO_BYTES).catch(orUnknown),
      checkAmendable: (entry) => this.checkAmendable(entry),
    };
  }

  private async checkAmendable({ name, suid }: Entry): Promise<void> {
    await this.request(callId(Operation.amend, suid), NO_BYTES).catch((error) => {
      const text = `the target cannot give the result of its own ${name}: that needs mode PI, an IM from this release, and a result that is not shared, not allocated and not sized by an output`;
      throw hasCode(error, 'UNKNOWN') ? new CallError('UNKNOWN', text) : error;
    });
  }

  private changed(notice: Reader): void {
    const name = this.catalog.bySuid.get(notice.count())?.name;
    const [parameter, member] = [printable(notice.string()), printable(notice.string())];
    const field = `${member && `'${member}' in `}'${parameter}'`;
    const message = `The function changed ${field}, which is IN, so the change does not come back. Qualify it as INOUT.`;
    if (name) this.warn({ kind: 'changed', name, parameter, message });
  }

  private warn(warning: Warning): void {
    const key = `${warning.kind} ${warning.name} ${warning.parameter}`;
    if (this.warned.has(key)) return;
    this.warned.add(key);
    this.onWarning(warning);
  }

  private largest(id: number, part: 'command' | 'response'): number {
    const { bySuid, database, shape } = this.catalog;
    const subject = id % callId(1);
    const entry = bySuid.get(subject);
    if (id === callId(Operation.fetch, subject)) return LARGEST_PAYLOAD;
    if (id === callId(Operation.get)) return DEFAULT_MAX_PAYLOAD;
    if (id === callId(Operation.share, subject)) return LARGEST_CHANGES;
    if (entry && id === callId(Operation.amend, subject)) return 1 + this.largest(subject, 'response');
    if (!entry || (id !== subject && id !== callId(Operation.toOwner, subject))) return 0;
    // Twice, since the host's pointers may be wider than the target's.
    return (
      2 * new WireSizes(database, LARGEST_PAYLOAD, shape)[part](entry) +
      (this.catalog.shares(entry) ? LARGEST_CHANGES : 0)
    );
  }

  private request(
    id: number,
    command: Uint8Array,
    { timeout = this.timeout, signal }: WaitOptions = {},
  ): Promise<Reader> {
    return this.link.request(id, () => command, { timeout, signal });
  }

  private async take(name: string, role: Role, handler: Handler): Promise<Release> {
    const entry =
      role === 'subscriber'
        ? this.catalog.find(name, 'a broadcast or a one-way response', isPublished)
        : this.catalog.find(
            name,
            'a function, a command or a two-way message',
            (each) => !each.unit && !isPublished(each),
          );
    const taking = announcement(entry, role, true);
    if (taking) await this.link.ready();
    const isFirst = this.roles.held(name, role).length === 0;
    if (!isFirst && role !== 'subscriber') throw new CallError('OWNED', `the host is the ${role} of ${name} already`);
    const claim = { name, role, handler };
    this.roles.claims.add(claim);
    try {
      if (taking && isFirst) await this.request(...taking);
    } catch (error) {
      this.roles.claims.delete(claim);
      const text = `the target cannot hand ${name} over: its mode needs P and I`;
      throw hasCode(error, 'UNKNOWN') && !entry.message ? new CallError('UNKNOWN', text) : error;
    }
    return async () => {
      const leaving = announcement(this.catalog.byName.get(name) ?? entry, role, false);
      const [only, other] = this.roles.held(name, role);
      // The handler stays for as long as the target may call it.
      if (leaving && only === claim && !other) await this.whileConnected(() => this.request(...leaving));
      this.roles.claims.delete(claim);
    };
  }

  /** What lapses with the session need not be given up once that has gone. */
  private async whileConnected(ask: () => Promise<unknown>): Promise<void> {
    if (this.state.status !== 'connected') return;
    await ask().catch((error) => {
      if (!(error instanceof CallError)) throw error;
    });
  }

  private async greeted(session: Session, { pointerSize, digests }: Welcome): Promise<void> {
    const { catalog } = this;
    const ask = (id: number, command: Uint8Array = NO_BYTES) => session.request(id, command, { timeout: this.timeout });
    this.store.beginSession();
    this.roles.amendments.abandon();
    this.matched = digests.includes(catalog.digest);
    if (!this.matched) {
      const differences: string[] = [];
      for (const entry of catalog.entries) {
        const reply = await ask(callId(Operation.hash, entry.suid)).catch(orUnknown);
        if (reply?.count() !== catalog.hashes.ofFunction(entry)) differences.push(entry.name);
      }
      throw new MismatchError(differences);
    }
    const objects = new Map<string, bigint>();
    Object.assign(this.context, { pointerSize, objects });
    this.decoder = new TraceDecoder(this.context);
    this.watching.restart();
    if (this.tracers.size > 0) await startEvents((command) => ask(callId(Operation.trace), command)).catch(orUnknown);
    for (const name of catalog.objects.asked) {
      const reply = await ask(callId(Operation.object, objectId(name))).catch(orUnknown);
      if (reply) objects.set(name, reply.unsigned());
    }
    for (const claim of this.roles.claims) {
      const { name, role } = claim;
      const entry = catalog.byName.get(name);
      const taking = entry && this.roles.held(name, role)[0] === claim && announcement(entry, role, true);
      if (!taking) continue;
      await ask(...taking).catch((error) => {
        if (!hasCode(error, 'UNKNOWN', 'OWNED', 'SUBSCRIBERS')) throw error;
        this.onError(error, name);
      });
    }
  }
}
