/**
 * Many a header means what it should only after those that its source includes first. Alone it has errors or, worse,
 * other sizes. Such headers are read through one companion, which includes them as the program does.
 */
import type { Diagnostic, Unit } from '../../c';
import { directoryOf, joinPath, relativePath } from '../../c/source/file-system';
import { checkHeaders, modelsOf } from '../../database/check';
import type { Program } from '../../project/guess/program';
import { isCompanion } from '../../scl/edit';
import type { WorkspaceChange } from '../../workspace/workspace';
import { holdsAll, isSound, jointOf } from '../joint';
import type { Session } from '../session';
import { companionWith, freeCompanionPath } from '../wizards/companion';
import { type Include, lacksFiles, sourceIncludes } from './source-includes';

export interface Ordering {
  companion?: string;
  /** No longer top-level, since the companion reads them. */
  headers: string[];
  /** No longer top-level, since this build does not read them. */
  inactive: string[];
  change: WorkspaceChange;
}

const REMARK = "/* In the order of the project's sources, since some of these need those before them. */\n";

const isDisagreement = ({ code }: Diagnostic): boolean => code === 'HDR-3' || code === 'HDR-4';

function spelled({ workspace }: Session, companion: string, { name, path }: Include): string {
  if (!path) return `<${name}>`;
  const home = directoryOf(companion);
  const found = [home, ...workspace.settings.compile.includeDirectories.map((each) => each.path)]
    .map((directory) => joinPath(directory, name))
    .find((each) => workspace.files.has(each));
  return `"${found === path ? name : relativePath(home, path)}"`;
}

/** Undefined if every top-level header is the same alone as in the program. */
export function planOrdering(session: Session, program: Program): Ordering | undefined {
  const { workspace } = session;
  const { files, topLevel } = workspace;
  if (topLevel.length === 0 || topLevel.some(isCompanion)) return undefined;
  // The order mends nothing while a file is missing, and each try costs a compile.
  if (lacksFiles(session.build)) return undefined;
  const input = session.inputOf(workspace);
  const companion = freeCompanionPath(files, topLevel);
  const written = (includes: Include[]): WorkspaceChange => {
    const lines = new Set(includes.map((include) => `#include ${spelled(session, companion, include)}\n`));
    const text = companionWith(companion, [REMARK, ...lines].join(''));
    return { write: new Map([[companion, new TextEncoder().encode(text)]]) };
  };
  const read = (includes: Include[]) =>
    session.trying(written(includes), () => modelsOf({ ...input, headers: [companion] }).find(isSound)?.unit);

  let includes: Include[] = [];
  let unit: Unit | undefined;
  // Some sources do not go together, and a header with no guard can be read only once. Halving finds which.
  const take = (groups: Include[][]): void => {
    const more = [...includes, ...groups.flat().filter(({ path }) => !path || !unit?.file(path))];
    const next = read(more);
    if (next) [includes, unit] = [more, next];
    else if (groups.length > 1) {
      take(groups.slice(0, groups.length >> 1));
      take(groups.slice(groups.length >> 1));
    }
  };
  const { groups, inactive } = sourceIncludes(session, program, topLevel);
  take(groups);
  const served = topLevel.filter((path) => unit?.file(path));
  const change = written(includes);
  const headers = session.trying(change, () => {
    const agree = (paths: string[]): boolean => {
      const { models, diagnostics } = checkHeaders({ ...input, headers: [companion, ...paths] });
      return models.every(isSound) && !diagnostics.some(isDisagreement) && holdsAll(models[0], models);
    };
    if (!agree(served)) return served.filter((path) => !agree([path]));
    return served.length === 0 || jointOf(input, modelsOf({ ...input, headers: served })) ? undefined : [];
  });
  const kept = topLevel.filter((path) => !headers?.includes(path) && !inactive.includes(path));
  if (headers) return { companion, headers, inactive, change: { ...change, topLevel: [companion, ...kept] } };
  return inactive.length > 0 && kept.length > 0 ? { headers: [], inactive, change: { topLevel: kept } } : undefined;
}
