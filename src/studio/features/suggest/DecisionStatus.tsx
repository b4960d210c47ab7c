import { Sparkles } from 'lucide-react';
import type { ReactElement } from 'react';
import { plural } from '../../../engine/words';
import { runCommand } from '../../state/command';
import { useCompile } from '../../state/compile';
import { labelOfKeys } from '../../ui/keys';
import { nextDecision } from './commands';

export function DecisionStatus(): ReactElement | null {
  const count = useCompile(({ decisions }) => decisions?.items.length ?? 0);
  if (count === 0) return null;
  const title = `${nextDecision.title} (${labelOfKeys(nextDecision.keys ?? '')})`;
  return (
    <button type="button" className="status-item" title={title} onClick={() => runCommand(nextDecision)}>
      <Sparkles aria-hidden /> {plural(count, 'field')} to decide
    </button>
  );
}

export function ReadingStatus(): ReactElement | null {
  const reading = useCompile((state) => state.reading);
  if (!reading) return null;
  const steps = reading.done < reading.total ? ` ${reading.done} of ${reading.total}` : '';
  return <span className="status-item">Reading sources…{steps}</span>;
}
