import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './run';

export const FIXTURES = join(ROOT, 'e2e/native/fixtures');

/** The files of folders under fixtures/, by name. */
export const fixture = (...folders: string[]) =>
  Object.fromEntries(
    folders.flatMap((folder) =>
      readdirSync(join(FIXTURES, folder)).map((name) => [name, readFileSync(join(FIXTURES, folder, name), 'utf8')]),
    ),
  );

export const lines = (text: string) => text.trimEnd().split('\n');
