/** Whose memory a pointer in a struct points at. Only the caller's can be followed, and only the callee's sent as it is. */
import { bare } from '../../c';
import type { Origin } from '../../effects';
import type { Field } from '../../scl';
import { followedAt, isAt, lineOf, type MemberUse } from '../evidence/bodies';
import { isBytes } from '../evidence/slots';
import * as W from '../evidence/words';
import { has } from '../evidence/words';
import type { Finding, Proposal } from '../suggestion';
import { firstOf, rulesAbout } from '../suggestion/rule';
import { looksLikeMany } from './shapes';
import { opaque, type Place, type Site } from './site';

interface Member extends Site, Omit<Place, 'returned'> {
  uses: readonly MemberUse[];
}

/**
 * `caller`: it is proposed for as a parameter would be. `unclear`: nothing says whose it is. Only a shared object can
 * hold the others: the callee has `placed` it in the caller's memory, moves it as a `cursor`, has `kept` what the caller
 * set, or has `made` what the caller is to read.
 */
type Owner = 'callee' | 'caller' | 'unclear' | 'placed' | 'cursor' | 'kept' | 'made';
const owner = rulesAbout<Member, Owner>();

const MOVING = W.vocabulary('next cursor pos position cur current');

const storeOf = ({ uses }: Member, test: (origin: Origin, use: MemberUse) => boolean) =>
  uses.flatMap((use) => use.stores.filter(({ origin }) => test(origin, use)))[0]?.site;
const firstLine = ({ uses }: Member, pick: (use: MemberUse) => ReturnType<typeof lineOf>) =>
  uses.map(pick).find(Boolean);
const isFollowed = (member: Member) => firstLine(member, ({ effects }) => followedAt(effects));
const isMereNumber = (member: Member): boolean =>
  member.slot.element === 'void' && !looksLikeMany(member.slot) && !isFollowed(member);
const isCallback = ({ slot }: Member): boolean => slot.element === 'function';
const isOwnValue = (origin: Origin, { path, base }: MemberUse, { slot }: Member): boolean =>
  isAt(origin, [...path, base + (slot.field.member?.bitOffset ?? 0) / 8]);

const givenADefault = owner({
  when: (member) =>
    isCallback(member) && storeOf(member, (origin, use) => origin.kind !== 'argument' && !!lineOf(use.effects.called)),
  says: (_, { sharing }) => (sharing ? 'caller' : 'unclear'),
  because: (line, { context }) =>
    `The caller may set it, and so does the callee, at ${context.bodies.cite(line)}. Whose function is it?`,
});

const functionSetByTheCallee = owner({
  when: (member) => isCallback(member) && storeOf(member, () => true),
  says: 'callee',
  confidence: 'high',
  because: (line, { context }) => `The callee sets it at ${context.bodies.cite(line)}, so it goes back as it came.`,
});

const functionWithASetter = owner({
  when: ({ slot, inState, uses, context }) => inState && uses.length === 0 && context.survey.setterOf(slot.field.type),
  says: 'callee',
  because: (setter) => `${setter} takes such a function, so the callee sets it, and it goes back as it came.`,
});

const functionFilledInByTheCaller = owner({ when: isCallback, says: 'caller', because: '' });

const pointsIntoItsStruct = owner({
  when: (member) => storeOf(member, (origin, { path }) => isAt(origin, path)),
  says: 'placed',
  because: (line, { context }) => `At ${context.bodies.cite(line)} it is pointed into the struct itself.`,
});

const madeByTheCallee = owner({
  when: (member) => member.sent && storeOf(member, ({ kind }) => kind !== 'argument'),
  // In plain data the caller reads it, and nothing tells whether its old value can be followed.
  says: (_, { inState, slot, sharing }) => ((inState && !sharing) || slot.element === 'void' ? 'callee' : 'made'),
  because: (line, { context }) => `The callee points it at memory of its own, at ${context.bodies.cite(line)}.`,
});

const allocatedForTheCaller = owner({
  when: (member) => member.slot.element !== 'void' && storeOf(member, ({ kind }) => kind === 'new'),
  says: 'unclear',
  because: (line, { context }) => `It is allocated at ${context.bodies.cite(line)}, and a copy could not be freed.`,
});

const movesAlong = owner({
  when: (member) => storeOf(member, (origin, use) => isOwnValue(origin, use, member)),
  says: (_, member) =>
    storeOf(
      member,
      (origin, use) => origin.kind === 'argument' && origin.path.length === 1 && !isOwnValue(origin, use, member),
    )
      ? 'placed'
      : 'cursor',
  because: (line, { context }) => `It is moved along the caller's buffer at ${context.bodies.cite(line)}.`,
});

