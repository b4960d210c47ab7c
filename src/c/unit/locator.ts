/** Turns places into files and lines, for one version of the files' text. */
import { type Diagnostic, type Note, note } from '../diagnostics/diagnostic';
import { syntaxError } from '../diagnostics/messages';
import type { Loc } from '../model/types';
import type { Preprocessor } from '../preprocess/preprocessor';
import type { Problem } from '../preprocess/problems';
import type { FileEntry, Trail } from '../preprocess/trail';
import type { SourceFile } from '../source/source-file';
import { type Span, startOfFile } from '../source/span';
import { spell } from '../source/words';

const MAX_EXPANSION_NOTES = 8;

/** A file is the user's if the user named it, or if one of the user's includes it and it is not plainly the system's. */
function usersOf(files: readonly FileEntry[]): Set<FileEntry> {
  const included = new Map<string, FileEntry[]>(files.map((file) => [file.source.path, []]));
  for (const file of files) for (const by of file.includedBy) included.get(by.file)?.push(file);
  const found = new Set(files.filter(({ root, system }) => root && !system));
  for (const file of found) for (const next of included.get(file.source.path) ?? []) if (!next.system) found.add(next);
  return found;
}

export class Locator {
  readonly trail: Trail;

  constructor(
    private readonly preprocessor: Preprocessor,
    /** By the index of the file's entry. */
    readonly sources: readonly SourceFile[],
    private readonly path: string,
    readonly userFiles = usersOf(preprocessor.reader.trail.files),
  ) {
    this.trail = preprocessor.reader.trail;
  }

  tokenAt(loc: Loc): { source: SourceFile; index: number } {
    const { file, index } = this.trail.tokenAt(loc);
    return { source: this.sources[file.index], index };
  }

  readonly span = (loc: Loc, last = loc): Span => {
    const first = this.tokenAt(loc);
    const end = last > loc ? this.tokenAt(last) : first;
    return first.source.tokenSpan(
      first.index,
      end.source === first.source ? Math.max(first.index, end.index) : first.index,
    );
  };

  includeChain(loc: Loc): Note[] {
    const chain: Note[] = [];
    for (let { at } = this.trail.inclusionAt(loc); at !== undefined; { at } = this.trail.inclusionAt(at)) {
      chain.push(note(this.span(at), 'Included from here.', 'include'));
    }
    return chain;
  }

  diagnostics(): Diagnostic[] {
    const { problems, options } = this.preprocessor;
    const shown = problems.list.filter(
      ({ severity, loc }) =>
        severity === 'error' || (!options.noWarnings && this.userFiles.has(this.trail.tokenAt(loc).file)),
    );
    const unclosed = this.sources.flatMap((source) => {
      const start = source.tokens.openComment;
      return start === undefined ? [] : [syntaxError(source.span(start, start + 2), 'This comment is never closed.')];
    });
    // What such a comment swallowed would be missed at the end of its file.
    const explained = ({ file, message }: Diagnostic): boolean =>
      unclosed.some((each) => each.file === file) && /never closed|at the end\.$/.test(message);
    const resolved = shown.toSorted((a, b) => a.loc - b.loc).map((problem) => this.resolve(problem));
    return [...resolved.filter((each) => !explained(each)), ...unclosed];
  }

  private resolve(problem: Problem): Diagnostic {
    const { loc, last, from, related } = problem;
    if (loc === 0) return problem.make(startOfFile(this.path), this.span);
    const diagnostic = problem.make(this.span(loc, last), this.span);
    const expansions: Note[] = [];
    for (let use = from; use; use = use.outer) {
      expansions.push(
        note(this.span(use.macro.loc), `Expanded from the macro '${spell(use.macro.name)}'.`, 'expansion'),
      );
    }
    expansions.splice(MAX_EXPANSION_NOTES / 2, Math.max(0, expansions.length - MAX_EXPANSION_NOTES));
    const chain = this.includeChain(loc);
    chain.splice(16, Math.max(0, chain.length - 32));
    diagnostic.notes.push(...(related ? [note(this.span(related.loc), related.message)] : []), ...expansions, ...chain);
    return diagnostic;
  }
}
