import type { ReactElement } from 'react';
import type { Choices } from '../../../../engine/wizards/choices';
import { RadioGroup, type RadioOption } from '../../../ui/fields';
import { BrowseField, ListField } from './BrowseFields';
import type { PageProps } from './page';

const SOURCES: RadioOption<Choices['values']['source']>[] = [
  { value: 'enum', label: 'Specify Enum Type', hint: 'The constants of one enum.' },
  { value: 'list', label: 'Specify Values List', hint: 'The constants that you list.' },
];

const OTHERS: RadioOption<Choices['values']['others']>[] = [
  { value: 'refused', label: 'Refuse them', hint: 'The host sends only these values.' },
  { value: 'allowed', label: 'Allow them', hint: 'These are only names. Any number can be sent.' },
];

export function ValuesPage({ choices, set, browse }: PageProps<'values'>): ReactElement {
  return (
    <>
      <p className="muted">The host shows the field’s values by name.</p>
      <RadioGroup
        label="Allowed Values"
        layout="cards"
        options={SOURCES}
        value={choices.source}
        onChange={(source) => set({ source })}
      />
      {choices.source === 'enum' ? (
        <BrowseField
          label="Enum Type"
          kind="enumType"
          hint="The field keeps its own width."
          value={choices.enumType}
          browse={browse}
          onChange={(enumType) => set({ enumType })}
        />
      ) : (
        <ListField
          label="Values"
          kind="value"
          placeholder="Browse, or type constants with commas between"
          hint="Macros, enumerators or numbers. If the field selects a union’s member, their order counts."
          value={choices.values}
          browse={browse}
          onChange={(values) => set({ values })}
        />
      )}
      <RadioGroup
        label="Other Values"
        layout="cards"
        options={OTHERS}
        value={choices.others}
        onChange={(others) => set({ others })}
      />
    </>
  );
}
