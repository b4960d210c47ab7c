/** What is proposed, as plain data. */
import { baseName, type Loc } from '../../c';
import type { Site } from '../../effects';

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
  /** Something seems to come back through it. */
  isResult?: boolean;
  /** For a handle that nothing supplies: a warning that says so. */
  lack?: string;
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
  /** The lines that the reason cites. Its text has each as `siteLabel` gives it. */
  sites: Site[];
  /** For an open question about a pointer: the pragmas that refuse calls until it is answered. */
  undecided?: string[];
}

/** As a reason names a line: `impl.c:12`. */
export const siteLabel = ({ file, line }: Site): string => `${baseName(file)}:${line}`;

/** What is applied unasked: a confident suggestion, or what keeps an open one from doing harm. */
export const appliedPragmas = (each: Suggestion): string[] =>
  isConfident(each) ? each.pragmas : (each.undecided ?? []);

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
