/**
 * What is known at one point of a function. Values lie in numbered slots: first the variables, then for each parameter
 * how many of its bytes have been written from the start, then the members that are followed through memory.
 */
import { commonFacts, type Facts, type Fork, Linear, Unknown, ZERO } from './linear';
import { ENDLESS } from './prover';
import { commonRanges, type Ranges } from './ranges';
import { merged, type Targets } from './regions';

/** A pointer has no `number`. An integer has one, and has targets if it may hold an address. */
export interface Value {
  targets: Targets;
  number: Linear | undefined;
}

const NOWHERE: Targets = [];
export const integer = (number: Linear, targets = NOWHERE): Value => ({ targets, number });
export const pointer = (targets: Targets): Value => ({ targets, number: undefined });
/** Of a floating number, or of no value at all. */
export const NOTHING = pointer(NOWHERE);
/** In the slot of a member: it must be taken from memory. */
export const FORGOTTEN = pointer(NOWHERE);

/** What can be counted in a value: an integer itself, or the offset of a pointer with one target. */
export const countOf = ({ number, targets }: Value): Linear | undefined =>
  number ?? (targets.length === 1 ? targets[0].offset : undefined);

export const withCount = ({ number, targets }: Value, count: Linear): Value =>
  number ? integer(count, targets) : pointer([{ region: targets[0].region, offset: count }]);

/** The second's count less the first's, if they count the same thing. */
export function gapBetween(a: Value, b: Value): Linear | undefined {
  const [from, to] = [countOf(a), countOf(b)];
  const isAlike = a.number ? b.number : !b.number && a.targets[0]?.region === b.targets[0]?.region;
  return from && to && isAlike ? to.minus(from) : undefined;
}

export class State {
  constructor(
    /** What a slot holds until it is set. All states share it. A variable has nothing. */
    readonly initial: readonly (Value | undefined)[],
    readonly slots: (Value | undefined)[],
    /** By parameter: the bytes that have surely been written. */
    public written: readonly Ranges[],
    public facts: Facts | undefined,
    /** No path leads here. */
    readonly isDead = false,
  ) {}

  get(slot: number): Value | undefined {
    return this.slots[slot] ?? this.initial[slot];
  }

  set(slot: number, value: Value | undefined): void {
    while (this.slots.length < slot) this.slots.push(undefined);
    this.slots[slot] = value;
  }

  copy(): State {
    return this.isDead ? this : new State(this.initial, this.slots.slice(), this.written, this.facts);
  }
}

export const DEAD = new State([], [], [], undefined, true);

const MOST_TERMS = 3;

/** Counts that differ in proportion share one unknown, so that `p + n` is still known after `p++, n--` on one side. */
export class Meeting {
  private readonly fork: Fork;
  private readonly shared: { direction: Linear; step: Linear }[] = [];

  constructor(
    private readonly a: State,
    private readonly b: State,
  ) {
    this.fork = { sides: [a.facts, b.facts], common: commonFacts(a.facts, b.facts), values: new Map() };
  }

  private either(first: Linear, second: Linear): Linear {
    const unknown = new Unknown(first.isNonNegative && second.isNonNegative);
    unknown.fork = this.fork;
    this.fork.values.set(unknown, [first, second]);
    return Linear.of(unknown);
  }

  value(a: Value, b: Value): Value {
    if (a === b) return a;
    if (a === FORGOTTEN || b === FORGOTTEN) return FORGOTTEN;
    const gap = gapBetween(b, a);
    const [first, second] = [countOf(a), countOf(b)];
    if (!gap || !first || !second) return pointer(merged(a.targets, b.targets));
    const both = a.number ? integer(a.number, merged(a.targets, b.targets)) : a;
    if (gap.equals(ZERO)) return both;
    if (second.unknowns.length > MOST_TERMS || gap.unknowns.length > MOST_TERMS || Math.abs(gap.constant) > ENDLESS / 2)
      return withCount(both, this.either(first, second));
    const { multiple, direction } = gap.split();
    let found = this.shared.find((each) => each.direction.equals(direction));
    if (!found) {
      found = { direction, step: this.either(direction, ZERO) };
      this.shared.push(found);
    }
    return withCount(both, second.plus(found.step, multiple));
  }

  state(): State {
    const { a, b } = this;
    const slots = (a.slots.length >= b.slots.length ? a : b).slots.slice();
    for (let slot = 0; slot < slots.length; slot++) {
      if (a.slots[slot] === b.slots[slot]) continue;
      const [first, second] = [a.get(slot), b.get(slot)];
      slots[slot] = first && second ? this.value(first, second) : (first ?? second);
    }
    const written =
      a.written === b.written ? a.written : a.written.map((each, at) => commonRanges(each, b.written[at]));
    return new State(a.initial, slots, written, this.fork.common);
  }
}

/** Either may be given back, so neither may be used afterwards. */
export function join(a: State, b: State): State {
  return a.isDead ? b : b.isDead ? a : new Meeting(a, b).state();
}
