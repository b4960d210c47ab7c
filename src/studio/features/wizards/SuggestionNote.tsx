import { CircleHelp, Sparkles } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Confidence } from '../../../suggest';

const HEADINGS: Record<Confidence, string> = {
  high: 'Suggested, with high confidence.',
  medium: 'Suggested, with medium confidence.',
  low: 'An open question.',
};

export function SuggestionNote({ confidence, reason }: { confidence: Confidence; reason: string }): ReactElement {
  const isOpen = confidence === 'low';
  return (
    <p className="suggestion-note" data-open={isOpen || undefined}>
      {isOpen ? <CircleHelp aria-hidden /> : <Sparkles aria-hidden />}
      <span>
        <strong>{HEADINGS[confidence]}</strong> {reason}
      </span>
    </p>
  );
}
