import type { CompileOptions } from '../../c/options/options';
import type { BuildKind } from './kinds';

/** What a build file says. Plain data, with paths as the file system that it was read from takes them. */
export interface Project {
  file: string;
  kind: BuildKind;
  /** The folder that holds the project's own files. It is above `file` where an IDE or a build has a subfolder. */
  root: string;
  /** An IDE's configurations, a Makefile's goals, or a database's targets. */
  configurations: string[];
  configuration: string;
  options: CompileOptions;
  /** The C and C++ files that it compiles, as far as they are there. */
  sources: string[];
  /** Whose linker it uses. GCC and Clang count as `gnu`, and both of Keil's compilers as `arm`. */
  toolchain: 'gnu' | 'arm' | 'iar' | 'other';
  /** It optimizes at link time. */
  lto: boolean;
  /** A sentence for each thing that could not be read, or was assumed. */
  notes: string[];
  /** Those of the notes that may bear on the target, the macros or the include directories. */
  doubts: string[];
}

/** One run of a compiler. An IDE's settings are turned into these too. */
export interface Command {
  /** The compiler comes first. */
  words: readonly string[];
  directory: string;
  /** Absolute. Empty where only the flags are known. */
  sources: readonly string[];
}

/** What each kind of build file is read into. */
export interface Build {
  /** The likeliest comes first. */
  configurations: string[];
  configuration: string;
  /** The chosen configuration's. One of them gives the options. */
  commands: Command[];
  /** Sources that other commands compile for the same program. */
  libraries?: string[];
}

/** A build file that is refused. The message is a plain sentence that names the cause. */
export class ProjectError extends Error {
  override name = 'ProjectError';
}

/** A build file in good order that is for something else, such as the documents. */
export class NothingCompiled extends ProjectError {}

/** Up to `most` names in a sentence, and how many more there are. */
export function listed(names: Iterable<string>, most = 5): string {
  const all = [...names];
  return all.slice(0, most).join(', ') + (all.length > most ? ` and ${all.length - most} more` : '');
}

export function chooseConfiguration(names: readonly string[], wanted: string | undefined): string {
  const isSame = (name: string): boolean => name.toLowerCase() === wanted?.toLowerCase();
  const name = wanted === undefined ? names[0] : names.includes(wanted) ? wanted : names.find(isSame);
  if (name !== undefined) return name;
  if (names.length === 0) throw new NothingCompiled('It has no configuration that compiles C or C++.');
  throw new ProjectError(`It has no configuration '${wanted}'. It has ${listed(names, 20)}.`);
}
