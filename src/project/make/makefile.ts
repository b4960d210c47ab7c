/** Reads a Makefile and those that it includes, as GNU make's first phase does: into variables and rules. */
import { baseName, joinPath } from '../../c/source/file-system';
import { ProjectError } from '../model/project';
import { Expander, type Run } from './expander';
import { isWild, wildcard } from './folders';
import { type Rule, Rules } from './rules';
import { type Assignment, indexOutside, type Origin, Scope, wordsOf } from './variables';

const MOST_NESTED = 40;

const DEFAULTS = {
  CC: 'cc',
  CXX: 'g++',
  AR: 'ar',
  AS: 'as',
  RM: 'rm -f',
  MAKE: 'make',
  MAKE_VERSION: '4.3',
  SHELL: '/bin/sh',
  'COMPILE.c': '$(CC) $(CFLAGS) $(CPPFLAGS) $(TARGET_ARCH) -c',
  'COMPILE.cc': '$(CXX) $(CXXFLAGS) $(CPPFLAGS) $(TARGET_ARCH) -c',
  'COMPILE.cpp': '$(COMPILE.cc)',
  'LINK.c': '$(CC) $(CFLAGS) $(CPPFLAGS) $(LDFLAGS) $(TARGET_ARCH)',
  OUTPUT_OPTION: '-o $@',
};

/** How make was started. */
export interface Invocation {
  file: string;
  directory: string;
  goals: readonly string[];
  /** Those of the command line, which the Makefile cannot change. */
  variables: Record<string, string>;
  environment: Record<string, string | undefined>;
}

function parseAssignment(line: string): (Assignment & { exports: boolean }) | undefined {
  const [modifiers] = /^(?:(?:export|override|private)\s+(?![:+?!]*=))*/.exec(line) ?? [''];
  const text = line.slice(modifiers.length);
  const at = indexOutside(text, ':=');
  const [tail] = /^:{0,3}=/.exec(text.slice(at)) ?? [];
  if (at < 0 || !tail) return undefined;
  const start = tail === '=' && /[+?!]/.test(text[at - 1] ?? '') ? at - 1 : at;
  const name = text.slice(0, start).trim();
  if (indexOutside(name, ' \t') >= 0) return undefined;
  const [operator, value] = [text.slice(start, at + tail.length), text.slice(at + tail.length).trimStart()];
  return { name, operator, value, overrides: modifiers.includes('override'), exports: modifiers.includes('export') };
}

function withoutComment(line: string): string {
  for (let from = 0; line.includes('#', from); ) {
    const at = from + indexOutside(line.slice(from), '#');
    if (at < from) break;
    if (line[at - 1] !== '\\') return line.slice(0, at).replaceAll('\\#', '#');
    from = at + 1;
  }
  return line.replaceAll('\\#', '#');
}

const continues = (line: string): boolean => line.endsWith('\\') && (/\\+$/.exec(line)?.[0].length ?? 0) % 2 === 1;
const joined = (line: string): string => line.replace(/[ \t]*(?:\\\n[ \t]*)+/g, ' ');

/** Lines with their continuations, and the number of each. */
function linesOf(text: string): { line: string; number: number }[] {
  const lines: { line: string; number: number }[] = [];
  let open = false;
  for (const [at, line] of text.split(/\r\n?|\n/).entries()) {
    if (open) lines[lines.length - 1].line += `\n${line}`;
    else lines.push({ line, number: at + 1 });
    open = continues(line);
  }
  return lines;
}

export class Makefile {
  readonly globals = new Scope();
  readonly rules = new Rules();
  readonly expander: Expander;
  /** The names that the Makefiles which this one starts inherit; `*` for all. */
  readonly exported = new Set<string>();
  /** Unknown variables that a flag, a source or an included file depends on. */
  readonly unknown = new Set<string>();
  private readonly open: string[] = [];

  constructor(
    readonly run: Run,
    readonly invocation: Invocation,
  ) {
    const { file, directory, goals, variables, environment } = invocation;
    this.expander = new Expander(run, directory, (text, scope) => this.read(text, scope));
    const start = (values: Invocation['environment'], origin: Origin): void => {
      for (const [name, value = ''] of Object.entries(values))
        this.globals.own.set(name, { value, recursive: true, origin });
    };
    start(environment, 'environment');
    start(
      Object.fromEntries(Object.entries(DEFAULTS).filter(([name]) => name === 'MAKE' || !(name in environment))),
      'default',
    );
    start(
      {
        CURDIR: directory,
        PWD: directory,
        MAKEFILE_LIST: '',
        ...(goals.length > 0 && { MAKECMDGOALS: goals.join(' ') }),
      },
      'file',
    );
    start(variables, 'command line');
    this.include(file, true);
  }

