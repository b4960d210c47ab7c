/** The state of the Files tab. */
import { create } from 'zustand';
import { foldersOf } from '../../../workspace/paths';
import { useWorkspace } from '../../state/workspace';
import { NO_SELECTION, only, type Selection } from '../../ui/treeModel';

/** The id of "Source Files". Every other row's id is its path. */
export const ROOT = '';

export type FileFilter = 'all' | 'top-level' | 'changed';

interface FileTreeState {
  expanded: ReadonlySet<string>;
  selection: Selection;
  show: FileFilter;
  /** The field searches the files' text, not their names. */
  searching: boolean;
  query: string;
}

const INITIAL: FileTreeState = {
  expanded: new Set([ROOT]),
  selection: NO_SELECTION,
  show: 'all',
  searching: false,
  query: '',
};

export const useFileTree = create<FileTreeState>(() => INITIAL);

export function revealFile(path: string): void {
  useFileTree.setState(({ expanded }) => ({
    expanded: new Set([...expanded, ROOT, ...foldersOf([path])]),
    selection: only(path),
  }));
}

/** A small workspace is shown whole, and of a large one the top. */
const FEW_FILES = 40;

useWorkspace.subscribe(({ id, files }, before) => {
  if (id === before.id && (before.files.size > 0 || files.size === 0)) return;
  const folders = [...foldersOf(files.keys())];
  const tops = folders.filter((folder) => !folder.includes('/'));
  const open = files.size <= FEW_FILES ? folders : tops.slice(0, tops.length === 1 ? 1 : 0);
  useFileTree.setState({ ...INITIAL, expanded: new Set([ROOT, ...open]) }, true);
});
