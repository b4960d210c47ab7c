/** Reads what the user dropped or picked, and keeps what is source. Nothing is changed until all of it is read. */
import { decodeFile } from '../../c/source/encoding';
import { baseName } from '../../c/source/file-system';
import { isForHost } from '../../im/generated';
import { WorkspaceError } from '../error';
import { checkEntryCount, checkSizes, checkZipSize } from '../limits';
import type { Pacer } from '../pacing';
import { below, inFolder, isBuildFile, isHeader, isHousekeeping, MANIFEST_NAME } from '../paths';
import type { Description } from '../schema';
import { sameBytes } from '../workspace';
import { readManifest, workspaceRoot } from '../zip/archive';
import { listZip } from '../zip/read';

const READS_AT_ONCE = 16;
const SNIFFED_BYTES = 8192;
/** A larger file without an extension is a program, not a header. */
const MOST_UNNAMED_BYTES = 2 ** 20;
const OTHER_SOURCE = /\.(?:c|cc|cpp|cxx|s|asm|inc|inl|ipp|tcc|tpp|def|h[._-](?:in|template|sample|example))$/i;
/** Sketches, and what tells the Board page of the chip, its RAM and its UARTs. */
const OF_THE_BOARD = /\.(?:ino|ld|ioc|overlay)$|(?:^|\/)sdkconfig(?:\.defaults)?$/i;
const DIRECTIVE = /^[ \t]*#[ \t]*(?:pragma[ \t]+once|ifndef[ \t]+\w+\s*$|include[ \t]*[<"])/m;

/** A file that has not been read yet. */
export interface Source {
  path: string;
  size: number;
  /** Why it cannot be read, if that is known. */
  refusal?: string;
  read(): Promise<Uint8Array>;
}

export interface Collected {
  /** That of the folder, the zip or the first file. */
  name: string;
  files: Map<string, Uint8Array>;
  /** The paths that were left out, by the reason. */
  skipped: Map<string, string[]>;
  /** Present for an exported workspace, whose paths are then relative to its settings file. */
  description?: Description;
}

const extensionOf = (path: string): string | undefined => /[^/]\.([^./]+)$/.exec(path)?.[1].toLowerCase();
const isKnownSource = (path: string): boolean =>
  isHeader(path) || OTHER_SOURCE.test(path) || OF_THE_BOARD.test(path) || isBuildFile(path) || isForHost(path);

export function whySkippedUnread({ path, size, refusal }: Omit<Source, 'read'>): string | undefined {
  if (isHousekeeping(path)) return 'Version control and system files';
  if (refusal !== undefined || isKnownSource(path)) return refusal;
  const extension = extensionOf(path);
  if (extension !== undefined) return `Not source: .${extension}`;
  return size > MOST_UNNAMED_BYTES ? 'Not source: no extension' : undefined;
}

function whySkipped(path: string, bytes: Uint8Array): string | undefined {
  // Text has no zero byte unless it is UTF-16, so most files need no decoding.
  const start = bytes.subarray(0, SNIFFED_BYTES);
  if (isKnownSource(path)) return start.includes(0) && decodeFile(start).binary ? 'Not text' : undefined;
  return DIRECTIVE.test(decodeFile(start).text) ? undefined : 'Not source: no extension';
}

async function unpack(zip: Source, pacer: Pacer): Promise<Source[]> {
  checkZipSize(zip.size);
  pacer.begin(`Opening ${zip.path}`);
  return (await pacer.run(listZip(await read(zip)))).map(({ path, size, isLink, isAmbiguous, extract }) => ({
    path,
    size,
    // A file with no extension is read only to see whether it is a header, which must not fail the import.
    refusal: isLink ? 'Symbolic links' : isAmbiguous && !extensionOf(path) ? 'In the zip twice' : undefined,
    read: () => pacer.run(extract()),
  }));
}

async function read(source: Source): Promise<Uint8Array> {
  try {
    return await source.read();
  } catch (error) {
    if (error instanceof WorkspaceError || (error as Error).name === 'AbortError') throw error;
    throw new WorkspaceError(`'${source.path}' could not be read: ${(error as Error).message}`);
  }
}

/** A zip that was chosen by itself is opened; one that lies inside a folder is not. */
const isChosenZip = ({ path }: Source): boolean => !path.includes('/') && extensionOf(path) === 'zip';

/** Throws `WorkspaceError`, or the reason for which `pacer` was cancelled. */
export async function collect(chosen: readonly Source[], pacer: Pacer): Promise<Collected> {
  const groups: Source[][] = [];
  for (const source of chosen) groups.push(isChosenZip(source) ? await unpack(source, pacer) : [source]);
  const sources = groups.flat();
  checkEntryCount(sources.length);
  const first = chosen[0]?.path ?? '';
  const name = first.includes('/') ? first.split('/')[0] : baseName(first).replace(/(?<=.)\.\w+$/, '');
  const collected: Collected = { name, files: new Map(), skipped: new Map() };
  const skip = (path: string, reason: string): void => {
    const paths = collected.skipped.get(reason);
    if (paths) paths.push(path);
    else collected.skipped.set(reason, [path]);
  };

  const root = workspaceRoot(sources.map(({ path }) => path));
  // An export holds only what its workspace held, whatever the names. A folder has gathered other things since.
  const isExport = root !== undefined && chosen.every(isChosenZip);
  const isWanted = ({ path, refusal }: Source): boolean =>
    isExport ? !refusal && !isHousekeeping(path) : root !== undefined && path === inFolder(root, MANIFEST_NAME);
  const wanted: Source[] = [];
  pacer.begin('Looking for source files', sources.length);
  for (const source of sources) {
    const reason = isWanted(source) ? undefined : whySkippedUnread(source);
    if (reason === undefined) wanted.push(source);
    else skip(source.path, reason);
    await pacer.step();
  }
  checkSizes(wanted);

  pacer.begin('Reading files', wanted.length);
  // Reads from a disk overlap; unpacking takes turns with the page, one file at a time.
  const atOnce = chosen.some(isChosenZip) ? 1 : READS_AT_ONCE;
  for (let at = 0; at < wanted.length; at += atOnce) {
    const batch = wanted.slice(at, at + atOnce);
    for (const [index, bytes] of (await Promise.all(batch.map(read))).entries()) {
      const path = below(root ?? '', batch[index].path) ?? '';
      const reason = isWanted(batch[index]) ? undefined : whySkipped(path, bytes);
      if (reason !== undefined) skip(path, reason);
      else if (!collected.files.has(path)) collected.files.set(path, bytes);
      else if (!sameBytes(collected.files.get(path), bytes)) skip(path, 'A second file with the same path');
    }
    await pacer.step(batch.length);
  }

  const manifest = collected.files.get(MANIFEST_NAME);
  if (!manifest) return collected;
  collected.files.delete(MANIFEST_NAME);
  return { ...collected, description: readManifest(manifest, collected.files) };
}
