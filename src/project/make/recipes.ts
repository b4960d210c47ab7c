/** Follows a goal's prerequisites as `make -n -B` does, and keeps the commands that compile. */
import { baseName, joinPath } from '../../c/source/file-system';
import { commandsIn, isCompiler, sourcesIn, splitCommand, withoutLauncher } from '../flags/words';
import { isSource } from '../model/paths';
import { type Command, ProjectError } from '../model/project';
import type { Run } from './expander';
import { isWild, wildcard } from './folders';
import { type Invocation, Makefile } from './makefile';
import { type Rule, targetName } from './rules';
import { indexOutside, Scope, stemOf, withStem, wordsOf } from './variables';

const LONGEST_CHAIN = 3;
const MOST_NESTED_MAKES = 8;
const DEEPEST = 500;
/** A command whose output the shell puts into a recipe, outside single quotes. */
const SUBSTITUTION = /'[^'\n]*'|`([^`\n]*)`|\$\(([^()\n]*)\)/g;

/** A rule as it applies to one target. */
interface Step {
  recipe: readonly string[];
  stem: string;
  prerequisites: string[];
  /** Those after `|`, which the recipe's `$^` leaves out. */
  orderOnly: string[];
}

function openMakefile(run: Run, invocation: Omit<Invocation, 'file'>, file?: string): Makefile | undefined {
  const name =
    file ?? ['GNUmakefile', 'makefile', 'Makefile'].find((each) => run.tree.has(joinPath(invocation.directory, each)));
  return name === undefined ? undefined : new Makefile(run, { ...invocation, file: name });
}

/** `A=1 all` as goals and variables. */
export function goalsAndVariables(words: readonly string[]): Pick<Invocation, 'goals' | 'variables'> {
  return {
    goals: words.filter((word) => !word.includes('=')),
    variables: Object.fromEntries(words.filter((word) => word.includes('=')).map((word) => word.split(/:?=(.*)/s))),
  };
}

export class Recipes {
  readonly commands: Command[] = [];
  readonly unknown: Set<string>;
  /** What went only into the compiler's path. A name that then gives no target has a note of its own. */
  readonly unknownOfTools = new Set<string>();
  private readonly made = new Set<string>();

  constructor(
    private readonly makefile: Makefile,
    goals: readonly string[],
    private readonly nesting = 0,
  ) {
    this.unknown = new Set(makefile.unknown);
    const { expander, globals } = makefile;
    for (const goal of goals.length > 0 ? goals : wordsOf(expander.valueOf('.DEFAULT_GOAL', globals)))
      this.make(goal, globals, 0);
  }

  /** Where the file is, by `vpath` and `VPATH`. */
  private search(name: string): string | undefined {
    const { rules, expander, globals, run, invocation } = this.makefile;
    const exists = (path: string): boolean => run.tree.existing(joinPath(invocation.directory, path)) !== undefined;
    if (exists(name)) return name;
    const general = globals.get('VPATH') ? expander.valueOf('VPATH', globals).split(/[\s:]+/) : [];
    const places = [...rules.searchPathOf(name), ...general]
      .filter(Boolean)
      .map((folder) => `${folder.replace(/\/$/, '')}/${name}`);
    run.budget.spend(places.length * 10);
    return (
      places.find(exists) ??
      (isSource(name)
        ? [name, ...places].find((path) => run.tree.locate(joinPath(invocation.directory, path)))
        : undefined)
    );
  }

  private stepOf(
    { prerequisites, recipe, pattern }: Rule,
    target: string,
    scope: Scope,
    stem: string,
    folder = '',
  ): Step {
    const { rules, expander, run, invocation } = this.makefile;
    const expandsTwice = prerequisites.includes('$') && rules.explicit.has('.SECONDEXPANSION');
    const text = expandsTwice
      ? expander.test(prerequisites, automatic(scope, target, [], folder + stem))
      : prerequisites;
    const [normal, orderOnly = []] = text.split('|').map((part) =>
      wordsOf(part)
        .map((word) => (pattern && word.includes('%') ? folder + withStem(word, stem) : word))
        .flatMap((word) => (isWild(word) ? wildcard(run.tree, invocation.directory, word) : word))
        .map(targetName),
    );
    return { recipe, stem: folder + stem, prerequisites: normal, orderOnly };
  }

