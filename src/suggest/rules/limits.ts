/** How long a buffer or string can be: what its comment states, a constant nearby, or else a default. */
import { isSigned, layoutOf, type Unit } from '../../c';
import { DEFAULT_STRING_MAX } from '../../scl';
import { elementSize, type Group, isBytes, type Slot } from '../evidence/slots';
import { alike, CONTEXT, FILLER, singular, vocabulary } from '../evidence/words';
import { type Finding, finding } from '../suggestion';
import type { Context } from './context';

/** The buffers of one call share this, which leaves the default maximum payload room for the rest. */
const CALL_BUDGET = 60_000;
const LIMIT_WORDS = vocabulary('max maximum len length size sz bytes count num limit');
const MAXIMUM = /\b(?:[A-Z\d]+_)*MAX(?:_[A-Z\d]+)*\b(?!\()/g;
/** Each element of a list of pointers or structs may bring data of its own. */
const MOST_DEEP_ELEMENTS = { usual: 32, frugal: 3 };
/** On a microcontroller, a constant may make a buffer this many times the default. Static memory is kept for it. */
const MOST_RAISED = 4;
const TRANSFERS = 'payload transfer xfer packet frame message msg buf buffer data'.split(' ');

const STATED_LENGTH =
  /(\S+ \S+ |\S+ |^)[`#(]*\b(\d+|[A-Z][A-Z\d]*_\w+)\b`?[ -](?:([Bb]ytes?|octets?|characters|chars)|elements?|entries|items|values)\b/g;

export function pointerSize({ target, scope }: Unit): number {
  const pointer = scope.parseType(scope.tokenize('void *'));
  return (pointer.ok && layoutOf(pointer.value, target)?.size) || 4;
}

/** A target with small pointers has little memory. */
export function defaultMaxSize(unit: Unit): number {
  const size = pointerSize(unit);
  return size >= 8 ? 16384 : size >= 4 ? 1024 : 128;
}

/** A length that the annotation or the comment fixes, as in "a 32-byte key". */
export function fixedLength(slot: Slot, { constants }: Context): Finding<string> | undefined {
  const { annotation, comment } = slot;
  if (annotation?.count) {
    return (constants.integer(annotation.count) ?? 0) > 0
      ? finding(annotation.count, 'high', `It is annotated ${annotation.source}.`)
      : undefined;
  }
  if (!/\d|[A-Z]_/.test(comment)) return undefined;
  const stated = [...comment.matchAll(STATED_LENGTH)].filter((match) => isBytes(slot) || !match[3]);
  const lengths = new Set(stated.map((match) => match[2]));
  const [first] = stated;
  // "16 or 32 bytes" and "up to 64 bytes" fix nothing.
  if (
    lengths.size !== 1 ||
    /\b(?:or|to|most|than|multiple|maximum|max|first|last|and|per|each)\b|[*+/-] $/i.test(first[1])
  )
    return undefined;
  if (/\d,? or\b|\bor `?\d|\balign/.test(comment) || (constants.integer(first[2]) ?? 0) < 1) return undefined;
  return finding(first[2], 'high', `Its comment gives its length as ${first[2]}.`);
}

interface Limit {
  name: string;
  value: number;
}

function statedLimit(slot: Slot, count: Slot | undefined, { constants }: Context): Limit | undefined {
  const names = [...`${slot.comment} ${count?.comment ?? ''}`.matchAll(MAXIMUM)].map(([name]) => name);
  return names.map((name) => ({ name, value: constants.integer(name) ?? 0 })).find(({ value }) => value > 0);
}

/** The largest constant whose words fit, as `RADIO_MAX_PAYLOAD` does `radio_send`. A name may raise a maximum, never lower it. */
function namesakeLimit(slot: Slot, group: Group, { constants }: Context): Limit | undefined {
  const own = (slot.words.length > 0 ? slot.words : group.words.slice(-1)).filter((word) => !FILLER.has(word));
  const last = own.at(-1) ?? '';
  const subjects = [...new Set([last, singular(last), ...(isBytes(slot) ? TRANSFERS : [])])];
  const belongs = (word: string): boolean =>
    LIMIT_WORDS.has(word) ||
    subjects.includes(word) ||
    group.words.includes(word) ||
    own.some((each) => alike(each, word));
  return subjects
    .flatMap((word) => constants.limitsWith(word))
    .filter(({ words }) => words.includes(group.words[0]) && words.every(belongs))
    .map(({ name }) => ({ name, value: constants.integer(name) ?? 0 }))
    .sort((a, b) => b.value - a.value)[0];
}

function limitOf(
  slot: Slot,
  count: Slot | undefined,
  group: Group,
  context: Context,
  usual: number,
): Limit | undefined {
  const named = namesakeLimit(slot, group, context);
  return statedLimit(slot, count, context) ?? (named && named.value > usual ? named : undefined);
}

export interface Maximum {
  text: string;
  reason?: string;
}

/** The bytes of one buffer. A microcontroller keeps memory for its largest call, so a call's buffers share the default. */
function shareOf(group: Group, context: Context): number {
  const buffers = group.slots.filter((slot) => slot.isPointer && isBytes(slot));
  if (!context.isFrugal || group.kind === 'record')
    return Math.min(context.maxSize, Math.max(CALL_BUDGET, context.maxSize) / Math.max(1, buffers.length));
  const isCounted = (slot: Slot): boolean =>
    slot.element !== 'char' &&
    !(slot.element === 'void' && slot.words.some((word) => CONTEXT.has(word))) &&
    !fixedLength(slot, context);
  return context.maxSize / Math.max(1, buffers.filter(isCounted).length);
}

export function bufferMaximum(slot: Slot, count: Slot | undefined, group: Group, context: Context): Maximum {
  const isDeep = slot.pointee !== undefined && context.survey.holdsPointers(slot.pointee);
  const deepest = isDeep ? MOST_DEEP_ELEMENTS[context.isFrugal ? 'frugal' : 'usual'] : Infinity;
  const elements = shareOf(group, context) / (group.kind === 'record' ? 4 : 1) / elementSize(slot);
  const most = Math.max(1, Math.floor(Math.min(deepest, elements)));
  const limit = limitOf(slot, count, group, context, most);
  const allowed = context.isFrugal
    ? Math.min(deepest, (MOST_RAISED * context.maxSize) / elementSize(slot))
    : CALL_BUDGET / elementSize(slot);
  if (limit && limit.value <= allowed) return { text: limit.name, reason: `${limit.name} gives the maximum.` };
  return withinType(most, count, context);
}

function withinType(most: number, count: Slot | undefined, { unit: { target } }: Context): Maximum {
  const type = count && (count.pointee ?? count.field.type);
  const limit = type && 2 ** (8 * (layoutOf(type, target)?.size ?? 4) - (isSigned(type, target) ? 1 : 0)) - 1;
  return { text: `${Math.min(most, limit ?? most)}` };
}

/** A shared object takes only the room of its count, so the arena is the limit. */
export function sharedMaximum(slot: Slot, count: Slot | undefined, context: Context): Maximum {
  const size = pointerSize(context.unit);
  const bytes = 2 ** (size >= 8 ? 26 : size >= 4 ? 20 : 14);
  return withinType(Math.max(1, Math.floor(bytes / elementSize(slot))), count, context);
}

export function stringMaximum(slot: Slot, group: Group, context: Context): Maximum {
  const isRoomy = group.kind !== 'record' && context.maxSize > 1024;
  const usual = isRoomy ? Math.floor(context.maxSize / 4) : Math.min(DEFAULT_STRING_MAX, context.maxSize);
  const limit = limitOf(slot, undefined, group, context, usual);
  if (limit && limit.value < (context.isFrugal ? MOST_RAISED * context.maxSize : CALL_BUDGET / 4)) {
    return {
      text: `${limit.name} + 1`,
      reason: `${limit.name} gives the maximum, with one more in case it leaves out the zero.`,
    };
  }
  return { text: `${usual}` };
}
