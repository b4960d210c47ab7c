/** Make's variables, and the scopes that `foreach`, `call` and targets lay over them. */
import { ProjectError } from '../model/project';

export type Origin = 'default' | 'environment' | 'file' | 'command line' | 'override' | 'automatic';

export interface Variable {
  value: string;
  /** It is expanded at each use. */
  recursive: boolean;
  origin: Origin;
  /** The unknown variables that went into a value which is already expanded. */
  unknown?: ReadonlySet<string>;
}

export class Scope {
  readonly own = new Map<string, Variable>();

  constructor(private readonly outer?: Scope) {}

  get(name: string): Variable | undefined {
    return this.own.get(name) ?? this.outer?.get(name);
  }

  with(values: Record<string, string>): Scope {
    const inner = new Scope(this);
    for (const [name, value] of Object.entries(values))
      inner.own.set(name, { value, recursive: false, origin: 'automatic' });
    return inner;
  }
}

/** Ends a Makefile that would never end, or only after hours. One budget serves the Makefiles that it starts too. */
export class Budget {
  private left = 100_000_000;

  /** A character costs one, and a step as much as a short line. */
  spend(characters: number): void {
    this.left -= characters + 40;
    if (this.left < 0) throw new ProjectError('It expands without end, or to more than any real build does.');
  }
}

export const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];

/** What `%` stands for if the word fits the pattern; '' for a pattern without one. */
export function stemOf(pattern: string, word: string): string | undefined {
  const at = pattern.indexOf('%');
  if (at < 0) return pattern === word ? '' : undefined;
  const after = pattern.length - at - 1;
  const fits =
    word.length >= at + after && word.startsWith(pattern.slice(0, at)) && word.endsWith(pattern.slice(at + 1));
  return fits ? word.slice(at, word.length - after) : undefined;
}

export const withStem = (pattern: string, stem: string): string => pattern.replace('%', () => stem);

/** Where the reference that starts with the `$` at `start` ends: past its closing bracket. -1 if there is none. */
export function referenceEnd(text: string, start: number): number {
  const open = text[start + 1];
  if (open !== '(' && open !== '{') return Math.min(start + 2, text.length);
  const close = open === '(' ? ')' : '}';
  for (let at = start + 2, depth = 1; at < text.length; at++) {
    if (text[at] === open) depth++;
    else if (text[at] === close && --depth === 0) return at + 1;
  }
  return -1;
}

/** The first of `characters` that is outside every reference, and with `nested` outside plain brackets too. */
export function indexOutside(text: string, characters: string, nested = false): number {
  for (let at = 0, depth = 0; at < text.length; at++) {
    if (text[at] === '$') at = Math.max(at, referenceEnd(text, at) - 1);
    else if (depth === 0 && characters.includes(text[at])) return at;
    else if (nested && text[at] === '(') depth++;
    else if (nested && text[at] === ')') depth--;
  }
  return -1;
}

export interface Assignment {
  name: string;
  operator: string;
  value: string;
  overrides: boolean;
}
