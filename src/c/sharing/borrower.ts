/** A parse that takes from a lender the files that it can prove it would read alike. */
import type { Loc } from '../model/types';
import type { Parser } from '../parse/parser';
import { recordInclude } from '../preprocess/includes';
import type { MacroDefinition } from '../preprocess/macros';
import type { FileWatcher, Preprocessor } from '../preprocess/preprocessor';
import type { Problem } from '../preprocess/problems';
import type { Token } from '../preprocess/token';
import type { FileEntry, FileState } from '../preprocess/trail';
import { readsAlike, type SourceFile } from '../source/source-file';
import { type Borrowed, Stretches } from '../source/stretches';
import { intern, type Word } from '../source/words';
import { Follower, type Mark, type Parsed, type Trouble } from './follower';
import { GAP, type Lender, type LendersMark, type Reading } from './lender';

/** Thrown where borrowing proves wrong or not worth while. The lender is unharmed, and the parse is void. */
export class CannotBorrow extends Error {}

type Finished = LendersMark & { parsed: Parsed };
type Lendable = Reading & { start: Finished; end: Finished };

/** These depend on who includes the file. */
const OF_THE_INCLUDERS = ['__BASE_FILE__', '__INCLUDE_LEVEL__'].map((name) => intern(name));
/** Reading what other headers read too counts this many times against going on. */
const REPEATED = 8;

const isLendable = (reading: Reading): reading is Lendable => {
  const { start, end } = reading;
  if (!start.parsed || !end?.parsed) return false;
  const { context, block } = start.parsed;
  return start.context === end.context && context === end.parsed.context && block === end.parsed.block;
};

const sameState = (a: FileState, b: FileState): boolean => a.guard === b.guard && a.pragmaOnce === b.pragmaOnce;

/** It has just the first `size` of `whole`. */
const isStartOf = <T>(part: ReadonlySet<T>, whole: ReadonlySet<T>, size: number): boolean =>
  part.size === size && (size === 0 || [...whole].slice(0, size).every((each) => part.has(each)));

function need(condition: boolean): asserts condition {
  if (!condition) throw new CannotBorrow();
}

function append<T>(list: T[], from: readonly T[], start: number, end: number): void {
  for (let at = start; at < end; at++) list.push(from[at]);
}

export class Borrower extends Follower implements FileWatcher {
  readonly stretches = new Stretches();
  private readonly taken: Lendable[] = [];
  /** For each stretch, the last token of this parse's own before it. */
  private readonly ownBefore: (Token | undefined)[] = [undefined];
  private readonly unconfirmed = new Map<Mark, Lendable>();
  private lastBorrowed: Token | undefined;
  /** The lender's words up to here are among `words`, but for those that were borrowed. */
  private wordsSeen = 0;
  /** In tokens. It grows with what is borrowed. Once it is spent, this parse had better be a lender. */
  private allowance = GAP;

  constructor(
    readonly lender: Lender,
    private readonly isReadByOthers: (path: string) => boolean,
  ) {
    super();
    // What a parser declares before it reads anything.
    this.stretches.add(0, 1);
  }

  borrowed<T>(table: (parse: Lender['parse']) => T): Borrowed<T> {
    return { from: table(this.lender.parse), stretches: this.stretches };
  }

  override follow(preprocessor: Preprocessor, parser: Parser): void {
    super.follow(preprocessor, parser);
    preprocessor.search.earlier = this.lender.parse.preprocessor.search;
  }

  override uses(word: Word): void {
    // The parser is still in the declaration before, and would see too much.
    need(this.unconfirmed.size === 0);
    super.uses(word);
  }

  changes(declared: Loc): void {
    need(!this.stretches.has(declared));
  }

  included(): void {}

  left(): void {}

  enter(file: FileEntry, at: Loc | undefined, directoryIndex: number): boolean {
    const { reader } = this.preprocessor;
    const mark = this.mark();
    const isTop = at === undefined && this.preprocessor.isAtLastFile;
    const reading = (isTop ? [] : (this.lender.byPath.get(file.source.path) ?? [])).find(
      (each) => each.start.loc >= mark.loc,
    );
    if (reading && isLendable(reading) && this.suits(reading, mark, file, directoryIndex)) {
      this.take(reading, file, at);
      this.expect(mark);
      this.unconfirmed.set(mark, reading);
      return false;
    }
    const { path, tokens } = file.source;
    // A file that comes again is mostly skipped.
    if (!isTop && file.includedBy.length <= 1)
      this.allowance -= tokens.codes.length * (at !== undefined && this.isReadByOthers(path) ? REPEATED : 1);
    need(this.allowance > 0);
    reader.enter(file, at, directoryIndex);
    return true;
  }

