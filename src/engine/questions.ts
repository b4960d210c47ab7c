/** Which fields still need a decision: those whose default the compiler warns of, and those that a suggestion doubts. */
import { type Field, isNeverActive, specifiersOf } from '../scl';
import type { Topic } from '../suggest';
import { lacksLength } from './fields';

export interface Question {
  topic: Topic | 'link';
  reason: string;
}

/** The suggestions that the status bar counts, by the address of a field or of a type. */
export type Doubts = ReadonlyMap<string, Question>;

const RULE_TOPICS: Record<string, Question['topic']> = {
  'DEF-1': 'string',
  'DEF-2': 'link',
  'DEF-3': 'callback',
  'DEF-4': 'union',
  'DEF-5': 'handle',
};

function compilersQuestion(field: Field): Question | undefined {
  const topic = lacksLength(field) ? 'tail' : RULE_TOPICS[field.decision ?? ''];
  return topic && { topic, reason: (field.shape ?? field.union)?.reason ?? '' };
}

function doubtOf(field: Field, doubts: Doubts): Question | undefined {
  if (doubts.size === 0 || field.kind === 'integer' || field.kind === 'float' || field.kind === 'struct')
    return undefined;
  // Doubts follow a compile after a pause, and a pragma may have settled one since.
  if (field.shape?.pragma || field.direction?.pragma) return undefined;
  return specifiersOf(field)
    .map(({ address }) => doubts.get(address))
    .find(Boolean);
}

export function questionOf(field: Field, doubts?: Doubts): Question | undefined {
  const question = compilersQuestion(field) ?? (doubts && doubtOf(field, doubts));
  return question && !field.lineage.some(isNeverActive) ? question : undefined;
}
