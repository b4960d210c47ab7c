/** The pragmas for a buffer whose length is known, or guessed. */
import type { Flow } from '../evidence/annotations';
import { lineOf } from '../evidence/bodies';
import { firstSentence } from '../evidence/comments';
import { elementSize, isBytes, type Slot, slotOf } from '../evidence/slots';
import { isText } from '../evidence/text';
import * as W from '../evidence/words';
import { has } from '../evidence/words';
import { type Finding, type Proposal, sentences, weakest } from '../suggestion';
import { firstOf, rulesAbout } from '../suggestion/rule';
import { pointerPragma, pragma } from './context';
import { directionOf, onlyComesBack, seemsResult, statedDirection } from './directions';
import { bufferMaximum, type Maximum, sharedMaximum, stringMaximum } from './limits';
import { looksLikeMany } from './shapes';
import { mayBeLarge, usageOf } from './sharing';
import { ask, propose, type Site } from './site';

/** A count, or the text of a constant. */
export interface Length extends Finding<Slot | string> {
  /** The count is of bytes, and the elements are wider. */
  inBytes?: boolean;
  /** A second count, by pointer, that says how much was filled. */
  filled?: Slot;
  /** What stands in the count's place, where `value` is empty. */
  expression?: string;
  /** Its own elements tell its length, so it is sent. */
  isRead?: boolean;
}

const RETURNS_COUNT = W.phrases(
  '(number|count|amount) of (\\w+ )?(bytes|octets|characters|elements|items|entries|samples|data)',
  'bytes (actually )?(read|received|written|copied)',
);
const COUNTS_THE_REST = W.phrases('remain|left|consumed|needed|required|available|not');
const MAKES_TEXT = W.stems('encode print format string str\\b hex pem');
/** Bytes in the guess for a buffer of unknown length. */
const GUESSED_BYTES = 64;

/** Which number says how much of a buffer was filled. */
const measure = rulesAbout<Site & { count: Slot; filled?: Slot }, string>();

/** An encoder adds a zero that its count leaves out, so the whole room must come back. */
const mayAddAZero = ({ slot, group }: Site): boolean =>
  !slot.annotation && (slot.element === 'char' || MAKES_TEXT.test(group.words.join(' '))) && !has(group.words, W.READS);

const annotatedAsReturned = measure({
  when: ({ slot }) => slot.annotation?.filled === 'return',
  says: 'return',
  confidence: 'high',
  because: '',
});

const secondCount = measure({
  when: (site) => !mayAddAZero(site) && (site.filled ?? (onlyComesBack(site.count) && site.count)),
  says: ({ name }) => name,
  because: ({ name }) => `'${name}' says how much was filled.`,
});

const documentedAsReturned = measure({
  when: (site) => {
    const { result, comment, slots } = site.group;
    if (result?.field.kind !== 'integer' || result.field.bare.kind === 'enum') return false;
    const hasRival = slots.some((each) => each !== site.slot && isBytes(each) && !each.isConst && looksLikeMany(each));
    return (
      !site.count.isPointer &&
      !hasRival &&
      !mayAddAZero(site) &&
      RETURNS_COUNT.test(result.comment || (/\breturns? [^.]*/i.exec(comment.body)?.[0] ?? '')) &&
      !COUNTS_THE_REST.test(firstSentence(result.comment.trim())) &&
      (elementSize(site.slot) === 1 || !/bytes/i.test(result.comment))
    );
  },
  says: 'return',
  confidence: 'high',
  because: 'The comment says that the number filled is returned.',
});

const measureOf = firstOf(annotatedAsReturned, secondCount, documentedAsReturned);

/** The pragma for a count by pointer. */
export const countPragmas = ({ group }: Site, count: Slot | undefined, flow: Flow): string[] =>
  count?.isPointer && !count.isConst && group.kind !== 'record' && !count.field.direction?.pragma
    ? [pointerPragma(count.field.specifier, flow)]
    : [];

/** A count that comes back is sent too, unless that would do harm or it is surely written. */
export const flowOfResult = (site: Site, count: Slot): Flow =>
  directionOf({ ...site, slot: count, length: 1 }).value === 'OUT' ? 'OUT' : 'INOUT';

/** The elements of a list of pointers: strings, or else addresses. */
function elementPragmas({ slot, group, context }: Site, direction: Flow): string[] {
  const [element] = slot.field.parts();
  if (slot.element !== 'pointer' || !element || element.shape?.pragma) return [];
  const inner = slotOf(element, 0);
  const target = `${slot.field.specifier}[]`;
  if (inner.element !== 'char')
    return inner.element === 'record' || inner.element === 'void' ? [] : [pragma('ptr_opaque', target)];
  const max = Math.min(1024, Number(stringMaximum(inner, group, context).text) || 256);
  return [pragma('string', target, max), ...(direction === 'INOUT' ? [pointerPragma(target, 'IN')] : [])];
}

