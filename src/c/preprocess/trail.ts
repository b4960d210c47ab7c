/**
 * The record of what the preprocessor read, which gives each `Loc` its meaning. Reading goes in runs of consecutive
 * tokens of one file; an `#include` or a skipped branch ends a run. Locs number the tokens of all runs in order.
 */
import type { Loc } from '../model/types';
import type { IncludeLine } from '../model/unit';
import type { SourceFile } from '../source/source-file';
import { lastAtMost } from '../source/span';
import type { Word } from '../source/words';

/** What tells whether reading a file again would give anything. */
export interface FileState {
  guard: Word | undefined;
  pragmaOnce: boolean;
}

export interface FileEntry extends FileState {
  /** Its index in `Trail.files`; 0 is the text of the predefined macros. */
  index: number;
  /** The version that was parsed. A unit may hold a later one with the same tokens. */
  source: SourceFile;
  directory: string;
  /** The index of `directory` among the include directories, or -1. */
  directoryIndex: number;
  /** It is a system header whoever includes it. */
  system: boolean;
  /** The user named it, as the top-level file or a preinclude. */
  root: boolean;
  includedBy: IncludeLine[];
}

/** One reading of a file. */
export interface Inclusion {
  file: FileEntry;
  /** The header's name in the `#include`. */
  at: Loc | undefined;
}

export interface Run {
  /** It may be another parse's: ask `Trail.inclusionOf`. */
  inclusion: Inclusion;
  /** Where reading last came into this file. */
  part: Loc;
  /** Token indexes. */
  first: number;
  end: number;
  /** The place of `first`. */
  loc: Loc;
  /** A skipped branch comes just before `first`. */
  afterSkip: boolean;
}

export class Trail {
  readonly files: FileEntry[] = [];
  readonly runs: Run[] = [];
  /** Alternately the start and the end of each stretch that only `_SCL` lets in. */
  readonly sclOnly: Loc[] = [];
  /** The lines that `__LINE__` gave: what was parsed holds only while they stay. */
  readonly linesUsed: { loc: Loc; line: number }[] = [];
  private readonly starts: Loc[] = [];
  private recent = 0;
  private byPath: Map<string, Run[]> | undefined = undefined;
  private borrowed: Map<Inclusion, Inclusion> | undefined = undefined;

  add(run: Run): void {
    this.runs.push(run);
    this.starts.push(run.loc);
  }

  /** Says what stands here for a reading by another parse. */
  borrow(lent: Inclusion, own: Inclusion): void {
    this.borrowed ??= new Map();
    this.borrowed.set(lent, own);
  }

  inclusionOf({ inclusion }: Run): Inclusion {
    return this.borrowed?.get(inclusion) ?? inclusion;
  }

  inclusionAt(loc: Loc): Inclusion {
    return this.inclusionOf(this.runAt(loc));
  }

  runAt(loc: Loc): Run {
    // Places are mostly asked for in order.
    const { starts, recent } = this;
    if (starts[recent] > loc || recent + 1 === starts.length || starts[recent + 1] <= loc) {
      this.recent = Math.max(0, lastAtMost(starts, loc));
    }
    return this.runs[this.recent];
  }

  /** Only once the parse has ended. */
  runsOf(path: string): Run[] {
    if (!this.byPath) {
      this.byPath = new Map();
      for (const run of this.runs) {
        const own = run.inclusion.file.source.path;
        if (!this.byPath.get(own)?.push(run)) this.byPath.set(own, [run]);
      }
    }
    return this.byPath.get(path) ?? [];
  }

  /** The file and the token index of a place. */
  tokenAt(loc: Loc): { file: FileEntry; index: number } {
    const run = this.runAt(loc);
    const { file } = this.inclusionOf(run);
    return { file, index: Math.min(run.first + loc - run.loc, file.source.tokens.codes.length - 1) };
  }
}
