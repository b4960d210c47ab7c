/** The ways in which a workspace comes to be open. */
import { WorkspaceError } from '../../workspace/error';
import { nextTask } from '../../workspace/pacing';
import { freeName } from '../../workspace/paths';
import { DEFAULT_SETTINGS } from '../../workspace/settings';
import { type Listed, listWorkspaces, notStored, readWorkspace, type Stored } from '../../workspace/storage/records';
import { NO_FILES, type Workspace } from '../../workspace/workspace';
import { notify } from '../ui/notices';
import { runCommand, runCommandOn } from './command';
import { recentIds, restoreView, saveView } from './remembered';
import { isSaved, isUntouchedSample, SAMPLE_ID, showWorkspace, useSaving, useWorkspace } from './workspace';

/** None, if storage is blocked. That is reported when the first save fails. */
export function storedWorkspaces(): Promise<Listed[]> {
  return listWorkspaces().catch(() => []);
}

export async function unusedName(name: string): Promise<string> {
  const names = new Set((await storedWorkspaces()).map((listed) => listed.name));
  return freeName(
    name,
    (each) => names.has(each),
    (n) => `${name} (${n})`,
  );
}

async function confirmLeaving(): Promise<boolean> {
  const { confirm } = await import('../ui/prompts');
  const state = useSaving.getState();
  return confirm({
    title: `“${useWorkspace.getState().name}” is not saved`,
    body: <p>{state.kind === 'failed' && state.reason} What is not saved is lost when you open another workspace.</p>,
    action: 'Leave Without Saving',
    precaution: { title: 'Export Workspace', run: () => runCommand('workspace.export') },
  });
}

/** Asks first, if the open workspace could not be saved. */
export async function mayLeave(): Promise<boolean> {
  if (await isSaved()) return true;
  return isUntouchedSample(useWorkspace.getState()) || confirmLeaving();
}

export function switchTo(workspace: Workspace, stored?: Stored): void {
  saveView();
  showWorkspace(workspace, stored);
  restoreView();
}

/** Reports a record that cannot be opened, and leaves it as it is. */
async function read({ id, name }: Listed): Promise<Stored | undefined> {
  try {
    return await readWorkspace(notStored({ id, name, files: NO_FILES, topLevel: [], settings: DEFAULT_SETTINGS }));
  } catch (error) {
    const cause = error instanceof WorkspaceError ? error.message : `${error}.`;
    notify({
      tone: 'error',
      text: `“${name}” cannot be opened, and is left as it is. ${cause}`,
      action: { title: 'Export It', run: () => runCommandOn('workspace.export', { id, name }) },
    });
    return undefined;
  }
}

export async function openStored(listed: Listed): Promise<boolean> {
  if (listed.id === useWorkspace.getState().id) return true;
  const stored = await read(listed);
  await nextTask();
  if (stored && (await mayLeave())) switchTo(stored.workspace, stored);
  return stored !== undefined;
}

export async function openSample(): Promise<void> {
  if (useWorkspace.getState().id === SAMPLE_ID) return;
  const listed = (await storedWorkspaces()).find(({ id }) => id === SAMPLE_ID);
  if (listed && (await openStored(listed))) return;
  const { sampleWorkspace } = await import('./sample');
  // A stored sample that cannot be read must not be written over.
  if (await mayLeave()) switchTo(sampleWorkspace({ asCopy: listed !== undefined }));
}

/** Opens the workspace that was used last, or the sample on a first visit. */
export async function openRecent(): Promise<void> {
  const stored = await storedWorkspaces();
  const last = recentIds().flatMap((recent) => stored.filter(({ id }) => id === recent))[0] ?? stored[0];
  if (!last || last.id === SAMPLE_ID || !(await openStored(last))) await openSample();
}
