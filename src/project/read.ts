/** Reads a build file into compiler commands, and those into a project. Nothing is ever run. */
import type { CompileOptions } from '../c/options/options';
import { baseName, directoryOf, type FileSystem, isAbsolutePath, joinPath } from '../c/source/file-system';
import { databaseCommands } from './commands/database';
import { logCommands } from './commands/log';
import { buildOfCommands, leadingCommand } from './commands/targets';
import { readFlags } from './flags/command';
import { noteOwnMacros } from './flags/own-macros';
import { eclipseBuild } from './ide/eclipse';
import { iarBuild } from './ide/iar';
import { keilBuild } from './ide/keil';
import { makeBuild } from './make';
import { type BuildKind, kindOf } from './model/kinds';
import { homeOf, isGenerated, isMain, programFolder } from './model/ownership';
import { below } from './model/paths';
import { type Build, type Command, listed, NothingCompiled, type Project, ProjectError } from './model/project';
import { Tree } from './model/tree';

export interface ProjectRequest {
  file: string;
  /** For a Makefile it may also set variables, as in `release BOARD=two`. */
  configuration?: string;
  /** The variables that a Makefile finds already set. */
  environment?: Record<string, string | undefined>;
}

/** An SDK's example keeps its build files some folders below its `main.c`. */
function rootOf(file: string, sources: readonly string[]): string {
  const home = homeOf(file);
  const mains = sources.filter(isMain);
  if (mains.some((path) => below(home, path))) return home;
  return mains.map(programFolder).find((folder) => below(folder, home)) ?? home;
}

function kindByContent(file: string, text: string): BuildKind {
  if (/\.json$/i.test(file) || /^\s*\[\s*[{\]]/.test(text)) return 'database';
  return /\.(?:mk|mak|make)$|\/makefile[^/]*$/i.test(file) ? 'make' : 'log';
}

function readBuild(tree: Tree, kind: BuildKind, file: string, text: string, request: ProjectRequest): Build {
  const ofCommands = (commands: Command[]): Build => {
    if (commands.length === 0) throw new NothingCompiled('It has no command that compiles C or C++.');
    return buildOfCommands(tree, homeOf(file), commands, request.configuration);
  };
  switch (kind) {
    case 'database':
      return ofCommands(databaseCommands(tree, file, text));
    case 'make':
      return makeBuild(tree, file, request.configuration, request.environment);
    case 'eclipse':
      return eclipseBuild(tree, file, text, request.configuration);
    case 'keil':
      return keilBuild(tree, file, text, request.configuration);
    case 'iar':
      return iarBuild(tree, file, text, request.configuration);
    case 'log':
      return ofCommands(logCommands(tree, directoryOf(file), text));
  }
}

/** Moves the options' paths to where the files are, and notes those that are nowhere. */
export function relocate(tree: Tree, options: CompileOptions, root?: string): CompileOptions {
  const missing = (what: string, paths: string[], isHarmless = false): void => {
    const names = listed(paths.map((path) => `'${tree.outer(path)}'`));
    if (paths.length > 0) tree.note(`Not found, and left out of the ${what}: ${names}.`, isHarmless);
  };
  // The compiler passes over it too, unless a build makes it or it belongs to an SDK that is yet to come.
  const isStale = (path: string): boolean => {
    const inside = root !== undefined && below(root, path);
    return !!inside && !isGenerated(`${inside}/`) && tree.list(directoryOf(path)).length > 0;
  };
  const directories = options.includeDirectories.map((each) => ({ ...each, found: tree.locate(each.path) }));
  const preincludes = options.preincludes.map((path) => {
    const places = isAbsolutePath(path)
      ? [path]
      : directories.flatMap(({ found }) => (found ? joinPath(found, path) : []));
    return { path, found: places.map((place) => tree.locate(place)).find(Boolean) };
  });
  const lost = (all: { path: string; found?: string }[]): string[] =>
    all.flatMap(({ path, found }) => (found ? [] : path));
  missing('include directories', lost(directories), lost(directories).every(isStale));
  missing('preincludes', lost(preincludes));
  return {
    ...options,
    includeDirectories: directories.flatMap(({ found, system }) => (found ? { path: tree.outer(found), system } : [])),
    preincludes: preincludes.flatMap(({ found }) => (found ? tree.outer(found) : [])),
  };
}

function read(files: FileSystem, request: ProjectRequest): Project {
  const tree = new Tree(files, isAbsolutePath(request.file) ? homeOf(request.file) : '.');
  const file = tree.absolute(request.file);
  const text = tree.text(file);
  if (text === undefined) throw new ProjectError('There is no such file.');
  if (text.includes('\0')) throw new ProjectError('It is not text.');
  const kind = kindOf(file) ?? kindByContent(file, text);
  const { configurations, configuration, commands, libraries = [] } = readBuild(tree, kind, file, text, request);
  const all = commands.flatMap(({ sources }) => sources);
  tree.align([...all, ...libraries]);
  const root = rootOf(
    file,
    all.flatMap((path) => tree.locate(path) ?? []),
  );
  const { lead, sources: built } = leadingCommand(tree, root, commands);
  const written = [...new Set([...built, ...libraries])];
  const { compiler, options, toolchain, lto } = readFlags(tree, lead);
  tree.align([...written, ...options.includeDirectories.map(({ path }) => path)]);
  if (options.target === 'default')
    tree.notes.add(`No preset is known for '${baseName(compiler)}' with these flags. Choose the target yourself.`);
  const relocated = relocate(tree, options, root);
  const lost = written.filter((path) => !tree.locate(path));
  if (lost.length > 0) tree.note(`Not found among the sources: ${listed(lost.map(baseName))}.`, true);
  const sources = [...new Set(written.flatMap((path) => tree.locate(path) ?? []))];
  const folders = [...sources.map(directoryOf), ...relocated.includeDirectories.map(({ path }) => tree.absolute(path))];
  noteOwnMacros(tree, toolchain, root, folders, relocated.defines);
  return {
    file: request.file,
    kind,
    root: tree.outer(root),
    configurations,
    configuration,
    options: relocated,
    sources: sources.map((path) => tree.outer(path)),
    toolchain,
    lto,
    notes: [...tree.notes],
    doubts: [...tree.notes].filter((note) => !tree.harmless.has(note)),
  };
}

/** Throws `ProjectError`. */
export function readProject(files: FileSystem, request: ProjectRequest): Project {
  try {
    return read(files, request);
  } catch (error) {
    if (error instanceof ProjectError) error.message = `${baseName(request.file)}: ${error.message}`;
    throw error;
  }
}

export function projectIfReadable(files: FileSystem, request: ProjectRequest): Project | undefined {
  try {
    return readProject(files, request);
  } catch (error) {
    if (error instanceof ProjectError) return undefined;
    throw error;
  }
}
