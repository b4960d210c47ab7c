import { ChevronRight } from 'lucide-react';
import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
  useEffect,
  useId,
  useLayoutEffect,
  useMemo,
  useRef,
} from 'react';
import { nameOfKey } from './keys';
import type { Point } from './overlays';
import './tree.css';
import {
  findByPrefix,
  only,
  parentOf,
  rangeOf,
  type Selection,
  siblingPlaces,
  type TreeRow,
  TYPE_AHEAD_MS,
  toggled,
} from './treeModel';
import { useHeldKeys } from './useHeldKeys';
import { useVirtualRows } from './useVirtualRows';

const ROW_HEIGHT = 24;
const INDENT = 12;

interface TreeProps<Row extends TreeRow> {
  label: string;
  /** The visible rows: the children of a collapsed row are left out. */
  rows: readonly Row[];
  /** Other rows are on their way. Keys wait for them. */
  busy?: boolean;
  selection: Selection;
  /** `multiple` selects as a file manager does. With `checked`, a click or Space ticks a row and moving does not. */
  mode?: 'single' | 'multiple' | 'checked';
  onSelect(selection: Selection): void;
  onExpand?(row: Row, expanded: boolean): void;
  /** The `*` key. */
  onExpandAll?(row: Row): void;
  /** Enter or a double click, on a leaf or on a row for which `activates` holds. */
  onActivate?(row: Row): void;
  activates?(row: Row): boolean;
  onMenu?(row: Row, at: Point): void;
  /** Tells which rows are rendered, so that their details can be fetched. */
  onWindow?(rows: Row[]): void;
  /** What stands before the label, and after it. A screen reader hears the latter as the row's description. */
  icon?(row: Row): ReactNode;
  detail?(row: Row): ReactNode;
  renderLabel?(row: Row): ReactNode;
}

