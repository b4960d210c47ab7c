/**
 * What holds at the top of a loop on every turn. The guess starts as "nothing changes". The body is run from it, and the
 * guess is loosened by what did change, until one run confirms it. Counts that move in proportion share one unknown.
 */
import { fresh, gcd, Linear, Unknown, ZERO } from './linear';
import { proves } from './prover';
import { blurred, merged, type Targets } from './regions';
import { countOf, FORGOTTEN, gapBetween, integer, pointer, type State, type Value, withCount } from './state';

/** Each slot is its value at the loop's start, plus its factor times one unknown. */
interface Group {
  factors: Map<number, number>;
  /** The unknown never goes below zero. */
  grows: boolean;
  turns?: Unknown;
  /** What the last run added to the unknown. */
  step?: Linear;
}

export class Guess {
  private groups: Group[] = [];
  /** What else a slot may point at. */
  private readonly strays = new Map<number, Targets>();
  private readonly forgotten = new Set<number>();
  /** Variables that are first set inside the loop, and whether each is an integer. */
  private readonly late = new Map<number, boolean>();

  head(entry: State): State {
    const head = entry.copy();
    for (const [slot, isInteger] of this.late)
      if (!head.get(slot)) head.set(slot, isInteger ? integer(fresh()) : pointer([]));
    for (const slot of this.forgotten) head.set(slot, FORGOTTEN);
    for (const [slot, targets] of this.strays) {
      const value = head.get(slot);
      if (value && value !== FORGOTTEN) head.set(slot, { ...value, targets: merged(value.targets, targets) });
    }
    for (const group of this.groups) {
      group.turns = new Unknown(group.grows);
      group.turns.role = 'turns';
      for (const [slot, factor] of group.factors) {
        const value = head.get(slot);
        const count = value && countOf(value);
        if (value && count) head.set(slot, withCount(value, count.plus(Linear.of(group.turns), factor)));
        else group.factors.delete(slot);
      }
    }
    return head;
  }

  /** Gives whether `back`, the state at the end of a turn, showed the guess to be too tight. */
  loosen(head: State, back: State, isInner: (slot: number) => boolean): boolean {
    const gaps = new Map<number, Linear>();
    let isWrong = false;
    for (let slot = 0; slot < back.slots.length; slot++) {
      const [before, after] = [head.get(slot), back.get(slot)];
      if (before === after || !after || before === FORGOTTEN || (!before && isInner(slot))) continue;
      isWrong = this.compare(slot, before, after, gaps) || isWrong;
    }
    const groups = this.groups.flatMap((group) => regrouped(group, gaps, back));
    isWrong ||= groups.some((group) => !this.groups.includes(group));
    const added = newGroups(gaps, back);
    this.groups = [...groups, ...added];
    return isWrong || added.length > 0;
  }

  private compare(slot: number, before: Value | undefined, after: Value, gaps: Map<number, Linear>): boolean {
    if (after === FORGOTTEN) return this.forgotten.add(slot).size > 0;
    if (!before) this.late.set(slot, after.number !== undefined);
    const gap = before && gapBetween(before, after);
    if (gap && !gap.equals(ZERO)) gaps.set(slot, gap);
    if (gap && !after.number) return false;
    const held = before?.targets ?? [];
    const strays = after.targets.filter((target) => merged(held, [target]) !== held);
    if (strays.length > 0) this.strays.set(slot, merged(this.strays.get(slot) ?? [], blurred(strays)));
    return !before || strays.length > 0;
  }

  /**
   * A limit that held at the end of every turn, and at the start of the first, held at the top of each. That is all
   * that a `do` loop has, and it tells how far any other has come when it ends.
   */
  addInvariants(entry: State, back: State): void {
    const first = this.groups[0]?.turns?.id ?? 0;
    for (const { turns, step } of this.groups) {
      if (!turns || !step?.isConstant) continue;
      for (let fact = back.facts; fact && fact !== entry.facts; fact = fact.rest) {
        const { holds, isAssumed } = fact;
        if (
          holds.factorOf(turns) >= 0 ||
          holds.unknowns.some((each) => each !== turns && !each.atom && each.id >= first)
        )
          continue;
        const limit = holds.replacing(turns, Linear.of(turns).minus(step));
        if (isAssumed || proves(limit.replacing(turns, ZERO), entry.facts))
          turns.facts = [...(turns.facts ?? []), limit];
      }
    }
  }
}

/** Gives the group itself if it held. Takes its slots out of `gaps`. */
function regrouped(group: Group, gaps: Map<number, Linear>, back: State): Group[] {
  const parts: { gap: Linear; factor: number; factors: Map<number, number> }[] = [];
  for (const [slot, factor] of group.factors) {
    const gap = gaps.get(slot) ?? ZERO;
    gaps.delete(slot);
    const part = parts.find((each) => each.gap.times(factor).equals(gap.times(each.factor)));
    if (part) part.factors.set(slot, factor);
    else parts.push({ gap, factor, factors: new Map([[slot, factor]]) });
  }
  return parts.map(({ gap, factor, factors }) => {
    const isWhole = [gap.constant, ...gap.factors].every((each) => each % factor === 0);
    const unit = isWhole ? 1 : [...factors.values()].reduce(gcd, 0);
    const step = gap.over(factor / unit);
    const grows =
      group.grows &&
      proves(
        Linear.of(group.turns ?? new Unknown())
          .times(unit)
          .plus(step),
        back.facts,
      );
    if (parts.length === 1 && isWhole && grows === group.grows) return Object.assign(group, { step });
    return { factors: new Map([...factors].map(([slot, each]) => [slot, each / unit])), grows };
  });
}

function newGroups(gaps: ReadonlyMap<number, Linear>, back: State): Group[] {
  const found: (Group & { direction: Linear; sign: number })[] = [];
  for (const [slot, gap] of gaps) {
    const { multiple, direction } = gap.split();
    let group = found.find((each) => each.direction.equals(direction));
    if (!group) {
      const sign = [1, -1].find((each) => proves(direction.times(each), back.facts));
      group = { direction, sign: sign ?? 1, grows: sign !== undefined, factors: new Map() };
      found.push(group);
    }
    group.factors.set(slot, multiple * group.sign);
  }
  return found;
}
