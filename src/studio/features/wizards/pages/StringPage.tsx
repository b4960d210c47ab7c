import type { ReactElement } from 'react';
import { BrowseField } from './BrowseFields';
import { DirectionFields } from './DirectionFields';
import type { PageProps } from './page';

export function StringPage({ choices, facts, refusals, set, browse }: PageProps<'string'>): ReactElement {
  return (
    <>
      <p className="muted">A string ends at its first zero, so only the text itself travels.</p>
      <BrowseField
        label="Maximum Size"
        kind="size"
        placeholder="A number or a constant"
        hint="The most characters, counting the zero at the end. A longer text fails the call; it is never cut."
        value={choices.max}
        browse={browse}
        onChange={(max) => set({ max })}
      />
      {!facts.undirected && <DirectionFields choices={choices} refusals={refusals} set={set} />}
    </>
  );
}
