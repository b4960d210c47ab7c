import { showPanel } from '../../state/layout';
import { engine } from '../../state/worker';
import { useWorkspace } from '../../state/workspace';

/** Brings the steps to the front for a program that has no IM yet. A library's headers need the Inspector more. */
export async function offerSteps(id: string): Promise<void> {
  const { main, isStarted } = await engine.board();
  const { id: open, settings } = useWorkspace.getState();
  if (open === id && main !== undefined && !isStarted && settings.im.link === undefined)
    showPanel('aside', 'firstCall');
}