  /** Sets a variable in `target`. The value is expanded, if it is to be, in `scope`. */
  assign({ name, operator, value, overrides }: Assignment, target: Scope, scope = target): void {
    const old = target.get(name);
    if (old && (operator === '?=' || (!overrides && /^(?:command line|override)$/.test(old.origin)))) return;
    const origin = overrides ? 'override' : 'file';
    const appendsTo = operator === '+=' ? old : undefined;
    const recursive = appendsTo ? appendsTo.recursive : /^[+?]?=$/.test(operator);
    const output = operator === '!=' ? (command: string) => this.expander.shell(command) : undefined;
    const now = recursive ? { value, unknown: [] } : this.expander.trace(value, scope, output);
    const whole = appendsTo?.value ? `${appendsTo.value} ${now.value}` : now.value;
    this.run.budget.spend(whole.length / 64);
    target.own.set(name, {
      value: whole,
      recursive,
      origin,
      unknown: new Set([...(appendsTo?.unknown ?? []), ...now.unknown]),
    });
  }

  /** For text on which the flags or the sources depend. */
  private expandNeeded(text: string, scope: Scope): string {
    const { value, unknown } = this.expander.trace(text, scope);
    for (const name of unknown) this.unknown.add(name);
    return value;
  }

  private include(name: string, needed: boolean): void {
    // What a compiler wrote about dependencies has no flags, and may be out of date.
    if (/\.(?:d|dep|P)$/.test(name)) return;
    const { tree, notes } = this.run;
    const written = joinPath(this.invocation.directory, name);
    const path = needed ? tree.locate(written) : written;
    const text = path && tree.text(path);
    if (!path || text === undefined) {
      if (needed) notes.add(`The included file '${tree.outer(written)}' is missing.`);
      return;
    }
    if (this.open.length > MOST_NESTED) throw new ProjectError(`'${baseName(path)}' includes itself.`);
    const value = path === written ? name : path;
    this.assign({ name: 'MAKEFILE_LIST', operator: '+=', value, overrides: false }, this.globals);
    this.open.push(path);
    this.read(text, this.globals, baseName(path));
    this.open.pop();
  }

