/** The parser's view of the token stream: lookahead, skipping, and how syntax errors are raised. */
import type { DiagnosticKind } from '../diagnostics/diagnostic';
import { limitExceeded, syntaxError } from '../diagnostics/messages';
import type { Loc } from '../model/types';
import { PRAGMA } from '../preprocess/pragmas';
import { type Place, type Problem, Problems } from '../preprocess/problems';
import { Token } from '../preprocess/token';
import { LIMITS } from '../source/limits';
import { END, IDENTIFIER, kindOf, spell, type Word } from '../source/words';
import { NEWER_KEYWORDS } from './keywords';

export interface TokenSource {
  next(): Token;
  startsLine(loc: Loc): boolean;
  isBuiltIn(loc: Loc): boolean;
  /** The word at a place, as it is written in its file. */
  writtenAt?(loc: Loc): Word;
  /** Called for each `PRAGMA` token, when the parser reaches the token after it. */
  pragma(token: Token): void;
}

/** Thrown once an error has been reported, to get back to where parsing can go on. */
export const ABORT = Symbol('syntax error');

/** Of an initializer, an argument or a body, only so many tokens are kept to look at. */
export const KEPT_TOKENS = 200_000;
const CLOSERS = new Map(Object.entries({ '(': ')', '[': ']', '{': '}' }));
const AFTER_NAME = new Set([';', ',', ')', '=', '[', ':', '}']);

export function isName(token: Token): boolean {
  return token.key === '' && kindOf(token.word) === IDENTIFIER;
}

export class Cursor {
  token = new Token(END, 0, 0, undefined);
  previous = this.token;
  /** The syntax errors so far, reported or not. */
  failures = 0;
  /** The source is being asked for a token beyond the next. */
  isPeeking = false;
  protected depth = 0;
  /** The tokens that have been looked at but not reached are those from `aheadAt` up to `aheadEnd`. */
  private ahead: Token[] = [];
  private aheadAt = 0;
  private aheadEnd = 0;
  private pragmas: { pragma: Token; before: Token }[] = [];
  /** Set while a list of tokens is read in place of the source. */
  private end: Token | undefined = undefined;

  constructor(
    private readonly source: TokenSource,
    private readonly keys: readonly string[],
    public problems: Problems,
  ) {}

  private pull(): Token {
    if (this.end !== undefined) return this.end;
    let token = this.source.next();
    if (token.word === PRAGMA) {
      const pragmas: Token[] = [];
      for (; token.word === PRAGMA; token = this.source.next()) pragmas.push(token);
      for (const pragma of pragmas) this.pragmas.push({ pragma, before: token });
    }
    if (token.word < this.keys.length) token.key = this.keys[token.word];
    return token;
  }

  /** Returns the token that it leaves. */
  advance(): Token {
    const left = this.token;
    const token = this.aheadAt === this.aheadEnd ? this.pull() : this.ahead[this.aheadAt++];
    this.previous = left;
    this.token = token;
    if (this.pragmas.length > 0) this.runPragmas();
    if (token.word < NEWER_KEYWORDS.length && NEWER_KEYWORDS[token.word] === 1 && this.isUsedAsName()) token.key = '';
    return left;
  }

  /** The macro that is written just before the present token, if it has expanded to nothing. */
  emptyMacroBefore(): string | undefined {
    const { loc, from } = this.token;
    if (from || this.previous.loc >= loc - 1 || this.source.startsLine(loc)) return undefined;
    const word = this.source.writtenAt?.(loc - 1);
    return word !== undefined && kindOf(word) === IDENTIFIER ? spell(word) : undefined;
  }

  private runPragmas(): void {
    const reached = this.pragmas.findLastIndex(({ before }) => before === this.token) + 1;
    for (const { pragma } of this.pragmas.splice(0, reached)) this.source.pragma(pragma);
  }

