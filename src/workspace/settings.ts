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
