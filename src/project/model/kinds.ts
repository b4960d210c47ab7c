/** Build files, by their names. */

export type BuildKind = 'database' | 'make' | 'eclipse' | 'keil' | 'iar' | 'log';

/** Of several in one project, the first is taken. */
export const BUILD_KINDS: [BuildKind, RegExp][] = [
  ['database', /(?:^|\/)compile_commands[^/]*\.json$/i],
  ['make', /(?:^|\/)(?:GNU)?makefile$/i],
  ['eclipse', /(?:^|\/)\.cproject$/],
  ['keil', /\.uvprojx?$/i],
  ['iar', /\.ewp$/i],
  ['log', /(?:^|\/)(?:build|make)[^/]*\.log$/i],
];

export const kindOf = (path: string): BuildKind | undefined => BUILD_KINDS.find(([, name]) => name.test(path))?.[0];

export const isOptionsFile = (path: string): boolean =>
  /\.(?:s2scompile|opts?|options|rsp|via)$|(?:^|\/)(?:compile_flags|[^/]*options[^/]*)\.txt$/i.test(path);

/** What those include, and what shows that a build could write one. */
const PART =
  /\.(?:mk|mak|make|xcl)$|(?:^|\/)(?:makefile[._-][^/]*|make\.\w+|\.project|\.config|CMakeLists\.txt|CMakePresets\.json|platformio\.ini|prj\.conf|\w*flags)$/i;

/** Any file that reading a project may need. */
export const isBuildFile = (path: string): boolean => !!kindOf(path) || isOptionsFile(path) || PART.test(path);
