import { LIMITS } from '../c/source/limits';
import { WorkspaceError } from './error';

const MIB = 2 ** 20;

/** docs/workspaces.md states them. Skipped files count only towards `entries` and `zipBytes`. */
const WORKSPACE_LIMITS = {
  files: 50_000,
  bytes: 512 * MIB,
  fileBytes: LIMITS.fileBytes,
  /** Of one folder or zip, source or not. */
  entries: 500_000,
  zipBytes: 1024 * MIB,
} as const;

const count = (value: number): string => value.toLocaleString('en');

export function describeSize(bytes: number): string {
  if (bytes < 1024) return `${bytes} bytes`;
  return bytes < MIB ? `${Math.ceil(bytes / 1024)} KiB` : `${count(Math.ceil(bytes / MIB))} MiB`;
}

function refuse(what: string, limit: string): never {
  throw new WorkspaceError(`${what}, and the limit is ${limit}.`);
}

/** Throws if one workspace cannot hold these files. */
export function checkSizes(files: readonly { path: string; size: number }[]): void {
  const limits = WORKSPACE_LIMITS;
  if (files.length > limits.files) refuse(`There are ${count(files.length)} source files`, count(limits.files));
  const large = files.find(({ size }) => size > limits.fileBytes);
  if (large) refuse(`'${large.path}' has ${describeSize(large.size)}`, `${describeSize(limits.fileBytes)} a file`);
  const total = files.reduce((sum, { size }) => sum + size, 0);
  if (total > limits.bytes) refuse(`The source files come to ${describeSize(total)}`, describeSize(limits.bytes));
}

export function checkEntryCount(entries: number): void {
  if (entries > WORKSPACE_LIMITS.entries) refuse('There are too many files', count(WORKSPACE_LIMITS.entries));
}

export function checkZipSize(size: number): void {
  const { zipBytes } = WORKSPACE_LIMITS;
  if (size > zipBytes) refuse(`The zip has ${describeSize(size)}`, describeSize(zipBytes));
}
