/** Debian's Python, and an `scl` on its PATH. */
import { chmodSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { program, ROOT, scratch } from './run';

export const PYTHON = '/usr/bin/python3';
export const PACKAGE = join(ROOT, 'src/python');

/** A folder whose `scl` runs these lines of sh. */
export function folderWithScl(lines = `exec "${process.execPath}" "${program()}" "$@"`) {
  const folder = scratch({ scl: `#!/bin/sh\n${lines}\n` });
  chmodSync(join(folder, 'scl'), 0o755);
  return folder;
}

export const withScl = () => ({
  PATH: `${folderWithScl()}${delimiter}${process.env.PATH}`,
  PYTHONDONTWRITEBYTECODE: '1',
});
