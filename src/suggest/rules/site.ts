import type { Usage } from '../../scl/language/payload';
import type { Group, Slot } from '../evidence/slots';
import type { Confidence, Finding, Proposal, Topic } from '../suggestion';
import { type Context, pragma } from './context';

/** Where some data lies. A struct gathers all of its places. */
export interface Place {
  /** In what goes to the callee. */
  sent: boolean;
  /** In what only comes back. */
  returned: boolean;
  /** It is sent though the caller may not have filled it in. */
  unset: boolean;
  /** In a struct in which the callee keeps its state. */
  inState: boolean;
  /** In a shared object, which the library may give out, and which may be passed by value too. */
  sharing?: { isLent: boolean; isCopied?: boolean; isInOpenUnion?: boolean };
}

/** One pointer in its place. */
export interface Site {
  slot: Slot;
  group: Group;
  context: Context;
  /** It lies in data that comes back, where only `IN` (read as `RETURN`) is legal everywhere. */
  returned?: boolean;
  /** For a member of a shared object. `isLent` says that the callee may point it at memory of its own. */
  member?: Finding<Usage> & { isLent: boolean };
}

export const propose = (topic: Topic, confidence: Confidence, reason: string, ...pragmas: string[]): Proposal => ({
  topic,
  confidence,
  reason,
  pragmas,
});

export const opaque = ({ field }: Pick<Slot, 'field'>, confidence: Confidence, reason: string): Proposal =>
  propose('handle', confidence, reason, pragma('ptr_opaque', field.specifier));

/** An open question about a buffer, with a guess. */
export const ask = (reason: string, ...guess: string[]): Proposal => ({
  ...propose('buffer', 'low', reason, ...guess),
  misleads: true,
});
