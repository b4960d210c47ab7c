/** Creating, renaming, duplicating and deleting workspaces. */
import { plural } from '../../../engine/words';
import { DEFAULT_SETTINGS } from '../../../workspace/settings';
import { deleteWorkspace } from '../../../workspace/storage/records';
import { changeBetween, changedFiles, NO_FILES, newWorkspaceId, type Workspace } from '../../../workspace/workspace';
import { runCommand } from '../../state/command';
import { applyEdit } from '../../state/history';
import { showPanel } from '../../state/layout';
import { mayLeave, openRecent, openSample, storedWorkspaces, switchTo, unusedName } from '../../state/open';
import { forgetView } from '../../state/remembered';
import { sampleWorkspace } from '../../state/sample';
import { changeWorkspace, closeWorkspace, isSaved, SAMPLE_ID, useWorkspace } from '../../state/workspace';
import { notify } from '../../ui/notices';
import { askText, confirm } from '../../ui/prompts';
import { exportWorkspace } from './commands';

const EXPORT_FIRST = { title: 'Export Workspace', run: () => runCommand(exportWorkspace) };

async function askName(title: string, action: string, initial: string, ownId?: string): Promise<string | undefined> {
  const others = (await storedWorkspaces()).filter(({ id }) => id !== ownId);
  const whyNot = (name: string): string | undefined => {
    if (name === '') return 'Enter a name.';
    return others.some((other) => other.name === name) ? `There is already a workspace “${name}”.` : undefined;
  };
  return askText({ title, label: 'Name', action, initial, whyNot });
}

export async function create(): Promise<void> {
  const name = await askName('New Workspace', 'Create', await unusedName('Untitled'));
  if (name === undefined || !(await mayLeave())) return;
  switchTo({ id: newWorkspaceId(), name, files: NO_FILES, topLevel: [], settings: DEFAULT_SETTINGS });
  showPanel('side', 'files');
}

export async function rename(): Promise<void> {
  const { id, name: present } = useWorkspace.getState();
  const name = await askName('Rename Workspace', 'Rename', present, id);
  if (name !== undefined) changeWorkspace({ name });
}

export async function duplicate(): Promise<void> {
  const name = await askName(
    'Duplicate Workspace',
    'Duplicate',
    await unusedName(`${useWorkspace.getState().name} copy`),
  );
  if (name !== undefined && (await mayLeave())) switchTo({ ...useWorkspace.getState(), id: newWorkspaceId(), name });
}

function describeLoss(workspace: Workspace): string {
  const changed = changedFiles(workspace).filter(({ state }) => state !== 'deleted').length;
  const files = plural(workspace.files.size, 'file');
  return changed === 0 ? files : `${files}, ${changed.toLocaleString('en')} of them with your changes,`;
}

export async function remove(): Promise<void> {
  const workspace = useWorkspace.getState();
  const body = (
    <p>
      Its {describeLoss(workspace)} and its settings are deleted from this browser. This cannot be undone. Files on your
      disk are not touched.
    </p>
  );
  if (!(await confirm({ title: `Delete “${workspace.name}”?`, body, action: 'Delete', precaution: EXPORT_FIRST })))
    return;
  // Were it not saved by now, the last transaction could store it again.
  await isSaved();
  await deleteWorkspace(workspace.id);
  await closeWorkspace();
  forgetView(workspace.id);
  await openRecent();
  notify({ text: `Deleted “${workspace.name}”.` });
}

export async function restoreSample(): Promise<void> {
  await openSample();
  const present = useWorkspace.getState();
  if (present.id !== SAMPLE_ID) return;
  const action = applyEdit('Restore the sample', changeBetween(present, sampleWorkspace()));
  notify({ text: 'The sample is as it came.', action });
}
