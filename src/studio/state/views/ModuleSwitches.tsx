import type { ReactElement } from 'react';
import type { ImOptions } from '../../../im/options';
import { Checkbox } from '../../ui/fields';

const SWITCHES = [
  [
    'python',
    'Python package',
    'For pytest, with a type stub for this API: python/ in the zip, or scl-host/ in a project.',
  ],
  ['stripPath', 'Strip paths', 'Generated #include lines name headers without their folders.'],
  ['disableAccessClass', 'Disable the access class', 'For all but one of several modules in one program.'],
  ['suppressExceptionHandling', 'Suppress exception handling', 'A C++ exception is not turned into a failed call.'],
] as const;

/** The module's options that are on or off, for its wizard and the settings. */
export function ModuleSwitches(props: {
  options: ImOptions;
  onChange(change: Partial<ImOptions>): void;
}): ReactElement {
  return (
    <div>
      {SWITCHES.map(([key, label, hint]) => (
        <Checkbox
          key={key}
          label={label}
          hint={hint}
          checked={props.options[key] ?? false}
          onChange={(on) => props.onChange({ [key]: on || undefined })}
        />
      ))}
    </div>
  );
}
