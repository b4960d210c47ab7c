/** The state of one walk over a payload tree, and what the code for each kind of node may ask of the rest. */
import type { Database } from '../../database/database';
import type { FieldRef, NodeId } from '../../scl/language/payload';
import type { Kinds } from '../../wire/kinds';
import type { Pass, WireShape } from '../../wire/shape';
import type { Body } from '../c/body';
import { controlled, type Lines } from '../c/code';
import type { Names } from '../c/names';
import type { CTypes } from '../c/types';
import type { Place, Places } from './place';

export type Verb = 'put' | 'get';

/**
 * A number that a node needs from elsewhere in the payload. A `count` is an `srSize`, and is `otherwise` if its field is
 * not sent. A `filled`, a `selector` or a formula's `operand` is an `srInt`, or `SR_ABSENT`. A `tail` is the length of
 * a variable-size struct. `sent` and `returned` are 1 if the field goes that way, and else 0.
 */
export type Need = {
  role: 'count' | 'filled' | 'selector' | 'tail' | 'operand' | 'sent' | 'returned';
  otherwise?: number;
} & FieldRef;

export interface Field {
  id: NodeId;
  place: Place;
  /** Whether it is sent with the command, and whether it comes back. */
  sent: boolean;
  returned: boolean;
  /** The pointers on the way, which must not be NULL. */
  guards: string[];
}

/** Gives the C expression for a need. Directly inside a record it also has that record's members. */
export type Scope = ((need: Need) => string) & { member?: (index: number) => Field };

export const TAIL: Need = { role: 'tail', up: 0, path: [] };

export interface Marshaler {
  readonly database: Database;
  readonly shape: WireShape;
  readonly types: CTypes;
  readonly places: Places;
  readonly names: Names;
  readonly maxPayload: number;
  /** Only the host has the words for what is refused. */
  readonly isHost: boolean;
  /** The name of the `srCall *` in every generated function. */
  readonly call: string;
  /** `state` names the function that gives the `srSharing`. */
  readonly sharing: { kinds: Kinds; state: string };
  transfer(walk: Walk, id: NodeId, place: Place): Lines;
  /** The routine that moves a callback, a `(srCall *, srFunction)` for `put` and a `srFunction (srCall *)` for `get`. */
  callbackRoutine(verb: Verb, id: NodeId): string;
  /** The routine with which `srFetch` moves the elements of a retained pointer, or `0`. */
  fetchRoutine(verb: Verb, element: NodeId): string;
}

export interface Walk {
  readonly marshaler: Marshaler;
  readonly body: Body;
  readonly verb: Verb;
  readonly pass: Pass;
  readonly scope: Scope;
}

/** A call of the runtime, with the call as its first argument. */
export function runtime(walk: Walk, name: string, ...rest: (string | number)[]): string {
  return `${name}(${[walk.marshaler.call, ...rest].join(', ')})`;
}

/** `srPutX` or `srGetX`, as a statement. */
export function move(walk: Walk, what: string, ...rest: (string | number)[]): string {
  return `${runtime(walk, `${walk.verb === 'put' ? 'srPut' : 'srGet'}${what}`, ...rest)};`;
}

export function loop(walk: Walk, from: string | number, to: string | number, each: (index: string) => Lines): Lines {
  if (to === 0) return [];
  const index = walk.body.local('i', 'srSize');
  const body = each(index);
  return controlled(`for (${index} = ${from}; ${index} < ${to}; ${index}++)`, body.length > 0 ? body : ['continue;']);
}
