/** Standing answers: rules that answer a function's calls with nobody there, for fault injection. */
import { type Context, quoted } from '../codec/scalars';
import type { Entry } from '../core/catalog';
import { CallError, Refusal } from '../core/errors';
import type { Answer, Handler, Incoming, Input, Values } from '../core/json';
import { matches } from './matching';
import { changed, checkRule, patternFor, type Rule } from './rules';
import type { Fakes, Taken } from './taking';

export interface StandOptions {
  /** Takes the calls that no rule does. */
  otherwise?: Handler;
  /** A rule has given its answer. */
  onUse?(rule: Rule, args: Values, answer: Answer): void;
}

export interface Line {
  context: Context;
  /** Any call shows a waiting target that the host is alive. */
  ping(): Promise<unknown>;
  checkAmendable(entry: Entry): Promise<void>;
}

/** Well within a target's time-out. */
const PING_MS = 500;

export async function checkRules(line: Line, entry: Entry, rules: readonly Rule[]): Promise<void> {
  if (!Array.isArray(rules)) throw new Refusal('rules', `takes a list, not ${quoted(rules as unknown as Input)}.`);
  for (const rule of rules) checkRule(line.context, entry, rule);
  if (rules.some(({ change }) => change)) await line.checkAmendable(entry);
}

export class Standing {
  /** How many calls have come, whether or not a rule took them. */
  calls = 0;
  private readonly counts = new WeakMap<Rule, { met: number; used: number }>();
  private list: readonly Rule[] = [];
  private taken?: Taken;

  private constructor(
    private readonly line: Line,
    private readonly entry: Entry,
    private readonly options: StandOptions,
  ) {}

  static async take(
    fakes: Fakes,
    line: Line,
    name: string,
    rules: readonly Rule[],
    options: StandOptions,
  ): Promise<Standing> {
    const standing = new Standing(line, line.context.catalog.find(name), options);
    await standing.setRules(rules);
    standing.taken = await fakes.take(name, (args, call) => standing.answer(args, call));
    return standing;
  }

  get role(): Taken['role'] {
    return this.taken?.role ?? 'owner';
  }

  /** How often each rule has been used. */
  get uses(): number[] {
    return this.list.map((rule) => this.countsOf(rule).used);
  }

  /** A rule that stays, as the same object, keeps its counts. If one is refused, none changes. */
  async setRules(rules: readonly Rule[]): Promise<void> {
    await checkRules(this.line, this.entry, rules);
    this.list = [...rules];
  }

  async release(): Promise<void> {
    await this.taken?.release();
  }

  /** The first rule that takes the call answers it. Every rule that the call meets counts it towards its `nth`. */
  private async answer(args: Values, call: Incoming): Promise<Answer | undefined> {
    const { list, line, entry, options } = this;
    this.calls++;
    const met = list.filter(({ when }) =>
      typeof when === 'function' ? when(args) : matches(patternFor(line.context, entry, when), args),
    );
    for (const rule of new Set(met)) this.countsOf(rule).met++;
    const rule = met.find((each) => {
      const { met: place, used } = this.countsOf(each);
      return (
        (each.nth ?? place) === place && used < Math.min(each.limit ?? Infinity, each.sequence?.length ?? Infinity)
      );
    });
    if (!rule) return options.otherwise ? ((await options.otherwise(args, call)) ?? undefined) : { pass: true };
    const turn = this.countsOf(rule).used++;
    if (rule.delay) await this.pause(rule.delay, call.signal);
    const given = rule.change
      ? { return: changed(line.context, entry, rule.change, await call.original(), args) }
      : (rule.sequence?.[turn] ?? rule.answer ?? { pass: true });
    const answer = typeof given === 'function' ? given(args) : given;
    options.onUse?.(rule, args, answer);
    return answer;
  }

  private async pause(milliseconds: number, signal: AbortSignal): Promise<void> {
    const end = performance.now() + milliseconds;
    for (let left = milliseconds; left > 0; left = end - performance.now()) {
      await new Promise((resolve) => setTimeout(resolve, Math.min(left, PING_MS)));
      if (signal.aborted) throw new CallError('CANCELLED');
      if (left > PING_MS) await this.line.ping();
    }
  }

  private countsOf(rule: Rule): { met: number; used: number } {
    const counts = this.counts.get(rule) ?? { met: 0, used: 0 };
    this.counts.set(rule, counts);
    return counts;
  }
}
