/**
 * The pieces of memory that a function can tell apart, and which pointers each may hold. What is recorded here holds
 * for the whole call, whatever the order of its statements.
 */
import type { Site } from '../c/body/sources';
import { type Linear, ZERO } from './linear';
import { ANY, type Key, type Path, type Pointee, type Unknown } from './summary';

/** Pointers are followed this far from a parameter, and to this many places. What lies beyond is lost. */
const MOST_DEPTH = 3;
const MOST_CHILDREN = 48;
const MOST_TARGETS = 8;

export interface Target {
  region: Region;
  /** Absent if it is not known. */
  offset: Linear | undefined;
}

export type Targets = readonly Target[];

export class Region {
  readonly children = new Map<Key, Region>();
  /** The pointers that the call puts there. */
  readonly contents = new Map<Key, { targets: Targets; site: Site }>();
  readonly start: Targets = [{ region: this, offset: ZERO }];
  readonly somewhere: Targets = [{ region: this, offset: undefined }];
  /** For a struct that is passed by value, the caller's, of which it starts as a copy. */
  original: Region | undefined = undefined;
  lost: Unknown | undefined = undefined;
  /** Where it is kept out of the function's sight. */
  kept: { site: Site; in: Pointee['keptIn'] } | undefined = undefined;
  freed: Site | undefined = undefined;
  called: Site | undefined = undefined;
  scanned: Site | undefined = undefined;
  /** A callee's limit for it is more than some of its paths need. */
  isOverrated = false;
  formatted: Site | undefined = undefined;
  /** For `new`: as the origin that it came from says. */
  isHeld = false;
  /** Its contents have been asked for in this pass. */
  wasAsked = false;

  constructor(
    readonly kind: 'argument' | 'local' | 'new' | 'static' | 'unknown' | 'null',
    /** For `argument`: it is what this points at when the call begins. */
    readonly path?: Path,
  ) {}

  /** It is one object, not any of several. */
  get isSingle(): boolean {
    return this.kind === 'local' || (this.path !== undefined && !this.path.includes(ANY));
  }

  get isOutside(): boolean {
    return this.kind === 'static' || this.kind === 'unknown';
  }
}

export const keyOf = (offset: Linear | undefined): Key => (offset?.isConstant ? offset.constant : ANY);

/** All of both. A region that is in both keeps its offset only if they agree on it. Gives `a` if that covers `b`. */
export function merged(a: Targets, b: Targets): Targets {
  if (a === b || b.length === 0) return a;
  if (a.length === 0) return b;
  let result = a;
  for (const target of b) {
    const at = result.findIndex(({ region }) => region === target.region);
    const offset = result[at]?.offset;
    if (at < 0) result = [...result, target];
    else if (offset && !target.offset?.equals(offset)) result = result.with(at, target.region.somewhere[0]);
  }
  return result;
}

export const blurred = (targets: Targets): Targets =>
  targets.some(({ offset }) => offset) ? targets.map(({ region }) => region.somewhere[0]) : targets;

/** Keeps only the offsets that mean the same on every path. */
export const steady = (targets: Targets): Targets =>
  targets.every(({ offset }) => offset?.isConstant !== false)
    ? targets
    : targets.map((each) => (each.offset?.isConstant ? each : each.region.somewhere[0]));

export const moved = (targets: Targets, by: Linear | undefined): Targets =>
  by === ZERO
    ? targets
    : targets.map((each) => (each.offset ? { region: each.region, offset: by && each.offset.plus(by) } : each));

export class Regions {
  readonly all: Region[] = [];
  readonly static = new Region('static');
  readonly unknown = new Region('unknown');
  readonly null = new Region('null');
  /** A pointer was put where one had already been taken from, so the pass must be run again. */
  isStale = false;
  private readonly byPlace = new Map<object | number, Region>();
  private childCount = 0;

  constructor(private readonly site: Site) {}

