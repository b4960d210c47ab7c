import type { ReactElement } from 'react';
import { ListField } from './BrowseFields';
import type { PageProps } from './page';

export function FunctionPointerPage({ choices, facts, set, browse }: PageProps<'functionPointer'>): ReactElement {
  return (
    <>
      <p className="muted">
        An address means nothing on the other side. Say which functions this pointer can hold, and it can be called
        back.
      </p>
      <ListField
        label="Candidates"
        kind="candidate"
        placeholder="Type a new name, or browse for functions"
        hint={['Each has the prototype ', <code key="type">{facts.prototype}</code>]}
        value={choices.candidates}
        browse={browse}
        onChange={(candidates) =>
          set({ candidates: candidates.filter((name) => candidates.length === 1 || name !== facts.suggestedName) })
        }
      />
      <div className="wizard-uses">
        <h3 className="eyebrow">The two kinds</h3>
        <dl>
          <div>
            <dt>Anonymous callback</dt>
            <dd className="hint">
              Type one new name. It becomes an interface that stands for whichever function is passed.
            </dd>
          </div>
          <div>
            <dt>Named callbacks</dt>
            <dd className="hint">Browse for functions. The pointer may then hold only one of those, or NULL.</dd>
          </div>
        </dl>
      </div>
    </>
  );
}
