/** Turns a build system's flags into a workspace's options, with its paths moved into the workspace. */
import { parseCompileArguments, splitArguments } from '../../c/options/arguments';
import { type CompileOptions, compileOptions } from '../../c/options/options';
import { PRESET_NAMES } from '../../c/options/target';
import { decodeFile } from '../../c/source/encoding';
import { baseName, type FileSystem, joinPath, normalizePath } from '../../c/source/file-system';
import { processorOf } from '../../project/flags/processor';
import { aligned, bestAlignment, stripCommonEnd } from '../../project/model/align';
import { WorkspaceError } from '../error';
import type { Job } from '../pacing';
import { folderOf, foldersOf, groupByName, isHeader } from '../paths';
import { macroName } from '../settings';
import type { Files } from '../workspace';
import { type BuildConfiguration, readCompileCommands } from './compile-commands';

export interface BuildFlags {
  options: CompileOptions;
  /** The headers that an options file names. */
  topLevel: string[];
  /** A sentence for each thing that could not be taken. */
  remarks: string[];
}

type Locate = (path: string) => string | undefined;

/** `known` are other paths of the same machine, which show where its tree lies in the workspace. */
function locator(files: Files, home: string, known: readonly string[]): Locate {
  const inside = new Map([...files.keys(), ...foldersOf(files.keys())].map((path) => [path.toLowerCase(), path]));
  const byName = groupByName(inside.values());
  const alignment = bestAlignment(known.map(normalizePath), inside.values());
  const existing: Locate = (path) => {
    if (path === '' || path === '.') return '.';
    return files.has(path) ? path : inside.get(path.toLowerCase());
  };
  return (written) => {
    const path = normalizePath(written);
    const moved = alignment && aligned(alignment, path);
    const direct =
      existing(joinPath(home || '.', path)) ?? existing(path) ?? (moved === undefined ? moved : existing(moved));
    if (direct !== undefined) return direct;
    // A second tree of that machine. One shared name, such as "include", proves nothing.
    const [best, next] = (byName.get(baseName(path).toLowerCase()) ?? [])
      .map((namesake) => ({ namesake, ...stripCommonEnd(path, namesake) }))
      .filter(({ shared, to, namesake }) => shared > 1 || (to === '' && !/^inc(?:lude)?$/i.test(namesake)))
      .sort((a, b) => b.shared - a.shared);
    return best && best.shared !== next?.shared ? best.namesake : undefined;
  };
}

const pathsOf = ({ includeDirectories, preincludes }: CompileOptions): string[] => [
  ...includeDirectories.map(({ path }) => path),
  ...preincludes,
];

function relocate(files: Files, options: CompileOptions, locate: Locate, remarks: string[]): CompileOptions {
  const found = (path: string, what: string): string[] => {
    const inside = locate(path);
    if (inside === undefined) remarks.push(`The ${what} '${path}' is not in the workspace.`);
    return inside === undefined ? [] : [inside];
  };
  const includeDirectories = options.includeDirectories.flatMap(({ path, system }) =>
    found(path, 'include directory').map((inside) => ({ path: inside, system })),
  );
  const preincludes = options.preincludes.flatMap((name) => {
    const onPath = includeDirectories.map(({ path }) => joinPath(path, name)).find((path) => files.has(path));
    return onPath ?? found(name, 'preinclude');
  });
  return { ...options, includeDirectories, preincludes };
}

function fromConfiguration(files: Files, configuration: BuildConfiguration, locate: Locate): BuildFlags {
  const { compiler, namesProcessor, responseFiles } = configuration;
  const remarks = responseFiles.map((path) => `The flags in '${path}' are left out: it is not in the workspace.`);
  if (!namesProcessor) remarks.push(`No preset is known for '${compiler}'. Choose the target yourself.`);
  const options = relocate(files, configuration.options, locate, remarks);
  return { options, topLevel: [], remarks };
}

