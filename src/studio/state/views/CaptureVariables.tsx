import { Variable } from 'lucide-react';
import type { ReactNode } from 'react';
import { plural } from '../../../engine/words';
import { Button } from '../../ui/controls';
import { runCommandOn } from '../command';
import { useQuery } from '../useQuery';
import { engine } from '../worker';

/** Offers to capture the variables of the top-level headers, while there are any left. */
export function CaptureVariables(): ReactNode {
  const nodes = useQuery(() => engine.uncapturedVariables(), []) ?? [];
  if (nodes.length === 0) return null;
  return (
    <Button
      icon={Variable}
      title="To read, change and plot them"
      onClick={() => runCommandOn('wizard.captureNow', nodes)}
    >
      Capture {plural(nodes.length, 'variable')} to watch
    </Button>
  );
}
