/** Working in a folder on disk: opening it, taking in its changes, and saving back. */
import { plural } from '../../../../engine/words';
import { carryOutPlan, commonFolder } from '../../../../workspace/import/plan';
import { inWritingOrder } from '../../../../workspace/operations';
import { below, MANIFEST_NAME } from '../../../../workspace/paths';
import { connect, type FolderRecord } from '../../../../workspace/storage/database';
import { changedFiles, NO_FILES, sameBytes } from '../../../../workspace/workspace';
import { writeManifest } from '../../../../workspace/zip/archive';
import { applyEdit } from '../../../state/history';
import { openStored, storedWorkspaces } from '../../../state/open';
import { withProgress } from '../../../state/views/progress';
import { changeWorkspace, useWorkspace } from '../../../state/workspace';
import { messageOf, notify } from '../../../ui/notices';
import { openDialog } from '../../../ui/overlays';
import { confirm, PathList } from '../../../ui/prompts';
import { hasContent, openAsNew, receive } from '../arrival/import';
import { ReviewDialog, type ReviewProps, type Verdict } from '../arrival/ReviewDialog';
import { useFolder } from './store';
import { inTurn, outsideChanges, watchFolder } from './watch';

const TOPIC = 'folder';

async function openLinkedWorkspace(handle: FileSystemDirectoryHandle): Promise<boolean> {
  const links = await connect()
    .then((database) => database.getAll('folders'))
    .catch(() => []);
  for (const listed of await storedWorkspaces()) {
    const link = links.find(({ workspace }) => workspace === listed.id);
    if (link && (await link.handle.isSameEntry(handle))) return openStored(listed);
  }
  return false;
}

async function pickFolder(): Promise<FileSystemDirectoryHandle | undefined> {
  return window.showDirectoryPicker?.({ id: 'headers', mode: 'readwrite' }).catch((error: Error) => {
    if (error.name !== 'AbortError') throw error;
    return undefined;
  });
}

async function keepLink(link: FolderRecord): Promise<void> {
  watchFolder(link);
  // If storage fails, that is reported for the workspace, and the link lasts until the page is closed.
  await connect()
    .then((database) => database.put('folders', link))
    .catch(() => undefined);
}

export async function openFolder(): Promise<void> {
  const handle = await pickFolder();
  if (!handle || (await openLinkedWorkspace(handle))) return;
  const arrival = await withProgress('Opening the folder', (pacer) => receive([handle], pacer));
  if (!hasContent(arrival)) return;
  await openAsNew(arrival, (workspace) =>
    keepLink({ workspace, handle, root: arrival.description ? '' : handle.name }),
  );
}

/** For a workspace whose folder was dropped or imported, which gives no leave to write. False if the user backs out. */
async function linkOwnFolder(): Promise<boolean> {
  const handle = await pickFolder();
  if (!handle) return false;
  const { id, originals = NO_FILES } = useWorkspace.getState();
  const paths = [...originals.keys()];
  if (!paths.some((path) => below(handle.name, path))) {
    const own = commonFolder(paths).split('/')[0];
    throw new Error(`This workspace did not come from the folder “${handle.name}”${own && `, but from “${own}”`}.`);
  }
  await keepLink({ workspace: id, handle, root: handle.name });
  return true;
}

async function permittedLink(): Promise<FolderRecord> {
  const { link, trouble } = useFolder.getState();
  if (!link || (await link.handle.requestPermission({ mode: 'readwrite' })) !== 'granted') {
    throw new Error('The browser was not allowed to use the folder.');
  }
  if (trouble) watchFolder(link);
  return link;
}