/** `path` is that of the options file, or '' for typed text. */
export function readOptions(files: Files, path: string, text: string): BuildFlags {
  const home = folderOf(path);
  const fileSystem: FileSystem = {
    read: (name) => files.get(locator(files, home, [name])(name) ?? ''),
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
  if (errors.length > 0) throw new WorkspaceError(errors.join(' '));
  const headers = rest.filter((word) => isHeader(word) && !word.startsWith('-'));
  if (headers.length === 0 && JSON.stringify(options) === JSON.stringify(compileOptions())) {
    throw new WorkspaceError(`There are no compile options in ${path ? baseName(path) : 'this text'}.`);
  }
  const locate = locator(files, home, [...pathsOf(options), ...headers]);
  const isUsed = (word: string): boolean =>
    headers.includes(word) || /^-m(?:cpu|mcu)=/.test(word) || Object.keys(processorOf('', [word]).overrides).length > 0;
  const unused = rest.filter((word) => !isUsed(word));
  const remarks = [
    ...headers.filter((header) => !locate(header)).map((header) => `The header '${header}' is not in the workspace.`),
    ...(unused.length > 0 ? [`Not compile options, and left out: ${unused.join(' ')}`] : []),
  ];
  const topLevel = headers.flatMap((header) => locate(header) ?? []);
  return { options: relocate(files, options, locate, remarks), topLevel, remarks };
}

/** Reads a compilation database or an options file. Each set of flags is worked out when it is asked for. */
export function* readBuildFile(
  files: Files,
  path: string,
  bytes: Uint8Array,
): Job<{ title: string; flags(): BuildFlags }[]> {
  const { text, binary } = decodeFile(bytes);
  if (binary) throw new WorkspaceError(`${baseName(path)} is not text.`);
  if (!/\.json$/i.test(path) && !/^\s*[[{]/.test(text)) {
    const flags = readOptions(files, path, text);
    return [{ title: baseName(path), flags: () => flags }];
  }
  let locateResponse: Locate | undefined;
  const configurations = yield* readCompileCommands(baseName(path), bytes, (name) => {
    locateResponse ??= locator(files, folderOf(path), [name]);
    const response = files.get(locateResponse(name) ?? '');
    return response && splitArguments(decodeFile(response).text);
  });
  const known = new Set(configurations.flatMap(({ sources, options }) => [...sources, ...pathsOf(options)]));
  const locate = locator(files, folderOf(path), [...known]);
  return configurations.map((configuration) => ({
    title: titleOf(configuration),
    flags: () => fromConfiguration(files, configuration, locate),
  }));
}

function titleOf({ sources }: BuildConfiguration): string {
  return baseName(sources[0]) + (sources.length > 1 ? ` and ${(sources.length - 1).toLocaleString('en')} more` : '');
}

/** The build's flags win, and what the user has set besides stays. */
export function withBuildFlags(present: CompileOptions, build: CompileOptions): CompileOptions {
  const settled = new Set([...build.defines.map(macroName), ...build.undefines]);
  const directories = [...build.includeDirectories, ...present.includeDirectories];
  const hasTarget = build.target !== 'default';
  const [older, newer] = [hasTarget ? {} : present.overrides, build.overrides];
  const joined = (['sizes', 'alignments', 'kinds'] as const)
    .filter((key) => older[key] && newer[key])
    .map((key) => [key, { ...older[key], ...newer[key] }]);
  const dialect = build.dialect ?? (hasTarget ? undefined : present.dialect);
  const { dialect: _replaced, ...kept } = present;
  return {
    ...kept,
    ...(dialect && { dialect }),
    target: hasTarget ? build.target : present.target,
    language: build.language === 'c++' ? 'c++' : present.language,
    overrides: { ...older, ...newer, ...Object.fromEntries(joined) },
    includeDirectories: directories.filter(
      ({ path }, at) => directories.findIndex((each) => each.path === path) === at,
    ),
    defines: [...present.defines.filter((definition) => !settled.has(macroName(definition))), ...build.defines],
    undefines: [...new Set([...present.undefines, ...build.undefines])],
    preincludes: [...new Set([...build.preincludes, ...present.preincludes])],
    noStandardIncludes: present.noStandardIncludes || build.noStandardIncludes,
    noWarnings: present.noWarnings || build.noWarnings,
    macros: present.macros || build.macros,
    documentation: present.documentation || build.documentation,
  };
}
