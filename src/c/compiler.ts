/** The front end's entry: compiles top-level files, and keeps what a later compile can use again. */
import type { Unit } from './model/unit';
import { type CompileOptions, compileOptions } from './options/options';
import { Borrower, CannotBorrow } from './sharing/borrower';
import { Lender } from './sharing/lender';
import { type FileSystem, MemoryFileSystem, normalizePath } from './source/file-system';
import { SourceCache } from './source/source-cache';
import { readsAlike } from './source/source-file';
import { CompiledUnit } from './unit/compiled-unit';
import { type Parse, parse } from './unit/parse';
import { type Preprocessed, preprocessText } from './unit/preprocess-text';

/** How many lenders a parse tries before it reads everything itself. */
const MOST_LENDERS = 8;

export class Compiler {
  private readonly sources: SourceCache;
  /** The last unit of each top-level file. */
  private readonly units = new Map<string, { options: string; unit: CompiledUnit }>();
  /** The last used comes first. */
  private lenders: { options: string; lender: Lender }[] = [];
  /** For each file, the first top-level file to read it. */
  private readonly firstReaders = new Map<string, string>();

  constructor(files: FileSystem) {
    this.sources = new SourceCache(files);
  }

  /**
   * Reads the files as they are now. If none has changed, gives the last unit again. If only SCL pragmas, comments or
   * spacing have, gives a new unit that shares the last one's declarations.
   */
  compile(path: string, options: CompileOptions): Unit {
    const top = normalizePath(path);
    const key = JSON.stringify(options);
    const last = this.units.get(top);
    this.sources.refresh();
    let unit = last?.options === key ? this.reuse(last.unit) : undefined;
    if (!unit) {
      this.units.delete(top);
      const parsed = this.parse(top, JSON.parse(key));
      unit = new CompiledUnit(
        parsed,
        parsed.preprocessor.reader.trail.files.map(({ source }) => source),
      );
      for (const { path } of unit.files) if (!this.firstReaders.has(path)) this.firstReaders.set(path, top);
    }
    this.units.set(top, { options: key, unit });
    return unit;
  }

  preprocess(path: string, options: CompileOptions, { lineMarkers = true } = {}): Preprocessed {
    this.sources.refresh();
    return preprocessText(this.sources, normalizePath(path), options, lineMarkers);
  }

  /** Forgets all but these top-level files and what they include. */
  retain(paths: Iterable<string>): void {
    const kept = new Set([...paths].map(normalizePath));
    const used = new Set<string>();
    for (const [path, { unit }] of this.units) {
      if (kept.has(path)) for (const file of unit.files) used.add(file.path);
      else this.units.delete(path);
    }
    this.sources.retain(used);
    this.dropIdleLenders();
  }

  private dropIdleLenders(): void {
    const sharings = [...this.units.values()].map(({ unit }) => unit.parse.sharing);
    const used = new Set(sharings.map((each) => (each instanceof Borrower ? each.lender : each)));
    this.lenders = this.lenders.filter(({ lender }) => used.has(lender));
  }

  private parse(top: string, options: CompileOptions): Parse {
    const key = JSON.stringify({ ...options, preincludes: [] });
    const isReadByOthers = (path: string): boolean => (this.firstReaders.get(path) ?? top) !== top;
    for (const each of this.lenders.filter((lender) => lender.options === key)) {
      try {
        const parsed = parse(this.sources, top, options, { sharing: new Borrower(each.lender, isReadByOthers) });
        this.lenders = [each, ...this.lenders.filter((other) => other !== each)];
        return parsed;
      } catch (error) {
        if (!(error instanceof CannotBorrow)) throw error;
      }
    }
    this.dropIdleLenders();
    const lender = new Lender();
    const parsed = parse(this.sources, top, options, { sharing: lender });
    this.lenders = [{ options: key, lender }, ...this.lenders].slice(0, MOST_LENDERS);
    return parsed;
  }

  private reuse(unit: CompiledUnit): CompiledUnit | undefined {
    const { entries, search, reader } = unit.parse.preprocessor;
    if (!entries.has(unit.path)) return undefined;
    const current = [unit.sources[0]];
    for (const old of unit.sources.slice(1)) {
      const source = this.sources.get(old.path);
      if (!source || (source !== old && !readsAlike(source, old))) return undefined;
      current.push(source);
    }
    if (!search.stillHolds()) return undefined;
    if (current.every((source, i) => source === unit.sources[i])) return unit;
    const next = new CompiledUnit(unit.parse, current, unit);
    return reader.trail.linesUsed.every(({ loc, line }) => next.span(loc).line === line) ? next : undefined;
  }
}

/** Compiles one text as `main.h`. */
export function compileText(
  text: string,
  options: Partial<CompileOptions> = {},
  others: Record<string, string | Uint8Array> = {},
): Unit {
  return new Compiler(new MemoryFileSystem({ ...others, 'main.h': text })).compile('main.h', compileOptions(options));
}
