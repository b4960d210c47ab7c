/**
 * Which integer counts which buffer, by the header alone. Every pair is as strong as its best evidence, and the pairs
 * are taken strongest first. A count is then shared only by buffers that plainly go together, as a source and a
 * destination do.
 */
import { elementSize, type Group, isBytes, type Slot } from '../evidence/slots';
import * as W from '../evidence/words';
import { has } from '../evidence/words';
import type { Finding } from '../suggestion';
import {
  asCount,
  type Count,
  isAtLeast,
  lengthFormula,
  rankOf,
  type Strength,
  sideOfCount,
  tieOf,
} from './count-evidence';
import { isDeclaredAsArray, isSizeWord, looksLikeMany } from './shapes';

export interface Counted extends Finding<Slot> {
  strength: Strength;
  /** A second count, by pointer, that says how much was filled. */
  filled?: Slot;
  /** The count is only a part of the length. */
  isFormula?: boolean;
}

/** These change how much data there is, so that one count cannot serve for both sides. */
const RESIZES = W.stems(
  'encode decode compress flate hex base\\d hash digest sha\\d md\\d mac\\b sign conver escape pack wrap sample utf cat\\b crc decim interp',
);
/** Right after a count, or after one list that it counts. */
const NEAR = 2;
const ITEMS = W.stems('elem item memb');

function counted(value: Slot, strength: Strength, reason: string): Counted {
  const [isStated, isSure] = [isAtLeast({ strength }, 'documented'), isAtLeast({ strength }, 'plausible')];
  return { value, strength, reason, confidence: isStated ? 'high' : isSure ? 'medium' : 'low' };
}

const formula = (count: Slot, reason: string): Counted => ({
  ...counted(count, 'doubtful', `${reason}.`),
  isFormula: true,
});

function goTogether(a: Slot, b: Slot, group: Group): boolean {
  if (elementSize(a) !== elementSize(b) || a.element === 'record' || b.element === 'record') return false;
  if (isDeclaredAsArray(a) && !isDeclaredAsArray(b)) return false;
  const opposed = (x: Slot, y: Slot): boolean =>
    (has(x.words, W.OUTWARD) || x.words.join() === 'to') &&
    (has(y.words, W.INWARD) || (y.isConst && /^[a-z]?\d?$|^data$/.test(y.words.join(''))));
  const numbered = (slot: Slot): string => slot.words.join().replace(/\d+$|(?<=^|,)[a-z]$/, '');
  const areTwins = numbered(a) === numbered(b) && (a.words.length > 0 || group.kind === 'callback');
  return opposed(a, b) || opposed(b, a) || (areTwins && a.element === b.element);
}

/** Lists that stand side by side, as in `(n, keys, values)`, with one element for each thing counted. */
function areParallel(a: Slot, b: Slot, count: Slot): boolean {
  const isList = (slot: Slot): boolean => W.isPlural(slot.words) && slot.element !== 'void' && slot.element !== 'char';
  return Math.abs(a.index - b.index) === 1 && isList(a) && isList(b) && !has(count.words, W.LENGTH);
}

function shared(buffer: Slot, other: Slot, count: Slot, group: Group): Counted | undefined {
  if (areParallel(buffer, other, count))
    return counted(count, 'plausible', `It is a list beside '${other.name}', so '${count.name}' counts both.`);
  if (count.isPointer || !goTogether(buffer, other, group)) return undefined;
  const isBetween = (count.index - buffer.index) * (count.index - other.index) < 0;
  const isOthers =
    sideOfCount(count) !== undefined ||
    count.words.some(
      (word) => !isSizeWord(word) && !W.FILLER.has(word) && other.words.some((each) => each.startsWith(word)),
    );
  const isSure = !isBetween && !isOthers && !RESIZES.test(group.words.join(' '));
  const reason = `It goes with '${other.name}', so '${count.name}' ${isSure ? 'counts' : 'may count'} both.`;
  return counted(count, isSure ? 'plausible' : 'doubtful', reason);
}

const isSure = (each: Counted | undefined): boolean => each !== undefined && isAtLeast(each, 'plausible');

type Pair = Counted & { buffer: Slot };

/** Among equals: a buffer that looks like one, a count by value, and the nearest, a count after its buffer first. */
function inOrder(a: Pair, b: Pair): number {
  const gap = ({ value, buffer }: Pair): number => Math.abs(value.index - buffer.index);
  const isPlaced = !isAtLeast(a, 'in order');
  return (
    rankOf(b.strength) - rankOf(a.strength) ||
    (isPlaced ? +looksLikeMany(b.buffer) - +looksLikeMany(a.buffer) : +a.value.isPointer - +b.value.isPointer) ||
    gap(a) - gap(b) ||
    a.buffer.index - b.buffer.index ||
    b.value.index - a.value.index
  );
}

