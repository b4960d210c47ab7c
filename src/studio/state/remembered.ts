/** Remembers, for each workspace, its open files and its selection. Losing these loses no work. */
import { baseName } from '../../c/source/file-system';
import type { Selection } from '../ui/treeModel';
import { setPane, useLayout } from './layout';
import { useEditor } from './tabs';
import { useWorkspace } from './workspace';

const LAST_KEY = 'scl-studio.last';
const MOST_IDS = 2000;
const viewKey = (id: string): string => `scl-studio.view.1.${id}`;

/** Web storage throws when it is blocked or full. */
function attempt<Result>(use: () => Result): Result | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/** The workspace of this tab before a reload, and the one that any tab opened last. */
export function recentIds(): (string | null | undefined)[] {
  return [attempt(() => sessionStorage.getItem(LAST_KEY)), attempt(() => localStorage.getItem(LAST_KEY))];
}

export function forgetView(id: string): void {
  attempt(() => localStorage.removeItem(viewKey(id)));
}

const listed = (ids: Iterable<string>): string[] => [...ids].slice(0, MOST_IDS);
const texts = (value: unknown): string[] =>
  Array.isArray(value) ? value.filter((each) => typeof each === 'string') : [];

interface TreeView {
  expanded: ReadonlySet<string>;
  selection: Selection;
}

interface TreeStore {
  getState(): TreeView;
  setState(view: TreeView): void;
  subscribe(listener: () => void): unknown;
}

/** By their names in the stored view. */
const trees = new Map<string, TreeStore>();

function packTree({ expanded, selection }: TreeView): object {
  return { expanded: listed(expanded), selected: listed(selection.ids), focus: selection.focus };
}

function unpackTree(packed: Record<string, unknown>): TreeView {
  const selection = { ids: new Set(texts(packed.selected)), focus: texts([packed.focus])[0] };
  return { expanded: new Set(texts(packed.expanded)), selection };
}

/** The workspace whose view the stores hold. */
let shownId: string | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

export function saveView(): void {
  clearTimeout(timer);
  const { id } = useWorkspace.getState();
  if (id !== shownId) return;
  const { tabs, active } = useEditor.getState();
  const view = {
    tabs: tabs.filter((tab) => !tab.view).map((tab) => tab.id),
    preview: tabs.find((tab) => tab.preview)?.id,
    active,
    side: useLayout.getState().side.panel,
    ...Object.fromEntries([...trees].map(([name, tree]) => [name, packTree(tree.getState())])),
  };
  attempt(() => localStorage.setItem(viewKey(id), JSON.stringify(view)));
}

/** For the workspace that has just been opened. */
export function restoreView(): void {
  const { id, files } = useWorkspace.getState();
  shownId = id;
  attempt(() => {
    sessionStorage.setItem(LAST_KEY, id);
    localStorage.setItem(LAST_KEY, id);
  });
  attempt(() => {
    const view: Record<string, Record<string, unknown>> | null = JSON.parse(
      localStorage.getItem(viewKey(id)) ?? 'null',
    );
    if (!view) return;
    const [[preview], [active], [side]] = [view.preview, view.active, view.side].map((value) => texts([value]));
    const paths = texts(view.tabs).filter((path) => files.has(path));
    useEditor.setState({
      tabs: paths.map((path) => ({ id: path, title: baseName(path), preview: path === preview })),
      active: active === undefined || paths.includes(active) ? active : paths[0],
    });
    if (side) setPane('side', { panel: side });
    for (const [name, tree] of trees) if (view[name]) tree.setState(unpackTree(view[name]));
  });
}

function saveSoon(): void {
  clearTimeout(timer);
  timer = setTimeout(saveView, 300);
}

/** Keeps what is open and selected in a tree with each workspace. */
export function rememberTree(name: string, tree: TreeStore): void {
  trees.set(name, tree);
  tree.subscribe(saveSoon);
}

export function rememberViews(): void {
  useEditor.subscribe(saveSoon);
  useLayout.subscribe(({ side }, before) => side.panel === before.side.panel || saveSoon());
  window.addEventListener('pagehide', saveView);
}
