import type { ReactElement } from 'react';
import { Checkbox } from '../../../ui/fields';
import type { PageProps } from './page';

export function BrewPage({ choices, facts, set }: PageProps<'brew'>): ReactElement {
  const all = facts.members ?? [];
  function tick(name: string, ticked: boolean): void {
    const members = all
      .map((member) => member.name)
      .filter((other) => (other === name ? ticked : choices.members.includes(other)));
    set({ members });
  }
  return (
    <>
      <p className="muted">
        The struct is a table of methods, each of which takes the struct’s address first. Every method becomes an
        interface, and the object stays on the target.
      </p>
      <fieldset className="field">
        <legend className="field-label">Methods</legend>
        {all.map(({ name, type }) => (
          <Checkbox
            key={name}
            label={name}
            hint={<code>{type}</code>}
            checked={choices.members.includes(name)}
            onChange={(ticked) => tick(name, ticked)}
          />
        ))}
      </fieldset>
    </>
  );
}
