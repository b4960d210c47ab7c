import type { ReactElement } from 'react';
import { BrowseField } from './BrowseFields';
import type { PageProps } from './page';

const USES = [
  ['An integer to an enum', 'The host shows its values by name.'],
  ['A void * to a typed pointer', 'What it points at is sent, as that type.'],
  ['A void * to a union of pointers', 'Another field can then say what it points at, as in an ioctl.'],
  ['A struct pointer to a larger view', 'A header is sent with the body that follows it.'],
];

export function CastPage({ choices, set, browse }: PageProps<'cast'>): ReactElement {
  return (
    <>
      <p className="muted">The host treats the field as another type of the same size. Your code stays as it is.</p>
      <BrowseField
        label="Cast To Type"
        kind="castType"
        hint="Type * after the name for a pointer to that type."
        value={choices.type}
        browse={browse}
        onChange={(type) => set({ type })}
      />
      <div className="wizard-uses">
        <h3 className="eyebrow">What a cast is for</h3>
        <dl>
          {USES.map(([use, effect]) => (
            <div key={use}>
              <dt>{use}</dt>
              <dd className="hint">{effect}</dd>
            </div>
          ))}
        </dl>
      </div>
    </>
  );
}
