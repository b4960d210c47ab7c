/** Lists the files behind what a chooser, a drop or a folder handle gives. */
import { type Source, whySkippedUnread } from '../../../../workspace/import/collect';
import { checkEntryCount } from '../../../../workspace/limits';
import type { Pacer } from '../../../../workspace/pacing';
import { inFolder, isHousekeeping, MANIFEST_NAME } from '../../../../workspace/paths';

export type Chosen = File | FileSystemEntry | FileSystemDirectoryHandle;

/** Folders that link to themselves end here. */
const DEEPEST = 64;
const OPENED_AT_ONCE = 32;

interface DiskSource extends Source {
  modified?: number;
}

type Node = { name: string } & ({ children(): Promise<Node[]> } | { open(): Promise<File> });

function nodeOfEntry(entry: FileSystemEntry): Node {
  const { name } = entry;
  if (entry.isFile) return { name, open: () => new Promise((...ends) => (entry as FileSystemFileEntry).file(...ends)) };
  async function children(): Promise<Node[]> {
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const nodes: Node[] = [];
    // Each call gives the next hundred.
    for (;;) {
      const batch = await new Promise<FileSystemEntry[]>((...ends) => reader.readEntries(...ends));
      if (batch.length === 0) return nodes;
      nodes.push(...batch.map(nodeOfEntry));
    }
  }
  return { name, children };
}

function nodeOfHandle(handle: FileSystemDirectoryHandle | FileSystemFileHandle): Node {
  const { name } = handle;
  if (handle.kind === 'file') return { name, open: () => handle.getFile() };
  async function children(): Promise<Node[]> {
    const nodes: Node[] = [];
    for await (const child of handle.kind === 'directory' ? handle.values() : []) nodes.push(nodeOfHandle(child));
    return nodes;
  }
  return { name, children };
}

function nodeOf(chosen: Chosen): Node {
  if (chosen instanceof File) return { name: chosen.webkitRelativePath || chosen.name, open: async () => chosen };
  return 'isFile' in chosen ? nodeOfEntry(chosen) : nodeOfHandle(chosen);
}

function unread(path: string, refusal?: string): DiskSource {
  return { path, size: 0, refusal, read: () => Promise.reject(new Error(refusal)) };
}

async function sourceOf(path: string, open: () => Promise<File>): Promise<DiskSource> {
  // Asking the disk about a file takes time, and most files of an SDK are skipped by their name.
  const isNeeded = !path.includes('/') || path.endsWith(`/${MANIFEST_NAME}`) || !whySkippedUnread({ path, size: 0 });
  if (!isNeeded) return unread(path);
  try {
    const file = await open();
    const read = async (): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());
    return { path, size: file.size, modified: file.lastModified, read };
  } catch {
    return unread(path, 'Broken links and unreadable files');
  }
}

export async function listSources(chosen: readonly Chosen[], pacer: Pacer): Promise<DiskSource[]> {
  const sources: DiskSource[] = [];
  async function visit(folder: string, nodes: readonly Node[], depth: number): Promise<void> {
    const files = nodes.filter((node) => 'open' in node);
    for (let at = 0; at < files.length; at += OPENED_AT_ONCE) {
      const batch = files.slice(at, at + OPENED_AT_ONCE);
      sources.push(...(await Promise.all(batch.map(({ name, open }) => sourceOf(inFolder(folder, name), open)))));
      checkEntryCount(sources.length);
      await pacer.step(batch.length);
    }
    for (const { name, children } of nodes.filter((node) => 'children' in node)) {
      const path = inFolder(folder, name);
      if (isHousekeeping(path) || depth === DEEPEST) sources.push(unread(`${path}/`, 'Folders nested too deeply'));
      else await visit(path, await children(), depth + 1);
    }
  }
  pacer.begin('Listing files');
  await visit('', chosen.map(nodeOf), 0);
  return sources;
}
