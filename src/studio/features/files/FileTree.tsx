import { FileCode, FileCog, FileText, Folder, Star } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useMemo, useState } from 'react';
import { useShallow } from 'zustand/shallow';
import { normalizePath } from '../../../c/source/file-system';
import { matcherOf } from '../../../engine/words';
import { isBuildFile, isHeader } from '../../../workspace/paths';
import { changedFiles, type FileState, stateOf } from '../../../workspace/workspace';
import { openFile } from '../../state/tabs';
import { useWorkspace } from '../../state/workspace';
import { Badge, Empty, type Tone } from '../../ui/controls';
import { openMenu } from '../../ui/overlays';
import { Tree } from '../../ui/Tree';
import { type TreeRow, toggled } from '../../ui/treeModel';
import { actions, fileMenu } from './menu';
import { fileRows, listFolders } from './rows';
import { ROOT, useFileTree } from './store';

const STATE_TONES: Record<FileState, Tone> = { new: 'success', changed: 'warning', deleted: 'error' };
const NONE_CLOSED = { key: '', folders: new Set<string>() };

function iconOf({ id, expanded }: TreeRow): ReactElement {
  if (expanded !== undefined) return <Folder data-tone="neutral" />;
  if (isHeader(id)) return <FileCode data-tone="accent" />;
  return isBuildFile(id) ? <FileCog data-tone="teal" /> : <FileText data-tone="neutral" />;
}

/** The selection may still name what has since been deleted or filtered out. */
function selectedAmong(rows: readonly TreeRow[]): string[] {
  const { ids } = useFileTree.getState().selection;
  return rows.flatMap(({ id }) => (ids.has(id) ? [id] : []));
}

export function FileTree({ filter }: { filter: string }): ReactElement {
  const workspace = useWorkspace();
  const { expanded, selection, show } = useFileTree();
  // Typing changes the map of files, but not their paths.
  const paths = useWorkspace(
    useShallow((now) => {
      if (show === 'changed') return changedFiles(now).map(({ path }) => path);
      return show === 'all' ? [...now.files.keys()] : now.topLevel;
    }),
  );
  const listings = useMemo(() => listFolders(paths.filter(matcherOf(filter))), [paths, filter]);

  // A filtered tree starts out open, whatever is open in the whole one.
  const key = show === 'all' ? filter : `${show} ${filter}`;
  const [closed, setClosed] = useState(NONE_CLOSED);
  const rows = useMemo(
    () =>
      fileRows(listings, (folder) => (key ? closed.key !== key || !closed.folders.has(folder) : expanded.has(folder))),
    [listings, key, closed, expanded],
  );
  const topLevel = useMemo(() => new Set(workspace.topLevel), [workspace.topLevel]);
  const searched = new Set(workspace.settings.compile.includeDirectories.map(({ path }) => normalizePath(path)));
  if (key && rows.length === 1 && rows[0].expanded) return <Empty title="No file matches" />;

  function onExpand({ id }: TreeRow, open: boolean): void {
    if (key) setClosed({ key, folders: toggled(closed.key === key ? closed.folders : new Set(), id, !open) });
    else useFileTree.setState({ expanded: toggled(expanded, id, open) });
  }

  /** In a filtered tree a folder stands for the files that are shown in it, not for those that are hidden. */
  function subjects(): string[] {
    const shownIn = (id: string): string[] => {
      const listing = listings.get(id);
      return listing ? [...listing.folders.flatMap(shownIn), ...listing.files] : [id];
    };
    return key ? [...new Set(selectedAmong(rows).flatMap(shownIn))] : selectedAmong(rows);
  }

  async function onKeyDown(event: KeyboardEvent): Promise<void> {
    const deletes = event.key === 'Delete' || (event.key === 'Backspace' && event.metaKey);
    const chosen = deletes || event.key === 'F2' ? subjects() : [];
    if (chosen.length === 0 || chosen.includes(ROOT)) return;
    if (deletes) (await actions()).remove(chosen);
    else if (chosen.length === 1) await (await actions()).rename(chosen[0]);
  }

  function detailOf({ id, expanded: open }: TreeRow): ReactElement {
    const state = open === undefined ? stateOf(workspace, id) : undefined;
    return (
      <>
        <span className="grow" />
        {state && <Badge tone={STATE_TONES[state]}>{state}</Badge>}
        {topLevel.has(id) && (
          <Badge tone="accent" icon={Star} title="This header is compiled. The others are only included.">
            top-level
          </Badge>
        )}
        {open !== undefined && searched.has(id || '.') && <Badge title="Searched for #include files">include</Badge>}
      </>
    );
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it takes the keys that the tree inside it leaves
    <div className="fill" onKeyDown={onKeyDown}>
      <Tree
        label="Files"
        mode="multiple"
        rows={rows}
        selection={selection}
        onSelect={(next) => {
          useFileTree.setState({ selection: next });
          if (next.ids.size === 1 && next.focus && workspace.files.has(next.focus))
            openFile(next.focus, { preview: true });
        }}
        onExpand={onExpand}
        onActivate={({ id }) => workspace.files.has(id) && openFile(id, { focus: true })}
        onMenu={(row, at) => openMenu(row.label, at, fileMenu(subjects()))}
        icon={iconOf}
        detail={detailOf}
      />
    </div>
  );
}
