/** A parameter or member, with all that is known of it before any rule is applied. */
import {
  type Attribute,
  bare,
  isInteger,
  isVoid,
  layoutOf,
  qualifiersOf,
  type RecordType,
  type Type,
  typedefChain,
} from '../../c';
import type { Site as Line, Pointee, Summary } from '../../effects';
import { type Field, isAnonymous, RESULT } from '../../scl';
import { elementOf, isBasic, isByte, isWideCharacter, recordOf } from '../../scl/fields/type-facts';
import { type Annotation, accessOf, annotationOf, type Flow } from './annotations';
import { type FunctionComment, functionComment, parameterComment } from './comments';
import { functionWords, type Words, wordsOf } from './words';

export type Element = 'void' | 'char' | 'byte' | 'integer' | 'float' | 'record' | 'pointer' | 'function' | 'other';

export interface Slot {
  field: Field;
  name: string;
  /** Empty if it has no name. */
  words: Words;
  /** Its position among its neighbours. */
  index: number;
  /** What it points at, or holds if it is an array. */
  pointee?: Type;
  element?: Element;
  isPointer: boolean;
  isConst: boolean;
  comment: string;
  /** As in `@param[out]`. */
  documented?: Flow;
  annotation?: Annotation;
  /** What the function's body does with a parameter. */
  effects?: Pointee;
}

/** The parameters of a function, or the members of a struct. */
export interface Group {
  name: string;
  words: Words;
  slots: Slot[];
  result?: Slot;
  comment: FunctionComment;
  kind: 'function' | 'callback' | 'record';
  record?: RecordType;
  summary?: Summary;
  /** Where the body is. */
  definition?: Line;
}

function elementKind(type: Type): Element {
  const { kind } = bare(type);
  if (isVoid(type)) return 'void';
  if (isBasic(type, 'char') || isWideCharacter(type) || isBasic(type, 'char16_t')) return 'char';
  if (isByte(type)) return 'byte';
  if (isInteger(type)) return 'integer';
  if (kind === 'pointer' || kind === 'function') return kind;
  return recordOf(type) ? 'record' : kind === 'basic' ? 'float' : 'other';
}

export function slotOf(field: Field, index: number, name = field.name): Slot {
  const pointee = elementOf(field.type);
  return {
    field,
    name: field.name,
    words: wordsOf(name),
    index,
    pointee,
    element: pointee && elementKind(pointee),
    isPointer: field.bare.kind === 'pointer',
    isConst: pointee !== undefined && qualifiersOf(pointee).const,
    comment: '',
  };
}

export interface Documented extends Pick<Group, 'summary' | 'definition'> {
  comment?: string;
  attributes: readonly Attribute[];
}

export function parameterGroup(top: Field, kind: Group['kind'], documented: Documented): Group {
  const { comment: text, attributes, summary, definition } = documented;
  const { unit } = top.context;
  const declared = top.bare.kind === 'function' ? top.bare.parameters : [];
  const parts = top.parts();
  const names = parts.map(({ name }) => name);
  const comment = functionComment(text, names);
  const slots = declared.map((parameter, index) => {
    const slot = slotOf(parts[index], index, parameter.name);
    const own =
      parameter.name &&
      (comment.parameters.get(parameter.name) ?? comment.parameters.get(parameter.name.replace(/^_+/, '')));
    const beside = own ? undefined : unit.documentation(parameter, true);
    const said = own || (beside ? parameterComment(beside) : undefined);
    slot.comment = said?.text ?? '';
    slot.documented = said?.direction;
    slot.annotation = annotationOf(parameter.attributes, parameter.type) ?? accessOf(attributes, index, names);
    slot.effects = summary?.parameters[index];
    return slot;
  });
  const last = parts.at(-1);
  const result = last?.step === RESULT ? slotOf(last, slots.length) : undefined;
  if (result) result.comment = comment.returns.replace(/\s+/g, ' ');
  return { name: top.name, words: functionWords(top.name), slots, result, comment, kind, summary, definition };
}

/** The members of anonymous structs count as the record's own; an anonymous union is one slot. */
export function memberGroup(holder: Field, name: string): Group {
  const { unit } = holder.context;
  const flat = (field: Field): Field[] =>
    field.parts().flatMap((part) => (isAnonymous(part) && part.bare.kind === 'struct' ? flat(part) : part));
  const slots = flat(holder).map((field, index) => {
    const slot = slotOf(field, index);
    const text = field.member && unit.documentation(field.member, true);
    const said = text ? parameterComment(text) : undefined;
    slot.comment = said?.text ?? '';
    slot.documented = said?.direction;
    slot.annotation = annotationOf(field.member?.attributes ?? [], field.declared);
    return slot;
  });
  return {
    name,
    words: functionWords(name),
    slots,
    comment: functionComment(undefined, []),
    kind: 'record',
    record: recordOf(holder.type),
  };
}

/** In bytes; a `void *` points at bytes. */
export function elementSize({ pointee, field }: Slot): number {
  return (pointee && !isVoid(pointee) && layoutOf(pointee, field.context.unit.target)?.size) || 1;
}

export const isBytes = ({ element }: Slot): boolean => element === 'void' || element === 'char' || element === 'byte';

export const typeNames = (type: Type): string[] => typedefChain(type).map(({ name }) => name);

/** `scl_undecided` marks it, so the question is still open. */
export const isUndecided = (field: Field): boolean => field.decision === 'DEF-6';

/** A pragma of the user's has decided what it points at. */
export function isDecided({ field, pointee }: Slot): boolean {
  const record = recordOf(pointee);
  if (record && field.context.brewClasses.has(record)) return true;
  return !isUndecided(field) && (field.shape?.pragma !== undefined || field.direction?.pragma !== undefined);
}

/** By the user's own word, nothing beyond it is sent. */
export const isDecidedOpaque = (slot: Slot): boolean => isDecided(slot) && slot.field.kind === 'opaque';
