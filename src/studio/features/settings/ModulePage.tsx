import type { ReactElement } from 'react';
import type { ImOptions } from '../../../im/options';
import { ModuleSwitches } from '../../state/views/ModuleSwitches';
import { RadioGroup, TextField } from '../../ui/fields';
import type { PageProps } from './draft';

const PLACEMENTS = [
  { value: 'header', label: 'Into the header itself', hint: 'For headers that are yours.' },
  {
    value: 'companion',
    label: 'Into a companion header',
    hint: 'name_scl.h beside it, so that a vendor’s header stays as it came.',
  },
] as const;

export function ModulePage({ draft, onChange }: PageProps): ReactElement {
  const { im } = draft;
  const set = (change: Partial<ImOptions>): void => onChange({ im: { ...im, ...change } });
  return (
    <div className="settings-page">
      <div className="stack">
        <div className="settings-grid">
          <TextField label="Module name" value={im.name} onChange={(name) => set({ name })} />
          <TextField
            label="Suffix"
            placeholder="IM"
            value={im.suffix ?? ''}
            onChange={(text) => set({ suffix: text || undefined })}
          />
          <TextField
            label="Largest payload"
            placeholder="Bytes"
            inputMode="numeric"
            value={draft.maxPayload}
            onChange={(maxPayload) => onChange({ maxPayload })}
          />
        </div>
        <ModuleSwitches options={im} onChange={set} />
      </div>
      <RadioGroup
        label="Wizards write pragmas"
        options={PLACEMENTS}
        value={draft.pragmaPlacement}
        onChange={(pragmaPlacement) => onChange({ pragmaPlacement })}
      />
    </div>
  );
}
