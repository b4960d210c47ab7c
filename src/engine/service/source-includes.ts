/** What a program's sources really include, in their order and under the build's conditions. */
import type { Diagnostic, Unit, UnitFile } from '../../c';
import { isFragment, ownFiles, type Program } from '../../project/guess/program';
import { isMain } from '../../project/model/ownership';
import { isHeader } from '../../project/model/paths';
import type { Session } from '../session';

const MOST_READ = 80;

export interface Include {
  /** As the source spells it. */
  name: string;
  /** Absent for a built-in header. */
  path?: string;
}

/** What is absent, such as the compiler's own header for the chip, as a rule brings at least these types. */
const INTEGER_TYPES: Include = { name: 'stdint.h' };

export const lacksFiles = ({ diagnostics }: { diagnostics: readonly Diagnostic[] }): boolean =>
  diagnostics.some(({ detail }) => detail?.kind === 'missing-include');

function includesUpTo(unit: Unit, last: UnitFile): Include[] {
  return unit.files.slice(0, unit.files.indexOf(last) + 1).flatMap(({ path, builtIn, includedBy }) => {
    const line = includedBy.find(({ file }) => file === unit.path);
    return line && (builtIn || isHeader(path)) ? { name: line.spelling, path: builtIn ? undefined : path } : [];
  });
}

/**
 * `groups` has, for each source that is the first to read one of `wanted`, its includes up to there. `inactive` are
 * those that the sources name only under a condition that is false, such as other chips' headers.
 */
export function sourceIncludes(
  session: Session,
  program: Program,
  wanted: readonly string[],
): { groups: Include[][]; inactive: string[] } {
  const { files, settings } = session.workspace;
  const { compiler } = session.inputOf(session.workspace);
  const unread = new Set(wanted);
  const named = new Set<string>();
  const groups: Include[][] = [];
  let [count, isSure] = [0, true];
  for (const source of program.sources.toSorted((a, b) => Number(isMain(b)) - Number(isMain(a)))) {
    const sought = ownFiles(files, { ...program, sources: [source] }).filter((path) => unread.has(path));
    if (sought.length === 0) continue;
    isSure &&= ++count <= MOST_READ;
    if (count > MOST_READ) break;
    for (const path of sought) named.add(path);
    const unit = compiler.compile(source, settings.compile);
    isSure &&= !lacksFiles(unit);
    const last = unit.files.filter(({ path }) => unread.delete(path)).at(-1);
    const includes = last ? includesUpTo(unit, last).filter(({ path }) => !path || !isFragment(files, path)) : [];
    if (last) groups.push(lacksFiles(unit) ? [INTEGER_TYPES, ...includes] : includes);
  }
  return { groups, inactive: isSure ? [...unread].filter((path) => named.has(path)) : [] };
}
