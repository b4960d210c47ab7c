/** Reads and writes workspaces. Each function is one transaction, made of short turns. */
import { WorkspaceError } from '../error';
import { batches } from '../pacing';
import { NEWEST_VERSION, versionFor } from '../versions';
import { applyChange, changeBetween, type Files, fileChange, NO_FILES, type Workspace } from '../workspace';
import { connect, DATABASE_VERSION, type Database, type FileRecord, keysOf } from './database';
import { deletePack, readPack } from './packs';

/** A workspace as storage has it. Revision 0 is one that is not stored. */
export interface Stored {
  workspace: Workspace;
  revision: number;
  /** The files of its pack, if it was read from one. */
  packed?: Files;
}

export interface Listed {
  id: string;
  name: string;
  savedAt: number;
}

export function notStored(workspace: Workspace): Stored {
  return { workspace: { ...workspace, files: NO_FILES, originals: NO_FILES }, revision: 0 };
}

async function connectCurrent(): Promise<Database> {
  const database = await connect();
  if (database.version === DATABASE_VERSION) return database;
  throw new WorkspaceError('The browser’s storage belongs to a newer SCL Studio.');
}

/** The last saved comes first. Records that cannot be opened are listed too. */
export async function listWorkspaces(): Promise<Listed[]> {
  const records = await (await connect()).getAll('workspaces');
  return records
    .map(({ id, name, savedAt }) => ({
      id,
      name: typeof name === 'string' ? name : 'Unnamed',
      savedAt: Number(savedAt) || 0,
    }))
    .sort((a, b) => b.savedAt - a.savedAt);
}

function checkFile({ path, bytes, original }: FileRecord): void {
  const isBytes = (value: unknown): boolean => value === undefined || value instanceof Uint8Array;
  if (typeof path === 'string' && isBytes(bytes) && (original === true || isBytes(original))) return;
  throw new WorkspaceError(`Its stored file '${path}' cannot be read.`);
}

/**
 * Brings `known` up to date, reading only what is new. Undefined if the workspace is not stored.
 * Throws `WorkspaceError` for one that cannot be read.
 */
export async function readWorkspace(known: Stored): Promise<Stored | undefined> {
  const { id } = known.workspace;
  const [{ readDescription }, database, found] = await Promise.all([
    import('../schema'),
    connectCurrent(),
    known.revision === 0 ? readPack(id) : undefined,
  ]);
  const transaction = database.transaction(['workspaces', 'files']);
  const record = await transaction.objectStore('workspaces').get(id);
  if (!record) return undefined;
  const description = readDescription(record, NEWEST_VERSION, 'Its stored record');
  if (!(record.revision > 0)) throw new WorkspaceError('Its stored record has no revision.');
  if (record.revision === known.revision) return known;

  const store = transaction.objectStore('files');
  const byRevision = store.index('revision');
  // A workspace that was deleted and stored again has no record as old as a pack of the earlier one.
  const oldest = found && (await byRevision.openKeyCursor(keysOf(id)))?.key[1];
  const pack = found && oldest && oldest <= found.revision && found.revision <= record.revision ? found : undefined;
  const { revision: since, ...start } = pack ?? { revision: known.revision };
  // A first read goes by the key, which also finds a record that is too damaged to be in the index.
  const keys = await (since === 0
    ? store.getAllKeys(keysOf(id))
    : byRevision.getAllKeys(IDBKeyRange.bound([id, since + 1], [id, []])));
  const files: FileRecord[] = [];
  // One request for each file: `getAll` unpacks its whole answer in one task, and a device header has megabytes.
  for (const batch of batches(keys, () => 0)) {
    const found = await Promise.all(batch.map((key) => store.get(key)));
    files.push(...found.filter((file) => file !== undefined));
  }
  files.forEach(checkFile);

  const { settings } = known.workspace;
  const workspace = applyChange(
    { ...known.workspace, ...start },
    {
      ...description,
      // Undo and the compiler compare settings by identity.
      ...(JSON.stringify(settings) === JSON.stringify(description.settings) && { settings }),
      ...fileChange(files.map(({ path, bytes }) => [path, bytes])),
      originals: new Map(files.map(({ path, bytes, original }) => [path, original === true ? bytes : original])),
    },
  );
  return { workspace, revision: record.revision, packed: pack?.files };
}

/** Stores how `workspace` differs from `known`. Writes nothing, and gives undefined, if another tab came between. */
export async function writeWorkspace(known: Stored, workspace: Workspace): Promise<Stored | undefined> {
  const { id, name, topLevel, settings } = workspace;
  const { write, remove = [], originals } = changeBetween(known.workspace, workspace);
  const paths = new Set([...(write?.keys() ?? []), ...remove, ...(originals?.keys() ?? [])]);
  // `strict` completes only once the data is on the disk, which is what "Saved" promises.
  const transaction = (await connectCurrent()).transaction(['workspaces', 'files'], 'readwrite', {
    durability: 'strict',
  });
  const [records, files] = [transaction.objectStore('workspaces'), transaction.objectStore('files')];

  async function writeAll(): Promise<Stored | undefined> {
    const record = await records.get(id);
    if (record ? record.revision !== known.revision : known.revision !== 0) return undefined;
    // Counting on from the time keeps revisions rising when a workspace is deleted and stored again.
    const revision = record ? record.revision + 1 : Date.now();
    for (const batch of batches(paths, (path) => workspace.files.get(path)?.length ?? 0)) {
      const requests = batch.map(async (path) => {
        const [bytes, original] = [workspace.files.get(path), workspace.originals?.get(path)];
        return files.put({
          workspace: id,
          path,
          revision,
          bytes,
          original: original && (original === bytes || original),
        });
      });
      await Promise.all(requests);
    }
    await records.put({ id, version: versionFor(settings), revision, savedAt: Date.now(), name, topLevel, settings });
    return { workspace, revision };
  }

  const written = writeAll().catch((error) => {
    // An exception of our own would otherwise let the first half commit.
    try {
      transaction.abort();
    } catch {
      // The browser has aborted it already.
    }
    throw transaction.error ?? error;
  });
  const [stored, committed] = await Promise.allSettled([written, transaction.done]);
  if (stored.status === 'rejected') throw stored.reason;
  if (committed.status === 'rejected') throw committed.reason;
  return stored.value;
}

export async function deleteWorkspace(id: string): Promise<void> {
  const transaction = (await connectCurrent()).transaction(['workspaces', 'files', 'folders'], 'readwrite');
  await Promise.all([
    transaction.objectStore('workspaces').delete(id),
    transaction.objectStore('files').delete(keysOf(id)),
    transaction.objectStore('folders').delete(id),
    transaction.done,
    deletePack(id),
  ]);
}
