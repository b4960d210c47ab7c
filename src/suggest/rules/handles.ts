/** Structs that stay on the target, and the names by which the host can pass them. */
import type { RecordType } from '../../c';
import type { Field } from '../../scl';
import { holdsVolatile, pointeeOf, recordOf, withoutArrays } from '../../scl/fields/type-facts';
import type { Role, Uses } from '../evidence/roles';
import type { Group, Slot } from '../evidence/slots';
import { isFile } from '../evidence/survey';
import * as W from '../evidence/words';
import { has } from '../evidence/words';
import { type Finding, type Proposal, sentences } from '../suggestion';
import { firstOf, rulesAbout } from '../suggestion/rule';
import { type Context, pragma } from './context';
import { opaque, propose, type Site } from './site';

const BUILT_IN = W.vocabulary('buf buffer storage mem memory block');

/** The arguments of `scl_object` for each variable, array and fixed address of a struct. */
function objectsOf(record: RecordType, { unit, constants, bodies }: Context): (string | number | undefined)[][] {
  const declared = unit.declarations.flatMap((each) =>
    each.kind === 'variable' &&
    each.external &&
    recordOf(withoutArrays(each.type)) === record &&
    !unit.fileOf(each.loc)?.system
      ? each.qualifiedName
      : [],
  );
  const defined = bodies.variablesOf(record).filter(({ name }) => !unit.scope.lookup(name) && !unit.scope.macro(name));
  return [
    ...[...new Set([...declared, ...constants.addressesOf(record)])].map((name) => [name]),
    ...defined.map(({ name, type, length }) => [name, type, length]),
  ];
}

interface Handle {
  /** It stands for every pointer to the struct. */
  field: Field;
  record: RecordType;
  uses: Uses;
  /** Some variable or macro names one. */
  isNamed: boolean;
  context: Context;
}

const supply = rulesAbout<Handle, 'unusable' | 'missing'>();
const REMEDY = 'Define one on the target, and name it with scl_object.';
const isUnsupplied = ({ uses, isNamed }: Pick<Handle, 'uses' | 'isNamed'>): boolean =>
  !isNamed && !uses.giver && !uses.isPassedBack && uses.takers > 0;

const fileOfTheCaller = supply({
  when: (handle) => isUnsupplied(handle) && isFile(pointeeOf(handle.field.type) ?? handle.record),
  says: 'unusable',
  because: 'Nor is the address of one that the host has opened.',
});

/** Gives a function that takes the caller's own. */
export function isHeldByTheCaller(record: RecordType, context: Context): string | undefined {
  const uses = context.survey.usesOf(record);
  const isRegisters = holdsVolatile(record) && !context.survey.holdsPointers(record);
  if (!record.complete || !isUnsupplied({ uses, isNamed: isNamed(record, context) })) return undefined;
  return isRegisters ? uses.follower : (uses.constructs ?? uses.follower ?? uses.enlister);
}

const heldByTheCaller = supply({
  when: ({ record, context }) => isHeldByTheCaller(record, context),
  says: 'unusable',
  because: (taker) =>
    `But nothing supplies one, and the caller's own, which ${taker} takes, is not on the target. ${REMEDY}`,
});

const unsupplied = supply({
  when: isUnsupplied,
  says: 'missing',
  because: (_, { field }) =>
    `Nothing supplies a '${field.specifier}': no function gives one, and no variable or macro names one. ${REMEDY}`,
});

const supplyOf = firstOf(fileOfTheCaller, heldByTheCaller, unsupplied);

/** `field` stands for every pointer to `record`. */
export function proposeHandle(field: Field, record: RecordType, role: Finding<Role>, context: Context): Proposal {
  const objects = unpublishedOf(record, context);
  const lack = supplyOf({
    field,
    record,
    uses: context.survey.usesOf(record),
    isNamed: isNamed(record, context),
    context,
  });
  if (lack?.value === 'unusable') return opaque({ field }, 'low', sentences(role.reason, lack.reason));
  const proposal = opaque({ field }, role.confidence, sentences(role.reason, objects.length > 0 && NAMED));
  return { ...proposal, pragmas: [...proposal.pragmas, ...objects], lack: lack?.reason };
}

const NAMED = 'The host can name those that the target has.';

/** For a handle that a pragma has made opaque already. */
export function proposeObjects(record: RecordType, context: Context): Proposal | undefined {
  const objects = unpublishedOf(record, context);
  return objects.length > 0 ? propose('handle', 'high', NAMED, ...objects) : undefined;
}

export const isNamed = (record: RecordType, context: Context): boolean =>
  objectsOf(record, context).length > 0 ||
  context.published.some(({ type }) => recordOf(withoutArrays(type)) === record);

const unpublishedOf = (record: RecordType, context: Context): string[] =>
  objectsOf(record, context)
    .filter(([name]) => !context.published.some(({ qualifiedName }) => qualifiedName === name))
    .map((args) => pragma('object', ...args));

/** Where functions give out a handle and another builds one in place, that one is given the caller's memory. */
export function builtInPlace({ slot, group, context }: Site): Proposal | undefined {
  const record = recordOf(slot.pointee);
  const uses = record?.complete ? context.survey.usesOf(record) : undefined;
  const isConstructor = group.kind === 'function' && slot.index === 0 && uses?.constructs === group.name;
  if (!record || !isConstructor || !uses.giver || isNamed(record, context)) return undefined;
  return opaque(slot, 'low', `Is it one that ${uses.giver} gave out? The caller's own is not on the target.`);
}

/** A struct that a function builds a new object in, as in `create_static(&block)`. */
export const isStorage = ({ words, effects }: Slot, group: Group): boolean =>
  W.lastIsIn(words, BUILT_IN) &&
  group.kind === 'function' &&
  has(group.words, W.CREATES) &&
  effects?.kept.answer !== 'no';
