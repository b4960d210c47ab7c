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
  /** A sentence for each part of `compile` that no build file gave, and that the user has not confirmed. */
  guesses?: string[];
}

export interface ProjectSettings {
  file: string;
  /** Absent: the build file's first. */
  configuration?: string;
  /** What it last gave, which tells its options from the user's own when it is read again. */
  taken: CompileOptions;
}

export const DEFAULT_SETTINGS: Settings = {
  compile: compileOptions(),
  im: { name: 'stride' },
  pragmaPlacement: 'header',
};

export { macroName } from '../c/options/options';
