/** A Makefile's rules, by target. */
import { type Assignment, stemOf, wordsOf } from './variables';

export interface Rule {
  /** That of a pattern rule or a static one. */
  pattern?: string;
  /** Expanded once. */
  prerequisites: string;
  recipe: string[];
  /** Written with `::`, so that its recipe adds to the others. */
  isDouble?: boolean;
}

const BUILT_IN: Rule[] = ['c', 'cc', 'cpp'].map((suffix) => ({
  pattern: '%.o',
  prerequisites: `%.${suffix}`,
  recipe: [`$(COMPILE.${suffix}) $(OUTPUT_OPTION) $<`],
}));

/** Make takes `./a` and `a` for one file. */
export const targetName = (word: string): string => word.replace(/^(?:\.\/+)+(?=.)/, '');

export class Rules {
  readonly explicit = new Map<string, Rule[]>();
  private readonly patterns: Rule[] = [];
  private readonly assignments = new Map<string, Assignment[]>();
  private readonly patternAssignments: { pattern: string; assignment: Assignment }[] = [];
  private searchPaths: { pattern: string; directories: string[] }[] = [];

  /** Its recipe is filled in afterwards. */
  add(targets: readonly string[], rule: Rule): Rule {
    for (const target of targets.map(targetName)) {
      const [, from, to] = /^(\.(?:c|cc|cpp|cxx))(\.\w+)$/.exec(target) ?? [];
      if (from) this.patterns.push({ ...rule, pattern: `%${to}`, prerequisites: `%${from}` });
      else if (target.includes('%')) this.patterns.push({ ...rule, pattern: target });
      else if (!this.explicit.get(target)?.push(rule)) this.explicit.set(target, [rule]);
    }
    return rule;
  }

  addAssignment(targets: readonly string[], assignment: Assignment): void {
    for (const target of targets.map(targetName)) {
      if (target.includes('%')) this.patternAssignments.push({ pattern: target, assignment });
      else if (!this.assignments.get(target)?.push(assignment)) this.assignments.set(target, [assignment]);
    }
  }

  /** The words of a `vpath` line. */
  addSearchPath([pattern, ...directories]: readonly string[]): void {
    if (directories.length > 0)
      this.searchPaths.push({ pattern, directories: wordsOf(directories.join(' ').replaceAll(':', ' ')) });
    else this.searchPaths = this.searchPaths.filter((each) => pattern !== undefined && each.pattern !== pattern);
  }

  searchPathOf(name: string): string[] {
    return this.searchPaths.flatMap(({ pattern, directories }) =>
      stemOf(pattern, name) === undefined ? [] : directories,
    );
  }

  assignmentsOf(target: string): Assignment[] {
    const byPattern = this.patternAssignments.filter(({ pattern }) => stemOf(pattern, target) !== undefined);
    return [...byPattern.map(({ assignment }) => assignment), ...(this.assignments.get(target) ?? [])];
  }

  /** The pattern rules that fit, in the order in which make tries them. A pattern without a slash ignores the folder. */
  patternsOf(target: string): { rule: Rule; stem: string; folder: string }[] {
    return [...this.patterns, ...BUILT_IN]
      .flatMap((rule) => {
        const { pattern = '%', recipe } = rule;
        const folder = pattern.includes('/') ? '' : target.slice(0, target.lastIndexOf('/') + 1);
        const stem = stemOf(pattern, target.slice(folder.length));
        return stem && recipe.length > 0 ? { rule, stem, folder } : [];
      })
      .sort((a, b) => a.folder.length + a.stem.length - b.folder.length - b.stem.length);
  }
}
