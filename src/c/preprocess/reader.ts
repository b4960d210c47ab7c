/** The stack of open files, and the place of each token read from them. */
import { isBuiltInPath } from '../headers/built-in';
import type { Loc } from '../model/types';
import { DIRECTIVE, FLAG_BITS, nextLine, SPACE } from '../source/lexer';
import { LIMITS, LimitExceeded } from '../source/limits';
import { intern, type Word } from '../source/words';
import { Token } from './token';
import { type FileEntry, type Inclusion, type Run, Trail } from './trail';

/** An open `#if`. */
export interface Group {
  /** The directive of each branch so far: its token index and place. */
  branches: { index: number; loc: Loc }[];
  taken: boolean;
  sawElse: boolean;
  /** A branch was passed over only because `_SCL` is defined. */
  divertedByScl: boolean;
  /** This group opened the stretch that only `_SCL` lets in. */
  opensSclOnly: boolean;
}

export interface OpenFile extends Inclusion {
  /** Where to go on once the file that it includes has ended. */
  resume: number;
  /** The include directory that found it this time, for `#include_next`; -1 if none did. */
  directoryIndex: number;
  groups: Group[];
  /** From `#line`. */
  lineShift: number;
  presumedName: string | undefined;
}

const words = (list: string): Set<Word> => new Set(list.split(' ').map((name) => intern(name)));
const OPENING = words('if ifdef ifndef');
const BRANCHING = words('elif elifdef elifndef else');
const ENDIF = intern('endif');

export class Reader {
  readonly trail = new Trail();
  readonly stack: OpenFile[] = [];
  codes: Int32Array = new Int32Array(1);
  index = 0;
  /** A token's place is its index plus this. */
  shift = 0;
  inBuiltIn = false;
  private run: Run | undefined = undefined;
  private inclusions = 0;
  private tokensOpened = 0;

  get top(): OpenFile {
    return this.stack[this.stack.length - 1];
  }

  get loc(): Loc {
    return this.index + this.shift;
  }

  wordAt(index: number): Word {
    return this.codes[index] >> FLAG_BITS;
  }

  tokens(first: number, end: number): Token[] {
    if (end - first > LIMITS.directiveTokens)
      throw new LimitExceeded(first + this.shift, 'the number of tokens in this directive', LIMITS.directiveTokens);
    const tokens: Token[] = [];
    for (let at = first; at < end; at++) {
      tokens.push(new Token(this.codes[at] >> FLAG_BITS, this.codes[at] & SPACE, at + this.shift, undefined));
    }
    return tokens;
  }

  enter(file: FileEntry, at: Loc | undefined, directoryIndex: number): void {
    const loc = at ?? this.loc;
    const { tokens } = file.source;
    this.tokensOpened += tokens.codes.length;
    if (this.stack.length > LIMITS.includeDepth) {
      throw new LimitExceeded(loc, `the include depth at '${file.source.path}'`, LIMITS.includeDepth);
    }
    if (++this.inclusions > LIMITS.inclusions)
      throw new LimitExceeded(loc, 'the number of inclusions', LIMITS.inclusions);
    if (this.stack.length > 0) this.top.resume = this.index;
    this.stack.push({ file, at, resume: 0, directoryIndex, groups: [], lineShift: 0, presumedName: undefined });
    this.startRun(0, false);
    if (this.tokensOpened > LIMITS.tokens)
      throw new LimitExceeded(this.loc, 'the number of tokens read', LIMITS.tokens);
  }

  /** Call at the end token, which gets a place too. */
  leave(): void {
    this.index++;
    this.stack.pop();
    if (this.stack.length > 0) this.startRun(this.top.resume, false);
    else this.close();
  }

  /** Goes on at `loc`, after a file that another parse has read in `runs`. */
  pass(runs: readonly Run[], loc: Loc): void {
    this.close();
    this.run = undefined;
    for (const run of runs) this.trail.add(run);
    if (this.stack.length === 0) [this.codes, this.index] = [new Int32Array(1), 1];
    this.shift = loc - this.index;
    if (this.stack.length > 0) this.startRun(this.index, false);
  }

  /** Ends the run under way. */
  close(): void {
    if (this.run) this.run.end = this.index;
  }

  /** Moves to the directive that ends the present branch, or to the end of the file. */
  skipBranch(): void {
    this.startRun(endOfBranch(this.codes, this.index), true);
  }

  private startRun(first: number, afterSkip: boolean): void {
    const { loc, top } = this;
    this.close();
    const part = afterSkip && this.run ? this.run.part : loc;
    this.run = { inclusion: top, part, first, end: first, loc, afterSkip };
    this.trail.add(this.run);
    this.codes = top.file.source.tokens.codes;
    this.inBuiltIn = isBuiltInPath(top.file.source.path);
    this.index = first;
    this.shift = loc - first;
  }
}

function endOfBranch(codes: Int32Array, from: number): number {
  let depth = 0;
  for (let at = codes.indexOf(DIRECTIVE, from); at >= 0; at = codes.indexOf(DIRECTIVE, at + 1)) {
    if (nextLine(codes, at) === at + 1) continue;
    const name = codes[at + 1] >> FLAG_BITS;
    if (OPENING.has(name)) depth++;
    else if (name === ENDIF ? depth-- === 0 : depth === 0 && BRANCHING.has(name)) return at;
  }
  return codes.length - 1;
}
