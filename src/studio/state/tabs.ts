/** The tabs of the middle pane. */
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { baseName } from '../../c/source/file-system';
import type { Span } from '../../c/source/span';
import { useWorkspace } from './workspace';

export type Range = Pick<Span, 'line' | 'column' | 'endLine' | 'endColumn'>;

export interface EditorTab {
  /** A file's path, or any other unique text for a view. */
  id: string;
  title: string;
  /** A view that is not a file. It stays mounted while its tab is open. */
  view?: { icon: LucideIcon; content: ReactNode };
  /** The next preview replaces it. */
  preview?: boolean;
}

export interface Reveal {
  range?: Range;
  /** Moves the keyboard to the editor. */
  focus?: boolean;
  /** Marks the range as just written. */
  fresh?: boolean;
}

interface EditorState {
  tabs: readonly EditorTab[];
  /** With none, the welcome page shows. */
  active?: string;
  reveal?: Reveal & { path: string };
}

export const useEditor = create<EditorState>(() => ({ tabs: [] }));

export function openFile(path: string, { preview, ...reveal }: Reveal & { preview?: boolean } = {}): void {
  const { tabs } = useEditor.getState();
  const open = tabs.find(({ id }) => id === path);
  const replaced = open ?? (preview ? tabs.find((tab) => tab.preview) : undefined);
  const tab = { id: path, title: baseName(path), preview: preview && (open?.preview ?? !open) };
  useEditor.setState({
    tabs: replaced ? tabs.map((other) => (other === replaced ? tab : other)) : [...tabs, tab],
    active: path,
    reveal: { path, ...reveal },
  });
}

/** Opens a file with a stretch of it marked. */
export function openAt(span: Span, options: Omit<Reveal, 'range'> & { preview?: boolean } = {}): void {
  openFile(span.file, { ...options, range: span });
}

export function openView(tab: EditorTab & Required<Pick<EditorTab, 'view'>>): void {
  const { tabs } = useEditor.getState();
  useEditor.setState({ tabs: tabs.some(({ id }) => id === tab.id) ? tabs : [...tabs, tab], active: tab.id });
}

/** With no id, no tab is in front. */
export function showTab(id?: string): void {
  useEditor.setState({ active: id });
}

/** Keeps the tabs of the files that `move` renames, which would otherwise close. */
export function followMove(move: () => void, moved: (path: string) => string): void {
  const { tabs, active } = useEditor.getState();
  move();
  useEditor.setState({
    tabs: tabs.map((tab) => (tab.view ? tab : { ...tab, id: moved(tab.id), title: baseName(moved(tab.id)) })),
    active: active && moved(active),
  });
}

export function keepTab(id: string): void {
  const { tabs } = useEditor.getState();
  if (!tabs.some((tab) => tab.id === id && tab.preview)) return;
  useEditor.setState({ tabs: tabs.map((tab) => (tab.id === id ? { ...tab, preview: false } : tab)) });
}

export function closeTab(id: string): void {
  const { tabs, active } = useEditor.getState();
  const index = tabs.findIndex((tab) => tab.id === id);
  const left = tabs.filter((tab) => tab.id !== id);
  useEditor.setState({ tabs: left, active: active === id ? (left[index] ?? left.at(-1))?.id : active });
}

useWorkspace.subscribe((workspace, before) => {
  if (workspace.id !== before.id) useEditor.setState({ tabs: [], active: undefined, reveal: undefined });
  for (const { id } of useEditor.getState().tabs) {
    if (before.files.has(id) && !workspace.files.has(id)) closeTab(id);
  }
});