/** `pointers` are those that could be buffers. */
export function pairCounts(group: Group, pointers: Slot[]): Map<Slot, Counted> {
  const found = new Map<Slot, Counted>();
  if (pointers.length === 0) return found;
  const counts = group.slots.flatMap((slot) => asCount(slot) ?? []);
  const candidates = pointers.filter(
    (slot) =>
      slot.annotation?.count ||
      !counts.some((count) => count.slot === slot && count.evident && !W.isPlural(slot.words)),
  );
  const named = (name: string | undefined): Slot | undefined => group.slots.find((slot) => slot.name === name);
  const taken = new Map<Slot, Strength>();
  const pairs: Pair[] = [];
  for (const buffer of candidates) {
    const { annotation } = buffer;
    const stated = named(annotation?.count);
    if (stated) {
      const reason = `It is annotated ${annotation?.source}.`;
      found.set(buffer, { ...counted(stated, 'annotated', reason), filled: named(annotation?.filled) });
      taken.set(stated, 'annotated');
    }
    if (annotation?.count || (annotation?.single && !isBytes(buffer))) continue;
    const described = counts.length > 0 && lengthFormula(buffer, group);
    if (described) found.set(buffer, formula(counts[0].slot, `Its comment gives its length as '${described}'`));
    for (const count of described ? [] : counts) {
      const tie = count.slot !== buffer && tieOf(count, buffer, group, candidates);
      if (tie) pairs.push({ ...counted(count.slot, tie.value, tie.reason), buffer });
    }
  }
  for (const { buffer, ...pair } of pairs.sort(inOrder)) {
    const { value: count, strength } = pair;
    const [earlier, rival] = [found.get(buffer), taken.get(count)];
    if (!earlier) {
      const mayShare = isAtLeast(pair, 'documented') || (isAtLeast(pair, 'alike') && rival === strength);
      if (rival && !mayShare) continue;
      found.set(buffer, pair);
      if (isSure(pair)) taken.set(count, strength);
    } else if (!earlier.filled && !buffer.isConst && !rival && isAtLeast(pair, 'alike')) {
      // Of two counts that are named after one buffer, that by value is its room.
      if (count.isPointer === earlier.value.isPointer) continue;
      const [room, filled] = count.isPointer ? [earlier, pair] : [pair, earlier];
      found.set(buffer, { ...earlier, value: room.value, reason: room.reason, filled: filled.value });
      taken.set(count, strength);
    }
  }
  const free = counts.filter(({ slot }) => !taken.has(slot));
  for (const [buffer, each] of found) if (each.strength !== 'annotated') found.set(buffer, refined(buffer, each, free));
  for (const buffer of candidates) {
    if (buffer.annotation?.count || buffer.annotation?.single || found.get(buffer)?.isFormula) continue;
    for (const [other, each] of found) {
      if (isSure(found.get(buffer))) break;
      const share = other !== buffer && isSure(each) && shared(buffer, other, each.value, group);
      if (!share) continue;
      found.set(buffer, share);
      // In `encode(in, out, length)`, the count only happens to stand beside the output.
      const isSource = buffer.isConst && buffer.element !== 'char' && !other.isConst && buffer.index < other.index;
      if (isSource && !isSure(share) && !isAtLeast(each, 'in order') && RESIZES.test(group.words.join(' ')))
        found.set(other, counted(each.value, 'doubtful', `${each.reason} But it may count '${buffer.name}'.`));
    }
  }
  for (const buffer of group.kind === 'record' ? [] : candidates) {
    const count = !found.has(buffer) && !buffer.annotation && numberBefore(buffer, counts);
    if (count) found.set(buffer, counted(count, 'possible', `'${count.name}' comes before it, and may count it.`));
  }
  return found;
}

/** Taking a list for one element would lose the rest, so a number of things that may be its count makes it a question. */
function numberBefore(buffer: Slot, counts: readonly Count[]): Slot | undefined {
  if (isBytes(buffer) || has(buffer.words, W.SETTINGS)) return undefined;
  const count = counts.findLast(
    ({ slot, evident }) => evident && !slot.isPointer && slot.index < buffer.index && has(slot.words, W.NUMBER),
  )?.slot;
  const isNear = count && buffer.isConst && buffer.index - count.index <= NEAR;
  return isNear || W.isPlural(buffer.words) ? count : undefined;
}

/** Looks at what stands next to the count: a second factor, the room, or the number filled. */
function refined(buffer: Slot, found: Counted, free: Count[]): Counted {
  const { value: count } = found;
  if (found.filled) return found;
  const isGeneric = ({ stem }: Count): boolean => stem.every((word) => W.FILLER.has(word));
  const before = free.find(({ slot }) => slot.index === count.index - 1 && count.index === buffer.index - 1);
  const next = free.find(({ slot }) => slot.index === Math.max(count.index, buffer.index) + 1);
  if (count.isPointer) {
    // In `sink(data, size, &data_size)`, what comes back is how much was taken.
    const between = free.find(({ slot }) => slot.index === buffer.index + 1 && slot.index < count.index);
    if (between?.evident && !between.slot.isPointer && isGeneric(between))
      return {
        ...found,
        value: between.slot,
        filled: buffer.isConst ? undefined : count,
        reason: `'${between.slot.name}' follows it.`,
      };
    const room = [before, next].find((each) => each?.evident && !each.slot.isPointer && isGeneric(each))?.slot;
    return room && !buffer.isConst
      ? { ...found, value: room, filled: count, reason: `'${room.name}' is its room.` }
      : found;
  }
  if (!next) return found;
  if (next.slot.isPointer) {
    const isFilled =
      !buffer.isConst &&
      !next.slot.isConst &&
      (next.evident || next.slot.element !== 'byte' || !W.sideOf(next.slot.words)) &&
      sideOfCount(next.slot) !== 'source' &&
      ((next.evident && isGeneric(next)) || has(next.slot.words, W.FILLED) || next.stem.join() === 'o');
    return isFilled ? { ...found, filled: next.slot } : found;
  }
  const isProduct =
    buffer.element === 'void' &&
    next.evident &&
    (isGeneric(next) || ITEMS.test(next.slot.name)) &&
    has(count.words, W.NUMBER) !== has(next.slot.words, W.NUMBER);
  return isProduct ? formula(count, `Its size seems to be '${count.name}' times '${next.slot.name}'`) : found;
}
