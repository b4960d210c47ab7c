import { CircleHelp, Sparkles } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Confidence, Suggestion } from '../../../suggest';
import { Cited } from '../../state/views/Cited';

const HEADINGS: Record<Confidence, string> = {
  high: 'Suggested, with high confidence.',
  medium: 'Suggested, with medium confidence.',
  low: 'An open question.',
};

export function SuggestionNote({
  confidence,
  reason,
  sites,
  onLeave,
}: Pick<Suggestion, 'confidence' | 'reason' | 'sites'> & { onLeave(): void }): ReactElement {
  const isOpen = confidence === 'low';
  return (
    <p className="suggestion-note" data-open={isOpen || undefined}>
      {isOpen ? <CircleHelp aria-hidden /> : <Sparkles aria-hidden />}
      <span>
        <strong>{HEADINGS[confidence]}</strong> <Cited text={reason} sites={sites} onOpen={onLeave} />
      </span>
    </p>
  );
}
