/** Notices what other programs do to a linked folder. */
import { plural } from '../../../../engine/words';
import { collect } from '../../../../workspace/import/collect';
import { type ImportPlan, planImport } from '../../../../workspace/import/plan';
import { Pacer } from '../../../../workspace/pacing';
import { below, inFolder, MANIFEST_NAME } from '../../../../workspace/paths';
import type { FolderRecord } from '../../../../workspace/storage/database';
import { sameBytes } from '../../../../workspace/workspace';
import { runCommand } from '../../../state/command';
import { useWorkspace } from '../../../state/workspace';
import { notify } from '../../../ui/notices';
import { listSources } from '../arrival/sources';
import { reviewFolder } from './commands';
import { useFolder } from './store';

const QUIET_MS = 500;

/** What was last read from the disk, by path. A file whose size and time are the same is not read again. */
let seen = new Map<string, { stamp: string; bytes: Uint8Array }>();

/** The folder's changes since the workspace last took them in. Edits made in the Studio are not among them. */
export async function outsideChanges({ handle, root }: FolderRecord, pacer: Pacer): Promise<ImportPlan> {
  const cache = seen;
  const { originals } = useWorkspace.getState();
  const pathOf = (onDisk: string): string => inFolder(root, below(handle.name, onDisk) ?? onDisk);
  const sources = (await listSources([handle], pacer))
    .filter(({ path }) => !path.endsWith(`/${MANIFEST_NAME}`))
    .map((source) => ({
      ...source,
      async read(): Promise<Uint8Array> {
        const stamp = `${source.size} ${source.modified}`;
        const known = cache.get(source.path);
        const read = known?.stamp === stamp ? known.bytes : await source.read();
        const original = originals?.get(pathOf(source.path));
        const bytes = original && sameBytes(read, original) ? original : read;
        cache.set(source.path, { stamp, bytes });
        return bytes;
      },
    }));
  const { files, skipped } = await collect(sources, pacer);
  const passedOver = new Set([...skipped.values()].flat().map(pathOf));
  const workspace = useWorkspace.getState();
  const onDisk = new Map([...files].map(([path, bytes]) => [pathOf(path), bytes]));
  const plan = await pacer.run(planImport(workspace, onDisk, root));
  const entries = plan.entries.filter(
    ({ path, theirs }) => !passedOver.has(path) && !sameBytes(theirs, workspace.originals?.get(path)),
  );
  return { ...plan, entries };
}

let turn: Promise<unknown> = Promise.resolve();

/** Runs after what is already reading or writing the folder, so that a half-done save is never seen as a change. */
export function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  const result = turn.then(work);
  turn = result.catch(() => undefined);
  return result;
}

async function check(link: FolderRecord, signal: AbortSignal): Promise<void> {
  try {
    if ((await link.handle.queryPermission({ mode: 'readwrite' })) !== 'granted') {
      if (!signal.aborted) useFolder.setState({ trouble: 'click to reconnect' });
      return;
    }
    const count = (await outsideChanges(link, new Pacer(signal))).entries.length;
    signal.throwIfAborted();
    if (count > useFolder.getState().outsideChanges) {
      const text = `${plural(count, 'file')} changed in the folder “${link.handle.name}”.`;
      notify({ topic: 'folder', text, action: { title: 'Review', run: () => runCommand(reviewFolder) } });
    }
    useFolder.setState({ outsideChanges: count, trouble: undefined });
  } catch {
    if (!signal.aborted) useFolder.setState({ trouble: 'cannot be read' });
  }
}

let watching: AbortController | undefined;

export function watchFolder(link: FolderRecord): void {
  watching?.abort();
  watching = new AbortController();
  const { signal } = watching;
  seen = new Map();
  useFolder.setState({ link, outsideChanges: 0 }, true);

  let timer: ReturnType<typeof setTimeout> | undefined;
  const checkSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => signal.aborted || inTurn(() => check(link, signal)), QUIET_MS);
  };
  // Without an observer, coming back from the editor or the terminal is when it matters.
  window.addEventListener('focus', checkSoon, { signal });
  const observer = window.FileSystemObserver && new window.FileSystemObserver(checkSoon);
  observer?.observe(link.handle, { recursive: true }).catch(() => undefined);
  signal.addEventListener('abort', () => observer?.disconnect());
  checkSoon();
}

useFolder.subscribe(({ link }) => link || watching?.abort());
