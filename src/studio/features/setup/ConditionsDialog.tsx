/** The `#if` branches that led to an `#error` or a missing include, and the macros that would lead elsewhere. */
import './setup.css';
import { type ReactElement, useState } from 'react';
import type { Condition, Diagnostic } from '../../../c';
import { baseName } from '../../../c/source/file-system';
import { Badge, Callout, SearchField } from '../../ui/controls';
import { Dialog } from '../../ui/Dialog';
import { Checkbox } from '../../ui/fields';
import type { DialogProps } from '../../ui/overlays';
import { Footer } from '../../ui/prompts';

/** More than this many, as in a list of chips, get a filter. */
const FEW = 8;

/** A value with which a comparison such as `CHIP == 7` holds. */
function likelyValue(name: string, { text }: Condition): string {
  const compared = new RegExp(`\\b${name.replaceAll('$', '\\$')}\\b\\)?\\s*(?:==|>=|<=|!=|<(?!<))\\s*\\(?(\\w+)`);
  return compared.exec(text)?.[1] ?? '1';
}

export function ConditionsDialog({
  diagnostic,
  onClose,
}: { diagnostic: Diagnostic } & DialogProps<string[]>): ReactElement {
  const { detail, file, line, message } = diagnostic;
  const conditions = detail && 'conditions' in detail ? detail.conditions : [];
  /** By macro: its value, and the line at which it was ticked. */
  const [chosen, setChosen] = useState<Record<string, { value: string; line: number } | undefined>>({});
  const [filter, setFilter] = useState('');
  const definitions = Object.entries(chosen).flatMap(([name, choice]) =>
    choice ? [choice.value === '1' ? name : `${name}=${choice.value}`] : [],
  );
  const footer = (
    <>
      <code className="grow ellipsis muted">{definitions.map((definition) => `-D${definition}`).join(' ')}</code>
      <Footer action="Define" disabled={definitions.length === 0} onCancel={onClose} />
    </>
  );

  function macroControls(condition: Condition, { name, defined }: Condition['macros'][number]): ReactElement {
    const choice = chosen[name]?.line === condition.line ? chosen[name] : undefined;
    const choose = (value?: string): void =>
      setChosen({ ...chosen, [name]: value === undefined ? undefined : { value, line: condition.line } });
    return (
      <div key={name} className="row">
        <Checkbox
          label={`${defined ? 'Redefine' : 'Define'} ${name}`}
          checked={choice !== undefined}
          onChange={(checked) => choose(checked ? likelyValue(name, condition) : undefined)}
        />
        {choice && (
          <input
            className="input code condition-value"
            aria-label={`Value of ${name}`}
            value={choice.value}
            onChange={(event) => choose(event.target.value)}
          />
        )}
      </div>
    );
  }

  return (
    <Dialog
      title="Conditions That Led Here"
      subtitle={`${baseName(file)}:${line}`}
      size="medium"
      footer={footer}
      onSubmit={() => definitions.length > 0 && onClose(definitions)}
      onClose={onClose}
    >
      <Callout tone="error">{message}</Callout>
      {conditions.length > FEW && (
        <div className="row">
          <SearchField label="Filter conditions" value={filter} onChange={setFilter} />
        </div>
      )}
      <ol className="conditions">
        {conditions
          .filter(({ text }) => text.toLowerCase().includes(filter.toLowerCase()))
          .map((condition) => (
            <li key={condition.line}>
              <span className="line-number code">{condition.line}</span>
              <div className="grow">
                <code>{condition.text}</code>
                {condition.macros
                  // Only a macro's value can change what a test of a defined macro gives.
                  .filter(({ defined }) => !defined || /[=<>]/.test(condition.text))
                  .map((macro) => macroControls(condition, macro))}
              </div>
              <Badge tone={condition.taken ? 'accent' : 'neutral'}>{condition.taken ? 'taken' : 'not taken'}</Badge>
            </li>
          ))}
      </ol>
    </Dialog>
  );
}
