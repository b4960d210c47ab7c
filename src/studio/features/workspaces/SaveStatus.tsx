import { Check } from 'lucide-react';
import type { ReactElement } from 'react';
import { saveNow, useSaving, useWorkspace } from '../../state/workspace';
import { ToneIcon } from '../../ui/controls';
import { reportFailure } from './safety';

async function tryAgain(): Promise<void> {
  await saveNow();
  const state = useSaving.getState();
  if (state.kind === 'failed') reportFailure(state.reason);
}

export function SaveStatus(): ReactElement | null {
  const state = useSaving();
  if (useWorkspace((workspace) => workspace.id === '')) return null;
  if (state.kind === 'failed') {
    return (
      <button type="button" className="status-item" title={`${state.reason} Click to try again.`} onClick={tryAgain}>
        <ToneIcon tone="error" /> Not saved
      </button>
    );
  }
  if (state.kind === 'saving') return <span className="status-item">Saving…</span>;
  return (
    <span className="status-item" title="All of this workspace is stored in this browser.">
      <Check />
      Saved
    </span>
  );
}
