/** A field's qualification in plain words. */
import { isVoid, printType } from '../../c';
import {
  beginningOf,
  coveringTail,
  dereferenced,
  discriminantOf,
  type Field,
  finalArray,
  RESULT,
  referent,
  soleField,
  tailOf,
} from '../../scl';
import { elementOf } from '../../scl/fields/type-facts';
import { countLabel, countsOf, labelOf, lacksLength, typeTextOf } from '../fields';
import type { Sharing } from './types';

const MOST_NAMES = 4;

export function listOf(names: readonly string[]): string {
  const shown =
    names.length > MOST_NAMES + 1 ? [...names.slice(0, MOST_NAMES), `${names.length - MOST_NAMES} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} or ${shown.at(-1)}` : (shown[0] ?? 'nothing');
}

const mention = (field: Field): string => (field.step === RESULT ? 'the return value' : labelOf(field));

function elementName(field: Field): string {
  const element = elementOf(field.type);
  return !element || isVoid(element) ? 'byte' : printType(element).replace(/^const /, '');
}

function several(count: number, field: Field): string {
  const element = elementName(field);
  return element === 'byte' ? `${count} bytes` : `${count} × ${element}`;
}

function tailText(struct: Field): string {
  const found = tailOf(struct);
  if (!found) return '';
  const { value, anchor } = found.tail;
  const path = value.kind === 'conformant' ? value.count : value.size;
  const source = typeof path === 'number' ? undefined : referent(anchor, path);
  if (value.kind === 'sized')
    return source ? `, as many bytes long as ${mention(source)} says` : `, ${path} bytes long`;
  const array = finalArray(found.owner);
  return `, with as many ${array?.name ?? 'elements'} as ${source ? mention(source) : 'its count'} says, up to ${value.max}`;
}

function unionText(field: Field): string {
  const discriminant = discriminantOf(field);
  if (discriminant) return `the member that ${mention(discriminant)} selects`;
  const choice = field.union?.value;
  const member = choice && 'index' in choice ? field.parts()[choice.index] : undefined;
  return member ? `only the member ${labelOf(member)}` : 'nothing';
}

/** What a field carries, as a noun phrase. `back`: on the way to the User, where a buffer may be only partly filled. */
export function contentsText(field: Field, back = false): string {
  const shape = field.shape?.value;
  if (shape?.kind === 'opaque' && shape.undecided) return 'only NULL, until it is decided';
  if (shape?.kind === 'string') return `text of up to ${shape.max - 1} characters`;
  if (shape?.kind === 'sized' && shape.string !== undefined) return `text of up to ${shape.string - 1} characters`;
  if (shape?.kind === 'sized') {
    const { count, filled } = countsOf(field);
    const source = (back && filled) || count;
    const most = several(shape.max, field);
    if (shape.terminated)
      return `up to ${most}, of which the last is ${field.parts()[0].bare.kind === 'pointer' ? 'NULL' : 'zero'}`;
    if (!source) return most;
    return `up to ${most}, as ${soleField(source)?.step === RESULT ? 'the return value' : countLabel(source)} says`;
  }
  const begin = beginningOf(field);
  if (begin) return `its distance from ${mention(begin)}, whose end it marks`;
  if (shape?.kind === 'callback') {
    const { callees } = shape;
    return callees.kind === 'any'
      ? `any function, called back as ${callees.name}`
      : `the function ${listOf(callees.names)}`;
  }
  if (shape?.kind === 'single') return `one ${elementName(field)}${tailText(dereferenced(field))}`;
  const values = field.values?.value.map(({ name }) => name);
  if (values) return listOf(values);
  if (shape) return 'the address only';
  if (field.union) return unionText(field);
  if (lacksLength(field)) return 'nothing, since it has no length';
  return coveringTail(field) ? 'the elements in use' : typeTextOf(field) + tailText(field);
}

/** The ways in which a field's contents go. For a followed pointer, those of what it points at. */
export function waysOf(field: Field): { sent: boolean; returned: boolean } {
  const { sent, returned } = field.kind === 'pointer' ? dereferenced(field) : field;
  return { sent, returned };
}

/** What becomes of the object behind a pointer that shares. */
export function sharingOf(field: Field): Sharing | undefined {
  const shape = field.shape?.value.kind;
  const { usage, direction } = field.direction?.value ?? {};
  if (shape === 'opaque' || shape === 'callback') return undefined;
  if (usage === 'RELEASED') return { usage, text: 'The object ends with the call.' };
  if (usage !== 'SHARED' && usage !== 'TRACKED') return undefined;
  if (direction === 'RETURN')
    return { usage, text: 'It leads into an object of the user’s, or else into memory that the owner lends.' };
  const life =
    usage === 'SHARED' ? 'The object lasts from call to call' : 'Its copy lasts for the call, unless it is shared';
  return { usage, text: `${life}. Only changes travel, in both directions.` };
}

export function travelSentence(field: Field): string {
  const { sent, returned } = waysOf(field);
  if (field.root.kind === 'type') return `It carries ${contentsText(field)}.`;
  if (field.root.kind === 'variable') return `The host reads it as ${contentsText(field)}.`;
  const way = sent ? (returned ? 'Goes to the owner and comes back' : 'Goes to the owner') : 'Comes back to the user';
  return `${way}: ${contentsText(field, !sent)}. ${sharingOf(field)?.text ?? ''}`.trim();
}
