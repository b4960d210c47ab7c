/** The open workspace. Every edit, typed or made by a wizard, goes through `changeWorkspace`. */
import { create } from 'zustand';
import { DEFAULT_SETTINGS, sameButForWatch, type WatchList } from '../../workspace/settings';
import { notStored, type Stored } from '../../workspace/storage/records';
import { Saver, type SaveState } from '../../workspace/storage/saver';
import { applyChange, NO_FILES, type Workspace, type WorkspaceChange } from '../../workspace/workspace';
import { notify } from '../ui/notices';

export const SAMPLE_ID = 'sample';

export const isUntouchedSample = ({ id, files, originals }: Workspace): boolean =>
  id === SAMPLE_ID && files === originals;

/** Stands in until the first workspace has loaded. */
const NOT_LOADED: Workspace = { id: '', name: 'Loading…', files: new Map(), topLevel: [], settings: DEFAULT_SETTINGS };

export const useWorkspace = create<Workspace>(() => NOT_LOADED);
export const useSaving = create<SaveState>(() => ({ kind: 'saved' }));

/** Carries the id of each workspace that a tab has written or deleted. */
const tabs = new BroadcastChannel('scl-studio');
let saver: Saver | undefined;

export function tellOtherTabs(id: string): void {
  tabs.postMessage(id);
}

function apply(change: WorkspaceChange): void {
  useWorkspace.setState(applyChange(useWorkspace.getState(), change), true);
  void saver?.save();
}

/** The watch list stays as it is, since new settings may have been made from earlier ones. */
export function changeWorkspace(change: WorkspaceChange): void {
  const { settings } = change;
  const { watch } = useWorkspace.getState().settings;
  apply(settings && settings.watch !== watch ? { ...change, settings: { ...settings, watch } } : change);
}

export function keepWatchList(watch: WatchList): void {
  apply({ settings: { ...useWorkspace.getState().settings, watch } });
}

/** Nothing that the worker reads differs between the open workspace and this one. */
export function isCurrent({ id, files, topLevel, settings, originals, name }: Workspace): boolean {
  const now = useWorkspace.getState();
  const isSame = id === now.id && name === now.name && files === now.files && originals === now.originals;
  return isSame && topLevel === now.topLevel && sameButForWatch(settings, now.settings);
}

/** Tries to store all that is not stored yet, and tells whether that worked. */
export async function saveNow(): Promise<boolean> {
  await saver?.save();
  return useSaving.getState().kind !== 'failed';
}

/** Waits for the transaction in progress, and tells whether all is stored. */
export async function isSaved(): Promise<boolean> {
  return useSaving.getState().kind === 'saved' || (useSaving.getState().kind === 'saving' && saveNow());
}

/** For the open workspace, once it has been deleted from storage. */
export async function closeWorkspace(): Promise<void> {
  const { id } = useWorkspace.getState();
  await saver?.close();
  tellOtherTabs(id);
  useSaving.setState({ kind: 'saved' }, true);
  useWorkspace.setState({ id: '', name: NOT_LOADED.name, files: NO_FILES, topLevel: [] });
}

/** Without `stored`, the workspace is new to storage. */
export function showWorkspace(workspace: Workspace, stored?: Stored): void {
  void saver?.close();
  saver = new Saver(stored ?? notStored(workspace), {
    current: useWorkspace.getState,
    receive(received, clashes) {
      useWorkspace.setState(received, true);
      for (const text of clashes) notify({ tone: 'error', text });
    },
    onState: (state) => useSaving.setState(state, true),
    onWritten: () => tellOtherTabs(workspace.id),
  });
  useSaving.setState({ kind: 'saved' }, true);
  useWorkspace.setState(workspace, true);
  void (stored ? saver.refresh() : saver.save());
}

tabs.addEventListener('message', ({ data }) => data === useWorkspace.getState().id && saver?.refresh());
// A tab that was frozen may have missed a message.
document.addEventListener('visibilitychange', () => document.hidden || saver?.refresh());
