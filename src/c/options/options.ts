import type { Dialect, PresetName, TargetOverrides } from './target';

export interface IncludeDirectory {
  path: string;
  /** Given with `--sys_include`. */
  system: boolean;
}

/** Plain JSON. */
export interface CompileOptions {
  target: PresetName;
  language: 'c' | 'c++';
  /** Absent: the preset's. */
  dialect?: Dialect;
  overrides: TargetOverrides;
  /** In search order. The built-in headers come last. */
  includeDirectories: IncludeDirectory[];
  /** Each as it follows `-D`. They apply after `undefines`. */
  defines: string[];
  undefines: string[];
  preincludes: string[];
  /** Leaves out the built-in headers. */
  noStandardIncludes: boolean;
  noWarnings: boolean;
  /** `--macros` and `--documentation`: what to store. The front end always keeps both. */
  macros: boolean;
  documentation: boolean;
}

/** The defaults, with `changes` applied. */
export function compileOptions(changes: Partial<CompileOptions> = {}): CompileOptions {
  return {
    target: 'default',
    language: 'c',
    overrides: {},
    includeDirectories: [],
    defines: [],
    undefines: [],
    preincludes: [],
    noStandardIncludes: false,
    noWarnings: false,
    macros: false,
    documentation: false,
    ...changes,
  };
}

/** Adds the system directories that the dialect's own compiler takes from the environment. */
export function withEnvironmentIncludes(
  options: CompileOptions,
  environment: Record<string, string | undefined>,
): CompileOptions {
  if (options.noStandardIncludes) return options;
  const gnu = ['CPATH', options.language === 'c' ? 'C_INCLUDE_PATH' : 'CPLUS_INCLUDE_PATH'];
  const variables = options.dialect === 'microsoft' ? ['INCLUDE'] : options.dialect === 'gnu' ? gnu : [];
  const added = variables
    .flatMap((name) => environment[name]?.split(name === 'INCLUDE' ? ';' : /;|:(?!\\)/) ?? [])
    .filter((path) => path !== '')
    .map((path) => ({ path, system: true }));
  return { ...options, includeDirectories: [...options.includeDirectories, ...added] };
}

/** The name in a definition such as `RATE=10` or `MAX(a,b)=...`. */
export const macroName = (definition: string): string => definition.split(/[=(]/)[0];
