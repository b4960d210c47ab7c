import { type ReactElement, useMemo } from 'react';
import { hunksBetween, linesOf } from '../../../workspace/import/merge';
import { sameBytes } from '../../../workspace/workspace';
import { Empty } from '../../ui/controls';
import './diff.css';

const CONTEXT = 2;
const MOST_LINES = 400;

interface Line {
  mark: '+' | '−' | ' ' | '…';
  /** In the older text. */
  number?: number;
  text: string;
}

function diffLines(before: readonly string[], after: readonly string[]): Line[] {
  const hunks = hunksBetween(before, after);
  const older = (start: number, end: number, mark: Line['mark']): Line[] =>
    before.slice(start, Math.min(end, start + MOST_LINES)).map((text, at) => ({ mark, number: start + at + 1, text }));
  let shown = 0;
  return hunks.slice(0, MOST_LINES).flatMap(({ start, end, lines }, index) => {
    const first = Math.max(shown, start - CONTEXT);
    const gap: Line[] = first > shown ? [{ mark: '…', text: '' }] : [];
    shown = Math.min(end + CONTEXT, hunks[index + 1]?.start ?? before.length);
    const added = lines.slice(0, MOST_LINES + 1).map((text): Line => ({ mark: '+', text }));
    return [...gap, ...older(first, start, ' '), ...older(start, end, '−'), ...added, ...older(end, shown, ' ')];
  });
}

const TONES = { '+': 'success', '−': 'error', ' ': undefined, '…': undefined };

export function Diff({
  label,
  before,
  after,
}: {
  label: string;
  before?: Uint8Array;
  after?: Uint8Array;
}): ReactElement {
  const lines = useMemo(() => diffLines(before ? linesOf(before) : [], after ? linesOf(after) : []), [before, after]);
  if (lines.length === 0) {
    return (
      <Empty
        title={
          before && after && !sameBytes(before, after) ? 'Only the line ends or the encoding differ' : 'No lines differ'
        }
      />
    );
  }
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <section className="diff code" aria-label={label} tabIndex={0}>
      {lines.slice(0, MOST_LINES).map(({ mark, number, text }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: lines have no other identity
        <div key={index} data-tone={TONES[mark]}>
          <span className="line-number">{number}</span>
          {mark} {text.trimEnd()}
        </div>
      ))}
      {lines.length > MOST_LINES && <p className="hint">The first {MOST_LINES} lines are shown.</p>}
    </section>
  );
}
