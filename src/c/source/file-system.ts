/** How the compiler gets files. Paths use `/`, and are absolute or relative to a root that the host chooses. */
export interface FileSystem {
  /**
   * A file's bytes, or undefined if there is no such file. Returned bytes must never be changed afterwards.
   * Returning the same array while a file is unchanged spares a comparison.
   */
  read(path: string): Uint8Array | undefined;
  /** The names of a directory's files and folders; none if it does not exist. The root is `.`. */
  list(directory: string): string[];
  /** One name for all the paths of a file, where links can give it several. */
  realPath?(path: string): string;
  /** The same value for as long as no file comes or goes. It spares searching for every header again. */
  layout?(): unknown;
}

/** Resolves `.` and `..`, and turns backslashes into slashes. A UNC path keeps its two leading slashes. */
export function normalizePath(path: string): string {
  if (!/\\|\/\/|(^|\/)\.\.?(\/|$)|\/$|^$/.test(path)) return path;
  const slashed = path.replaceAll('\\', '/');
  const root = /^\/\/(?=[^/])|^(?:[A-Za-z]:)?\//.exec(slashed)?.[0] ?? '';
  const parts: string[] = [];
  for (const part of slashed.slice(root.length).split('/')) {
    if (part === '' || part === '.') continue;
    if (part !== '..') parts.push(part);
    else if (parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (!root) parts.push(part);
  }
  return root + parts.join('/') || '.';
}

export function isAbsolutePath(path: string): boolean {
  return /^(?:[A-Za-z]:)?[\\/]/.test(path);
}

export function joinPath(directory: string, name: string): string {
  if (isAbsolutePath(name) || directory === '.') return normalizePath(name);
  return normalizePath(directory === '/' ? `/${name}` : `${directory}/${name}`);
}

export function directoryOf(path: string): string {
  const slash = path.lastIndexOf('/');
  return slash < 0 ? '.' : normalizePath(path.slice(0, slash + 1));
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** How to reach `path` from `directory`. Both are normalized. */
export function relativePath(directory: string, path: string): string {
  if (directory === '.' || isAbsolutePath(directory) !== isAbsolutePath(path)) return path;
  const from = directory.replace(/\/$/, '').split('/');
  const to = path.split('/');
  let common = 0;
  while (common < from.length && from[common] === to[common]) common++;
  return [...from.slice(common).map(() => '..'), ...to.slice(common)].join('/');
}

/** `name` in the letter case of the files and folders that it leads through from `start`, if they exist. */
export function matchCase(files: Pick<FileSystem, 'list'>, start: string, name: string): string | undefined {
  let directory = start;
  const parts: string[] = [];
  for (const part of name.split('/')) {
    const entries = /^\.{0,2}$/.test(part) ? [part] : files.list(directory);
    const lower = part.toLowerCase();
    const match = entries.includes(part) ? part : entries.filter((entry) => entry.toLowerCase() === lower).sort()[0];
    if (match === undefined) return undefined;
    parts.push(match);
    directory = joinPath(directory, match);
  }
  return parts.join('/');
}

export class MemoryFileSystem implements FileSystem {
  private readonly files = new Map<string, Uint8Array>();
  private directories: Map<string, Set<string>> | undefined;
  private changesOfLayout = 0;

  constructor(files: Record<string, string | Uint8Array> = {}) {
    for (const [path, content] of Object.entries(files)) this.write(path, content);
  }

  /** Text is stored as UTF-8. */
  write(path: string, content: string | Uint8Array): void {
    const key = normalizePath(path);
    if (!this.files.has(key)) this.layoutChanged();
    this.files.set(key, typeof content === 'string' ? new TextEncoder().encode(content) : content);
  }

  delete(path: string): void {
    if (this.files.delete(normalizePath(path))) this.layoutChanged();
  }

  paths(): string[] {
    return [...this.files.keys()];
  }

  read(path: string): Uint8Array | undefined {
    return this.files.get(normalizePath(path));
  }

  list(directory: string): string[] {
    this.directories ??= this.indexDirectories();
    return [...(this.directories.get(normalizePath(directory)) ?? [])];
  }

  layout(): unknown {
    return this.changesOfLayout;
  }

  private layoutChanged(): void {
    this.directories = undefined;
    this.changesOfLayout++;
  }

  private indexDirectories(): Map<string, Set<string>> {
    const directories = new Map<string, Set<string>>();
    for (let path of this.files.keys()) {
      for (let parent = directoryOf(path); parent !== path; path = parent, parent = directoryOf(path)) {
        directories.set(parent, (directories.get(parent) ?? new Set<string>()).add(baseName(path)));
      }
    }
    return directories;
  }
}

export function sameBytes(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  if (a === b) return true;
  if (!a || a.length !== b?.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
