import { AtSign, Box, ChevronDown } from 'lucide-react';
import { Fragment, type ReactElement, useId, useState } from 'react';
import { NULL } from '../../../../host/codec/scalars';
import type { Refusal } from '../../../../host/core/errors';
import { useTarget } from '../../../state/target';
import { IconButton, ToneIcon } from '../../../ui/controls';
import { openMenu } from '../../../ui/overlays';
import { type Control, type Draft, type Row, textOf } from './model';

interface Props {
  label: string;
  rows: Row[];
  draft: Draft;
  refusal?: Refusal;
  onChange(draft: Draft): void;
}

function chooseAddress(
  button: HTMLElement,
  { names = [], handles }: Control,
  choose: (text: string) => void,
): Promise<void> {
  const item = (title: string, note?: string) => ({ title, note, run: () => choose(title) });
  return openMenu('Addresses', button, [
    handles?.().map(({ address, source }) => item(address, source)) ?? [],
    names.map((name) => item(name)),
    [item(NULL)],
  ]);
}

function chooseObject(button: HTMLElement, { pointer }: Control, choose: (text: string) => void): Promise<void> {
  const objects = useTarget.getState().target?.objects.list(pointer) ?? [];
  return openMenu('Objects', button, [
    objects.toReversed().map(({ name, type }) => ({ title: name, note: type, run: () => choose(name) })),
    [
      { title: 'A new object', run: () => choose('') },
      { title: 'Another, by its name', run: () => choose('@') },
    ],
  ]);
}

function Input(props: {
  control: Control;
  text: string;
  problem?: string;
  onChange(text: string): void;
}): ReactElement {
  const { control, text, problem, onChange } = props;
  const { label, kind, options = [], names = [], hint } = control;
  // Flags are typed. The field takes the keyboard from the list, and stays for as long as it has it.
  const [isCombining, setCombining] = useState(false);
  if (kind === 'null') {
    return (
      <label className="live-null">
        <input
          type="checkbox"
          aria-label={label}
          checked={text !== ''}
          onChange={(event) => onChange(event.target.checked ? 'true' : '')}
        />
        {label.split(' ').at(-1)}
      </label>
    );
  }
  const shared = {
    className: `input code ${control.key.endsWith('#format') ? 'live-format' : ''}`,
    'aria-label': label,
    'aria-invalid': problem !== undefined,
    'aria-describedby': problem,
    value: text,
    onChange: (event: { target: { value: string } }) => onChange(event.target.value),
  };
  if (control.flags && (isCombining || text.includes('|'))) {
    return (
      <input
        {...shared}
        // biome-ignore lint/a11y/noAutofocus: it replaces the list that had the focus
        autoFocus={isCombining}
        spellCheck={false}
        autoComplete="off"
        onFocus={() => setCombining(true)}
        onBlur={() => setCombining(false)}
      />
    );
  }
  if (kind === 'choice') {
    const choose = ({ target: { value } }: { target: { value: string } }): void => {
      setCombining(value.includes('|'));
      onChange(value);
    };
    return (
      <select {...shared} onChange={choose}>
        {[...new Set([...options, text])].map((option) => (
          <option key={option}>{option}</option>
        ))}
        {control.flags && <option value={`${text} | `}>Combine as flags…</option>}
      </select>
    );
  }
  return (
    <>
      {(kind !== 'object' || hint || text) && (
        <input {...shared} placeholder={hint} title={hint} spellCheck={false} autoComplete="off" />
      )}
      {kind === 'address' && (
        <IconButton
          label={`Choose an address for ${label}`}
          icon={AtSign}
          onClick={(event) => chooseAddress(event.currentTarget, control, onChange)}
        />
      )}
      {kind === 'object' && (
        <IconButton
          label={`Choose ${label}`}
          icon={Box}
          onClick={(event) => chooseObject(event.currentTarget, control, onChange)}
        />
      )}
      {kind === 'text' && names.length > 0 && (
        <IconButton
          label={`Choose a name for ${label}`}
          icon={ChevronDown}
          onClick={(event) =>
            openMenu('Names', event.currentTarget, [names.map((title) => ({ title, run: () => onChange(title) }))])
          }
        />
      )}
    </>
  );
}

export function FormTable({ label, rows, draft, refusal, onChange }: Props): ReactElement {
  const problemId = useId();
  const holds = ({ path }: Row): boolean =>
    !!refusal?.field.startsWith(path) && /^$|^[.[]/.test(refusal.field.slice(path.length));
  const refused = rows.findLast(holds) ?? rows.at(-1);
  return (
    <table className="live-table" aria-label={label}>
      <tbody>
        {rows.map((row) => (
          <Fragment key={`${row.path} ${row.depth}`}>
            <tr>
              <th scope="row" style={{ paddingLeft: 14 * row.depth }}>
                <code>{row.label}</code> <code className="muted">{row.type}</code>
              </th>
              <td>
                <div className="row">
                  {row.controls.map((control) => (
                    <Input
                      key={control.key}
                      control={control}
                      text={textOf(draft, control)}
                      problem={refusal && row === refused ? problemId : undefined}
                      onChange={(text) => onChange({ ...draft, [control.key]: text })}
                    />
                  ))}
                  {row.note && <span className="hint">{row.note}</span>}
                </div>
              </td>
            </tr>
            {refusal && row === refused && (
              <tr>
                <td colSpan={2}>
                  <p className="live-problem" role="alert" id={problemId}>
                    <ToneIcon tone="error" /> {refusal.message}
                  </p>
                </td>
              </tr>
            )}
          </Fragment>
        ))}
      </tbody>
    </table>
  );
}
