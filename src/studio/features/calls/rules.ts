/** From the Owner view's choices to a standing answer, and its wording. */
import type { Rule } from '../../../host/answers/rules';
import type { Entry } from '../../../host/core/catalog';
import { Refusal } from '../../../host/core/errors';
import { type Answer, briefList, type Json, parseJson, type Result, type Values } from '../../../host/core/json';
import { nextId, resultValues } from './parts';

export interface Choices {
  /** `=name` stands for the calls in which that parameter has a value. */
  calls: 'every' | 'once' | 'nth' | `=${string}`;
  nth: string;
  equals: string;
  action: 'answer' | 'pass' | 'to' | 'plus' | 'times';
  operand: string;
  delay: string;
}

export const FIRST_CHOICES: Choices = {
  calls: 'every',
  nth: '1',
  equals: '',
  action: 'answer',
  operand: '',
  delay: '',
};

/** The typed answer to a call with these arguments. With none, it is as the form shows it. */
export type Output = (args?: Values) => Answer;

export interface DescribedRule {
  id: number;
  rule: Rule;
  text: string;
}

/** JSON, or else a name or text as it was typed. */
function typedValue(field: string, text: string): Json {
  if (text.trim() === '') throw new Refusal(field, 'is empty.');
  try {
    return parseJson(text);
  } catch {
    return text.trim();
  }
}

function numberOf(field: string, text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new Refusal(field, `takes a number, not "${text}".`);
  return Number(text);
}

function actionOf(entry: Entry, { action, operand }: Choices, output: Output): [Rule, string] {
  switch (action) {
    case 'answer': {
      const shown = output();
      const hasOuts = Object.keys(shown.out ?? {}).length > 0;
      const values = briefList(resultValues(entry, JSON.parse(JSON.stringify({ out: {}, ...shown })) as Result));
      return [{ answer: hasOuts ? output : shown }, `answer ${values || 'with nothing'}`];
    }
    case 'pass':
      return [{}, 'run the original'];
    case 'to':
      return [{ change: { to: typedValue('Operand', operand) } }, `run the original, and return ${operand}`];
    default:
      return [
        { change: { [action]: numberOf('Operand', operand) } },
        `run the original, and ${action === 'plus' ? 'add' : 'multiply by'} ${operand}`,
      ];
  }
}

export function ruleOf(entry: Entry, choices: Choices, output: Output): DescribedRule {
  const { calls } = choices;
  const [rule, does] = actionOf(entry, choices, output);
  let which = 'Every call';
  if (calls === 'once') {
    which = 'Once';
    rule.limit = 1;
  } else if (calls === 'nth') {
    rule.nth = numberOf('Number', choices.nth);
    which = `Call ${rule.nth}`;
  } else if (calls !== 'every') {
    rule.when = { [calls.slice(1)]: typedValue('Value', choices.equals) };
    which = `When ${calls.slice(1)} is ${choices.equals}`;
  }
  if (choices.delay.trim()) rule.delay = numberOf('Delay', choices.delay);
  return { id: nextId(), rule, text: `${which}: ${rule.delay ? `wait ${rule.delay} ms, then ` : ''}${does}` };
}
