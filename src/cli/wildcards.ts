/** Expands `*` and `?` in operands, which neither Windows's shells nor an options file do. */
import { existsSync } from 'node:fs';
import { parse, sep } from 'node:path';
import { nodeFiles } from './support/files';

const isWindows = sep === '\\';

function namesLike(pattern: string, directory: string): string[] {
  if (!/[*?]/.test(pattern)) return [pattern];
  const source = pattern
    .replace(/[^\w*?]/g, '\\$&')
    .replaceAll('*', '.*')
    .replaceAll('?', '.');
  const matcher = new RegExp(`^${pattern.startsWith('.') ? '' : '(?!\\.)'}${source}$`, isWindows ? 'i' : '');
  return nodeFiles
    .list(directory || '.')
    .filter((name) => matcher.test(name))
    .sort();
}

/** A name that exists, or matches nothing, stays as it is. */
export function expandWildcards(operand: string): string[] {
  if (!/[*?]/.test(operand) || existsSync(operand)) return [operand];
  const { root } = parse(operand);
  let paths = [root];
  for (const [index, part] of operand
    .slice(root.length)
    .split(isWindows ? /[\\/]/ : '/')
    .entries()) {
    const folders = paths.map((path) => (index > 0 ? `${path}/` : path));
    paths = folders.flatMap((folder) => namesLike(part, folder).map((name) => folder + name));
  }
  const found = paths.filter((path) => existsSync(path));
  return found.length > 0 ? found : [operand];
}