  /** Call at the end. A declaration that the lender changed later is right only together with that change. */
  finish(): void {
    need(this.unconfirmed.size === 0);
    const { stretches, ownBefore } = this;
    for (const { declared, at } of this.lender.changed) {
      const [first, second] = [stretches.indexOf(declared), stretches.indexOf(at)];
      need(first < 0 ? second < 0 : second >= 0 && ownBefore[first] === ownBefore[second]);
    }
  }

  /** The words that may mean something else at the end of this parse than at the end of the lender's. */
  differences(): Set<Word> {
    const found = new Set([...this.words.slice(), ...this.preprocessor.macros.ownNames()]);
    let from = 0;
    for (const { start, end } of this.taken) {
      for (const word of this.lender.words.slice(from, start.words)) found.add(word);
      from = end.words;
    }
    for (const word of this.lender.words.slice(from)) found.add(word);
    const { preprocessor, symbols } = this.lender.parse;
    const { names, tags } = this.parser.symbols;
    for (const word of found) {
      const isSame =
        this.preprocessor.macros.getAt(word, Infinity) === preprocessor.macros.getAt(word, Infinity) &&
        names.find(word) === symbols.names.find(word) &&
        tags.find(word) === symbols.tags.find(word);
      if (isSame) found.delete(word);
    }
    return found;
  }

  private suits(reading: Lendable, mark: Mark, file: FileEntry, directoryIndex: number): boolean {
    const { start, end } = reading;
    const passed = start.tokens - (this.taken.at(-1)?.end.tokens ?? 0);
    return (
      mark.context === start.context &&
      directoryIndex === reading.directoryIndex &&
      sameState(file, reading.before) &&
      (start.counter === end.counter || start.counter === this.preprocessor.counter) &&
      // What is passed over is lost to borrowing, and may yet be included.
      passed < end.tokens - start.tokens + GAP &&
      this.hasTroubleOf(start, mark) &&
      this.filesHold(reading, file) &&
      this.wordsHold(reading) &&
      this.problemsOf(reading).every((problem) => this.pointsInside(problem, reading))
    );
  }

  private hasTroubleOf({ trouble: lent }: Mark, { trouble: own }: Mark): boolean {
    const { preprocessor, parser } = this.lender.parse;
    return (
      own.incomplete === lent.incomplete &&
      own.failures > 0 === lent.failures > 0 &&
      isStartOf(this.preprocessor.missing, preprocessor.missing, lent.missing) &&
      isStartOf(this.parser.reportedNames, parser.reportedNames, lent.names)
    );
  }

  private takeTrouble(from: Trouble, to: Trouble): void {
    const { preprocessor, parser } = this.lender.parse;
    this.preprocessor.problems.incomplete = to.incomplete;
    this.parser.failures += to.failures - from.failures;
    for (const name of [...preprocessor.missing].slice(from.missing, to.missing)) this.preprocessor.missing.add(name);
    for (const word of [...parser.reportedNames].slice(from.names, to.names)) this.parser.reportedNames.add(word);
  }

  private filesHold({ inclusion, start, end }: Lendable, file: FileEntry): boolean {
    const { sources, search } = this.preprocessor;
    const isAlike = (now: SourceFile | undefined, old: SourceFile) => now === old || (now && readsAlike(now, old));
    return (
      isAlike(file.source, inclusion.file.source) === true &&
      this.lender.includes
        .slice(start.includes, end.includes)
        .every(({ found, entry }) => isAlike(sources.get(found.path), entry.source)) &&
      this.lender.parse.preprocessor.search.asked.slice(start.asked, end.asked).every((each) => search.holds(each))
    );
  }

  /** Only a word that one of the two parses met outside what is borrowed can differ. */
  private wordsHold({ start, end }: Lendable): boolean {
    const { words, lender } = this;
    for (const word of [...OF_THE_INCLUDERS, ...lender.words.slice(this.wordsSeen, start.words)]) words.add(word);
    this.wordsSeen = Math.max(this.wordsSeen, start.words);
    const { preprocessor, symbols } = lender.parse;
    const { names, tags } = this.parser.symbols;
    const used = lender.words.slice(start.words, end.words);
    for (let at = 0; at < used.length; at++) {
      const word = used[at];
      if (!words.has(word)) continue;
      const isSame =
        this.standsFor(this.preprocessor.macros.get(word), preprocessor.macros.getAt(word, start.loc)) &&
        names.find(word) === symbols.names.findBefore(word, start.loc) &&
        tags.find(word) === symbols.tags.findBefore(word, start.loc);
      if (!isSame) return false;
    }
    return true;
  }

