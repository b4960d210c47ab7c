/** Holds sources to the table. Tests and their `testing/` folders may import anything, but nothing may import them. */
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { cyclesIn } from './cycles';
import { type Import, importsOf, type Sources } from './imports';
import { LAYERS, type Layer, NODE_FILES, PACKAGES } from './table';

const ROWS = Object.keys(LAYERS);
const isTest = (path: string) => /\.test\.|(^|\/)testing\/|^\.\.\/e2e\//.test(path);
const isCode = (path: string) => /\.tsx?$/.test(path);

function layerOf(path: string): (Layer & { row: string; folder: string }) | undefined {
  for (let folders = path.split('/').slice(0, -1); folders.length > 0; folders = folders.slice(0, -1)) {
    const folder = folders.join('/');
    const row = [folder, [...folders.slice(0, -1), '*'].join('/')].find((name) => ROWS.includes(name));
    // A row that has rows beneath it covers only its own files.
    if (row && posix.dirname(path) !== folder && ROWS.some((other) => other.startsWith(`${row}/`))) break;
    if (row) return { ...LAYERS[row], row, folder, ...(NODE_FILES.includes(path) && { runs: 'node' }) };
  }
  return undefined;
}

function packageRuns(name: string): Layer['runs'] {
  if (isBuiltin(name) || PACKAGES.node.test(name)) return 'node';
  return PACKAGES.page.test(name) ? 'page' : 'anywhere';
}

function objection({ file, specifier, target }: Import): string | undefined {
  if (target && isTest(target)) return 'that is for tests';
  const [from, to] = [layerOf(file), target ? layerOf(target) : undefined];
  if (!from) return undefined;
  if (to && to.folder !== from.folder && !from.imports.includes(to.row))
    return `${from.folder} may not import ${to.folder}`;
  const needs = target ? (to?.runs ?? 'anywhere') : packageRuns(specifier);
  if (needs !== 'anywhere' && needs !== from.runs) return `that runs only in ${needs === 'node' ? 'Node' : 'the page'}`;
  return undefined;
}

export function violations(sources: Sources): string[] {
  const files = Object.keys(sources).filter((path) => !isTest(path));
  const imports = files.filter(isCode).flatMap((file) => importsOf(sources, file));
  const spell = ({ file, specifier }: Import) => `${file} imports '${specifier}'`;
  return [
    ...files.filter((file) => !layerOf(file)).map((file) => `${file} has no row in scripts/layers/table.ts`),
    ...imports.flatMap((each) => {
      const why = objection(each);
      return why ? [`${spell(each)}, but ${why}`] : [];
    }),
    ...cyclesIn(imports).map((cycle) => `A cycle between folders: ${cycle.map(spell).join(', and ')}`),
  ];
}
