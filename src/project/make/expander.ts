/** Expands `$(...)`: variables, substitutions and functions. */
import { joinPath } from '../../c/source/file-system';
import { ProjectError } from '../model/project';
import type { Tree } from '../model/tree';
import { answerFromFiles, wildcard } from './folders';
import { patsubst, TEXT_FUNCTIONS } from './text';
import { type Budget, indexOutside, referenceEnd, type Scope, wordsOf } from './variables';

const DEEPEST = 400;
const LONGEST = 2 ** 24;
/** A command that prints nothing. */
const SILENT = /^(?:mkdir|rm|touch)\s(?!.*(?:[;|]|&&))/;

/** What one run of make shares with those that it starts. */
export interface Run {
  tree: Tree;
  budget: Budget;
  notes: Set<string>;
  /** The notes of commands that were not run, each with whether a condition or a flag depends on its output. */
  commands: Map<string, boolean>;
}

/** It takes its arguments unexpanded, at most `most` of them. */
interface Control {
  most: number;
  apply(expander: Expander, parts: string[], scope: Scope): string;
}

/** A function of one argument, which is expanded first. */
const simple = (apply: (expander: Expander, text: string, scope: Scope) => string | undefined): Control => ({
  most: 1,
  apply: (expander, [text], scope) => apply(expander, expander.expand(text, scope), scope) ?? '',
});

const paths = (change: (expander: Expander, word: string) => string | string[]): Control =>
  simple((expander, text) =>
    wordsOf(text)
      .flatMap((word) => change(expander, word))
      .join(' '),
  );

const CONTROLS: Record<string, Control> = {
  if: {
    most: 3,
    apply: (expander, [condition, yes = '', no = ''], scope) =>
      expander.expand(expander.test(condition, scope) ? yes : no, scope),
  },
  or: {
    most: Infinity,
    apply: (expander, parts, scope) => parts.reduce((value, part) => value || expander.test(part, scope), ''),
  },
  and: {
    most: Infinity,
    apply: (expander, parts, scope) => parts.reduce((value, part) => value && expander.test(part, scope), 'true'),
  },
  foreach: {
    most: 3,
    apply(expander, [name, list = '', body = ''], scope) {
      const variable = expander.expand(name, scope).trim();
      const each = (word: string): string => expander.expand(body, scope.with({ [variable]: word }));
      return wordsOf(expander.expand(list, scope)).map(each).join(' ');
    },
  },
  call: {
    most: Infinity,
    apply(expander, parts, scope) {
      const values = parts.map((part) => expander.expand(part, scope));
      const name = values[0].trim();
      if (Object.hasOwn(TEXT_FUNCTIONS, name)) return applyText(name, values.slice(1));
      // An outer call's further arguments are hidden.
      while (scope.get(`${values.length}`)) values.push('');
      const inner = scope.with(Object.fromEntries(values.entries()));
      const variable = scope.get(name);
      return variable?.recursive ? expander.expand(variable.value, inner) : expander.valueOf(name, inner);
    },
  },
  eval: {
    most: 1,
    apply(expander, [text], scope) {
      expander.evaluate(expander.decisive(text, scope), scope);
      return '';
    },
  },
  value: simple((_, name, scope) => scope.get(name.trim())?.value),
  origin: simple((_, name, scope) => scope.get(name.trim())?.origin ?? 'undefined'),
  flavor: simple((_, name, scope) => {
    const variable = scope.get(name.trim());
    return variable ? (variable.recursive ? 'recursive' : 'simple') : 'undefined';
  }),
  shell: simple((expander, command) => expander.shell(command)),
  error: simple(({ run }, text) => void run.notes.add(`Make would stop with “${text.trim()}”. The rest was used.`)),
  warning: simple(() => ''),
  info: simple(() => ''),
  file: simple(({ run, directory }, text) =>
    text.startsWith('<') ? run.tree.text(joinPath(directory, text.slice(1).trim()))?.trimEnd() : '',
  ),
  wildcard: paths(({ run, directory }, word) => wildcard(run.tree, directory, word)),
  abspath: paths(({ directory }, word) => joinPath(directory, word)),
  realpath: paths(({ run, directory }, word) => run.tree.locate(joinPath(directory, word)) ?? []),
};

function applyText(name: string, values: string[]): string {
  const apply = TEXT_FUNCTIONS[name];
  if (values.length < apply.length) throw new ProjectError(`$(${name}) needs ${apply.length} arguments.`);
  // These multiply their arguments' lengths, so the result is not built to be measured.
  if (/subst|add/.test(name) && values[apply.length - 2].length * values[apply.length - 1].length > 32 * LONGEST)
    throw new ProjectError(`$(${name}) gives more text than any real build does.`);
  return apply(...values);
}

