import { baseName } from '../../../c/source/file-system';
import { downloadZip, filesAt } from '../../state/views/downloadZip';
import { useWorkspace } from '../../state/workspace';
import { download } from '../../ui/download';

/** One file as it is, or several in a zip. */
export async function downloadFiles(paths: readonly string[]): Promise<void> {
  const files = filesAt(paths);
  if (files.length === 1) download(baseName(files[0][0]), files[0][1]);
  else await downloadZip(`${useWorkspace.getState().name}-files`, files);
}
