/** Pointers that come back: what a function returns, and what it leaves in a `T **`. */
import type { Site as Line, Origin } from '../../effects';
import { followedAt, isAt, lineOf } from '../evidence/bodies';
import { isBytes, type Slot, slotOf } from '../evidence/slots';
import { isText, TERMINATED } from '../evidence/text';
import * as W from '../evidence/words';
import { has } from '../evidence/words';
import { type Finding, finding, isConfident, type Proposal, sentences, weakest } from '../suggestion';
import { firstOf, rulesAbout } from '../suggestion/rule';
import { countPragmas, flowOfResult, unknownLength } from './buffers';
import { pointerPragma, pragma } from './context';
import { directionOf, seemsResult, statedDirection } from './directions';
import { asFreedByCaller } from './freed';
import { asLent } from './lending';
import { bufferMaximum, stringMaximum } from './limits';
import { isSizeWord, looksLikeMany } from './shapes';
import { argumentsUnder } from './sharing';
import { ask, propose, type Site } from './site';

interface Given extends Site {
  /** The pointer that comes back. */
  given: Slot;
  /** What the body shows it to point at. */
  origins?: readonly Origin[];
  line?: Line;
}

/** Why a copy that the host is lent cannot stand for what comes back. */
const ownership = rulesAbout<Given, 'in an argument' | 'the caller frees it' | 'unknown'>();

const at = ({ line, context }: Given): string => (line ? `, as ${context.bodies.cite(line)} shows` : '');
const isUnseen = ({ origins }: Given): boolean => !origins || origins.some(({ kind }) => kind === 'unknown');

const pointsBeyondAnArgument = ownership({
  when: ({ origins, group, context, given }) =>
    origins
      // Text that an argument only leads to reads the same from a copy.
      ?.flatMap((origin) =>
        origin.kind === 'argument' && origin.path.length > 1 && !given.isConst ? group.slots[origin.path[0]] : [],
      )
      .find((slot) => slot?.pointee && !context.survey.isHandle(slot.pointee)),
  says: 'in an argument',
  because: ({ name }, site) => `It points into what '${name}' leads to${at(site)}, and that is not shared.`,
});

/** A `void *` that is returned unread is the same number that was sent. */
const isHandedBack = (argument: Slot, given: Slot): boolean =>
  given.element === 'void' && !followedAt(argument.effects) && argument.element === 'void';

const isAllocated = ownership({
  when: ({ origins, given, group }) =>
    origins?.some(({ kind }) => kind === 'new') &&
    !given.isConst &&
    // A new object behind a `void *` is a handle, but a block of a given size is for the caller to use.
    (given.element !== 'void' ||
      (has(group.words, W.ALLOCATES) && group.slots.some(({ words }) => words.some(isSizeWord)))),
  says: 'the caller frees it',
  because: (_, site) => `It is newly allocated${at(site)}, but what the caller is to free, and how, is not clear.`,
});

const isNotConst = ownership({
  when: (site) =>
    isUnseen(site) && !site.given.isConst && (site.given.element === 'char' || site.given.element === 'byte'),
  says: 'unknown',
  because: (_, { context }) =>
    `It is not const, so the caller may be meant to give it to ${context.survey.deallocator ?? 'free'}, or it may point into an argument. The usages for those are MALLOC and TRACKED.`,
});

const whyNotLent = firstOf(pointsBeyondAnArgument, isAllocated, isNotConst);

/** The argument that it leads into, or the shared one through which it does. */
function argumentUnder({ given, origins, group, context: { survey }, slot }: Given): Slot | undefined {
  const roleOf = (each: Slot | undefined) => survey.roleOf(each?.pointee)?.value;
  const direct = argumentsUnder(given, origins, group).find(
    (each) => each !== slot && each.pointee && roleOf(each) !== 'handle' && !isHandedBack(each, given),
  );
  const holders = origins?.flatMap((origin) => (origin.kind === 'argument' ? group.slots[origin.path[0]] : []));
  return direct ?? holders?.find((each) => roleOf(each) === 'shared');
}

