import type { Database } from '../database/database';
import { buildOf } from './database';
import type { Session } from './session';

/** What the page needs to talk to a target. There is none while the headers have errors. */
export const liveDatabase = (session: Session): Database | undefined => buildOf(session).database;
