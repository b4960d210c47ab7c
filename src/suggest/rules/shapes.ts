/** Whether a pointer that nothing counts is to one element or to several, by its name, type and comment. */
import { bare } from '../../c';
import { firstSentence } from '../evidence/comments';
import { isBytes, type Slot, typeNames } from '../evidence/slots';
import * as W from '../evidence/words';
import { has, lastIsIn } from '../evidence/words';
import { firstOf, rulesAbout } from '../suggestion/rule';
import type { Site } from './site';

const DESCRIBED_AS_MANY = /^(?:\S+ ){0,5}?(?:array|buffer|vector|block of)\b/i;
const LISTS_OF_STRUCTS = W.vocabulary('array arr vec buf buffer');
const LISTS_OF_POINTERS = W.vocabulary('array arr list vec table');

export const isSizeWord = (word: string): boolean => W.LENGTH.has(word) || W.NUMBER.has(word);
export const isDeclaredAsArray = ({ field }: Slot): boolean => bare(field.declared).kind === 'array';

export function looksLikeMany(slot: Slot): boolean {
  const { words, element, comment } = slot;
  if (isDeclaredAsArray(slot) || DESCRIBED_AS_MANY.test(comment)) return true;
  if (element === 'record') return W.isPlural(words) ? !has(words, W.SETTINGS) : lastIsIn(words, LISTS_OF_STRUCTS);
  if (element === 'pointer') return W.isPlural(words) || lastIsIn(words, LISTS_OF_POINTERS);
  if (words.some(isSizeWord) && !(isBytes(slot) && words.at(-1) === 'bytes')) return false;
  if (element !== 'void' && lastIsIn(words, W.PROPERTY)) return false;
  return has(words, W.BUFFER) || (isBytes(slot) && has(words, W.BYTES)) || (element === 'byte' && has(words, W.BINARY));
}

const ONE_VALUE = W.vocabulary('data val value byte');
const ONE_UNIT = W.phrases('byte|reg|register|word|u?\\d+|char');
const ONE_RESULT = W.vocabulary('out output dst dest data');
const SMALL_VALUES = W.stems('stat flag level mode val type byte len size count num res err version index bit');
const VAGUE = W.vocabulary('out in addr address id');

const shape = rulesAbout<Site, 'one' | 'many'>();

const annotatedAsOne = shape({
  when: ({ slot }) => slot.annotation?.single && slot.element !== 'void',
  says: 'one',
  because: '',
});

const voidThatIsData = shape({
  when: ({ slot }) =>
    slot.element === 'void' &&
    (looksLikeMany(slot) ||
      slot.isConst ||
      slot.documented === 'OUT' ||
      has(slot.words, W.OUTWARD) ||
      slot.words.some((word) => word.includes('val'))),
  says: 'many',
  because: "Only the address in a 'void *' is sent, but this one seems to point at data.",
});

const voidThatNothingMakes = shape({
  when: ({ slot, group, context }) =>
    slot.element === 'void' && group.kind === 'function' && !slot.effects && !context.survey.givesVoid,
  says: 'many',
  because: "No function gives out a 'void *', so this is the caller's memory, which the callee may use.",
});

const valueOfARegister = ({ slot, group }: Site): boolean =>
  lastIsIn(slot.words, ONE_VALUE) && !slot.isConst && ONE_UNIT.test(group.words.join(' '));

const onlyResult = ({ slot, group }: Site): boolean =>
  !isBytes(slot) &&
  lastIsIn(slot.words, ONE_RESULT) &&
  !/array|buffer/i.test(slot.comment) &&
  group.slots.every((other) => other === slot || !looksLikeMany(other));

const namedAsABuffer = shape({
  when: (site) =>
    looksLikeMany(site.slot) &&
    (site.slot.element === 'record'
      ? isDeclaredAsArray(site.slot) || /\barray\b/i.test(firstSentence(site.slot.comment))
      : !valueOfARegister(site) && !onlyResult(site)),
  says: 'many',
  because: 'It seems to be a buffer, but no count goes with it.',
});

const bytesAreSeldomOne = shape({
  when: ({ slot: { element, isConst, words, comment }, group }) => {
    const isValue = SMALL_VALUES.test(words.join()) || (comment !== '' && !/\bbytes\b/i.test(comment));
    const isVague = (words.at(-1) ?? '').length < 2 || lastIsIn(words, VAGUE);
    return element === 'byte' && (isConst || !isValue || isVague || group.kind === 'record');
  },
  says: 'many',
  because: 'A pointer to bytes is seldom to just one, and no count goes with it.',
});

const oneNumberGoesByValue = shape({
  when: ({ slot, group }) =>
    slot.isConst &&
    (slot.element === 'integer' || slot.element === 'float') &&
    group.kind !== 'record' &&
    typeNames(slot.pointee ?? slot.field.type).every((name) => !/time/i.test(name)),
  says: 'many',
  because: 'One number would be passed by value, so this is probably an array.',
});

export const uncountedShape = firstOf(
  annotatedAsOne,
  voidThatIsData,
  voidThatNothingMakes,
  namedAsABuffer,
  bytesAreSeldomOne,
  oneNumberGoesByValue,
);
