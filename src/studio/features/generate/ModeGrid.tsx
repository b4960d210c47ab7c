import {
  type CSSProperties,
  type KeyboardEvent,
  type ReactElement,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import type { ModuleInterface } from '../../../engine/generate';
import { matcherOf, plural } from '../../../engine/words';
import { Badge, Button, SearchField } from '../../ui/controls';
import { toggled } from '../../ui/treeModel';
import { useVirtualRows } from '../../ui/useVirtualRows';
import { type Letter, type Modes, modeIn, ROLES, ticking, whyNotLetter } from './modes';

const ROW_HEIGHT = 28;
/** The row of the column heads. Column 0 selects; the roles follow. */
const HEAD = -1;

interface Props {
  interfaces: readonly ModuleInterface[];
  modes: Modes;
  onChange(modes: Modes): void;
}

interface BoxProps {
  label: string;
  /** One for each row that the box stands for. */
  states: boolean[];
  refusal?: string;
  onTick(ticked: boolean, extend: boolean): void;
}

/** Interfaces against roles. A box in a selected row sets all the selected rows, and one in the head all that are listed. */
export function ModeGrid({ interfaces, modes, onChange }: Props): ReactElement {
  const [filter, setFilter] = useState('');
  const [selected, setSelected] = useState<ReadonlySet<string>>(new Set());
  const [cell, setCell] = useState({ row: HEAD, column: 0 });
  const anchor = useRef(0);
  const scroller = useRef<HTMLTableSectionElement>(null);
  const grid = useRef<HTMLTableElement>(null);
  const moved = useRef(false);
  const rows = useMemo(() => {
    const matches = matcherOf(filter);
    return interfaces.filter(({ name, header }) => matches(`${name} ${header}`));
  }, [interfaces, filter]);
  const { first, last, pageSize, scrollTo } = useVirtualRows(scroller, rows.length, ROW_HEIGHT);
  const chosen = rows.filter(({ name }) => selected.has(name));
  const current = { ...cell, row: cell.row >= rows.length ? HEAD : cell.row };

  useLayoutEffect(() => {
    if (moved.current) grid.current?.querySelector<HTMLElement>('input[tabindex="0"]')?.focus({ preventScroll: true });
    moved.current = false;
  });

  function select(row: number, ticked: boolean, extend: boolean): void {
    const range = extend ? rows.slice(Math.min(row, anchor.current), Math.max(row, anchor.current) + 1) : [];
    setSelected(new Set([...toggled(selected, rows[row].name, ticked), ...range.map(({ name }) => name)]));
    anchor.current = row;
  }

  function onKeyDown(event: KeyboardEvent): void {
    const steps: Record<string, [number, number]> = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      ArrowLeft: [0, -1],
      ArrowRight: [0, 1],
      PageUp: [-pageSize, 0],
      PageDown: [pageSize, 0],
      Home: [-rows.length, 0],
      End: [rows.length, 0],
    };
    if (!(event.key in steps)) return;
    event.preventDefault();
    const [down, right] = steps[event.key];
    const row = Math.max(HEAD, Math.min(rows.length - 1, current.row + down));
    if (event.shiftKey && down !== 0 && row !== HEAD) {
      anchor.current = Math.max(0, current.row);
      select(row, true, true);
    }
    moved.current = true;
    setCell({ row, column: Math.max(0, Math.min(ROLES.length, current.column + right)) });
    if (row !== HEAD) scrollTo(row);
  }

  /** A refused box stays focusable, so that its reason can be read. */
  function box(row: number, column: number, { label, states, refusal, onTick }: BoxProps): ReactElement {
    const checked = states.length > 0 && states.every(Boolean);
    return (
      <input
        ref={(input) => {
          if (input) input.indeterminate = !checked && states.some(Boolean);
        }}
        type="checkbox"
        aria-label={label}
        aria-disabled={refusal !== undefined}
        title={refusal}
        checked={checked}
        tabIndex={row === current.row && column === current.column ? 0 : -1}
        onFocus={() => setCell({ row, column })}
        onChange={(event) => refusal ?? onTick(event.target.checked, (event.nativeEvent as MouseEvent).shiftKey)}
      />
    );
  }

  function roleBox(row: number, column: number, letter: Letter, label: string): ReactElement {
    const own = row === HEAD ? rows : [rows[row]];
    const able = own.filter((entry) => !whyNotLetter(entry, letter));
    const targets = row !== HEAD && selected.has(rows[row].name) ? chosen : own;
    return box(row, column, {
      label,
      states: able.map((entry) => modeIn(modes, entry).includes(letter)),
      refusal:
        able.length > 0
          ? undefined
          : row === HEAD
            ? 'None of these can have it.'
            : `It cannot, since ${whyNotLetter(rows[row], letter)}.`,
      onTick: (ticked) => onChange(ticking(modes, targets, letter, ticked)),
    });
  }

  const rendered = Array.from({ length: last - first }, (_, offset) => first + offset);
  if (current.row !== HEAD && !rendered.includes(current.row)) rendered.push(current.row);
  const role = ROLES[current.column - 1];
  const refusal = role && current.row !== HEAD ? whyNotLetter(rows[current.row], role.letter) : undefined;

  return (
    <>
      <div className="panel-tools mode-tools">
        <SearchField
          label="Filter by name or header"
          value={filter}
          onChange={setFilter}
          onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
        />
        <span className="hint">
          {chosen.length > 0 ? `${chosen.length} selected` : plural(rows.length, 'interface')}
        </span>
        <Button variant="quiet" disabled={Object.keys(modes).length === 0} onClick={() => onChange({})}>
          Reset Modes
        </Button>
      </div>
      <table
        ref={grid}
        className="mode-grid"
        // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: a table with arrow keys is a grid
        role="grid"
        aria-label="Modes"
        aria-rowcount={rows.length + 1}
        onKeyDown={onKeyDown}
      >
        <thead>
          <tr aria-rowindex={1}>
            <th className="mode-name" scope="col">
              {box(HEAD, 0, {
                label: 'Select all',
                states: rows.map(({ name }) => selected.has(name)),
                onTick: (ticked) => setSelected(new Set(ticked ? rows.map(({ name }) => name) : [])),
              })}
              Interface
            </th>
            {ROLES.map(({ letter, name, meaning }, index) => (
              <th key={letter} scope="col" title={meaning}>
                {roleBox(HEAD, index + 1, letter, `${name} for all listed`)}
                {name}
              </th>
            ))}
            <th scope="col">Mode</th>
          </tr>
        </thead>
        <tbody ref={scroller} style={{ '--rows-height': `${rows.length * ROW_HEIGHT}px` } as CSSProperties}>
          {rendered.map((row) => {
            const entry = rows[row];
            const { name, header } = entry;
            return (
              <tr
                key={name}
                aria-rowindex={row + 2}
                aria-selected={selected.has(name)}
                style={{ top: row * ROW_HEIGHT, height: ROW_HEIGHT }}
              >
                <th className="mode-name" scope="row">
                  {box(row, 0, {
                    label: `Select ${name}`,
                    states: [selected.has(name)],
                    onTick: (ticked, extend) => select(row, ticked, extend),
                  })}
                  <code className="ellipsis">{name}</code>
                  <span className="ellipsis grow hint">{header}</span>
                </th>
                {ROLES.map(({ letter, name: role }, index) => (
                  <td key={letter}>{roleBox(row, index + 1, letter, `${role} ${name}`)}</td>
                ))}
                <td>
                  <Badge tone={Object.hasOwn(modes, name) ? 'accent' : 'neutral'}>
                    {modeIn(modes, entry) || 'none'}
                  </Badge>
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      <div className="mode-legend hint">
        {refusal ? (
          <p role="status">
            <code>{rows[current.row].name}</code> cannot have {role.name}, since {refusal}. Capture with Options sets
            how a function is intercepted.
          </p>
        ) : (
          ROLES.map(({ letter, name, meaning }) => (
            <p key={letter}>
              <strong>{name}.</strong> {meaning}
            </p>
          ))
        )}
      </div>
    </>
  );
}
