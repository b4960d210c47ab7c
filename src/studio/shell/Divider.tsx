import { type KeyboardEvent, type PointerEvent, type ReactElement, useSyncExternalStore } from 'react';
import { type Area, setPane, toggleArea, useLayout } from '../state/layout';

const STEP = 16;

interface Limits {
  least: number;
  /** The size until the user changes it, and the most, as shares of the window. */
  share: number;
  mostShare: number;
  /** In a large window the share would be more than is useful. */
  enough: number;
}

const LIMITS: Record<Area, Limits> = {
  side: { least: 280, share: 0.29, mostShare: 0.45, enough: 470 },
  aside: { least: 250, share: 0.26, mostShare: 0.4, enough: 440 },
  bottom: { least: 90, share: 0.17, mostShare: 0.75, enough: 220 },
};

function onResize(changed: () => void): () => void {
  window.addEventListener('resize', changed);
  return () => window.removeEventListener('resize', changed);
}

/** A pane's size in pixels when it is open, and the most that it may have. */
export function usePaneSize(area: Area): { size: number; most: number; collapsed: boolean } {
  const extent = useSyncExternalStore(onResize, () => (area === 'bottom' ? window.innerHeight : window.innerWidth));
  const { size, collapsed = false } = useLayout((panes) => panes[area]);
  const { least, share, mostShare, enough } = LIMITS[area];
  const most = Math.round(extent * mostShare);
  return {
    size: Math.round(Math.min(most, Math.max(least, size ?? Math.min(extent * share, enough)))),
    most,
    collapsed,
  };
}

/** The edge of a pane. Drag it or use the arrow keys; Enter collapses the pane, and a double click resets its size. */
export function Divider({ area, label }: { area: Area; label: string }): ReactElement {
  const { size, most, collapsed } = usePaneSize(area);

  function drag(event: PointerEvent<HTMLElement>): void {
    const frame = event.currentTarget.parentElement?.getBoundingClientRect();
    if (!frame || !event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const wanted = {
      side: event.clientX - frame.left,
      aside: frame.right - event.clientX,
      bottom: frame.bottom - event.clientY,
    }[area];
    setPane(area, wanted < LIMITS[area].least / 2 ? { collapsed: true } : { size: wanted, collapsed: false });
  }

  function onKeyDown({ key }: KeyboardEvent): void {
    const keys = {
      side: ['ArrowLeft', 'ArrowRight'],
      aside: ['ArrowRight', 'ArrowLeft'],
      bottom: ['ArrowDown', 'ArrowUp'],
    }[area];
    if (key === 'Enter') toggleArea(area);
    else if (keys.includes(key)) setPane(area, { size: size + (key === keys[0] ? -STEP : STEP), collapsed: false });
  }

  return (
    <hr
      className="divider"
      tabIndex={0}
      aria-label={label}
      aria-orientation={area === 'bottom' ? 'horizontal' : 'vertical'}
      aria-valuenow={collapsed ? 0 : size}
      aria-valuemin={0}
      aria-valuemax={most}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={drag}
      onDoubleClick={() => setPane(area, { size: undefined, collapsed: false })}
      onKeyDown={onKeyDown}
    />
  );
}
