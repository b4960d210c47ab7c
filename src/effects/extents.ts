/** The limits that all of a set of numbers have, in terms that the caller knows. */
import type { Site } from '../c/body/sources';
import type { Atoms } from './atoms';
import type { Facts, Linear } from './linear';
import { type Limit, likelyLimits, proves } from './prover';

export interface Bounded {
  end: Linear;
  facts: Facts | undefined;
  site: Site;
}

export interface Candidate extends Limit {
  site: Site;
}

const MOST_CANDIDATES = 6;
/** Of so many accesses at varying offsets, the limits are sought. All are then checked. */
const MOST_SOURCES = 12;

/** Of those that differ only by a constant, under the same facts, the greatest stands for all. */
function greatest(numbers: readonly Bounded[]): Bounded[] {
  const byFacts = new Map<Facts | undefined, Bounded[]>();
  for (const each of numbers) {
    const alike = byFacts.get(each.facts) ?? [];
    const at = alike.findIndex(({ end }) => end.shifted(each.end.constant - end.constant).equals(each.end));
    if (at < 0) byFacts.set(each.facts, [...alike, each]);
    else if (each.end.constant > alike[at].end.constant) alike[at] = each;
  }
  return [...byFacts.values()].flat();
}

const tightest = (candidates: readonly Candidate[]): Candidate[] =>
  candidates.filter((each) => !candidates.some((other) => other !== each && each.sum.minus(other.sum).isNonNegative));

/** `all` hold for every number, and `some` for at least one. `others` are tried too, after those that the code suggests. */
export function limitsOf(
  given: readonly Bounded[],
  atoms: Atoms,
  others: readonly Linear[] = [],
): { all: Candidate[]; some: Candidate[] } {
  const numbers = greatest(given).sort((a, b) => Number(a.end.isConstant) - Number(b.end.isConstant));
  const found: Candidate[] = [];
  let largest: Candidate | undefined;
  for (const [index, { end, facts, site }] of numbers.entries()) {
    if (index >= MOST_SOURCES && !end.isConstant) continue;
    const limits = likelyLimits(end, facts, atoms).map((limit) => ({ ...limit, site }));
    const isNew = ({ sum }: Limit, at: number): boolean =>
      ![...found, ...limits.slice(0, at)].some((each) => each.sum.equals(sum));
    for (const each of tightest(limits.filter(isNew).filter(({ sum }) => proves(sum.minus(end), facts)))) {
      if (!each.sum.isConstant) found.push(each);
      else if (!largest || each.sum.constant > largest.sum.constant) largest = each;
    }
  }
  const some = [...found.slice(0, MOST_CANDIDATES), ...(largest ? [largest] : [])];
  const { site } = some[0] ?? numbers[0];
  const more = others
    .filter((sum) => !some.some((each) => each.sum.equals(sum)))
    .map((sum) => ({ sum, site, isLoose: false }));
  const holds = ({ sum }: Candidate): boolean => numbers.every(({ end, facts }) => proves(sum.minus(end), facts));
  return { some: tightest(some), all: tightest([...some, ...more].filter(holds)) };
}
