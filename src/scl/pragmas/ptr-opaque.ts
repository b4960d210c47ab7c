/** scl_ptr_opaque: a pointer travels as a number. */
import type { Field } from '../fields/field';
import { refuse } from '../language/rules';
import type { PragmaDefinition } from '../reading/form';
import { typeClause } from '../reading/reader';

const isPointer = (field: Field): boolean => field.bare.kind === 'pointer';

export const sclPtrOpaque: PragmaDefinition = {
  name: 'scl_ptr_opaque',
  role: 'qualifier',
  summary: 'The address travels as a number, and what it points at stays where it is.',
  form: [{ role: 'target', kind: 'target' }],
  suits: isPointer,
  read({ target }, reader) {
    const { field, span } = target;
    if (!isPointer(field)) {
      const advice =
        field.parent || field.isParameterList ? '' : ` For every pointer to it, write '${field.specifier} *'.`;
      refuse('OPAQUE-1', span, `Only a pointer can be opaque, but ${typeClause(field)}.${advice}`);
    }
    reader.qualify(target, 'opaque', true);
  },
};
