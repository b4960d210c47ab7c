/** Small dialogs that ask for one text, or for a yes. */
import { type ReactElement, type ReactNode, useId, useState } from 'react';
import { Button, Callout } from './controls';
import { Dialog } from './Dialog';
import { TextField } from './fields';
import { type DialogProps, openDialog } from './overlays';

interface TextQuestion {
  title: string;
  label: string;
  action: string;
  initial: string;
  /** The part of `initial` that typing replaces. */
  selected?: [number, number];
  hint?: string;
  suggestions?: readonly string[];
  whyNot(text: string): string | undefined;
}

function TextDialog(props: TextQuestion & DialogProps<string>): ReactElement {
  const { title, label, action, initial, selected = [0, initial.length], hint, suggestions, whyNot, onClose } = props;
  const [text, setText] = useState(initial);
  const [refusal, setRefusal] = useState<string>();
  const list = useId();
  const submit = (): void => {
    const reason = whyNot(text.trim());
    if (reason === undefined) onClose(text.trim());
    else setRefusal(reason);
  };
  return (
    <Dialog title={title} onClose={onClose} onSubmit={submit} footer={<Footer action={action} onCancel={onClose} />}>
      <TextField
        label={label}
        hint={hint}
        value={text}
        list={suggestions && list}
        aria-invalid={refusal !== undefined}
        onFocus={(event) => text === initial && event.target.setSelectionRange(...selected)}
        onChange={(next) => {
          setText(next);
          setRefusal(undefined);
        }}
      />
      <datalist id={list}>
        {suggestions
          ?.filter((suggestion) => text === initial || suggestion.toLowerCase().includes(text.toLowerCase()))
          .slice(0, 100)
          .map((suggestion) => (
            <option key={suggestion} value={suggestion} />
          ))}
      </datalist>
      <Refusal text={refusal} />
    </Dialog>
  );
}

export function Refusal({ text }: { text: string | undefined }): ReactElement | null {
  if (text === undefined) return null;
  return (
    <div role="alert">
      <Callout tone="error">{text}</Callout>
    </div>
  );
}

interface FooterProps {
  action: string;
  cancel?: string;
  danger?: boolean;
  disabled?: boolean;
  onCancel(): void;
}

export function Footer({ action, cancel = 'Cancel', danger, disabled, onCancel }: FooterProps): ReactElement {
  return (
    <>
      <Button onClick={() => onCancel()}>{cancel}</Button>
      <Button type="submit" variant={danger ? 'danger' : 'primary'} disabled={disabled}>
        {action}
      </Button>
    </>
  );
}

export function askText(question: TextQuestion): Promise<string | undefined> {
  return openDialog<TextQuestion, string>(TextDialog, question);
}

interface Confirmation {
  title: string;
  body: ReactNode;
  action: string;
  /** A way to be safe first. The dialog stays open. */
  precaution?: { title: string; run(): unknown };
}

function ConfirmDialog({ title, body, action, precaution, onClose }: Confirmation & DialogProps<true>): ReactElement {
  const footer = (
    <>
      {precaution && <Button onClick={precaution.run}>{precaution.title}</Button>}
      <span className="grow" />
      <Footer action={action} danger onCancel={onClose} />
    </>
  );
  return (
    <Dialog title={title} onClose={onClose} onSubmit={() => onClose(true)} footer={footer}>
      {body}
    </Dialog>
  );
}

export async function confirm(confirmation: Confirmation): Promise<boolean> {
  return (await openDialog<Confirmation, true>(ConfirmDialog, confirmation)) === true;
}

const MOST_LISTED = 200;

export function PathList({ label, paths }: { label: string; paths: readonly string[] }): ReactElement {
  const more = paths.length > MOST_LISTED ? [`… and ${(paths.length - MOST_LISTED).toLocaleString('en')} more`] : [];
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <section className="path-list code" aria-label={label} tabIndex={0}>
      {[...paths.slice(0, MOST_LISTED), ...more].join('\n')}
    </section>
  );
}
