/** Which structs are shared objects, and which usage each pointer needs. docs/shared-objects.md has their meanings. */
import type { RecordType, Type } from '../../c';
import type { Origin } from '../../effects';
import { calleeOf, holdsVolatile, membersOf, pointeeOf, recordOf, withoutArrays } from '../../scl/fields/type-facts';
import type { Usage } from '../../scl/language/payload';
import { followedAt, lineOf } from '../evidence/bodies';
import type { Role, Uses } from '../evidence/roles';
import { type Group, memberGroup, type Slot } from '../evidence/slots';
import * as W from '../evidence/words';
import { has } from '../evidence/words';
import { type Finding, finding, type Proposal } from '../suggestion';
import { firstOf, rulesAbout } from '../suggestion/rule';
import { type Context, pointerPragma } from './context';
import { isHeldByTheCaller, isNamed } from './handles';
import { lifetimeOf } from './lifetimes';
import { ownerOfMember } from './members';
import { propose, type Site } from './site';
import { endsInOpenArray } from './tails';

interface Struct {
  record: RecordType;
  /** What it would be if it were not shared. */
  role: Finding<Role>;
  uses: Uses;
  /** The parameters that point at one. */
  sites: Site[];
  context: Context;
}

/** The pointers in a struct and in those in it. Each type counts once, since nesting can double them at each level. */
function memberSites(holder: Slot['field'], context: Context, seen = new Set<unknown>()): Site[] {
  if (seen.has(holder.bare) || !context.survey.holdsPointers(holder.type)) return [];
  seen.add(holder.bare);
  const group = memberGroup(holder, holder.name);
  return group.slots.flatMap((slot) => {
    if (slot.field.bare.kind === 'struct') return memberSites(slot.field, context, seen);
    return slot.isPointer ? { slot, group, context } : [];
  });
}

const ownersIn = ({ slot, context }: Site, inState: boolean) =>
  memberSites(slot.field.parts()[0], context).flatMap((member) => {
    const owner = ownerOfMember(member, { inState, sent: true, returned: false, unset: true });
    return owner ? { ...owner, member } : [];
  });

const struct = rulesAbout<Struct, 'shared'>();

const madeByTheLibrary = struct({
  when: ({ role, uses, record }) => role.value === 'handle' && !holdsVolatile(record) && uses.giver,
  says: 'shared',
  because: (giver) =>
    `${giver} gives it out and the header shows its members, so the host gets a copy that is kept in step.`,
});

/** Registers, or a driver's handle that leads to them, which the firmware has set up already. */
const isDeviceState = (record: RecordType, { survey }: Context): boolean =>
  holdsVolatile(record) &&
  (!survey.holdsPointers(record) ||
    membersOf(record).some(({ type }) => {
      const part = recordOf(pointeeOf(type));
      return part && holdsVolatile(part) && !survey.holdsPointers(part);
    }));

const mustStayWhereItIs = struct({
  when: ({ role, record, context }) =>
    role.value === 'handle' && !isDeviceState(record, context) && isHeldByTheCaller(record, context),
  says: 'shared',
  because: (taker) => `The caller holds it, and ${taker} takes it for one of the library's own.`,
});

const remembered = struct({
  when: ({ role, sites }) =>
    role.value !== 'handle' && sites.map(lifetimeOf).find((each) => each && each.value !== 'given away'),
  says: 'shared',
  because: ({ reason }) => reason,
});

const holdsAPlace = struct({
  when: ({ role, sites: [site] }) =>
    role.value !== 'handle' &&
    site &&
    ownersIn(site, role.value === 'state').find(
      ({ value }) => value === 'placed' || value === 'cursor' || value === 'kept',
    ),
  says: 'shared',
  because: ({ member, reason }) => `'${member.slot.name}' needs it to be shared. ${reason}`,
});

/** A callback tells the caller's structs apart by their addresses, or finds the struct around one. */
const handedToACallback = struct({
  when: ({ role, record, sites }) => {
    const takesIt = (type: Type): boolean =>
      calleeOf(type)?.parameters.some((each) => recordOf(pointeeOf(each.type)) === record) ?? false;
    const beside = sites.flatMap(({ group }) => group.slots.map(({ field }) => field));
    return (
      role.value !== 'handle' && sites.length > 0 && [...membersOf(record), ...beside].find(({ type }) => takesIt(type))
    );
  },
  says: 'shared',
  because: ({ name }) => `It is handed to the callback${name && ` '${name}'`}, which must get the caller's own.`,
});

const holdsASharedStruct = struct({
  when: ({ role, record, sites, context }) =>
    role.value !== 'handle' &&
    sites.length > 0 &&
    membersOf(record).find(({ type }) => context.survey.roleOf(withoutArrays(type))?.value === 'shared'),
  says: 'shared',
  because: ({ name }) => `Its member '${name}' must keep its address.`,
});

const whyShared = firstOf(
  madeByTheLibrary,
  mustStayWhereItIs,
  remembered,
  holdsAPlace,
  handedToACallback,
  holdsASharedStruct,
);

/** `groups` are the functions that take it. */
export function withSharing(
  record: RecordType,
  role: Finding<Role>,
  groups: () => Group[],
  context: Context,
): Finding<Role> {
  const { survey } = context;
  if (!record.complete || record.kind !== 'struct' || endsInOpenArray(record) || membersOf(record).length === 0)
    return role;
  if (survey.whyUnsendable(record) || (role.value === 'handle' && isNamed(record, context))) return role;
  const sites = (role.value === 'handle' ? [] : groups()).flatMap((group) =>
    group.slots.flatMap((slot) =>
      slot.isPointer && recordOf(slot.pointee) === record ? { slot, group, context } : [],
    ),
  );
  return whyShared({ record, role, uses: survey.usesOf(record), sites, context }) ?? role;
}

