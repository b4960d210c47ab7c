/** A parse, seen through one version of its files' text. Making one costs time only for its pragmas and diagnostics. */
import type { Diagnostic, Note } from '../diagnostics/diagnostic';
import { limitExceeded } from '../diagnostics/messages';
import { isBuiltInPath } from '../headers/built-in';
import type { Declaration, Field, FunctionDecl, Loc, Parameter } from '../model/types';
import type { IncludeLine, Macro, Part, Pragma, PragmaToken, Scope, Unit, UnitFile } from '../model/unit';
import type { CompileOptions } from '../options/options';
import type { Target } from '../options/target';
import { tooManyPragmas } from '../preprocess/pragmas';
import type { FileEntry, Run } from '../preprocess/trail';
import { relativePath } from '../source/file-system';
import { FLAG_BITS, type PragmaLine, tokenEnd } from '../source/lexer';
import { LIMITS } from '../source/limits';
import type { SourceFile } from '../source/source-file';
import { joinSpans, lastAtMost, type Span, startOfFile } from '../source/span';
import { intern, spell } from '../source/words';
import { commentFor, extentAround } from './documentation';
import { Locator } from './locator';
import type { Parse } from './parse';
import { macrosOf, usersDeclarations } from './parts';
import { END_OF_UNIT, PlaceScope, pragmaToken } from './scope';

const SCL = intern('_SCL');

/** By the first run of each. */
const readings = new WeakMap<SourceFile, WeakMap<Run, Run[]>>();

export class CompiledUnit implements Unit {
  readonly path: string;
  readonly options: CompileOptions;
  readonly target: Target;
  readonly files: UnitFile[];
  readonly declarations: readonly Declaration[];
  readonly functions: readonly FunctionDecl[];
  readonly pragmas: Pragma[];
  readonly diagnostics: Diagnostic[];
  readonly scope: PlaceScope;
  private readonly locator: Locator;
  private readonly endSpan: Span;
  private definedMacros: Macro[] | undefined;

  constructor(
    readonly parse: Parse,
    readonly sources: readonly SourceFile[],
    /** One of the same parse. */
    earlier?: CompiledUnit,
  ) {
    const { path, preprocessor } = parse;
    this.path = path;
    this.options = preprocessor.options;
    this.target = preprocessor.target;
    this.locator = new Locator(preprocessor, sources, path, earlier?.locator.userFiles);
    this.files = this.describeFiles(earlier);
    this.declarations = parse.declarations;
    this.functions = parse.functions;
    const top = this.sourceOf(path);
    this.endSpan = top?.span(top.joined.length, top.joined.length) ?? startOfFile(path);
    this.scope = new PlaceScope(parse, END_OF_UNIT, this.endSpan);
    this.diagnostics = this.locator.diagnostics();
    this.pragmas = this.collectPragmas();
  }

  file(path: string): UnitFile | undefined {
    return this.files[(this.parse.preprocessor.entries.get(path)?.index ?? 0) - 1];
  }

  fileOf(loc: Loc): UnitFile | undefined {
    return this.files[this.locator.trail.inclusionAt(loc).file.index - 1];
  }

  span(loc: Loc, last?: Loc): Span {
    return this.locator.span(loc, last);
  }

  includeChain(loc: Loc): Note[] {
    return this.locator.includeChain(loc);
  }

  isSclOnly(loc: Loc): boolean {
    return lastAtMost(this.locator.trail.sclOnly, loc) % 2 === 0;
  }

  documentation(of: Declaration | Field | Parameter | Macro, plain = false): string | undefined {
    const { source, index } = this.locator.tokenAt('start' in of ? of.start : of.loc);
    if (!('start' in of)) return commentFor(source, ...extentAround(source, index, 'predefined' in of), plain);
    const end = this.locator.tokenAt(of.end);
    return commentFor(source, index, end.source === source ? end.index : index, plain);
  }

  macros(): readonly Macro[] {
    this.definedMacros ??= macrosOf(this.parse).all();
    return this.definedMacros;
  }

  userMacros(): readonly Part<Macro>[] {
    this.parse.userMacros ??= macrosOf(this.parse).users(this.isUsers);
    return this.parse.userMacros;
  }

  userDeclarations(): readonly Part<Declaration>[] {
    this.parse.userDeclarations ??= usersDeclarations(this.parse, this.isUsers);
    return this.parse.userDeclarations;
  }

  private readonly isUsers = (loc: Loc): boolean => this.fileOf(loc)?.system === false;

  reading(path: string): object {
    const source = this.sourceOf(path);
    const runs = source ? this.runsOf(source) : [];
    if (!source || runs.length === 0) return {};
    const known = readings.get(source) ?? new WeakMap<Run, Run[]>();
    const last = known.get(runs[0]);
    if (last?.length === runs.length && last.every((run, at) => run === runs[at])) return last;
    readings.set(source, known.set(runs[0], runs));
    return runs;
  }

  inactiveRanges(path: string): Span[] {
    const source = this.sourceOf(path);
    if (!source) return [];
    const { lines } = source;
    const lastLine = (index: number): number => source.tokenSpan(index).endLine;
    const read = this.runsOf(source)
      .map(({ first, end, afterSkip }) => ({
        from: afterSkip ? source.tokenSpan(first).line : first > 0 ? lastLine(first - 1) + 1 : 1,
        to: end >= source.tokens.codes.length ? lines.lineCount : lastLine(Math.max(end - 1, 0)),
      }))
      .sort((a, b) => a.from - b.from);
    const ranges: Span[] = [];
    let reached = 0;
    for (const { from, to } of read) {
      if (from > reached + 1) {
        const after = lines.offsetOf(from);
        const end = after - (source.decoded.text.startsWith('\r\n', after - 2) ? 2 : 1);
        ranges.push(lines.span(source.path, lines.offsetOf(reached + 1), end));
      }
      reached = Math.max(reached, to);
    }
    return ranges;
  }

