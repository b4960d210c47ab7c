/**
 * Runs a body's statements in the order of the text. A jump leaves its state for its target to take up. Where jumps are
 * too tangled for that, the body is run again without regard to order, which still tells what is touched but not how far.
 */
import type { Site } from '../c/body/sources';
import type { Body, Label, Statement } from '../c/body/tree';
import { assuming, literal } from './arithmetic';
import { type Callees, Evaluator } from './evaluator';
import type { Linear } from './linear';
import { Guess } from './loops';
import { DEAD, integer, join, pointer, State, type Value } from './state';

type Of<Kind> = Extract<Statement, { kind: Kind }>;

class Tangled extends Error {}

export interface Return {
  state: State;
  value: Value | undefined;
}

const leaves = (statement: Statement | undefined): boolean =>
  statement?.kind === 'sequence'
    ? leaves(statement.statements.at(-1))
    : /^(?:break|return|goto)$/.test(statement?.kind ?? '');

export class Executor extends Evaluator {
  readonly returns: Return[] = [];
  /** States on their way to a label, to the end of a loop or a switch, or to a loop's next turn. */
  private jumps: { to: object; state: State }[] = [];
  private breakTo: object | undefined;
  private continueTo: object | undefined;
  private inSwitch: { entry: State; subject: Linear | undefined } | undefined;
  private readonly guesses = new Map<object, Guess>();
  /** Code inside a loop that its top does not lead to is being passed. */
  private isSkippingLoop = false;

  constructor(
    body: Body,
    site: Site,
    readonly callees: Callees,
  ) {
    super(body, site);
    for (const [index, { shape }] of body.locals.slice(0, body.parameters).entries()) {
      const region = this.regions.add('argument', [index]);
      const mayBeAddress = (shape.size ?? 0) >= body.pointerSize && shape.kind === 'unsigned';
      const isNumber = shape.kind === 'signed' || shape.kind === 'unsigned';
      const number = isNumber ? this.atoms.of({ kind: 'parameter', index }, shape.kind === 'unsigned') : undefined;
      const value = number
        ? integer(number, mayBeAddress || shape.size === body.pointerSize ? region.somewhere : [])
        : pointer(region.start);
      if (shape.kind === 'record') this.regions.at(index, 'local').original = region;
      this.given.push({ region, value });
    }
  }

  run(): void {
    try {
      do this.pass();
      while (this.regions.isStale);
    } catch (error) {
      if (!(error instanceof Tangled)) throw error;
      this.isCoarse = true;
      this.isSkippingLoop = false;
      this.run();
    }
  }

  private pass(): void {
    const { locals, statement } = this.body;
    this.regions.beginPass();
    this.log.length = this.returns.length = 0;
    this.jumps = [];
    this.loop = this.isCoarse ? statement : undefined;
    this.state = new State(
      this.initial,
      [],
      this.given.map(() => []),
      undefined,
    );
    for (const [index, { value }] of this.given.entries()) {
      const { inMemory, shape } = locals[index];
      if (!inMemory) this.setVariable(index, value);
      else if (shape.kind !== 'record') this.store(this.regions.at(index, 'local').start, shape, value, this.site);
    }
    this.execute(statement);
    if (this.jumps.length > 0) throw new Tangled();
    if (!this.state.isDead) this.returns.push({ state: this.state, value: undefined });
  }

  private jump(to: object | undefined): void {
    if (this.isCoarse || this.state.isDead) return;
    if (!to) throw new Tangled();
    this.jumps.push({ to, state: this.state });
    this.state = DEAD;
  }

  private meet(state: State): void {
    if (state.isDead) return;
    if (this.isSkippingLoop) throw new Tangled();
    this.spend(state.slots.length >> 4);
    this.state = join(this.state, state);
  }

  private land(at: object): void {
    const arriving = this.jumps.filter(({ to }) => to === at);
    if (arriving.length > 0) this.jumps = this.jumps.filter(({ to }) => to !== at);
    for (const { state } of arriving) this.meet(state);
  }

