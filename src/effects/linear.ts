/** Numbers as sums of unknowns, and what is known of them on one path through a function. */
import type { Atom } from './summary';

/** Each says that its sum is at least zero. Paths share the part from before they forked. */
export interface Facts {
  holds: Linear;
  /** It follows from a `!=`, and from the assumption that counts do not wrap around. */
  isAssumed: boolean;
  rest: Facts | undefined;
  length: number;
}

/** Where two paths met: the facts of each, and what the unknowns made there are on each. */
export interface Fork {
  sides: [Facts | undefined, Facts | undefined];
  common: Facts | undefined;
  values: Map<Unknown, [Linear, Linear]>;
}

let made = 0;

export class Unknown {
  /** Older ones have lower numbers. */
  readonly id = made++;
  /** Each is at least zero wherever the unknown exists. */
  facts: Linear[] | undefined = undefined;
  /** Set if the caller can work it out. */
  atom: Atom | undefined = undefined;
  fork: Fork | undefined = undefined;
  /** `turns`: it grows with the turns of a loop. `reach`: how far a callee goes. */
  role: 'turns' | 'reach' | undefined = undefined;

  constructor(public nonNegative = false) {}
}

export class Linear {
  constructor(
    readonly constant: number,
    /** Oldest first. */
    readonly unknowns: readonly Unknown[] = NONE,
    readonly factors: readonly number[] = NONE,
  ) {}

  static of(unknown: Unknown): Linear {
    return new Linear(0, [unknown], [1]);
  }

  get isConstant(): boolean {
    return this.unknowns.length === 0;
  }

  get isOfAtoms(): boolean {
    return this.unknowns.every(({ atom }) => atom !== undefined);
  }

  /** By its form alone. */
  get isNonNegative(): boolean {
    return this.constant >= 0 && this.unknowns.every(({ nonNegative }, at) => nonNegative && this.factors[at] > 0);
  }

  factorOf(unknown: Unknown): number {
    const at = this.unknowns.indexOf(unknown);
    return at < 0 ? 0 : this.factors[at];
  }

  /** `this + other * times`. */
  plus(other: Linear, times = 1): Linear {
    const constant = this.constant + other.constant * times;
    if (other.isConstant || times === 0)
      return constant === this.constant ? this : new Linear(constant, this.unknowns, this.factors);
    const unknowns: Unknown[] = [];
    const factors: number[] = [];
    const [ours, theirs] = [this.unknowns, other.unknowns];
    for (let i = 0, j = 0; i < ours.length || j < theirs.length; ) {
      const order = i === ours.length ? 1 : j === theirs.length ? -1 : ours[i].id - theirs[j].id;
      const unknown = order <= 0 ? ours[i] : theirs[j];
      const factor = (order <= 0 ? this.factors[i++] : 0) + (order >= 0 ? other.factors[j++] * times : 0);
      if (factor === 0) continue;
      unknowns.push(unknown);
      factors.push(factor);
    }
    return new Linear(constant, unknowns, factors);
  }

  minus(other: Linear): Linear {
    return this === other ? ZERO : this.plus(other, -1);
  }

  shifted(by: number): Linear {
    return by === 0 ? this : new Linear(this.constant + by, this.unknowns, this.factors);
  }

  times(factor: number): Linear {
    return factor === 1 ? this : ZERO.plus(this, factor);
  }

  /** Exact only if `by` divides every part. */
  over(by: number): Linear {
    return by === 1
      ? this
      : new Linear(
          Math.floor(this.constant / by),
          this.unknowns,
          this.factors.map((each) => each / by),
        );
  }

  replacing(unknown: Unknown, value: Linear): Linear {
    const factor = this.factorOf(unknown);
    return factor === 0 ? this : this.plus(Linear.of(unknown), -factor).plus(value, factor);
  }

  equals(other: Linear): boolean {
    if (this === other) return true;
    if (this.constant !== other.constant || this.unknowns.length !== other.unknowns.length) return false;
    return this.unknowns.every((each, at) => each === other.unknowns[at] && this.factors[at] === other.factors[at]);
  }

  /** As a whole multiple of a sum that all its multiples share. */
  split(): { multiple: number; direction: Linear } {
    const multiple =
      this.factors.reduce(gcd, Math.abs(this.constant)) * Math.sign(this.factors.at(-1) ?? this.constant);
    return { multiple, direction: this.over(multiple) };
  }
}

const NONE: readonly never[] = [];
export const ZERO = new Linear(0);

export function gcd(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : gcd(b, a % b);
}

export const fresh = (nonNegative = false): Linear => Linear.of(new Unknown(nonNegative));

/** A number that is not negative, and at most each of the limits. */
export function atMost(limits: readonly Linear[], role?: Unknown['role']): Linear {
  const unknown = new Unknown(true);
  const value = Linear.of(unknown);
  unknown.facts = limits.map((limit) => limit.minus(value));
  unknown.role = role;
  return value;
}

export function knowing(rest: Facts | undefined, holds: Linear, isAssumed = false): Facts | undefined {
  return holds.isConstant ? rest : { holds, isAssumed, rest, length: (rest?.length ?? 0) + 1 };
}

export function commonFacts(first: Facts | undefined, second: Facts | undefined): Facts | undefined {
  let [a, b] = [first, second];
  while (a && b && a !== b) {
    if (a.length >= b.length) a = a.rest;
    else b = b.rest;
  }
  return a === b ? a : undefined;
}
