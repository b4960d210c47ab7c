/** The shape and direction of a pointer: what the pragmas say, and the defaults where they are silent. */

import { bare, isAtomic, isVoid, qualifiersOf, type RecordType, type Type, typedefChain } from '../../c';
import { soleField } from '../language/formula';
import { type Direction, isSharing } from '../language/payload';
import type { RuleId } from '../language/rules';
import type { Block, Field } from './field';
import { isFormat } from './formats';
import { type Decided, type Match, strongest, undecidedOf } from './precedence';
import { ELEMENT, type Properties, type Step } from './settings';
import { calleeOf, holdsVolatile, isBasic, recordOf, whyUnsendable, withoutArrays } from './type-facts';

export type Shape =
  | { kind: 'single' }
  | { kind: 'opaque'; undecided?: string; from?: Step }
  | ({ kind: 'sized'; string?: number } & Properties['sized'])
  | { kind: 'string'; max: number }
  | { kind: 'callback'; callees: Properties['callees'] };

export const DEFAULT_STRING_MAX = 256;

/**
 * Which pointer closes a cycle depends on the way that was taken, and the ways through a group of records grow
 * exponentially with its size. In a larger group than this, every pointer to a record of the group closes one.
 */
const LARGEST_FOLLOWED_GROUP = 7;

export function shapeOf(field: Field): Decided<Shape> | undefined {
  const type = field.bare;
  if (type.kind === 'array') {
    const string = strongest(field.matches, 'string');
    return string && { ...string, value: { kind: 'string', max: string.value } };
  }
  if (type.kind !== 'pointer') return undefined;
  if (field.root.kind === 'trace') return byDefault(field, { kind: 'opaque' }, 'A trace point follows no pointer.');
  if (field.root.kind !== 'variable') return pointerShape(field, type.type);
  const shape = pointerShape(field, type.type);
  const reason = whyNotFollowed(field, shape, type.type);
  return reason ? byDefault(field, { kind: 'opaque' }, `${reason}, so only its address is shown.`) : shape;
}

/** The target follows a variable's pointer at a moment that the firmware does not choose, so it must be plainly safe. */
function whyNotFollowed(field: Field, { value, pragma }: Decided<Shape>, pointee: Type): string | undefined {
  if (value.kind === 'opaque' && pragma && value.from === undefined && !value.undecided) return undefined;
  const given = strongest(field.matches, 'direction');
  if (value.kind === 'opaque' || !(pragma ?? given)) return 'No pragma says what this pointer of a variable leads to';
  if (value.kind === 'callback') return 'A function in a variable cannot be called';
  if (isSharing(given?.value.usage)) return 'A variable shares no objects';
  if (liesInChoice(field)) return 'Another member of its union may be active';
  const record = recordOf(withoutArrays(pointee));
  if (record && field.lineage.some(({ type }) => recordOf(type) === record)) return 'It closes a cycle';
  if (value.kind !== 'sized') return undefined;
  const isPlain =
    !value.terminated && (value.count === undefined || soleField(value.count)?.includes(ELEMENT) === false);
  return isPlain ? undefined : 'Its count is neither fixed nor a plain member';
}

/** Whether a discriminant decides if the field is there. */
export const liesInChoice = ({ lineage }: Field): boolean =>
  lineage.slice(0, -1).some(({ union }) => union && !('index' in union.value));

function pointerShape(field: Field, pointee: Type): Decided<Shape> {
  if (field.root.kind === 'method' && field.isParameter && field.index === 0) {
    return byDefault(field, { kind: 'opaque' }, 'The object stays with its owner: only its address is sent.');
  }
  const undecided = undecidedOf(field.matches);
  if (undecided) return { ...undecided, value: { kind: 'opaque', undecided: undecided.value }, rule: 'DEF-6' };
  let followed = false;
  for (const match of field.matches) {
    const given = givenShape(match);
    if (given && !(followed && given.value.kind === 'opaque')) return given;
    followed ||= match.branch.get('direction') !== undefined;
  }
  return defaultShape(field, pointee, followed);
}

function givenShape({ branch, anchor }: Match): Decided<Shape> | undefined {
  const sized = branch.get('sized');
  const string = branch.get('string');
  const callees = branch.get('callees');
  const opaque = branch.get('opaque');
  const settings = [sized, string, callees, opaque].filter((each) => each !== undefined);
  if (settings.length === 0) return undefined;
  let value: Shape = { kind: 'opaque', ...(typeof opaque?.value === 'object' && opaque.value) };
  if (sized) value = { kind: 'sized', ...sized.value, string: string?.value };
  else if (string) value = { kind: 'string', max: string.value };
  else if (callees) value = { kind: 'callback', callees: callees.value };
  return { value, pragma: settings[0].pragma, settings, anchor };
}

function byDefault(field: Field, value: Shape, reason: string, rule?: RuleId): Decided<Shape> {
  return { value, settings: [], anchor: field, reason, rule };
}

/** The N of a parameter declared as `T a[N]`. */
export function declaredLength(field: Field): number | undefined {
  const declared = bare(field.declared);
  const replaced = field.cast && field.stored === field.type;
  return declared.kind === 'array' && !replaced ? declared.length || undefined : undefined;
}

