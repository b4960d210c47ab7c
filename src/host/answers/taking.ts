/** Takes whichever role brings a function's or a message's calls to the host. */
import type { Catalog } from '../core/catalog';
import { CallError, hasCode } from '../core/errors';
import type { Handler } from '../core/json';

type Release = () => Promise<void>;

export interface Taker {
  catalog: Catalog;
  own(name: string, handler: Handler): Promise<Release>;
  override(name: string, handler: Handler): Promise<Release>;
}

export interface Taken {
  role: 'owner' | 'override';
  release: Release;
}

export async function takeCalls(target: Taker, name: string, handler: Handler): Promise<Taken> {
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
