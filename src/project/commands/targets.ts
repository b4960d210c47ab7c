/** Sorts the commands of a whole build into configurations: CMake's targets, or else the sets of flags. */
import { baseName } from '../../c/source/file-system';
import { readFlags } from '../flags/command';
import { isAside, isGenerated, isMain, isVendors } from '../model/ownership';
import { below } from '../model/paths';
import { type Build, type Command, chooseConfiguration } from '../model/project';
import type { Tree } from '../model/tree';

const MAIN = /^(?:(?:int|void|extern "C" \w+)\s+)?main\s*\(|^void\s+setup\s*\(/m;
/** Outside ESP-IDF it is a function like any other. */
const APP_MAIN = /^(?:extern "C" )?void\s+app_main\s*\(/m;
const MOST_GLANCES = 400;

const sourcesOf = (commands: readonly Command[]): string[] => commands.flatMap(({ sources }) => sources);

function group<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** The sets that compile the project's `main` come first, then those with most of its own files. */
function ranked(tree: Tree, root: string, sets: Command[][]): { commands: Command[]; hasMain: boolean }[] {
  let glances = 0;
  const scored = sets.map((commands) => {
    const sources = sourcesOf(commands);
    const own = sources.flatMap((source) => {
      const path = tree.locate(source) ?? '';
      const inside = below(root, path);
      return inside && !isVendors(inside) ? { path, isAside: isAside(inside) || isGenerated(inside) } : [];
    });
    const isEsp = commands[0].words.some((word) => /^-DESP_PLATFORM|-esp\w*-elf-/.test(word));
    const hasEntry = (text = ''): boolean => MAIN.test(text) || (isEsp && APP_MAIN.test(text));
    const mains = own.filter(({ path }) => isMain(path) || (glances++ < MOST_GLANCES && hasEntry(tree.text(path))));
    const central = (files: typeof own): number => files.filter((file) => !file.isAside).length;
    return { commands, hasMain: mains.length > 0, score: [Math.sign(central(mains)), central(own), sources.length] };
  });
  return scored.sort((a, b) => b.score.map((each, at) => each - a.score[at]).find(Boolean) ?? 0);
}

const byFlags = (tree: Tree, commands: readonly Command[]): Command[][] => {
  const keys = new Map<string, string>();
  // Most commands differ only in the files that they name.
  const keyOf = (command: Command): string => {
    const flags = command.words.filter((word) => !/\.(?:c|cc|cpp|cxx|o|obj|d|lst|su)$/i.test(word) || /^-D/.test(word));
    const text = [command.directory, command.sources[0]?.endsWith('.c'), ...flags].join(' ');
    const key = keys.get(text) ?? JSON.stringify(readFlags(tree, command).options);
    keys.set(text, key);
    return key;
  };
  return [...group(commands, keyOf).values()];
};

/**
 * The command whose flags the project's own C is compiled with, and the sources that go with it. A library that is
 * built for many chips has sources in common between them, and only the build that is most like that command counts.
 */
export function leadingCommand(
  tree: Tree,
  root: string,
  commands: readonly Command[],
): { lead: Command; sources: string[] } {
  const sets = ranked(tree, root, byFlags(tree, commands)).map((set) => set.commands);
  const [[lead]] = sets;
  const words = new Set(lead.words);
  const likeness = ([first]: Command[]): number =>
    first.words.filter((word) => /^-[Dm]/.test(word) && words.has(word)).length;
  const sources = new Set<string>();
  for (const set of sets.toSorted((a, b) => likeness(b) - likeness(a)).map(sourcesOf))
    if (!set.some((source) => sources.has(source))) for (const source of set) sources.add(source);
  return { lead, sources: [...sources] };
}

export function buildOfCommands(tree: Tree, root: string, commands: readonly Command[], wanted?: string): Build {
  tree.align(sourcesOf(commands));
  const targetOf = ({ words }: Command): string =>
    words.flatMap((word) => /CMakeFiles[\\/](?:__idf_)?([^\\/]+)\.dir[\\/]/.exec(word)?.[1] ?? []).at(0) ?? '';
  const targets = group(commands, targetOf);
  const sets = [...targets].flatMap(([target, set]) => (target ? [set] : byFlags(tree, set)));
  const named = new Map<string, { commands: Command[]; hasMain: boolean }>();
  for (const set of ranked(tree, root, sets)) {
    const names = sourcesOf(set.commands).map(baseName);
    const name = targetOf(set.commands[0]) || (names.find((each) => each.startsWith('main.')) ?? names[0] ?? 'default');
    let free = name;
    for (let n = 2; named.has(free); n++) free = `${name}#${n}`;
    named.set(free, set);
  }
  const configuration = chooseConfiguration([...named.keys()], wanted);
  const chosen = named.get(configuration)?.commands ?? [];
  const others = [...named.values()].filter((set) => set.commands !== chosen && !set.hasMain);
  return {
    configurations: [...named.keys()],
    configuration,
    commands: chosen,
    libraries: others.flatMap((set) => sourcesOf(set.commands)),
  };
}
