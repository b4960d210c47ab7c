/** What has been read of the sources, for each request that was made lately. */
import type { FileSystem } from '../../c';
import { type FunctionDefinition, Program, type Skipped, type Source, SourceReader } from '../../effects';
import { Gathering, type Request, type Steps } from './gather';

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

/** A summary takes those of all that the function leads to. In this order each is a short step, but for a cycle. */
function* calleesFirst(program: Program, roots: FunctionDefinition[]): Generator<FunctionDefinition> {
  const seen = new Set<FunctionDefinition>();
  const stack = roots.toReversed().map((definition) => ({ definition, isEntered: false }));
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { definition, isEntered } = top;
    if (isEntered) yield definition;
    if (seen.has(definition)) continue;
    seen.add(definition);
    stack.push({ definition, isEntered: true });
    for (const name of definition.callees) {
      const callee = program.definitionOf(name, definition.file) ?? program.definitionOf(name);
      if (callee) stack.push({ definition: callee, isEntered: false });
    }
  }
}

export class Readings {
  /** The newest last. */
  private readonly kept = new Map<string, Reading>();
  readonly reader: SourceReader;

  constructor(private readonly files: FileSystem) {
    this.reader = new SourceReader(files);
  }

  last(key: string): Reading | undefined {
    return this.kept.get(key);
  }

  /** The newest program that was read for this function. */
  programFor(name: string): Program | undefined {
    return [...this.kept.values()].findLast(({ asked }) => asked.has(name))?.program;
  }

  /** Yields after each file and each function. It must be given up when the files change. */
  *read(key: string, basis: object, request: Request): Steps {
    const { asked } = request;
    const { sources, read, skipped } = yield* new Gathering(this.files, this.reader, request).run();
    // The same program keeps its summaries, and the suggestions that were made from it.
    const known = [...this.kept.values()].find((each) => each.program && areSame(each.program.sources, sources));
    const program = known?.program ?? (sources.length > 0 ? new Program(sources) : undefined);
    const roots = asked.flatMap(
      ({ declaration: { qualifiedName, external, loc }, unit }) =>
        program?.definitionOf(qualifiedName, external ? undefined : unit.fileOf(loc)?.path) ?? [],
    );
    for (const { name, external, file } of program ? calleesFirst(program, roots) : []) {
      program?.summaryOf(name, external ? undefined : file);
      yield { done: read, total: read };
    }
    this.kept.delete(key);
    const names = new Set(asked.map(({ declaration }) => declaration.qualifiedName));
    this.kept.set(key, { basis, asked: names, program, read, skipped });
    for (const old of [...this.kept.keys()].slice(0, -MOST_KEPT)) this.kept.delete(old);
  }
}
