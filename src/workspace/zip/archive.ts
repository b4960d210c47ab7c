/** An exported workspace: its files as they are, and one settings file beside them. */
import { decodeFile } from '../../c/source/encoding';
import { baseName } from '../../c/source/file-system';
import { WorkspaceError } from '../error';
import { checkSizes } from '../limits';
import { finish } from '../pacing';
import { below, folderOf, isHousekeeping, MANIFEST_NAME } from '../paths';
import { type Description, readDescription } from '../schema';
import { NEWEST_VERSION, versionFor } from '../versions';
import type { Files, Workspace } from '../workspace';
import { listZip } from './read';

const FORMAT = 'scl-workspace';

export interface ExportedWorkspace extends Description {
  files: Map<string, Uint8Array>;
  topLevel: string[];
}

export function writeManifest({ name, topLevel, settings }: Description): Uint8Array {
  const manifest = { format: FORMAT, version: versionFor(settings), name, topLevel, settings };
  return new TextEncoder().encode(`${JSON.stringify(manifest, null, 2)}\n`);
}

/** What goes into the zip. */
export function exportedFiles(workspace: Workspace): [string, Uint8Array][] {
  const files = [...workspace.files].sort(([a], [b]) => (a < b ? -1 : 1));
  return [[MANIFEST_NAME, writeManifest(workspace)], ...files];
}

/** Reads JSON in any encoding that an editor saves it in. */
function parseJson(bytes: Uint8Array, name: string): unknown {
  try {
    return JSON.parse(decodeFile(bytes).text);
  } catch (error) {
    throw new WorkspaceError(`${name} is not valid JSON: ${(error as Error).message}.`);
  }
}

export function readManifest(bytes: Uint8Array, files: Files): Description {
  const description = readDescription(parseJson(bytes, MANIFEST_NAME), NEWEST_VERSION, MANIFEST_NAME);
  const missing = description.topLevel.find((path) => !files.has(path));
  if (missing === undefined) return description;
  throw new WorkspaceError(`${MANIFEST_NAME} names the top-level header '${missing}', which is not there.`);
}

/** The folder of the settings file, if all else is inside it. Zipping an unpacked export again adds a folder. */
export function workspaceRoot(paths: readonly string[]): string | undefined {
  return paths
    .filter((path) => path.endsWith(MANIFEST_NAME) && baseName(path) === MANIFEST_NAME && !isHousekeeping(path))
    .map(folderOf)
    .find((root) => paths.every((path) => below(root, path) !== undefined || isHousekeeping(path)));
}

/** Throws `WorkspaceError`. */
export function readWorkspaceZip(bytes: Uint8Array): ExportedWorkspace {
  const entries = finish(listZip(bytes)).filter(({ path, isLink }) => !isLink && !isHousekeeping(path));
  const root = workspaceRoot(entries.map(({ path }) => path));
  if (root === undefined) {
    throw new WorkspaceError(`The zip has no ${MANIFEST_NAME}, so it is not a workspace that the Studio exported.`);
  }
  checkSizes(entries);
  const files = new Map(entries.map((entry) => [below(root, entry.path) ?? '', finish(entry.extract())]));
  const manifest = files.get(MANIFEST_NAME) ?? new Uint8Array();
  files.delete(MANIFEST_NAME);
  const description = readManifest(manifest, files);
  return { ...description, topLevel: [...description.topLevel], files };
}
