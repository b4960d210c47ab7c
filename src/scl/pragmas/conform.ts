/** scl_conform: the last member of a struct, or parameter of a function, is an array with a count. */
import { bare, isInteger, type Span } from '../../c';
import { dereferenced, type Field } from '../fields/field';
import { commonAncestor, wayDown } from '../fields/references';
import { ELEMENT } from '../fields/settings';
import { finalArray } from '../fields/tails';
import { type RuleId, refuse } from '../language/rules';
import { selectField } from '../reading/addressing';
import type { PragmaDefinition } from '../reading/form';
import { typeClause } from '../reading/reader';

export const sclConform: PragmaDefinition = {
  name: 'scl_conform',
  role: 'qualifier',
  summary: 'The array that ends a struct or a parameter list has as many elements as a field says, up to max.',
  form: [
    { role: 'target', kind: 'target' },
    { role: 'count', kind: 'field' },
    { role: 'max', kind: 'constant' },
  ],
  suits: (field) => lastArray(dereferenced(field)) !== undefined,
  read(args, reader) {
    const { span } = args.target;
    const container = dereferenced(args.target.field);
    const array = lastArray(container);
    if (!array)
      refuse('CONF-1', span, `'${container.specifier}' is not a struct or a function that ends with an array.`);
    const argument = args.get('count');
    const count = selectField(container, argument, reader, 'first');
    checkLength(container, count, argument.span, 'CONF-8', 'CONF-9');
    const max = reader.positive(args.get('max'), 'CONF-10', 'The maximum');

    if (container.isParameterList) {
      reader.qualify({ ...args.target, field: array }, 'sized', { max, count: count.path }, (field) => {
        if (field.direction?.value.direction !== 'OUT') return;
        refuse('CONF-7', span, `The conformant array '${field.specifier}' cannot be OUT. Use scl_ptr_sized for it.`);
      });
      return;
    }
    if (container.tail?.value.kind === 'sized') {
      refuse('SSIZE-10', span, `'${container.specifier}' has an scl_struct_sized, so it cannot also be conformant.`);
    }
    reader.qualify({ ...args.target, field: container }, 'tail', { kind: 'conformant', count: count.path, max });
  },
};

function lastArray(container: Field): Field | undefined {
  if (!container.isParameterList) return finalArray(container);
  const last = container.parts().findLast(({ isParameter }) => isParameter);
  return last && bare(last.declared).kind === 'array' ? last : undefined;
}

/** The field that gives a struct its length is an integer in the same memory, outside any union. */
export function checkLength(container: Field, length: Field, span: Span, notInteger: RuleId, elsewhere: RuleId): void {
  const holder = commonAncestor(container, length);
  const way = [...wayDown(holder, container), ...wayDown(holder, length)];
  const isApart = way.some(({ step, parent }) => step === ELEMENT || step === '()' || parent?.bare.kind === 'union');
  const isBehindPointer = length.bare.kind === 'pointer' && isInteger(dereferenced(length).type);
  if (isApart || isBehindPointer || (holder.isParameterList && holder !== container)) {
    const message = `'${length.specifier}' must lie in the memory of '${container.specifier}', with no pointer, array or union between.`;
    refuse(elsewhere, span, message);
  }
  if (!isInteger(length.type)) refuse(notInteger, span, `A length is an integer, but ${typeClause(length)}.`);
}