export const proposeShared = (target: string, { confidence, reason }: Finding<Role>): Proposal =>
  propose('direction', confidence, reason, pointerPragma(target, 'INOUT', 'SHARED'));

const ENDS = W.vocabulary('free close destroy delete del dispose');

const BEGINS = new Set([...W.INITIALIZES, ...W.CREATES]);

const parameter = rulesAbout<Site, [direction: string, usage: Usage]>();

/** A body that frees it only when something fails must not end it. */
const ended = parameter({
  when: ({ slot, group, context }) => {
    const record = recordOf(slot.pointee);
    const isOnlyOne = group.slots.every((other) => other === slot || recordOf(other.pointee) !== record);
    const isFreed = slot.effects && !slot.effects.lost ? lineOf(slot.effects.freed) : group.slots.length === 1;
    return (
      record &&
      context.survey.usesOf(record).giver &&
      isOnlyOne &&
      isFreed &&
      group.words.find((word) => ENDS.has(word))
    );
  },
  says: (_, { slot }) => [slot.isConst ? 'IN' : 'INOUT', 'RELEASED'],
  because: (word) => `The function's name says '${word}', so the object ends with the call.`,
});

const setUp = parameter({
  when: (site) => {
    const { slot, group, context } = site;
    const { effects } = slot;
    const record = recordOf(slot.pointee);
    if (slot.isConst || !record || context.survey.usesOf(record).giver) return false;
    if (effects && !effects.lost) {
      const followsNone = ![...effects.members.values()].some((each) => followedAt(each) || each.kept.answer !== 'no');
      return (
        followsNone &&
        (isConstructor(site) ||
          (effects.readFirst.answer === 'no' && lineOf(effects.written) && has(group.words, BEGINS)))
      );
    }
    const isFollowed = ({ value, member }: ReturnType<typeof ownersIn>[number]): boolean =>
      !['cursor', 'callee', 'placed'].includes(value) && !isLeftAlone(member);
    return isConstructor(site) && !has(group.words, W.DESTROYS) && !ownersIn(site, true).some(isFollowed);
  },
  says: ['OUT', 'SHARED'],
  because: 'The call sets it up, so it may hold anything before.',
});

const isConstructor = ({ slot, group }: Site): boolean =>
  slot.index === 0 &&
  group.words.some((word) => W.CONSTRUCTS.has(word.replace(/\d+$/, ''))) &&
  !group.words.includes('de');

/** No call follows it before the caller has set it. */
const isLeftAlone = ({ slot, context }: Site): boolean =>
  slot.element === 'function' ||
  slot.element === 'void' ||
  slot.element === 'char' ||
  context.survey.isHandle(slot.pointee);

/** For one shared struct. Undefined where the pragma on its type serves. */
export function proposeSharedParameter(site: Site): Proposal | undefined {
  const found = site.group.kind === 'function' ? firstOf(ended, setUp)(site) : undefined;
  return (
    found &&
    propose('direction', found.confidence, found.reason, pointerPragma(site.slot.field.specifier, ...found.value))
  );
}

const SEARCHES = W.stems('find search skip next chr\\b strstr scan trim match token');

/** The arguments that a result, or a pointer left in a `T **`, may lead into. */
export function argumentsUnder(given: Slot, origins: readonly Origin[] | undefined, group: Group): Slot[] {
  if (origins?.every(({ kind }) => kind !== 'unknown'))
    return origins.flatMap((origin) =>
      origin.kind === 'argument' && origin.path.length === 1 ? (group.slots[origin.path[0]] ?? []) : [],
    );
  const alike = group.slots.filter(
    (each) => each.isPointer && each.element === given.element && recordOf(each.pointee) === recordOf(given.pointee),
  );
  if (given.element === 'record') return alike;
  if (given.element === 'void') return [];
  return SEARCHES.test(group.words.join(' ')) && given.isConst
    ? alike
    : alike.filter(({ isConst }) => !isConst && !given.isConst);
}

function pointedInto({ slot, group }: Site): boolean {
  const { result, summary } = group;
  if (group.kind !== 'function') return false;
  if (result?.isPointer && argumentsUnder(result, summary?.result, group).includes(slot)) return true;
  return group.slots.some(
    ({ element, effects }) =>
      element === 'pointer' &&
      effects?.stores.some(({ origin }) => origin.kind === 'argument' && origin.path.join() === `${slot.index}`),
  );
}

/** Undefined if a `PRIVATE` copy serves. */
export function usageOf(site: Site): Finding<Usage> | undefined {
  const { slot, context, member } = site;
  if (member) return member;
  if (context.survey.roleOf(slot.pointee)?.value === 'shared') return finding('SHARED', 'high', '');
  const kept = lifetimeOf(site);
  if (kept) return { ...kept, value: 'SHARED' };
  return pointedInto(site) ? finding('TRACKED', 'high', 'What comes back may point into it.') : undefined;
}

/** Between PCs a counted buffer can travel as changes: any size, and only what is filled. */
export function mayBeLarge({ slot, group, context }: Site): boolean {
  const isFlat = slot.pointee && !context.survey.holdsPointers(slot.pointee) && !recordOf(slot.pointee);
  return !!isFlat && group.kind === 'function' && context.isOnAPc;
}
