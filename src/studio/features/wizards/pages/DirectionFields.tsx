import type { ReactElement } from 'react';
import type { Direction, Usage } from '../../../../scl';
import { RadioGroup, type RadioOption } from '../../../ui/fields';
import { withRefusals } from './page';

const DIRECTIONS: RadioOption<Direction>[] = [
  { value: 'IN', label: 'IN', hint: 'The function only reads the data. It is sent, and nothing comes back.' },
  { value: 'OUT', label: 'OUT', hint: 'The function fills the caller’s memory. Nothing is sent; the data comes back.' },
  { value: 'INOUT', label: 'INOUT', hint: 'The function reads the data and changes it. It goes both ways.' },
  { value: 'RETURN', label: 'RETURN', hint: 'The function hands back a pointer to memory of its own, with its data.' },
  { value: 'INRETURN', label: 'INRETURN', hint: 'The data is sent, and a new pointer comes back with new data.' },
];

const USAGES: RadioOption<Usage>[] = [
  {
    value: 'PRIVATE',
    label: 'PRIVATE',
    hint: 'Ordinary memory, which the other side copies for the call. Right for most.',
  },
  { value: 'POOL', label: 'POOL', hint: 'The sender takes it from the runtime’s pool, and the receiver frees it.' },
  { value: 'MALLOC', label: 'MALLOC', hint: 'The function allocates what it returns, and the caller frees it.' },
  {
    value: 'RETAINED',
    label: 'RETAINED',
    hint: 'The function keeps the buffer after it returns, as for DMA or an interrupt.',
  },
  {
    value: 'SHARED',
    label: 'SHARED',
    hint: 'One object for every call, such as a context that the library remembers.',
  },
  {
    value: 'TRACKED',
    label: 'TRACKED',
    hint: 'Copied for the call, but a result or another argument may point into it.',
  },
  { value: 'RELEASED', label: 'RELEASED', hint: 'A shared object that ends with this call, which closes or frees it.' },
];

interface Props {
  choices: { direction: Direction; usage: Usage };
  refusals: Record<string, string>;
  set(change: { direction?: Direction; usage?: Usage }): void;
}

export function DirectionFields({ choices, refusals, set }: Props): ReactElement {
  return (
    <>
      <RadioGroup
        label="Direction"
        layout="lines"
        options={withRefusals('direction', DIRECTIONS, refusals)}
        value={choices.direction}
        onChange={(direction) => set({ direction })}
      />
      <RadioGroup
        label="Usage"
        layout="lines"
        options={withRefusals('usage', USAGES, refusals)}
        value={choices.usage}
        onChange={(usage) => set({ usage })}
      />
    </>
  );
}
