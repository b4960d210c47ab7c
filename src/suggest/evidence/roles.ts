/** Whether a struct is a handle, a state or plain data, by how a whole API uses it. */
import type { RecordType } from '../../c';
import { holdsVolatile, membersOf, pointeeOf, recordOf } from '../../scl/fields/type-facts';
import { type Finding, finding } from '../suggestion';
import { firstOf, rulesAbout } from '../suggestion/rule';
import type { Bodies } from './bodies';
import { lastIsIn, plainWords, SETTINGS, STATE, vocabulary } from './words';

/**
 * `handle`: it lives on the Owner's side. `state`: the caller holds it, but only the callee looks inside. `shared`: both
 * sides have it, and its address matters.
 */
export type Role = 'handle' | 'state' | 'data' | 'shared';

export interface Uses {
  takers: number;
  /** A callback is given one. */
  isPassedBack?: boolean;
  /** A body follows a pointer to it. */
  follower?: string;
  /** It is named as making a new one in the caller's memory. */
  constructs?: string;
  /** The functions that have it as their first parameter, and may change it. */
  methods: number;
  giver?: string;
  creator?: string;
  destroyer?: string;
  initializer?: string;
  /** Functions that may put it on a list of the callee's, and take it off. */
  enlister?: string;
  delister?: string;
  /** It is given out as something that may be changed. */
  mutable?: boolean;
  /** A variable of this type that the API declares. */
  instance?: string;
}

interface Struct extends Uses {
  record: RecordType;
  /** That by which it was reached. */
  name: string;
  holdsPointers: boolean;
  /** Why it cannot be sent. */
  problem?: string;
  bodies: Bodies;
}

const TYPE_WORDS = vocabulary('t s st type def struct');

const isNamedAs = ({ name, record }: Struct, words: ReadonlySet<string>): boolean =>
  lastIsIn(
    plainWords(name || (record.typedefName ?? record.name)).filter((word) => !TYPE_WORDS.has(word)),
    words,
  );

/** Whether it points at its own kind, itself or through a list node that it holds. */
function hasLink(record: RecordType): boolean {
  const held = new Set([record]);
  for (const holder of held) {
    for (const { type } of membersOf(holder)) {
      const inner = recordOf(type);
      if (inner) held.add(inner);
      else if (recordOf(pointeeOf(type)) === holder) return true;
    }
  }
  return false;
}

const role = rulesAbout<Struct, Role>();

const hidden = role({
  when: ({ record }) => !record.complete,
  says: 'handle',
  confidence: 'high',
  because: 'Its members are hidden, so only its address can be sent.',
});

const unsendable = role({
  when: ({ problem }) => problem,
  says: 'handle',
  confidence: 'high',
  because: (problem) => `Only its address can be sent, since ${problem}.`,
});

const volatile = role({
  when: ({ record, holdsPointers }) =>
    holdsVolatile(record) && (holdsPointers ? "a driver's live state" : 'a block of registers'),
  says: 'handle',
  confidence: 'high',
  because: (what) => `It has volatile members, so it is ${what}, and a copy would be of no use.`,
});

function makerOf({ creator, giver, initializer, destroyer, mutable, holdsPointers, takers }: Struct) {
  const isOwned = !initializer && ((mutable && destroyer) || (holdsPointers && takers > 1));
  return takers > 0 && (mutable || holdsPointers) && (creator ?? (isOwned ? giver : undefined));
}

const madeAndEnded = role({
  when: (struct) => struct.destroyer && makerOf(struct),
  says: 'handle',
  confidence: 'high',
  because: (maker, { destroyer }) => `${maker} gives it out and ${destroyer} ends it, so it is a handle.`,
});

const givenOutAndTaken = role({
  when: (struct) =>
    makerOf(struct) ||
    (struct.mutable && struct.takers > 0 && !struct.initializer && isNamedAs(struct, STATE) && struct.giver),
  says: 'handle',
  because: (giver) => `${giver} gives it out and other functions take it, so it is a handle.`,
});

const hasAnInstance = role({
  when: (struct) =>
    struct.methods > 0 &&
    !isNamedAs(struct, SETTINGS) &&
    (struct.holdsPointers || isNamedAs(struct, STATE)) &&
    struct.instance,
  says: 'handle',
  because: (instance) => `Functions change it, and the target has its own, such as ${instance}.`,
});

const rememberedOnTheTarget = role({
  when: ({ record, methods, instance, bodies }) => {
    const line = methods > 0 && bodies.rememberedAt(record);
    const variable = line && (instance ?? bodies.variablesOf(record)[0]?.name);
    return line && variable && { line, variable };
  },
  says: 'handle',
  confidence: 'high',
  because: ({ line, variable }, { bodies }) =>
    `Its address is kept at ${bodies.cite(line)}, and the target has its own, such as ${variable}.`,
});

const onAList = role({
  when: ({ record, enlister, delister }) => enlister && delister && hasLink(record),
  says: 'handle',
  because: (_, { enlister, delister }) =>
    `It has a link, so it is probably on a list from ${enlister} until ${delister}, and must stay where it is.`,
});

const heldForManyCalls = role({
  when: (struct) => {
    const { initializer, destroyer, methods } = struct;
    const isKept =
      (initializer && methods > 2) || (destroyer && methods > 1) || (isNamedAs(struct, STATE) && methods > 0);
    return isKept && !isNamedAs(struct, SETTINGS);
  },
  says: 'state',
  because: (_, { name }) => `The caller holds a '${name}' in which the callee keeps its state.`,
});

const rules = firstOf(
  hidden,
  unsendable,
  volatile,
  madeAndEnded,
  givenOutAndTaken,
  hasAnInstance,
  rememberedOnTheTarget,
  onAList,
  heldForManyCalls,
);

export const judge = (struct: Struct): Finding<Role> => rules(struct) ?? finding('data', 'medium', '');
