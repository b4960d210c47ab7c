/** The companion header: which top-level headers it takes in, and what it is when it holds nothing else. */
import { directoryOf, type LineEnd, relativePath, type TextEdit, type Unit } from '../../c';
import { companionPath, companionText } from '../../scl/edit';
import { structureOf } from '../../scl/edit/structure';

export const includeLines = (companion: string, headers: readonly string[]): string =>
  headers.map((path) => `#include "${relativePath(directoryOf(companion), path)}"\n`).join('');

/** Puts headers after those that it has, ahead of the pragmas that will name what they declare. */
export function including(companion: string, text: string, headers: readonly string[]): TextEdit[] {
  const { directives, blocks } = structureOf(text, true);
  const limit = blocks[0]?.open.start ?? text.length;
  const at = directives.findLast(({ name, end }) => name === 'include' && end <= limit)?.end ?? 0;
  return headers.length > 0 ? [{ start: at, end: at, text: includeLines(companion, headers) }] : [];
}

/** It holds the pragmas of them all, so it is named after the program's header where there is one. */
export function freeCompanionPath(files: ReadonlyMap<string, unknown>, headers: readonly string[]): string {
  const first = headers.find((path) => /(?:^|\/)main\.h$/.test(path)) ?? headers[0];
  let path = companionPath(first, first);
  for (let attempt = 2; files.has(path); attempt++) path = companionPath(first, first, attempt);
  return path;
}

/** Before its first pragma. */
export const companionWith = (path: string, lines: string): string =>
  companionText(path, path, '\n').replace(/^#include.*\n/m, () => lines);

export const blankCompanion = (path: string, headers: readonly string[], lineEnd: LineEnd): string =>
  companionWith(path, includeLines(path, headers)).replaceAll('\n', lineEnd);

/** What a unit's own text includes, in the order of its lines. */
export function includedBy({ files, path }: Unit): string[] {
  return files
    .flatMap((each) =>
      each.includedBy.flatMap(({ file, loc }) => (file === path && !each.builtIn ? { each, loc } : [])),
    )
    .sort((a, b) => a.loc - b.loc)
    .map(({ each }) => each.path);
}
