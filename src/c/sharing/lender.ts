/** A parse that reads everything itself, and records what a borrower needs. */
import type { Loc } from '../model/types';
import type { FileWatcher, IncludeEvent } from '../preprocess/preprocessor';
import type { FileEntry, FileState, Inclusion } from '../preprocess/trail';
import { Follower, type Mark } from './follower';

/** Places are left free before each file, for a borrower's own text. All of them together stay below 2 ** 29. */
export const GAP = 2 ** 15;
const MOST_GAPS = 2 ** 14;

/** With the lengths of the preprocessor's lists. */
export interface LendersMark extends Mark {
  tokens: number;
  words: number;
  readings: number;
  includes: number;
  asked: number;
  runs: number;
  sclOnly: number;
  linesUsed: number;
  operators: number;
  counter: number;
}

/** One reading of a file, with all that it includes. */
export interface Reading {
  inclusion: Inclusion;
  directoryIndex: number;
  before: FileState;
  start: LendersMark;
  after: FileState;
  end?: LendersMark;
}

export class Lender extends Follower implements FileWatcher {
  readonly readings: Reading[] = [];
  readonly byPath = new Map<string, Reading[]>();
  readonly includes: IncludeEvent[] = [];
  /** What was declared before some mark and changed after it, as a struct is by its definition. */
  readonly changed: { declared: Loc; at: Loc }[] = [];
  private readonly open: Reading[] = [];
  private gaps = 0;
  private lastMark = 0;

  get parse() {
    return { preprocessor: this.preprocessor, parser: this.parser, symbols: this.parser.symbols };
  }

  changes(declared: Loc): void {
    if (declared < this.lastMark) this.changed.push({ declared, at: this.now() });
  }

  included(event: IncludeEvent): void {
    this.includes.push(event);
  }

  enter(file: FileEntry, at: Loc | undefined, directoryIndex: number): boolean {
    const { reader } = this.preprocessor;
    if (file.index > 0 && this.gaps < MOST_GAPS) {
      reader.shift += GAP;
      this.gaps++;
    }
    const start = this.ownMark();
    const before = { guard: file.guard, pragmaOnce: file.pragmaOnce };
    reader.enter(file, at, directoryIndex);
    const reading = { inclusion: reader.top, directoryIndex, before, start, after: before };
    this.readings.push(reading);
    this.open.push(reading);
    if (!this.byPath.get(file.source.path)?.push(reading)) this.byPath.set(file.source.path, [reading]);
    return true;
  }

  left(): void {
    const reading = this.open.pop() as Reading;
    const { guard, pragmaOnce } = reading.inclusion.file;
    reading.after = { guard, pragmaOnce };
    reading.end = this.ownMark();
    // The includer's next run has begun.
    if (this.open.length > 0) reading.end.runs--;
  }

  private ownMark(): LendersMark {
    const { reader, search, pragmas, counter } = this.preprocessor;
    const { trail, loc } = reader;
    const mark = Object.assign(this.mark(), {
      tokens: loc - this.gaps * GAP,
      words: this.words.turn(),
      readings: this.readings.length,
      includes: this.includes.length,
      asked: search.asked.length,
      runs: trail.runs.length,
      sclOnly: trail.sclOnly.length,
      linesUsed: trail.linesUsed.length,
      operators: pragmas.scl.length,
      counter,
    });
    this.lastMark = loc;
    this.expect(mark);
    return mark;
  }
}
