import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { violations } from './check';

const SOURCE = fileURLToPath(new URL('../../src', import.meta.url));

it('src/ keeps to the table of layers, with no cycle between folders', () => {
  const paths = readdirSync(SOURCE, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.startsWith('.'))
    .map(({ parentPath, name }) => join(parentPath, name));
  const sources = paths.map((path) => [relative(SOURCE, path).replaceAll(sep, '/'), readFileSync(path, 'utf8')]);
  expect(sources.length).toBeGreaterThan(500);
  expect(violations(Object.fromEntries(sources))).toEqual([]);
});

describe('the check of layers', () => {
  it.each([
    "import { a } from '../scl/b';",
    "import type { A } from '../scl/b';",
    "export * from '../scl/b';",
    "export { a } from '../scl/b';",
    "const load = () => import('../scl/b');",
    "type A = import('../scl/b').A;",
  ])('refuses an import of a higher layer: %s', (text) => {
    expect(violations({ 'c/a.ts': text, 'scl/b.ts': '' })).toEqual([
      "c/a.ts imports '../scl/b', but c may not import scl",
    ]);
  });

  it.each([
    ['engine/a.ts', 'node:fs', 'runs only in Node'],
    ['engine/a.ts', 'path', 'runs only in Node'],
    ['host/a.ts', './transports/node', 'runs only in Node'],
    ['engine/a.ts', 'react', 'runs only in the page'],
    ['engine/a.ts', './testing/bench', 'is for tests'],
  ])('refuses %s an import of %s', (file, name, why) => {
    expect(violations({ [file]: `import '${name}';`, 'host/transports/node.ts': "import 'node:net';" })).toEqual([
      `${file} imports '${name}', but that ${why}`,
    ]);
  });

  it.each<[string, Record<string, string>]>([
    ['two folders', { 'c/x/a.ts': '../y/b', 'c/y/b.ts': '../x/other' }],
    ['three folders', { 'c/x/a.ts': '../y/b', 'c/y/b.ts': '../z/c', 'c/z/c.ts': '../x/a' }],
    ['a folder and its subfolder', { 'c/index.ts': './x/a', 'c/x/a.ts': '..' }],
    ["two folders' subfolders", { 'c/x/one/a.ts': '../../y/one/b', 'c/y/two/b.ts': '../../x/two/a' }],
  ])('refuses a cycle through %s', (_, imports) => {
    const steps = Object.entries(imports);
    const sources = Object.fromEntries(steps.map(([file, name]) => [file, `import type { A } from '${name}';`]));
    expect(violations(sources)).toEqual([
      `A cycle between folders: ${steps.map(([file, name]) => `${file} imports '${name}'`).join(', and ')}`,
    ]);
  });

  it('refuses a feature that imports another, and lets it import its own files, state and ui', () => {
    const names = ['../two/b', './parts/b', '../../state/b', '../../ui/b'];
    expect(violations({ 'studio/features/one/a.tsx': names.map((name) => `import '${name}';`).join('\n') })).toEqual([
      "studio/features/one/a.tsx imports '../two/b', but studio/features/one may not import studio/features/two",
    ]);
  });

  it.each(['unheard-of/a.ts', 'studio/unheard-of/a.ts', 'studio/features/a.ts'])('refuses %s, with no row', (file) => {
    expect(violations({ [file]: '' })).toEqual([`${file} has no row in scripts/layers/table.ts`]);
  });
});
