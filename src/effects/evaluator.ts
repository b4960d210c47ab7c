/** Runs expressions on what is known, in place of on numbers. */
import type { Site } from '../c/body/sources';
import type { Comparison, Expression, Shape, Statement } from '../c/body/tree';
import { arithmetic, assuming, difference, literal, narrowed, OPPOSITE } from './arithmetic';
import { applyCall } from './calls';
import { atMost, fresh, Linear, ZERO } from './linear';
import { Memory } from './memory';
import { blurred, merged, moved, type Region, steady, type Targets } from './regions';
import { DEAD, integer, join, Meeting, NOTHING, pointer, type State, type Value } from './state';
import type { Summary, Unknown } from './summary';
import { ANY } from './summary';

type Of<Kind> = Extract<Expression, { kind: Kind }>;

/** The steps that one function may take, over all passes and turns. docs/effects.md states it. */
const BUDGET = 250_000;
export class OverBudget extends Error {}

/** What a test decides. `loop`: whether a loop goes on. `exit`: it may end one among other causes. */
export type Purpose = 'loop' | 'exit' | undefined;

/** Gives a function's summary, or why it has none. */
export type Callees = (name: string, site: Site) => Summary | Unknown;

const ONE = new Linear(1);

export abstract class Evaluator extends Memory {
  abstract readonly callees: Callees;
  /** For each parameter, its memory and its value when the call begins. */
  readonly given: { region: Region; value: Value }[] = [];
  /** When order is not followed: all that each variable ever holds. */
  private readonly everHeld: (Value | undefined)[] = [];
  private old = NOTHING;
  private steps = 0;
  private lastSite = this.site;

  protected abstract execute(statement: Statement): void;

  protected spend(steps: number): void {
    this.steps += steps;
    if (this.steps > BUDGET) throw new OverBudget();
  }

  protected siteAt(line: number): Site {
    if (line !== this.lastSite.line) this.lastSite = { file: this.site.file, line };
    return this.lastSite;
  }

  private variableOf(address: Expression): number | undefined {
    return address.kind === 'local' && !this.body.locals[address.index].inMemory ? address.index : undefined;
  }

  private fitted(value: Value, { kind }: Shape): Value {
    if (kind === 'float') return NOTHING;
    if (kind === 'pointer' || kind === 'record') return value.number ? pointer(value.targets) : value;
    return value.number ? value : integer(fresh(kind === 'unsigned'), blurred(value.targets));
  }

  private getVariable(index: number): Value {
    const value = this.isCoarse ? this.everHeld[index] : this.state.get(index);
    return this.fitted(value ?? NOTHING, this.body.locals[index].shape);
  }

  protected setVariable(index: number, value: Value): void {
    const old = this.everHeld[index];
    if (!this.isCoarse) this.state.set(index, value);
    else if (old !== value) {
      const targets = merged(old?.targets ?? [], steady(value.targets));
      const isGiven = !old && value === this.given[index]?.value;
      this.regions.isStale ||= !old || targets !== old.targets || old.number !== undefined;
      this.everHeld[index] = isGiven ? value : pointer(targets);
    }
  }

  private assign(node: Of<'store' | 'update'>): Value {
    const variable = this.variableOf(node.address);
    const site = this.siteAt(node.line);
    const targets = variable === undefined ? this.evaluate(node.address).targets : [];
    const outer = this.old;
    if (node.kind === 'update')
      this.old = variable === undefined ? this.load(targets, node.shape, site) : this.getVariable(variable);
    const { old } = this;
    const value = this.fitted(this.evaluate(node.value), node.shape);
    this.old = outer;
    if (this.state.isDead) return value;
    if (variable === undefined) this.store(targets, node.shape, value, site);
    else this.setVariable(variable, value);
    return node.kind === 'update' && node.givesOld ? old : value;
  }

  private call(node: Of<'call'>): Value {
    const { callee } = node;
    const through = callee.kind === 'function' ? [] : this.evaluate(callee).targets;
    const args = node.args.map((each) => this.evaluate(each));
    if (this.state.isDead) return NOTHING;
    const site = this.siteAt(node.line);
    for (const { region } of through) region.called ??= site;
    const summary =
      callee.kind === 'function'
        ? this.callees(callee.name, site)
        : ({ answer: 'unknown', site, cause: 'pointer call' } as const);
    const logged = this.log.length;
    const result = applyCall(this, node, args, summary, site);
    this.spend(this.log.length - logged);
    if (node.ends && !this.isCoarse) this.state = DEAD;
    return result;
  }

  private opaque({ operands, cause, line }: Of<'opaque'>): Value {
    const values =
      operands?.map((each) => this.evaluate(each)) ?? this.given.map(({ region }) => pointer(region.start));
    if (this.state.isDead) return NOTHING;
    for (const { targets } of values) this.lose(targets, { answer: 'unknown', site: this.siteAt(line), cause });
    this.forgetExposed();
    return pointer(this.regions.unknown.somewhere);
  }

  private choice({ test, yes, no }: Of<'choice'>): Value {
    const [whenTrue, whenFalse] = this.branch(test);
    this.state = whenTrue;
    const [a, first] = [this.evaluate(yes), this.state];
    this.state = this.isCoarse ? first : whenFalse;
    const [b, second] = [this.evaluate(no), this.state];
    if (first.isDead || second.isDead) {
      this.state = join(first, second);
      return first.isDead ? b : a;
    }
    const meeting = new Meeting(first, second);
    this.state = meeting.state();
    return meeting.value(a, b);
  }

