/** Turns what a run has logged into the function's summary. */
import type { Site } from '../c/body/sources';
import { quantityOf } from './atoms';
import type { Executor } from './executor';
import { type Bounded, type Candidate, limitsOf } from './extents';
import { gcd, type Linear, type Unknown, ZERO } from './linear';
import type { Access } from './memory';
import { proves } from './prover';
import { commonRanges, EVERYTHING, type Ranges, withRange } from './ranges';
import { merged, type Region, type Target, type Targets } from './regions';
import {
  ANY,
  type Extent,
  FACTS,
  type Fact,
  type Key,
  losing,
  NO,
  type Origin,
  type Pointee,
  type Store,
  type Summary,
  UNTOUCHED,
} from './summary';

const MOST_RETURNS = 6;
const MOST_RANGES = 16;

const yesAt = (site: Site | undefined): Fact => (site ? { answer: 'yes', site } : NO);
const isFixed = (access: Access): access is Access & Record<'start' | 'end', Linear> =>
  access.start?.isConstant === true && access.end?.isConstant === true;

function factOf(accesses: readonly Access[]): Fact {
  const sure = accesses.find(({ doubt }) => !doubt);
  return sure ? yesAt(sure.site) : (accesses[0]?.doubt ?? NO);
}

/** A read comes first if no write before it, or on an earlier turn of its loop, can have been to the same bytes. */
function readFirstOf(accesses: readonly Access[]): Fact {
  const writes = accesses.flatMap((access, at) => (access.kind === 'write' ? { access, at } : []));
  let fact = NO;
  for (const [at, read] of accesses.entries()) {
    if (read.kind !== 'read' || read.follows === 'surely') continue;
    const mayPrecede = ({ access: write, at: writeAt }: (typeof writes)[number]): boolean => {
      if (
        isFixed(read) &&
        isFixed(write) &&
        (write.end.constant <= read.start.constant || read.end.constant <= write.start.constant)
      )
        return false;
      return (
        writeAt < at ||
        (read.loop !== undefined && read.loop === write.loop && !(write.start && read.start?.equals(write.start)))
      );
    };
    const doubt = read.doubt ?? read.follows;
    if (!doubt && !writes.some(mayPrecede)) return yesAt(read.site);
    if (fact === NO) fact = doubt ?? { answer: 'unknown', site: read.site, cause: 'unproved' };
  }
  return fact;
}

function indexingOf(accesses: readonly Access[]): Pointee['indexed'] {
  const indexed = accesses.filter(({ start }) => !start?.isConstant || start.constant < 0);
  const steps = new Set(indexed.map(({ start }) => start?.factors.reduce(gcd, 0) ?? 0).filter(Boolean));
  return indexed.length > 0 ? { site: indexed[0].site, steps: [...steps].slice(0, 4) } : undefined;
}

/** Whether the access ends at `limit`, or does on the last turn of its loop. */
function meets({ end, facts, isLimit, isCertain }: Access & Bounded, limit: Linear): boolean {
  const gap = limit.minus(end);
  if (isLimit && !isCertain) return false;
  if (gap.isConstant) return gap.constant === 0;
  const left = gap.over(Math.abs(gap.split().multiple));
  const isStepped = ({ atom, role }: Unknown, at: number): boolean =>
    atom !== undefined || (role === 'turns' && Math.abs(left.factors[at]) === 1);
  if (!left.unknowns.every(isStepped)) return false;
  // The loop's own test may speak of a quotient's dividend.
  const divided = left.unknowns.flatMap((unknown) =>
    unknown.atom?.kind === 'quotient' && left.factorOf(unknown) === 1
      ? (unknown.facts ?? []).flatMap((each) =>
          each.factorOf(unknown) < 0 ? each.plus(left, -each.factorOf(unknown)) : [],
        )
      : [],
  );
  const tests = [left, ...divided].map((each) => each.split().direction);
  for (let fact = facts; fact; fact = fact.rest) {
    const { direction } = fact.holds.split();
    if (tests.some((each) => each.equals(direction))) return true;
  }
  return false;
}

class Summarizer {
  private readonly accesses = new Map<Region, Access[]>();
  private readonly kept = new Map<Region, { site: Site; in: Pointee['keptIn']; isDoubtful?: boolean }>();
  /** The allocated memory that the caller gets. */
  private readonly handedOut = new Set<Region>();
  private readonly stores = new Map<Region, Store[]>();

  constructor(private readonly run: Executor) {
    for (const access of run.log)
      if (!this.accesses.get(access.region)?.push(access)) this.accesses.set(access.region, [access]);
  }

