/** Labelled form fields. Each has room for the sentence that explains it. */
import { Ban } from 'lucide-react';
import { type ComponentProps, type ReactElement, type ReactNode, useId } from 'react';

interface TextFieldProps extends Omit<ComponentProps<'input'>, 'onChange'> {
  label: string;
  hint?: ReactNode;
  /** What is wrong with the text. It takes the hint's place. */
  error?: string;
  /** Buttons to the right of the input. */
  children?: ReactNode;
  onChange(text: string): void;
}

export function TextField({ label, hint, error, children, onChange, ...rest }: TextFieldProps): ReactElement {
  const id = useId();
  return (
    <div className="field">
      <label className="field-label" htmlFor={id}>
        {label}
      </label>
      <div className="row">
        <input
          id={id}
          className="input code"
          spellCheck={false}
          autoComplete="off"
          aria-invalid={error ? true : undefined}
          aria-describedby={error || hint ? `${id}hint` : undefined}
          onChange={(event) => onChange(event.target.value)}
          {...rest}
        />
        {children}
      </div>
      {(error || hint) && (
        <p className={error ? 'hint invalid' : 'hint'} id={`${id}hint`}>
          {error || hint}
        </p>
      )}
    </div>
  );
}

interface ChoiceProps extends ComponentProps<'input'> {
  label: string;
  hint?: ReactNode;
}

function Choice({ label, hint, ...input }: ChoiceProps): ReactElement {
  const id = useId();
  return (
    <label className="choice">
      <input aria-labelledby={id} aria-describedby={hint ? `${id}hint` : undefined} {...input} />
      <span className="choice-label" id={id}>
        {label}
      </span>
      {hint && (
        <span className="hint" id={`${id}hint`}>
          {hint}
        </span>
      )}
    </label>
  );
}

export function Checkbox(props: Omit<ChoiceProps, 'onChange'> & { onChange(checked: boolean): void }): ReactElement {
  return <Choice {...props} type="checkbox" onChange={(event) => props.onChange(event.target.checked)} />;
}

export interface RadioOption<Value extends string> {
  value: Value;
  label: string;
  hint?: ReactNode;
  /** Why it cannot be chosen. This disables it, and is shown in place of the hint. */
  refusal?: string;
}

interface RadioGroupProps<Value extends string> {
  label: string;
  options: readonly RadioOption<Value>[];
  value: Value;
  layout?: 'cards' | 'lines';
  onChange(value: Value): void;
}

export function RadioGroup<Value extends string>(props: RadioGroupProps<Value>): ReactElement {
  const { label, options, value, layout = '', onChange } = props;
  const name = useId();
  return (
    <fieldset className="field">
      <legend className="field-label">{label}</legend>
      <div className={`choices ${layout}`}>
        {options.map((option) => (
          <Choice
            key={option.value}
            type="radio"
            name={name}
            label={option.label}
            hint={option.refusal ? [<Ban key="icon" />, option.refusal] : option.hint}
            checked={option.value === value}
            // The chosen one stays enabled, or the keyboard would lose its place in the group.
            disabled={option.refusal !== undefined && option.value !== value}
            onChange={() => onChange(option.value)}
          />
        ))}
      </div>
    </fieldset>
  );
}

interface SelectProps<Value extends string> {
  label: string;
  /** For a cell of a table, whose headings say what it is. */
  bare?: boolean;
  value: Value;
  /** Each value, and its text. */
  options: readonly (readonly [Value, string])[];
  /** Buttons to the right. */
  children?: ReactNode;
  onChange(value: Value): void;
}

export function Select<Value extends string>(props: SelectProps<Value>): ReactElement {
  const { label, bare, value, options, children, onChange } = props;
  const id = useId();
  const select = (
    <select
      id={id}
      className="input"
      aria-label={bare ? label : undefined}
      value={value}
      onChange={(event) => onChange(event.target.value as Value)}
    >
      {options.map(([each, text]) => (
        <option key={each} value={each}>
          {text}
        </option>
      ))}
    </select>
  );
  if (bare) return select;
  return (
    <div className="field">
      <label className="field-label" htmlFor={id}>
        {label}
      </label>
      <div className="row">
        {select}
        {children}
      </div>
    </div>
  );
}

interface TextAreaProps {
  label: string;
  hint: ReactNode;
  rows: number;
  value: string;
  onChange(text: string): void;
}

export function TextArea({ label, hint, onChange, ...rest }: TextAreaProps): ReactElement {
  const id = useId();
  return (
    <div className="field">
      <label className="field-label" htmlFor={id}>
        {label}
      </label>
      <textarea
        id={id}
        className="input code text-area"
        spellCheck={false}
        aria-describedby={`${id}hint`}
        onChange={(event) => onChange(event.target.value)}
        {...rest}
      />
      <p className="hint" id={`${id}hint`}>
        {hint}
      </p>
    </div>
  );
}
