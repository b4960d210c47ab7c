/** The state of the Interfaces tree. It holds ids, not nodes, so it survives a compile. */
import { create } from 'zustand';
import type { Span } from '../../c';
import { ancestorIds, INTERFACES_ID, type NodeInfo, ROOT_ID, TYPE_INFO_ID } from '../../engine/outline/types';
import { NO_SELECTION, only, type Selection, toggled } from '../ui/treeModel';
import { useCompile } from './compile';
import { showPanel } from './layout';
import { openAt, useEditor } from './tabs';
import { engine } from './worker';
import { useWorkspace } from './workspace';

interface InterfacesState {
  expanded: ReadonlySet<string>;
  selection: Selection;
  filter: string;
  undecidedOnly: boolean;
  closed: ReadonlySet<string>;
  /** The focused node: what the Inspector shows and the wizards act on. */
  subject?: NodeInfo;
}

const UNFILTERED = { filter: '', undecidedOnly: false, closed: new Set<string>() };
const INITIAL: InterfacesState = {
  ...UNFILTERED,
  expanded: new Set([ROOT_ID, INTERFACES_ID, TYPE_INFO_ID]),
  selection: NO_SELECTION,
};

export const useInterfaces = create<InterfacesState>(() => INITIAL);

let settling: Promise<unknown> = Promise.resolve();

/** Resolves once `subject` describes the selection. */
export async function selectionSettled(): Promise<void> {
  for (let awaited: unknown; awaited !== settling; ) {
    awaited = settling;
    await settling;
  }
}

function refreshSubject(showSource: boolean): void {
  const { focus } = useInterfaces.getState().selection;
  const { reveal } = useEditor.getState();
  const asked = focus === undefined ? Promise.resolve(undefined) : engine.nodeInfo(focus).catch(() => undefined);
  settling = asked.then((subject) => {
    if (focus !== useInterfaces.getState().selection.focus) return;
    useInterfaces.setState({ subject });
    const { tabs, active, reveal: latest } = useEditor.getState();
    const viewInUse = tabs.some((tab) => tab.id === active && tab.view);
    if (showSource && subject?.span && latest === reveal && !viewInUse) openAt(subject.span, { preview: true });
  });
}

export function select(selection: Selection, { showSource = true } = {}): void {
  useInterfaces.setState({ selection });
  refreshSubject(showSource);
}

export function setExpanded(id: string, open: boolean): void {
  const { expanded, closed, selection } = useInterfaces.getState();
  useInterfaces.setState({ expanded: toggled(expanded, id, open), closed: toggled(closed, id, !open) });
  if (!open && selection.focus && ancestorIds(selection.focus).includes(id)) select(only(id));
}

export async function expandAll(ids: readonly string[]): Promise<void> {
  const below = await engine.expandableBelow(ids);
  useInterfaces.setState(({ expanded }) => ({ expanded: new Set([...expanded, ...below]), closed: new Set() }));
}

export function collapseAll(): void {
  useInterfaces.setState({ expanded: INITIAL.expanded, closed: new Set() });
}

export function setFilter(change: Partial<Pick<InterfacesState, 'filter' | 'undecidedOnly'>>): void {
  // The way to the selection stays open, so that what was found is still in view when the filter goes.
  useInterfaces.setState(({ expanded, selection }) => ({
    ...change,
    closed: new Set(),
    expanded: new Set([...expanded, ...ancestorIds(selection.focus ?? '')]),
  }));
}

/** Opens the way to a node and selects it. */
export function revealNode(id: string, { focus = false, showSource = true } = {}): void {
  const { expanded, selection } = useInterfaces.getState();
  if (selection.focus !== id) {
    useInterfaces.setState({ ...UNFILTERED, expanded: new Set([...expanded, ...ancestorIds(id)]) });
  }
  if (focus) showPanel('side', 'interfaces', { focus });
  select(only(id), { showSource });
}

/** Selects the node that is declared or named at a place in the text, if there is one. */
export function revealPosition(at: Pick<Span, 'file' | 'line' | 'column'>): Promise<void> {
  const { selection } = useInterfaces.getState();
  const revealed = engine.nodeAt(at, selection.focus).then((id) => {
    if (id !== undefined && selection === useInterfaces.getState().selection) revealNode(id, { showSource: false });
  });
  settling = revealed.catch(() => undefined);
  return selectionSettled();
}

useWorkspace.subscribe((workspace, before) => {
  if (workspace.id !== before.id) useInterfaces.setState(INITIAL, true);
});
useCompile.subscribe((state, before) => {
  if (state.revision !== before.revision) refreshSubject(false);
});