/** It keeps what `proposal` says of its length, for when it leads elsewhere. */
function asPosition(site: Given, { name }: Slot, proposal: Proposal | undefined): Proposal {
  const { slot, given } = site;
  const target = given === slot ? slot.field.specifier : `*${slot.field.specifier}`;
  const known =
    proposal && isConfident(proposal) ? proposal.pragmas.filter((text) => !text.startsWith('scl_ptr_opaque')) : [];
  const outer = given === slot || known.length > 0 ? [] : [pointerPragma(slot.field.specifier, 'OUT')];
  const hasSize = known.some((text) => text.startsWith(`scl_ptr_sized(${target},`));
  const pragmas = hasSize
    ? known.map((text) => text.replace(/"RETURN", "\w+"/, '"RETURN", "TRACKED"'))
    : [...outer, ...known, pointerPragma(target, 'RETURN', 'TRACKED')];
  const reason = `It ${site.origins ? 'points' : 'may point'} into '${name}'${at(site)}, so it comes back as a position there.`;
  return propose(proposal?.topic ?? 'buffer', site.origins ? 'high' : 'medium', reason, ...pragmas);
}

function unlessOwned(site: Given, proposal: Proposal | undefined): Proposal | undefined {
  const role = site.context.survey.roleOf(site.given.pointee)?.value;
  const isOpaque = role === 'handle' || role === 'shared' || site.given.field.shape?.pragma;
  const freed = isOpaque ? undefined : asFreedByCaller(site, site.given, site.origins, proposal);
  if (freed) return freed;
  const argument = isOpaque || isAllocated(site) ? undefined : argumentUnder(site);
  if (argument) return asPosition(site, argument, proposal);
  const objection = isOpaque ? undefined : whyNotLent(site);
  if (!objection) return proposal;
  return { ...ask(objection.reason, ...(proposal?.pragmas ?? [])), topic: proposal?.topic ?? 'buffer' };
}

/** A buffer of the callee's, with a count that comes back beside it. */
function lent(site: Site, given: Slot, target: string, count: Finding<Slot>, ...before: string[]): Proposal {
  const max = bufferMaximum({ ...given, words: site.slot.words }, count.value, site.group, site.context);
  const flow = statedDirection(count.value) === 'INOUT' ? 'INOUT' : flowOfResult(site, count.value);
  const { name, effects } = count.value;
  const hasZero = given.element === 'char' && effects?.holdsTextLength;
  const pragmas = [
    ...before,
    ...countPragmas(site, count.value, flow),
    pragma(
      'ptr_sized',
      target,
      '"RETURN"',
      given.isConst ? '"PRIVATE"' : '"SHARED"',
      max.text,
      hasZero ? `*${name} + 1` : name,
    ),
  ];
  const reason = sentences(
    'The callee gives back a buffer of its own.',
    count.reason,
    hasZero && 'That is the length of text, so a zero follows.',
    max.reason,
  );
  if (given.element === 'char' && !hasZero)
    return ask(`${reason} But does a zero follow those characters? The copy would lack it.`, ...pragmas);
  return { ...propose('buffer', weakest(count.confidence, 'medium'), reason, ...pragmas), misleads: true };
}

const CURSORS = W.stems('end tail rest next cursor pos save ^p$');

