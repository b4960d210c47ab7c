/**
 * Finds include directories by preprocessing the top-level headers and following the first `#include` that fails,
 * again and again. So only includes that are in force count, and a directory is added only if a header needs it.
 */
import { type CompileOptions, Compiler, type FileSystem, type PresetName } from '../../c';
import { sameBytes } from '../../c/source/file-system';
import { presetOfTriplet } from '../flags/processor';
import { isAside } from '../model/ownership';
import { below } from '../model/paths';
import { chipFolders, isFor } from './chips';
import {
  type Candidate,
  candidatesFor,
  type Files,
  type MissingInclude,
  STAND_IN_FOLDER,
  sharedFolders,
  withDirectory,
} from './includes';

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

interface Situation {
  files: Files;
  fileSystem: FileSystem;
  topLevel: readonly string[];
  options: CompileOptions;
  /** The one that the user named. */
  chip?: string;
}

/** The candidate to take without asking: the only one for this chip and this program, or one of several copies. */
function certainCandidate(
  { files, topLevel, options, chip }: Situation,
  missing: MissingInclude,
): Candidate | undefined {
  const inUse = [missing.includer, ...topLevel, ...options.includeDirectories.map(({ path }) => `${path}/`)];
  const foldersInUse = new Set(inUse.flatMap((path) => path.split('/')));
  const isOurs = (folder: string): boolean => foldersInUse.has(folder) || (!!chip && isFor(chip, folder));
  const chipsIn = ({ directory }: Candidate): string[] =>
    directory.split('/').filter((folder) => chipFolders(files).has(folder));
  const isBeside = ({ directory }: Candidate): boolean =>
    inUse.some(
      (used) =>
        !isAside(
          `${directory}/`
            .split('/')
            .slice(sharedFolders(used, `${directory}/`))
            .join('/'),
        ),
    );
  const all = candidatesFor(files, missing).filter(isBeside);
  const ours = all.filter((candidate) => chipsIn(candidate).every(isOurs));
  const isCopy = ({ path }: Candidate): boolean => sameBytes(files.get(path), files.get(ours[0].path));
  return ours.every(isCopy) ? ours[0] : undefined;
}

export function findIncludeDirectories(situation: Situation): Discovery {
  const compiler = new Compiler(situation.fileSystem);
  const discovery: Discovery = { directories: [] };
  let { options } = situation;

  function improve(header: string): boolean {
    const { diagnostics, files: read } = compiler.preprocess(header, options, { lineMarkers: false });
    const target = options.target === 'default' && read.map(presetFor).find((preset) => preset !== undefined);
    if (target) {
      options = { ...options, target };
      discovery.target = target;
      return true;
    }
    const wanted = [
      ...read.flatMap((path) => below(STAND_IN_FOLDER, path) ?? []).map((name) => ({ name, includer: header })),
      ...diagnostics.flatMap(({ detail, file }) =>
        detail?.kind === 'missing-include' ? { name: detail.name, includer: file } : [],
      ),
    ];
    for (const missing of wanted) {
      const directory = certainCandidate({ ...situation, options }, missing)?.directory;
      if (directory === undefined || withDirectory(options, directory) === options) continue;
      options = withDirectory(options, directory);
      discovery.directories.push(directory);
      return true;
    }
    return false;
  }

  for (const header of situation.topLevel) while (discovery.directories.length < MOST_DIRECTORIES && improve(header));
  return discovery;
}
