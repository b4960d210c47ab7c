/** Finds the build file of a folder. */
import { baseName, directoryOf, type FileSystem, joinPath, relativePath } from '../c/source/file-system';
import { BUILD_KINDS, kindOf } from './model/kinds';
import { homeOf, isAside, isVendors } from './model/ownership';
import { NothingCompiled, type Project } from './model/project';
import { Tree } from './model/tree';
import { type ProjectRequest, readProject } from './read';

const DEEPEST = 9;
const MOST_TRIES = 6;
const GENERATED = /^# CMAKE generated file|^# Automatically-generated file/m;

export interface Survey {
  /** Every build file, the likeliest first. */
  buildFiles: string[];
  /** Those of the folder's own project, as opposed to its libraries, tests and examples. */
  own: string[];
  /** For a project whose tool has not written a database yet: a sentence with the command that does. */
  advice?: string;
}

function commandFor(tree: Tree, file: string): string {
  const home = directoryOf(file);
  const text = tree.text(file) ?? '';
  if (baseName(file) === 'platformio.ini') return 'pio run -t compiledb';
  if (/find_package\s*\(\s*Zephyr/i.test(text) || tree.has(joinPath(home, 'prj.conf')))
    return 'west build -b BOARD -- -DCMAKE_EXPORT_COMPILE_COMMANDS=ON';
  if (/IDF_PATH/.test(text)) return 'idf.py reconfigure';
  // Without its preset, CubeMX's project is configured for the PC's compiler.
  const presets = tree.text(joinPath(home, 'CMakePresets.json'))?.split('"configurePresets"')[1] ?? '';
  const preset = /"name"\s*:\s*"([\w.-]+)"(?![^{}]*"hidden"\s*:\s*true)/.exec(presets)?.[1];
  return `cmake ${preset ? `--preset ${preset}` : '-B build'} -DCMAKE_EXPORT_COMPILE_COMMANDS=ON`;
}

export function survey(files: FileSystem, folder: string): Survey {
  const tree = new Tree(files, folder);
  const paths = tree.walk(tree.top, DEEPEST);
  // A folder that holds only one other, as a dropped one does, is no level of its own.
  let top = tree.top;
  while (tree.list(top).length === 1 && tree.list(joinPath(top, tree.list(top)[0])).length > 0 && top.length < 1000)
    top = joinPath(top, tree.list(top)[0]);
  const describe = (path: string) => {
    const inside = relativePath(top, path);
    const kind = BUILD_KINDS.findIndex(([each]) => each === kindOf(path));
    const isOwn = !isVendors(inside) && !isAside(inside);
    return { path, isOwn, depth: homeOf(path).split('/').length, order: [kind, path.split('/').length, path.length] };
  };
  const byLikelihood = (a: ReturnType<typeof describe>, b: typeof a): number =>
    Number(b.isOwn) - Number(a.isOwn) ||
    a.depth - b.depth ||
    (a.order.map((each, at) => each - b.order[at]).find(Boolean) ?? 0);
  const found = paths
    .filter(
      (path) => kindOf(path) && !(kindOf(path) === 'make' && GENERATED.test(tree.text(path)?.slice(0, 400) ?? '')),
    )
    .map(describe)
    .sort(byLikelihood);
  const [tool] = paths
    .filter((path) => /\/(?:platformio\.ini|CMakeLists\.txt)$/.test(path))
    .sort((a, b) => Number(a.endsWith('.txt')) - Number(b.endsWith('.txt')))
    .map((path) => ({ ...describe(path), order: [] }))
    .filter(({ isOwn }) => isOwn)
    .sort(byLikelihood);
  const own = found.filter(
    ({ isOwn, depth, path }) => isOwn && (!tool || depth <= tool.depth || kindOf(path) === 'database'),
  );
  const outer = (list: typeof found): string[] => list.map(({ path }) => tree.outer(path));
  const advice =
    tool &&
    `${baseName(tool.path)} is not read. Write a compile_commands.json with “${commandFor(tree, tool.path)}”, and with the options that you usually add.`;
  return { buildFiles: outer(found), own: outer(own), advice };
}

/** Reads the first build file that compiles for a known processor, or else the first that compiles at all. */
export function readFirst(
  files: FileSystem,
  candidates: readonly string[],
  request: Omit<ProjectRequest, 'file'> = {},
): Project | NothingCompiled | undefined {
  const outcomes: (Project | NothingCompiled)[] = [];
  for (const file of candidates.slice(0, MOST_TRIES)) {
    try {
      const project = readProject(files, { ...request, file });
      if (project.options.target !== 'default') return project;
      outcomes.push(project);
    } catch (error) {
      if (error instanceof NothingCompiled) outcomes.push(error);
      else if (outcomes.every((outcome) => outcome instanceof NothingCompiled)) throw error;
    }
  }
  return outcomes.find((outcome) => !(outcome instanceof NothingCompiled)) ?? outcomes[0];
}