/** A `T **` that gives something back. */
export function indirect(site: Site, counted?: Finding<Slot>): Proposal | undefined {
  const { slot, group, context } = site;
  const target = slot.field.specifier;
  const given = slotOf(slot.field.parts()[0], 0);
  const { effects } = slot;
  const stated = statedDirection(slot);
  const isSeen = effects !== undefined && !effects.lost;
  if (!isSeen && (stated === 'IN' || (looksLikeMany(slot) && !stated && !seemsResult(site) && !counted)))
    return unknownLength(site, 'It seems to be a list of pointers, and no count goes with it.');
  const direction = directionOf({ ...site, length: 1 });
  const isAddress =
    given.field.shape?.pragma ||
    given.element === 'function' ||
    context.survey.isHandle(given.pointee) ||
    (given.element === 'void' && !counted);
  const stores = effects?.stores.filter(({ offset }) => offset === 0) ?? [];
  const result = {
    ...site,
    given,
    origins: isSeen ? stores.map(({ origin }) => origin) : undefined,
    line: stores[0]?.site,
  };
  if (isAddress) {
    // The pointer that a new object replaces is seldom set, and its rubbish might not fit the target's.
    const isMade = has(group.words, W.CREATES) && !lineOf(effects?.readFirst) && stated !== 'INOUT';
    const { value, confidence, reason } =
      isMade && direction.value === 'INOUT' ? finding('OUT', 'medium', 'It gives back a new handle.') : direction;
    return unlessOwned(result, propose('handle', confidence, reason, pointerPragma(target, value)));
  }
  const own = pointerPragma(target, 'OUT');
  const question = ask(
    'Does it give back a buffer, and of what length, or does it move through another one? The guess brings back only the address.',
    own,
    pragma('ptr_opaque', `*${target}`),
  );
  const isRead = isSeen
    ? effects.readFirst.answer !== 'no' || stores.some(({ origin }) => isAt(origin, [slot.index, 0]))
    : stated === 'INOUT' || has(group.words, W.DESTROYS) || has(group.words, W.MODIFIES);
  if (isRead) return question;
  if (counted?.value.isPointer && !TERMINATED.test(slot.comment))
    return unlessOwned(result, lent(site, given, `*${target}`, counted, own));
  if (given.element === 'record')
    return unlessOwned(result, propose('handle', 'medium', 'A pointer to a pointer gives something back.', own));
  if (given.element !== 'char' || (!isSeen && CURSORS.test(slot.words.join()))) return unlessOwned(result, question);
  const max = stringMaximum({ ...given, words: slot.words }, group, context);
  const reason = sentences('The callee gives back a pointer to text.', max.reason);
  return unlessOwned(result, propose('string', 'medium', reason, own, pragma('string', `*${target}`, max.text)));
}

function asReturned(site: Site): Proposal | undefined {
  const { slot, group, context } = site;
  const target = slot.field.specifier;
  if (slot.element === 'record') return undefined;
  const lengths = group.slots.filter(
    (each) => each.isPointer && !each.isConst && each.element === 'integer' && each.words.some(isSizeWord),
  );
  const isShared = group.slots.some((each) => each.isPointer && !each.isConst && isBytes(each) && looksLikeMany(each));
  if (lengths.length === 1 && !isShared && slot.element !== 'pointer' && (slot.element !== 'void' || slot.isConst)) {
    const [count] = lengths;
    return lent(
      site,
      slot,
      target,
      finding(count, 'medium', `'${count.name}' comes back with it, and is named as a count.`),
    );
  }
  const words = group.words.map((word) => (word === 'text' ? 'string' : word));
  if (slot.element === 'char' || (slot.element === 'byte' && isText({ ...slot, words }))) {
    const max = stringMaximum(slot, group, context);
    const reason = sentences('It returns a pointer to characters, and no count.', max.reason);
    return propose('string', 'medium', reason, pragma('string', target, max.text));
  }
  if (slot.element === 'void') return undefined;
  return ask('How many elements does it return? The guess brings back only the address.', pragma('ptr_opaque', target));
}

/** For a pointer to data that a function returns. */
export function proposeResult(site: Site): Proposal | undefined {
  const { slot, group } = site;
  return (
    asLent(site) ??
    unlessOwned({ ...site, given: slot, origins: group.summary?.result, line: group.definition }, asReturned(site))
  );
}
