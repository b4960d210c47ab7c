/** Reading and writing the disk. */
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import type { FileSystem } from '../../c/source/file-system';
import { Failure } from './command';

function orElse<T>(attempt: () => T, fallback: T): T {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}

const statOf = (path: string) => orElse(() => statSync(path, { throwIfNoEntry: false }), undefined);

const realPath = (path: string): string => orElse(() => realpathSync.native(path), path);

export const isDirectory = (path: string): boolean => statOf(path)?.isDirectory() ?? false;

/** By any name or link. */
export function isSameFile(a: string, b: string): boolean {
  return (statOf(a)?.isFile() ?? false) && realPath(a) === realPath(b);
}

const realPaths = new Map<string, string>();
const contents = new Map<string, Uint8Array | undefined>();

/** Each file is read once in a run. Devices and pipes are not files: one that is included could block for ever. */
export const nodeFiles: FileSystem = {
  read(path) {
    if (!contents.has(path))
      contents.set(path, statOf(path)?.isFile() ? orElse(() => readFileSync(path), undefined) : undefined);
    return contents.get(path);
  },
  list: (directory) => orElse(() => readdirSync(directory), []),
  realPath(path) {
    if (!realPaths.has(path)) realPaths.set(path, realPath(path));
    return realPaths.get(path) ?? path;
  },
  layout: () => contents,
};

/** A system error without its code and call, as in "no such file or directory". */
export const systemCause = (error: unknown): string =>
  (error instanceof Error ? error.message : `${error}`).replace(/^[A-Z]+: ([^,]*),.*/s, '$1');

function readInput(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new Failure(`Cannot read '${path}': ${systemCause(error)}.`);
  }
}

/** Reads one of our formats. `parse` throws an error named FormatError or WorkspaceError, with a sentence. */
export function readFormat<T>(path: string, parse: (bytes: Uint8Array) => T): T {
  const bytes = readInput(path);
  try {
    return parse(bytes);
  } catch (error) {
    if (error instanceof Error && /^(Format|Workspace)Error$/.test(error.name))
      throw new Failure(`${path}: ${error.message}`);
    throw error;
  }
}

/** Writes all the files or none: each goes to a temporary name first. */
export function writeAll(files: Iterable<[path: string, content: string | Uint8Array]>): void {
  const made: string[] = [];
  const moves: [string, string][] = [];
  let current = '';
  try {
    for (const [path, content] of files) {
      current = path;
      const existing = statOf(path);
      if (existing?.isDirectory()) throw new Error('it is a directory');
      // Renaming over a device, a pipe or a link would replace it.
      if (existing && !existing.isFile()) {
        writeFileSync(path, content);
        continue;
      }
      const folder = mkdirSync(dirname(path), { recursive: true });
      const destination = existing ? realPath(path) : path;
      const temporary = `${destination}.${process.pid}.tmp`;
      made.push(folder ?? temporary);
      writeFileSync(temporary, content);
      moves.push([temporary, destination]);
    }
    for (const [temporary, path] of moves) renameSync(temporary, path);
  } catch (error) {
    for (const path of made) orElse(() => rmSync(path, { recursive: true, force: true }), undefined);
    throw new Failure(`Cannot write '${current}': ${systemCause(error)}.`);
  }
}
