/** Pointers that are not to a handle's struct, of which only the address travels all the same. */
import { isVoid, qualifiersOf } from '../../c';
import { followedAt, lineOf } from '../evidence/bodies';
import { type Slot, typeNames } from '../evidence/slots';
import * as W from '../evidence/words';
import { has } from '../evidence/words';
import { firstOf, type Rule, rulesAbout } from '../suggestion/rule';
import { looksLikeMany } from './shapes';
import type { Site } from './site';

const PLAIN_MEMORY = W.stems('void ptr pointer buf data addr');
const PLACES = W.vocabulary('addr address');
const ARGUMENTS = W.stems('arg param');

const address = rulesAbout<Site, 'address'>();
const because = <Sign>(
  when: (site: Site) => Sign | undefined | false | '',
  reason: string | ((sign: Sign) => string),
) => address({ when, says: 'address', because: reason });

const isVoidPointer = ({ pointee }: Slot): boolean => pointee !== undefined && isVoid(pointee);
const isCounted = ({ slot, group }: Site): boolean => has(group.slots[slot.index + 1]?.words ?? [], W.LENGTH);
const isCountedBuffer = (site: Site): boolean => isCounted(site) && looksLikeMany(site.slot);
const hasNamesake = ({ slot, group }: Site): boolean =>
  group.slots.some(
    (other) => other !== slot && has(other.words, W.LENGTH) && slot.words.some((word) => other.words.includes(word)),
  );

const placeBesideABuffer = because(
  ({ slot, group }) =>
    slot.element === 'integer' &&
    PLACES.has(slot.words.join()) &&
    group.slots.some((other) => other !== slot && other.isPointer && looksLikeMany(other)),
  'It is named as an address, beside a buffer: the place to read or write.',
);

const register = because(
  ({ slot }) =>
    slot.pointee && qualifiersOf(slot.pointee).volatile && slot.element !== 'record' && !looksLikeMany(slot),
  'It points at volatile data, such as a register.',
);

const namedAsAPlace = because(
  ({ slot }) => slot.element !== 'record' && /(?:start|base),addr/.test(slot.words.join()) && slot.name,
  (name) => `'${name}' is named as a place in memory.`,
);

const aliasOfAPointer = because(
  ({ slot }) =>
    typeNames(slot.field.type)
      .slice(0, 1)
      .find((alias) => !PLAIN_MEMORY.test(alias)),
  (alias) => `'${alias}' is a handle.`,
);

const aliasOfVoid = because(
  ({ slot }) =>
    slot.pointee &&
    !looksLikeMany(slot) &&
    typeNames(slot.pointee)
      .slice(0, 1)
      .find((alias) => !PLAIN_MEMORY.test(alias)),
  (alias) => `'${alias}' is void under another name, which hides an object of the callee's.`,
);

const freedByItsBody = address({
  when: ({ slot }) => lineOf(slot.effects?.freed),
  says: 'address',
  because: (line, { context }) => `It is freed at ${context.bodies.cite(line)}, so it is the callee's own.`,
});

const addressMatters = because(
  ({ group }) => group.kind === 'function' && group.words.find((word) => W.ADDRESSES.has(word)),
  (verb) => `The function's name says '${verb}', so the address itself matters.`,
);

const besideACallback = because(
  (site) =>
    [-1, 1].some((step) => site.group.slots[site.slot.index + step]?.element === 'function') &&
    !hasNamesake(site) &&
    !isCountedBuffer(site),
  'It stands beside a callback, to which it is handed back.',
);

const namedAsAContext = because(
  (site) =>
    has(site.slot.words, W.CONTEXT) &&
    !hasNamesake(site) &&
    !(isCounted(site) && ARGUMENTS.test(site.slot.words.join())) &&
    site.slot.name,
  (name) => `The name '${name}' is that of a context or handle.`,
);

const firstOfACallback = because(
  (site) =>
    site.group.kind === 'callback' &&
    site.slot.index === 0 &&
    !site.slot.isConst &&
    !hasNamesake(site) &&
    !isCountedBuffer(site),
  "A callback's first 'void *' is its context.",
);

const givenOutByTheApi = address({
  when: (site) =>
    site.slot.index === 0 &&
    !looksLikeMany(site.slot) &&
    !isCounted(site) &&
    followedAt(site.slot.effects) &&
    site.context.survey.voidCreator,
  says: 'address',
  because: (creator) => `It comes first, and ${creator} gives out such a pointer.`,
});

const ofAnyType = firstOf(placeBesideABuffer, register, namedAsAPlace);
const ofVoid = firstOf(
  aliasOfAPointer,
  aliasOfVoid,
  freedByItsBody,
  addressMatters,
  besideACallback,
  namedAsAContext,
  firstOfACallback,
  givenOutByTheApi,
);

/** A pointer that a body follows is an address only if the target can have made it. */
export const asAddress: Rule<Site, 'address'> = (site) => {
  const { slot, context } = site;
  if (slot.annotation?.count) return undefined;
  const isFollowed = [slot, ...context.bodies.usesOf(slot.field.member)].some(({ effects }) => followedAt(effects));
  if (!isVoidPointer(slot)) return isFollowed ? (register(site) ?? namedAsAPlace(site)) : ofAnyType(site);
  if (!isFollowed) return ofAnyType(site) ?? ofVoid(site);
  if (slot.effects?.indexed && isCountedBuffer(site)) return undefined;
  return register(site) ?? (context.survey.givesVoid ? ofVoid(site) : undefined);
};
