import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './run';

export const FIXTURES = join(ROOT, 'e2e/native/fixtures');

/** The files of folders under fixtures/, by their paths there. */
export const fixture = (...folders: string[]) =>
  Object.fromEntries(
    folders.flatMap((folder) =>
      readdirSync(join(FIXTURES, folder), { recursive: true, encoding: 'utf8' })
        .filter((name) => statSync(join(FIXTURES, folder, name)).isFile())
        .map((name) => [name, readFileSync(join(FIXTURES, folder, name), 'utf8')]),
    ),
  );

export const lines = (text: string) => text.trimEnd().split('\n');