  /** Of allocated memory that is handed out through `holder`, or else as the result. */
  private isHeld({ region, offset }: Target, holder?: Region): boolean {
    if (region.isHeld || region.kept || region.lost || !offset?.isConstant || offset.constant !== 0) return true;
    const holds = (other: Region): boolean =>
      [...other.contents.values()].some(({ targets }) => targets.some((each) => each.region === region));
    return [...this.run.regions.all].some((other) => other !== holder && other.kind !== 'local' && holds(other));
  }

  private originsOf(targets: Targets, holder?: Region): Origin[] {
    const kinds = new Set<'new' | 'static' | 'unknown'>();
    const origins = targets.flatMap(({ region, offset }): Origin | [] => {
      if (region.path)
        return { kind: 'argument', path: region.path, offset: offset?.isOfAtoms ? quantityOf(offset) : undefined };
      if (region.kind === 'new') this.handedOut.add(region);
      // What else refers to allocated memory, once that is out of sight, may also put pointers in it.
      if (region.kind === 'new' || region.kind === 'static') kinds.add(region.kind);
      else if (region.kind !== 'null') kinds.add('unknown');
      return [];
    });
    const isHeld = targets.some((each) => each.region.kind === 'new' && this.isHeld(each, holder));
    return [...origins, ...[...kinds].map((kind): Origin => (kind === 'new' && isHeld ? { kind, isHeld } : { kind }))];
  }

  private keep(targets: Targets, site: Site, where: Pointee['keptIn'], isDoubtful = false): void {
    for (const { region } of targets)
      if (this.kept.get(region)?.isDoubtful !== false) this.kept.set(region, { site, in: where, isDoubtful });
  }

  private findStores(holder: Region): Store[] {
    return [...holder.contents].flatMap(([key, { targets, site }]) => {
      const atReturns =
        key === ANY ? [undefined] : this.run.returns.map(({ state }) => this.run.remembered(holder, key, state));
      const stays = ({ region }: Target): boolean =>
        atReturns.some((held) => held?.some((each) => each.region === region) ?? true);
      const left = targets.filter(stays);
      const mayBeCleared = targets.some(({ region }) => region.kind === 'null') && atReturns.includes(undefined);
      // A cursor that moves on along its own buffer keeps nothing new.
      this.keep(
        left.filter(({ region }) => region !== holder.children.get(key)),
        site,
        'argument',
        mayBeCleared,
      );
      return this.originsOf(left, holder).map((origin) => ({ offset: key, origin, site }));
    });
  }

  private reach(region: Region, accesses: readonly Access[]): Pick<Pointee, 'extents' | 'partialExtents' | 'filled'> {
    const { run } = this;
    const bounded = accesses.filter((access): access is Access & Bounded => access.end !== undefined);
    if (bounded.length === 0) return { extents: [], partialExtents: [] };
    const isRoot = region.path?.length === 1;
    const isWhole =
      !region.lost &&
      accesses.every(({ kind, start, end }) => (end || kind === 'reach') && !(start?.isConstant && start.constant < 0));
    // A test such as `if (length < 4) return` makes the length a limit of accesses that do not mention it.
    const width = bounded[0].start && bounded[0].end.minus(bounded[0].start);
    const units = new Set([1, width?.isConstant ? width.constant : 1]);
    const counts =
      isRoot && isWhole
        ? run.given.flatMap(({ value }) => [...units].flatMap((unit) => value.number?.times(unit) ?? []))
        : [];
    const { all, some } = limitsOf(bounded, run.atoms, counts);
    const extentOf = ({ sum, site, isLoose }: Candidate): Extent => {
      const isReached = bounded.some(({ end, isLimit }) => !isLimit && end.equals(sum));
      // As when a mode has each item take one byte or two.
      const hasRival = some.some(
        (other) =>
          !other.sum.isConstant && !other.sum.minus(sum).isConstant && !all.some((each) => each.sum.equals(other.sum)),
      );
      const isCertain = !isLoose && !hasRival && !region.isOverrated && bounded.some((each) => meets(each, sum));
      return { ...quantityOf(sum), site, isLoose, isReached, isCertain };
    };
    if (!isWhole || all.length === 0)
      return { extents: [], partialExtents: some.map((each) => ({ ...extentOf(each), isCertain: false })) };
    const isFilled = ({ sum }: Candidate): boolean =>
      run.returns.every(({ state }) => proves(run.filled(region.path?.[0] ?? 0, state).minus(sum), state.facts));
    const filled =
      isRoot && !run.isCoarse && accesses.some(({ kind }) => kind === 'write') ? all.find(isFilled) : undefined;
    return { extents: all.map(extentOf), partialExtents: [], filled: filled && extentOf(filled) };
  }

