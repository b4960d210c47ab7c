/** An options file of s2scompile, or typed options, with their paths moved to where the files are. */
import { parseCompileArguments, splitArguments } from '../c/options/arguments';
import { type CompileOptions, compileOptions } from '../c/options/options';
import { PRESET_NAMES } from '../c/options/target';
import { baseName, directoryOf, type FileSystem, joinPath } from '../c/source/file-system';
import { processorOf } from './flags/processor';
import { isHeader } from './model/paths';
import { ProjectError } from './model/project';
import { Tree } from './model/tree';
import { relocate } from './read';

const ELSEWHERE = '/elsewhere';

export interface TypedOptions {
  options: CompileOptions;
  /** The headers that are named among them. */
  topLevel: string[];
  notes: string[];
}

/** `path` is that of the options file, or '' for typed text. */
export function readOptions(files: FileSystem, path: string, text: string): TypedOptions {
  const tree = new Tree(files, '.');
  // Nothing says in which folder the options are meant to be used.
  const placed = (name: string): string =>
    tree.existing(tree.absolute(joinPath(directoryOf(path), name))) ??
    tree.existing(tree.absolute(name)) ??
    joinPath(ELSEWHERE, name);
  const fileSystem: FileSystem = {
    read: (name) => files.read(tree.outer(tree.locate(placed(name)) ?? name)),
    list: () => [],
  };
  const typed = splitArguments(text);
  // A line that was copied from a build log begins with its compiler, and its --target is a triplet, not a preset.
  const compiler = /^[-@]/.test(typed[0] ?? '-') || isHeader(typed[0]) ? '' : typed[0];
  const isPreset = (word: string): boolean => PRESET_NAMES.some((name) => word === `--target=${name}`);
  const isTriplet = (word: string): boolean => /^--target=\w+-\w+-/.test(word) && !isPreset(word);
  const processor = processorOf(
    compiler,
    typed.filter((word) => !isPreset(word)),
  );
  const words = typed.slice(compiler ? 1 : 0).filter((word) => !(isTriplet(word) && processor.target));
  const initial = compileOptions({ ...processor, target: processor.target ?? 'default' });
  const { options, rest, errors } = parseCompileArguments(words, fileSystem, initial);
  if (errors.length > 0) throw new ProjectError(errors.join(' '));
  const headers = rest.filter((word) => isHeader(word) && !word.startsWith('-'));
  if (headers.length === 0 && JSON.stringify(options) === JSON.stringify(compileOptions())) {
    throw new ProjectError(`There are no compile options in ${path ? baseName(path) : 'this text'}.`);
  }
  const includeDirectories = options.includeDirectories.map((each) => ({ ...each, path: placed(each.path) }));
  tree.align([...includeDirectories.map((each) => each.path), ...[...options.preincludes, ...headers].map(placed)]);
  const preincludes = options.preincludes.map((name) => tree.locate(placed(name)) ?? name);
  const relocated = relocate(tree, { ...options, includeDirectories, preincludes });
  const topLevel = headers.flatMap((header) => {
    const found = tree.locate(placed(header));
    if (!found) tree.notes.add(`The header '${header}' is not found.`);
    return found ? tree.outer(found) : [];
  });
  const isUsed = (word: string): boolean =>
    headers.includes(word) || /^-m(?:cpu|mcu)=/.test(word) || Object.keys(processorOf('', [word]).overrides).length > 0;
  const unused = rest.filter((word) => !isUsed(word));
  if (unused.length > 0) tree.notes.add(`Not compile options, and left out: ${unused.join(' ')}`);
  return { options: relocated, topLevel, notes: [...tree.notes].map((note) => note.replaceAll(`${ELSEWHERE}/`, '')) };
}
