/** Paths with `/` between folders. The root folder is ''. */
import { baseName, normalizePath } from '../../c/source/file-system';

export function isHeader(path: string): boolean {
  return /\.(?:h|hh|hpp|hxx|h\+\+|scl)$/i.test(path);
}

export function isSource(path: string): boolean {
  return /\.(?:c|cc|cpp|cxx|c\+\+)$/i.test(path);
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function inFolder(folder: string, path: string): string {
  return folder === '' || path === '' ? folder + path : `${folder}/${path}`;
}

/** What follows `folder` in `path`: '' for the folder itself, undefined for a path outside it. */
export function below(folder: string, path: string): string | undefined {
  if (folder === '') return path;
  if (path === folder) return '';
  return path.startsWith(folder) && path[folder.length] === '/' ? path.slice(folder.length + 1) : undefined;
}

/** Every folder that holds a file, at any depth, but for the root. */
export function foldersOf(paths: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const path of paths) {
    for (let at = folderOf(path); at !== '' && !folders.has(at); at = folderOf(at)) folders.add(at);
  }
  return folders;
}

export function groupByName(paths: Iterable<string>): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const path of paths) {
    const name = baseName(path).toLowerCase();
    const group = groups.get(name);
    if (group) group.push(path);
    else groups.set(name, [path]);
  }
  return groups;
}

export function leavesRoot(path: string): boolean {
  return /^(?:[A-Za-z]:|\/|\.\.(?:\/|$))/.test(normalizePath(path));
}

export const isSketch = (path: string): boolean => /\.ino$/i.test(path);
