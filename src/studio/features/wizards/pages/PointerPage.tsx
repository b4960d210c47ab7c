import type { ReactElement } from 'react';
import type { Choices } from '../../../../engine/wizards/choices';
import { RadioGroup, type RadioOption } from '../../../ui/fields';
import { BrowseField, MostElementsField } from './BrowseFields';
import { DirectionFields } from './DirectionFields';
import { type PageProps, withRefusals } from './page';

const SHAPES: RadioOption<Choices['pointer']['shape']>[] = [
  { value: 'single', label: 'Single', hint: 'It points at one value, such as a struct or a result.' },
  { value: 'sized', label: 'Sized', hint: 'It points at a buffer of several elements.' },
  { value: 'opaque', label: 'Opaque', hint: 'It is a handle. Only the address travels.' },
];

const SIZINGS: RadioOption<Choices['pointer']['sizing']>[] = [
  { value: 'variable', label: 'Variable', hint: 'A field or an expression gives the count.' },
  { value: 'fixed', label: 'Fixed', hint: 'There are always as many as the Maximum Size.' },
  { value: 'terminated', label: 'Terminated', hint: 'The last is NULL or zero, as in argv.' },
];

export function PointerPage(props: PageProps<'pointer'>): ReactElement {
  const { choices, refusals, page, set } = props;
  if (page > 0) return <SizePage {...props} />;
  return (
    <>
      <RadioGroup
        label="Pointer Type"
        layout="cards"
        options={withRefusals('shape', SHAPES, refusals)}
        value={choices.shape}
        onChange={(shape) => set({ shape })}
      />
      {choices.shape === 'opaque' ? (
        <p className="muted">
          What it points at stays where it is. The host can keep the address and pass it back in a later call, as with a
          file or a driver’s handle.
        </p>
      ) : (
        <DirectionFields choices={choices} refusals={refusals} set={set} />
      )}
    </>
  );
}

function SizePage({ choices, facts, refusals, set, browse }: PageProps<'pointer'>): ReactElement {
  const { sizing, direction } = choices;
  const comesBack = direction === 'OUT' || direction === 'INOUT';
  const unit = facts.element === 'bytes' ? 'bytes' : `elements of ${facts.element}, not bytes`;
  return (
    <>
      <RadioGroup
        label="Size Type"
        layout="cards"
        options={withRefusals('sizing', SIZINGS, refusals)}
        value={sizing}
        onChange={(sizing) => set({ sizing })}
      />
      {sizing === 'variable' && (
        <BrowseField
          label="Size Field"
          kind="count"
          hint={`Says how ${comesBack ? 'much room there is' : 'many there are'}: an integer, or an expression such as len + 1 or end - begin. It counts ${unit}.`}
          error={refusals.count}
          value={choices.count}
          browse={browse}
          onChange={(count) => set({ count })}
        />
      )}
      <MostElementsField value={choices.max} browse={browse} onChange={(max) => set({ max })} />
      {sizing === 'variable' && comesBack && (
        <BrowseField
          label="Filled Count"
          kind="filled"
          placeholder="Optional"
          hint="Says how many elements the function filled, such as its return value. Without it, as many come back as the Size Field then says."
          value={choices.filled}
          browse={browse}
          onChange={(filled) => set({ filled })}
        />
      )}
    </>
  );
}
