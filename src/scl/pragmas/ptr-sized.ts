/** scl_ptr_sized: a pointer to several elements, and the fields that say how many. */
import { isInteger, type Span } from '../../c';
import type { Field } from '../fields/field';
import { isOutward } from '../fields/pointers';
import { checkedReferent, travelOf } from '../fields/references';
import { type Path, RESULT } from '../fields/settings';
import type { Argument } from '../language/pragma';
import { type RuleId, refuse } from '../language/rules';
import { selectField } from '../reading/addressing';
import { unquoted } from '../reading/arguments';
import type { PragmaDefinition } from '../reading/form';
import { type Reader, typeClause } from '../reading/reader';
import { isFollowable, POINTER_FORM, readPointer } from './ptr';

export const sclPtrSized: PragmaDefinition = {
  name: 'scl_ptr_sized',
  role: 'qualifier',
  summary: 'A pointer to up to max elements. One field may hold their count, and another how many come back.',
  form: [
    ...POINTER_FORM,
    { role: 'max', kind: 'constant' },
    { role: 'count', kind: 'field', optional: true },
    { role: 'filled', kind: 'field', optional: true },
  ],
  suits: isFollowable,
  read(args, reader) {
    const { target } = args;
    const direction = readPointer(args, reader);
    const max = reader.positive(args.get('max'), 'SIZED-2', 'The maximum');
    const count = readReference(target.field, args.optional('count'), reader, 'SIZED-3');
    const filled = readReference(target.field, args.optional('filled'), reader, 'SIZED-1');
    reader.qualify(target, 'direction', direction);
    reader.qualify(target, 'sized', { max, count: count?.path, filled: filled?.path }, (field, anchor) => {
      if (count) checkCount(field, checkedReferent(field, anchor, count.path, count.span), count.span);
      if (filled) checkFilled(field, checkedReferent(field, anchor, filled.path, filled.span), filled.span);
    });
  },
};

function readReference(
  pointer: Field,
  argument: Argument | undefined,
  reader: Reader,
  code: RuleId,
): { path: Path; span: Span } | undefined {
  if (!argument) return undefined;
  const { span } = argument;
  if (unquoted(argument) !== 'return') return { path: selectField(pointer, argument, reader, 'last').path, span };
  const { root, lineage } = pointer;
  if (root.kind === 'type') refuse('ADDR-4', span, `'return' needs a function, but '${root.name}' is a type.`);
  if (!lineage[0].at([RESULT])) refuse(code, span, `'${root.name}' returns nothing.`);
  return { path: [RESULT], span };
}

function checkCount(pointer: Field, count: Field, span: Span): void {
  if (!isInteger(count.type)) {
    refuse('SIZED-3', span, `A count is an integer or a single pointer to one, but ${typeClause(count)}.`);
  }
  const direction = pointer.direction?.value.direction;
  const { sent, returned } = travelOf(count, pointer);
  const fail = (code: RuleId, need: string): never =>
    refuse(code, span, `'${pointer.specifier}' is ${direction}, so its count '${count.specifier}' must ${need}.`);
  if (direction === 'RETURN' && !sent && !returned) fail('SIZED-5', 'be sent or come back');
  if (direction === 'OUT' && !sent && !returned) fail('SIZED-3', 'be sent or come back');
  // Which way the members of a type go is known only in an interface.
  if (pointer.root.kind === 'type') return;
  if ((direction === 'IN' || direction === 'INOUT') && !sent) fail('SIZED-4', 'be sent');
  if (direction === 'INRETURN' && !(sent && returned)) fail('SIZED-6', 'be sent and come back');
}

function checkFilled(pointer: Field, filled: Field, span: Span): void {
  const direction = pointer.direction?.value.direction;
  if (!isOutward(direction)) {
    refuse('SIZED-1', span, `Only an OUT or INOUT buffer is filled, but '${pointer.specifier}' is ${direction}.`);
  }
  if (!isInteger(filled.type)) refuse('SIZED-1', span, `The number filled is an integer, but ${typeClause(filled)}.`);
  if (pointer.root.kind !== 'type' && !travelOf(filled, pointer).returned) {
    const message = `'${filled.specifier}' says how much was filled, so it must come back: make it OUT or INOUT.`;
    refuse('SIZED-1', span, message);
  }
}
