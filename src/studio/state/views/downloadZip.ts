import { writeZip } from '../../../workspace/zip/write';
import { download } from '../../ui/download';
import { useWorkspace } from '../workspace';
import { withProgress } from './progress';

const PARTS_AT_ONCE = 300;

/** False if the user cancelled it. */
export async function downloadZip(name: string, files: readonly [string, Uint8Array][]): Promise<boolean> {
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

export function filesAt(paths: readonly string[]): [string, Uint8Array][] {
  const { files } = useWorkspace.getState();
  return paths.flatMap((path): [string, Uint8Array][] => {
    const bytes = files.get(path);
    return bytes ? [[path, bytes]] : [];
  });
}
