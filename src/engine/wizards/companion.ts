/** The companion header: which top-level headers it takes in, and what it is when it holds nothing else. */
import { directoryOf, type LineEnd, relativePath, type TextEdit, type Unit } from '../../c';
import { companionText } from '../../scl/edit';
import { structureOf } from '../../scl/edit/structure';

const includeLines = (companion: string, headers: readonly string[]): string =>
  headers.map((path) => `#include "${relativePath(directoryOf(companion), path)}"\n`).join('');

/** Puts headers after those that it has, ahead of the pragmas that will name what they declare. */
export function including(companion: string, text: string, headers: readonly string[]): TextEdit[] {
  const { directives, blocks } = structureOf(text, true);
  const limit = blocks[0]?.open.start ?? text.length;
  const at = directives.findLast(({ name, end }) => name === 'include' && end <= limit)?.end ?? 0;
  return headers.length > 0 ? [{ start: at, end: at, text: includeLines(companion, headers) }] : [];
}

/** Before its first pragma. It lies beside the first of the headers. */
export function blankCompanion(path: string, [first, ...others]: readonly string[], lineEnd: LineEnd): string {
  const text = companionText(path, first, '\n');
  return text.replace(/^#include.*\n/m, (line) => line + includeLines(path, others)).replaceAll('\n', lineEnd);
}

/** What a unit's own text includes, in the order of its lines. */
export function includedBy({ files, path }: Unit): string[] {
  return files
    .flatMap((each) =>
      each.includedBy.flatMap(({ file, loc }) => (file === path && !each.builtIn ? { each, loc } : [])),
    )
    .sort((a, b) => a.loc - b.loc)
    .map(({ each }) => each.path);
}