  /** Headers often each define the same macro before they include an SDK. */
  private standsFor(own: MacroDefinition | undefined, lent: MacroDefinition | undefined): boolean {
    if (own === lent || !own || !lent) return own === lent;
    if (own.compute || lent.compute) return !!own.compute && !!lent.compute && !OF_THE_INCLUDERS.includes(own.name);
    const { reader, pragmas } = this.lender.parse.preprocessor;
    const isSystem = reader.trail.inclusionAt(lent.loc).file.system;
    return (
      own.equals(lent, true) &&
      !isSystem &&
      !this.preprocessor.reader.trail.inclusionAt(own.loc).file.system &&
      !pragmas.wasPushed(own.name)
    );
  }

  private problemsOf({ start, end }: Lendable): Problem[] {
    return this.lender.parse.preprocessor.problems.list.filter(
      ({ loc }) => loc > 0 && loc >= start.loc && loc < end.loc,
    );
  }

  private pointsInside({ from, related, loc }: Problem, { start, end }: Lendable): boolean {
    const places = [related?.loc ?? loc];
    for (let use = from; use; use = use.outer) places.push(use.macro.loc);
    return places.every((each) => (each >= start.loc && each < end.loc) || this.stretches.has(each));
  }

  /** The preprocessor's part. */
  private take(reading: Lendable, file: FileEntry, at: Loc | undefined): void {
    const { preprocessor } = this;
    const { reader, problems, pragmas, search } = preprocessor;
    const { trail } = reader;
    const { start, end } = reading;
    const lent = this.lender.parse.preprocessor;
    const entries = this.takeFiles(reading, file);
    for (const { inclusion, after } of this.lender.readings.slice(start.readings, end.readings)) {
      const own = entries.get(inclusion.file) as FileEntry;
      own.guard ??= after.guard;
      own.pragmaOnce ||= after.pragmaOnce;
      trail.borrow(inclusion, { file: own, at: inclusion === reading.inclusion ? at : inclusion.at });
    }
    reader.pass(lent.reader.trail.runs.slice(start.runs, end.runs), end.loc);
    for (const { loc, line } of lent.reader.trail.linesUsed.slice(start.linesUsed, end.linesUsed))
      need(preprocessor.lineOf(loc) === line);
    for (const answer of lent.search.asked.slice(start.asked, end.asked)) search.asked.push(answer);
    for (const problem of this.problemsOf(reading)) problems.add(problem);
    append(trail.sclOnly, lent.reader.trail.sclOnly, start.sclOnly, end.sclOnly);
    append(pragmas.scl, lent.pragmas.scl, start.operators, end.operators);
    this.takeTrouble(start.trouble, end.trouble);
    preprocessor.counter += end.counter - start.counter;
    this.stretches.add(start.loc, end.loc);
    this.taken.push(reading);
    this.wordsSeen = end.words;
    this.allowance += end.tokens - start.tokens;
  }

  /** Files are this parse's own, since who includes them differs. Gives them by the lender's. */
  private takeFiles({ inclusion, start, end }: Lendable, file: FileEntry): Map<FileEntry, FileEntry> {
    const { preprocessor } = this;
    const entries = new Map([[inclusion.file, file]]);
    for (const event of this.lender.includes.slice(start.includes, end.includes)) {
      const source = preprocessor.sources.get(event.found.path) as SourceFile;
      const own = recordInclude(preprocessor, entries.get(event.by) as FileEntry, source, event);
      if (!entries.has(event.entry)) need(sameState(own, event));
      entries.set(event.entry, own);
    }
    for (const [lent, own] of entries) need(own.system === lent.system && own.source.path === lent.source.path);
    return entries;
  }

  /** The parser's part. */
  protected override reached(mark: Mark): void {
    const { start, end } = this.unconfirmed.get(mark) as Lendable;
    need(mark.parsed?.context === start.parsed.context);
    // A `}` that closed nothing for the lender might close a block here.
    need(start.trouble.failures === end.trouble.failures || !mark.parsed.block === !start.parsed.block);
    this.unconfirmed.delete(mark);
    const [from, to] = [start.parsed, end.parsed];
    const { symbols } = this.parser;
    const lent = this.lender.parse.symbols;
    append(symbols.declarations, lent.declarations, from.declarations, to.declarations);
    append(symbols.scopeStarts, lent.scopeStarts, from.scopes, to.scopes);
    for (const table of lent.scopes.slice(from.scopes, to.scopes)) symbols.scopes.push(symbols.own(table));
    this.ownBefore.push(mark.after.loc === 0 ? undefined : mark.after);
    if (end.after !== start.after) this.lastBorrowed = end.after;
  }

  protected override between(block: Token | undefined, afterError: boolean): void {
    super.between(block, afterError);
    // What is missing at the end is reported at the last token.
    this.parser.previous = this.lastBorrowed ?? this.parser.previous;
    this.lastBorrowed = undefined;
  }
}
