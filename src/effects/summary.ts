/**
 * What one call of a function does with its pointers, as plain data. It is worked out under three assumptions: that
 * arguments do not overlap, that counts neither wrap around nor go negative, and that the code has no undefined
 * behaviour.
 */
import type { Site } from '../c/body/sources';

export type Cause = 'assembly' | 'unknown type' | 'pointer call' | 'no body' | 'kept' | 'budget' | 'unproved';

export interface Unknown {
  answer: 'unknown';
  site: Site;
  cause: Cause;
  /** For `no body`, the function. */
  name?: string;
}

/** `yes`: that line does it, on some path. `no`: it never happens. */
export type Fact = { answer: 'no' } | { answer: 'yes'; site: Site } | Unknown;

/** A pointer at no fixed offset: in an array, or among bytes that are copied whole. */
export const ANY = 'any';
export type Key = number | typeof ANY;

/** A parameter's index, and then the offset of each pointer that is followed from it. */
export type Path = readonly [parameter: number, ...offsets: Key[]];

/** A number as it is when the call begins. */
export type Atom =
  | { kind: 'parameter'; index: number }
  /** An integer in what `path` points at. */
  | { kind: 'member'; path: Path; offset: number; size: number }
  /** The bytes from one pointer parameter to another. */
  | { kind: 'distance'; from: number; to: number }
  /** Rounded down. */
  | { kind: 'quotient'; of: Quantity; by: number }
  | { kind: 'product'; left: Quantity; right: Quantity };

export interface Quantity {
  constant: number;
  terms: readonly { factor: number; atom: Atom }[];
}

/** In bytes from the pointer. `site` is an access that reaches that far. */
export interface Extent extends Quantity {
  site: Site;
  /** It rests on the range of a type or on a clamp, so a usual buffer may be far smaller. */
  isLoose: boolean;
  /** An access ends exactly there, as `text[length] = 0` does. Otherwise it may be more than any call needs. */
  isReached: boolean;
  /** An access or the last turn of a loop ends there, and no path has a limit of another form. It is the length. */
  isCertain?: boolean;
}

/** From the first byte up to the second. */
export type Range = readonly [start: number, end: number];

/**
 * What a pointer that the function hands out points at. `new` is memory that it allocated. That `isHeld` if the
 * pointer may not be the only one to it, or may not be to its start, so that it cannot simply be given to `free`.
 */
export type Origin =
  { kind: 'argument'; path: Path; offset?: Quantity } | { kind: 'new' | 'static' | 'unknown'; isHeld?: true };

/** A pointer that is still there when the function returns. */
export interface Store {
  offset: Key;
  origin: Origin;
  site: Site;
}

/** What is done with all that one pointer points at. A struct that is passed by value has one too, for its members. */
export interface Pointee {
  read: Fact;
  written: Fact;
  /** Some byte is read before the call has written it, so the caller's value matters. */
  readFirst: Fact;
  /** It is read up to a zero or NULL, as text is. This one is a hint: `no` only means that no such loop was seen. */
  scanned: Fact;
  /** The integer that the call leaves in it is the length of some text, which a zero follows. */
  holdsTextLength?: boolean;
  /** Where it is the format of a function like `vprintf`. */
  formatted?: Site;
  /** Its address outlives the call. `read` and `written` speak of this call alone. */
  kept: Fact;
  /** `argument` includes the thing itself. `result`: in memory that the call allocates and hands out. */
  keptIn?: 'static' | 'register' | 'argument' | 'result';
  freed: Fact;
  called: Fact;
  /** Where it passes out of sight. Every fact that is not `yes` is then unknown, and so is all that it leads to. */
  lost?: Unknown;
  /**
   * No access passes any of these; the first is the most direct. Each is only a limit: a call may touch less. There
   * are none if nothing is accessed, or if some access has no known limit.
   */
  extents: readonly Extent[];
  /** If there are no `extents`: limits that some of the accesses have. */
  partialExtents: readonly Extent[];
  /** An access at an offset that is no constant, or that lies before the pointer. `steps` are the strides that are known. */
  indexed?: { site: Site; steps: readonly number[] };
  /** The bytes that may be written; absent if they are not constant. */
  mayWrite?: readonly Range[];
  /** The bytes at constant offsets that are written before every return, unless the pointer is NULL. */
  mustWrite: readonly Range[];
  /** One of `extents`, up to which every byte is written before every return, unless the pointer is NULL. */
  filled?: Extent;
  /** The pointers in it that are used, by offset. Ask `pointeeAt`. */
  members: ReadonlyMap<Key, Pointee>;
  stores: readonly Store[];
}

export interface Summary {
  /** One for each parameter. That of an integer tells what happens if it holds an address. */
  parameters: readonly Pointee[];
  /** For the variable arguments; absent if anything may happen to them. */
  rest?: Pointee;
  /** What the result may point at, NULL aside. A struct that is returned counts as `new`. */
  result: readonly Origin[];
  /** The pointers that are in the `new` memory. */
  newHolds: readonly Origin[];
  /** An integer result is this, or at most each of those. */
  resultIs?: Quantity;
  resultAtMost: readonly Quantity[];
  /** The result is the length of some text, as that of `strlen` is. */
  measuresText?: boolean;
}

export const NO: Fact = { answer: 'no' };

export const UNTOUCHED: Pointee = {
  read: NO,
  written: NO,
  readFirst: NO,
  scanned: NO,
  kept: NO,
  freed: NO,
  called: NO,
  extents: [],
  partialExtents: [],
  mayWrite: [],
  mustWrite: [],
  members: new Map(),
  stores: [],
};

export const FACTS = ['read', 'written', 'readFirst', 'scanned', 'kept', 'freed', 'called'] as const;

/** Turns every `no` into unknown. */
export function losing(pointee: Pointee, lost: Unknown): Pointee {
  const doubted = (fact: Fact): Fact => (fact.answer === 'yes' ? fact : lost);
  return {
    read: doubted(pointee.read),
    written: doubted(pointee.written),
    readFirst: doubted(pointee.readFirst),
    scanned: doubted(pointee.scanned),
    formatted: pointee.formatted,
    kept: doubted(pointee.kept),
    keptIn: pointee.keptIn,
    freed: doubted(pointee.freed),
    called: doubted(pointee.called),
    lost,
    extents: [],
    partialExtents: pointee.extents.length > 0 ? pointee.extents : pointee.partialExtents,
    indexed: pointee.indexed,
    mustWrite: pointee.mustWrite,
    members: pointee.members,
    stores: pointee.stores,
  };
}

/**
 * What is done through the pointer at an offset of `holder`. `isOnlyPointer`: its type has no other, so what is done
 * through a pointer at no fixed offset is done through this one.
 */
export function pointeeAt(holder: Pointee, offset: number, isOnlyPointer = false): Pointee {
  const [own, any] = [holder.members.get(offset), holder.members.get(ANY)];
  let pointee = own ?? (isOnlyPointer ? any : undefined) ?? UNTOUCHED;
  const doubt =
    any && any !== pointee
      ? (any.lost ?? FACTS.map((name) => any[name]).find((fact) => fact.answer !== 'no'))
      : undefined;
  if (doubt) pointee = losing(pointee, { cause: 'unproved', ...doubt, answer: 'unknown' });
  return holder.lost && !pointee.lost ? losing(pointee, holder.lost) : pointee;
}
