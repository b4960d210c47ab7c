/** Where changes to shared objects go in a call: the host's lead its frames, and the target's end them. */
import type { FunctionInterface } from '../../database/database';
import type { Lines } from '../c/code';
import { type Amount, exactly } from './memory';
import type { Side } from './side';

/** The defaults of SR_ARENA_SIZE and SR_SHARED_FRAME on a bare-metal target. */
export const BARE_METAL_SHARING = { arena: 2048, frame: 128 };

interface Changes {
  command(payload: Lines): Lines;
  response(payload: Lines): Lines;
  /** What they need of a slot. */
  room: Amount;
}

const NONE: Changes = { command: (payload) => payload, response: (payload) => payload, room: exactly(0) };
/** With the ID of an srOP_SHARE call, or the number that starts its answer. */
const room: Amount = { expression: 'SR_SHARED_FRAME + 8', bytes: BARE_METAL_SHARING.frame + 8 };

export function stubChanges(side: Side, entry: FunctionInterface): Changes {
  const sharing = side.sharingFor(entry);
  if (!sharing) return NONE;
  const step = (name: string): string => `${name}(${side.call}, ${sharing});`;
  if (side.name === 'target') {
    const command = (payload: Lines): Lines => [step('srGetChanges'), ...payload];
    return { room, command, response: (payload) => [...payload, step('srPutChanges')] };
  }
  // The host looks at the reply once beforehand, to see its pointers.
  const response = (payload: Lines): Lines => [`while (srReplySharing(${side.call}, ${sharing})) {`, ...payload, '}'];
  return { room, command: (payload) => [...payload, step('srTakeChanges')], response };
}

export function proxyChanges(side: Side, entry: FunctionInterface): Changes & { attempt: string; end: Lines } {
  const sharing = side.sharingFor(entry);
  const attempt = `srAttempt(${side.call})`;
  if (!sharing) return { ...NONE, attempt, end: [] };
  const step = (name: string): string => `${name}(${side.call}, ${sharing});`;
  const end = [step('srEndSharing')];
  if (side.name === 'target') {
    const command = (payload: Lines): Lines => [...payload, step('srPutChanges')];
    return { room, attempt, end, command, response: (payload) => [step('srGetChanges'), ...payload] };
  }
  const response = (payload: Lines): Lines => [...payload, step('srTakeChanges')];
  return { ...NONE, room, attempt: `srAttemptSharing(${side.call}, ${sharing})`, end, response };
}
