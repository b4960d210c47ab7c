/** The IndexedDB database: its stores, and the migrations that made them. */
import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import type { Settings } from '../settings';

export const DATABASE_NAME = 'scl-studio';
/** Of a `WorkspaceRecord`. */

export interface WorkspaceRecord {
  id: string;
  version: number;
  /** Goes up with each transaction. A tab may write only if it has seen the last one. */
  revision: number;
  savedAt: number;
  name: string;
  topLevel: readonly string[];
  settings: Settings;
}

export interface FileRecord {
  workspace: string;
  path: string;
  /** That of the transaction that wrote it, by which other tabs find what is new. */
  revision: number;
  /** Absent once the file is deleted. */
  bytes?: Uint8Array;
  /** `true` if it is `bytes`. */
  original?: Uint8Array | true;
}

/** The folder on the user's disk that holds the files under `root`. */
export interface FolderRecord {
  workspace: string;
  root: string;
  handle: FileSystemDirectoryHandle;
}

interface Schema extends DBSchema {
  workspaces: { key: string; value: WorkspaceRecord };
  files: { key: [string, string]; value: FileRecord; indexes: { revision: [string, number, string] } };
  folders: { key: string; value: FolderRecord };
}

export type Database = IDBPDatabase<Schema>;

/** The one at index n turns version n into version n + 1. Add to the end; never change one that was released. */
const MIGRATIONS: readonly ((database: Database) => void)[] = [
  (database) => {
    database.createObjectStore('workspaces', { keyPath: 'id' });
    database
      .createObjectStore('files', { keyPath: ['workspace', 'path'] })
      .createIndex('revision', ['workspace', 'revision', 'path']);
    database.createObjectStore('folders', { keyPath: 'workspace' });
  },
];

export const DATABASE_VERSION = MIGRATIONS.length;

let connection: Promise<Database> | undefined;

function open(version: number | undefined): Promise<Database> {
  const forget = (): void => {
    connection = undefined;
  };
  return openDB<Schema>(DATABASE_NAME, version, {
    upgrade(database, oldVersion) {
      for (const migrate of MIGRATIONS.slice(oldVersion)) migrate(database);
    },
    // Another tab is upgrading or deleting the database, and waits for this one to let go.
    blocking(_current, _wanted, event) {
      (event.target as IDBDatabase).close();
      forget();
    },
    terminated: forget,
  });
}

/** A database from a newer Studio is opened as it is, so that its workspaces can be exported. */
export async function connect(): Promise<Database> {
  connection ??= open(DATABASE_VERSION).catch((error: Error) => {
    if (error.name === 'VersionError') return open(undefined);
    throw error;
  });
  try {
    return await connection;
  } catch (error) {
    connection = undefined;
    throw error;
  }
}

/** Every key that begins with a workspace's id. */
export function keysOf(id: string): IDBKeyRange {
  return IDBKeyRange.bound([id], [id, []]);
}

/** Why storing failed, as a sentence for the user. */
export function describeFailure(error: unknown): string {
  const { name, message } = error as Error;
  if (name === 'QuotaExceededError') return 'The browser’s storage is full.';
  if (name === 'SecurityError') return 'The browser blocks storage for this site.';
  return error instanceof DOMException || error instanceof TypeError || error instanceof ReferenceError
    ? `The browser’s storage failed: ${message || name}`
    : message;
}
