/**
 * Top-level headers mostly include the same SDK, and share one parse of it. One parse, the lender, reads everything, and
 * marks how things stand at the start and the end of each file. Another, a borrower, reads its own text, and at each
 * `#include` takes over what the lender made of that file, provided that every word there means what it meant to the
 * lender. Nothing is copied but lists: macros and declarations are the lender's objects, at the lender's places.
 *
 * This is what the two have in common. The preprocessor runs ahead of the parser, so a mark is made in two steps.
 */
import type { Loc } from '../model/types';
import type { SymbolWatcher } from '../parse/names-table';
import type { Parser } from '../parse/parser';
import type { Preprocessor } from '../preprocess/preprocessor';
import type { Token } from '../preprocess/token';
import { directoryOf } from '../source/file-system';
import { WordLog } from '../source/word-log';
import { END, type Word } from '../source/words';

/** Made when the preprocessor goes into a file or comes out of one. */
export interface Mark {
  loc: Loc;
  /** The token that the parser was leaving. */
  after: Token;
  /** The `#pragma` lines so far that are for the parser. */
  pragmas: number;
  /** All but words that bears on how the preprocessor reads on. Absent where it must read on by itself. */
  context: string | undefined;
  /** What has gone wrong so far. It decides which later errors are reported. */
  trouble: Trouble;
  layout?: string;
  /** The same for the parser. Absent unless it was between two declarations of file scope. */
  parsed?: Parsed;
}

export interface Trouble {
  incomplete: boolean;
  failures: number;
  /** The sizes of `Preprocessor.missing` and `Parser.reportedNames`. */
  missing: number;
  names: number;
}

export interface Parsed {
  context: string;
  /** The `extern "C" {` around it. */
  block: Token | undefined;
  /** The lengths of lists in `Symbols`. */
  declarations: number;
  scopes: number;
}

export abstract class Follower implements SymbolWatcher {
  readonly words = new WordLog();
  protected preprocessor!: Preprocessor;
  protected parser!: Parser;
  /** Those that the parser has yet to reach. */
  private waiting: Mark[] = [];
  /** As at the last of them. */
  private expected: Trouble | undefined;

  abstract changes(loc: Loc): void;

  follow(preprocessor: Preprocessor, parser: Parser): void {
    this.preprocessor = preprocessor;
    this.parser = parser;
    parser.betweenDeclarations = (block, afterError) => this.between(block, afterError);
  }

  now(): Loc {
    return this.parser?.previous.loc ?? 0;
  }

  uses(word: Word): void {
    this.words.add(word);
  }

  /** Call before the parser applies a pragma. */
  beforePragma(index: number): void {
    for (const mark of this.waiting) if (mark.pragmas <= index) mark.layout ??= this.parser.layoutPragmas.state();
  }

  /** Call for the file that includes, not for the one included. */
  protected mark(): Mark {
    const { reader, problems, pragmas, expander, target } = this.preprocessor;
    const { token, isPeeking } = this.parser;
    const mayBeBetween = !isPeeking && (token.word === END || /^[;{}]$/.test(token.key));
    const isPlain = mayBeBetween && !problems.overflows && expander.collecting === 0;
    const includers = target.dialect === 'microsoft' ? reader.stack.toReversed() : [];
    const searched = [...new Set(includers.map(({ file }) => directoryOf(file.source.path)))];
    const context = isPlain && pragmas.pushed === 0 ? `${reader.trail.sclOnly.length % 2} ${searched}` : undefined;
    return { loc: reader.loc, after: token, pragmas: pragmas.count, context, trouble: this.trouble() };
  }

  protected trouble(): Trouble {
    const { problems, missing } = this.preprocessor;
    const { failures, reportedNames } = this.parser;
    return { incomplete: problems.incomplete, failures, missing: missing.size, names: reportedNames.size };
  }

  /** The parser is to confirm it. */
  protected expect(mark: Mark): void {
    this.waiting.push(mark);
    this.expected = this.trouble();
  }

  /** The parser has come to a mark, between two declarations. */
  protected reached(_mark: Mark): void {}

  protected between(block: Token | undefined, afterError: boolean): void {
    if (this.waiting.length === 0) return;
    const p = this.parser;
    const { symbols, previous } = p;
    const { file } = symbols;
    const isSound =
      !afterError && p.failures === this.expected?.failures && p.reportedNames.size === this.expected.names;
    const isPlain = isSound && p.table === file && !file.opaque && file.imports.length === 0;
    for (const mark of this.waiting.splice(0)) {
      const isAnnotated = p.annotations.some(({ loc }) => loc > previous.loc && loc < mark.loc);
      if (isPlain && !isAnnotated && mark.after === previous && mark.context !== undefined) {
        mark.parsed = {
          context: `${p.linkage} ${mark.layout ?? p.layoutPragmas.state()}`,
          block,
          declarations: symbols.declarations.length,
          scopes: symbols.scopes.length,
        };
      }
      this.reached(mark);
    }
  }
}