  private implicitStep(target: string, scope: Scope, chain: readonly Rule[] = []): Step | undefined {
    const { rules, run } = this.makefile;
    for (const { rule, stem, folder } of rules.patternsOf(target)) {
      run.budget.spend(100);
      if (chain.includes(rule) || (chain.length > 0 && rule.pattern === '%')) continue;
      const step = this.stepOf(rule, target, scope, stem, folder);
      const canBeMade = (name: string): boolean =>
        rules.explicit.has(name) ||
        !!this.search(name) ||
        (chain.length < LONGEST_CHAIN && !!this.implicitStep(name, scope, [...chain, rule]));
      // Only the first decides: a workspace lacks linker scripts and the like.
      if (step.prerequisites.slice(0, 1).every(canBeMade)) return step;
    }
    return undefined;
  }

  private make(written: string, inherited: Scope, depth: number): void {
    const target = targetName(written);
    if (this.made.has(target)) return;
    this.made.add(target);
    if (depth > DEEPEST) throw new ProjectError(`The prerequisites of '${target.slice(0, 40)}' have no end.`);
    const { makefile } = this;
    const assignments = makefile.rules.assignmentsOf(target);
    const scope = assignments.length > 0 ? new Scope(inherited) : inherited;
    for (const assignment of assignments) makefile.assign(assignment, scope);

    const rules = makefile.rules.explicit.get(target) ?? [];
    const steps = rules.map((rule) =>
      this.stepOf(rule, target, scope, stemOf(rule.pattern ?? '', target) ?? target.replace(/\.\w+$/, '')),
    );
    const withRecipes = steps.filter(({ recipe }) => recipe.length > 0).slice(rules[0]?.isDouble ? 0 : -1);
    if (withRecipes.length === 0 && (steps.length > 0 || !/\.(?:c|h|cpp)$/.test(target))) {
      const step = this.implicitStep(target, scope);
      if (step) withRecipes.push(step);
      else if (/\.o(?:bj)?$/.test(target) && !steps.some(({ prerequisites }) => prerequisites.length > 0))
        this.withoutSource(target, scope);
    }
    const all = [...new Set([...withRecipes, ...steps])];
    for (const step of all)
      for (const name of [...step.prerequisites, ...step.orderOnly]) this.make(name, scope, depth + 1);
    if (withRecipes.length === 0) return;
    const inputs = all
      .flatMap(({ prerequisites }) => prerequisites)
      .map((name) => (isSource(name) && this.search(name)) || name);
    for (const step of withRecipes) this.run(step, automatic(scope, target, inputs, step.stem));
  }

  /** An object whose source is missing, or is in a language that a workspace leaves out. */
  private withoutSource(target: string, scope: Scope): void {
    const step = this.makefile.rules
      .patternsOf(target)
      .map(({ rule, stem, folder }) => this.stepOf(rule, target, scope, stem, folder))
      .find(({ prerequisites }) => prerequisites[0]?.endsWith('.c'));
    if (step) this.run(step, automatic(scope, target, step.prerequisites, step.stem));
  }

