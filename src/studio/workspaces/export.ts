/** Getting work out of the browser. */
import { baseName } from '../../c/source/file-system';
import { plural } from '../../engine/words';
import { salvageWorkspace } from '../../workspace/storage/salvage';
import { changedFiles } from '../../workspace/workspace';
import { exportedFiles } from '../../workspace/zip/archive';
import { writeZip } from '../../workspace/zip/write';
import { download } from '../ui/download';
import { notify } from '../ui/notices';
import { withProgress } from './progress';
import { useWorkspace } from './store';

const PARTS_AT_ONCE = 300;

async function downloadZip(name: string, files: readonly [string, Uint8Array][]): Promise<boolean> {
  const zip = await withProgress('Exporting', async (pacer) => {
    pacer.begin('Packing files', files.length);
    const parts = await pacer.run(writeZip(files, () => pacer.progress.done++));
    const blobs: Blob[] = [];
    for (let at = 0; at < parts.length; at += PARTS_AT_ONCE) {
      blobs.push(new Blob(parts.slice(at, at + PARTS_AT_ONCE) as BlobPart[]));
      await pacer.step(0);
    }
    return new Blob(blobs);
  });
  if (zip) download(`${name.replace(/[<>:"|?*\\/]/g, '_')}.zip`, zip, 'application/zip');
  return zip !== undefined;
}

export async function exportWorkspace(): Promise<void> {
  const workspace = useWorkspace.getState();
  await downloadZip(workspace.name, exportedFiles(workspace));
}

export async function exportStored(id: string, name: string): Promise<void> {
  await downloadZip(name, await salvageWorkspace(id));
}

function filesAt(paths: readonly string[]): [string, Uint8Array][] {
  const { files } = useWorkspace.getState();
  return paths.flatMap((path): [string, Uint8Array][] => {
    const bytes = files.get(path);
    return bytes ? [[path, bytes]] : [];
  });
}

/** One file as it is, or several in a zip. */
export async function downloadFiles(paths: readonly string[]): Promise<void> {
  const files = filesAt(paths);
  if (files.length === 1) download(baseName(files[0][0]), files[0][1]);
  else await downloadZip(`${useWorkspace.getState().name}-files`, files);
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
