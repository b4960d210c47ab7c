/** Finds the file that an `#include` names. */
import { BUILT_IN_DIRECTORY, isBuiltInPath } from '../headers/built-in';
import type { CompileOptions, IncludeDirectory } from '../options/options';
import { directoryOf, isAbsolutePath, joinPath, matchCase, normalizePath, relativePath } from '../source/file-system';
import type { SourceCache } from '../source/source-cache';

export interface Query {
  name: string;
  /** Directories to try before the include directories: the includer's, for a quoted name. */
  local: string[];
  /** The first include directory to try. */
  from: number;
}

export interface Found {
  path: string;
  /** The index of the include directory; -1 for a local one. */
  directory: number;
  /** The directory from which the name led to it. */
  start: string;
  /** The name with slashes, and in the file's own letter case. */
  spelling: string;
  /** The name is a path of another machine. */
  moved?: boolean;
}

interface Answer {
  query: Query;
  found: Found | undefined;
  /** The layout of the files in which it was last seen to hold. */
  layout: unknown;
}

export class IncludeSearch {
  readonly directories: IncludeDirectory[] = [];
  /** Everything asked, with its answer. A compile stays valid only while the answers hold. */
  readonly asked: Answer[] = [];
  /** One with the same directories, whose answers spare searching. */
  earlier: IncludeSearch | undefined;
  private readonly answers = new Map<string, Answer>();

  constructor(
    private readonly sources: SourceCache,
    options: CompileOptions,
  ) {
    const seen = new Set<string>();
    for (const { path: written, system } of options.includeDirectories) {
      const path = normalizePath(written);
      if (!seen.has(path)) this.directories.push({ path, system });
      seen.add(path);
    }
    if (!options.noStandardIncludes) this.directories.push({ path: BUILT_IN_DIRECTORY, system: true });
  }

  find(query: Query): Found | undefined {
    const key = `${query.from}\n${query.name}\n${query.local.join('\n')}`;
    let answer = this.answers.get(key) ?? this.earlier?.answers.get(key);
    if (!answer || !this.holds(answer)) {
      answer = { query, found: this.search(query), layout: this.sources.layout };
      this.answers.set(key, answer);
    }
    this.asked.push(answer);
    return answer.found;
  }

  stillHolds(): boolean {
    return this.asked.every((answer) => this.holds(answer));
  }

  holds(answer: Answer): boolean {
    const { query, found, layout } = answer;
    if (layout === this.sources.layout) return true;
    const now = this.search(query);
    if (now?.path !== found?.path || now?.directory !== found?.directory) return false;
    answer.layout = this.sources.layout;
    return true;
  }

  /** An exact match anywhere wins over one that differs in letter case. */
  private search({ name, local, from }: Query): Found | undefined {
    const slashed = name.replace(/\\+/g, '/');
    for (const exact of [true, false]) {
      for (let i = -local.length; i < this.directories.length; i++) {
        if (i >= 0 && i < from) continue;
        const directory = i < 0 ? local[i + local.length] : this.directories[i].path;
        if (exact && !this.sources.get(joinPath(directory, slashed))) continue;
        // A file system that ignores case finds a file under any spelling, and it must still have one path.
        const spelling = this.matchCase(directory, slashed) ?? (exact ? slashed : undefined);
        if (spelling === undefined) continue;
        const path = joinPath(directory, spelling);
        if (this.sources.get(path)) return { path, directory: Math.max(i, -1), start: directory, spelling };
      }
    }
    return isAbsolutePath(slashed) ? this.searchMoved(slashed, local[0]) : undefined;
  }

  /**
   * A generated header may name a file by its path on the machine that built it. The longest end of that path counts
   * which is found from above the includer or from an include directory. A file's name alone proves nothing.
   */
  private searchMoved(name: string, local = '.'): Found | undefined {
    const starts = [local];
    while (!/^\.$|\/$|\.\.$/.test(starts[0])) starts.unshift(directoryOf(starts[0]));
    const bases = [...starts.reverse(), ...this.directories.map(({ path }) => path)].filter(
      (path) => !isBuiltInPath(`${path}/`),
    );
    const parts = normalizePath(name).split('/');
    for (let first = 1; first < parts.length - 1; first++) {
      const path = bases
        .map((base) => joinPath(base, parts.slice(first).join('/')))
        .find((each) => this.sources.get(each));
      if (path) return { path, directory: -1, start: local, spelling: relativePath(local, path), moved: true };
    }
    return undefined;
  }

  private matchCase(start: string, name: string): string | undefined {
    if (isBuiltInPath(`${start}/`)) return name.toLowerCase();
    return isAbsolutePath(name) ? undefined : matchCase(this.sources, start, name);
  }
}
