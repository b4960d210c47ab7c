/**
 * Finds include directories by preprocessing the top-level headers and following the first `#include` that fails,
 * again and again. So only includes that are in force count, and a directory is added only if a header needs it.
 */
import { type CompileOptions, Compiler, MemoryFileSystem, type PresetName } from '../../c';
import { presetOfTriplet } from '../../project/flags/processor';
import type { Workspace } from '../workspace';
import { certainCandidate, withDirectory } from './includes';

const MOST_DIRECTORIES = 200;

export interface Discovery {
  directories: string[];
  /** Present if the target was the default, and the headers are for a certain processor. */
  target?: PresetName;
}

function presetFor(path: string): PresetName | undefined {
  if (/(?:^|\/)core_(?:cm\d+\w*|sc\d+|armv8\w+)\.h$/.test(path)) return 'cortex-m-gcc';
  const triplet = /(?:^|\/)(\w+-(?:\w+-)?(?:linux-\w+|mingw32))\//.exec(path)?.[1];
  return triplet ? presetOfTriplet(triplet) : undefined;
}

/** For the workspace as it would be with `topLevel` and `options`. */
export function findIncludeDirectories(
  { workspace }: { workspace: Workspace },
  topLevel: readonly string[],
  initial: CompileOptions,
): Discovery {
  const { files } = workspace;
  const fileSystem = new MemoryFileSystem();
  for (const [path, bytes] of files) fileSystem.write(path, bytes);
  const compiler = new Compiler(fileSystem);
  const discovery: Discovery = { directories: [] };
  let options = initial;

  function improve(header: string): boolean {
    const { diagnostics, files: read } = compiler.preprocess(header, options, { lineMarkers: false });
    const target = options.target === 'default' && read.map(presetFor).find((preset) => preset !== undefined);
    if (target) {
      options = { ...options, target };
      discovery.target = target;
      return true;
    }
    for (const { detail, file } of diagnostics) {
      if (detail?.kind !== 'missing-include') continue;
      const directory = certainCandidate(files, { name: detail.name, includer: file })?.directory;
      if (directory === undefined || withDirectory(options, directory) === options) continue;
      options = withDirectory(options, directory);
      discovery.directories.push(directory);
      return true;
    }
    return false;
  }

  for (const header of topLevel) while (discovery.directories.length < MOST_DIRECTORIES && improve(header));
  return discovery;
}
