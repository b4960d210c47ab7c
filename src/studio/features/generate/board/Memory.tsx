import { Fragment, type ReactElement, useState } from 'react';
import type { BoardState } from '../../../../engine/board';
import type { Cost, Estimate } from '../../../../im/firmware';
import { carryOut } from '../../../state/carryOut';
import { engine } from '../../../state/worker';

const bytes = (count: number): string => (count > 0 ? count.toLocaleString('en') : '');

interface NumberProps {
  label: string;
  value: number;
  least: number;
  most?: number;
  onSet(value: number): void;
}

/** It takes effect on Enter or on leaving it. A number out of range stays marked, and has none. */
function NumberCell({ label, value, least, most = 2 ** 24, onSet }: NumberProps): ReactElement {
  const [typed, setTyped] = useState<string>();
  const number = Number(typed);
  const isBad = typed !== undefined && !(/^\d+$/.test(typed.trim()) && number >= least && number <= most);
  const commit = (): void => {
    if (typed === undefined || isBad) return;
    if (number !== value) onSet(number);
  };
  return (
    <>
      <input
        className="input code"
        inputMode="numeric"
        aria-label={label}
        aria-invalid={isBad || undefined}
        value={typed ?? value}
        onChange={(event) => setTyped(event.target.value)}
        onBlur={commit}
        onKeyDown={(event) => {
          if (event.key !== 'Enter') return;
          event.preventDefault();
          commit();
        }}
      />
      {isBad && (
        <span className="hint invalid" role="alert">
          {least} to {most}
        </span>
      )}
    </>
  );
}

/** The pointer that makes the frame as large as it is. Its maximum is in a pragma, so this edits the header. */
function Largest({ largest }: Pick<Cost, 'largest'>): ReactElement | null {
  if (!largest?.pointer) return null;
  const { path, max } = largest.pointer;
  const name = [largest.interface, ...path].join('.');
  const set = (value: number) => carryOut(() => engine.planMaximum(largest.interface, path, value));
  return (
    <tr>
      <th scope="row" className="board-cause">
        for <code title={name}>{name}</code>
      </th>
      <td>
        <NumberCell key={`${name} ${max}`} label={`Most elements of ${name}`} value={max} least={1} onSet={set} />
      </td>
      <td colSpan={2} className="hint">
        elements at most
      </td>
    </tr>
  );
}

export function Memory({
  estimate,
  chip,
  onSet,
}: {
  estimate: Estimate;
  chip: BoardState['memory'];
  onSet(name: string, value: number): void;
}): ReactElement {
  return (
    <table className="board-memory" aria-label="Memory">
      <caption className="hint">
        Flash is about twice this with -O0. A captured function that the firmware does not call yet adds its own code.
      </caption>
      <thead>
        <tr>
          <th scope="col">Memory, estimated in bytes</th>
          <th scope="col">Setting</th>
          <th scope="col">Flash</th>
          <th scope="col">RAM</th>
        </tr>
      </thead>
      <tbody>
        {estimate.costs.map(({ cause, label, flash, ram, setting, largest }) => (
          <Fragment key={cause}>
            <tr>
              <th scope="row" title={setting?.name}>
                {label}
              </th>
              <td>
                {setting && (
                  <NumberCell
                    key={setting.value}
                    {...setting}
                    label={label}
                    onSet={(value) => onSet(setting.name, value)}
                  />
                )}
              </td>
              <td>{bytes(flash)}</td>
              <td>{bytes(ram)}</td>
            </tr>
            <Largest largest={largest} />
          </Fragment>
        ))}
      </tbody>
      <tfoot>
        <tr>
          <th scope="row">In all</th>
          <td />
          <td>{bytes(estimate.flash)}</td>
          <td>{bytes(estimate.ram)}</td>
        </tr>
        {chip.ram && (
          <tr className="muted">
            <th scope="row">The chip has</th>
            <td />
            <td>{bytes(chip.flash?.size ?? 0)}</td>
            <td>{bytes(chip.ram.size)}</td>
          </tr>
        )}
      </tfoot>
    </table>
  );
}
