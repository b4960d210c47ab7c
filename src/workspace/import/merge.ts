/** Carries the user's edits over to a new version of a file. */
import { diffArrays } from 'diff';
import { decodeFile } from '../../c/source/encoding';
import { EncodingError, editFile } from '../../c/source/writing';

const DIFF_MS = 30;
const PRAGMA = /^\s*#\s*pragma\s+scl_/;

/** The lines `start` to `end` of the older text became `lines`. */
export interface Hunk {
  start: number;
  end: number;
  lines: string[];
}

/** Each line ends in `\n`, but perhaps the last, so that files compare whatever their line ends. */
export function linesOf(bytes: Uint8Array): string[] {
  const text = decodeFile(bytes).text.replace(/\r\n?/g, '\n');
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Texts that take too long to compare line by line give one hunk, from their first difference to their last. */
export function hunksBetween(before: readonly string[], after: readonly string[]): Hunk[] {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (tail < most - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [older, newer] = [before, after].map((lines) => lines.slice(head, lines.length - tail));
  const parts = diffArrays(older, newer, { timeout: DIFF_MS });
  if (!parts) return [{ start: head, end: head + older.length, lines: newer }];
  const hunks: Hunk[] = [];
  let at = head;
  for (const { added, removed, value } of parts) {
    if (added || removed) {
      if (hunks.at(-1)?.end !== at) hunks.push({ start: at, end: at, lines: [] });
      const hunk = hunks[hunks.length - 1];
      if (added) hunk.lines = hunk.lines.concat(value);
      else hunk.end += value.length;
    }
    if (!added) at += value.length;
  }
  return hunks;
}

export function hasPragmas(bytes: Uint8Array): boolean {
  const { text } = decodeFile(bytes);
  return text.includes('scl_') && /^[ \t]*#[ \t]*pragma[ \t]+scl_/m.test(text);
}

const squeezed = (line: string): string => line.replace(/\s+/g, '');

/** The pragma lines of `mine` that `theirs` lacks. */
export function lostPragmas(mine: Uint8Array, theirs: Uint8Array): string[] {
  if (!hasPragmas(mine)) return [];
  const kept = new Set(linesOf(theirs).map(squeezed));
  return linesOf(mine).filter((line) => PRAGMA.test(line) && !kept.has(squeezed(line)));
}

/** Pragmas that came in with the original are the user's too, and the vendor never deleted them. */
function withoutPragmas(lines: readonly string[], pragmas: readonly string[]): string[] {
  const unwanted = new Set(pragmas);
  const kept: string[] = [];
  let continued = false;
  for (const line of lines) {
    if (continued || unwanted.has(line)) {
      continued = line.endsWith('\\\n');
      continue;
    }
    const opener = kept.findLastIndex((earlier) => earlier.trim() !== '');
    const emptied = unwanted.size > 0 && /^\s*#\s*endif/.test(line) && /^\s*#\s*if.*\b_SCL\b/.test(kept[opener] ?? '');
    if (emptied) kept.length = opener;
    else kept.push(line);
  }
  return kept;
}

const sameHunk = (a: Hunk, b: Hunk): boolean =>
  a.start === b.start && a.end === b.end && a.lines.join('') === b.lines.join('');

/** `theirs`, with the edits that made `mine` of `base`. Undefined if both changed the same lines. */
export function mergeFiles(base: Uint8Array, mine: Uint8Array, theirs: Uint8Array): Uint8Array | undefined {
  const common = withoutPragmas(linesOf(base), lostPragmas(mine, theirs));
  const theirHunks = hunksBetween(common, linesOf(theirs));
  const { text } = decodeFile(theirs);
  const offsets = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  const edits = [];
  for (const hunk of hunksBetween(common, linesOf(mine))) {
    if (theirHunks.some((other) => sameHunk(other, hunk))) continue;
    if (theirHunks.some((other) => other.start < hunk.end && hunk.start < other.end)) return undefined;
    // Where both insert at one place the user's lines go last: a pragma must follow what it names.
    const shift = theirHunks
      .filter((other) => other.end <= hunk.start)
      .reduce((sum, other) => sum + other.lines.length - (other.end - other.start), 0);
    const [start, end] = [hunk.start, hunk.end].map((line) => offsets[line + shift] ?? text.length);
    const endsOpen = start === text.length && /[^\r\n]$/.test(text);
    edits.push({ start, end, text: (endsOpen ? '\n' : '') + hunk.lines.join('') });
  }
  try {
    return editFile(theirs, edits);
  } catch (error) {
    if (error instanceof EncodingError) return undefined;
    throw error;
  }
}