  /** `turn` goes from the top of a loop to the state in which it is reached again. */
  private iterate(loop: object, firstLocal: number, turn: () => void): void {
    const { state: entry, jumps, isSkippingLoop, loop: outer } = this;
    if (entry.isDead || this.isCoarse) {
      this.isSkippingLoop = entry.isDead;
      turn();
      this.isSkippingLoop = isSkippingLoop;
      return;
    }
    const guess = this.guesses.get(loop) ?? new Guess();
    this.guesses.set(loop, guess);
    const [logged, returned] = [this.log.length, this.returns.length];
    const isInner = (slot: number): boolean => slot >= firstLocal && slot < this.body.locals.length;
    this.loop ??= loop;
    for (;;) {
      const head = guess.head(entry);
      this.spend(1 + (head.slots.length >> 3));
      [this.state, this.jumps, this.log.length, this.returns.length] = [head.copy(), jumps.slice(), logged, returned];
      turn();
      if (this.state.isDead) break;
      if (guess.loosen(head, this.state, isInner)) continue;
      guess.addInvariants(entry, this.state);
      break;
    }
    this.state = DEAD;
    this.loop = outer;
  }

  private repeat(loop: Of<'loop'>): void {
    const { breakTo, continueTo } = this;
    const test = (): void => {
      const [yes, no] = this.branch(loop.test, 'loop');
      this.state = no;
      this.jump(loop);
      this.state = yes;
    };
    const turn = (): void => {
      if (loop.testsFirst) test();
      this.execute(loop.body);
      this.land(loop.test);
      if (loop.step) this.evaluate(loop.step);
      if (!loop.testsFirst) test();
    };
    [this.breakTo, this.continueTo] = [loop, loop.test];
    // `do { ... } while (0)` is no loop.
    if (!loop.testsFirst && loop.test.kind === 'number' && loop.test.value === 0) turn();
    else this.iterate(loop, loop.firstLocal, turn);
    [this.breakTo, this.continueTo] = [breakTo, continueTo];
    this.land(loop);
  }

  private select(statement: Of<'switch'>): void {
    const { breakTo, inSwitch } = this;
    const subject = this.evaluate(statement.subject).number;
    const entry = this.state;
    [this.breakTo, this.inSwitch] = [statement, { entry, subject }];
    if (!this.isCoarse) this.state = DEAD;
    this.execute(statement.body);
    [this.breakTo, this.inSwitch] = [breakTo, inSwitch];
    if (!statement.hasDefault) this.meet(entry);
    this.land(statement);
  }

  private enterCase(value: number | undefined): void {
    const { entry = DEAD, subject } = this.inSwitch ?? {};
    const state = entry.copy();
    if (subject && value !== undefined && !state.isDead && !this.isCoarse)
      state.facts = assuming(state.facts, subject.minus(literal(value)), '==', 0);
    this.meet(state);
  }

  private sequence(statements: readonly Statement[], from: number): void {
    for (let at = from; at < statements.length; at++) {
      const statement = statements[at];
      this.execute(statement);
      if (statement.kind === 'label' && statement.isLoop) {
        this.repeatFrom(statement, () => this.sequence(statements, at + 1));
        return;
      }
    }
  }

  /** A label that a later `goto` names makes a loop of the rest of its block. */
  private repeatFrom(label: Label, rest: () => void): void {
    const end = {};
    this.iterate(label, this.body.locals.length, () => {
      rest();
      this.jump(end);
      this.land(label);
    });
    this.land(end);
  }

  private giveBack({ value: given, line }: Of<'return'>): void {
    const { returns: shape } = this.body;
    let value = given && this.evaluate(given);
    if (this.state.isDead) return;
    if (value && shape?.kind === 'record') {
      const copy = this.regions.at(shape, 'new').start;
      this.copyPointers(copy, value.targets, shape.pointers, this.siteAt(line));
      value = pointer(copy);
    }
    this.returns.push({ state: this.state, value });
    if (!this.isCoarse) this.state = DEAD;
  }

  protected execute(statement: Statement): void {
    switch (statement.kind) {
      case 'evaluate':
        this.evaluate(statement.expression);
        break;
      case 'sequence':
        this.sequence(statement.statements, 0);
        break;
      case 'if': {
        const [yes, no] = this.branch(
          statement.test,
          this.loop && (leaves(statement.yes) || leaves(statement.no)) ? 'exit' : undefined,
        );
        this.state = yes;
        this.execute(statement.yes);
        const first = this.state;
        this.state = no;
        if (statement.no) this.execute(statement.no);
        this.meet(first);
        break;
      }
      case 'loop':
        this.repeat(statement);
        break;
      case 'switch':
        this.select(statement);
        break;
      case 'case':
        this.enterCase(statement.value);
        break;
      case 'label':
        this.land(statement);
        break;
      case 'goto':
        this.jump(statement.label);
        break;
      case 'return':
        this.giveBack(statement);
        break;
      default:
        this.jump(statement.kind === 'break' ? this.breakTo : this.continueTo);
    }
  }
}
