/** A workspace is an immutable value. It moves on by changes, which storage, the worker and Undo all take as they are. */
import { sameBytes } from '../c/source/file-system';
import type { Settings } from './settings';

export { sameBytes };

export interface Workspace {
  id: string;
  name: string;
  /** By relative path with `/` between folders. Kept as bytes, so that any encoding goes out as it came in. */
  files: ReadonlyMap<string, Uint8Array>;
  /** Each file as it was last imported, or saved into its folder. One that is not in `files` was deleted since. */
  originals?: ReadonlyMap<string, Uint8Array>;
  /** The headers that are compiled, in order. The others are only included. */
  topLevel: readonly string[];
  settings: Settings;
}

export interface WorkspaceChange {
  name?: string;
  write?: ReadonlyMap<string, Uint8Array>;
  remove?: readonly string[];
  /** Undefined forgets a file's original. */
  originals?: ReadonlyMap<string, Uint8Array | undefined>;
  topLevel?: readonly string[];
  settings?: Settings;
}

export type Files = ReadonlyMap<string, Uint8Array>;

export const NO_FILES: Files = new Map();

function patched(files: Files, entries: Iterable<[string, Uint8Array | undefined]>): Map<string, Uint8Array> {
  const next = new Map(files);
  for (const [path, bytes] of entries) {
    if (bytes) next.set(path, bytes);
    else next.delete(path);
  }
  return next;
}

export function applyChange(workspace: Workspace, change: WorkspaceChange): Workspace {
  const { name = workspace.name, topLevel = workspace.topLevel, settings = workspace.settings } = change;
  const next = { ...workspace, name, topLevel, settings };
  if (change.originals) next.originals = patched(workspace.originals ?? NO_FILES, change.originals);
  if (!change.write && !change.remove) return next;
  const removed = (change.remove ?? []).map((path): [string, undefined] => [path, undefined]);
  const files = patched(workspace.files, [...removed, ...(change.write ?? [])]);
  return { ...next, files, topLevel: topLevel.filter((path) => files.has(path)) };
}

/** The entries of `after` that are other arrays than in `before`, with undefined for those that are gone. */
export function differences(before: Files = NO_FILES, after: Files = NO_FILES): Map<string, Uint8Array | undefined> {
  const found = new Map<string, Uint8Array | undefined>();
  if (before === after) return found;
  for (const [path, bytes] of after) if (before.get(path) !== bytes) found.set(path, bytes);
  for (const path of before.keys()) if (!after.has(path)) found.set(path, undefined);
  return found;
}

/** The change that writes these files, and removes those that are undefined. */
export function fileChange(entries: Iterable<[string, Uint8Array | undefined]>): WorkspaceChange {
  const write = new Map<string, Uint8Array>();
  const remove: string[] = [];
  for (const [path, bytes] of entries) {
    if (bytes) write.set(path, bytes);
    else remove.push(path);
  }
  return { ...(write.size > 0 && { write }), ...(remove.length > 0 && { remove }) };
}

/** The change that turns `before` into `after`. A file counts as changed when its bytes are another array. */
export function changeBetween(before: Workspace, after: Workspace): WorkspaceChange {
  const change = fileChange(differences(before.files, after.files));
  if (before.name !== after.name) change.name = after.name;
  if (before.settings !== after.settings) change.settings = after.settings;
  if (before.topLevel.join('\n') !== after.topLevel.join('\n')) change.topLevel = after.topLevel;
  const originals = differences(before.originals, after.originals);
  if (originals.size > 0) change.originals = originals;
  return change;
}

export type FileState = 'new' | 'changed' | 'deleted';

/** How a file differs from its original, if it does. */
export function stateOf({ files, originals }: Workspace, path: string): FileState | undefined {
  const [bytes, original] = [files.get(path), originals?.get(path)];
  if (sameBytes(bytes, original)) return undefined;
  if (!bytes) return 'deleted';
  return original ? 'changed' : 'new';
}

/** The user's work: every file that differs from its original. */
export function changedFiles(workspace: Workspace): { path: string; state: FileState }[] {
  return [...differences(workspace.originals, workspace.files).keys()].sort().flatMap((path) => {
    const state = stateOf(workspace, path);
    return state ? [{ path, state }] : [];
  });
}

/** `crypto.randomUUID` is missing from a page that is served over plain HTTP. */
export function newWorkspaceId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join('-');
}
