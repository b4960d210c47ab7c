import { DEFAULT_STRING_MAX, type Field } from '../../../scl';
import { isOutward } from '../../../scl/fields/pointers';
import type { Choices } from '../choices';
import { argumentsOf, call, type FieldSubject, firstMissing, named, type Qualifier, quoted } from '../wizard';
import { directedBy, directionProbes, elementText } from './pointer';

/** A string that comes back may lie in a sized buffer, whose pragma gives the direction. */
function inSizedBuffer(field: Field): boolean {
  return (
    field.shape?.value.kind === 'sized' &&
    field.shape.pragma !== undefined &&
    isOutward(field.direction?.value.direction)
  );
}

const isUndirected = ({ field }: FieldSubject): boolean => field.bare.kind === 'array' || inSizedBuffer(field);

function startingMax({ bare, shape }: Field): number {
  if (bare.kind === 'array' && bare.length) return bare.length;
  return shape && 'max' in shape.value ? shape.value.max : DEFAULT_STRING_MAX;
}

export const string: Qualifier<Choices['string']> = {
  title: 'Qualify string',
  decides: true,
  owns: (subject) => (isUndirected(subject) ? ['scl_string'] : ['scl_string', 'scl_ptr']),
  displaces: ({ usage }, subject) =>
    isUndirected(subject) ? [] : ['scl_ptr_opaque', 'scl_ptr_sized', ...(usage === 'MALLOC' ? [] : ['scl_freed_by'])],
  facts: (subject) => ({ element: elementText(subject), undirected: isUndirected(subject) }),

  read(pragmas, { field }) {
    const [max = String(startingMax(field))] = argumentsOf(named(pragmas, 'scl_string'));
    return { max, ...directedBy(argumentsOf(named(pragmas, 'scl_ptr')), field) };
  },

  missing: ({ max }) => firstMissing([max, 'Give the Maximum Size.']),

  write({ max, direction, usage }, subject) {
    const { field, reach } = subject;
    const text = call('scl_string', reach.text, max);
    const inForce = directedBy([], field);
    const isDefault = !field.direction?.pragma && direction === inForce.direction && usage === inForce.usage;
    if (isUndirected(subject) || isDefault) return [text];
    return [call('scl_ptr', reach.text, quoted(direction), quoted(usage)), text];
  },

  probes: (choices, subject) => (isUndirected(subject) ? [] : directionProbes({ ...choices, max: '1' })),
};
