/** A call does to the caller's memory what its callee's summary says. */
import type { Site } from '../c/body/sources';
import type { Expression, Shape } from '../c/body/tree';
import { difference } from './arithmetic';
import { atMost, fresh, Linear, ZERO } from './linear';
import type { Memory } from './memory';
import { blurred, merged, moved, type Targets } from './regions';
import { integer, NOTHING, pointer, type Value } from './state';
import {
  ANY,
  type Atom,
  type Extent,
  type Fact,
  type Key,
  type Origin,
  type Path,
  type Pointee,
  type Quantity,
  type Summary,
  UNTOUCHED,
  type Unknown,
} from './summary';

type Call = Extract<Expression, { kind: 'call' }>;

/** The standard library's summaries have no lines of their own. */
export const AT_THE_CALL: Site = { file: '', line: 0 };

const storing = new WeakMap<Pointee, boolean>();

/** Whether it puts one of the caller's pointers anywhere in this. Nothing else matters of memory that is not followed. */
function storesArguments(pointee: Pointee): boolean {
  let stores = storing.get(pointee);
  if (stores === undefined) {
    stores =
      pointee.stores.some(({ origin }) => origin.kind === 'argument' || origin.kind === 'new') ||
      [...pointee.members.values()].some(storesArguments);
    storing.set(pointee, stores);
  }
  return stores;
}

class Application {
  private readonly pointerShape: Shape;
  /** What changes memory waits until all has been looked up, since a summary speaks of the moment of the call. */
  private readonly changes: (() => void)[] = [];

  constructor(
    private readonly memory: Memory,
    private readonly call: Call,
    private readonly args: readonly Value[],
    private readonly here: Site,
  ) {
    this.pointerShape = { kind: 'pointer', size: memory.body.pointerSize };
  }

  private siteOf({ site }: { site: Site }): Site {
    return site === AT_THE_CALL ? this.here : site;
  }

  private doubtOf(fact: Fact): Unknown | undefined {
    return fact.answer === 'unknown' ? { ...fact, site: this.siteOf(fact) } : undefined;
  }

  private through(targets: Targets, key: Key): Targets {
    if (key === ANY) return this.memory.heldAt(blurred(targets));
    return this.memory.peek(moved(targets, new Linear(key)), this.pointerShape).targets;
  }

  private targetsOf([parameter, ...keys]: Path): Targets {
    return keys.reduce((targets: Targets, key) => this.through(targets, key), this.args[parameter]?.targets ?? []);
  }

  private atom(atom: Atom): Linear | undefined {
    const { atoms } = this.memory;
    switch (atom.kind) {
      case 'parameter':
        return this.args[atom.index]?.number;
      case 'member':
        return this.memory.peek(moved(this.targetsOf(atom.path), new Linear(atom.offset)), {
          kind: 'unsigned',
          size: atom.size,
        }).number;
      case 'distance':
        return difference(atoms, this.args[atom.to] ?? NOTHING, this.args[atom.from] ?? NOTHING);
      case 'quotient':
        return atoms.quotient(this.quantity(atom.of), atom.by);
      default:
        return atoms.product(this.quantity(atom.left), this.quantity(atom.right));
    }
  }

  private quantity({ constant, terms }: Quantity): Linear {
    return terms.reduce((sum, { factor, atom }) => sum.plus(this.atom(atom) ?? fresh(), factor), new Linear(constant));
  }

  private reach(extents: readonly Extent[]): Linear | undefined {
    const firm = extents.filter(({ isLoose }) => !isLoose).map((each) => this.quantity(each));
    if (firm.length > 0) return firm.length === 1 ? firm[0] : atMost(firm, 'reach');
    return extents.length > 0 ? atMost(extents.map((each) => this.quantity(each))) : undefined;
  }

  private origin(origin: Origin): Targets {
    const { regions } = this.memory;
    if (origin.kind === 'argument')
      return moved(this.targetsOf(origin.path), origin.offset && this.quantity(origin.offset));
    if (origin.isHeld) regions.at(this.call, 'new').isHeld = true;
    return origin.kind === 'new' ? regions.at(this.call, 'new').start : regions[origin.kind].somewhere;
  }

  private origins(origins: readonly Origin[]): Targets {
    return origins.reduce((all: Targets, each) => merged(all, this.origin(each)), []);
  }

  /** Logs how far the callee goes, and gives its limit. */
  private noteReach({ extents, partialExtents, indexed }: Pointee, targets: Targets): Linear | undefined {
    const { memory } = this;
    for (const each of [...partialExtents, ...extents.filter(({ isReached, isCertain }) => isReached || isCertain)])
      memory.note('reach', targets, this.reach([each]), this.siteOf(each), {
        isLimit: !each.isReached,
        isCertain: each.isCertain,
      });
    if (extents.some(({ isReached, isCertain }) => isReached && isCertain === false))
      for (const { region } of targets) region.isOverrated = true;
    if (indexed)
      for (const step of [0, ...indexed.steps])
        memory.note('reach', moved(targets, step ? fresh().times(step) : undefined), undefined, this.siteOf(indexed));
    return this.reach(extents);
  }

