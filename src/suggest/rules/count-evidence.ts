/** How strongly comments, names and positions tie one integer to one buffer. */
import { bare, isInteger } from '../../c';
import { isBasic } from '../../scl/fields/type-facts';
import { firstSentence, mentions } from '../evidence/comments';
import { type Group, isBytes, type Slot, typeNames } from '../evidence/slots';
import * as W from '../evidence/words';
import { alike, has, lastIsIn } from '../evidence/words';
import { firstOf, type Rule, rulesAbout } from '../suggestion/rule';
import { isDeclaredAsArray, isSizeWord, looksLikeMany } from './shapes';

/** Weakest first. Below `plausible`, a pair is only a guess. */
const STRENGTHS = [
  'none',
  'doubtful',
  'possible',
  'plausible',
  'near',
  'beside',
  'in order',
  'same side',
  'alike',
  'akin',
  'namesake',
  'documented',
  'annotated',
] as const;
export type Strength = (typeof STRENGTHS)[number];

export const rankOf = (strength: Strength): number => STRENGTHS.indexOf(strength);
export const isAtLeast = ({ strength }: { strength: Strength }, least: Strength): boolean =>
  rankOf(strength) >= rankOf(least);

export interface Count {
  slot: Slot;
  /** The words that say what it counts. */
  stem: string[];
  /** Its name or its comment says that it is a count; otherwise only its type or its place could. */
  evident: boolean;
}

