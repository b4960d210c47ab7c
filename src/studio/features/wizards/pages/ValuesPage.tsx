import type { ReactElement } from 'react';
import type { Choices } from '../../../../engine/wizards/choices';
import { RadioGroup, type RadioOption } from '../../../ui/fields';
import { BrowseField, ListField } from './BrowseFields';
import type { PageProps } from './page';

const SOURCES: RadioOption<Choices['values']['source']>[] = [
  { value: 'enum', label: 'Specify Enum Type', hint: 'It may hold any constant of one enum.' },
  { value: 'list', label: 'Specify Values List', hint: 'It may hold only the constants that you list.' },
];

export function ValuesPage({ choices, set, browse }: PageProps<'values'>): ReactElement {
  return (
    <>
      <p className="muted">The host shows the field’s values by name, and offers no others.</p>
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
    </>
  );
}
