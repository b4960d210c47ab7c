/** The preprocessor's output as text. */
import type { Diagnostic } from '../diagnostics/diagnostic';
import type { Loc } from '../model/types';
import type { CompileOptions } from '../options/options';
import { Symbols } from '../parse/symbols';
import { PRAGMA } from '../preprocess/pragmas';
import type { Token } from '../preprocess/token';
import { lexFragment, SPACE } from '../source/lexer';
import type { SourceCache } from '../source/source-cache';
import { END, spell } from '../source/words';
import { CompiledUnit } from './compiled-unit';
import { openPreprocessor, readAll } from './parse';

export interface Preprocessed {
  text: string;
  /** Those that were read, without the built-in headers. */
  files: string[];
  diagnostics: readonly Diagnostic[];
}

/** Blank lines keep the numbering over a gap up to this long; a marker does over a longer one. */
const MAX_BLANK_LINES = 8;

class Writer {
  readonly parts: string[] = [];
  private file = '';
  private line = 0;
  /** The last token on the open line. */
  private last = '';

  constructor(
    private readonly unit: CompiledUnit,
    private readonly lineMarkers: boolean,
  ) {}

  endLine(): void {
    if (this.last) {
      this.parts.push('\n');
      this.line++;
    }
    this.last = '';
  }

  private moveTo(file: string, line: number): void {
    if (file === this.file && line <= this.line && this.last) return;
    this.endLine();
    const gap = line - this.line;
    if (this.lineMarkers) {
      const near = file === this.file && gap >= 0 && gap <= MAX_BLANK_LINES;
      this.parts.push(near ? '\n'.repeat(gap) : `#line ${line} ${JSON.stringify(file)}\n`);
    }
    this.file = file;
    this.line = line;
  }

  pragma(text: string, { file, line }: { file: string; line: number }): void {
    this.endLine();
    this.moveTo(file, line);
    this.parts.push(`#pragma ${text}\n`);
    this.line++;
  }

  token({ word, flags, loc, from }: Token, afterExpansion: boolean): void {
    const { file, line } = this.unit.span(loc);
    const text = spell(word);
    this.moveTo(file, line);
    const merges = (): boolean => lexFragment(this.last + text).length !== 2 || this.last + text === '..';
    if (this.last && (flags & SPACE || ((from !== undefined || afterExpansion) && merges()))) this.parts.push(' ');
    this.parts.push(text);
    this.last = text;
  }
}

export function preprocessText(
  sources: SourceCache,
  path: string,
  options: CompileOptions,
  lineMarkers: boolean,
): Preprocessed {
  const preprocessor = openPreprocessor(sources, path, options);
  const tokens: Token[] = [];
  readAll(preprocessor, () => {
    for (let token = preprocessor.next(); token.word !== END; token = preprocessor.next()) tokens.push(token);
  });
  const read = preprocessor.reader.trail.files.map(({ source }) => source);
  const unit = new CompiledUnit({ path, preprocessor, symbols: new Symbols(), declarations: [], functions: [] }, read);
  const writer = new Writer(unit, lineMarkers);
  let nextPragma = 0;
  const writePragmasUpTo = (loc: Loc): void => {
    for (; nextPragma < unit.pragmas.length && unit.pragmas[nextPragma].loc <= loc; nextPragma++) {
      const { name, tokens: rest, span } = unit.pragmas[nextPragma];
      writer.pragma(name + rest.map(({ text, spaceBefore }) => (spaceBefore ? ` ${text}` : text)).join(''), span);
    }
  };
  for (const [i, token] of tokens.entries()) {
    writePragmasUpTo(token.loc);
    if (token.word === PRAGMA) writer.pragma(preprocessor.pragmas.textOf(token), unit.span(token.loc));
    else writer.token(token, i > 0 && tokens[i - 1].loc !== token.loc - 1 ? true : tokens[i - 1]?.from !== undefined);
  }
  writePragmasUpTo(Number.POSITIVE_INFINITY);
  writer.endLine();
  const files = unit.files.filter(({ builtIn }) => !builtIn).map((file) => file.path);
  return { text: writer.parts.join(''), files, diagnostics: unit.diagnostics };
}
