import { remembered } from '../collections';
import type { Session } from '../session';
import { Readings } from './readings';

const bySession = new WeakMap<Session, Readings>();

/** They are kept here, and not in the session, so that this code is not in the worker's first chunk. */
export const readingsOf = (session: Session): Readings =>
  remembered(bySession, session, () => new Readings(session.inputOf(session.workspace).files));
