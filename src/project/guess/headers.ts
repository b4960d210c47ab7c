/** Headers, by a glance at their text: which are the project's own, and which declares a name. */
import { type CompileOptions, compileOptions } from '../../c/options/options';
import { directoryOf, relativePath } from '../../c/source/file-system';
import { isAside, isGenerated, isMain, isVendors, programFolder } from '../model/ownership';
import { below, isHeader, isSketch, isSource } from '../model/paths';
import { type Files, sharedFolders } from './includes';
import { ownFiles, type Program, textOf, withoutComments } from './program';

const MOST_GLANCED = 1500;

/** A header of settings or of pins has no function and no variable. */
function declaresSomething(text: string): boolean {
  const code = withoutComments(text).replace(/^[ \t]*#(?:.*\\\r?\n)*.*|\b_?static_assert\b[^;]*;/gim, '');
  return /\)\s*[;{]|\bextern\s+\w/.test(code);
}

/** Those that the project's own sources include, at any depth, and that have something to call or to read. */
export function ownHeaders(files: Files, program: Program): string[] {
  const isSettings = (path: string): boolean =>
    /(?:conf|config|opts)\.h$/i.test(path) && !program.sources.includes(path.replace(/h$/, 'c'));
  return ownFiles(files, program)
    .filter((path) => isHeader(path) && !isSettings(path) && declaresSomething(textOf(files, path)))
    .sort();
}

/** Where a firmware starts. A PC's program, such as a library's tool, reads its arguments. */
function hasEntry(files: Files, path: string): boolean {
  const text = textOf(files, path);
  if (!/main|setup/.test(text)) return false;
  const code = withoutComments(text);
  const defines = (name: string): boolean => new RegExp(`(?<![\\w.:>])${name}\\s*\\([^(){};]*\\)\\s*\\{`).test(code);
  return (defines('(?:app_)?main') && !/\bargv\s*\[\s*\w/.test(code)) || (defines('setup') && defines('loop'));
}

/** Without a build file, only a program has headers that are plainly its own: those around the place where it starts. */
export function programAmong(files: Files): Program | undefined {
  const paths = [...files.keys()];
  const isCentral = (path: string): boolean =>
    !isAside(path.replace(/^[^/]*/, '')) && !isVendors(path.replace(/^[^/]*/, ''));
  const sources = paths.filter((path) => (isSource(path) || isSketch(path)) && isCentral(path) && !isGenerated(path));
  const mains = sources.filter(isMain);
  const entries = mains.length > 0 ? mains : sources.slice(0, MOST_GLANCED).filter((path) => hasEntry(files, path));
  const [root, ...others] = new Set(entries.map(programFolder));
  if (!root || others.length > 0) return undefined;
  const near = paths.filter((path) => below(root === '.' ? '' : root, path) && isCentral(path));
  const includeDirectories = [...new Set(near.map(directoryOf))].map((path) => ({ path, system: false }));
  return { root, sources, options: compileOptions({ includeDirectories }) };
}

/** How `includer` can name the nearest header that seems to declare a type or to define a macro. */
export function headerDeclaring(
  files: Files,
  name: string,
  includer: string,
  options: CompileOptions,
): string | undefined {
  const word = name.replace(/\W/g, '\\$&');
  const declares = new RegExp(
    `#\\s*define\\s+${word}\\b|(?:\\}|\\btypedef\\b[^;{]*)[\\s*]*\\b${word}\\s*[;,[]|\\btypedef\\b[^;{]*\\*\\s*${word}\\s*\\)`,
  );
  const spellingOf = (path: string): string | undefined =>
    [directoryOf(includer), ...options.includeDirectories.map((each) => each.path)]
      .flatMap((directory) => below(directory === '.' ? '' : directory, path) ?? [])
      .sort((a, b) => a.length - b.length)[0];
  const [best] = [...files.keys()]
    .filter((path) => isHeader(path) && path !== includer && (!isAside(path) || isAside(includer) || spellingOf(path)))
    .filter((path) => textOf(files, path).includes(name) && declares.test(withoutComments(textOf(files, path))))
    .sort(
      (a, b) =>
        Number(!spellingOf(a)) - Number(!spellingOf(b)) || sharedFolders(includer, b) - sharedFolders(includer, a),
    );
  return best && (spellingOf(best) ?? relativePath(directoryOf(includer), best));
}

/** Where an `#include` goes: after the comments, the guard and the other includes that a header starts with. */
export function placeForInclude(text: string): number {
  const piece =
    /\s*(?:\/\*[\s\S]*?\*\/|\/\/.*|(#\s*(?:pragma\s+once|include\b.*|(?:ifndef|if\s*!\s*defined)\W+(\w+).*\s*#\s*define\s+\2\b)))[^\r\n]*(?:\r?\n|\r)/y;
  let [afterDirective, afterFirst] = [0, 0];
  for (let match = piece.exec(text); match; match = piece.exec(text)) {
    if (match[1]) afterDirective = piece.lastIndex;
    afterFirst ||=
      /^\s*\/\*/.test(match[0]) && /^\s*\n/.test(text.slice(piece.lastIndex, piece.lastIndex + 4))
        ? piece.lastIndex
        : 0;
  }
  return afterDirective || afterFirst;
}