const setFromAnArgument = owner({
  when: (member) => storeOf(member, ({ kind }) => kind === 'argument'),
  says: (_, member) => (isMereNumber(member) ? 'callee' : 'placed'),
  because: (line, { context }) => `The callee points it at memory of the caller's, at ${context.bodies.cite(line)}.`,
});

const keptBeyondTheCall = owner({
  when: (member) => !isMereNumber(member) && firstLine(member, ({ effects }) => lineOf(effects.kept)),
  says: 'kept',
  because: (line, { context }) => `It is kept at ${context.bodies.cite(line)}, for longer than the call.`,
});

const freedByTheCallee = owner({
  when: (member) => firstLine(member, ({ effects }) => lineOf(effects.freed)),
  says: (_, { inState }) => (inState ? 'callee' : 'unclear'),
  because: (line, { context }) => `The callee frees it at ${context.bodies.cite(line)}, so it cannot be a copy.`,
});

/** One pragma serves every place, and in what comes back it can only be `IN`. */
const goesBothWays = owner({
  when: ({ slot, sent, returned, uses }) =>
    sent &&
    returned &&
    !slot.isConst &&
    slot.element !== 'record' &&
    (uses.length > 0
      ? uses.some(({ effects }) => effects.written.answer !== 'no') && slot.element !== 'void'
      : looksLikeMany(slot)),
  says: 'unclear',
  because: 'Its struct comes back from one function and goes to another, so it needs a pragma for each.',
});

const onlyFollowed = owner({ when: isFollowed, says: 'caller', because: '' });

const neverFollowed = owner({
  when: ({ inState, returned, uses }) =>
    (inState || !returned) && uses.length > 0 && uses.every(({ effects, isReturned }) => !effects.lost && !isReturned),
  says: 'callee',
  because: 'No body follows it, so it goes back as it came.',
});

const namedAsACursor = owner({
  when: ({ slot, returned }) =>
    !returned && slot.element !== 'record' && slot.element !== 'void' && has(slot.words, MOVING),
  says: 'cursor',
  because: "It is named like a cursor, which the callee moves along the caller's buffer.",
});

const oneEndOfAStream = owner({
  when: ({ slot, group, unset, uses }) => {
    const ends = group.slots.filter((each) => each.isPointer && isBytes(each) && W.sideOf(each.words));
    const hasBoth = new Set(ends.map(({ words }) => W.sideOf(words))).size > 1;
    return unset && uses.length === 0 && hasBoth && ends.includes(slot);
  },
  says: 'cursor',
  because: 'Its struct has a source and a destination, as a stream has, so the callee may move it along its buffer.',
});

const inPlainData = owner({ when: ({ inState }) => !inState, says: 'caller', because: '' });

const besideRoomForIt = owner({
  when: ({ slot: { element, field, pointee } }) => {
    const couldHoldIt = ({ bare: type }: Field) =>
      type.kind === 'array' && pointee && bare(type.type) === bare(pointee);
    return element !== 'char' && field.parent?.parts().some(couldHoldIt);
  },
  says: 'placed',
  because: 'It may point into the struct itself.',
});

const mayBeTheCallers = owner({
  when: ({ slot, context, group }) => {
    if (has(slot.words, W.INWARD) || has(slot.words, W.OUTWARD)) return true;
    const isOwned =
      slot.element === 'void' ? !looksLikeMany(slot) : group.record && context.survey.usesOf(group.record).destroyer;
    return !isOwned;
  },
  says: 'unclear',
  because: 'Does the caller point it at memory of its own? The guess sends only the address.',
});

const partOfTheState = owner({
  when: () => true,
  says: 'callee',
  because: "It is part of the callee's own state, so it goes back as it came.",
});

const ownerOf = firstOf(
  givenADefault,
  functionSetByTheCallee,
  functionWithASetter,
  functionFilledInByTheCaller,
  pointsIntoItsStruct,
  madeByTheCallee,
  allocatedForTheCaller,
  movesAlong,
  setFromAnArgument,
  keptBeyondTheCall,
  freedByTheCallee,
  goesBothWays,
  onlyFollowed,
  neverFollowed,
  namedAsACursor,
  oneEndOfAStream,
  inPlainData,
  besideRoomForIt,
  mayBeTheCallers,
  partOfTheState,
);

export const ownerOfMember = (site: Site, place: Place): Finding<Owner> | undefined =>
  ownerOf({ ...place, ...site, uses: site.context.bodies.usesOf(site.slot.field.member) });

/** Undefined if it points at the caller's memory, for the call alone. */
export function proposeMember(site: Site, place: Place): Proposal | undefined {
  if (place.sharing?.isLent && site.slot.element === 'function')
    return opaque(site.slot, 'medium', 'The library makes the struct, so the function is its own.');
  const found = ownerOfMember(site, place);
  if (!found || found.value === 'caller') return undefined;
  return opaque(site.slot, found.value === 'callee' ? found.confidence : 'low', found.reason);
}
