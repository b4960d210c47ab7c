/** The context menu of the Files tree. */
import { Download, FolderInput, FolderSearch, Hammer, Pencil, Star, StarOff, Trash2, Undo2 } from 'lucide-react';
import { filesUnder } from '../../../workspace/operations';
import { isBuildFile } from '../../../workspace/paths';
import { changedFiles } from '../../../workspace/workspace';
import { menuItemOf, runCommandOn } from '../../state/command';
import { useWorkspace } from '../../state/workspace';
import type { MenuItem } from '../../ui/overlays';
import { newFile } from './commands';
import { ROOT } from './store';

export const actions = () => import('./actions');

/** `paths` are the selected files and folders. */
export function fileMenu(paths: readonly string[]): MenuItem[][] {
  const workspace = useWorkspace.getState();
  const files = filesUnder(workspace, paths);
  const topLevel = new Set(workspace.topLevel);
  const everKnown = new Set(filesUnder({ ...workspace, files: workspace.originals ?? new Map() }, paths));
  const changed = changedFiles(workspace).flatMap(({ path }) => (everKnown.has(path) ? [path] : []));
  const [first] = paths;
  const isOne = paths.length === 1;
  const isFolder = isOne && files.length > 0 && !workspace.files.has(first);
  const isSearched = workspace.settings.compile.includeDirectories.some(({ path }) => path === (first || '.'));
  const isMovable = files.length > 0 && !paths.includes(ROOT);
  const item = (when: boolean, menuItem: MenuItem): MenuItem[] => (when ? [menuItem] : []);
  return [
    [
      ...item(isOne && isBuildFile(first), {
        title: 'Take Its Flags…',
        icon: Hammer,
        run: () => runCommandOn('settings.takeFlags', first),
      }),
      ...item(
        files.some((path) => !topLevel.has(path) && !isBuildFile(path)),
        {
          title: 'Mark as Top-Level',
          icon: Star,
          run: async () => (await actions()).setTopLevel(paths, true),
        },
      ),
      ...item(
        files.some((path) => topLevel.has(path)),
        {
          title: 'Unmark as Top-Level',
          icon: StarOff,
          run: async () => (await actions()).setTopLevel(paths, false),
        },
      ),
      ...item(isFolder && !isSearched, {
        title: 'Add as Include Directory',
        icon: FolderSearch,
        run: async () => (await actions()).addIncludeDirectory(first),
      }),
    ],
    [
      menuItemOf(newFile),
      ...item(isMovable && isOne, {
        title: 'Rename…',
        icon: Pencil,
        note: 'F2',
        run: async () => (await actions()).rename(first),
      }),
      ...item(isMovable, { title: 'Move…', icon: FolderInput, run: async () => (await actions()).move(paths) }),
      ...item(isMovable, {
        title: 'Delete',
        icon: Trash2,
        note: 'Del',
        run: async () => (await actions()).remove(paths),
      }),
    ],
    [
      ...item(changed.length > 0, {
        title: 'Revert to Imported',
        icon: Undo2,
        run: async () => (await actions()).revert(changed),
      }),
      ...item(files.length > 0, {
        title: 'Download',
        icon: Download,
        run: async () => (await import('./download')).downloadFiles(files),
      }),
    ],
  ];
}