async function takeInChanges(link: FolderRecord): Promise<'none' | 'taken' | 'cancelled'> {
  const plan = await withProgress('Checking the folder', (pacer) => inTurn(() => outsideChanges(link, pacer)));
  if (!plan) return 'cancelled';
  if (plan.entries.length === 0) {
    if (plan.confirmed.size > 0) changeWorkspace({ originals: plan.confirmed });
    useFolder.setState({ outsideChanges: 0 });
    return 'none';
  }
  const title = `Changes in the folder “${link.handle.name}”`;
  const props = { title, action: 'Apply', destinations: [{ title, plan }] };
  const verdict = await openDialog<ReviewProps, Verdict>(ReviewDialog, props);
  if (typeof verdict !== 'object') return 'cancelled';
  applyEdit('Take in the folder’s changes', carryOutPlan(useWorkspace.getState(), verdict));
  useFolder.setState({ outsideChanges: 0 });
  return 'taken';
}

export async function reviewFolder(): Promise<void> {
  const outcome = await takeInChanges(await permittedLink());
  if (outcome === 'none') notify({ topic: TOPIC, text: 'Nothing has changed in the folder.' });
}

async function readFile(folder: FileSystemDirectoryHandle, name: string): Promise<Uint8Array | undefined> {
  try {
    return new Uint8Array(await (await (await folder.getFileHandle(name)).getFile()).arrayBuffer());
  } catch (error) {
    if ((error as Error).name === 'NotFoundError') return undefined;
    throw error;
  }
}

/** Writes a file, or deletes it, unless the disk holds something other than `expected`. */
async function replaceFile(
  root: FileSystemDirectoryHandle,
  path: string,
  bytes: Uint8Array | undefined,
  isExpected: (onDisk: Uint8Array | undefined) => boolean,
): Promise<void> {
  const names = path.split('/');
  const name = names.pop() ?? '';
  let folder = root;
  for (const each of names) folder = await folder.getDirectoryHandle(each, { create: true });
  const onDisk = await readFile(folder, name);
  if (sameBytes(onDisk, bytes)) return;
  if (onDisk && !isExpected(onDisk)) throw new Error('It has changed on disk.');
  if (!bytes) return folder.removeEntry(name);
  // The browser writes to a temporary file and swaps it in, so a crash leaves the old text.
  const stream = await (await folder.getFileHandle(name, { create: true })).createWritable();
  await stream.write(bytes as BufferSource);
  await stream.close();
}

function confirmDeleting(paths: readonly string[]): Promise<boolean> {
  const body = (
    <>
      <p>You deleted or moved them in the workspace. They do not go to the trash.</p>
      <PathList label="Files to delete" paths={paths} />
    </>
  );
  return confirm({ title: `Delete ${plural(paths.length, 'file')} from the folder?`, body, action: 'Delete and Save' });
}

export async function saveToFolder(): Promise<void> {
  if (!useFolder.getState().link && !(await linkOwnFolder())) return;
  const link = await permittedLink();
  if ((await takeInChanges(link)) === 'cancelled') return;
  const workspace = useWorkspace.getState();
  const changed = changedFiles(workspace);
  const inside = changed.filter(({ path }) => below(link.root, path));
  const deleted = inside.filter(({ state }) => state === 'deleted').map(({ path }) => path);
  if (deleted.length > 0 && !(await confirmDeleting(deleted))) return;

  const written = new Map<string, Uint8Array | undefined>();
  await inTurn(async () => {
    for (const path of inWritingOrder(
      workspace,
      inside.map((file) => file.path),
    )) {
      const [bytes, original] = [workspace.files.get(path), workspace.originals?.get(path)];
      try {
        await replaceFile(link.handle, below(link.root, path) ?? path, bytes, (onDisk) => sameBytes(onDisk, original));
        written.set(path, bytes);
      } catch (error) {
        notify({ tone: 'error', text: `'${path}' was not written. ${messageOf(error)}` });
      }
    }
    if (useWorkspace.getState().id === workspace.id) changeWorkspace({ originals: written });
    if (link.root === '') await replaceFile(link.handle, MANIFEST_NAME, writeManifest(workspace), () => true);
  });
  const outside = changed.filter(({ path, state }) => state !== 'deleted' && !below(link.root, path)).length;
  const left = outside > 0 ? ` Outside it, and so not written: ${plural(outside, 'file')}.` : '';
  notify({ topic: TOPIC, text: `Wrote ${plural(written.size, 'change')} to the folder “${link.handle.name}”.${left}` });
}
