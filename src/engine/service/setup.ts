/** The queries that set a workspace up: its build file, its own headers and its include directories. */
import type { FileSystem } from '../../c';
import { decodeFile } from '../../c/source/encoding';
import { baseName, directoryOf } from '../../c/source/file-system';
import { editFile } from '../../c/source/writing';
import { type Project, ProjectError, readFirst, readProject, survey } from '../../project';
import { type Chip, chipsIn } from '../../project/guess/chips';
import { type Discovery, findIncludeDirectories as discover } from '../../project/guess/discover';
import { headerDeclaring, ownHeaders, placeForInclude, programAmong } from '../../project/guess/headers';
import type { Program } from '../../project/guess/program';
import { standardHeaderOf } from '../../project/guess/standard-names';
import { isOptionsFile, kindOf } from '../../project/model/kinds';
import { readOptions, type TypedOptions } from '../../project/options-file';
import type { WorkspaceChange } from '../../workspace/workspace';
import { isSound } from '../joint';
import { projectOf, readingOf } from '../project';
import type { Session } from '../session';
import { type Ordering, planOrdering } from './in-order';
import { lacksFiles, sourceIncludes } from './source-includes';

const MOST_TICKED = 60;

const filesOf = (session: Session): FileSystem => session.inputOf(session.workspace).files;

export function findIncludeDirectories(session: Session): Discovery {
  const { files, topLevel, settings } = session.workspace;
  return discover({ files, fileSystem: filesOf(session), topLevel, options: settings.compile, chip: settings.chip });
}

export interface Finding {
  project?: Project;
  /** Why there is none, if there is more to say than that. */
  reason?: string;
  /** To ask about, where no project names the processor. */
  chips: Chip[];
}

export function findProject(session: Session): Finding {
  const { own, buildFiles, advice } = survey(filesOf(session), '.');
  let found: Project | ProjectError | undefined;
  try {
    found = readFirst(filesOf(session), own);
  } catch (error) {
    if (!(error instanceof ProjectError)) throw error;
    return { reason: error.message, chips: chipsIn(session.workspace.files) };
  }
  const project = found instanceof ProjectError ? undefined : found;
  if (project && project.options.target !== 'default') return { project, chips: [] };
  const others = buildFiles.length > 0 ? 'Only its examples, tests or libraries have build files.' : undefined;
  const reason = project
    ? `${baseName(project.file)} does not name a processor.`
    : (advice ?? (found instanceof ProjectError ? found.message : others));
  return { project, reason, chips: chipsIn(session.workspace.files) };
}

export interface FlagsRequest {
  file: string;
  /** Of a file that is not in the workspace yet. */
  bytes?: Uint8Array;
  /** The bytes were pasted: they may be a build's log, or only options. */
  isPasted?: boolean;
  configuration?: string;
}

export type Flags = TypedOptions & { project?: Project };

/** Throws a sentence. */
export function readFlags(session: Session, { file, bytes, isPasted, configuration }: FlagsRequest): Flags {
  const present = filesOf(session);
  const files: FileSystem = {
    read: (path) => (path === file && bytes) || present.read(path),
    list: (directory) => [
      ...new Set([...present.list(directory), ...(directory === directoryOf(file) ? [baseName(file)] : [])]),
    ],
  };
  const { text, binary } = decodeFile(files.read(file) ?? new Uint8Array());
  if (binary) throw new ProjectError(`${baseName(file)} is not text.`);
  const isOptions = isPasted || !kindOf(file) ? !/^\s*[[{]|\.(?:c|cc|cpp|cxx)["']?(?:\s|$)/.test(text) : false;
  if (isOptionsFile(file) || (isOptions && !/\.(?:mk|mak)$|makefile/i.test(file)))
    return readOptions(files, isPasted ? '' : file, text);
  const project = readProject(files, { file, configuration });
  return { project, options: project.options, notes: project.notes, topLevel: [] };
}

/** What the workspace's build file says by now, or why it cannot be read. */
export function currentProject(session: Session): Project | string | undefined {
  const { project } = session.workspace.settings;
  const reading = project && readingOf(session, project.file, project.configuration);
  return reading instanceof ProjectError ? reading.message : reading;
}

function programOf(session: Session): Program | undefined {
  const { files, settings } = session.workspace;
  const project = projectOf(session);
  return project ? { ...project, options: settings.compile } : programAmong(files);
}

export function findOwnHeaders(session: Session): string[] {
  const program = programOf(session);
  if (!program) return [];
  const found = ownHeaders(session.workspace.files, program);
  const inactive = projectOf(session) ? sourceIncludes(session, program, found).inactive : [];
  return found.filter((path) => !inactive.includes(path)).slice(0, MOST_TICKED);
}

export function orderHeaders(session: Session): Ordering | undefined {
  const program = programOf(session);
  return program && planOrdering(session, program);
}

/** The top-level headers that do not compile, where others do. What is missing for one must still show. */
export function brokenHeaders({ build }: Session): string[] {
  const broken = build.models.filter((model) => !isSound(model)).filter(({ unit }) => !lacksFiles(unit));
  return broken.length === build.models.length ? [] : broken.map(({ unit }) => unit.path);
}

/** Makes `file` include the header that declares `name`. Undefined if no header does. */
export function planInclude(
  { workspace }: Session,
  file: string,
  name: string,
): { line: string; change: WorkspaceChange } | undefined {
  const standard = standardHeaderOf(name);
  const own = standard ? undefined : headerDeclaring(workspace.files, name, file, workspace.settings.compile);
  const bytes = workspace.files.get(file);
  if (!bytes || !(standard ?? own)) return undefined;
  const line = standard ? `#include <${standard}>` : `#include "${own}"`;
  const start = placeForInclude(decodeFile(bytes).text);
  return { line, change: { write: new Map([[file, editFile(bytes, [{ start, end: start, text: `${line}\n` }])]]) } };
}
