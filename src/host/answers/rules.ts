/** The rules of standing answers, and what is wrong with one. */
import { isShared } from '../../scl/language/payload';
import { checkNames } from '../codec/accept';
import { Exchange } from '../codec/exchange';
import { type Context, quoted, readFloat, readInteger, showFloat } from '../codec/scalars';
import type { Entry } from '../core/catalog';
import { Refusal } from '../core/errors';
import type { Answer, Input, Inputs, Json, Values } from '../core/json';
import { patternOf } from './matching';

/** A value in its place, a number scaled and then shifted, or whatever a function gives. */
export type Change = { to: Input } | { times?: number; plus?: number } | ((result: Json, args: Values) => Input);

type Given = Answer | ((args: Values) => Answer);

/** It gives one of `answer`, `sequence` and `change`. With none, the target's own function runs. */
export interface Rule {
  /** Only for calls whose arguments have these values, or that pass this test. */
  when?: Inputs | ((args: Values) => boolean);
  /** Only for the nth of those, from 1. */
  nth?: number;
  /** It is used up after this many calls. */
  limit?: number;
  /** Milliseconds to wait first. */
  delay?: number;
  answer?: Given;
  /** One for each call. Then the rule is used up. */
  sequence?: Given[];
  /** Runs the target's own function, and changes what it returns. */
  change?: Change;
}

const PARTS = ['when', 'nth', 'limit', 'delay', 'answer', 'sequence', 'change'];
/** A call from the target is given up after ten minutes. */
const LONGEST_DELAY = 590_000;

export const patternFor = (context: Context, { name, parameters }: Entry, when: Inputs | undefined): Values =>
  patternOf(context, parameters, when, '', `a parameter of ${name}`);

/** Whether a result can be encoded with no call at hand, and takes nothing on the target for that. */
function standsAlone({ catalog }: Context, entry: Entry): boolean {
  const { returns } = entry;
  const takers = catalog.shape.holdersOf(
    (node) => isShared(node) || node.kind === 'callback' || (node.kind === 'opaque' && catalog.shares(entry)),
  );
  return returns !== undefined && !takers.has(returns) && !catalog.shape.hasOutsideRefs(returns);
}

/** An answer's buffers depend on the call, so only its result can be checked beforehand. */
function checkAnswer(context: Context, entry: Entry, answer: Given): void {
  if (typeof answer === 'function') return;
  const given = checkNames(answer as Inputs, 'answer', ['return', 'out', 'pass'], 'a part of an answer', '');
  const outs = entry.parameters.filter(({ node }) => context.catalog.holdsOuts(node)).map(({ name }) => name);
  checkNames(given.out, 'out', outs, `a parameter of ${entry.name} that comes back`, '');
  if (!given.pass && standsAlone(context, entry)) new Exchange(context, entry).encodeResult(given.return);
}

function checkChange(context: Context, entry: Entry, change: Change): void {
  if (entry.returns === undefined) throw new Refusal('change', `has no result to work on: ${entry.name} returns void.`);
  if (typeof change === 'function') return;
  const { to, ...terms } = checkNames(change, 'change', ['to', 'times', 'plus'], 'a part of a change');
  const { kind } = context.catalog.nodes[entry.returns];
  if (to !== undefined && Object.keys(terms).length > 0)
    throw new Refusal('change', "takes 'to', or 'times' and 'plus', but not both.");
  if (to !== undefined) checkAnswer(context, entry, { return: to });
  else if (kind !== 'integer' && kind !== 'float') throw new Refusal('change', "takes 'to': the result is no number.");
  for (const [name, term] of Object.entries(terms))
    if (term !== undefined && !Number.isFinite(term)) throw new Refusal(name, `takes a number, not ${quoted(term)}.`);
}

/** Throws the `Refusal` of a rule that could never work. */
export function checkRule(context: Context, entry: Entry, rule: Rule): void {
  checkNames(rule as Inputs, 'rule', PARTS, 'a part of a rule', '');
  const { when, nth, limit, delay, answer, sequence, change } = rule;
  if (typeof when !== 'function') patternFor(context, entry, when);
  for (const [name, count] of Object.entries({ nth, limit })) {
    if (count !== undefined && !(Number.isInteger(count) && count >= 1))
      throw new Refusal(name, `takes a whole number from 1, not ${quoted(count)}.`);
  }
  if (delay !== undefined && !(typeof delay === 'number' && delay >= 0 && delay <= LONGEST_DELAY))
    throw new Refusal('delay', `takes 0 to ${LONGEST_DELAY} milliseconds, not ${quoted(delay)}.`);
  if ([answer, sequence, change].filter((each) => each !== undefined).length > 1)
    throw new Refusal('rule', "takes only one of 'answer', 'sequence' and 'change'.");
  if (sequence !== undefined && !(Array.isArray(sequence) && sequence.length > 0))
    throw new Refusal('sequence', 'takes a list of answers.');
  for (const each of sequence ?? (answer === undefined ? [] : [answer])) checkAnswer(context, entry, each);
  if (change !== undefined) checkChange(context, entry, change);
}

/** An integer is rounded to the nearest, and stays exact at any width unless it is scaled by a fraction. */
export function changed(
  { catalog }: Context,
  { returns = 0 }: Entry,
  change: Change,
  result: Json,
  args: Values,
): Input {
  if (typeof change === 'function') return change(result, args);
  if ('to' in change && change.to !== undefined) return change.to;
  const { times = 1, plus = 0 } = change as { times?: number; plus?: number };
  const node = catalog.nodes[returns];
  if (node.kind === 'float') return showFloat(node, readFloat(catalog, node, result, 'return') * times + plus);
  if (node.kind !== 'integer') return result;
  const value = readInteger(
    catalog,
    { ...node, values: undefined, names: node.values ?? node.names },
    result,
    'return',
  );
  if (!Number.isInteger(times) || !Number.isInteger(plus)) return Math.round(Number(value) * times + plus);
  const exact = value * BigInt(times) + BigInt(plus);
  return Number.isSafeInteger(Number(exact)) ? Number(exact) : `${exact}`;
}