  private run({ recipe }: Step, scope: Scope): void {
    const { expander, invocation, run } = this.makefile;
    for (const line of recipe) {
      // What the other recipes would run does not bear on the flags.
      const notes = run.notes;
      run.notes = new Set();
      const headEnd = Math.max(0, indexOutside(line, ' \t'));
      const head = expander.trace(line.slice(0, headEnd), scope);
      const { value: text, unknown } = expander.trace(line.slice(headEnd), scope, (rest) =>
        (head.value + rest).replaceAll('\\\n', ' ').replace(SUBSTITUTION, (quoted, a?: string, b?: string) => {
          const command = a ?? b;
          return command === undefined ? quoted : expander.shell(command);
        }),
      );
      const [before, added] = [this.commands.length, run.notes];
      run.notes = notes;
      for (const each of text.split('\n')) {
        let { directory } = invocation;
        for (const words of commandsIn(splitCommand(each.replace(/^[\s@+(-]+/, '')))) {
          if (words[0] === 'cd') directory = joinPath(directory, words[1] ?? '.');
          else
            this.command(
              withoutLauncher(
                words.slice(
                  Math.max(
                    0,
                    words.findIndex((word) => !/^\w+=/.test(word)),
                  ),
                ),
              ),
              directory,
              scope,
            );
        }
      }
      if (this.commands.length === before) continue;
      for (const name of unknown) this.unknown.add(name);
      for (const name of head.unknown) (/\s/.test(head.value) ? this.unknown : this.unknownOfTools).add(name);
      for (const note of added) notes.add(note);
    }
  }

  private command(words: readonly string[], directory: string, scope: Scope): void {
    if (/^(?:mingw32-|g)?make(?:\.exe)?$/.test(baseName(words[0] ?? ''))) {
      this.startMake(words.slice(1), directory, scope);
      return;
    }
    const sources = sourcesIn(words).map((source) => joinPath(directory, source));
    const start = words.findIndex(isCompiler);
    const compiles = words[0] !== 'echo' && words[0] !== 'printf' && (start >= 0 || words.includes('-c'));
    if (sources.length === 0 || !compiles || words.some((word) => /^-(?:E|MM?)$/.test(word))) return;
    // The compiler's name may have come from a command that was not run.
    const named = words[0].startsWith('-') ? ['cc', ...words] : words.slice(Math.max(0, start));
    this.commands.push({ words: named, directory, sources });
  }

  private startMake(words: readonly string[], from: string, scope: Scope): void {
    const { run, invocation, exported, expander, globals } = this.makefile;
    if (this.nesting === MOST_NESTED_MAKES) throw new ProjectError('It starts make on itself without end.');
    let [directory, file]: [string, string?] = [from];
    const rest: string[] = [];
    for (let at = 0; at < words.length; at++) {
      const [, flag, attached] = /^(-[CfI]|--directory=?|--file=?)(.*)/.exec(words[at]) ?? [];
      const value = flag && (attached || words[++at]);
      if (flag === '-f' || flag?.startsWith('--f')) file = value;
      else if (flag && flag !== '-I') directory = joinPath(directory, value ?? '.');
      else if (!/^(?:-|\d+$|[12]?>)/.test(words[at]) && !flag) rest.push(words[at]);
    }
    const { goals, variables } = goalsAndVariables(rest);
    const names = exported.has('*')
      ? [...globals.own].flatMap(([name, { origin }]) => (origin === 'file' && /^\w+$/.test(name) ? name : []))
      : [...exported];
    const inherited = names.map((name) => [name, expander.decisive(`$(${name})`, scope)]);
    const environment = { ...invocation.environment, ...Object.fromEntries(inherited) };
    const inner = openMakefile(
      run,
      { directory, goals, variables: { ...invocation.variables, ...variables }, environment },
      file,
    );
    if (!inner) return;
    const { commands, unknown, unknownOfTools } = new Recipes(inner, goals, this.nesting + 1);
    this.commands.push(...commands);
    for (const name of unknown) this.unknown.add(name);
    for (const name of unknownOfTools) this.unknownOfTools.add(name);
  }
}

function automatic(scope: Scope, target: string, inputs: readonly string[], stem: string): Scope {
  const all = [...new Set(inputs)].join(' ');
  const values = { '@': target, '<': inputs[0] ?? '', '^': all, '?': all, '+': inputs.join(' '), '*': stem };
  const inner = scope.with(values);
  for (const name of Object.keys(values)) {
    inner.own.set(`${name}D`, { value: `$(patsubst %/,%,$(dir $${name}))`, recursive: true, origin: 'automatic' });
    inner.own.set(`${name}F`, { value: `$(notdir $${name})`, recursive: true, origin: 'automatic' });
  }
  return inner;
}
