import { bare } from '../../../c';
import { dereferenced, typeRoot } from '../../../scl';
import { typeTextOf } from '../../fields';
import { functionPointersOf } from '../../outline/suitable';
import type { Choices } from '../choices';
import { argumentsOf, call, firstMissing, type Qualifier } from '../wizard';

export const brew: Qualifier<Choices['brew']> = {
  title: 'Qualify Brew class',
  owns: () => ['scl_brew_class'],
  select: dereferenced,
  typeOnly: true,
  // The pragma wants a typedef, however the field spells its type.
  reachedAs({ bare: record }, model) {
    const alias = model.unit.declarations.find((each) => each.kind === 'typedef' && bare(each) === record);
    return alias?.kind === 'typedef' ? model.fieldsOf(typeRoot(alias)) : undefined;
  },
  isAbout: ({ subject }, { reach }) => subject === reach.text,
  facts: ({ field }) => ({
    members: functionPointersOf(field).map((member) => ({ name: member.name, type: typeTextOf(member) })),
  }),

  read([pragma], { field }) {
    const listed = argumentsOf(pragma);
    return { members: listed.length > 0 ? listed : functionPointersOf(field).map(({ name }) => name) };
  },

  missing: ({ members }) => firstMissing([members, 'Choose at least one method.']),

  write({ members }, { field, reach }) {
    const all = members.length === functionPointersOf(field).length;
    return [call('scl_brew_class', reach.text, ...(all ? [] : members))];
  },
};
