import { flushSync } from 'react-dom';
import { create } from 'zustand';

export type Area = 'side' | 'aside' | 'bottom';

export const FIRST_PANELS: Record<Area, string> = { side: 'interfaces', aside: 'inspector', bottom: 'problems' };

interface Pane {
  /** The id of the panel in front. */
  panel: string;
  /** In pixels. Absent until the user drags it, so that it follows the window. */
  size?: number;
  collapsed?: boolean;
}

const STORAGE_KEY = 'scl-studio.panes.1';
/** Below this width the editor needs the Inspector's room; Alt+Enter brings it back. */
const NARROW = 900;
const LOG_SHARE = 0.33;

/** A browser that blocks storage simply forgets the sizes. */
function storedSize(area: Area): number | undefined {
  try {
    return Number(localStorage.getItem(`${STORAGE_KEY}.${area}`)) || undefined;
  } catch {
    return undefined;
  }
}

export const useLayout = create<Record<Area, Pane>>(() => ({
  side: { panel: FIRST_PANELS.side, size: storedSize('side') },
  aside: { panel: FIRST_PANELS.aside, size: storedSize('aside'), collapsed: globalThis.innerWidth < NARROW },
  bottom: { panel: FIRST_PANELS.bottom, size: storedSize('bottom') },
}));

function changePane(area: Area, change: Partial<Pane>): void {
  useLayout.setState((layout) => ({ [area]: { ...layout[area], ...change } }));
}

/** For what the user does to a pane: a size is remembered. */
export function setPane(area: Area, change: Partial<Pane>): void {
  changePane(area, change);
  try {
    if ('size' in change) localStorage.setItem(`${STORAGE_KEY}.${area}`, String(change.size ?? ''));
  } catch {}
}

export function toggleArea(area: Area): void {
  setPane(area, { collapsed: !useLayout.getState()[area].collapsed });
}

/** Brings a panel to the front, and with `focus` puts the keyboard in it. */
export function showPanel(area: Area, id: string, { focus = false } = {}): void {
  const show = (): void => changePane(area, { panel: id, collapsed: false });
  if (!focus) {
    show();
    return;
  }
  flushSync(show);
  const panel = document.querySelector(`[data-panel-id="${id}"]`);
  const tab = document.getElementById(panel?.getAttribute('aria-labelledby') ?? '');
  (panel?.querySelector<HTMLElement>('[role=tree]') ?? tab)?.focus();
}

/** The bottom pane starts as tall as a few problems, which is too little for a trace. A size that was chosen stays. */
export function makeRoom(share = LOG_SHARE): void {
  const size = Math.max(useLayout.getState().bottom.size ?? 0, Math.round(share * innerHeight));
  if (storedSize('bottom') === undefined) changePane('bottom', { size });
}

/** Makes the bottom pane at least a share of the window, until the page is closed. */
export function growBottomPane(share: number): void {
  const size = Math.round(share * innerHeight);
  if ((useLayout.getState().bottom.size ?? 0) < size) changePane('bottom', { size, collapsed: false });
}
