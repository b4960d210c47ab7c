/** scl_ptr_sized: a pointer to several elements, and the fields that say how many. */
import { isInteger, type Span } from '../../c';
import type { Field } from '../fields/field';
import { isOutward } from '../fields/pointers';
import { beginningOf, checkedReferent, travelOf } from '../fields/references';
import { RESULT } from '../fields/settings';
import { mapFormula, operandsOf } from '../language/formula';
import { type RuleId, refuse } from '../language/rules';
import { unquoted } from '../reading/arguments';
import type { PragmaDefinition } from '../reading/form';
import { namesNeighbour, type Operand, readFormula, readOperand } from '../reading/formula';
import { type Reader, typeClause } from '../reading/reader';
import { isFollowable, POINTER_FORM, readPointer } from './ptr';

/** In place of a count. */
export const TERMINATED = 'TERMINATED';

export const sclPtrSized: PragmaDefinition = {
  name: 'scl_ptr_sized',
  role: 'qualifier',
  summary:
    'A pointer to up to max elements. Their count is a field, an expression or TERMINATED; another field may say how many come back.',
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
    const given = args.optional('count');
    const terminated = given && unquoted(given) === TERMINATED && !namesNeighbour(target.field, given, reader);
    const count = given && !terminated ? readFormula(target.field, given, reader) : undefined;
    const last = args.optional('filled');
    if (last && terminated) refuse('SIZED-10', last.span, 'A TERMINATED array needs no count of what was filled.');
    const filled = last && readOperand(target.field, last, reader, 'SIZED-1');
    const operands = operandsOf(count).map((each) => ({ ...each, path: each.field.path }));
    for (const each of operands) if (each.begin?.address === target.field.address) markEnd(each, each.begin, reader);
    const sized = {
      max,
      count: count && mapFormula(count, ({ field }) => field.path),
      filled: filled?.field.path,
      terminated: terminated || undefined,
    };
    reader.qualify(target, 'direction', direction);
    reader.qualify(target, 'sized', sized, (field, anchor) => {
      for (const { path, span, begin } of operands) {
        if (begin) checkDistance(anchor.at(path), anchor.at(begin.path), span);
        checkCount(field, checkedReferent(field, anchor, path, span), span, operands.length === 1);
      }
      if (filled) checkFilled(field, checkedReferent(field, anchor, filled.field.path, filled.span), filled.span);
      if (terminated) checkTerminated(field, given.span);
    });
  },
};

/** Has the end of a buffer travel as its distance from the beginning. */
function markEnd({ field, span }: Operand, begin: Field, reader: Reader): void {
  const { parent } = field;
  const isBeside = parent && parent.address === begin.parent?.address && parent.bare.kind !== 'union';
  if (!isBeside || field.step === begin.step || [field.step, begin.step].includes(RESULT))
    refuse('SIZED-9', span, 'A beginning and its end are two parameters, or two members of one struct.');
  reader.qualify({ field, span, assumptions: [] }, 'opaque', { from: begin.step }, (end, anchor) => {
    const { shape } = beginningOf(end) ?? {};
    const paths = shape?.value.kind === 'sized' ? operandsOf(shape.value.count) : [];
    if (!paths.some((path) => (shape?.anchor ?? anchor).at(path) === end))
      refuse('SIZED-9', span, `'${end.specifier}' ends a buffer whose size another pragma has replaced.`);
    if (end.sent && end.returned && !end.inSharedObject) {
      const message = `'${end.specifier}' lies in a struct that goes both ways, where the callee may move either pointer. Make that struct IN, or TRACKED.`;
      refuse('SIZED-9', span, message);
    }
  });
}

function checkDistance(end: Field | undefined, begin: Field | undefined, span: Span): void {
  if (!end || !begin || beginningOf(end) === begin) return;
  const message = `'${end.specifier}' is not the end of '${begin.specifier}'. For that, the count of '${begin.specifier}' must have their difference, and no other pragma may qualify the end. To subtract what they point at, write '*' before each.`;
  refuse('SIZED-9', span, message);
}

function checkTerminated(pointer: Field, span: Span): void {
  const [element] = pointer.parts();
  if (isInteger(element.type) || element.bare.kind === 'pointer') return;
  refuse('SIZED-10', span, `Only integers and pointers can end with zero or NULL, but ${typeClause(element)}.`);
}

function checkCount(pointer: Field, count: Field, span: Span, isAlone: boolean): void {
  if (!isInteger(count.type) && !beginningOf(count)) {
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
  if (direction === 'INRETURN' && !(sent && (returned || !isAlone))) fail('SIZED-6', 'be sent and come back');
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
