import { type KeyboardEvent, type ReactElement, useId, useLayoutEffect, useRef } from 'react';
import type { TraceEvent } from '../../../host/trace/events';
import { contextName } from '../../../host/trace/perfetto';
import { clipped } from '../../state/views/ValueList';
import { Badge, type Tone } from '../../ui/controls';
import { useVirtualRows } from '../../ui/useVirtualRows';
import { detailsOf, nameOf, type TraceRow } from './log';

const ROW_HEIGHT = 22;
const MOST_INDENT = 12;

export const KINDS: Record<TraceEvent['kind'], [title: string, tone: Tone]> = {
  call: ['call', 'accent'],
  message: ['message', 'violet'],
  tracepoint: ['trace point', 'teal'],
  testpoint: ['test point', 'success'],
  log: ['log', 'neutral'],
  return: ['return', 'accent'],
  dropped: ['dropped', 'warning'],
};

export function spanText(microseconds: number): string {
  if (microseconds < 1000) return `${microseconds} µs`;
  return microseconds < 1e6 ? `${(microseconds / 1000).toFixed(1)} ms` : `${(microseconds / 1e6).toFixed(2)} s`;
}

const endOf = ({ event, end }: TraceRow): number => end?.event.time ?? event.time;

/** The timeline shows the outermost call around the selected row, or else the rows in view. */
function rangeOf(rows: TraceRow[], inView: TraceRow[], selected: number): [from: number, to: number] {
  const context = rows[selected]?.event.context;
  const outer = rows.findLast(
    ({ event }, index) => index <= selected && event.depth === 0 && event.context === context,
  );
  if (outer?.end && endOf(outer) > outer.event.time && inView.includes(rows[selected]))
    return [outer.event.time, endOf(outer)];
  return [Math.min(...inView.map(({ event }) => event.time)), Math.max(...inView.map(endOf))];
}

interface Props {
  rows: TraceRow[];
  /** The time that is shown as 0. */
  origin: number;
  selected?: TraceRow;
  onSelect(row: TraceRow | undefined): void;
}

export function TraceList({ rows, origin, selected, onSelect }: Props): ReactElement {
  const ref = useRef<HTMLDivElement>(null);
  const following = useRef(true);
  const prefix = useId();
  const { first, last, pageSize, scrollTo } = useVirtualRows(ref, rows.length, ROW_HEIGHT);
  const inView = rows.slice(first, last);
  const at = selected ? rows.indexOf(selected) : -1;
  const [from, to] = rangeOf(rows, inView, at);
  const percent = (time: number): number =>
    (100 * (Math.min(Math.max(time, from), to) - from)) / Math.max(1, to - from);

  useLayoutEffect(() => {
    if (following.current && !selected && ref.current) ref.current.scrollTop = rows.length * ROW_HEIGHT;
  }, [rows, selected]);

  function onKeyDown(event: KeyboardEvent): void {
    const moves: Record<string, number> = {
      ArrowUp: at - 1,
      ArrowDown: at + 1,
      PageUp: at - pageSize,
      PageDown: at + pageSize,
      Home: 0,
      End: Infinity,
    };
    if (event.key === 'Escape') onSelect(undefined);
    if (!(event.key in moves)) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(rows.length - 1, moves[event.key]));
    onSelect(rows[index]);
    scrollTo(index);
  }

  return (
    <div className="fill">
      <div className="trace-row trace-head eyebrow" aria-hidden>
        <span>Time (s)</span>
        <span>Context</span>
        <span>Event</span>
        <span>Duration</span>
        <span>Timeline, {spanText(to - from)} wide</span>
      </div>
      <div
        ref={ref}
        className="trace-list"
        role="listbox"
        aria-label="Trace events"
        aria-activedescendant={selected && inView.includes(selected) ? `${prefix}${selected.id}` : undefined}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) => {
          following.current = scrollHeight - scrollTop - clientHeight < 2 * ROW_HEIGHT;
        }}
      >
        <div role="none" style={{ height: rows.length * ROW_HEIGHT, paddingTop: first * ROW_HEIGHT }}>
          {inView.map((row, index) => {
            const { time, context, depth, kind } = row.event;
            const [title, tone] = KINDS[kind];
            return (
              // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list has the focus and the keys
              <div
                key={row.id}
                id={`${prefix}${row.id}`}
                className="trace-row"
                role="option"
                aria-selected={row === selected}
                aria-posinset={first + index + 1}
                aria-setsize={rows.length}
                onClick={() => onSelect(row === selected ? undefined : row)}
              >
                <code className="muted">{((time - origin) / 1e6).toFixed(6)}</code>
                <span className="hint">{contextName(context)}</span>
                <span className="row" style={{ paddingLeft: 16 * Math.min(depth, MOST_INDENT) }}>
                  <Badge tone={tone}>{title}</Badge>
                  <code className="ellipsis">
                    <strong>{clipped(nameOf(row), 100)}</strong> {clipped(detailsOf(row), 300)}
                  </code>
                </span>
                <code className="muted">{row.end && spanText(endOf(row) - time)}</code>
                <span className="trace-lane">
                  {time <= to && endOf(row) >= from && (
                    <span
                      data-tone={tone}
                      style={{ left: `${percent(time)}%`, width: `${percent(endOf(row)) - percent(time)}%` }}
                    />
                  )}
                </span>
              </div>
            );
          })}
        </div>
      </div>
    </div>
  );
}
