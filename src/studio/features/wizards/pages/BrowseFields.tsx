/** Fields that can be typed into, or filled from a picker. */
import { X } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, type ReactNode, useId, useRef, useState } from 'react';
import type { OfferKind } from '../../../../engine/wizards/choices';
import { Button } from '../../../ui/controls';
import { TextField } from '../../../ui/fields';
import type { Browse } from './page';

interface Props<Value> {
  label: string;
  kind: OfferKind;
  hint?: ReactNode;
  error?: string;
  placeholder?: string;
  value: Value;
  browse: Browse;
  onChange(value: Value): void;
}

function BrowseButton({ label, onClick }: { label: string; onClick(): void }): ReactElement {
  return (
    <Button aria-label={`Browse ${label}`} aria-haspopup="dialog" onClick={onClick}>
      Browse…
    </Button>
  );
}

export function BrowseField({ kind, browse, ...field }: Props<string>): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  async function pick(): Promise<void> {
    const [chosen] = (await browse({ title: `Select ${field.label}`, kind })) ?? [];
    if (chosen === undefined) return;
    field.onChange(chosen);
    input.current?.focus();
  }
  return (
    <TextField ref={input} {...field}>
      <BrowseButton label={field.label} onClick={pick} />
    </TextField>
  );
}

export function MostElementsField(props: Pick<Props<string>, 'value' | 'browse' | 'onChange'>): ReactElement {
  const hint = 'The most elements that one call can carry. The target reserves room for this many.';
  return <BrowseField label="Maximum Size" kind="size" placeholder="A number or a constant" hint={hint} {...props} />;
}

interface ListProps extends Props<string[]> {
  /** An item may be there twice, as an argument of a format may. Browsing then adds to the list. */
  repeats?: boolean;
}

/** A list of names. What is being typed counts as its last item already, so that it shows in the preview. */
export function ListField(props: ListProps): ReactElement {
  const { label, kind, hint, placeholder, value, browse, onChange, repeats } = props;
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const [draft, setDraft] = useState('');
  const items = draft.trim() ? value.slice(0, -1) : value;

  function change(nextItems: string[], nextDraft: string): void {
    setDraft(nextDraft);
    onChange([...(repeats ? nextItems : new Set(nextItems)), ...(nextDraft.trim() ? [nextDraft.trim()] : [])]);
  }

  function type(text: string): void {
    const pieces = text.split(',');
    const finished = pieces.slice(0, -1).map((piece) => piece.trim());
    change([...items, ...finished.filter(Boolean)], pieces[pieces.length - 1].trimStart());
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Backspace' && !draft) change(items.slice(0, -1), '');
    if (event.key !== 'Enter' || !draft.trim()) return;
    event.preventDefault();
    change(value, '');
  }

  async function pick(): Promise<void> {
    const chosen = await browse({ title: `Select ${label}`, kind, ticked: repeats ? [] : value });
    if (!chosen) return;
    change(repeats ? [...value, ...chosen] : chosen, '');
    input.current?.focus();
  }

  return (
    <div className="field">
      <label className="field-label" htmlFor={id}>
        {label}
      </label>
      <div className="row list-field">
        <div className="list-box">
          {items.map((item, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: an item may be there twice
            <span key={index} className="chip code">
              {item}
              <button
                type="button"
                aria-label={`Remove ${item}`}
                onClick={() => change(items.toSpliced(index, 1), draft)}
              >
                <X />
              </button>
            </span>
          ))}
          <input
            ref={input}
            id={id}
            className="code"
            value={draft}
            placeholder={items.length === 0 ? placeholder : undefined}
            spellCheck={false}
            autoComplete="off"
            aria-describedby={`${id}hint`}
            onChange={(event) => type(event.target.value)}
            onKeyDown={onKeyDown}
          />
        </div>
        <BrowseButton label={label} onClick={pick} />
      </div>
      <p className="hint" id={`${id}hint`}>
        {hint}
      </p>
    </div>
  );
}
