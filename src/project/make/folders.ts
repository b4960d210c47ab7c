/** What a Makefile asks about files: wildcards, and the few shell commands that only name them. */
import { baseName, directoryOf, joinPath, relativePath } from '../../c/source/file-system';
import { splitPosix } from '../flags/words';
import type { Tree } from '../model/tree';

export const isWild = (word: string): boolean => /[*?]|\[.+\]/.test(word);

function matcher(glob: string, flags = ''): RegExp {
  const source = glob.replace(/\[!?[\w.-]+\]|\*+|[^\w/]/g, (part) => {
    if (part.startsWith('*')) return '.*';
    if (part.length > 1) return part.replace('[!', '[^').replace(/(\w)-(\w)/g, (all, a, b) => (a <= b ? all : a));
    return part === '?' ? '.' : `\\${part}`;
  });
  return new RegExp(`^${source}$`, flags);
}

/** The paths that fit, spelled as the pattern is. */
export function wildcard(tree: Tree, directory: string, pattern: string): string[] {
  let found = [''];
  for (const [at, part] of pattern.split('/').entries()) {
    const fits = isWild(part) && matcher(part);
    found = found.flatMap((path) => {
      const start = at === 0 ? '' : `${path}/`;
      if (!fits) return start + part;
      const names = tree.list(joinPath(directory, start || '.'));
      return names
        .filter((name) => fits.test(name) && name.startsWith('.') === part.startsWith('.'))
        .map((name) => start + name);
    });
  }
  const wantsFolder = /\/\.?$/.test(pattern);
  return found.filter((path) =>
    wantsFolder ? tree.list(joinPath(directory, path)).length > 0 : tree.has(joinPath(directory, path)),
  );
}

/** `find FOLDER... TESTS`, for the tests by name, path, type and depth. */
function find(tree: Tree, directory: string, words: string[]): string[] | undefined {
  const first = words.findIndex((word) => /^[-(!]/.test(word));
  const roots = first < 0 ? words : words.slice(0, first);
  const rest = first < 0 ? [] : words.slice(first);
  let deepest: number | undefined;
  type Test = (path: string) => boolean;
  let understood = true;

  function primary(): Test {
    const word = rest.shift() ?? '';
    if (word === '(') {
      const inner = alternatives();
      rest.shift();
      return inner;
    }
    if (word === '!' || word === '-not') {
      const inner = primary();
      return (path) => !inner(path);
    }
    if (/^-(?:print|a|and)$/.test(word)) return () => true;
    const value = rest.shift() ?? '';
    if (word === '-type') return (path) => tree.list(joinPath(directory, path)).length > 0 === (value === 'd');
    if (word === '-maxdepth') deepest = Number(value);
    else if (/^-i?(?:name|path)$/.test(word)) {
      const fits = matcher(value, word.startsWith('-i') ? 'i' : '');
      return (path) => fits.test(word.endsWith('name') ? baseName(path) : path);
    } else understood = false;
    return () => true;
  }

  function alternatives(): Test {
    const choices: Test[][] = [[]];
    while (rest.length > 0 && rest[0] !== ')') {
      if (/^-or?$/.test(rest[0]) && rest.shift()) choices.push([]);
      else choices[choices.length - 1].push(primary());
    }
    return (path) => choices.some((tests) => tests.every((test) => test(path)));
  }

  const test = alternatives();
  if (!understood) return undefined;
  return (roots.length > 0 ? roots : ['.'])
    .flatMap((root) => wildcard(tree, directory, root))
    .flatMap((root) => {
      const folder = joinPath(directory, root);
      return [
        root,
        ...tree.walk(folder, deepest).map((path) => `${root.replace(/\/$/, '')}/${relativePath(folder, path)}`),
      ];
    })
    .filter(test);
}

/** What a command would print, if the files alone tell. */
export function answerFromFiles(tree: Tree, directory: string, command: string): string | undefined {
  if (/[|;&`$<>]/.test(command.replace(/\s2>\s*\/dev\/null/, ''))) return undefined;
  const [name, ...words] = splitPosix(command.replace(/\s2>.*/, ''));
  if (name === 'pwd') return directory;
  if (name === 'find')
    return find(
      tree,
      directory,
      words.filter((word) => word !== '-L'),
    )?.join(' ');
  const [path, ...more] = words.filter((word) => !word.startsWith('-'));
  if (path === undefined || more.length > 0) return undefined;
  if (name === 'dirname') return directoryOf(path.replace(/(?<=.)\/$/, ''));
  if (name === 'basename') return baseName(path.replace(/\/$/, ''));
  return /^g?(?:realpath|readlink)$/.test(name) ? joinPath(directory, path) : undefined;
}
