import { Lock } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useId, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { brief, type Json } from '../../../host/core/json';
import type { VariableInfo } from '../../../host/core/variables';
import { sentence } from '../../state/target';
import { clipped } from '../../state/views/ValueList';
import { messageOf } from '../../ui/notices';
import { inputOf } from './paths';
import { write } from './values';

const MOST_SHOWN = 400;

/** Only text has quotes: a constant's name and an address have none. */
const textOf = ({ kind }: VariableInfo, value: Json): string =>
  typeof value === 'string' && kind !== 'string' ? value : brief(value);

interface Props {
  info: VariableInfo;
  value?: Json;
  /** Stands in while there is no value. */
  placeholder: string;
  onRefusal(text?: string): void;
}

export function ValueCell({ info, value, placeholder, onRefusal }: Props): ReactElement {
  const { path, names, kind } = info;
  const [draft, setDraft] = useState<string>();
  const [isRefused, setRefused] = useState(false);
  const button = useRef<HTMLButtonElement>(null);
  const id = useId();
  const text = value === undefined ? placeholder : clipped(textOf(info, value), MOST_SHOWN);
  const title = typeof value === 'number' && kind === 'integer' && value > 9 ? `0x${value.toString(16)}` : text;

  function refuse(why?: string): void {
    setRefused(why !== undefined);
    onRefusal(why);
  }

  function close(): void {
    refuse();
    setDraft(undefined);
  }

  async function onKeyDown(event: KeyboardEvent<HTMLInputElement>): Promise<void> {
    const { key, currentTarget: input } = event;
    if (key !== 'Enter' && key !== 'Escape') return;
    event.preventDefault();
    try {
      if (key === 'Enter' && !(await write(path, inputOf(info, input.value)))) return;
    } catch (error) {
      return refuse(sentence(messageOf(error)));
    }
    const hadFocus = document.activeElement === input;
    flushSync(close);
    if (hadFocus) button.current?.focus();
  }

  if (info.readOnly || info.parts > 0) {
    return (
      <span className="watch-value" title={title}>
        <code className="ellipsis">{text}</code>
        {info.readOnly && <Lock role="img" aria-hidden={false} aria-label="read-only" />}
      </span>
    );
  }
  if (draft === undefined) {
    const start = typeof value === 'object' || value === undefined ? '' : String(value);
    return (
      <button
        ref={button}
        type="button"
        className="watch-value"
        aria-label={`Change ${path}: ${text}`}
        title={title}
        onClick={() => setDraft(start)}
      >
        <code className="ellipsis">{text}</code>
      </button>
    );
  }
  return (
    <>
      <input
        className="input code"
        aria-label={`New value of ${path}`}
        aria-invalid={isRefused || undefined}
        title="Enter writes it; Escape leaves it as it is"
        list={id}
        spellCheck={false}
        autoComplete="off"
        // biome-ignore lint/a11y/noAutofocus: it takes the place of the button that had the focus
        autoFocus
        value={draft}
        onFocus={(event) => event.target.select()}
        onChange={(event) => setDraft(event.target.value)}
        onKeyDown={onKeyDown}
        onBlur={close}
      />
      <datalist id={id}>
        {(kind === 'boolean' ? ['true', 'false'] : names)?.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}
