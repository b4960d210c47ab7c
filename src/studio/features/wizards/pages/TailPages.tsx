import type { ReactElement } from 'react';
import { BrowseField, MostElementsField } from './BrowseFields';
import type { PageProps } from './page';

export function ConformPage({ choices, facts, set, browse }: PageProps<'conform'>): ReactElement {
  return (
    <>
      <p className="muted">The array at the end is as long as a field says, whatever length it is declared with.</p>
      <BrowseField
        label="Count Field"
        kind="tailField"
        hint={`The integer that says how many there are. It counts elements of ${facts.element}, not bytes.`}
        value={choices.count}
        browse={browse}
        onChange={(count) => set({ count })}
      />
      <MostElementsField value={choices.max} browse={browse} onChange={(max) => set({ max })} />
    </>
  );
}

export function SizedStructPage({ choices, set, browse }: PageProps<'sizedStruct'>): ReactElement {
  return (
    <>
      <p className="muted">
        The struct is longer than its type, and one of its members says how long. An array at its end fills the rest.
      </p>
      <BrowseField
        label="Size Field"
        kind="tailField"
        hint="The member that holds the size of the whole struct, in bytes. A constant gives a fixed size."
        value={choices.size}
        browse={browse}
        onChange={(size) => set({ size })}
      />
      <BrowseField
        label="Maximum Size"
        kind="size"
        placeholder="Optional"
        hint="The most bytes there can be. Without it the target reserves the largest payload."
        value={choices.max}
        browse={browse}
        onChange={(max) => set({ max })}
      />
    </>
  );
}
