/** What a count counts, where that is not plainly the buffer's elements. */
import { firstSentence } from '../evidence/comments';
import { elementSize, type Group, isBytes, type Slot } from '../evidence/slots';
import * as W from '../evidence/words';
import { alike, has } from '../evidence/words';
import { firstOf, rulesAbout } from '../suggestion/rule';
import { looksLikeMany } from './shapes';

interface Counting {
  slot: Slot;
  count: Slot;
  group: Group;
}

const BYTES = W.vocabulary('byte bytes nbyte nbytes');
const ROWS = W.vocabulary('rows nrows');
const COLUMNS = W.vocabulary('cols ncols columns ncolumns');
const DIMENSIONS = W.vocabulary('dim dimension');
const STORAGE_UNITS = W.vocabulary('sector block page lba');
const ITEMS = W.vocabulary('nmemb item items nitem nitems elem elems nelem nelems elements samples words');
const DESCRIBED_IN_BYTES = W.phrases('bytes?|octets');
const DESCRIBED_IN_OTHER_UNITS = /(?:in|number of) (bits|sectors|blocks|pages|frames)\b/i;
const COMPOUND = W.phrases('complex|interleaved');

const unit = rulesAbout<Counting, 'elements' | 'bytes' | 'other'>();
const isWide = ({ slot }: Counting): boolean => elementSize(slot) > 1;
const isNumber = ({ element }: Slot): boolean => element === 'integer' || element === 'float' || element === 'byte';

const annotated = unit({
  when: ({ slot }) => slot.annotation?.count,
  says: (_, counting) => (counting.slot.annotation?.inBytes && isWide(counting) ? 'bytes' : 'elements'),
  because: '',
});

const inBytes = unit({
  when: ({ slot, count }) =>
    DESCRIBED_IN_BYTES.test(firstSentence(count.comment)) ||
    has(count.words, BYTES) ||
    (count.words.includes('cb') && !slot.words.includes('cb')),
  says: (_, counting) => (isWide(counting) ? 'bytes' : 'elements'),
  because: '',
});

const inOtherUnits = unit({
  when: ({ slot, count }) =>
    slot.element !== 'record' &&
    (count.words.find(
      (word) => W.OTHER_UNITS.has(word) && (isBytes(slot) || !slot.words.some((own) => alike(own, word))),
    ) ??
      DESCRIBED_IN_OTHER_UNITS.exec(firstSentence(count.comment))?.[1]),
  says: 'other',
  because: (units) => `But it counts ${units}, not elements.`,
});

const oneSideOfAMatrix = unit({
  when: ({ slot, count, group }) => {
    const isNamed = ({ name }: Slot, words: ReadonlySet<string>): boolean => has(W.plainWords(name), words);
    const wanted = isNamed(count, ROWS) ? COLUMNS : isNamed(count, COLUMNS) ? ROWS : DIMENSIONS;
    return isNumber(slot) && group.slots.find((each) => each !== count && !each.isPointer && isNamed(each, wanted));
  },
  says: 'other',
  because: (factor, { count }) => `But it may have '${count.name}' times '${factor.name}' elements.`,
});

const ofCompoundValues = unit({
  when: ({ slot }) => isNumber(slot) && COMPOUND.exec(firstSentence(slot.comment)),
  says: 'other',
  because: ([kind]) => `But its values are ${kind.toLowerCase()}, so each may take several elements.`,
});

const ofWholeSectors = unit({
  when: ({ slot, count, group }) =>
    has(count.words, W.NUMBER) &&
    slot.element !== 'record' &&
    slot.element !== 'pointer' &&
    !W.isPlural(slot.words) &&
    [...count.words, ...group.words, ...group.slots.flatMap((each) => (each.isPointer ? [] : each.words))]
      .map(W.singular)
      .find((word) => STORAGE_UNITS.has(word)),
  says: 'other',
  because: (units) => `But it may count whole ${units}s.`,
});

const ofUnknownElements = unit({
  when: ({ slot, count }) => slot.element === 'void' && has(count.words, ITEMS),
  says: 'other',
  because: 'But it counts elements of an unknown size.',
});

const sizeOfOneStruct = unit({
  when: (counting) =>
    counting.slot.element === 'record' &&
    isWide(counting) &&
    !looksLikeMany(counting.slot) &&
    !has(counting.count.words, W.NUMBER) &&
    !/number of/i.test(firstSentence(counting.count.comment)),
  says: 'bytes',
  confidence: 'low',
  because: (_, { count }) => `But '${count.name}' may be the size of one struct in bytes.`,
});

/** Undefined for elements, unless something says so. */
export const unitOf = firstOf(
  annotated,
  inBytes,
  inOtherUnits,
  oneSideOfAMatrix,
  ofCompoundValues,
  ofWholeSectors,
  ofUnknownElements,
  sizeOfOneStruct,
);
