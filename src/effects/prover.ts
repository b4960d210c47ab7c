/**
 * Reasons about sums by eliminating one unknown at a time with a fact that holds it, or by taking apart the paths that
 * it came from. Each question has a few steps to spend; one that runs out is not proved.
 */
import type { Atoms } from './atoms';
import { type Facts, type Fork, gcd, Linear, type Unknown } from './linear';

const STEPS = 60;
/** Only the latest facts are looked at. */
const MOST_FACTS = 32;
/** Stands for "more than any count". No number in a program is taken to be near it. */
export const ENDLESS = 2 ** 50;

function listed(facts: Facts | undefined, until?: Facts): Linear[] {
  const list: Linear[] = [];
  for (let at = facts; at && at !== until && list.length < MOST_FACTS; at = at.rest) list.push(at.holds);
  return list;
}

/** The newest, and one that the caller cannot work out if there is any. */
const next = ({ unknowns }: Linear): Unknown => unknowns.findLast(({ atom }) => !atom) ?? unknowns[unknowns.length - 1];

function onSide(fork: Fork, side: 0 | 1, goal: Linear, facts: readonly Linear[]): [Linear, Linear[]] {
  const put = (sum: Linear): Linear =>
    sum.unknowns.reduce(
      (result, each) =>
        each.fork === fork ? result.replacing(each, fork.values.get(each)?.[side] ?? Linear.of(each)) : result,
      sum,
    );
  return [put(goal), [...listed(fork.sides[side], fork.common), ...facts.map(put)]];
}

class Search {
  private steps = STEPS;
  /** The facts that the present line of reasoning has used. */
  private readonly used: Linear[] = [];

  /** Tries each unused fact in which the unknown has that sign, until `use` gives true. */
  private some(
    unknown: Unknown,
    sign: number,
    facts: readonly Linear[],
    use: (fact: Linear, size: number) => boolean,
  ): boolean {
    for (const fact of unknown.facts ? [...unknown.facts, ...facts] : facts) {
      const size = fact.factorOf(unknown) * sign;
      if (size <= 0 || this.steps < 0 || this.used.includes(fact)) continue;
      this.used.push(fact);
      const done = use(fact, size);
      this.used.pop();
      if (done) return true;
    }
    return false;
  }

  prove(given: Linear, facts: readonly Linear[]): boolean {
    if (given.isNonNegative || given.constant > ENDLESS / 2 ** 14) return true;
    if (given.isConstant || this.steps-- < 0) return false;
    const goal = given.over(given.factors.reduce(gcd, 0));
    const unknown = next(goal);
    const factor = goal.factorOf(unknown);
    // A whole number that is more than -1 is at least 0.
    const eliminate = (fact: Linear, size: number): boolean =>
      this.prove(
        goal
          .times(size)
          .plus(fact, -Math.abs(factor))
          .shifted(size - 1),
        facts,
      );
    if (this.some(unknown, Math.sign(factor), facts, eliminate)) return true;
    if (unknown.nonNegative && factor > 0 && this.prove(goal.plus(Linear.of(unknown), -factor), facts)) return true;
    const { fork } = unknown;
    return (
      fork !== undefined && this.prove(...onSide(fork, 0, goal, facts)) && this.prove(...onSide(fork, 1, goal, facts))
    );
  }

  limits(sum: Linear, facts: readonly Linear[], atoms: Atoms, isLoose: boolean, found: (limit: Limit) => void): void {
    if (sum.isOfAtoms) {
      found({ sum, isLoose: isLoose && sum.isConstant });
      return;
    }
    if (this.steps-- < 0) return;
    const unknown = next(sum);
    const factor = sum.factorOf(unknown);
    const without = sum.plus(Linear.of(unknown), -factor);
    const go = (rest: Linear, known = facts, to = found): void =>
      this.limits(rest, known, atoms, isLoose || !unknown.role, to);
    if (factor < 0 && unknown.nonNegative) go(without);
    this.some(unknown, -Math.sign(factor), facts, (fact, size) => {
      // The fact reads `size * unknown <= rest`, or the reverse.
      const rest = fact.plus(Linear.of(unknown), Math.sign(factor) * size);
      if (size === 1 || rest.factors.every((each) => each % size === 0))
        go(without.plus(rest.over(size), Math.abs(factor)));
      else if (without.isOfAtoms)
        go(rest, facts, (limit) =>
          found({ ...limit, sum: without.plus(atoms.quotient(limit.sum, size), Math.abs(factor)) }),
        );
      else if (factor % size === 0) go(without.plus(rest, Math.abs(factor) / size));
      return false;
    });
    if (unknown.fork) for (const side of [0, 1] as const) go(...onSide(unknown.fork, side, sum, facts));
  }
}

export interface Limit {
  sum: Linear;
  isLoose: boolean;
}

/** Whether the sum is surely at least zero. */
export function proves(goal: Linear, facts: Facts | undefined): boolean {
  return goal.isConstant ? goal.constant >= 0 : goal.isNonNegative || new Search().prove(goal, listed(facts));
}

/** Sums of atoms that may be limits of `sum`. One may hold on some paths only, so each must still be proved. */
export function likelyLimits(sum: Linear, facts: Facts | undefined, atoms: Atoms): Limit[] {
  const limits: Limit[] = [];
  new Search().limits(sum, sum.isOfAtoms ? [] : listed(facts), atoms, false, (limit) => limits.push(limit));
  return limits;
}
