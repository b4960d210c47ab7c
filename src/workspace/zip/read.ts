/**
 * Reads a zip by its central directory. fflate inflates; its own zip readers check no checksums and cannot pause,
 * and a damaged header must not be taken for the user's text. No library tells which code page the names are in.
 */
import { Inflate, ZipPassThrough } from 'fflate';
import { normalizePath } from '../../c/source/file-system';
import { WorkspaceError } from '../error';
import { checkEntryCount, checkZipSize } from '../limits';
import type { Job } from '../pacing';
import { leavesRoot } from '../paths';
import { nameDecoder } from './names';

const SIGNATURES = {
  local: 0x04034b50,
  central: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator64: 0x07064b50,
};
const [STORED, DEFLATED] = [0, 8];
const [ZIP64, UNICODE_PATH] = [0x0001, 0x7075];
const IS_UTF8 = 0x800;
const IN_ZIP64 = 0xffffffff;
/** Deflate can grow a thousandfold, so this bounds one step at 16 MiB. */
const CHUNK = 16 * 1024;

export interface ZipEntry {
  path: string;
  size: number;
  isLink: boolean;
  /** The zip has it twice, with different contents, and `extract` refuses to choose. */
  isAmbiguous: boolean;
  extract(): Job<Uint8Array>;
}

interface Header {
  rawName: Uint8Array;
  /** If the zip says how the name is encoded. */
  name?: string;
  isLink: boolean;
  encrypted: boolean;
  method: number;
  crc: number;
  size: number;
  packedSize: number;
  offset: number;
}

function damaged(cause: string): WorkspaceError {
  return new WorkspaceError(`The zip is damaged: ${cause}.`);
}

class Bytes {
  private readonly view: DataView;

  constructor(readonly all: Uint8Array) {
    this.view = new DataView(all.buffer, all.byteOffset, all.length);
  }

  slice(at: number, length: number): Uint8Array {
    return this.all.subarray(this.checked(at, length), at + length);
  }

  u16(at: number): number {
    return this.view.getUint16(this.checked(at, 2), true);
  }

  u32(at: number): number {
    return this.view.getUint32(this.checked(at, 4), true);
  }

  u64(at: number): number {
    return this.u32(at) + this.u32(at + 4) * 2 ** 32;
  }

  has(at: number, signature: number): boolean {
    return at >= 0 && at + 4 <= this.all.length && this.u32(at) === signature;
  }

  private checked(at: number, length: number): number {
    if (at < 0 || at + length > this.all.length) throw damaged('part of it is missing');
    return at;
  }
}

/** Where Zip64's end record lies. It comes just before its locator, unless it has data of its own. */
function findEnd64(zip: Bytes, end: number): number | undefined {
  if (!zip.has(end - 20, SIGNATURES.locator64)) return undefined;
  return zip.has(end - 76, SIGNATURES.end64) ? end - 76 : zip.u64(end - 12);
}

/** `shift` counts the bytes before the zip that its offsets leave out, as in an archive that unpacks itself. */
function findDirectory(zip: Bytes): { count: number; start: number; end: number; shift: number } {
  const last = zip.all.length - 22;
  for (let at = last; at >= Math.max(0, last - 0xffff); at--) {
    if (zip.u32(at) !== SIGNATURES.end) continue;
    const end64 = findEnd64(zip, at);
    const [count, size, stated] =
      end64 === undefined
        ? [zip.u16(at + 10), zip.u32(at + 12), zip.u32(at + 16)]
        : [zip.u64(end64 + 32), zip.u64(end64 + 40), zip.u64(end64 + 48)];
    const found = (end64 ?? at) - size;
    const start = found > stated && zip.has(found, SIGNATURES.central) ? found : stated;
    return { count, start, end: start + size, shift: start - stated };
  }
  if (last >= 0 && zip.u32(0) === SIGNATURES.local) throw damaged('its end is missing, as after a broken download');
  throw new WorkspaceError('The file is not a zip.');
}

function extraField(extras: Bytes, id: number): Bytes | undefined {
  for (let at = 0; at + 4 <= extras.all.length; at += 4 + extras.u16(at + 2)) {
    if (extras.u16(at) === id) return new Bytes(extras.slice(at + 4, extras.u16(at + 2)));
  }
  return undefined;
}

/** Zip64 moves the fields that overflowed into an extra field, in this order. */
function widen(header: Header, extras: Bytes): void {
  const field = extraField(extras, ZIP64);
  const wide = (['size', 'packedSize', 'offset'] as const).filter((key) => header[key] === IN_ZIP64);
  if (field) for (const [index, key] of wide.entries()) header[key] = field.u64(8 * index);
}

