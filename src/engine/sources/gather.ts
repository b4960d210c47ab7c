/**
 * Of a project's sources, reads those that some functions need: their definitions, those of all that they call, and
 * the variables of the types that they take. A project may have thousands of others.
 */
import {
  baseName,
  type CompileOptions,
  decay,
  type FileSystem,
  type FunctionDecl,
  typedefChain,
  type Unit,
} from '../../c';
import { type Skipped, type Source, SourceReader } from '../../effects';
import { elementOf, recordOf } from '../../scl/fields/type-facts';
import { groupBy } from '../collections';
import { type Mentions, mentionsIn } from './mentions';

/** More sources than this for one name are those of many programs, as an SDK's examples are. None is taken. */
const MOST_RIVALS = 32;

export interface Asked {
  declaration: FunctionDecl;
  /** A top-level header's unit that reads it. */
  unit: Unit;
}

export interface ReadingProgress {
  /** In sources. The total grows as callees turn up. */
  done: number;
  total: number;
}

export interface Gathered {
  sources: Source[];
  /** How many of those are files of the project, rather than headers read for their inline functions. */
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

export class Gatherer {
  private readonly reader: SourceReader;

  constructor(private readonly files: FileSystem) {
    this.reader = new SourceReader(files);
  }

  /** Yields after each file. A source is parsed again only if it, or what it includes, has changed. */
  *gather(
    paths: readonly string[],
    asked: readonly Asked[],
    options: CompileOptions,
  ): Generator<ReadingProgress, Gathered> {
    this.reader.refresh();
    const mentions = new Map<string, Mentions>();
    for (const path of asked.length > 0 ? paths : []) {
      mentions.set(path, mentionsIn(this.files.read(path) ?? new Uint8Array()));
      yield { done: 0, total: 0 };
    }
    const where = (test: (found: Mentions, path: string) => boolean): string[] =>
      [...mentions].flatMap(([path, found]) => (test(found, path) ? path : []));

    const { reader } = this;
    const queue = new Set<string>();
    const sought = new Set<string>();
    const sources = new Map<string, Source>();
    const skipped: Skipped[] = [];
    const seek = (name: string, most = MOST_RIVALS): void => {
      if (sought.has(name)) return;
      sought.add(name);
      const found = where(({ outer }) => outer.has(name));
      if (found.length <= most) for (const path of found) queue.add(path);
      else
        skipped.push({
          file: found[0],
          line: 1,
          cause: `${found.length} sources name '${name}', so none was read for it.`,
        });
    };

    // Only what the asked functions reach is followed, not all that their neighbours call.
    const reached = new Set(asked.map(({ declaration }) => declaration.qualifiedName));
    const callees = new Map<string, string[]>();
    const reach = (names: readonly string[]): void => {
      const pending = new Set(names);
      for (const name of pending) {
        for (const callee of callees.get(name) ?? []) {
          if (reached.has(callee)) continue;
          reached.add(callee);
          pending.add(callee);
        }
      }
    };
    const [inline, linked] = [true, false].map((has) => asked.filter(({ declaration }) => declaration.hasBody === has));
    const inlineNames = new Set(inline.map(({ declaration }) => declaration.qualifiedName));
    const defined = new Set<string>();
    const note = (source: Source): void => {
      sources.set(source.path, source);
      const statics = new Set(source.functions.flatMap(({ name, external }) => (external ? [] : name)));
      const keyOf = (name: string): string =>
        statics.has(name) && !inlineNames.has(name) ? `${source.path} ${name}` : name;
      for (const { name, external, callees: called } of source.functions) {
        callees.set(keyOf(name), [...(callees.get(keyOf(name)) ?? []), ...called.map(keyOf)]);
        if (external) defined.add(name);
      }
      reach(source.functions.map(({ name }) => name).filter((name) => reached.has(name)));
    };
    function* readQueued(): Generator<ReadingProgress, void> {
      for (let size = -1; size !== queue.size; ) {
        size = queue.size;
        for (const path of queue) {
          if (sources.has(path)) continue;
          yield { done: [...queue].indexOf(path), total: queue.size };
          note(reader.read(path, options));
        }
        for (const name of reached) if (!name.includes(' ') && !inlineNames.has(name)) seek(name);
      }
    }

    for (const unit of new Set(inline.map((each) => each.unit))) {
      // All of the unit's are taken, so that one reading serves every request.
      const wanted = unit.functions.filter(({ hasBody }) => hasBody).map(({ qualifiedName }) => qualifiedName);
      note(reader.read(unit.path, options, wanted));
      yield { done: 0, total: 0 };
    }
    for (const { declaration } of linked) seek(declaration.name, Infinity);
    yield* readQueued();

    // A macro may have made the definition, or its very name.
    const missing = linked.filter(({ declaration }) => !defined.has(declaration.qualifiedName));
    const headers = groupBy(missing, ({ unit, declaration }) => unit.fileOf(declaration.loc)?.path);
    for (const [header, own] of headers) {
      const likely = [
        ...where(({ bracketed }) => own.some(({ declaration }) => bracketed.has(declaration.name))),
        ...where((_, path) => stemOf(path) === stemOf(header)),
        ...where(({ includes }) => includes.has(baseName(header))),
      ];
      for (const path of [...new Set(likely)].slice(0, MOST_RIVALS)) queue.add(path);
    }
    for (const name of asked.flatMap(({ declaration }) => pointeeNames(declaration))) seek(name);
    yield* readQueued();

    const all = [...sources.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
    return { sources: all, read: queue.size, skipped: [...all.flatMap((source) => source.skipped), ...skipped] };
  }
}
