/**
 * A copy of a large workspace's files in a few blobs, which are read several times as fast as a record for each file.
 * It is only a cache, in a database of its own: whatever goes wrong with it, the records are read instead.
 */
import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import { batches, nextTask } from '../pacing';
import type { Files } from '../workspace';

export const PACKS_DATABASE = 'scl-studio-packs';
/** A pack is made only while storage has room for so many of its size. */
const ROOM = 4;
const SAME = -1;
const NONE = -2;

/** A workspace's files as they were stored at a revision. */
export interface Pack {
  revision: number;
  files: Files;
  originals: Files;
}

/** Each length is of bytes that follow one another in the part's blob. */
type Entry = [path: string, length: number, originalLength: number];

interface Schema extends DBSchema {
  packs: { key: string; value: { revision: number; parts: { entries: Entry[]; blob: Blob }[] } };
}

async function using<Result>(work: (database: IDBPDatabase<Schema>) => Promise<Result>): Promise<Result | undefined> {
  try {
    const database = await openDB<Schema>(PACKS_DATABASE, 1, { upgrade: (made) => made.createObjectStore('packs') });
    return await work(database).finally(() => database.close());
  } catch {
    return undefined;
  }
}

export function readPack(id: string): Promise<Pack | undefined> {
  return using(async (database) => {
    const record = await database.get('packs', id);
    if (!record) return undefined;
    const [files, originals] = [new Map<string, Uint8Array>(), new Map<string, Uint8Array>()];
    // All are asked for at once, and unpacked in order.
    const buffers = record.parts.map(({ blob }) => blob.arrayBuffer().catch(() => new ArrayBuffer(0)));
    for (const { entries } of record.parts) {
      const bytes = new Uint8Array((await buffers.shift()) ?? []);
      let at = 0;
      const take = (length: number): Uint8Array => {
        at += length;
        // Not a view, which would take the whole blob with it to storage or the worker.
        return bytes.slice(at - length, at);
      };
      for (const [path, length, originalLength] of entries) {
        const own = length === NONE ? undefined : take(length);
        const original = originalLength === SAME ? own : originalLength === NONE ? undefined : take(originalLength);
        if (own) files.set(path, own);
        if (original) originals.set(path, original);
      }
      if (at !== bytes.length) return undefined;
      await nextTask();
    }
    return { revision: record.revision, files, originals };
  });
}

export async function writePack(id: string, { revision, files, originals }: Pack): Promise<void> {
  const piecesOf = (path: string): Uint8Array[] =>
    [...new Set([files.get(path), originals.get(path)])].filter((bytes) => bytes !== undefined);
  const sizeOf = (path: string): number => piecesOf(path).reduce((sum, { length }) => sum + length, 0);
  const entryOf = (path: string): Entry => {
    const [own, original] = [files.get(path), originals.get(path)];
    return [path, own?.length ?? NONE, original === own ? SAME : (original?.length ?? NONE)];
  };
  await using(async (database) => {
    const paths = [...new Set([...files.keys(), ...originals.keys()])];
    const { quota = Infinity, usage = 0 } = (await globalThis.navigator?.storage?.estimate()) ?? {};
    if (quota - usage < ROOM * paths.reduce((sum, path) => sum + sizeOf(path), 0)) return;
    const parts = [];
    for (const batch of batches(paths, sizeOf, 1000)) {
      parts.push({ entries: batch.map(entryOf), blob: new Blob(batch.flatMap(piecesOf) as BlobPart[]) });
      await nextTask();
    }
    await database.put('packs', { revision, parts }, id);
  });
}

export async function deletePack(id: string): Promise<void> {
  await using((database) => database.delete('packs', id));
}

/** Gives their room to the user's own work. False if there was none. */
export async function deleteAllPacks(): Promise<boolean> {
  const count = await using(async (database) => {
    const found = await database.count('packs');
    await database.clear('packs');
    return found;
  });
  return Boolean(count);
}
