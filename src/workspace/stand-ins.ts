/** Files that stand in for a header which the workspace lacks, until the real one comes. */
import { candidatesFor, STAND_IN_FOLDER, withDirectory } from '../project/guess/includes';
import { below } from './paths';
import type { Settings } from './settings';
import { sameBytes, type Workspace, type WorkspaceChange } from './workspace';

const EMPTY = new TextEncoder().encode('/* An empty stand-in. Declare here what the other headers need of it. */\n');

export const isEmptyStandIn = (bytes: Uint8Array | undefined): boolean => sameBytes(bytes, EMPTY);

export function withGuessedDirectories(settings: Settings, paths: readonly string[]): Settings {
  const directories = [...new Set([...(settings.guessed?.directories ?? []), ...paths])];
  return {
    ...settings,
    compile: paths.reduce(withDirectory, settings.compile),
    guessed: { ...settings.guessed, directories },
  };
}

/** Makes the file at `standInPath`, empty or from a template. */
export function addStandIn({ files, settings }: Workspace, path: string, template?: string): WorkspaceChange {
  const bytes = files.get(path) ?? files.get(template ?? '') ?? EMPTY;
  const directories = below(STAND_IN_FOLDER, path) ? [STAND_IN_FOLDER] : [];
  return { write: new Map([[path, bytes]]), settings: withGuessedDirectories(settings, directories) };
}

/**
 * Removes each stand-in for which the workspace has a real header, so that it is used or its choice is asked for.
 * One that the user has written in stays, and is searched last.
 */
export function withoutSpentStandIns(
  { files, originals, settings }: Workspace,
  arrived: Iterable<string>,
): WorkspaceChange | undefined {
  const standIns = [...files.keys()].filter((path) => below(STAND_IN_FOLDER, path));
  const isNew = new Set(arrived);
  const isUntouched = (path: string): boolean => {
    const bytes = files.get(path);
    return isEmptyStandIn(bytes) || [...(originals?.values() ?? [])].some((template) => sameBytes(template, bytes));
  };
  const remove = standIns.filter((path) => {
    const candidates = candidatesFor(files, { name: below(STAND_IN_FOLDER, path) ?? '', includer: path });
    return candidates.some((candidate) => isNew.has(candidate.path)) && isUntouched(path);
  });
  if (remove.length === 0) return undefined;
  if (remove.length < standIns.length) return { remove };
  const includeDirectories = settings.compile.includeDirectories.filter(({ path }) => path !== STAND_IN_FOLDER);
  return { remove, settings: { ...settings, compile: { ...settings.compile, includeDirectories } } };
}
