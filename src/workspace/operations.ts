/** Changes to the tree of files. */
import type { CompileOptions } from '../c/options/options';
import { normalizePath } from '../c/source/file-system';
import { whyBadPath } from './bad-paths';
import { below, folderOf, foldersOf, inFolder } from './paths';
import type { Workspace, WorkspaceChange } from './workspace';

/** A file or folder, and its new path. */
export interface Move {
  from: string;
  to: string;
}

/** The files at or below any of `paths`. */
export function filesUnder({ files }: Workspace, paths: readonly string[]): string[] {
  const chosen = new Set(paths);
  const isChosen = (path: string): boolean => chosen.has(path) || (path !== '' && isChosen(folderOf(path)));
  return [...files.keys()].filter(isChosen);
}

function movedPath(moves: readonly Move[], path: string): string {
  for (const { from, to } of moves) {
    const rest = below(from, path);
    if (rest !== undefined) return inFolder(to, rest);
  }
  return path;
}

/** Letter case does not tell paths apart, since on most disks it does not. */
function whyTaken(staying: readonly string[], arriving: readonly string[]): string | undefined {
  const files = new Map(staying.map((path) => [path.toLowerCase(), path]));
  const folders = foldersOf(files.keys());
  const arrived = new Set<string>();
  for (const path of arriving) {
    if (folders.has(path.toLowerCase())) return `'${path}' is a folder.`;
    if (arrived.has(path)) return `Two files would be '${path}'.`;
    arrived.add(path);
    for (let at = path.toLowerCase(); at !== ''; at = folderOf(at)) {
      if (files.has(at)) return `There is already a file '${files.get(at)}'.`;
    }
  }
  return undefined;
}

export function whyNoNewFile({ files }: Workspace, path: string): string | undefined {
  return whyBadPath(path) ?? whyTaken([...files.keys()], [path]);
}

export function whyNoMove({ files }: Workspace, moves: readonly Move[]): string | undefined {
  for (const { from, to } of moves) {
    const bad = whyBadPath(to) ?? (below(from, to) ? `'${from}' cannot go inside itself.` : undefined);
    if (bad) return bad;
  }
  const paths = [...files.keys()];
  const after = paths.map((path) => movedPath(moves, path));
  return whyTaken(
    paths.filter((path, index) => path === after[index]),
    after.filter((path, index) => path !== paths[index]),
  );
}

/** Top-level marks, include directories, preincludes and the build file follow the files. */
export function moveFiles(workspace: Workspace, moves: readonly Move[]): WorkspaceChange {
  const follow = (path: string): string => {
    const moved = movedPath(moves, normalizePath(path));
    return moved === normalizePath(path) ? path : moved;
  };
  const moving = [...workspace.files].filter(([path]) => follow(path) !== path);
  const { settings } = workspace;
  const followed = (options: CompileOptions): CompileOptions => ({
    ...options,
    includeDirectories: options.includeDirectories.map((each) => ({ ...each, path: follow(each.path) })),
    preincludes: options.preincludes.map(follow),
  });
  const { project, guessed } = settings;
  const moved = {
    ...settings,
    compile: followed(settings.compile),
    ...(project && { project: { ...project, file: follow(project.file), taken: followed(project.taken) } }),
    ...(guessed?.directories && { guessed: { ...guessed, directories: guessed.directories.map(follow) } }),
  };
  return {
    remove: moving.map(([path]) => path),
    write: new Map(moving.map(([path, bytes]) => [follow(path), bytes])),
    topLevel: workspace.topLevel.map(follow),
    ...(JSON.stringify(moved) !== JSON.stringify(settings) && { settings: moved }),
  };
}

/**
 * The order in which to bring changed files to a disk. Deletions come last, so that a move that is cut short leaves two
 * copies and not none. But where only letter case has changed, most disks see one file, which must end up written.
 */
export function inWritingOrder({ files }: Workspace, changed: readonly string[]): string[] {
  const written = changed.filter((path) => files.has(path));
  const names = new Set(written.map((path) => path.toLowerCase()));
  const deleted = changed.filter((path) => !files.has(path));
  const isRecased = (path: string): boolean => names.has(path.toLowerCase());
  return [...deleted.filter(isRecased), ...written, ...deleted.filter((path) => !isRecased(path))];
}