  scopeAt(path: string, offset: number): Scope {
    const { loc, span } = this.placeAt({ file: path, offset });
    return new PlaceScope(this.parse, loc, span);
  }

  pragmaFromText(text: string, at?: { file: string; offset: number }): Pragma {
    const { loc, span } = this.placeAt(at);
    const tokens = new PlaceScope(this.parse, loc, span).tokenize(text.replace(/^\s*#\s*pragma\b/, ''));
    return this.pragma(tokens, span, loc, false);
  }

  private sourceOf(path: string): SourceFile | undefined {
    const entry = this.parse.preprocessor.entries.get(path);
    return entry && this.sources[entry.index];
  }

  private runsOf(source: SourceFile): Run[] {
    return this.locator.trail.runsOf(source.path);
  }

  private placeAt(at: { file: string; offset: number } | undefined): { loc: Loc; span: Span } {
    const source = at && this.sourceOf(at.file);
    if (!at || !source) return { loc: END_OF_UNIT, span: this.endSpan };
    const { starts, codes } = source.tokens;
    let index = 0;
    while (index < codes.length - 1 && source.joined.originalOffset(starts[index]) < at.offset) index++;
    const runs = this.runsOf(source);
    const run = runs.find(({ first, end }) => first <= index && index < end) ?? runs.find(({ first }) => first > index);
    const loc = run ? run.loc + Math.max(0, index - run.first) : END_OF_UNIT;
    return { loc, span: source.lines.span(source.path, at.offset, at.offset) };
  }

  private describeFiles(earlier?: CompiledUnit): UnitFile[] {
    const { trail, userFiles } = this.locator;
    const includer = ({ file }: IncludeLine) => this.parse.preprocessor.entries.get(file) as FileEntry;
    const reachedThrough = (file: FileEntry): string | undefined => {
      let at = file;
      // The first includer of a file was always opened before it.
      while (at.includedBy.length > 0 && includer(at.includedBy[0]).index < at.index) {
        const direct = at.includedBy.find((by) => userFiles.has(includer(by)));
        if (direct) return direct.name;
        at = includer(at.includedBy[0]);
      }
      return relativePath(at.directory, at.source.path);
    };
    return trail.files.slice(1).map((file) => {
      if (earlier?.sources[file.index] === this.sources[file.index]) return earlier.files[file.index - 1];
      const { path, decoded } = this.sources[file.index];
      const system = !userFiles.has(file);
      return {
        path,
        directory: file.directory,
        relativePath: relativePath(file.directory, path),
        builtIn: isBuiltInPath(path),
        system,
        reachedThrough: system ? reachedThrough(file) : undefined,
        includedBy: file.includedBy,
        guard: file.guard === undefined ? undefined : spell(file.guard),
        pragmaOnce: file.pragmaOnce,
        text: decoded.text,
        encoding: decoded.encoding,
        lineEnd: decoded.lineEnd,
      };
    });
  }

  private pragma([name, ...tokens]: PragmaToken[], span: Span, loc: Loc, operator: boolean): Pragma {
    return {
      name: name?.text ?? '',
      nameSpan: name?.span ?? span,
      tokens,
      span,
      loc,
      fileScope: !this.parse.symbols.isInDeclaration(loc),
      operator,
      scope: new PlaceScope(this.parse, loc, span),
    };
  }

  private pragmaOfLine(source: SourceFile, line: PragmaLine, loc: Loc): Pragma {
    const tokens = Array.from(line.codes, (code, i) =>
      pragmaToken(code >> FLAG_BITS, code, source.span(line.starts[i], tokenEnd(line, i))),
    );
    return this.pragma(tokens.slice(2), joinSpans(tokens[0].span, tokens[tokens.length - 1].span), loc, false);
  }

  /** A line that the lexer set aside counts wherever a run passes the token after it. */
  private collectPragmas(): Pragma[] {
    const { macros, pragmas: made } = this.parse.preprocessor;
    const pragmas = made.scl.map(({ tokens, at, loc }) => {
      const span = this.span(at);
      return this.pragma(
        tokens.map(({ word, flags }) => pragmaToken(word, flags, span)),
        span,
        loc,
        true,
      );
    });
    const positions = this.sources.map(({ tokens }) => tokens.pragmas.map(({ before }) => before));
    let room: number = LIMITS.directiveTokens;
    const { trail } = this.locator;
    const runs = this.sources.flatMap(({ path, tokens }) => (tokens.pragmas.length > 0 ? trail.runsOf(path) : []));
    for (const run of runs.sort((a, b) => a.loc - b.loc)) {
      const { first, end, loc, afterSkip } = run;
      const inclusion = trail.inclusionOf(run);
      const source = this.sources[inclusion.file.index];
      const lines = source.tokens.pragmas;
      const from = lastAtMost(positions[inclusion.file.index], afterSkip ? first : first - 1) + 1;
      for (let i = from; i < lines.length && lines[i].before < end && room >= 0; i++) {
        const at = loc + lines[i].before - first;
        room -= lines[i].codes.length;
        if (room < 0) this.diagnostics.push(limitExceeded(this.span(at), tooManyPragmas(at).message));
        else if (!lines[i].guarded || macros.getAt(SCL, at)) pragmas.push(this.pragmaOfLine(source, lines[i], at));
      }
    }
    return pragmas.sort((a, b) => a.loc - b.loc);
  }
}