  private mustWrite({ path }: Region): Ranges {
    if (path?.length !== 1) return [];
    const ranges = this.run.returns.reduce(
      (common, { state }) => commonRanges(common, state.written[path[0]]),
      EVERYTHING,
    );
    return ranges.filter(([start, end]) => start >= 0 && Number.isFinite(end));
  }

  private holdsTextLength(region: Region): boolean {
    const { returns, textLengths } = this.run;
    if (textLengths.size === 0) return false;
    const left = returns.map(({ state }) => this.run.firstInteger(region, state));
    const isLength = (number: Linear | undefined): boolean => [...textLengths].some((each) => number?.equals(each));
    // On a way out for an error it is zero, or as it was.
    return (
      left.some(isLength) &&
      left.every((each) => isLength(each) || each?.equals(ZERO) || (each?.isOfAtoms && !each.isConstant))
    );
  }

  private pointee(region: Region): Pointee {
    const accesses = this.accesses.get(region) ?? [];
    const writes = accesses.filter(({ kind }) => kind === 'write');
    const mayWrite = writes.every(isFixed)
      ? writes.reduce((all: Ranges, { start, end }) => withRange(all, start.constant, end.constant), [])
      : undefined;
    const members = new Map<Key, Pointee>();
    for (const [key, child] of region.children) {
      const member = this.pointee(child);
      if (member !== UNTOUCHED && !(region.lost && addsNothing(member))) members.set(key, member);
    }
    const kept = region.kept ?? this.kept.get(region);
    const isDoubtful = !region.kept && this.kept.get(region)?.isDoubtful;
    const pointee: Pointee = {
      read: factOf(accesses.filter(({ kind }) => kind === 'read')),
      written: factOf(writes),
      readFirst: readFirstOf(accesses),
      scanned: yesAt(region.scanned),
      holdsTextLength: this.holdsTextLength(region),
      formatted: region.formatted,
      kept: kept && isDoubtful ? { answer: 'unknown', site: kept.site, cause: 'unproved' } : yesAt(kept?.site),
      keptIn: kept?.in,
      freed: yesAt(region.freed),
      called: yesAt(region.called),
      ...this.reach(region, accesses),
      indexed: indexingOf(accesses),
      mayWrite: mayWrite && mayWrite.length <= MOST_RANGES ? mayWrite : undefined,
      mustWrite: this.mustWrite(region),
      members,
      stores: this.stores.get(region) ?? [],
    };
    if (region.lost)
      return losing(pointee, region.kept ? { answer: 'unknown', site: region.kept.site, cause: 'kept' } : region.lost);
    return members.size === 0 && FACTS.every((name) => pointee[name] === NO) ? UNTOUCHED : pointee;
  }

  private resultLimits(): Pick<Summary, 'resultIs' | 'resultAtMost'> {
    const { returns, atoms, site } = this.run;
    const numbers = returns.flatMap(({ value, state }) =>
      value?.number ? { end: value.number, facts: state.facts, site } : [],
    );
    if (numbers.length === 0 || numbers.length < returns.length || numbers.length > MOST_RETURNS)
      return { resultAtMost: [] };
    const [{ end }] = numbers;
    if (end.isOfAtoms && numbers.every((each) => each.end.equals(end)))
      return { resultIs: quantityOf(end), resultAtMost: [] };
    if (numbers.every((each) => each.end.isConstant)) return { resultAtMost: [] };
    const counts = this.run.given.flatMap(({ value }) => value.number ?? []);
    return { resultAtMost: limitsOf(numbers, atoms, counts).all.map(({ sum }) => quantityOf(sum)) };
  }

  summary(): Summary {
    const { regions, returns, given } = this.run;
    const result = this.originsOf(returns.reduce((all: Targets, { value }) => merged(all, value?.targets ?? []), []));
    for (const region of regions.all) if (region.path) this.stores.set(region, this.findStores(region));
    const newHolds: Origin[] = [];
    for (const region of this.handedOut) {
      if (region.lost) newHolds.push({ kind: 'unknown' });
      for (const { targets, site } of region.contents.values()) {
        this.keep(targets, site, 'result');
        newHolds.push(...this.originsOf(targets));
      }
    }
    const distinct = new Map(newHolds.map((each) => [JSON.stringify(each), each]));
    return {
      parameters: given.map(({ region }) => this.pointee(region)),
      result,
      newHolds: [...distinct.values()],
      ...this.resultLimits(),
    };
  }
}

/** Nothing is known of it beyond that its holder is lost. */
const addsNothing = (pointee: Pointee): boolean =>
  pointee.members.size === 0 && FACTS.every((name) => pointee[name].answer !== 'yes' || name === 'kept');

export const summarize = (run: Executor): Summary => new Summarizer(run).summary();
