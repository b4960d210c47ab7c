/** Loads and stores. Those that touch the caller's memory go into a log, from which the summary is made. */
import type { Site } from '../c/body/sources';
import type { Body, Shape } from '../c/body/tree';
import { Atoms } from './atoms';
import { atMost, type Facts, fresh, Linear, type Unknown as UnknownNumber, ZERO } from './linear';
import { ENDLESS, proves } from './prover';
import { covers, EVERYTHING, overlaps, type Ranges, withRange } from './ranges';
import { blurred, keyOf, merged, moved, type Region, Regions, type Targets } from './regions';
import { DEAD, FORGOTTEN, integer, NOTHING, pointer, type State, type Value } from './state';
import { ANY, type Unknown } from './summary';

export interface Access {
  region: Region;
  /** `reach` only tells how far a callee goes. */
  kind: 'read' | 'write' | 'reach';
  start: Linear | undefined;
  /** It goes no further; absent if that is not known. */
  end: Linear | undefined;
  /** It may well end before `end`. */
  isLimit: boolean;
  /** For a limit: a callee's loop goes all the way there. */
  isCertain?: boolean;
  facts: Facts | undefined;
  site: Site;
  /** It may not happen at all. */
  doubt: Unknown | undefined;
  /** For a read: the call has written those bytes before; or a callee may have. */
  follows: 'surely' | Unknown | undefined;
  /** The outermost loop around it. */
  loop: object | undefined;
}

type Details = Partial<Pick<Access, 'doubt' | 'follows' | 'isLimit' | 'isCertain'>>;

interface Cell {
  slot: number;
  offset: number;
  size: number;
  isPointer: boolean;
}

const MOST_CELLS = 24;
const BYTE = new Linear(255);

export class Memory {
  readonly regions: Regions;
  readonly atoms = new Atoms();
  readonly log: Access[] = [];
  /** Where each element was loaded from, so that a test of it for zero shows a string or a list. */
  readonly elements = new Map<UnknownNumber, { from: Targets; size: number }>();
  readonly textLengths = new Set<Linear>();
  readonly initial: (Value | undefined)[];
  state: State = DEAD;
  loop: object | undefined;
  /** The order of statements is not followed, so nothing is remembered from one to the next. */
  isCoarse = false;
  private readonly cells = new Map<Region, Cell[]>();
  /** The bytes that have been written on any path so far. */
  private readonly changed = new Map<Region, Ranges>();

  constructor(
    readonly body: Body,
    readonly site: Site,
  ) {
    this.regions = new Regions(site);
    this.initial = [
      ...body.locals.map(() => undefined),
      ...Array.from({ length: body.parameters }, () => integer(ZERO)),
    ];
  }

  /** The slot that counts the bytes written from the start of a parameter's memory. */
  fillSlot(parameter: number): number {
    return this.body.locals.length + parameter;
  }

  filled(parameter: number, state = this.state): Linear {
    return state.get(this.fillSlot(parameter))?.number ?? ZERO;
  }

  /** On this path the parameter is NULL, so it lacks no byte. */
  isAbsent(parameter: number): void {
    this.state.set(this.fillSlot(parameter), integer(new Linear(ENDLESS)));
    this.state.written = this.state.written.with(parameter, EVERYTHING);
  }

  note(kind: Access['kind'], targets: Targets, size: Linear | undefined, site: Site, details?: Details): void {
    for (const { region, offset: start } of targets) {
      if (!region.path) continue;
      const end = size && start?.plus(size);
      const { doubt, follows: given, isLimit = false, isCertain } = details ?? {};
      const follows =
        kind === 'read' && !given && start && end && this.isWritten(region, start, end) ? 'surely' : given;
      this.log.push({
        region,
        kind,
        start,
        end,
        isLimit,
        isCertain,
        facts: this.state.facts,
        site,
        doubt,
        follows,
        loop: this.loop,
      });
    }
  }

  private isWritten({ path }: Region, start: Linear, end: Linear): boolean {
    if (path?.length !== 1 || start.constant < 0) return false;
    if (start.isConstant && end.isConstant && covers(this.state.written[path[0]], start.constant, end.constant))
      return true;
    const filled = this.filled(path[0]);
    return filled !== ZERO && proves(filled.minus(end), this.state.facts);
  }

  /** Every one of these bytes is written. */
  fill(targets: Targets, size: Linear): void {
    const [{ region, offset: start }] = targets.length === 1 ? targets : this.regions.null.somewhere;
    if (region.path?.length !== 1 || !start || this.isCoarse) return;
    const [{ state }, [parameter], end] = [this, region.path, start.plus(size)];
    if (start.isConstant && end.isConstant)
      state.written = state.written.with(parameter, withRange(state.written[parameter], start.constant, end.constant));
    const filled = this.filled(parameter);
    const [before, beyond] = [filled.minus(start), end.minus(filled)];
    const extendsIt = before.isConstant && (before.constant === 0 || (before.constant > 0 && beyond.isNonNegative));
    if (extendsIt) state.set(this.fillSlot(parameter), integer(end));
  }

  /** What was remembered of these bytes no longer holds. */
  forget(targets: Targets, size: Linear | undefined): void {
    for (const { region, offset } of targets) {
      if (!region.isSingle) {
        if (region.isOutside) this.forgetExposed();
        continue;
      }
      const range: Ranges =
        offset?.isConstant && size?.isConstant ? [[offset.constant, offset.constant + size.constant]] : EVERYTHING;
      if (region.path || region.original)
        this.changed.set(region, withRange(this.changed.get(region) ?? [], ...range[0]));
      for (const cell of this.cells.get(region) ?? [])
        if (overlaps(range, cell.offset, cell.offset + cell.size)) this.state.set(cell.slot, FORGOTTEN);
    }
  }

