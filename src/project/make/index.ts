/** A Makefile, evaluated as GNU make would. Its configurations are the goals that compile with different flags. */
import { baseName, directoryOf } from '../../c/source/file-system';
import { splitPosix } from '../flags/words';
import { type Build, type Command, listed, NothingCompiled, ProjectError } from '../model/project';
import type { Tree } from '../model/tree';
import type { Run } from './expander';
import { type Invocation, Makefile } from './makefile';
import { goalsAndVariables, Recipes } from './recipes';
import { Budget, wordsOf } from './variables';

const MOST_GOALS = 40;
const MOST_NOTES = 12;
/** Left for the user to set, by make's own convention, or unset for a core with no FPU. */
const OPTIONAL = /^(?:(?:C|CPP|CXX|AS|LD)FLAGS|LDLIBS|LOADLIBES|TARGET_ARCH|Q|V|FPU|FLOAT[-_]ABI)$/;
const CHORE = /clean|flash|erase|install|help|format|size|upload|doc|^dist/i;

const flagsOf = (commands: readonly Command[]): string =>
  [...new Set(commands.flatMap(({ words }) => words.filter((word) => /^-[DIUm]/.test(word))))].join(' ');

/** The flags of a Makefile whose rules compile nothing here, such as one whose rules are in a missing SDK. */
function usualFlags({ expander, globals, invocation }: Makefile, unknown: Set<string>): Command[] {
  const traced = expander.trace('$(CC) $(CPPFLAGS) $(CFLAGS) $(TARGET_ARCH)', globals);
  for (const name of traced.unknown) unknown.add(name);
  const words = splitPosix(traced.value);
  return words.some((word) => /^-[DIm]/.test(word)) ? [{ words, directory: invocation.directory, sources: [] }] : [];
}

/** Each goal that compiles with flags of its own. The default goal comes first. */
function goalsThatCompile(open: (goals: string[]) => Makefile, plain: Makefile): string[] {
  const named = [...plain.rules.explicit.keys()].filter((goal) => /^\w[\w-]*$/.test(goal) && !CHORE.test(goal));
  const goals = new Set([...wordsOf(plain.expander.valueOf('.DEFAULT_GOAL', plain.globals)), ...named]);
  const byFlags = new Map<string, string>();
  for (const goal of [...goals].slice(0, MOST_GOALS)) {
    try {
      const flags = flagsOf(new Recipes(plain.expander.asksForGoals ? open([goal]) : plain, [goal]).commands);
      if (flags !== '' && !byFlags.has(flags)) byFlags.set(flags, goal);
    } catch (error) {
      if (!(error instanceof ProjectError)) throw error;
      break;
    }
  }
  return [...byFlags.values()];
}

/** Each with whether it is harmless. */
function notesOf(run: Run, { unknown, unknownOfTools }: Recipes): Map<string, boolean> {
  const isHarmless = (note: string): boolean => run.commands.get(note) === false;
  const all = [...run.notes];
  const notes = new Map(all.slice(0, MOST_NOTES).map((note) => [note, isHarmless(note)]));
  const more = all.slice(MOST_NOTES);
  if (more.length > 0) notes.set(`${more.length} more things could not be read.`, more.every(isHarmless));
  const unset = [...new Set([...unknown, ...unknownOfTools])].filter(
    (name) => !OPTIONAL.test(name) && !run.commands.has(name),
  );
  const names = listed(
    unset.map((name) => `$(${name})`),
    12,
  );
  if (unset.length > 0)
    notes.set(`Not set anywhere, and taken as empty: ${names}.`, !unset.some((name) => unknown.has(name)));
  return notes;
}

export function makeBuild(tree: Tree, file: string, wanted = '', environment: Invocation['environment'] = {}): Build {
  const { goals: asked, variables } = goalsAndVariables(splitPosix(wanted));
  const newRun = (): Run => ({ tree, budget: new Budget(), notes: new Set(), commands: new Map() });
  const open = (run: Run, goals: readonly string[]): Makefile =>
    new Makefile(run, { file: baseName(file), directory: directoryOf(file), goals, variables, environment });

  const run = newRun();
  const makefile = open(run, asked);
  let recipes = new Recipes(makefile, asked);
  const survey = newRun();
  const compiling = goalsThatCompile((goals) => open(survey, goals), open(survey, []));
  const goals = asked.length > 0 ? asked : compiling.slice(0, 1);
  if (recipes.commands.length === 0 && asked.length > 0)
    throw new ProjectError(
      `It has no goal '${asked.join(' ')}' that compiles C or C++. It has ${listed(compiling, 20) || 'none'}.`,
    );
  if (recipes.commands.length === 0 && goals.length > 0) recipes = new Recipes(open(run, goals), goals);

  const commands = recipes.commands.length > 0 ? recipes.commands : usualFlags(makefile, recipes.unknown);
  makefile.expander.dependOn(recipes.unknown);
  const notes = notesOf(run, recipes);
  if (commands.length === 0)
    throw new NothingCompiled(['It has no rule that compiles C or C++.', ...notes.keys()].join(' '));
  if (recipes.commands.length === 0)
    notes.set('No rule compiles a source, so the flags are those of CFLAGS and CPPFLAGS.', false);
  for (const [note, isHarmless] of notes) tree.note(note, isHarmless);
  const settings = Object.entries(variables).map(
    ([name, value]) => `${name}=${/\s/.test(value) ? `"${value}"` : value}`,
  );
  const nameOf = (goal: string): string => [goal, ...settings].join(' ');
  const configuration = nameOf(goals.join(' ')).trim();
  const configurations = compiling.map(nameOf);
  return {
    configurations: configurations.includes(configuration) ? configurations : [...configurations, configuration],
    configuration,
    commands,
  };
}