/** What makes a list of pointers an open question, whatever its length. */
function doubtAboutList(site: Site, flow: Flow): string | undefined {
  const { slot, context } = site;
  if (slot.element !== 'pointer' || site.returned) return undefined;
  const inner = slotOf(slot.field.parts()[0], 0);
  if (inner.element === 'void' || inner.element === 'function' || context.survey.isHandle(inner.pointee))
    return undefined;
  if (inner.element !== 'char' && inner.element !== 'record') return 'But how long is what each element points at?';
  const isFilled = slot.effects && !slot.effects.lost ? flow !== 'IN' : flow === 'INOUT' && seemsResult(site);
  return isFilled
    ? 'But the callee may set its pointers, and nothing says whose memory they then point at.'
    : undefined;
}

export function sized(site: Site, length: Length): Proposal {
  const { slot, group, context } = site;
  const { inBytes, expression } = length;
  const target = slot.field.specifier;
  const count = typeof length.value === 'string' ? undefined : length.value;
  const isBlind = count !== undefined && onlyComesBack(count);
  const kept = usageOf(site);
  const measured =
    count && !inBytes && group.kind !== 'record' ? measureOf({ ...site, count, filled: length.filled }) : undefined;
  const direction = directionOf({
    ...site,
    length: expression ? undefined : (count ?? context.constants.integer(`${length.value}`)),
    isMeasured: measured && (measured.confidence === 'high' || isBlind || slot.documented === 'OUT'),
    isKept: kept?.value === 'SHARED',
  });
  const flow = length.isRead && !lineOf(slot.effects?.written) ? 'IN' : direction.value;
  // A guessed measure could cut what an INOUT buffer brings back, and gains nothing that matters.
  const filled =
    (flow === 'OUT' && (!slot.effects || slot.effects.lost)) || slot.annotation?.filled ? measured : undefined;
  const counted = inBytes ? { ...slot, pointee: undefined } : slot;
  const holdsText =
    flow === 'OUT' &&
    !slot.effects &&
    !(filled || kept || inBytes || count?.isPointer) &&
    isText(slot) &&
    (slot.element === 'char' || slot.annotation?.string);
  const isCounted = (count && !isBlind) || expression;
  const [usual, roomy] = [bufferMaximum(counted, count, group, context), sharedMaximum(counted, count, context)];
  const isLarge =
    isCounted && !length.isRead && !holdsText && mayBeLarge(site) && !usual.reason && Number(roomy.text) > 0xffff;
  const usage = kept?.value ?? (isLarge ? 'TRACKED' : 'PRIVATE');
  let max: Maximum = { text: `${length.value}` };
  if (count || expression) max = usage !== 'PRIVATE' && !isBlind ? roomy : usual;
  const pragmas = [
    ...(inBytes ? [pragma('cast', target, `${slot.isConst ? 'const ' : ''}unsigned char *`)] : []),
    ...countPragmas(site, count, isBlind && flow === 'OUT' ? 'OUT' : 'INOUT'),
    ...(length.filled && filled ? countPragmas(site, length.filled, flowOfResult(site, length.filled)) : []),
    pragma(
      'ptr_sized',
      target,
      `"${site.member?.isLent ? 'INRETURN' : flow}"`,
      `"${usage}"`,
      max.text,
      expression ?? count?.name,
      filled?.value === count?.name ? undefined : filled?.value,
    ),
    ...(inBytes ? [] : elementPragmas(site, flow)),
    ...(holdsText ? [pragma('string', target, max.text)] : []),
  ];
  const doubt =
    isBlind && flow !== 'OUT'
      ? `But '${count.name}' only comes back, so it cannot say how much to send.`
      : doubtAboutList(site, flow);
  const reason = sentences(
    length.reason,
    inBytes && `'${count?.name}' counts bytes, so the data travels as bytes.`,
    flow === direction.value && direction.reason,
    filled?.reason,
    holdsText && 'It holds text.',
    kept?.reason,
    max.reason,
    doubt,
  );
  return {
    ...propose(
      'buffer',
      doubt ? 'low' : weakest(length.confidence, flow === direction.value ? direction.confidence : 'medium'),
      reason,
      ...pragmas,
    ),
    misleads: slot.element !== 'record' || looksLikeMany(slot),
  };
}

export function unknownLength(site: Site, why: string): Proposal {
  const { slot } = site;
  const flow = statedDirection(slot) === 'OUT' && !site.returned ? 'OUT' : directionOf(site).value;
  const elements = Math.ceil(GUESSED_BYTES / elementSize(slot));
  const guess = pragma(
    'ptr_sized',
    slot.field.specifier,
    `"${flow}"`,
    `"${usageOf(site)?.value ?? 'PRIVATE'}"`,
    elements,
  );
  return ask(`${why} How many elements does it have?`, guess);
}
