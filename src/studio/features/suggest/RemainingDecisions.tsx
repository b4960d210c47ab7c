import { TriangleAlert } from 'lucide-react';
import { type ReactElement, useEffect } from 'react';
import { plural } from '../../../engine/words';
import { refreshDecisions, useCompile } from '../../state/compile';
import { Button } from '../../ui/controls';
import { review } from './commands';

/** For a dialog that generates code: a way to the fields that would go out with their defaults. */
export function RemainingDecisions({ onLeave }: { onLeave(): Promise<boolean> }): ReactElement | null {
  const count = useCompile(({ decisions }) => decisions?.items.length ?? 0);
  // The dialog may open before the pause after a compile is over.
  useEffect(() => void refreshDecisions().catch(() => undefined), []);
  if (count === 0) return null;
  return (
    <Button icon={TriangleAlert} onClick={async () => (await onLeave()) && review('captured')}>
      Review {plural(count, 'Undecided Field')}
    </Button>
  );
}
