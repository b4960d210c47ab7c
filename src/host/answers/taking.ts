/** Takes whichever role brings a function's or a message's calls to the host. */
import type { Catalog } from '../core/catalog';
import { CallError, hasCode } from '../core/errors';
import type { Handler } from '../core/json';

type Release = () => Promise<void>;

interface Taker {
  catalog: Catalog;
  own(name: string, handler: Handler): Promise<Release>;
  override(name: string, handler: Handler): Promise<Release>;
}

export interface Taken {
  role: 'owner' | 'override';
  release: Release;
}

async function takeCalls(target: Taker, name: string, handler: Handler): Promise<Taken> {
  const { message, callee } = target.catalog.find(name);
  const as = async (role: Taken['role']): Promise<Taken> => ({
    role,
    release: await (role === 'owner' ? target.own(name, handler) : target.override(name, handler)),
  });
  if (callee.kind === 'callback') return as('owner');
  try {
    return await as(message ? 'owner' : 'override');
  } catch (error) {
    if (!hasCode(error, message ? 'OWNED' : 'UNKNOWN')) throw error;
  }
  if (message) return as('override');
  if (target.catalog.database.proxies?.includes(name) === false)
    throw new CallError('UNKNOWN', `no call of ${name} would come to the host: its mode needs P, or P and I`);
  return as('owner');
}

interface Stack {
  /** Objects, since one handler may be given twice. */
  layers: { handler: Handler }[];
  taken: Promise<Taken>;
}

/** A function may have several fakes at once, such as a fixture's and a test's. The newest answers. */
export class Fakes {
  private readonly stacks = new Map<string, Stack>();
  private leaving: Promise<unknown> = Promise.resolve();

  constructor(private readonly target: Taker) {}

  async take(name: string, handler: Handler): Promise<Taken> {
    const layer = { handler };
    const stack = this.stacks.get(name) ?? this.begin(name);
    const { layers } = stack;
    layers.push(layer);
    const { role, release } = await stack.taken.catch((error) => {
      if (this.stacks.get(name) === stack) this.stacks.delete(name);
      throw error;
    });
    const leave = async (): Promise<void> => {
      if (!layers.includes(layer)) return;
      if (layers.length > 1) return void layers.splice(layers.indexOf(layer), 1);
      // The last stays for as long as the target may call it.
      if (this.stacks.get(name) === stack) this.stacks.delete(name);
      const released = release();
      this.leaving = Promise.allSettled([this.leaving, released]);
      await released;
    };
    return { role, release: leave };
  }

  private begin(name: string): Stack {
    const layers: Stack['layers'] = [];
    const newest: Handler = (args, call) => layers[layers.length - 1].handler(args, call);
    const stack = { layers, taken: this.leaving.then(() => takeCalls(this.target, name, newest)) };
    this.stacks.set(name, stack);
    return stack;
  }
}
