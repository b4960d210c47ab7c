import './settings.css';
import { type ReactElement, useState } from 'react';
import { reconcile } from '../../../workspace/storage/reconcile';
import { applyEdit } from '../../state/history';
import { useWorkspace } from '../../state/workspace';
import { Dialog } from '../../ui/Dialog';
import type { DialogProps } from '../../ui/overlays';
import { Footer, Refusal } from '../../ui/prompts';
import { Tabs } from '../../ui/Tabs';
import { CommandLine } from './CommandLine';
import type { SettingsPage } from './commands';
import { type Draft, draftOf, settingsOf } from './draft';
import { ModulePage } from './ModulePage';
import { PreprocessorPage } from './PreprocessorPage';
import { TargetPage } from './TargetPage';

export function SettingsDialog({ page, onClose }: { page: SettingsPage } & DialogProps): ReactElement {
  const [opened] = useState(useWorkspace.getState);
  const [shown, setShown] = useState<string>(page);
  const [draft, setDraft] = useState(() => draftOf(opened.settings));
  const { settings, errors } = settingsOf(draft);
  const props = { draft, onChange: (change: Partial<Draft>) => setDraft({ ...draft, ...change }) };

  function apply(): void {
    if (errors.length > 0) return;
    // What another tab has set while this dialog was open stays, unless it was set here too.
    const joined = reconcile(
      opened,
      { ...opened, settings: useWorkspace.getState().settings },
      { ...opened, settings },
    );
    applyEdit('Change settings', { settings: joined.workspace.settings });
    onClose();
  }

  const footer = (
    <>
      <Refusal text={errors[0]} />
      <span className="grow" />
      <Footer action="Apply" disabled={errors.length > 0} onCancel={onClose} />
    </>
  );
  return (
    <Dialog
      title="Settings"
      subtitle={opened.name}
      size="large"
      flush
      footer={footer}
      onSubmit={apply}
      onClose={onClose}
    >
      <div className="settings-pages">
        <Tabs
          label="Settings"
          selected={shown}
          onSelect={setShown}
          tabs={[
            { id: 'target', title: 'Target', content: <TargetPage {...props} /> },
            { id: 'preprocessor', title: 'Includes and Defines', content: <PreprocessorPage {...props} /> },
            { id: 'im', title: 'Module and Pragmas', content: <ModulePage {...props} /> },
          ]}
        />
      </div>
      <CommandLine settings={settings} />
    </Dialog>
  );
}