  private accesses(pointee: Pointee, targets: Targets): void {
    const { memory } = this;
    const { read, written, readFirst, mayWrite, mustWrite, filled, lost } = pointee;
    const reach = targets.some(({ region }) => region.path && (!region.lost || region.path.length === 1))
      ? this.noteReach(pointee, targets)
      : undefined;
    const shifted = (start: number): Targets => moved(targets, start === 0 ? ZERO : new Linear(start));
    // What is lost needs no doubtful accesses besides.
    if (read.answer === 'yes' || (read.answer === 'unknown' && !lost)) {
      const follows = readFirst.answer === 'no' ? 'surely' : this.doubtOf(readFirst);
      const site = this.siteOf(readFirst.answer === 'yes' ? readFirst : read);
      memory.note('read', targets, reach, site, { doubt: this.doubtOf(read), follows, isLimit: true });
    }
    if (written.answer === 'no') return;
    const ranges = mayWrite?.map(([start, end]) => [shifted(start), new Linear(end - start)] as const);
    const whole = filled && this.quantity(filled);
    const details = { doubt: this.doubtOf(written), isLimit: !ranges };
    this.changes.push(() => {
      for (const [at, size] of ranges ?? [[targets, reach] as const]) {
        if (written.answer === 'yes' || !lost) memory.note('write', at, size, this.siteOf(written), details);
        memory.forget(at, size);
      }
      if (whole) memory.fill(targets, whole);
      for (const [start, end] of mustWrite) memory.fill(shifted(start), new Linear(end - start));
    });
  }

  private apply(pointee: Pointee, given: Targets): void {
    const { memory } = this;
    const targets = given.filter(({ region }) => region.kind !== 'null');
    if (pointee === UNTOUCHED || targets.length === 0) return;
    if (targets.every(({ region }) => region.isOutside) && !storesArguments(pointee)) return;
    for (const [key, member] of pointee.members) this.apply(member, this.through(targets, key));
    this.accesses(pointee, targets);
    const stores = pointee.stores.map((store) => ({ store, value: this.origin(store.origin) }));
    this.changes.push(() => {
      for (const { store, value } of stores)
        memory.put(
          moved(targets, store.offset === ANY ? undefined : new Linear(store.offset)),
          value,
          this.siteOf(store),
        );
      const { lost, kept, keptIn } = pointee;
      if (lost && kept.answer === 'yes' && lost.cause === 'kept')
        memory.regions.keep(targets, this.siteOf(kept), keptIn);
      else if (lost) memory.lose(targets, { ...lost, site: this.siteOf(lost) });
      const { formatted } = pointee;
      if (formatted) for (const { region } of targets) region.formatted ??= this.siteOf({ site: formatted });
      for (const name of ['freed', 'called', 'scanned'] as const) {
        const fact = pointee[name];
        if (fact.answer === 'yes') for (const { region } of targets) region[name] ??= this.siteOf(fact);
      }
    });
  }

  run({ parameters, rest, result, newHolds, resultIs, resultAtMost, measuresText }: Summary): Value {
    const { memory, call } = this;
    for (const [index, { targets }] of this.args.entries()) {
      const pointee = parameters[index] ?? rest;
      if (pointee) this.apply(pointee, targets);
      else this.changes.push(() => memory.lose(targets, { answer: 'unknown', site: this.here, cause: 'unproved' }));
    }
    const held = this.origins(newHolds);
    const targets = this.origins(result);
    let number = resultIs && this.quantity(resultIs);
    if (!number && resultAtMost.length > 0) {
      number = atMost(resultAtMost.map((each) => this.quantity(each)));
      number.unknowns[0].nonNegative = call.returns?.kind === 'unsigned';
    }
    if (measuresText) {
      number = fresh(call.returns?.kind === 'unsigned');
      memory.textLengths.add(number);
    }
    if (held.length > 0) memory.put(memory.regions.at(call, 'new').somewhere, held, this.here);
    for (const change of this.changes) change();
    memory.forgetExposed();
    return resultOf(call.returns, targets, number);
  }
}

function resultOf(shape: Shape | undefined, targets: Targets, number?: Linear): Value {
  if (!shape || shape.kind === 'float') return NOTHING;
  if (shape.kind === 'pointer' || shape.kind === 'record') return pointer(targets);
  return integer(number ?? fresh(shape.kind === 'unsigned'), blurred(targets));
}

/** `callee` is its summary, or why there is none. */
export function applyCall(
  memory: Memory,
  call: Call,
  args: readonly Value[],
  callee: Summary | Unknown,
  here: Site,
): Value {
  if (!('answer' in callee)) return new Application(memory, call, args, here).run(callee);
  for (const { targets } of args) memory.lose(targets, callee);
  memory.forgetExposed();
  const isNumber = call.returns?.kind === 'signed' || call.returns?.kind === 'unsigned';
  return resultOf(call.returns, isNumber ? [] : memory.regions.unknown.somewhere);
}