/** A virtualized ARIA tree. The keyboard's focus stays on the tree itself, so rows can come and go beneath it. */
export function Tree<Row extends TreeRow>(props: TreeProps<Row>): ReactElement {
  const { label, rows, selection, mode = 'single', onSelect, onExpand, onWindow } = props;
  const prefix = useId();
  const ref = useRef<HTMLDivElement>(null);
  const anchor = useRef<string>(undefined);
  const typed = useRef({ text: '', time: 0 });
  const { first, last, pageSize, scrollTo } = useVirtualRows(ref, rows.length, ROW_HEIGHT);
  const places = useMemo(() => siblingPlaces(rows), [rows]);
  const focus = useMemo(() => rows.findIndex((row) => row.id === selection.focus), [rows, selection.focus]);

  // Scrolls once for each new focus, as soon as its row exists.
  const scrolledTo = useRef<string>(undefined);
  useLayoutEffect(() => {
    if (focus < 0 || scrolledTo.current === selection.focus || !ref.current?.clientHeight) return;
    scrolledTo.current = selection.focus;
    scrollTo(focus);
  });
  useEffect(() => onWindow?.(rows.slice(first, last)), [rows, first, last, onWindow]);

  function choose(index: number, how: { extend?: boolean; toggle?: boolean; moveOnly?: boolean }): void {
    const { id } = rows[index];
    const from = rows.findIndex((row) => row.id === (anchor.current ?? selection.focus));
    if (mode === 'single') onSelect(only(id));
    else if (how.extend && from >= 0) {
      const range = rangeOf(rows, from, index);
      onSelect(mode === 'checked' ? { ...range, ids: new Set([...selection.ids, ...range.ids]) } : range);
      anchor.current = rows[from].id;
      return;
    } else if (how.moveOnly) onSelect({ ids: selection.ids, focus: id });
    else onSelect(how.toggle ? { ids: toggled(selection.ids, id), focus: id } : only(id));
    anchor.current = undefined;
  }

  function activate(row: Row): void {
    if (row.expanded === undefined || props.activates?.(row)) props.onActivate?.(row);
    else onExpand?.(row, !row.expanded);
  }

  function openMenuAtFocus(): void {
    const box = document.getElementById(prefix + focus)?.getBoundingClientRect();
    if (box) props.onMenu?.(rows[focus], { x: box.left + 24 + rows[focus].level * INDENT, y: box.bottom });
  }

  function typeAhead(key: string, time: number): number {
    const text = time - typed.current.time < TYPE_AHEAD_MS ? typed.current.text + key : key;
    typed.current = { text, time };
    return findByPrefix(rows, text.length === 1 ? focus + 1 : Math.max(focus, 0), text);
  }

  function handleKey(event: KeyboardEvent): void {
    if (event.altKey || rows.length === 0) return;
    const { key } = event;
    const command = event.ctrlKey || event.metaKey;
    const row: Row | undefined = rows[focus];
    const moveTo = (index: number, extend = false): void => {
      if (index >= 0) choose(Math.min(index, rows.length - 1), { extend, moveOnly: command || mode === 'checked' });
    };
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: pageSize - 1,
      PageUp: 1 - pageSize,
      End: rows.length,
      Home: -rows.length,
    };
    const printable = key.length === 1 && key !== ' ' && key !== '*' && !command;
    if (!printable && key !== 'Shift') typed.current.time = 0;

    if (key in steps) moveTo(Math.max(0, focus + steps[key]), event.shiftKey);
    else if (printable) moveTo(typeAhead(key, event.timeStamp));
    else if (command && nameOfKey(event) === 'A' && mode !== 'single') {
      onSelect({ ids: new Set(rows.map(({ id }) => id)), focus: selection.focus });
    } else if (!row) return;
    else if (key === 'ArrowRight' && row.expanded === false) onExpand?.(row, true);
    else if (key === 'ArrowRight') moveTo(rows[focus + 1]?.level > row.level ? focus + 1 : -1);
    else if (key === 'ArrowLeft' && row.expanded) onExpand?.(row, false);
    else if (key === 'ArrowLeft') moveTo(parentOf(rows, focus));
    else if (key === '*') props.onExpandAll?.(row);
    else if (key === ' ') choose(focus, { toggle: true });
    else if (key === 'Enter') activate(row);
    else if (key === 'ContextMenu' || (key === 'F10' && event.shiftKey)) openMenuAtFocus();
    else return;
    event.preventDefault();
  }

  /** The index of the row under a mouse event, or -1. */
  function indexAt(event: MouseEvent): number {
    return Number((event.target as Element).closest<HTMLElement>('[data-index]')?.dataset.index ?? -1);
  }

  function onClick(event: MouseEvent): void {
    const index = indexAt(event);
    const row: Row | undefined = rows[index];
    if (!row) return;
    const onTwisty = (event.target as Element).closest('.tree-twisty') !== null;
    if (onTwisty && row.expanded !== undefined) onExpand?.(row, !row.expanded);
    else if (event.detail === 2 && mode !== 'checked') activate(row);
    else choose(index, { extend: event.shiftKey, toggle: event.ctrlKey || event.metaKey || mode === 'checked' });
  }

  function onContextMenu(event: MouseEvent): void {
    if (!props.onMenu) return;
    event.preventDefault();
    const index = indexAt(event);
    if (index < 0) return;
    if (selection.ids.has(rows[index].id)) onSelect({ ids: selection.ids, focus: rows[index].id });
    else choose(index, {});
    props.onMenu(rows[index], { x: event.clientX, y: event.clientY });
  }

  const onKeyDown = useHeldKeys(props.busy ?? false, handleKey);
  const rendered = Array.from({ length: last - first }, (_, offset) => first + offset);
  // The focused row stays in the page when scrolled away, since `aria-activedescendant` points at it.
  if (focus >= 0 && (focus < first || focus >= last)) rendered.push(focus);

  return (
    <div
      ref={ref}
      className="tree"
      role="tree"
      tabIndex={0}
      aria-label={label}
      aria-multiselectable={mode !== 'single'}
      aria-activedescendant={focus >= 0 ? prefix + focus : undefined}
      onKeyDown={onKeyDown}
      onClick={onClick}
      onContextMenu={onContextMenu}
    >
      <div role="presentation" className="tree-rows" style={{ height: rows.length * ROW_HEIGHT }}>
        {rendered.map((index) => {
          const row = rows[index];
          return (
            // biome-ignore lint/a11y/useFocusableInteractive: the tree holds the focus, by aria-activedescendant
            <div
              key={row.id}
              id={prefix + index}
              role="treeitem"
              className="tree-row"
              data-index={index}
              data-focused={index === focus || undefined}
              style={{ top: index * ROW_HEIGHT, height: ROW_HEIGHT, paddingLeft: (row.level - 1) * INDENT + 2 }}
              aria-describedby={`${prefix}${index}detail`}
              aria-level={row.level}
              aria-posinset={places[index].position}
              aria-setsize={places[index].siblings.count}
              aria-expanded={row.expanded}
              aria-selected={selection.ids.has(row.id)}
            >
              <span className="tree-twisty">{row.expanded !== undefined && <ChevronRight />}</span>
              {props.icon?.(row)}
              <span className="tree-label">{props.renderLabel?.(row) ?? row.label}</span>
              <span className="tree-detail" aria-hidden id={`${prefix}${index}detail`}>
                {props.detail?.(row)}
              </span>
            </div>
          );
        })}
      </div>
    </div>
  );
}
