/** Suggestions for a misspelled name. */
import type { Fix, Span } from '../../c';
import { replaceText } from '../language/rules';
import { editDistance } from './spelling';

function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let limit = Math.min(2, Math.floor(name.length / 3));
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > limit) continue;
    const found = editDistance(wanted, candidate.toLowerCase());
    if (found > limit) continue;
    best = candidate;
    limit = found - 1;
  }
  return best;
}

/** A sentence to append to a message, and the fix that goes with it; both empty if nothing is near. */
export function didYouMean(name: string, candidates: Iterable<string>, span: Span): { hint: string; fixes: Fix[] } {
  const nearest = nearestName(name, candidates);
  if (!nearest) return { hint: '', fixes: [] };
  // A span of another length is a macro that produced the name, or has quotes.
  const fixes = span.end - span.start === name.length ? [replaceText(`Change to '${nearest}'`, span, nearest)] : [];
  return { hint: ` Did you mean '${nearest}'?`, fixes };
}
