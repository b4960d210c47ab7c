/** Getting work out of the browser. */
import { plural } from '../../../engine/words';
import { salvageWorkspace } from '../../../workspace/storage/salvage';
import { changedFiles } from '../../../workspace/workspace';
import { exportedFiles } from '../../../workspace/zip/archive';
import { downloadZip, filesAt } from '../../state/views/downloadZip';
import { useWorkspace } from '../../state/workspace';
import { notify } from '../../ui/notices';

export async function exportWorkspace(): Promise<void> {
  const workspace = useWorkspace.getState();
  await downloadZip(workspace.name, exportedFiles(workspace));
}

export async function exportStored(id: string, name: string): Promise<void> {
  await downloadZip(name, await salvageWorkspace(id));
}

export async function downloadChanged(): Promise<void> {
  const workspace = useWorkspace.getState();
  const changed = changedFiles(workspace);
  const files = filesAt(changed.map(({ path }) => path));
  const deleted = changed.filter(({ state }) => state === 'deleted').map(({ path }) => path);
  if (files.length > 0 && !(await downloadZip(`${workspace.name}-changes`, files))) return;
  const outcome = files.length > 0 ? `Downloaded ${plural(files.length, 'changed file')}.` : 'No file has changed.';
  const named = `${deleted.slice(0, 3).join(', ')}${deleted.length > 3 ? ', …' : ''}`;
  const deletions = ` A zip cannot show the ${plural(deleted.length, 'file')} that you deleted or moved: ${named}`;
  notify({ text: outcome + (deleted.length > 0 ? deletions : '') });
}
