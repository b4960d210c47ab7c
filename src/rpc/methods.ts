/** The host library as methods: docs/rpc.md. */
import { JSONRPCErrorException } from 'json-rpc-2.0';
import { z } from 'zod';
import type { Rule } from '../host/answers/rules';
import type { Standing } from '../host/answers/standing';
import { descriptionOf } from '../host/core/description';
import { causeOf, Refusal } from '../host/core/errors';
import {
  type Answer,
  type Handler,
  type Incoming,
  type Input,
  type Inputs,
  isRecord,
  type Json,
} from '../host/core/json';
import type { Release, Target, TargetOptions } from '../host/target';
import type { Watch } from '../host/variables/watching';
import { type Method, method, type Peer } from './peer';

const [text, value] = [z.string(), z.custom<Json>((given) => given !== undefined, 'Expected a value')];
const timeout = z
  .number()
  .positive()
  .max(2 ** 31 - 1)
  .optional();
const record = z.custom<Inputs>(isRecord, 'Expected an object');
const rules = z.array(z.custom<Rule>(isRecord, 'Expected an object'));
const HANDLER = '$handler';

interface Held {
  release: Release;
  standing?: Standing;
  watch?: Watch;
}

/** What the target tells of its own accord. */
export const notifying = (peer: Peer): TargetOptions => ({
  onState: ({ status, error }) => peer.notify('state', { status, message: error?.message }),
  onConsole: (piece) => peer.notify('console', { text: piece }),
  onWarning: (warning) => peer.notify('warning', warning),
  onError(error, name) {
    const field = error instanceof Refusal ? error.field : undefined;
    const byClient = error instanceof JSONRPCErrorException;
    peer.notify('unanswered', { name, message: causeOf(error), field, byClient });
  },
});

class Client {
  /** What it has taken, by the labels that it gave. */
  private readonly held = new Map<string, Held>();
  /** One function for each label, since each distinct one takes a slot of the target's. */
  private readonly handlers = new Map<string, Handler>();
  private readonly incoming = new Map<number, Incoming>();
  private lastCall = 0;

  constructor(private readonly peer: Peer) {}

  handler(label: string): Handler {
    const handler: Handler =
      this.handlers.get(label) ??
      (async (args, incoming) => {
        const call = ++this.lastCall;
        this.incoming.set(call, incoming);
        try {
          const { name, objects } = incoming;
          const answer = await this.peer.request('handle', { label, call, name, args, objects });
          return (this.withHandlers(answer as Input) ?? undefined) as Answer | undefined;
        } finally {
          this.incoming.delete(call);
        }
      });
    this.handlers.set(label, handler);
    return handler;
  }

  withHandlers<Given extends Input>(given: Given): Given {
    if (Array.isArray(given)) return given.map((item) => this.withHandlers(item)) as Input as Given;
    if (!isRecord(given)) return given;
    if (typeof given[HANDLER] === 'string') return this.handler(given[HANDLER]) as Given;
    return Object.fromEntries(Object.entries(given).map(([key, item]) => [key, this.withHandlers(item)])) as Given;
  }

  original(call: number): Promise<Json> {
    const incoming = this.incoming.get(call);
    if (!incoming) throw new Refusal('call', 'is not waiting for an answer.');
    return incoming.original();
  }

  async take(label: string, taking: () => Promise<Release | Held>): Promise<void> {
    if (this.held.has(label)) throw new Refusal('label', `is in use: release '${label}' first.`);
    const taken = await taking();
    this.held.set(label, typeof taken === 'function' ? { release: taken } : taken);
  }

  find<Part extends keyof Held>(label: string, part: Part): NonNullable<Held[Part]> {
    const found = this.held.get(label)?.[part];
    if (!found) throw new Refusal('label', `names nothing of that kind: '${label}' was never taken, or is released.`);
    return found;
  }

  async release(label: string): Promise<void> {
    await this.find(label, 'release')();
    this.held.delete(label);
    this.handlers.delete(label);
  }
}

