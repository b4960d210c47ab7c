/**
 * Which way the data behind a pointer goes. `IN` loses what the callee writes, and `OUT` what the caller had, so each
 * needs firm evidence. Names give none.
 */
import type { Flow } from '../evidence/annotations';
import { lineOf } from '../evidence/bodies';
import { firstSentence } from '../evidence/comments';
import type { Slot } from '../evidence/slots';
import * as W from '../evidence/words';
import { has } from '../evidence/words';
import { type Finding, finding } from '../suggestion';
import { firstOf, rulesAbout } from '../suggestion/rule';
import { writesAll } from './extents';
import type { Site } from './site';

interface Data extends Site {
  /** Its count, or its number of elements. */
  length?: Slot | number;
  /** A number says how much of it was filled, and only that much comes back. */
  isMeasured?: boolean;
  /** The callee goes on using it, so what one call does is not all. */
  isKept?: boolean;
}

const direction = rulesAbout<Data, Flow>();

const givenByPragma = direction({
  when: ({ slot: { field } }) => {
    const given = field.direction?.pragma && field.direction.value.direction;
    return (given === 'IN' || given === 'OUT' || given === 'INOUT') && given;
  },
  says: (given) => given,
  confidence: 'high',
  because: '',
});

const liesInWhatComesBack = direction({
  when: ({ returned }) => returned,
  says: 'IN',
  confidence: 'high',
  because: '',
});

const isConst = direction({
  when: ({ slot }) => slot.isConst,
  says: 'IN',
  confidence: 'high',
  because: 'It is const.',
});

const neverWritten = direction({
  when: ({ slot, isKept }) => !isKept && slot.effects?.written.answer === 'no' && slot.effects,
  says: 'IN',
  confidence: 'high',
  because: ({ read }, { context }) =>
    read.answer === 'yes'
      ? `It is read at ${context.bodies.cite(read.site)}, and never written.`
      : 'It is never written.',
});

const memberNeverWritten = direction({
  when: ({ slot, context }) => {
    const uses = context.bodies.usesOf(slot.field.member);
    return (
      uses.every(({ effects }) => effects.written.answer === 'no') &&
      uses.map(({ effects }) => lineOf(effects.read)).find(Boolean)
    );
  },
  says: 'IN',
  confidence: 'high',
  because: (line, { context }) => `It is read at ${context.bodies.cite(line)}, and no function writes it.`,
});

const changedInPlace = direction({
  when: ({ slot }) => lineOf(slot.effects?.written) && lineOf(slot.effects?.readFirst),
  says: 'INOUT',
  confidence: 'high',
  because: (line, { context }) => `It is read at ${context.bodies.cite(line)} before it is written.`,
});

const whollyWritten = direction({
  when: ({ slot, group, length, isKept }) =>
    !isKept &&
    slot.effects?.readFirst.answer === 'no' &&
    writesAll(slot, group, length) &&
    lineOf(slot.effects.written),
  says: 'OUT',
  confidence: 'high',
  because: (line, { context }) => `All of it is written, at ${context.bodies.cite(line)}, and none is read first.`,
});

const partlyWritten = direction({
  when: ({ slot }) => !slot.effects?.lost && lineOf(slot.effects?.written),
  says: 'INOUT',
  confidence: 'high',
  because: (line, { context }) =>
    `It is written at ${context.bodies.cite(line)}, but perhaps not all of it, so the rest must be sent to stay as it was.`,
});

const seenToBeUsedOtherwise = (slot: Slot, flow: Flow): boolean =>
  lineOf(flow === 'IN' ? slot.effects?.written : slot.effects?.readFirst) !== undefined;

const annotated = direction({
  when: ({ slot }) =>
    slot.annotation?.direction && !seenToBeUsedOtherwise(slot, slot.annotation.direction) && slot.annotation.direction,
  says: (flow) => flow,
  confidence: 'high',
  because: (_, { slot: { annotation } }) => (annotation?.count ? '' : `It is annotated ${annotation?.source}.`),
});

/** Of a room that is only marked `[out]`, the callee may fill a part. `[in]` is no evidence: the address goes in. */
const documentedAsOutput = direction({
  when: ({ slot, length, isMeasured }) =>
    slot.documented === 'OUT' && !seenToBeUsedOtherwise(slot, 'OUT') && (isMeasured || typeof length === 'number'),
  says: 'OUT',
  confidence: 'high',
  because: 'Its comment marks it [out].',
});

const documentedAsBoth = direction({
  when: ({ slot }) => slot.documented === 'INOUT',
  says: 'INOUT',
  confidence: 'high',
  because: 'Its comment marks it [in,out].',
});

const measuredAsItIsFilled = direction({
  when: (data) => data.isMeasured && seemsResult(data) && !seenToBeUsedOtherwise(data.slot, 'OUT'),
  says: 'OUT',
  because: 'It is named as a result, and only what was filled comes back.',
});

const firmDirection = firstOf(
  givenByPragma,
  liesInWhatComesBack,
  isConst,
  neverWritten,
  memberNeverWritten,
  changedInPlace,
  whollyWritten,
  partlyWritten,
  annotated,
  documentedAsOutput,
  documentedAsBoth,
  measuredAsItIsFilled,
);

export const directionOf = (data: Data): Finding<Flow> =>
  firmDirection(data) ??
  finding('INOUT', 'medium', 'Nothing firm says which way it goes, and both ways loses nothing.');

/** What the header itself states, whatever the bodies do. */
export const statedDirection = ({ annotation, documented, isConst, field }: Slot): Flow | undefined => {
  const given = field.direction?.pragma && field.direction.value.direction;
  if (given === 'IN' || given === 'OUT' || given === 'INOUT') return given;
  return isConst ? 'IN' : (annotation?.direction ?? documented);
};

const DESCRIBED_AS_RESULT = W.phrases(
  'writable|output|destination|result|resulting|receive|receives|receiving|filled|populated|return|returns|returned',
  'on success|on exit|to hold|to store|will hold|will contain|where to',
);

/** A hint only: it chooses a guess or a warning, and never by itself a direction. */
export function seemsResult({ slot, group }: Site): boolean {
  if (slot.isConst || slot.effects?.written.answer === 'no') return false;
  if (slot.effects?.readFirst.answer === 'no' || statedDirection(slot) === 'OUT') return true;
  if (has(slot.words, W.INWARD) || has(slot.words, W.BOTH_WAYS)) return false;
  if (has(slot.words, W.OUTWARD) || DESCRIBED_AS_RESULT.test(firstSentence(slot.comment))) return true;
  return group.kind !== 'record' && has(group.words, W.FILLS) && !has(group.words, W.TAKES);
}

/** A count by pointer whose value on entry means nothing. */
export function onlyComesBack(count: Slot): boolean {
  if (!count.isPointer || count.isConst) return false;
  const { readFirst } = count.effects ?? {};
  if (readFirst && readFirst.answer !== 'unknown') return readFirst.answer === 'no';
  const stated = statedDirection(count);
  if (stated) return stated === 'OUT';
  if (DESCRIBED_AS_ROOM.test(count.comment)) return false;
  return has(count.words, W.AFTERWARDS) || count.words.join() === 'o,len' || DESCRIBED_AS_FILLED.test(count.comment);
}

const DESCRIBED_AS_ROOM = W.phrases('on entry|on input|initially|capacity|available|max|maximum|size of the');
const DESCRIBED_AS_FILLED = W.phrases('written|on success|will be filled');
