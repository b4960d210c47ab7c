/** How a workspace's settings take a build's flags, and follow them afterwards. */
import { type CompileOptions, macroName } from '../c/options/options';
import type { Project } from '../project';
import { withoutProcessor } from '../project/flags/processor';
import { STAND_IN_FOLDER } from '../project/guess/includes';
import type { Settings } from './settings';

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The build's flags win, and what the user has set besides stays. */
export function withBuildFlags(own: CompileOptions, build: CompileOptions): CompileOptions {
  const present = build.target === 'default' ? own : withoutProcessor(own);
  const settled = new Set([...build.defines.map(macroName), ...build.undefines]);
  const directories = [...build.includeDirectories, ...present.includeDirectories];
  const hasTarget = build.target !== 'default';
  const [older, newer] = [hasTarget ? {} : present.overrides, build.overrides];
  const joined = (['sizes', 'alignments', 'kinds'] as const)
    .filter((key) => older[key] && newer[key])
    .map((key) => [key, { ...older[key], ...newer[key] }]);
  const dialect = build.dialect ?? (hasTarget ? undefined : present.dialect);
  const { dialect: _replaced, ...kept } = present;
  return {
    ...kept,
    ...(dialect && { dialect }),
    target: hasTarget ? build.target : present.target,
    language: build.language === 'c++' ? 'c++' : present.language,
    overrides: { ...older, ...newer, ...Object.fromEntries(joined) },
    includeDirectories: directories.filter(
      ({ path }, at) => directories.findIndex((each) => each.path === path) === at,
    ),
    defines: [...present.defines.filter((definition) => !settled.has(macroName(definition))), ...build.defines],
    undefines: [...new Set([...present.undefines, ...build.undefines])],
    preincludes: [...new Set([...build.preincludes, ...present.preincludes])],
    noStandardIncludes: present.noStandardIncludes || build.noStandardIncludes,
    noWarnings: present.noWarnings || build.noWarnings,
    macros: present.macros || build.macros,
    documentation: present.documentation || build.documentation,
  };
}

/** `build`, with the changes that made `present` of `taken`. */
function withOwnChanges(present: CompileOptions, taken: CompileOptions, build: CompileOptions): CompileOptions {
  const without = <Item>(items: Item[], others: Item[]): Item[] =>
    items.filter((item) => !others.some((other) => isSame(item, other)));
  const merged = <Item>(of: (options: CompileOptions) => Item[]): Item[] => [
    ...without(of(build), without(of(taken), of(present))),
    ...without(without(of(present), of(taken)), of(build)),
  ];
  const chosen = <Key extends keyof CompileOptions>(key: Key): CompileOptions[Key] =>
    (isSame(present[key], taken[key]) ? build : present)[key];
  const defines = merged((options) => options.defines);
  return {
    ...present,
    target: chosen('target'),
    language: chosen('language'),
    overrides: Object.fromEntries(merged((options) => Object.entries(options.overrides))),
    includeDirectories: merged((options) => options.includeDirectories),
    defines: [...new Map(defines.map((definition) => [macroName(definition), definition])).values()],
    undefines: merged((options) => options.undefines),
    preincludes: merged((options) => options.preincludes),
  };
}

/** The settings once they follow `project`. What was guessed before goes, and what the user has set stays. */
export function following(settings: Settings, project: Project): Settings {
  const { guessed, project: before, ...rest } = settings;
  const { file, configuration, options, doubts: notes } = project;
  const record = { file, configuration, taken: options, notes };
  if (isSame(before, record)) return settings;
  const isGuessed = (path: string): boolean => path !== STAND_IN_FOLDER && !!guessed?.directories?.includes(path);
  const present = {
    ...settings.compile,
    includeDirectories: settings.compile.includeDirectories.filter(({ path }) => !isGuessed(path)),
  };
  const compile = before ? withOwnChanges(present, before.taken, options) : withBuildFlags(present, options);
  const isConfirmed = isSame(before?.notes, notes) && !guessed?.notes;
  return {
    ...rest,
    compile,
    project: record,
    guessed: {
      directories: guessed?.directories?.filter((path) => path === STAND_IN_FOLDER),
      ...(options.target === 'default' && { target: guessed?.target }),
      ...(!isConfirmed && { notes }),
    },
  };
}
