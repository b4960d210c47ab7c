import { zipSync } from 'fflate';

/** The same files always give the same bytes. A zip's times are local, so this one is too. */
export function zipFiles(files: ReadonlyMap<string, Uint8Array>): Uint8Array {
  const sorted = [...files].sort(([a], [b]) => (a < b ? -1 : 1));
  // Info-ZIP's unzip reads names as UTF-8 only from a zip that says it was made on Unix.
  const asUnixFile = { os: 3, attrs: 0o100644 << 16 };
  return zipSync(Object.fromEntries(sorted), { level: 6, mtime: new Date(2000, 0, 1, 12), ...asUnixFile });
}