function* extract(zip: Bytes, path: string, header: Header): Job<Uint8Array> {
  const { offset, method } = header;
  if (header.encrypted) throw new WorkspaceError(`'${path}' is protected by a password. Unpack the zip first.`);
  if (method !== STORED && method !== DEFLATED) {
    throw new WorkspaceError(`'${path}' is packed with method ${method}, not Deflate. Unpack the zip first.`);
  }
  if (zip.u32(offset) !== SIGNATURES.local) throw damaged(`'${path}' is not where its directory says`);
  const packed = zip.slice(offset + 30 + zip.u16(offset + 26) + zip.u16(offset + 28), header.packedSize);
  const bytes = new Uint8Array(header.size);
  const checksum = new ZipPassThrough(path);
  checksum.ondata = () => {};
  let filled = 0;
  const take = (chunk: Uint8Array): void => {
    // Throws as soon as there is more than the directory promised.
    bytes.set(chunk, filled);
    filled += chunk.length;
    checksum.push(chunk);
  };
  const inflate = new Inflate(take);
  for (let at = 0; at < packed.length; at += CHUNK) {
    const chunk = packed.subarray(at, at + CHUNK);
    try {
      if (method === STORED) take(chunk);
      else inflate.push(chunk, at + CHUNK >= packed.length);
    } catch {
      throw damaged(`'${path}' cannot be unpacked`);
    }
    yield;
  }
  checksum.push(new Uint8Array(), true);
  if (filled !== bytes.length || checksum.crc >>> 0 !== header.crc) throw damaged(`'${path}' fails its checksum`);
  return bytes;
}

function crc32(bytes: Uint8Array): number {
  const checksum = new ZipPassThrough('');
  checksum.ondata = () => {};
  checksum.push(bytes, true);
  return checksum.crc >>> 0;
}

/** Info-ZIP's field holds the name in UTF-8, and the checksum of the name that it stands for. */
function unicodePath(extras: Bytes, rawName: Uint8Array): string | undefined {
  const field = extraField(extras, UNICODE_PATH);
  if (!field || field.all.length <= 5 || field.all[0] !== 1 || field.u32(1) !== crc32(rawName)) return undefined;
  return new TextDecoder().decode(field.all.subarray(5));
}

function* readDirectory(zip: Bytes): Job<Header[]> {
  const { count, start, end, shift } = findDirectory(zip);
  checkEntryCount(count);
  const headers: Header[] = [];
  for (let at = start; at < end; ) {
    if (zip.u32(at) !== SIGNATURES.central) throw damaged('its directory cannot be read');
    const rawName = zip.slice(at + 46, zip.u16(at + 28));
    const extras = new Bytes(zip.slice(at + 46 + rawName.length, zip.u16(at + 30)));
    const header: Header = {
      rawName,
      name: zip.u16(at + 8) & IS_UTF8 ? new TextDecoder().decode(rawName) : unicodePath(extras, rawName),
      isLink: (zip.u16(at + 40) & 0xf000) === 0xa000,
      encrypted: (zip.u16(at + 8) & 1) !== 0,
      method: zip.u16(at + 10),
      crc: zip.u32(at + 16),
      packedSize: zip.u32(at + 20),
      size: zip.u32(at + 24),
      offset: zip.u32(at + 42),
    };
    widen(header, extras);
    header.offset += shift;
    at += 46 + rawName.length + extras.all.length + zip.u16(at + 32);
    checkEntryCount(headers.push(header));
    if (headers.length % 200 === 0) yield;
  }
  // Writers without Zip64 let the count wrap.
  if (headers.length % 0x10000 !== count % 0x10000) throw damaged('its directory is incomplete');
  return headers;
}

/** No checksum covers a name, but the zip has each twice. Some writers turn the slashes in only one. */
function hasItsName(zip: Bytes, { rawName, offset }: Header): boolean {
  const local = zip.slice(offset + 30, zip.u16(offset + 26));
  const slashed = (byte: number): number => (byte === 0x5c ? 0x2f : byte);
  return local.length === rawName.length && local.every((byte, at) => slashed(byte) === slashed(rawName[at]));
}

/** Lists the files. Nothing is unpacked yet, so that sizes can be checked first. */
export function* listZip(bytes: Uint8Array): Job<ZipEntry[]> {
  checkZipSize(bytes.length);
  const zip = new Bytes(bytes);
  const headers = yield* readDirectory(zip);
  const decodeName = nameDecoder(headers.filter(({ name }) => name === undefined).map(({ rawName }) => rawName));
  const entries = new Map<string, ZipEntry & Pick<Header, 'crc'>>();
  for (const [index, header] of headers.entries()) {
    if (index % 200 === 199) yield;
    const { name = decodeName(header.rawName), size, crc, isLink } = header;
    const path = normalizePath(name);
    const isFolder = /[\\/]$/.test(name) || path === '.';
    if (!isFolder && leavesRoot(name)) throw new WorkspaceError(`The zip has a path that leaves its root: '${name}'.`);
    if (!hasItsName(zip, header)) throw damaged(`'${name}' is not where its directory says`);
    if (isFolder) continue;
    const earlier = entries.get(path);
    if (earlier) earlier.isAmbiguous ||= earlier.crc !== crc || earlier.size !== size;
    else {
      const entry = {
        path,
        size,
        crc,
        isLink,
        isAmbiguous: false,
        extract(): Job<Uint8Array> {
          if (entry.isAmbiguous) throw new WorkspaceError(`The zip has '${path}' twice.`);
          return extract(zip, path, header);
        },
      };
      entries.set(path, entry);
    }
  }
  return [...entries.values()];
}
