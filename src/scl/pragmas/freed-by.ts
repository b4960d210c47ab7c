/** scl_freed_by: a MALLOC result goes back to a function of the library's own. */
import { decay } from '../../c';
import type { Field } from '../fields/field';
import { isDataPointer } from '../fields/type-facts';
import { refuse } from '../language/rules';
import type { PragmaDefinition } from '../reading/form';

const isAllocated = (field: Field): boolean => field.direction?.value.usage === 'MALLOC';

export const sclFreedBy: PragmaDefinition = {
  name: 'scl_freed_by',
  role: 'qualifier',
  summary: 'Names the function that frees a MALLOC pointer, in place of free.',
  form: [
    { role: 'target', kind: 'target' },
    { role: 'name', kind: 'function' },
  ],
  suits: isAllocated,
  read(args, reader) {
    const { target } = args;
    const { qualifiedName: name, type } = reader.function(args.get('name'), 'PTR-5');
    const [first, ...others] = type.parameters;
    if (!first || others.length > 0 || type.variadic || !isDataPointer(decay(first.type)))
      refuse('PTR-5', args.get('name').span, `'${name}' must take one pointer, and nothing else.`);
    reader.qualify(target, 'freedBy', name, (field) => {
      if (isAllocated(field)) return;
      refuse('PTR-5', target.span, `'${field.specifier}' is not the caller's to free. Give it the usage MALLOC.`);
    });
  },
};
