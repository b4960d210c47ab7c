/** Which fields still need a decision: those whose default the compiler warns of, and those that a suggestion doubts. */
import type { Span } from '../c';
import { type Field, isNeverActive, specifiersOf } from '../scl';
import type { Topic } from '../suggest';
import { lacksLength } from './fields';

export interface Question {
  /** Fields that one pragma would settle share it, as a struct's member does wherever the struct is sent. */
  id: string;
  topic: Topic | 'link' | 'undecided' | 'supply';
  reason: string;
}

/** The questions that the compiler does not ask, by the address of a field or of a type. */
export type Doubts = ReadonlyMap<string, Question>;

const RULE_TOPICS: Record<string, Question['topic']> = {
  'DEF-1': 'string',
  'DEF-2': 'link',
  'DEF-3': 'callback',
  'DEF-4': 'union',
  'DEF-5': 'handle',
  'DEF-6': 'undecided',
};

/** The `scl_undecided` that is in force, with its advice. */
export function undecidedOf({ shape }: Field): { span: Span; advice: string } | undefined {
  const advice = shape?.value.kind === 'opaque' && shape.value.undecided;
  return advice && shape.pragma ? { span: shape.pragma.span, advice } : undefined;
}

/** Where a warning about it stands. */
export const placeOf = (field: Field): Span => undecidedOf(field)?.span ?? field.span;

function compilersQuestion(field: Field): Question | undefined {
  const topic = lacksLength(field) ? 'tail' : RULE_TOPICS[field.decision ?? ''];
  if (!topic) return undefined;
  // The compiler, too, warns once for each place.
  const { file, start } = placeOf(field);
  const reason = undecidedOf(field)?.advice ?? (field.shape ?? field.union)?.reason ?? '';
  return { id: `${topic} ${file} ${start}`, topic, reason };
}

function doubtOf(field: Field, doubts: Doubts): Question | undefined {
  if (doubts.size === 0 || field.kind === 'integer' || field.kind === 'float' || field.kind === 'struct')
    return undefined;
  const doubt = specifiersOf(field)
    .map(({ address }) => doubts.get(address))
    .find(Boolean);
  // Doubts follow a compile after a pause, and a pragma may have settled one since.
  const isSettled =
    doubt?.topic === 'supply' ? field.kind !== 'opaque' : field.shape?.pragma || field.direction?.pragma;
  return isSettled ? undefined : doubt;
}

export function questionOf(field: Field, doubts?: Doubts): Question | undefined {
  const question = compilersQuestion(field) ?? (doubts && doubtOf(field, doubts));
  return question && !field.lineage.some(isNeverActive) ? question : undefined;
}