  forgetExposed(): void {
    for (const [{ lost }, cells] of this.cells) if (lost) for (const { slot } of cells) this.state.set(slot, FORGOTTEN);
  }

  private cellAt(targets: Targets, { kind, size = 0 }: Shape): Cell | undefined {
    if (targets.length !== 1 || kind === 'float' || this.isCoarse) return undefined;
    const [{ region, offset: at }] = targets;
    if (!at?.isConstant || !region.isSingle) return undefined;
    const [offset, isPointer, cells] = [at.constant, kind === 'pointer', this.cells.get(region) ?? []];
    const known = cells.find((each) => each.offset === offset && each.size === size && each.isPointer === isPointer);
    if (known || cells.length >= MOST_CELLS) return known;
    const { path } = region.original ?? region;
    const isAsGiven = path && !region.lost && !overlaps(this.changed.get(region) ?? [], offset, offset + size);
    const value = !isAsGiven
      ? FORGOTTEN
      : isPointer
        ? pointer(this.regions.entry(region, offset))
        : integer(this.atoms.of({ kind: 'member', path, offset, size }, kind === 'unsigned'));
    const cell = { slot: this.initial.push(value) - 1, offset, size, isPointer };
    this.cells.set(region, [...cells, cell]);
    return cell;
  }

  /** What a pointer in a region is known to point at in some state, if anything is. */
  remembered(region: Region, offset: number, state: State): Targets | undefined {
    const cell = this.cells.get(region)?.find((each) => each.offset === offset && each.isPointer);
    const value = cell && state.get(cell.slot);
    return value === FORGOTTEN ? undefined : value?.targets;
  }

  /** The integer at the start of a region in some state, if that is known. */
  firstInteger(region: Region, state: State): Linear | undefined {
    const cell = this.cells.get(region)?.find((each) => each.offset === 0 && !each.isPointer);
    return cell && state.get(cell.slot)?.number;
  }

  heldAt(targets: Targets): Targets {
    const { regions } = this;
    let all: Targets = [];
    for (const { region, offset } of targets) all = regions.limited(merged(all, regions.held(region, keyOf(offset))));
    return all;
  }

  /** Takes a value without counting that as a read. */
  peek(targets: Targets, shape: Shape): Value {
    if (shape.kind === 'record') return pointer(targets);
    const cell = this.cellAt(targets, shape);
    const known = cell && this.state.get(cell.slot);
    if (known && known !== FORGOTTEN) return known;
    if (shape.kind === 'float') return NOTHING;
    const value = shape.kind === 'pointer' ? pointer(this.heldAt(targets)) : this.anyInteger(targets, shape);
    if (cell) this.state.set(cell.slot, value);
    return value;
  }

  private anyInteger(from: Targets, { kind, size = 0 }: Shape): Value {
    const number = size === 1 && kind === 'unsigned' ? atMost([BYTE]) : fresh(kind === 'unsigned');
    if (from.some(({ region, offset }) => region.path && !offset?.isConstant))
      this.elements.set(number.unknowns[0], { from, size });
    // As in `*(uint32_t *)&pointer`.
    const local =
      size >= this.body.pointerSize ? from.filter(({ region }) => region.kind === 'local' && !region.original) : [];
    return local.length > 0 ? integer(number, blurred(this.heldAt(local))) : integer(number);
  }

  load(targets: Targets, shape: Shape, site: Site): Value {
    this.note('read', targets, sizeOf(shape), site);
    return this.peek(targets, shape);
  }

  store(targets: Targets, shape: Shape, value: Value, site: Site): void {
    const size = sizeOf(shape);
    if (shape.kind === 'record') this.copyPointers(targets, value.targets, shape.pointers, site);
    else if (shape.kind === 'pointer') this.put(targets, value.targets, site);
    else if (value.targets.length > 0) {
      // An address that is stored as a number cannot be followed.
      if (targets.every(({ region }) => region.kind === 'local'))
        this.lose(value.targets, { answer: 'unknown', site, cause: 'unproved' });
      else this.regions.keep(value.targets, site, 'volatile' in shape && shape.volatile ? 'register' : 'static');
    }
    const cell = shape.kind === 'record' ? undefined : this.cellAt(targets, shape);
    this.note('write', targets, size, site);
    this.forget(targets, size);
    if (size) this.fill(targets, size);
    if (cell) this.state.set(cell.slot, value);
  }

  put(into: Targets, targets: Targets, site: Site): void {
    for (const { region, offset } of into) this.regions.put(region, keyOf(offset), targets, site);
  }

  copyPointers(into: Targets, from: Targets, offsets: readonly number[] | undefined, site: Site): void {
    const shape: Shape = { kind: 'pointer', size: this.body.pointerSize };
    if (!offsets) for (const { region } of into) this.regions.put(region, ANY, this.heldAt(blurred(from)), site);
    for (const by of offsets?.map((offset) => new Linear(offset)) ?? [])
      this.put(moved(into, by), this.peek(moved(from, by), shape).targets, site);
  }

  lose(targets: Targets, lost: Unknown): void {
    for (const { region } of targets) this.regions.lose(region, lost);
  }
}

const SIZES = Array.from({ length: 17 }, (_, size) => new Linear(size));
const sizeOf = ({ size }: Shape): Linear | undefined =>
  size === undefined ? undefined : (SIZES[size] ?? new Linear(size));
