/** What has been read of the sources, for each request that was made lately. */
import type { CompileOptions, FileSystem } from '../../c';
import { Program, type Skipped, type Source } from '../../effects';
import { type Asked, Gatherer, type ReadingProgress } from './gather';

const MOST_KEPT = 8;

export interface Reading {
  /** What it was made for. Once that is replaced, the reading may be out of date. */
  basis: object;
  asked: ReadonlySet<string>;
  /** Absent if there was nothing to read. */
  program?: Program;
  /** How many sources. */
  read: number;
  skipped: Skipped[];
}

const areSame = (a: readonly Source[], b: readonly Source[]): boolean =>
  a.length === b.length && a.every((source, at) => source === b[at]);

export class Readings {
  /** The newest last. */
  private readonly kept = new Map<string, Reading>();
  private readonly gatherer: Gatherer;

  constructor(files: FileSystem) {
    this.gatherer = new Gatherer(files);
  }

  last(key: string): Reading | undefined {
    return this.kept.get(key);
  }

  /** The newest program that was read for this function. */
  programFor(name: string): Program | undefined {
    return [...this.kept.values()].findLast(({ asked }) => asked.has(name))?.program;
  }

  /** Yields after each file and each function. It must be given up when the files change. */
  *read(
    key: string,
    basis: object,
    { paths, asked, options }: { paths: readonly string[]; asked: readonly Asked[]; options: CompileOptions },
  ): Generator<ReadingProgress, void> {
    const { sources, read, skipped } = yield* this.gatherer.gather(paths, asked, options);
    // The same program keeps its summaries, and the suggestions that were made from it.
    const known = [...this.kept.values()].find((each) => each.program && areSame(each.program.sources, sources));
    const program = known?.program ?? (sources.length > 0 ? new Program(sources) : undefined);
    for (const { declaration, unit } of asked) {
      const { qualifiedName, external, loc } = declaration;
      program?.summaryOf(qualifiedName, external ? undefined : unit.fileOf(loc)?.path);
      yield { done: read, total: read };
    }
    this.kept.delete(key);
    const names = new Set(asked.map(({ declaration }) => declaration.qualifiedName));
    this.kept.set(key, { basis, asked: names, program, read, skipped });
    for (const old of [...this.kept.keys()].slice(0, -MOST_KEPT)) this.kept.delete(old);
  }
}
