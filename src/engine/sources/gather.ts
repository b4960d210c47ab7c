/**
 * Of a project's sources, reads those that some functions need: their definitions, those of all that they call, and
 * the variables of the types that they take. A project may have thousands of others.
 */
import {
  baseName,
  type CompileOptions,
  decay,
  directoryOf,
  type FileSystem,
  type FunctionDecl,
  typedefChain,
  type Unit,
} from '../../c';
import type { Skipped, Source, SourceReader } from '../../effects';
import { elementOf, recordOf } from '../../scl/fields/type-facts';
import { groupBy, remembered } from '../collections';
import { type Mentions, mentionsIn } from './mentions';

/** More sources than this for one name belong to many programs, as an SDK's examples or a kernel's ports do. */
const MOST_RIVALS = 32;

export interface Request {
  /** Of all the project's sources. */
  paths: readonly string[];
  /** Each with a top-level header's unit that reads it. */
  asked: readonly { declaration: FunctionDecl; unit: Unit }[];
  options: CompileOptions;
}

interface Step {
  /** In sources. The total grows as callees turn up. */
  done: number;
  total: number;
  /** The source that is about to be read. Whoever has it already may hand it in. */
  next?: string;
}

/** Work that yields after each file. */
export type Steps<Result = void> = Generator<Step, Result, Source | undefined>;

interface Gathered {
  sources: Source[];
  /** How many of those are sources of the project, rather than headers read for their inline functions. */
  read: number;
  skipped: Skipped[];
}

const stemOf = (path: string): string => baseName(path).replace(/\.[^.]*$/, '');

/** The names by which a variable that a parameter could point at may be declared. */
function pointeeNames({ type }: FunctionDecl): string[] {
  return type.parameters.flatMap((parameter) => {
    const pointee = elementOf(decay(parameter.type));
    const record = recordOf(pointee);
    return pointee && record ? [...typedefChain(pointee).map(({ name }) => name), record.name || []].flat() : [];
  });
}

export class Gathering {
  private readonly mentions = new Map<string, Mentions>();
  private readonly queue = new Set<string>();
  private readonly sought = new Set<string>();
  private readonly sources = new Map<string, Source>();
  private readonly skipped: Skipped[] = [];
  /** The external functions that have turned up, each with a way to the callees of its sources. */
  private readonly defined = new Map<string, Callees[]>();
  private done = 0;
  /** The asked functions and all that they lead to. What their neighbours call is not followed. */
  private readonly reached = new Set<string>();
  /** The folders of the headers that are in use. */
  private readonly folders: ReadonlySet<string>;

  constructor(
    private readonly files: FileSystem,
    private readonly reader: SourceReader,
    private readonly request: Request,
  ) {
    const units = new Set(request.asked.map(({ unit }) => unit));
    this.folders = new Set([...units].flatMap((unit) => unit.files.map(({ path }) => directoryOf(path))));
  }

  *run(): Steps<Gathered> {
    const { paths, asked } = this.request;
    this.reader.refresh();
    for (const path of asked.length > 0 ? paths : []) {
      this.mentions.set(path, mentionsIn(this.files.read(path) ?? new Uint8Array()));
      yield { done: 0, total: 0 };
    }
    yield* this.readInline();
    const linked = asked.filter(({ declaration }) => !declaration.hasBody);
    for (const { declaration } of linked) {
      this.reached.add(declaration.qualifiedName);
      yield* this.seek(declaration.name, true);
    }
    yield* this.readQueued();
    this.seekMadeByMacros(linked.filter(({ declaration }) => !this.defined.has(declaration.qualifiedName)));
    for (const name of asked.flatMap(({ declaration }) => pointeeNames(declaration))) yield* this.seek(name);
    yield* this.readQueued();

    const sources = [...this.sources.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
    return { sources, read: this.queue.size, skipped: [...sources.flatMap(({ skipped }) => skipped), ...this.skipped] };
  }

  private where(test: (found: Mentions, path: string) => boolean): string[] {
    const paths: string[] = [];
    for (const [path, found] of this.mentions) if (test(found, path)) paths.push(path);
    return paths;
  }

  /** Of too many rivals, those beside a header in use are the project's own. Failing that, only an asked name has all. */
  private *seek(name: string, isAsked = false): Steps {
    if (this.sought.has(name)) return;
    this.sought.add(name);
    const all = this.where(({ outer }) => outer.has(name));
    const near = all.length > MOST_RIVALS ? all.filter((path) => this.folders.has(directoryOf(path))) : all;
    const isClear = near.length > 0 && near.length <= MOST_RIVALS;
    if (isClear || isAsked) for (const path of isClear ? near : all) this.queue.add(path);
    else if (all.length > 0)
      this.skipped.push({
        file: all[0],
        line: 1,
        cause: `${all.length} sources name '${name}', so none was read for it.`,
      });
    yield this.step();
  }

  /** A macro may have made the definition, or its very name. */
  private seekMadeByMacros(missing: Request['asked']): void {
    for (const [header, own] of groupBy(missing, ({ unit, declaration }) => unit.fileOf(declaration.loc)?.path)) {
      const likely = new Set([
        ...this.where(({ bracketed }) => own.some(({ declaration }) => bracketed.has(declaration.name))),
        ...this.where((_, path) => stemOf(path) === stemOf(header)),
        ...this.where(({ includes }) => includes.has(baseName(header))),
      ]);
      for (const path of [...likely].slice(0, MOST_RIVALS)) this.queue.add(path);
    }
  }

  private *readInline(): Steps {
    const inline = this.request.asked.filter(({ declaration }) => declaration.hasBody);
    for (const [unit, own] of groupBy(inline, (each) => each.unit)) {
      // All of the unit's are taken, so that one reading serves every request.
      const wanted = unit.functions.filter(({ hasBody }) => hasBody).map(({ qualifiedName }) => qualifiedName);
      const source = this.reader.read(unit.path, this.request.options, wanted);
      const names = own.map(({ declaration }) => declaration.qualifiedName);
      for (const name of externalCallees(source)(names)) this.reached.add(name);
      this.note(source);
      yield this.step();
    }
  }

  private *readQueued(): Steps {
    for (let size = -1; size !== this.queue.size; ) {
      size = this.queue.size;
      for (const path of this.queue) {
        if (this.sources.has(path)) continue;
        const given = yield { ...this.step(), next: path };
        this.note(given ?? this.reader.read(path, this.request.options));
        this.done++;
      }
      for (const name of this.reached) {
        for (const calleesOf of this.defined.get(name) ?? [])
          for (const callee of calleesOf([name])) this.reached.add(callee);
        yield* this.seek(name.replace(/^.*::/, ''));
      }
    }
  }

  private note(source: Source): void {
    this.sources.set(source.path, source);
    const calleesOf = externalCallees(source);
    for (const { name, external } of source.functions)
      if (external) remembered(this.defined, name, () => []).push(calleesOf);
  }

  private step(): Step {
    return { done: this.done, total: this.queue.size };
  }
}

type Callees = (names: string[]) => string[];

/** For functions of a source, the external ones that they call, directly or through its static ones. None comes twice. */
function externalCallees({ functions }: Source): Callees {
  const byName = new Map(functions.map((each) => [each.name, each]));
  const seen = new Set<string>();
  return (names) => {
    const [inside, outside] = [[...names], [] as string[]];
    for (const name of inside) {
      for (const callee of byName.get(name)?.callees ?? []) {
        if (!seen.has(callee)) (byName.get(callee)?.external === false ? inside : outside).push(callee);
        seen.add(callee);
      }
    }
    return outside;
  };
}
