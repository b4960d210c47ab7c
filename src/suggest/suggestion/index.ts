/** What is proposed, as plain data. */
import type { Loc } from '../../c';

/**
 * `high`: an annotation, a comment or the type says so. `medium`: names and positions agree on it.
 * `low`: an open question. Its pragmas, if it has any, are a guess that is never applied unasked.
 */
export type Confidence = 'high' | 'medium' | 'low';

export type Topic = 'buffer' | 'string' | 'direction' | 'handle' | 'callback' | 'union' | 'tail' | 'values';

export interface Proposal {
  topic: Topic;
  confidence: Confidence;
  /** Sentences: the evidence, or the question. */
  reason: string;
  /** In order, each without `#pragma`. */
  pragmas: string[];
  /** Left undecided, it is sent as one element though it probably has more. */
  misleads?: boolean;
}

export interface Suggestion extends Proposal {
  /** Unique among those of a unit, and the same after other pragmas are added. */
  id: string;
  /** The specifier of what it is about. */
  target: string;
  /** The `Field.address` of that. */
  address: string;
  /** The function, callback or type under which it is listed. */
  owner: string;
  /** The functions whose calls it affects. */
  functions: Set<string>;
  loc?: Loc;
  /** The default is sound already: the pragmas only confirm it, or name values. */
  optional: boolean;
  /** What the default would do wrong, where the compiler has no warning of its own. */
  warning?: string;
  /** The ids of those that must be applied before it. */
  needs: string[];
}

export const isConfident = ({ confidence }: Pick<Proposal, 'confidence'>): boolean => confidence !== 'low';

const RANK: Confidence[] = ['low', 'medium', 'high'];

export function weakest(...levels: Confidence[]): Confidence {
  return RANK[Math.min(...levels.map((level) => RANK.indexOf(level)))];
}

/** One conclusion, and what supports it. */
export interface Finding<T> {
  value: T;
  confidence: Confidence;
  reason: string;
}

export const finding = <T>(value: T, confidence: Confidence, reason: string): Finding<T> => ({
  value,
  confidence,
  reason,
});

export const sentences = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(' ');
