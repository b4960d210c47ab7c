/** Tells the user when their work is at risk. */
import { runCommand } from '../../state/command';
import { SAMPLE_ID, useSaving, useWorkspace } from '../../state/workspace';
import { notify } from '../../ui/notices';
import { exportWorkspace } from './commands';

const TOPIC = 'storage';

export function reportFailure(reason: string): void {
  notify({
    tone: 'error',
    topic: TOPIC,
    text: `${reason} Your work is still on screen, but is not saved. Export it to keep it.`,
    action: { title: 'Export Workspace', run: () => runCommand(exportWorkspace) },
  });
}

export function guardWork(): void {
  let reported: string | undefined;
  let persistenceAsked = false;
  let edited = false;

  useWorkspace.subscribe((workspace, before) => {
    edited = workspace.id === before.id || workspace.id !== SAMPLE_ID;
    if (workspace.id !== before.id) reported = undefined;
    // Firefox asks the user, so this waits until there is something of theirs to keep.
    if (!edited || persistenceAsked) return;
    persistenceAsked = true;
    void navigator.storage?.persist?.().catch(() => false);
  });

  useSaving.subscribe((state) => {
    if (state.kind === 'failed' && state.reason !== reported) reportFailure(state.reason);
    if (state.kind === 'saved' && reported)
      notify({ tone: 'success', topic: TOPIC, text: 'Your work is saved again.' });
    if (state.kind !== 'saving') reported = state.kind === 'failed' ? state.reason : undefined;
  });

  window.addEventListener('beforeunload', (event) => {
    if (edited && useSaving.getState().kind !== 'saved') event.preventDefault();
  });
}
