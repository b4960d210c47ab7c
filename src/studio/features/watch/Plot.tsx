import { type KeyboardEvent, type ReactElement, useEffect, useRef, useState, useSyncExternalStore } from 'react';
import { clipped } from '../../state/views/ValueList';
import { Chart } from './chart';
import { Swatch } from './Swatch';
import { pan, resetZoom, togglePause, usePlot, viewOf, zoom } from './store';

/** In pixels: how far a key moves the cursor, and how near a lone point must be to be read. */
const STEP = 6;
const KEYS = 'Space pauses, + and - zoom, 0 fits, the arrows move the cursor, and with Shift the view';

const dark = matchMedia('(prefers-color-scheme: dark)');

function onSchemeChange(changed: () => void): () => void {
  dark.addEventListener('change', changed);
  return () => dark.removeEventListener('change', changed);
}

/** The recorded values under the cursor, and not the fewer that are drawn. */
function Readout({ chart, left, names }: { chart: Chart; left: number; names: string[] }): ReactElement {
  const { shown } = viewOf(usePlot());
  const time = chart.timeAt(left);
  const points = names.map((name) => shown.series.get(name)?.near(time, chart.timeAt(left + STEP) - time));
  const at = points.find(Boolean)?.time ?? time;
  const isAtLeft = left < chart.plot.over.clientWidth / 2;
  const x = chart.plot.over.offsetLeft + left;
  return (
    <section
      className="watch-readout code"
      aria-label="At the cursor"
      style={isAtLeft ? { left: x + 12 } : { right: `calc(100% - ${x - 12}px)` }}
    >
      <strong>{(at / 1e6).toFixed(6)} s</strong>
      {points.map((point, index) => (
        <div key={names[index]} className="row">
          <Swatch index={index} />
          <span className="grow ellipsis muted">{names[index]}</span>
          <span>{point ? clipped(point.label ?? String(point.value), 40) : 'no sample'}</span>
        </div>
      ))}
    </section>
  );
}

export default function Plot({ names }: { names: string[] }): ReactElement {
  const ref = useRef<HTMLDivElement>(null);
  const [chart, setChart] = useState<Chart>();
  const [left, setLeft] = useState(-1);
  const hasOwnScales = usePlot((state) => state.hasOwnScales);
  const isDark = useSyncExternalStore(onSchemeChange, () => dark.matches);

  // biome-ignore lint/correctness/useExhaustiveDependencies: a chart takes its names and its colours once
  useEffect(() => {
    const element = ref.current;
    if (!element) return;
    const made = new Chart(element, names, hasOwnScales, setLeft);
    let frame = 0;
    const drawSoon = (): void => {
      cancelAnimationFrame(frame);
      // A panel that is behind another has no width.
      frame = requestAnimationFrame(() => element.clientWidth > 0 && made.draw());
    };
    const observer = new ResizeObserver(() => {
      if (element.clientWidth > 0) made.plot.setSize({ width: element.clientWidth, height: element.clientHeight });
      drawSoon();
    });
    observer.observe(element);
    const unsubscribe = usePlot.subscribe((state, before) => {
      if (!state.held || state.revision === before.revision) drawSoon();
    });
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      const [across, down] = event.shiftKey ? [event.deltaX || event.deltaY, 0] : [event.deltaX, event.deltaY];
      if (Math.abs(across) > Math.abs(down)) pan(across / made.plot.over.clientWidth);
      else zoom(2 ** (down / 300), made.timeAt(event.offsetX));
    };
    made.plot.over.addEventListener('wheel', onWheel, { passive: false });
    setChart(made);
    return () => {
      cancelAnimationFrame(frame);
      observer.disconnect();
      unsubscribe();
      made.plot.destroy();
    };
  }, [names.join('\n'), hasOwnScales, isDark]);

  const putCursor = (at: number): void => chart?.plot.setCursor({ left: at, top: Math.min(at, 0) });

  function onKeyDown(event: KeyboardEvent): void {
    if (!chart || event.ctrlKey || event.metaKey || event.altKey) return;
    const width = chart.plot.over.clientWidth;
    const at = left >= 0 ? chart.timeAt(left) : undefined;
    const move = (way: number): void =>
      event.shiftKey
        ? pan(way / 10)
        : putCursor(left < 0 ? width / 2 : Math.min(width, Math.max(0, left + way * STEP)));
    const actions: Record<string, () => void> = {
      ' ': togglePause,
      '+': () => zoom(1 / 2, at),
      '=': () => zoom(1 / 2, at),
      '-': () => zoom(2, at),
      0: resetZoom,
      ArrowLeft: () => move(-1),
      ArrowRight: () => move(1),
    };
    if (!(event.key in actions)) return;
    event.preventDefault();
    actions[event.key]();
  }

  return (
    <div
      className="watch-plot"
      role="application"
      aria-label="Plot"
      aria-description={KEYS}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it has keys of its own
      tabIndex={0}
      onKeyDown={onKeyDown}
      onDoubleClick={resetZoom}
      onBlur={() => putCursor(-10)}
    >
      <div ref={ref} className="watch-canvas" />
      {chart && left >= 0 && <Readout chart={chart} left={left} names={names} />}
    </div>
  );
}