  private holds(directive: string, rest: string, scope: Scope): boolean {
    const { expander } = this;
    if (directive.endsWith('def')) {
      const variable = scope.get(expander.test(rest, scope));
      expander.dependOn(variable?.unknown ?? []);
      return !!variable?.value === (directive === 'ifdef');
    }
    const inner = rest.slice(1, rest.lastIndexOf(')'));
    const comma = rest.startsWith('(') ? indexOutside(inner, ',', true) : -1;
    const sides =
      comma >= 0
        ? [inner.slice(0, comma).trimEnd(), inner.slice(comma + 1).trimStart()]
        : /^(["'])(.*?)\1\s*(["'])(.*)\3/.exec(rest)?.filter((_, at) => at === 2 || at === 4);
    if (!sides) throw new ProjectError(`${directive} needs two values to compare.`);
    const [left, right] = sides.map((side) => expander.decisive(side, scope));
    return (left === right) === (directive === 'ifeq');
  }

  /** `file` is absent for the text of an `$(eval)`. */
  private read(text: string, scope: Scope, file?: string): void {
    const lines = linesOf(text);
    /** For each open conditional: whether its lines are read, are yet to be, or are past. */
    const branches: ('reading' | 'waiting' | 'past')[] = [];
    const isReading = (): boolean => branches.every((branch) => branch === 'reading');
    let rule: Rule | undefined;
    let at = 0;

    function bodyOfDefine(): string {
      const start = at + 1;
      for (let depth = 1; depth > 0; ) {
        if (++at === lines.length) throw new ProjectError('A define lacks its endef.');
        if (/^ *define\s/.test(lines[at].line)) depth++;
        else if (/^\s*endef\b/.test(lines[at].line)) depth--;
      }
      return lines
        .slice(start, at)
        .map(({ line }) => joined(line))
        .join('\n');
    }

    try {
      for (; at < lines.length; at++) {
        const raw = lines[at].line;
        this.run.budget.spend(raw.length + 100);
        if (rule && raw.startsWith('\t')) {
          if (isReading()) rule.recipe.push(raw.slice(1));
          continue;
        }
        const line = withoutComment(joined(raw)).trimStart();
        if (line === '') continue;
        const [, otherwise, directive, rest] = /^(else\s+)?(ifn?eq|ifn?def)(?:\s+|(?=\())(.*)/.exec(line) ?? [];
        const definition = /^((?:(?:export|override)\s+)*)define\s+(.*?)\s*([:+?]*=)?\s*$/.exec(line);
        if (directive && !otherwise) {
          branches.push(!isReading() ? 'past' : this.holds(directive, rest.trim(), scope) ? 'reading' : 'waiting');
        } else if (directive || /^(?:else|endif)\s*$/.test(line)) {
          const branch = branches.pop();
          if (!branch) throw new ProjectError(`This ${wordsOf(line)[0]} has no conditional.`);
          if (line.startsWith('endif')) continue;
          const isNext = branch === 'waiting' && (!directive || this.holds(directive, rest.trim(), scope));
          branches.push(isNext ? 'reading' : branch === 'waiting' ? branch : 'past');
        } else if (definition) {
          const [, modifiers, name, operator = '='] = definition;
          const assignment = { operator, value: bodyOfDefine(), overrides: modifiers.includes('override') };
          if (!isReading()) continue;
          this.assign({ ...assignment, name: this.expander.test(name, scope) }, this.globals, scope);
          rule = undefined;
        } else if (isReading()) rule = this.statement(line, scope);
      }
      if (branches.length > 0) throw new ProjectError('A conditional lacks its endif.');
    } catch (error) {
      if (!(error instanceof ProjectError) || !file || / \(\S+:\d+\)$/.test(error.message)) throw error;
      throw new ProjectError(`${error.message} (${file}:${lines[Math.min(at, lines.length - 1)].number})`);
    }
  }

  /** Gives the rule that the line opens, if it does. */
  private statement(line: string, scope: Scope): Rule | undefined {
    const { expander, globals } = this;
    const assignment = parseAssignment(line);
    if (assignment) {
      const name = expander.test(assignment.name, scope);
      if (assignment.exports) this.exported.add(name);
      this.assign({ ...assignment, name }, globals, scope);
      return undefined;
    }
    const [, directive, rest = ''] = /^([-s]?include|(?:un)?export|undefine|vpath)(?:\s+(.*))?$/.exec(line) ?? [];
    if (!directive) return this.rule(line, scope);
    const words = wordsOf(directive === 'include' ? this.expandNeeded(rest, scope) : expander.test(rest, scope));
    if (directive === 'export') for (const name of rest.trim() ? words : ['*']) this.exported.add(name);
    else if (directive === 'undefine') globals.own.delete(words[0]);
    else if (directive === 'vpath') this.rules.addSearchPath(words);
    else if (directive !== 'unexport')
      for (const name of this.files(words)) this.include(name, directive === 'include');
    return undefined;
  }

  private files(words: readonly string[]): string[] {
    return words.flatMap((word) => (isWild(word) ? wildcard(this.run.tree, this.invocation.directory, word) : word));
  }

  private rule(written: string, scope: Scope): Rule | undefined {
    const { expander, rules } = this;
    // The colon may come out of a variable, and a line with none may be there for its `$(eval)`.
    const isPlain = indexOutside(written, ':') >= 0;
    const line = isPlain ? written : expander.trace(written, scope).value.trim().replaceAll('$', '$$$$');
    const colon = indexOutside(line.replace(/(?<=^|\s)([A-Za-z]):(?=[\\/])/g, '$1_'), ':');
    if (colon < 0) {
      if (line !== '' && !written.includes('$'))
        throw new ProjectError(`'${line.slice(0, 40)}' is neither a rule nor a variable.`);
      return undefined;
    }
    const targets = wordsOf(expander.test(line.slice(0, colon).replace(/&$/, ''), scope));
    const isDouble = line[colon + 1] === ':';
    const rest = line.slice(colon + (isDouble ? 2 : 1)).trimStart();
    const assignment = parseAssignment(rest);
    if (assignment && indexOutside(assignment.name, ';') < 0) {
      const isSimple = assignment.operator.startsWith(':');
      const value = isSimple ? expander.decisive(assignment.value, scope) : assignment.value;
      const name = expander.test(assignment.name, scope);
      rules.addAssignment(targets, { ...assignment, name, value: isSimple ? value.replaceAll('$', '$$$$') : value });
      return undefined;
    }
    const semicolon = indexOutside(rest, ';');
    const needs = expander.test(semicolon < 0 ? rest : rest.slice(0, semicolon), scope);
    const [, pattern, prerequisites = needs] = /^(\S*%\S*?)\s*:(.*)$/s.exec(needs) ?? [];
    const rule = rules.add(targets, {
      pattern,
      prerequisites,
      recipe: semicolon < 0 ? [] : [rest.slice(semicolon + 1)],
      isDouble,
    });
    const goal = targets.find((target) => !target.includes('%') && (!target.startsWith('.') || target.includes('/')));
    if (goal && !this.globals.get('.DEFAULT_GOAL')?.value.trim())
      this.globals.own.set('.DEFAULT_GOAL', { value: goal, recursive: false, origin: 'file' });
    return rule;
  }
}
