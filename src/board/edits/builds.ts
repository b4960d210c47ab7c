/** Where `firmware/` goes in each kind of project, and what its build must be told. */
import { baseName, type FileSystem, MemoryFileSystem, relativePath } from '../../c/source/file-system';
import type { Project } from '../../project';
import { below, folderOf, inFolder, isSketch } from '../../project/model/paths';
import { projectIfReadable } from '../../project/read';
import type { Platform } from '../survey/board';
import { closing } from '../survey/code';
import type { Survey } from '../survey/survey';
import { afterLine, indentAt, type Step, withSteps } from './steps';

/** What a build must take in, by name within the folder. */
export interface Additions {
  sources: string[];
}

export interface BuildPlan {
  /** Where the files go. */
  folder: string;
  steps(additions: Additions): Step[];
  /** What gives the linker a response file, where that is known. */
  linkWith?(name: string): Step[];
}

interface Context {
  survey: Survey;
  platform?: Platform;
  /** The file that has the entry. */
  main: string;
}

const FOLDER = 'firmware';
const escaped = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
export const pathFrom = (folder: string, path: string): string => relativePath(folder || '.', path);

function inWords(folder: string, root: string, words: (files: string) => string): BuildPlan {
  const listed = (sources: string[]): string =>
    sources.map((name) => pathFrom(root, inFolder(folder, name))).join(' and ');
  return { folder, steps: ({ sources }) => [{ words: words(listed(sources)) }] };
}

const extensionOf = (name: string): string => name.slice(name.lastIndexOf('.') + 1);

const unasked = (folder: string): BuildPlan => ({ folder, steps: () => [] });

