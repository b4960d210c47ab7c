import type { Choices } from '../choices';
import { argumentsOf, call, firstMissing, type Qualifier } from '../wizard';

export const values: Qualifier<Choices['values']> = {
  title: 'Specify values',
  owns: () => ['scl_values', 'scl_names'],

  read([pragma], { field, model }) {
    const given = argumentsOf(pragma);
    const { scope } = pragma?.source ?? model.unit;
    const isEnum = given.length === 1 && scope.parseType(scope.tokenize(given[0])).ok;
    const others = pragma?.name === 'scl_names' ? 'allowed' : 'refused';
    if (isEnum) return { source: 'enum', enumType: given[0], values: [], others };
    return {
      source: pragma || field.kind === 'opaque' || field.bare.kind === 'enum' ? 'list' : 'enum',
      enumType: '',
      values: given,
      others,
    };
  },

  missing: ({ source, enumType, values }) =>
    firstMissing(source === 'enum' ? [enumType, 'Choose the Enum Type.'] : [values, 'Add at least one value.']),

  write: ({ source, enumType, values, others }, { reach }) => [
    call(others === 'allowed' ? 'scl_names' : 'scl_values', reach.text, ...(source === 'enum' ? [enumType] : values)),
  ],
};
