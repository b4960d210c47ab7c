/** Finds, among a workspace's files, the one that an `#include` means. */
import type { CompileOptions } from '../../c/options/options';
import { baseName, joinPath, normalizePath } from '../../c/source/file-system';
import { isAside } from '../model/ownership';
import { below, folderOf, foldersOf, groupByName, inFolder, leavesRoot } from '../model/paths';

export type Files = ReadonlyMap<string, Uint8Array>;

export const STAND_IN_FOLDER = 'stand-ins';

export interface MissingInclude {
  name: string;
  /** The file that has the `#include`. */
  includer: string;
}

/** With `directory` as an include directory, the `#include` finds `path`. */
export interface Candidate {
  directory: string;
  path: string;
}

const indexes = new WeakMap<Files, Map<string, string[]>>();

export function filesNamed(files: Files, name: string): string[] {
  const index = indexes.get(files) ?? groupByName(files.keys());
  indexes.set(files, index);
  return index.get(name.toLowerCase()) ?? [];
}

export function sharedFolders(a: string, b: string): number {
  const [left, right] = [a.split('/'), b.split('/')];
  return left.findIndex((name, index) => name !== right[index] || index === left.length - 1);
}

function nearestFirst(includer: string): (a: string, b: string) => number {
  return (a, b) =>
    sharedFolders(includer, b) - sharedFolders(includer, a) ||
    Number(isAside(a)) - Number(isAside(b)) ||
    a.split('/').length - b.split('/').length ||
    (a < b ? -1 : 1);
}

/** The likeliest comes first. Files whose letter case differs count only if none matches exactly. */
export function candidatesFor(files: Files, { name, includer }: MissingInclude): Candidate[] {
  const wanted = normalizePath(name);
  const namesakes = filesNamed(files, baseName(wanted))
    .filter((path) => !below(STAND_IN_FOLDER, path))
    .sort(nearestFirst(includer));
  const climbs = wanted.startsWith('../');
  const folders = climbs && namesakes.length > 0 ? [...foldersOf(files.keys())].sort(nearestFirst(includer)) : [];
  const found = namesakes.flatMap((path) => {
    const directories = climbs ? folders : [path.slice(0, Math.max(0, path.length - wanted.length - 1)) || '.'];
    const directory = directories.find((each) => joinPath(each, wanted).toLowerCase() === path.toLowerCase());
    return directory === undefined ? [] : [{ directory, path }];
  });
  const exact = found.filter(({ directory, path }) => joinPath(directory, wanted) === path);
  return exact.length > 0 ? exact : found;
}

/** SDKs ship `x_conf_template.h` or `x_conf.h.in` for the user to copy as `x_conf.h`. */
export function templatesFor(files: Files, { name, includer }: MissingInclude): string[] {
  const file = baseName(normalizePath(name));
  const names = ['template', 'sample', 'example', 'default', 'in'].flatMap((word) =>
    ['_', '-', '.'].flatMap((joint) => [file.replace(/(\.\w+)?$/, `${joint}${word}$1`), `${file}${joint}${word}`]),
  );
  return [...new Set(names)].flatMap((each) => filesNamed(files, each)).sort(nearestFirst(includer));
}

/** New directories are searched last, but before the stand-ins, so that a real header always wins. */
export function withDirectory(options: CompileOptions, path: string): CompileOptions {
  const present = options.includeDirectories;
  if (present.some((each) => normalizePath(each.path) === path)) return options;
  const standIns = present.findIndex((each) => each.path === STAND_IN_FOLDER);
  const includeDirectories = present.toSpliced(standIns < 0 ? present.length : standIns, 0, { path, system: false });
  return { ...options, includeDirectories };
}

/** Where a stand-in must be for the `#include` to find it, if there is such a place. */
export function standInPath({ name, includer }: MissingInclude): string | undefined {
  const wanted = normalizePath(name);
  const path = leavesRoot(wanted) ? joinPath(folderOf(includer) || '.', wanted) : inFolder(STAND_IN_FOLDER, wanted);
  return leavesRoot(path) ? undefined : path;
}
