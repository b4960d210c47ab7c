/** A rule of evidence: when it applies, what it says, how surely, and why. Of a list of rules, the first that applies wins. */
import type { Confidence, Finding } from '.';

type Nothing = undefined | null | false | '' | 0;

interface Definition<Subject, Value, Sign> {
  /** Gives the sign that it saw: a word, a line of a body, or just `true`. */
  when(subject: Subject): Sign | Nothing;
  says: Value | ((sign: Sign, subject: Subject) => Value);
  /** `medium` unless given. */
  confidence?: Confidence;
  because: string | ((sign: Sign, subject: Subject) => string);
}

export type Rule<Subject, Value> = (subject: Subject) => Finding<Value> | undefined;

/** Gives the function that defines the rules of one question. */
export const rulesAbout =
  <Subject, Value>() =>
  <Sign>({ when, says, confidence = 'medium', because }: Definition<Subject, Value, Sign>): Rule<Subject, Value> =>
  (subject) => {
    const sign = when(subject);
    if (!sign) return undefined;
    return {
      value: says instanceof Function ? says(sign, subject) : says,
      confidence,
      reason: typeof because === 'string' ? because : because(sign, subject),
    };
  };

export const firstOf =
  <Subject, Value>(...rules: Rule<Subject, Value>[]): Rule<Subject, Value> =>
  (subject) => {
    for (const rule of rules) {
      const found = rule(subject);
      if (found) return found;
    }
    return undefined;
  };