const withoutComments = (text: string): string => text.replace(/(?<!\\)#.*/g, (comment) => ' '.repeat(comment.length));

const ASSIGNMENT = /^( *)(?:export +|override +)?([\w.$(){}-]+)[ \t]*(?:[+?]|::?)?=((?:.*\\(?:\r\n?|\n))*.*)/gm;

/** At the Makefile's end, where no later assignment undoes it. */
function linkingByMake(survey: Survey, makefile: string, folder: string): BuildPlan['linkWith'] {
  const text = survey.text(makefile);
  const used = [...withoutComments(text).matchAll(/\$[({](\w*L(?:D|INK|INKER)?_?(?:FLAGS|OPTS|OPTIONS))[)}]/g)].map(
    ([, name]) => name,
  );
  const variable = used.includes('LDFLAGS') ? 'LDFLAGS' : (used.find((name) => /(?:^|_)L/.test(name)) ?? 'LDFLAGS');
  return (name) => [
    {
      line: `${variable} += @${pathFrom(folderOf(makefile), inFolder(folder, name))}`,
      path: makefile,
      words: 'At the end',
      place: afterLine(text, text.length),
    },
  ];
}

/** Whether the Makefile, with the plan's lines, compiles a source in the plan's folder. */
function compilesWith(survey: Survey, project: Project, { folder, steps }: BuildPlan): boolean {
  const name = 'scl-trial.c';
  const lines = steps({ sources: [name] });
  // What is left to the user cannot be tried.
  if (lines.some(({ place }) => !place)) return true;
  const { files } = survey.input;
  const changed = new MemoryFileSystem({ [inFolder(folder, name)]: '' });
  for (const path of new Set(lines.flatMap((step) => step.path ?? []))) {
    const own = lines.filter((step) => step.path === path);
    changed.write(path, withSteps(files.read(path) ?? new Uint8Array(), own, lines));
  }
  const tried: FileSystem = {
    read: (path) => changed.read(path) ?? files.read(path),
    list: (path) => [...new Set([...files.list(path), ...changed.list(path)])],
  };
  return projectIfReadable(tried, project)?.sources.includes(inFolder(folder, name)) ?? false;
}

/** The likeliest way that the Makefile is seen to follow, where it is the project's build file. */
function make(context: Context, makefile: string): BuildPlan {
  const { survey, main } = context;
  const { root, input } = survey;
  const project = input.project?.file === makefile ? input.project : undefined;
  const ways = [...(project ? [unasked(folderOf(main))] : []), ...waysOfMake(context, makefile)];
  return (
    ways.find((way) => !project || compilesWith(survey, project, way)) ??
    inWords(inFolder(root, FOLDER), root, (files) => `Add ${files} to the sources of ${baseName(makefile)}.`)
  );
}

/** The sources are added to a variable that has the main file, spelled as that is. */
function* waysOfMake({ survey, main }: Context, makefile: string): Generator<BuildPlan> {
  const home = folderOf(makefile);
  const parts = [...new Set([makefile, ...survey.near(/\.(?:mk|mak)$/i)])].map((path) => ({
    path,
    code: withoutComments(survey.text(path)),
  }));
  const all = parts.map(({ code }) => code).join('\n');
  const [, stem, extension] = /^(.*)\.(\w+)$/.exec(baseName(main)) ?? [];
  const beside = folderOf(main);
  const assignments = parts.flatMap(({ path, code }) =>
    [...code.matchAll(ASSIGNMENT)].map(({ 0: whole, 1: indent, 2: variable, 3: value, index }) => ({
      path,
      variable,
      value,
      place: afterLine(code, index + whole.length, indent),
    })),
  );
  for (const ending of [extension, 'o']) {
    const word = new RegExp(
      `(?<=^|[\\s,])((?:\\$[({]\\w+[)}]|[^\\s,()])*?)(?<![\\w-])${escaped(stem)}\\.${ending}(?=[\\s\\\\]|$)`,
    );
    for (const withMain of assignments) {
      const { value } = withMain;
      const prefix = word.exec(value)?.[1];
      if (prefix === undefined || /\$[({](?:filter-out|addprefix|shell)\b/.test(value)) continue;
      // The rules may know only the folders that the project has, and then the files go where the main one is.
      const isPlain = ending !== 'o' && prefix.replace(/^\.\//, '') + baseName(main) === pathFrom(home, main);
      const takesAnyFolder =
        /vpath.*\$[({]dir\b/i.test(all) ||
        (/:\s*%\.c\b/.test(all) && /mkdir.*(?:@D|dir \$@)/.test(all)) ||
        !/%\.c\b|\.o\b/.test(all);
      const spelled = (name: string, folder: string): string =>
        folder === beside
          ? prefix + (ending === 'o' ? name.replace(/\w+$/, 'o') : name)
          : pathFrom(home, inFolder(folder, name));
      // C and C++ have a list each, as a rule.
      const listFor = (kind: string) =>
        ending === 'o' || kind === extension
          ? withMain
          : assignments.find(
              (each) =>
                each.variable !== withMain.variable && new RegExp(`\\w\\.${kind}(?=[\\s\\\\]|$)`).test(each.value),
            );
      const stepsFor = ({ sources }: Additions, folder: string): Step[] =>
        [...new Set(sources.map(extensionOf))].map((kind) => {
          const files = sources.filter((name) => extensionOf(name) === kind).map((name) => spelled(name, folder));
          const list = listFor(kind);
          if (!list) return { words: `Have ${baseName(makefile)} compile and link ${files.join(' and ')}.` };
          const { path, variable, place } = list;
          return { line: `${variable} += ${files.join(' ')}`, path, words: `After ${variable}`, place };
        });
      for (const folder of isPlain && takesAnyFolder ? [inFolder(survey.root, FOLDER), beside] : [beside])
        yield { folder, steps: (additions) => stepsFor(additions, folder) };
    }
  }
  // A pattern takes them in if it searches, names their folder, or may do so through a variable.
  const patterns = [...all.matchAll(/\$[({](?:wildcard|(shell\s+find|call\s+rwildcard))\b(.*?)\*\.c\b/g)];
  const folderWord = pathFrom(home, main).slice(0, -baseName(main).length);
  if (
    patterns.some(
      ([, searches, lead]) =>
        searches || /[$*]/.test(lead) || lead.split(/\s/).at(-1)?.replace(/^\.\//, '') === folderWord,
    )
  )
    yield unasked(beside);
}

/** The calls of these CMake commands, with their arguments. */
function commands(text: string, names: string): { start: number; end: number; words: string[] }[] {
  const code = withoutComments(text);
  return [...code.matchAll(new RegExp(`^[ \\t]*(?:${names})\\s*\\(`, 'gim'))].flatMap(({ 0: head, index: start }) => {
    const end = closing(code, start + head.length - 1);
    return end < 0
      ? []
      : {
          start,
          end,
          words: code
            .slice(start + head.length, end)
            .trim()
            .split(/\s+/),
        };
  });
}

/** The command that declares the program, and its target's name, where an SDK fixes them. */
const CMAKE_FORMS: Partial<Record<Platform, { declares: string; target?: string }>> = {
  zephyr: { declares: 'project', target: 'app' },
  'esp-idf': { declares: 'idf_component_register', target: `\${COMPONENT_LIB}` },
};

function cmake({ survey, platform, main }: Context): BuildPlan | undefined {
  const { declares, target: fixed } = (platform && CMAKE_FORMS[platform]) ?? { declares: 'add_executable' };
  for (const path of survey.near(/^CMakeLists\.txt$/)) {
    const text = survey.text(path);
    const found = commands(text, declares);
    const hasMain = ({ words }: { words: string[] }): boolean =>
      words.some((word) => baseName(word.replaceAll('"', '')) === baseName(main));
    const declarations = found.some(hasMain) ? found.filter(hasMain) : found.slice(0, 1);
    if (declarations.length === 0) continue;
    const steps = ({ sources }: Additions): Step[] =>
      declarations.flatMap(({ start, end, words }) => {
        const files = sources.map((name) => `${FOLDER}/${name}`).join(' ');
        // A component that names what it requires gets nothing else.
        const isStrict = platform === 'esp-idf' && words.some((word) => /REQUIRES$/.test(word));
        const lines = [
          `target_sources(${fixed ?? words[0]} PRIVATE ${files})`,
          ...(isStrict ? ['idf_component_optional_requires(PRIVATE driver esp_driver_uart esp_timer)'] : []),
        ];
        const place = afterLine(text, end, indentAt(text, start));
        return lines.map((line) => ({ line, path, words: `After ${declares}`, place }));
      });
    // An SDK links the program itself, with what its parts ask for.
    const linkWith = (name: string): Step[] =>
      declarations.map(({ start, end, words }) => {
        const target = platform === 'zephyr' ? 'zephyr_interface' : (fixed ?? words[0]);
        const line = `target_link_options(${target} ${fixed ? 'INTERFACE' : 'PRIVATE'} "@\${CMAKE_CURRENT_SOURCE_DIR}/${FOLDER}/${name}")`;
        return { line, path, words: `After ${declares}`, place: afterLine(text, end, indentAt(text, start)) };
      });
    return { folder: inFolder(folderOf(path), FOLDER), steps, linkWith };
  }
  return undefined;
}

function ide({ survey, main }: Context, kind: string): BuildPlan | undefined {
  const { root } = survey;
  const folder = inFolder(root, FOLDER);
  if (kind === 'keil')
    return inWords(
      folder,
      root,
      (files) =>
        `In µVision’s Project window, right-click a group, choose Add Existing Files to Group, and pick ${files}.`,
    );
  if (kind === 'iar')
    return inWords(folder, root, (files) => `In Embedded Workbench, choose Project > Add Files, and pick ${files}.`);
  if (kind !== 'eclipse') return undefined;
  // CubeIDE compiles all of a source folder. A project that links its files one by one lies apart from them.
  const isLinked = !survey.near(/^\.cproject$/).some((path) => below(folderOf(path), main) !== undefined);
  return isLinked
    ? inWords(
        folder,
        root,
        (files) => `In the IDE, drag ${files} onto a source folder of the project, and choose Link to files.`,
      )
    : inWords(
        inFolder(folderOf(main), FOLDER),
        root,
        (files) => `Refresh the project in the IDE (F5), which then compiles ${files}.`,
      );
}

function withLinking(context: Context, { kind, file }: { kind: string; file: string }): BuildPlan | undefined {
  const plan = kind === 'make' ? make(context, file) : ide(context, kind);
  if (!plan) return undefined;
  if (kind === 'make') return { ...plan, linkWith: linkingByMake(context.survey, file, plan.folder) };
  // Arm's and IAR's linkers need no option.
  if (kind !== 'eclipse') return { ...plan, linkWith: () => [] };
  // It links in the configuration's own folder.
  const words = 'In Properties > C/C++ Build > Settings > Linker > Miscellaneous > Other flags';
  const lineFor = (name: string): string => `@../${pathFrom(folderOf(file), inFolder(plan.folder, name))}`;
  const isDone = (name: string): boolean => context.survey.text(file).includes(name);
  return { ...plan, linkWith: (name) => [{ line: lineFor(name), words, done: isDone(name) }] };
}

const KINDS: [string, RegExp][] = [
  ['make', /^(?:GNU)?makefile$/i],
  ['eclipse', /^\.cproject$/],
  ['keil', /\.uvprojx?$/i],
  ['iar', /\.ewp$/i],
];

export function buildPlan(context: Context): BuildPlan {
  const { survey, platform, main } = context;
  const { project } = survey.input;
  // A sketch's subfolders cannot include its headers.
  if (platform === 'arduino' && survey.list(folderOf(main)).some(isSketch)) return unasked(folderOf(main));
  const isByCmake = platform === 'zephyr' || platform === 'esp-idf';
  const named = KINDS.some(([kind]) => kind === project?.kind) && !isByCmake ? project : undefined;
  if (!named && !isByCmake && survey.near(/^platformio\.ini$/).length > 0)
    return unasked(inFolder(folderOf(main), FOLDER));
  const found = named ?? KINDS.flatMap(([kind, name]) => survey.near(name).map((file) => ({ kind, file })))[0];
  const byCmake = cmake(context);
  const other = found && withLinking(context, found);
  // A project may keep a Makefile beside its CMake, and be built by either.
  if (byCmake && found?.kind === 'make' && other?.folder === byCmake.folder) {
    const steps = (additions: Additions): Step[] => [
      ...other.steps(additions).filter(({ place }) => place),
      ...byCmake.steps(additions),
    ];
    return { ...byCmake, steps };
  }
  const folder = inFolder(survey.root, FOLDER);
  return (
    (named ? other : (byCmake ?? other)) ??
    inWords(folder, survey.root, (files) => `Add ${files} to the build’s sources, with its own flags.`)
  );
}