  /** One for each variable, by its index, or for each call that allocates. */
  at(place: object | number, kind: 'local' | 'new'): Region {
    const region = this.byPlace.get(place) ?? this.add(kind);
    this.byPlace.set(place, region);
    return region;
  }

  add(kind: Region['kind'], path?: Path): Region {
    const region = new Region(kind, path);
    this.all.push(region);
    return region;
  }

  /** What the pointer at an offset points at when the call begins. */
  entry(holder: Region, wanted: Key): Targets {
    const { path, children } = holder.original ?? holder;
    if (!path) return [];
    const known = children.get(wanted);
    if (known && path.length <= MOST_DEPTH) return known.start;
    const isBeyond = path.length > MOST_DEPTH || this.childCount >= MOST_CHILDREN;
    const key = isBeyond ? ANY : wanted;
    const child = children.get(key) ?? this.add('argument', [...path, key]);
    if (!children.has(key)) this.childCount++;
    children.set(key, child);
    const { lost, kept } = holder;
    if (lost) this.lose(child, lost, kept);
    if (!isBeyond) return child.start;
    this.lose(child, { answer: 'unknown', site: this.site, cause: 'budget' });
    return this.unknown.somewhere;
  }

  /** Every pointer that may lie at an offset at any time. */
  held(holder: Region, key: Key): Targets {
    if (holder.isOutside) return this.unknown.somewhere;
    // All that a lost region leads to is lost, so only a parameter's own members are still worth telling apart.
    if (holder.lost) return merged(holder.path?.length === 1 ? this.entry(holder, key) : [], this.unknown.somewhere);
    holder.wasAsked = true;
    let targets = this.entry(holder, key);
    for (const [at, each] of holder.contents)
      if (key === ANY || at === key || at === ANY) targets = merged(targets, each.targets);
    return targets;
  }

  /** A pointer that may point at too many things is given up. */
  limited(targets: Targets): Targets {
    if (targets.length <= MOST_TARGETS) return targets;
    for (const { region } of targets) this.lose(region, { answer: 'unknown', site: this.site, cause: 'budget' });
    return this.unknown.somewhere;
  }

  put(holder: Region, key: Key, given: Targets, site: Site): void {
    if (holder.kind === 'null') return;
    const targets = steady(given);
    if (holder.isOutside) this.keep(targets, site, 'static');
    else if (holder.lost) for (const { region } of targets) this.lose(region, holder.lost, holder.kept);
    // Another region may be the same object, and what is taken from there would be missed.
    else if (holder.path?.includes(ANY))
      for (const { region } of targets) if (!region.path?.includes(ANY)) this.keep(region.start, site, 'argument');
    // Of a lost region, all that still matters is which parameters are kept in it.
    if (holder.isOutside || (holder.lost && !(holder.path && targets.some(({ region }) => region.path?.length === 1))))
      return;
    const old = holder.contents.get(key);
    const all = merged(old?.targets ?? [], targets);
    if (all === old?.targets || all.length === 0) return;
    const isNews = targets.some(({ region }) => region.kind !== 'null');
    holder.contents.set(key, { targets: all, site: old && !isNews ? old.site : site });
    this.isStale ||= holder.wasAsked && isNews;
  }

  keep(targets: Targets, site: Site, where: Pointee['keptIn']): void {
    for (const { region } of targets)
      this.lose(region, { answer: 'unknown', site, cause: 'kept' }, { site, in: where });
  }

  /** It passes out of sight, with all that it leads to. */
  lose(region: Region, lost: Unknown, kept?: Region['kept']): void {
    if (region.isOutside || region.kind === 'null' || (region.lost && (region.kept || !kept))) return;
    region.lost ??= lost;
    region.kept ??= kept;
    for (const child of region.children.values()) this.lose(child, lost, kept);
    for (const { targets } of region.contents.values()) for (const each of targets) this.lose(each.region, lost, kept);
    if (region.original) this.lose(region.original, lost);
  }

  beginPass(): void {
    this.isStale = false;
    for (const region of this.all) region.wasAsked = false;
  }
}