function splitArguments(text: string, most: number): string[] {
  const parts: string[] = [];
  let rest = text;
  for (let comma = indexOutside(rest, ',', true); comma >= 0 && parts.length < most - 1; ) {
    parts.push(rest.slice(0, comma));
    rest = rest.slice(comma + 1);
    comma = indexOutside(rest, ',', true);
  }
  return [...parts, rest];
}

export class Expander {
  /** The variables that were used and never set, and the notes of commands, since this was last replaced. */
  private unknown = new Set<string>();
  private readonly open = new Set<object>();
  private depth = 0;
  /** What was read depends on the goals. */
  asksForGoals = false;

  constructor(
    readonly run: Run,
    readonly directory: string,
    /** Reads text as lines of a Makefile. */
    readonly evaluate: (text: string, scope: Scope) => void,
  ) {}

  expand(text: string, scope: Scope): string {
    if (++this.depth > DEEPEST) throw new ProjectError('A function calls itself without end.');
    let result = '';
    let from = 0;
    for (let at = text.indexOf('$'); at >= 0; at = text.indexOf('$', from)) {
      const end = referenceEnd(text, at);
      if (end < 0) throw new ProjectError(`'${text.slice(at, at + 40).split('\n')[0]}' lacks its closing bracket.`);
      const inner = end - at > 2 ? text.slice(at + 2, end - 1) : text.slice(at + 1, end);
      result += text.slice(from, at) + (text[at + 1] === '$' ? '$' : this.reference(inner, scope));
      from = end;
      if (result.length > LONGEST) throw new ProjectError('A variable expands to more text than any real build has.');
    }
    this.depth--;
    result += text.slice(from);
    this.run.budget.spend(result.length / 8);
    return result;
  }

  /** Also gives what is unknown of that which went into the text, and into `then`. */
  trace(text: string, scope: Scope, then = (value: string) => value): { value: string; unknown: Set<string> } {
    const outer = this.unknown;
    const unknown = new Set<string>();
    this.unknown = unknown;
    const value = then(this.expand(text, scope));
    this.unknown = outer;
    return { value, unknown };
  }

  dependOn(unknown: Iterable<string>): void {
    for (const each of unknown) if (this.run.commands.has(each)) this.run.commands.set(each, true);
  }

  /** For text whose effect is not followed further. It may well ask about a variable that is not set. */
  decisive(text: string, scope: Scope): string {
    const { value, unknown } = this.trace(text, scope);
    this.dependOn(unknown);
    return value;
  }

  test(text: string, scope: Scope): string {
    return this.decisive(text.trim(), scope).trim();
  }

  valueOf(name: string, scope: Scope): string {
    this.asksForGoals ||= name === 'MAKECMDGOALS';
    const variable = scope.get(name);
    if (!variable) {
      if (/^[A-Za-z_][\w.-]+$/.test(name)) this.unknown.add(name);
      return '';
    }
    for (const each of variable.unknown ?? []) this.unknown.add(each);
    if (!variable.recursive) return variable.value;
    if (this.open.has(variable)) throw new ProjectError(`The variable ${name} refers to itself.`);
    this.open.add(variable);
    const value = this.expand(variable.value, scope);
    this.open.delete(variable);
    return value;
  }

  shell(command: string): string {
    const answer = answerFromFiles(this.run.tree, this.directory, command);
    const brief = wordsOf(command)
      .join(' ')
      .replace(/\/…[/…]*\/workspace\/?/g, '');
    const outcome = answer === undefined ? 'counts as empty' : 'was answered from the files';
    const note = `$(shell ${brief.length > 60 ? `${brief.slice(0, 60)}…` : brief}) was not run, and ${outcome}.`;
    this.run.notes.add(note);
    if (!this.run.commands.has(note)) this.run.commands.set(note, false);
    if (answer === undefined && !SILENT.test(brief)) this.unknown.add(note);
    return answer ?? '';
  }

  private reference(inner: string, scope: Scope): string {
    const [start, name = ''] = /^([a-z-]+)\s+/.exec(inner) ?? [''];
    const rest = inner.slice(start.length);
    if (Object.hasOwn(CONTROLS, name))
      return CONTROLS[name].apply(this, splitArguments(rest, CONTROLS[name].most), scope);
    if (Object.hasOwn(TEXT_FUNCTIONS, name)) {
      const parts = splitArguments(rest, TEXT_FUNCTIONS[name].length);
      return applyText(
        name,
        parts.map((part) => this.expand(part, scope)),
      );
    }
    const expanded = inner.includes('$') ? this.expand(inner, scope) : inner;
    const [, variable, from, to] = /^([^:]*):([^=]*)=(.*)$/s.exec(expanded) ?? [];
    if (variable === undefined) return this.valueOf(expanded, scope);
    const wild = from.includes('%') ? '' : '%';
    return patsubst(wild + from, wild + to, this.valueOf(variable, scope));
  }
}
