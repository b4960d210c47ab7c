/** Runs the preprocessor and the parser over one top-level file. */

import { badLayoutPragma, missingInclude, unreadableFile } from '../diagnostics/messages';
import { isBuiltInPath } from '../headers/built-in';
import type { Declaration, FunctionDecl } from '../model/types';
import type { Macro } from '../model/unit';
import type { CompileOptions } from '../options/options';
import { resolveTarget } from '../options/presets';
import type { TokenSource } from '../parse/cursor';
import { translationUnit } from '../parse/declarations';
import { Parser } from '../parse/parser';
import { type Definitions, Symbols } from '../parse/symbols';
import { entryFor, refusal } from '../preprocess/includes';
import { MacroTable } from '../preprocess/macros';
import { Preprocessor } from '../preprocess/preprocessor';
import { Borrower } from '../sharing/borrower';
import type { Lender } from '../sharing/lender';
import { directoryOf } from '../source/file-system';
import { FLAG_BITS, LINE_START } from '../source/lexer';
import { isStackOverflow, LimitExceeded } from '../source/limits';
import type { SourceCache } from '../source/source-cache';

/** All that depends only on the files' tokens. Several units, one for each version of the text, may share it. */
export interface Parse {
  path: string;
  preprocessor: Preprocessor;
  symbols: Symbols;
  declarations: Declaration[];
  functions: FunctionDecl[];
  sharing?: Lender | Borrower;
  /** Once asked for. */
  userMacros?: Macro[][];
  userDeclarations?: Declaration[][];
}

function enqueueRoot(preprocessor: Preprocessor, path: string, directoryIndex: number): void {
  const { sources, problems, search } = preprocessor;
  const source = sources.get(path);
  const refused = source ? refusal(source) : `Cannot read '${path}'.`;
  if (refused) problems.report(unreadableFile, { loc: 0 }, refused);
  if (!source) return;
  const directory = search.directories[directoryIndex]?.path ?? directoryOf(path);
  const entry = entryFor(preprocessor, source, { directory, directoryIndex, system: isBuiltInPath(path), root: true });
  if (!refused) preprocessor.enqueue(entry);
}

/** A preprocessor that is about to read the preincludes and then `path`. */
export function openPreprocessor(
  sources: SourceCache,
  path: string,
  options: CompileOptions,
  sharing?: Lender | Borrower,
): Preprocessor {
  const lent = sharing instanceof Borrower ? sharing.borrowed(({ preprocessor }) => preprocessor.macros) : undefined;
  const macros = new MacroTable(sharing?.words, lent);
  const preprocessor = new Preprocessor(sources, options, resolveTarget(options), macros, sharing);
  for (const name of options.preincludes) {
    const found = preprocessor.search.find({ name, local: ['.', directoryOf(path)], from: 0 });
    if (found) enqueueRoot(preprocessor, found.path, found.directory);
    else {
      preprocessor.problems.report(missingInclude, { loc: 0 }, { name, angled: false, conditions: [] });
      preprocessor.problems.incomplete = true;
    }
  }
  enqueueRoot(preprocessor, path, -1);
  return preprocessor;
}

/** Runs `read` to the end of the input, or to a limit. */
export function readAll(preprocessor: Preprocessor, read: () => void): void {
  const { reader, problems, expander } = preprocessor;
  try {
    read();
  } catch (error) {
    expander.abandon();
    if (error instanceof LimitExceeded) problems.stop(error.loc, error.message);
    else if (isStackOverflow(error))
      problems.stop(reader.loc, 'the nesting here is over the limit that the stack sets');
    else throw error;
    reader.close();
    reader.stack.length = 0;
  }
}

/** With a borrower, it may throw `CannotBorrow`. */
export function parse(
  sources: SourceCache,
  path: string,
  options: CompileOptions,
  { definitions, sharing }: { definitions?: Definitions; sharing?: Lender | Borrower },
): Parse & { parser: Parser } {
  const preprocessor = openPreprocessor(sources, path, options, sharing);
  const { problems, reader, target } = preprocessor;
  const source: TokenSource = {
    next: () => preprocessor.next(),
    startsLine(loc) {
      const { file, index } = reader.trail.tokenAt(loc);
      return (file.source.tokens.codes[index] & LINE_START) !== 0;
    },
    isBuiltIn: (loc) => isBuiltInPath(reader.trail.tokenAt(loc).file.source.path),
    writtenAt(loc) {
      const { file, index } = reader.trail.tokenAt(loc);
      return file.source.tokens.codes[index] >> FLAG_BITS;
    },
    pragma(token) {
      sharing?.beforePragma(preprocessor.pragmas.indexOf(token));
      const warning = parser.layoutPragmas.apply(preprocessor.pragmas.textOf(token));
      if (warning) problems.report(badLayoutPragma, token, warning);
    },
  };
  const symbols = new Symbols(
    sharing,
    sharing instanceof Borrower ? sharing.borrowed((lent) => lent.symbols) : undefined,
  );
  const parser: Parser = new Parser(source, problems, options.language, target, symbols);
  symbols.definitions = definitions;
  parser.annotations = preprocessor.expander.annotations;
  sharing?.follow(preprocessor, parser);
  readAll(preprocessor, () => translationUnit(parser));
  symbols.watcher = undefined;
  if (sharing instanceof Borrower) sharing.finish();
  const declarations = symbols.listed();
  const functions = declarations.filter((each) => each.kind === 'function');
  return { path, preprocessor, symbols, parser, declarations, functions, sharing };
}