function defaultShape(field: Field, pointee: Type, followed: boolean): Decided<Shape> {
  const opaque = (reason: string, rule?: RuleId) => byDefault(field, { kind: 'opaque' }, reason, rule);
  if (calleeOf(field.type)) return opaque('A function pointer travels as a number, and cannot be called.', 'DEF-3');
  const isText = isBasic(pointee, 'char');
  if (isText && field.root.kind === 'test' && field.isParameter) {
    return byDefault(field, { kind: 'string', max: DEFAULT_STRING_MAX }, "A test unit's text is a string.");
  }
  if (isFormat(field))
    return byDefault(field, { kind: 'string', max: DEFAULT_STRING_MAX }, 'A format travels as its finished text.');
  const length = declaredLength(field);
  if (length) return byDefault(field, { kind: 'sized', max: length }, 'An array parameter has its declared length.');
  if (followed) return byDefault(field, { kind: 'single' }, 'It points at one element.');

  const record = recordOf(withoutArrays(pointee));
  if (isVoid(pointee)) return opaque("A 'void *' travels as a number.");
  if (isStream(pointee, field)) return opaque("A copy of a 'FILE' is of no use, so its address is sent.");
  const problem = whyUnsendable(pointee);
  if (problem) return opaque(`It travels as a number, since ${problem}.`);
  if (isAtomic(withoutArrays(pointee))) return opaque('It points at an atomic object, so it travels as a number.');
  if (record && field.context.brewClasses.has(record)) return opaque('An object of a Brew class stays with its owner.');
  if (holdsVolatile(pointee)) return opaque('It points at volatile data, so it travels as a number.', 'DEF-5');
  if (record && closesCycle(field, record)) return opaque('It closes a cycle, so it travels as a number.', 'DEF-2');
  if (isText) return byDefault(field, { kind: 'single' }, 'It points at one character, not a string.', 'DEF-1');
  return byDefault(field, { kind: 'single' }, 'It points at one element.');
}

/** The C standard's `FILE`, which some libraries define in full and others leave incomplete. */
function isStream(type: Type, { context }: Field): boolean {
  return typedefChain(type).some(({ name, loc }) => name === 'FILE' && context.unit.fileOf(loc)?.system);
}

/** The records around a field, itself included, to which a pointer at or below it could lead back. */
export function openRecords(field: Field): RecordType[] {
  const records = field.lineage.flatMap(({ type }) => recordOf(type) ?? []);
  const nearest = records.at(-1);
  if (!nearest) return [];
  const group = field.context.cycles.groupOf(nearest);
  return group.length > LARGEST_FOLLOWED_GROUP ? [nearest] : group.filter((record) => records.includes(record));
}

function closesCycle(field: Field, pointee: RecordType): boolean {
  // A cast on an interface's own field applies once, so it cannot lead round and round.
  if (field.cast?.anchor.isParameterList) return false;
  const open = openRecords(field);
  const group = field.context.cycles.groupOf(pointee);
  return group.length > LARGEST_FOLLOWED_GROUP ? group.includes(open[0]) : open.includes(pointee);
}

const FORWARD: Direction[] = ['IN', 'OUT', 'INOUT'];

/** The first is the default. */
export const LEGAL_DIRECTIONS: Record<Block, Direction[]> = {
  command: FORWARD,
  IN: FORWARD,
  INOUT: ['INOUT', 'IN', 'OUT', 'RETURN', 'INRETURN'],
  response: ['RETURN'],
  OUT: ['RETURN'],
  RETURN: ['RETURN'],
  INRETURN: ['INRETURN'],
};

export function isOutward(direction: Direction | undefined): boolean {
  return direction === 'OUT' || direction === 'INOUT';
}

export function pointsAtConst({ bare: type }: Field): boolean {
  return type.kind === 'pointer' && qualifiersOf(type.type).const;
}

export function directionOf(field: Field): Decided<Properties['direction']> {
  const legal = LEGAL_DIRECTIONS[field.block];
  const given = strongest(field.matches, 'direction');
  if (given && field.root.kind === 'variable') return { ...given, value: { direction: 'INOUT', usage: 'PRIVATE' } };
  if (!given) {
    const direction = legal[0] === 'INOUT' && pointsAtConst(field) ? 'IN' : legal[0];
    const reason = `A pointer here is ${direction} unless a pragma says otherwise.`;
    return { value: { direction, usage: 'PRIVATE' }, settings: [], anchor: field, reason };
  }
  // These let one pragma on a type serve both commands and responses.
  if (isSharing(given.value.usage) && !legal.includes(given.value.direction) && given.value.direction !== 'RETURN')
    return { ...given, value: { ...given.value, direction: legal[0] } };
  if (isSharing(given.value.usage) && isOutward(given.value.direction) && pointsAtConst(field))
    return { ...given, value: { ...given.value, direction: 'IN' } };
  if (given.value.direction !== 'IN' || legal.includes('IN')) return given;
  return { ...given, value: { direction: legal[0], usage: given.value.usage === 'POOL' ? 'POOL' : 'PRIVATE' } };
}
