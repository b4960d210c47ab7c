import type { ComponentProps, ComponentType, ReactElement } from 'react';
import { inSlot, type Slots } from '../slots';

type ViewSlot = 'pickers' | 'toolbar' | 'status' | 'middle' | 'home' | 'window' | 'welcomeNotes' | 'beforeGenerating';

/** Shows what the features have put in a slot, and gives each the other props. */
export function Slot<Name extends ViewSlot>({
  name,
  ...props
}: { name: Name } & ComponentProps<Slots[Name]>): ReactElement[] {
  // biome-ignore lint/suspicious/noArrayIndexKey: what fills a slot never changes
  return (inSlot(name) as ComponentType<object>[]).map((View, index) => <View key={index} {...props} />);
}
