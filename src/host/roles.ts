/** What the host has taken on: the functions and messages that it answers, and its callbacks. */
import { MessageRole, Operation } from '../wire/protocol';
import { Amendments } from './answers/amendments';
import { type Reader, Writer } from './codec/bytes';
import { Exchange } from './codec/exchange';
import type { Context } from './codec/scalars';
import type { Entry } from './core/catalog';
import { CallError, HandedBack } from './core/errors';
import type { Answer, Handler, Json } from './core/json';
import { callId } from './link/session';
import type { Served, Sharing } from './sharing/sharing';

export type Role = keyof typeof MessageRole;

export interface Claim {
  name: string;
  role: Role;
  handler: Handler;
}

/** The call that tells the target of a role. The owner of a function needs none: its proxy always calls. */
export function announcement(entry: Entry, role: Role, taken: boolean): [id: number, command: Uint8Array] | undefined {
  if (entry.message) return [callId(Operation.register, entry.suid), Uint8Array.of(MessageRole[role], Number(taken))];
  return role === 'override' ? [callId(Operation.override, entry.suid), Uint8Array.of(Number(taken))] : undefined;
}

function servePlainly(exchange: Exchange, reader: Reader): Served {
  const respond = (answer: Answer | undefined): Uint8Array => {
    const writer = new Writer();
    exchange.writeResponse(writer, answer);
    return writer.bytes;
  };
  return { args: exchange.readCommand(reader), objects: {}, check: respond, respond };
}

export class Roles {
  readonly claims = new Set<Claim>();
  /** By callback, the functions in its slots. */
  private readonly callbacks = new Map<string, Handler[]>();

  readonly amendments = new Amendments();

  /** `checkAmendable` throws unless the target can give the result of its own function. */
  constructor(
    private readonly onError: (error: unknown, name: string) => void,
    private readonly checkAmendable: (entry: Entry) => Promise<void>,
  ) {}

  held(name: string, role: Role): Claim[] {
    return [...this.claims].filter((claim) => claim.name === name && claim.role === role);
  }

  slotOf(name: string, handler: Handler): number {
    const slots = this.callbacks.get(name) ?? [];
    this.callbacks.set(name, slots);
    return slots.includes(handler) ? slots.indexOf(handler) : slots.push(handler) - 1;
  }

  forgetCallbacks(): void {
    this.callbacks.clear();
  }

  async serve(
    context: Context,
    sharing: Sharing,
    id: number,
    reader: Reader,
    signal: AbortSignal,
  ): Promise<Uint8Array> {
    const operation = Math.floor(id / 2 ** 24);
    const entry = context.catalog.bySuid.get(id % 2 ** 24);
    if (entry && operation === Operation.amend)
      return this.amendments.serve(entry.suid, reader).catch((error) => this.fail(error, entry.name, signal));
    if (!entry || (operation !== Operation.call && operation !== Operation.toOwner)) throw new CallError('UNKNOWN');
    const { name } = entry;
    const slot = entry.callee.kind === 'callback' ? reader.count() : -1;
    const exchange = new Exchange(context, entry);
    let served: Served;
    try {
      served = context.catalog.shares(entry) ? await sharing.serve(exchange, reader) : servePlainly(exchange, reader);
    } catch (error) {
      this.onError(error, name);
      throw error;
    }
    const { args, objects, check, respond } = served;
    let handBack: (how: HandedBack) => void;
    let answering: Promise<Answer | undefined>;
    let result: Promise<Json> | undefined;
    const askForResult = async (): Promise<Json> => {
      await this.checkAmendable(entry);
      const [how, coming] = this.amendments.begin(exchange, answering);
      handBack(how);
      return coming;
    };
    const incoming = { name, objects, signal, check, original: () => (result ??= askForResult()) };

    const subscribers = this.held(name, 'subscriber');
    // A subscriber has nothing to answer, so the sender neither waits for it nor fails with it.
    for (const { handler } of subscribers)
      (async () => handler(args, incoming))().catch((error) => this.onError(error, name));
    if (subscribers.length > 0) return respond(undefined);

    const overrides = operation === Operation.call ? this.held(name, 'override') : [];
    const handler = this.callbacks.get(name)?.[slot] ?? [...overrides, ...this.held(name, 'owner')][0]?.handler;
    try {
      if (!handler) throw new CallError(entry.message ? 'NO_OWNER' : 'UNKNOWN', 'nothing on the host owns it');
      const answer = await new Promise<Answer | undefined>((resolve, reject) => {
        handBack = reject;
        answering = (async () => (await handler(args, incoming)) ?? undefined)();
        answering.then(resolve, reject);
      });
      if (answer?.pass && overrides.length > 0 && !entry.message) throw new HandedBack();
      if (answer?.pass)
        throw new CallError('UNKNOWN', 'it was passed on, but the target has no function of its own for it');
      const isAnswered =
        entry.returns !== undefined || entry.parameters.some(({ node }) => context.catalog.holdsOuts(node));
      return await respond(isAnswered ? answer : undefined);
    } catch (error) {
      return this.fail(error, name, signal);
    } finally {
      served.end?.();
    }
  }

  private fail(error: unknown, name: string, signal: AbortSignal): never {
    if (!signal.aborted && !(error instanceof HandedBack)) this.onError(error, name);
    throw error;
  }
}
