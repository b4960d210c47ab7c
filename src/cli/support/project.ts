/** `--project` and `--configuration`. */
import { resolve } from 'node:path';
import { normalizePath, relativePath } from '../../c/source/file-system';
import { NothingCompiled, type Project, ProjectError, readFirst, readProject, survey } from '../../project';
import { listed } from '../../project/model/project';
import { Failure } from './command';
import { isDirectory, nodeFiles } from './files';

const absolute = (path: string): string => normalizePath(resolve(path));

/** From the current folder, unless that means climbing out of it. */
function brief(path: string): string {
  const relative = relativePath(absolute('.'), path) || '.';
  return relative.startsWith('..') ? path : relative;
}

function read(path: string, configuration: string | undefined, say: (line: string) => void): Project {
  const request = { configuration, environment: process.env };
  const isScript = /(?:^|[\\/])(?:CMakeLists\.txt|platformio\.ini|west\.yml|prj\.conf)$/.test(path);
  if (!isScript && !isDirectory(path)) return readProject(nodeFiles, { ...request, file: absolute(path) });
  const { buildFiles, own, advice } = survey(nodeFiles, absolute(isScript ? `${path}/..` : path));
  const found = readFirst(nodeFiles, own, request);
  if (found && !(found instanceof NothingCompiled)) {
    const others = own.filter((file) => file !== found.file).map(brief);
    if (others.length > 0) say(`${brief(found.file)}: note: Took this build file. There is also ${listed(others, 3)}.`);
    return found;
  }
  const choices = buildFiles.length > 0 ? ` Name one of ${listed(buildFiles.map(brief))}.` : '';
  const kinds = 'Makefile, .cproject, .uvprojx, .ewp or compile_commands.json';
  throw new Failure(advice ?? found?.message ?? `'${path}' has no ${kinds} of its own.${choices}`);
}

/** `say` takes a line for each choice that was made, and each thing that could not be read. */
export function openProject(path: string, wanted: string | undefined, say: (line: string) => void): Project {
  try {
    const project = read(path, wanted, say);
    const { options, configuration, configurations } = project;
    const file = brief(project.file);
    const others = configurations.filter((name) => name !== configuration);
    if (wanted === undefined && others.length > 0)
      say(
        `${file}: note: Took the configuration '${configuration}'. --configuration chooses another: ${listed(others)}.`,
      );
    for (const note of project.notes) say(`${file}: ${project.doubts.includes(note) ? 'warning' : 'note'}: ${note}`);
    const includeDirectories = options.includeDirectories.map((each) => ({ ...each, path: brief(each.path) }));
    return {
      ...project,
      file,
      root: brief(project.root),
      sources: project.sources.map(brief),
      options: { ...options, includeDirectories, preincludes: options.preincludes.map(brief) },
    };
  } catch (error) {
    throw error instanceof ProjectError ? new Failure(error.message) : error;
  }
}