function calling(target: Target, client: Client, peer: Peer): Record<string, Method> {
  const message = { name: text, payload: value.optional(), timeout, bypassOverride: z.boolean().optional() };
  const unit = {
    name: text,
    arguments: z.union([z.array(value), record]).optional(),
    parameters: z.record(text, text).optional(),
  };
  return {
    describe: method({}, () => descriptionOf(target.catalog)),
    connect: method({}, async (_, signal) => void (await target.connect(signal))),
    state: method({}, () => ({ status: target.state.status, message: target.state.error?.message })),
    call: method({ name: text, args: record.optional(), timeout, callback: text.optional() }, (params, signal) =>
      target.call(params.name, client.withHandlers(params.args), { ...params, signal }),
    ),
    check: method({ name: text, args: record.optional() }, ({ name, args }) =>
      target.check(name, client.withHandlers(args)),
    ),
    send: method(message, (params, signal) => target.send(params.name, params.payload, { ...params, signal })),
    exchange: method(message, (params, signal) => target.exchange(params.name, params.payload, { ...params, signal })),
    fetch: method({ name: text, field: text.optional() }, ({ name, field }, signal) =>
      target.fetch(name, field, { signal }),
    ),
    runUnit: method({ ...unit, timeout, label: text.optional() }, ({ label, timeout, ...request }, signal) =>
      target.runUnit(request, {
        timeout,
        signal,
        onProgress: (result) => label && peer.notify('progress', { label, result }),
      }),
    ),
  };
}

function answering(target: Target, client: Client, peer: Peer): Record<string, Method> {
  const role = (name: 'fake' | 'own' | 'override'): Method =>
    method({ name: text, label: text }, (params) =>
      client.take(params.label, () => target[name](params.name, client.handler(params.label))),
    );
  return {
    fake: role('fake'),
    own: role('own'),
    override: role('override'),
    original: method({ call: z.number() }, ({ call }) => client.original(call)),
    stand: method({ name: text, label: text, rules }, (params) =>
      client.take(params.label, async () => {
        const standing = await target.stand(params.name, params.rules);
        return { standing, release: () => standing.release() };
      }),
    ),
    setRules: method({ label: text, rules }, (params) => client.find(params.label, 'standing').setRules(params.rules)),
    uses: method({ label: text }, ({ label }) => {
      const { uses, calls } = client.find(label, 'standing');
      return { uses, calls };
    }),
    subscribe: method({ name: text, label: text }, ({ name, label }) =>
      client.take(label, () => target.subscribe(name, (payload) => peer.notify('message', { label, payload }))),
    ),
    trace: method({ label: text }, ({ label }) =>
      client.take(label, () => target.trace((event) => peer.notify('event', { label, event }))),
    ),
    release: method({ label: text }, ({ label }) => client.release(label)),
    forgetCallbacks: method({}, () => target.forgetCallbacks()),
  };
}

function variables(target: Target, client: Client, peer: Peer): Record<string, Method> {
  const [paths, period] = [z.array(text), z.number().optional()];
  return {
    get: method({ path: text, timeout }, ({ path, timeout }, signal) => target.get(path, { timeout, signal })),
    set: method({ path: text, value, timeout }, (params, signal) =>
      target.set(params.path, params.value, { ...params, signal }),
    ),
    describeVariable: method({ path: text }, ({ path }) => ({
      ...target.variables.describe(path),
      form: target.variables.find(path).id,
    })),
    watch: method({ label: text, paths, period }, ({ label, ...params }) =>
      client.take(label, async () => {
        const watch = await target.watch(params.paths, (sample) => peer.notify('sample', { label, sample }), {
          period: params.period,
          onNotice: (notice) => peer.notify('notice', { label, ...notice }),
        });
        return { watch, release: () => watch.stop() };
      }),
    ),
    changeWatch: method({ label: text, paths: paths.optional(), period }, ({ label, ...settings }) =>
      client.find(label, 'watch').change(settings),
    ),
  };
}

function objects({ objects }: Target, client: Client): Record<string, Method> {
  return {
    'objects.types': method({}, () => objects.types()),
    'objects.list': method({}, () =>
      objects
        .list()
        .map(({ name, type, pointer }) => ({ name, type, element: pointer.element, count: pointer.sized?.max })),
    ),
    'objects.create': method({ name: text, type: text, value: value.optional() }, (params, signal) =>
      objects.create(params.name, params.type, { value: client.withHandlers(params.value), signal }),
    ),
    'objects.read': method({ name: value }, ({ name }, signal) => objects.read(name, { signal })),
    'objects.write': method({ name: value, value }, (params, signal) =>
      objects.write(params.name, client.withHandlers(params.value), { signal }),
    ),
    'objects.release': method({ name: value }, ({ name }, signal) => objects.release(name, { signal })),
    'objects.releaseAll': method({}, (_, signal) => objects.releaseAll({ signal })),
  };
}

export function serve(target: Target, peer: Peer): void {
  const client = new Client(peer);
  for (const group of [calling, answering, variables, objects])
    for (const [name, run] of Object.entries(group(target, client, peer))) peer.methods.set(name, run);
}
