import { type CompileOptions, compileOptions } from '../c/options/options';
import type { ImOptions } from '../im/options';

/** Plain JSON. */
export interface Settings {
  compile: CompileOptions;
  im: ImOptions;
  /** Where wizards write: into the header itself, or into a `<name>_scl.h` beside it. */
  pragmaPlacement: 'header' | 'companion';
  /** The build file that `compile` follows. */
  project?: ProjectSettings;
  /** The chip that the user named, where no build file does. It tells whose folders to take. */
  chip?: string;
  guessed?: Guessed;
  watch?: WatchList;
}

/** What the Watch panel shows. It is no part of a compile, or of Undo. */
export interface WatchList {
  /** The table's entries. */
  paths: string[];
  /** Those of them, and of their parts, that are sampled. */
  plotted: string[];
  /** The arguments and results that are plotted from the trace. */
  traced: string[];
  /** In milliseconds. */
  period: number;
}

/** By identity, as Undo and the compiler compare settings. */
export function sameButForWatch(a: Settings, b: Settings): boolean {
  const keys = Object.keys({ ...a, ...b }) as (keyof Settings)[];
  return keys.every((key) => key === 'watch' || a[key] === b[key]);
}

export interface ProjectSettings {
  file: string;
  configuration: string;
  /** What it last gave, which tells its options from the user's own when it is read again. */
  taken: CompileOptions;
  notes: string[];
}

/** The parts of `compile` that no build file gave, and that the user has not confirmed. */
export interface Guessed {
  target?: CompileOptions['target'];
  directories?: string[];
  /** What could not be read of the build file. */
  notes?: string[];
}

/** The guesses that are still in force. */
export function guessesOf({
  compile,
  guessed = {},
}: Settings): Required<Omit<Guessed, 'target'>> & { target: boolean; any: boolean } {
  const target = guessed.target === compile.target;
  const directories = compile.includeDirectories
    .map(({ path }) => path)
    .filter((path) => guessed.directories?.includes(path));
  const { notes = [] } = guessed;
  return { target, directories, notes, any: target || directories.length + notes.length > 0 };
}

export const DEFAULT_SETTINGS: Settings = {
  compile: compileOptions(),
  im: { name: 'stride' },
  pragmaPlacement: 'header',
};