  private isUsedAsName(): boolean {
    if (this.token.key === 'restrict' && /^(?:\*|\[|const|volatile|static)$/.test(this.previous.key)) return false;
    return AFTER_NAME.has(this.peek(1).key);
  }

  /** `peek(0)` is the present token. */
  peek(distance: number): Token {
    if (distance === 0) return this.token;
    const waiting = this.aheadEnd - this.aheadAt;
    if (waiting < distance && this.aheadAt > waiting) {
      for (let i = 0; i < waiting; i++) this.ahead[i] = this.ahead[this.aheadAt + i];
      this.aheadAt = 0;
      this.aheadEnd = waiting;
    }
    while (this.aheadEnd - this.aheadAt < distance) {
      this.isPeeking = true;
      const token = this.pull();
      this.isPeeking = false;
      this.ahead[this.aheadEnd++] = token;
    }
    return this.ahead[this.aheadAt + distance - 1];
  }

  /** The distance of the token after the bracket that closes the one at `distance`. */
  peekPast(distance: number): number {
    let at = distance;
    for (let depth = 0; at === distance || (depth > 0 && at < distance + 4096); at++) {
      const { key } = this.peek(at);
      if (CLOSERS.has(key)) depth++;
      else if (key === ')' || key === ']' || key === '}') depth--;
    }
    return at;
  }

  skip(count: number): void {
    for (let i = 0; i < count; i++) this.advance();
  }

  at(key: string): boolean {
    return this.token.key === key;
  }

  atEnd(): boolean {
    return this.token.word === END;
  }

  startsLine(token = this.token): boolean {
    return token.loc !== this.previous.loc && this.source.startsLine(token.loc);
  }

  isBuiltIn(loc: Loc): boolean {
    return this.source.isBuiltIn(loc);
  }

  accept(key: string): boolean {
    if (this.token.key !== key) return false;
    this.advance();
    return true;
  }

  expect(key: string): void {
    if (this.token.key !== key) this.fail(`'${key}'`);
    this.advance();
  }

  expectName(): Token {
    if (!isName(this.token)) this.fail('a name');
    return this.advance();
  }

  report<Args>(kind: DiagnosticKind<Args>, at: Place, args: Args, related?: Problem['related']): void {
    this.problems.report(kind, at, args, related);
  }

  /** Reports that something else should stand here, unless that only follows from an earlier error. */
  complain(wanted: string): void {
    const { token, previous } = this;
    const follows =
      (this.problems.incomplete && (isName(token) || isName(previous))) || (this.atEnd() && this.failures > 0);
    this.failures++;
    if (follows) return;
    const found = this.atEnd() ? 'at the end' : `before '${spell(token.word).slice(0, 60)}'`;
    // What is missing at the end of a line belongs to that line.
    const onEarlierLine = previous.word !== END && (this.atEnd() || (/^'[;,)\]]'/.test(wanted) && this.startsLine()));
    this.report(syntaxError, onEarlierLine ? previous : token, `Expected ${wanted} ${found}.`);
  }

  fail(wanted: string): never {
    this.complain(wanted);
    throw ABORT;
  }

  /** Call on entering a rule that can contain itself, and `leave` after it. */
  enter(): void {
    if (++this.depth <= LIMITS.nesting) return;
    this.failures++;
    this.report(limitExceeded, this.token, `the nesting here is over the limit of ${LIMITS.nesting}`);
    throw ABORT;
  }

  leave(): void {
    this.depth--;
  }

  /** Runs a rule; returns false if it met a syntax error. */
  survives<P extends this>(rule: (parser: P) => void): boolean {
    const { depth } = this;
    try {
      rule(this as P);
      return true;
    } catch (error) {
      if (error !== ABORT) throw error;
      this.depth = depth;
      return false;
    }
  }

  /** Passes a bracket and all up to its partner; only brackets of that kind count. Adds what is inside to `into`. */
  skipBrackets(into?: Token[]): void {
    const open = this.advance();
    const close = CLOSERS.get(open.key);
    for (let depth = 1; ; ) {
      const { token } = this;
      if (token.word === END) {
        if (this.failures++ === 0) this.report(syntaxError, open, `This '${open.key}' is never closed.`);
        throw ABORT;
      }
      this.advance();
      if (token.key === open.key) depth++;
      else if (token.key === close && --depth === 0) return;
      if (into !== undefined && into.length < KEPT_TOKENS) into.push(token);
    }
  }

  /** Takes the tokens up to a `,`, `;` or closing bracket that is outside all brackets. */
  takeOperand(limit = KEPT_TOKENS): Token[] {
    const tokens: Token[] = [];
    for (let depth = 0; !this.atEnd(); ) {
      const { key } = this.token;
      if (CLOSERS.has(key)) depth++;
      else if (key === ')' || key === ']' || key === '}' ? depth-- === 0 : depth === 0 && (key === ',' || key === ';'))
        break;
      else if (depth === 0 && tokens.length > 0 && this.lacksSemicolon()) break;
      const token = this.advance();
      if (tokens.length < limit) tokens.push(token);
    }
    return tokens;
  }

  /** One operand has ended, and a word on the next line cannot continue it. */
  private lacksSemicolon(): boolean {
    const { token, previous } = this;
    const ended = previous.key === '' || previous.key === '}' || (previous.key === ')' && token.key !== '');
    return ended && kindOf(token.word) === IDENTIFIER && token.key !== 'sizeof' && this.startsLine();
  }

  /** Runs a rule on `tokens`, all of which it must use, then goes on where it was. */
  within<T>(tokens: readonly Token[], rule: () => T): T {
    const { token, previous, ahead, aheadAt, aheadEnd, end, pragmas } = this;
    for (const each of tokens) if (each.word < this.keys.length) each.key = this.keys[each.word];
    this.end = new Token(END, 0, tokens.at(-1)?.loc ?? token.loc, undefined);
    this.token = this.end;
    this.ahead = tokens.slice();
    this.aheadAt = 0;
    this.aheadEnd = tokens.length;
    if (pragmas.length > 0) this.pragmas = [];
    try {
      this.advance();
      const result = rule();
      if (!this.atEnd()) this.fail('nothing more');
      return result;
    } finally {
      this.token = token;
      this.previous = previous;
      this.ahead = ahead;
      this.aheadAt = aheadAt;
      this.aheadEnd = aheadEnd;
      this.end = end;
      this.pragmas = pragmas;
    }
  }

  /** Like `within`, but errors are returned, not reported. */
  attempt<T>(tokens: readonly Token[], rule: () => T): { result?: T; errors: Problem[] } {
    const { problems, failures } = this;
    const own = new Problems();
    this.problems = own;
    this.failures = 0;
    let result: T | undefined;
    try {
      this.survives(() => {
        result = this.within(tokens, rule);
      });
    } finally {
      this.problems = problems;
      this.failures = failures;
    }
    return { result, errors: own.list.filter(({ severity }) => severity === 'error') };
  }
}