const SIZE_PROSE =
  /^(?:\W*(?:in|out|inout)\W+)?(?:[\w'`-]+,? ){0,5}?(?:size|length|(?:number|amount|count|#) of|how many|capacity)\b/i;
const NO_COUNT_PROSE = W.phrases('timeout|(milli|micro)?seconds|ticks|iterations|retries|offset|index|step size');
/** With `§` in place of the count's name. */
const STATED_LENGTH =
  /§[`'"]* (?:bytes|octets|elements|entries|items|characters|words|samples)|(?:(?:length|size)(?: of| is| at least|=)?|must be(?: at least)?) [`'"*]*§(?![`'"]* ?[*/+-] )/i;
const FORMULA = /\b(?:length|size)(?: of| is|:)? ([(`]*\w+[`)]* ?(?:[*+/]|(?<= )-|-(?=\d))[\w ()`*+/-]*[\w)])/i;
const SIZE_TYPES = W.stems('size(_t|i|iptr)?$ len(gth)?(_t)?$');
/** `nfds` and `nevents` are `n` and a plural; `outl` is `out` and `l`. */
const JOINED_COUNT = /^n([a-z]{2,}s|read|written)$|^(in|out)l$/;
/** A `port_num` is one port, and `num_ports` several. */
const ORDINALS = W.vocabulary('num number nr nb');
const NEVER_OF_A_BUFFER = W.stems('^stack ^min ^retry');
const WHAT_IS_LEFT = W.vocabulary('avail available left remaining');
const UNITS = W.vocabulary('byte bit word char elem');
const SINGLE_NUMBERS = W.vocabulary('err error num number');
const OFFSETS = W.stems('off index start pos');

const isSizeType = ({ field, pointee }: Slot): boolean =>
  typeNames(pointee ?? field.type).some((name) => SIZE_TYPES.test(name));

export function asCount(slot: Slot): Count | undefined {
  const { field, pointee, words, comment } = slot;
  const type = slot.isPointer && pointee ? pointee : field.type;
  if (!isInteger(type) || bare(type).kind === 'enum' || isBasic(type, '_Bool') || slot.element === 'char')
    return undefined;
  if (slot.isPointer && field.member && slot.element === 'byte') return undefined;
  if (slot.isPointer && (isDeclaredAsArray(slot) || (slot.element === 'byte' && words.at(-1) === 'bytes')))
    return undefined;
  const joined = words.length === 1 ? JOINED_COUNT.exec(words[0]) : null;
  const isMaximum = words[0] === 'max' && (words.length === 1 || W.isPlural(words));
  // A running total says how far a stream has come, and not how much room it has.
  if (field.member && words[0] === 'total' && !words.some(isSizeWord)) return undefined;
  const named =
    words.some(isSizeWord) ||
    (!!field.member && has(words, WHAT_IS_LEFT)) ||
    joined !== null ||
    words.join() === 'l' ||
    isMaximum;
  if (has(words, W.NOT_A_COUNT) && !(named && words.length > 1 && !NEVER_OF_A_BUFFER.test(words[0]))) return undefined;
  if (slot.isPointer && !named && W.isPlural(words)) return undefined;
  const isOrdinal = words.length > 1 && lastIsIn(words, ORDINALS);
  const opening = firstSentence(comment);
  const described =
    SIZE_PROSE.test(opening) && !NO_COUNT_PROSE.test(opening) && (named || !slot.isPointer || isSizeType(slot));
  const stem = joined && !isSizeWord(words[0]) ? [joined[1] ?? joined[2]] : words.filter((word) => !isSizeWord(word));
  return { slot, stem, evident: (named && !isOrdinal) || described };
}

/** As in "of length taps + block - 1". */
export function lengthFormula({ comment }: Slot, { slots }: Group): string | undefined {
  const formula = FORMULA.exec(comment)?.[1];
  const names: string[] = formula?.match(/\w+/g) ?? [];
  return slots.some(({ name, isPointer }) => !isPointer && names.includes(name)) ? formula : undefined;
}

/** In `size_in_bytes` the word `in` names no side. */
export const sideOfCount = ({ words }: Slot): ReturnType<typeof W.sideOf> =>
  W.sideOf(words.filter((word, at) => word !== 'in' || at === 0 || !UNITS.has(W.singular(words[at + 1] ?? ''))));

interface Pair extends Count {
  buffer: Slot;
  group: Group;
  /** All the pointers of the group that could be buffers. */
  candidates: Slot[];
  /** From the buffer to the count: 1 if the count comes next. */
  distance: number;
  /** The count's name does not say what it counts. */
  isGeneric: boolean;
  /** The buffer looks like several elements. */
  many: boolean;
}

const tie = rulesAbout<Pair, Strength>();

const countDescribesBuffer = tie({
  when: ({ slot, evident, buffer }) =>
    evident && mentions(firstSentence(slot.comment), buffer.name) && SIZE_PROSE.test(slot.comment),
  says: 'documented',
  because: (_, { slot, buffer }) => `The comment on '${slot.name}' says that it is the size of '${buffer.name}'.`,
});

const bufferDescribesCount = tie({
  when: ({ slot: { name }, evident, buffer: { comment } }) =>
    name &&
    comment.includes(name) &&
    (evident || mentions(comment, name)) &&
    STATED_LENGTH.test(comment.replace(/\w+/g, (word) => (word === name ? '§' : word))),
  says: 'documented',
  because: (_, { slot }) => `Its comment gives '${slot.name}' as its length.`,
});

function likeness({ stem, buffer, distance }: Pair): Strength | undefined {
  const covers = (some: readonly string[], all: readonly string[]): boolean =>
    some.length > 0 && some.every((word) => all.some((other) => alike(word, other)));
  if (covers(stem, buffer.words) && covers(buffer.words, stem)) return 'namesake';
  const telling = (words: readonly string[]): string[] =>
    words.filter((word, index) => !W.FILLER.has(word) || (word === 'in' && index === 0));
  const [own, other] = [telling(stem), telling(buffer.words)];
  if (covers(own, other) && covers(other, own)) return 'akin';
  const isPart = covers(own, other) || (covers(other, own) && distance === 1);
  const isInitial = own.length === 1 && own[0].length === 1 && other[0]?.startsWith(own[0]);
  const fillers = own.length === 0 ? stem.filter((word) => word !== 'p') : [];
  return isPart || isInitial || covers(fillers, buffer.words) ? 'alike' : undefined;
}

const namedAfterIt = tie({
  when: (pair) => {
    const { stem, evident, buffer, candidates, group, many } = pair;
    const isNamesake = (each: Slot): boolean => each.words.join() === stem.join();
    const isAnothers = stem.length > 0 && !isNamesake(buffer) && candidates.some(isNamesake);
    const strength = evident && !isAnothers && likeness(pair);
    const isOneStruct = buffer.element === 'record' && !many && (buffer.index === 0 || strength === 'alike');
    return !(isOneStruct && group.kind !== 'record') && strength;
  },
  says: (strength) => strength,
  because: (_, { slot }) => `'${slot.name}' is named as its count.`,
});

const namedForTheOtherSide = tie({
  when: (pair) => {
    const [own, other] = [sideOfCount(pair.slot), W.sideOf(pair.buffer.words)];
    return pair.evident && isBytes(pair.buffer) && other && own !== other && own;
  },
  says: (_, pair) => (byPosition(pair) ? 'doubtful' : 'none'),
  because: (side, { slot }) => `'${slot.name}' is near it, but is named for the ${side}.`,
});

const namedForTheSameSide = tie({
  when: ({ slot, evident, buffer, group, distance }) => {
    const side = W.sideOf(buffer.words);
    const isOnly = group.slots.every((each) => each === buffer || !isBytes(each) || W.sideOf(each.words) !== side);
    return (
      evident && isBytes(buffer) && !slot.isPointer && distance > 0 && isOnly && sideOfCount(slot) === side && side
    );
  },
  says: 'same side',
  because: (side, { slot }) => `'${slot.name}' is named for the ${side} too.`,
});

/** As in `(src, dst, src_size, dst_size)`: a row of buffers, and then at least as many lengths. */
const inTheSameOrder = tie({
  when: ({ evident, buffer, group: { slots }, distance }) => {
    const isBuffer = (each?: Slot): boolean => each?.isPointer === true && isBytes(each) && looksLikeMany(each);
    const isLength = (each?: Slot): boolean => each !== undefined && !each.isPointer && has(each.words, W.LENGTH);
    if (!evident || distance < 2 || !isBuffer(buffer)) return false;
    let [first, end] = [buffer.index, buffer.index];
    while (isBuffer(slots[first - 1])) first--;
    while (isBuffer(slots[end])) end++;
    return distance === end - first && Array.from({ length: distance }, (_, at) => slots[end + at]).every(isLength);
  },
  says: 'in order',
  because: (_, { slot }) => `The lengths follow the buffers in the same order, which gives it '${slot.name}'.`,
});

/** A rule of position. One that says `none` rules the pair out. */
const placed = (when: (pair: Pair) => boolean | undefined, says: Strength | ((pair: Pair) => Strength)) =>
  tie({
    when,
    says: (_, pair) => (typeof says === 'string' ? says : says(pair)),
    because: (_, { slot, distance, evident }) =>
      `'${slot.name}' ${distance > 0 ? 'follows' : 'precedes'} it, and is ${evident ? 'named or described as' : 'of the type of'} a count.`,
  });

const isRaw = ({ element }: Slot): boolean => element === 'byte' || element === 'void';
const isNameless = ({ slot, buffer }: Pair): boolean =>
  !slot.isPointer && slot.words.length + buffer.words.length === 0;
const isConstText = ({ buffer }: Pair): boolean => buffer.element === 'char' && buffer.isConst;
const isPlainText = (pair: Pair): boolean => isConstText(pair) && !pair.many;
const isOfObjects = ({ buffer }: Pair): boolean => buffer.element === 'record' || buffer.element === 'pointer';
const countsThings = ({ slot }: Pair): boolean => has(slot.words, W.NUMBER) || /number of/i.test(slot.comment);
const isOneNumber = ({ buffer, many }: Pair): boolean => !isBytes(buffer) && !many;

const sizeTypeAfterIt = placed(
  ({ slot, buffer, evident, distance, many }) =>
    !evident && distance === 1 && isSizeType(slot) && (isBytes(buffer) || many),
  'plausible',
);
const namelessAfterBytes = placed(
  (pair) => {
    const { buffer, evident, distance } = pair;
    return (
      !evident && isNameless(pair) && distance === 1 && isRaw(buffer) && (buffer.isConst || buffer.element === 'byte')
    );
  },
  ({ slot, group: { slots } }) =>
    slot === slots.at(-1) || slots[slot.index + 1].element === 'function' ? 'plausible' : 'possible',
);
const namelessBeforeAList = tie({
  when: (pair) =>
    !pair.evident &&
    isNameless(pair) &&
    pair.group.kind === 'callback' &&
    pair.distance === -1 &&
    pair.buffer.element === 'pointer' &&
    isBasic(pair.slot.field.type, 'int'),
  says: 'plausible',
  because: "An 'int' and then an array of pointers are a count and a list.",
});
const notNamedAsACount = placed(({ evident }) => !evident, 'none');

const besideAPathOrName = placed(
  (pair) => isConstText(pair) && has(pair.buffer.words, W.TERMINATED),
  ({ slot, distance, isGeneric }) =>
    distance === 1 && isGeneric && slot.words.join().includes('len') ? 'beside' : 'none',
);

const apartFromObjects = placed((pair) => isOfObjects(pair) && Math.abs(pair.distance) !== 1, 'none');
const besideManyObjects = placed(
  (pair) => isOfObjects(pair) && pair.many,
  (pair) => (pair.isGeneric || countsThings(pair) ? (pair.distance > 0 ? 'beside' : 'near') : 'possible'),
);
const afterPointers = placed(
  ({ buffer, isGeneric, distance }) => buffer.element === 'pointer' && isGeneric && distance === 1,
  'near',
);
const afterOneObject = placed(isOfObjects, (pair) => {
  if (!pair.isGeneric || pair.distance !== 1 || pair.buffer.index === 0 || pair.slot.isPointer) return 'none';
  return countsThings(pair) ? 'plausible' : 'possible';
});

const apartFromOneChoice = placed(
  ({ buffer, many, distance }) =>
    buffer.pointee && bare(buffer.pointee).kind === 'enum' && !many && !W.isPlural(buffer.words) && distance !== 1,
  'none',
);
const besideOneNumber = placed((pair) => isOneNumber(pair) && lastIsIn(pair.buffer.words, SINGLE_NUMBERS), 'none');
/** An algorithm decides how large its state is. */
const besideAState = placed(({ buffer }) => !isBytes(buffer) && buffer.words.at(-1) === 'state', 'possible');
const twoResultsSideBySide = placed(
  (pair) => pair.slot.isPointer && isOneNumber(pair) && !W.isPlural(pair.buffer.words),
  'none',
);
/** In a struct, neighbours often have nothing to do with each other. */
const mereNeighbours = placed(({ slot, buffer, group, distance, isGeneric }) => {
  const isNamedAsCount = slot.words.some(isSizeWord) || slot.words.length === 1;
  const belongs = isNamedAsCount && (isGeneric || has(buffer.words, W.BUFFER));
  return group.kind === 'record' && Math.abs(distance) === 1 && !belongs;
}, 'possible');

const notALengthOfText = placed(
  (pair) => isPlainText(pair) && Math.abs(pair.distance) === 1 && (!pair.isGeneric || pair.slot.words.includes('max')),
  'none',
);
const awaitedByTheNextBuffer = placed(({ slot, buffer, group, candidates, distance, many }) => {
  const [next, afterNext] = group.slots.slice(slot.index + 1);
  const isAwaited = candidates.includes(next) && looksLikeMany(next) && !(afterNext && asCount(afterNext)?.evident);
  return distance === 1 && slot.isPointer && !many && !buffer.isConst && isAwaited;
}, 'possible');
const numberAfterText = placed(
  (pair) => pair.distance === 1 && isPlainText(pair) && (pair.slot.isPointer || !has(pair.slot.words, W.LENGTH)),
  'possible',
);
const rightAfterIt = placed(
  ({ distance }) => distance === 1,
  ({ buffer, isGeneric, many }) => (isGeneric ? 'beside' : many || isRaw(buffer) ? 'near' : 'plausible'),
);
const rightBeforeIt = placed(
  ({ distance }) => distance === -1,
  (pair) => {
    if (pair.isGeneric) return isPlainText(pair) ? 'plausible' : 'near';
    return pair.many && !has(pair.buffer.words, W.BYTES) ? 'plausible' : 'possible';
  },
);

const theOnlyCount = tie({
  when: ({ buffer, group, isGeneric, many }) => isGeneric && (many || isRaw(buffer)) && group.kind !== 'record',
  says: (_, { slot, buffer, group, candidates }) => {
    const isOnly = candidates.every((each) => each === buffer || !(looksLikeMany(each) || isRaw(each)));
    const between = group.slots.slice(Math.min(slot.index, buffer.index) + 1, Math.max(slot.index, buffer.index));
    return isOnly && !between.some(({ words }) => OFFSETS.test(words.join())) ? 'plausible' : 'doubtful';
  },
  because: (_, { slot }) => `'${slot.name}' is the only count, though it does not stand beside it.`,
});

const unlessNone =
  (rule: Rule<Pair, Strength>): Rule<Pair, Strength> =>
  (pair) => {
    const found = rule(pair);
    return found?.value === 'none' ? undefined : found;
  };

const byPosition = unlessNone(
  firstOf(
    sizeTypeAfterIt,
    namelessAfterBytes,
    namelessBeforeAList,
    notNamedAsACount,
    besideAPathOrName,
    apartFromObjects,
    besideManyObjects,
    afterPointers,
    afterOneObject,
    apartFromOneChoice,
    besideOneNumber,
    besideAState,
    twoResultsSideBySide,
    mereNeighbours,
    notALengthOfText,
    awaitedByTheNextBuffer,
    numberAfterText,
    rightAfterIt,
    rightBeforeIt,
    theOnlyCount,
  ),
);

const strongest = unlessNone(
  firstOf(
    countDescribesBuffer,
    bufferDescribesCount,
    namedAfterIt,
    namedForTheOtherSide,
    namedForTheSameSide,
    inTheSameOrder,
    byPosition,
  ),
);

export function tieOf(count: Count, buffer: Slot, group: Group, candidates: Slot[]): ReturnType<typeof strongest> {
  const { slot, stem } = count;
  const isGeneric = stem.every((word) => W.FILLER.has(word)) || !slot.words.some(isSizeWord);
  const distance = slot.index - buffer.index;
  return strongest({ ...count, buffer, group, candidates, distance, isGeneric, many: looksLikeMany(buffer) });
}
