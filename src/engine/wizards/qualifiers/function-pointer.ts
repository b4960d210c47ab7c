import { printType } from '../../../c';
import { calleeOf } from '../../../scl/fields/type-facts';
import type { Choices } from '../choices';
import { argumentsOf, call, firstMissing, type Qualifier, quoted } from '../wizard';

export const functionPointer: Qualifier<Choices['functionPointer']> = {
  title: 'Specify function candidates',
  decides: true,
  owns: () => ['scl_ptr_flist'],
  displaces: () => ['scl_ptr_opaque'],
  facts: ({ field }) => ({ prototype: printType(calleeOf(field.type) ?? field.type) }),
  read: ([pragma]) => ({ candidates: argumentsOf(pragma).map((name) => name.replaceAll('"', '')) }),
  missing: ({ candidates }) => firstMissing([candidates, 'Name a callback, or browse for functions.']),

  write({ candidates }, { model, reach }) {
    const isFunction = (name: string): boolean => model.unit.scope.lookup(name)?.kind === 'function';
    if (candidates.length === 1 && !isFunction(candidates[0]))
      return [call('scl_ptr_flist', reach.text, quoted(candidates[0]))];
    const uncaptured = candidates.filter(
      (name) => isFunction(name) && !model.interfaces.some((each) => each.name === name),
    );
    return [...uncaptured.map((name) => call('scl_function', name)), call('scl_ptr_flist', reach.text, ...candidates)];
  },
};