  private toPointer({ targets, number }: Value): Targets {
    if (targets.length > 0) return blurred(targets);
    return (number === ZERO ? this.regions.null : number?.isConstant ? this.regions.static : this.regions.unknown)
      .somewhere;
  }

  evaluate(node: Expression): Value {
    if (this.state.isDead) return NOTHING;
    this.spend(1);
    switch (node.kind) {
      case 'number':
        return integer(literal(node.value));
      case 'load': {
        const variable = this.variableOf(node.address);
        if (variable !== undefined) return this.getVariable(variable);
        const { targets } = this.evaluate(node.address);
        return this.state.isDead ? NOTHING : this.load(targets, node.shape, this.siteAt(node.line));
      }
      case 'store':
      case 'update':
        return this.assign(node);
      case 'old':
        return this.old;
      case 'local':
        return pointer(this.regions.at(node.index, 'local').start);
      case 'static':
      case 'function':
        return pointer(this.regions.static.somewhere);
      case 'offset': {
        const [base, by] = [this.evaluate(node.pointer), this.evaluate(node.bytes)];
        // As in `(char *)0 + address`.
        const isNull = base.targets.length === 1 && base.targets[0].region.kind === 'null';
        return pointer(isNull ? merged(base.targets, this.toPointer(by)) : moved(base.targets, by.number));
      }
      case 'arithmetic':
        return arithmetic(this.atoms, node.operator, this.evaluate(node.left), this.evaluate(node.right));
      case 'difference':
        return integer(difference(this.atoms, this.evaluate(node.left), this.evaluate(node.right)) ?? fresh());
      case 'narrow':
        return narrowed(this.evaluate(node.operand), node.shape, this.state.facts);
      case 'toPointer':
        return pointer(this.toPointer(this.evaluate(node.operand)));
      case 'toInteger':
        return integer(
          fresh(),
          blurred(
            this.evaluate(node.operand).targets.filter(({ region }) => region.kind !== 'null' && !region.isOutside),
          ),
        );
      case 'call':
        return this.call(node);
      case 'choice':
        return this.choice(node);
      case 'then':
        this.evaluate(node.left);
        return this.evaluate(node.right);
      case 'block':
        this.execute(node.body);
        return this.evaluate(node.value);
      case 'opaque':
        return this.opaque(node);
      case 'other':
        return integer(
          fresh(),
          node.operands.reduce((all: Targets, each) => merged(all, blurred(this.evaluate(each).targets)), []),
        );
      default:
        this.state = join(...this.branch(node));
        return integer(atMost([ONE]));
    }
  }

  /** The states in which a test holds, and in which it does not. Only a constant rules one out. */
  protected branch(test: Expression, purpose?: Purpose): [State, State] {
    if (this.state.isDead) return [DEAD, DEAD];
    if (test.kind === 'number' && !this.isCoarse) return test.value === 0 ? [DEAD, this.state] : [this.state, DEAD];
    if (test.kind === 'not') return this.branch(test.operand, purpose && 'exit').reverse() as [State, State];
    if (test.kind === 'and' || test.kind === 'or') {
      const [yes, no] = this.branch(test.left, test.kind === 'and' ? purpose : purpose && 'exit');
      this.state = test.kind === 'and' ? yes : no;
      const [laterYes, laterNo] = this.branch(test.right, purpose && 'exit');
      this.spend(yes.slots.length >> 5);
      return test.kind === 'and' ? [laterYes, join(no, laterNo)] : [join(yes, laterYes), laterNo];
    }
    if (test.kind === 'compare') return this.compare(test, purpose);
    this.evaluate(test);
    return [this.state, this.state.copy()];
  }

  /** `tested` is compared with zero. Only of a byte does any way out of a loop count. */
  private noteScan(tested: Value, purpose: Purpose): void {
    const element = tested.number?.unknowns.length === 1 ? this.elements.get(tested.number.unknowns[0]) : undefined;
    if (element && (element.size === 1 || purpose === 'loop'))
      for (const { region } of element.from) region.scanned ??= this.lastSite;
    if (purpose !== 'loop') return;
    for (const { region } of tested.targets) {
      const list = region.path?.at(-1) === ANY && this.regions.all.find((each) => each.children.get(ANY) === region);
      if (list) list.scanned ??= this.lastSite;
    }
  }

  private compare({ operator, left, right, unsigned }: Of<'compare'>, purpose: Purpose): [State, State] {
    const [a, b] = [this.evaluate(left), this.evaluate(right)];
    const states: [State, State] = [this.state, this.state.copy()];
    if (this.state.isDead) return states;
    const isZero = b.number === ZERO || (b.targets.length === 1 && b.targets[0].region.kind === 'null');
    const isEquality = operator === '==' || operator === '!=';
    if (isZero && isEquality && purpose) this.noteScan(a, purpose);
    if (this.isCoarse) return states;
    const gap = difference(this.atoms, a, b);
    const turns =
      purpose === 'loop'
        ? gap?.unknowns.findLast(({ role, nonNegative }) => role === 'turns' && nonNegative)
        : undefined;
    // A loop that steps towards its limit stops there.
    const side = isZero && unsigned ? 1 : gap && turns ? -Math.sign(gap.factorOf(turns)) : 0;
    const parameter = isZero && !a.number ? this.given.findIndex(({ value }) => value === a) : -1;
    for (const [index, holds] of ([operator, OPPOSITE[operator]] as Comparison[]).entries()) {
      this.state = states[index];
      if (gap) this.state.facts = assuming(this.state.facts, gap, holds, index === 0 || unsigned ? side : 0);
      if (parameter >= 0 && holds === '==') this.isAbsent(parameter);
    }
    return states;
  }
}
