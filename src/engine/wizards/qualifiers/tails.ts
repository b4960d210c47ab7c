/** The two ways in which a struct is longer than its type. */
import { printType } from '../../../c';
import { finalArray } from '../../../scl';
import { elementOf } from '../../../scl/fields/type-facts';
import { structOf } from '../../outline/suitable';
import type { Choices } from '../choices';
import { argumentsOf, call, firstMissing, type Qualifier } from '../wizard';

export const conform: Qualifier<Choices['conform']> = {
  title: 'Qualify conformant array',
  owns: () => ['scl_conform'],
  displaces: () => ['scl_struct_sized'],
  select: structOf,
  // On a function, it sets the last parameter.
  isAbout: ({ target }, { field, reach }) =>
    field.isParameterList ? target?.startsWith(reach.address) === true : target === reach.address,
  facts({ field }) {
    const array = finalArray(field) ?? field.parts().findLast(({ isParameter }) => isParameter);
    const element = array && elementOf(array.type);
    return { element: element && printType(element) };
  },
  read([pragma]) {
    const [count = '', max = ''] = argumentsOf(pragma);
    return { count, max };
  },
  missing: ({ count, max }) => firstMissing([count, 'Choose the Count Field.'], [max, 'Give the Maximum Size.']),
  write: ({ count, max }, { reach }) => [call('scl_conform', reach.text, count, max)],
};

export const sizedStruct: Qualifier<Choices['sizedStruct']> = {
  title: 'Qualify sized struct',
  owns: () => ['scl_struct_sized'],
  displaces: () => ['scl_conform'],
  select: structOf,
  read([pragma]) {
    const [size = '', max = ''] = argumentsOf(pragma);
    return { size, max };
  },
  missing: ({ size }) => firstMissing([size, 'Choose the Size Field.']),
  write: ({ size, max }, { reach }) => [call('scl_struct_sized', reach.text, size, max)],
};
