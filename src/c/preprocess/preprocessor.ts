/**
 * Turns files into the tokens that the parser reads, one at a time: it runs the directives that it meets and passes
 * the rest through the macro expander.
 */

import { badDirective, errorDirective, macroRedefined, warningDirective } from '../diagnostics/messages';
import { isBuiltInPath } from '../headers/built-in';
import type { Loc } from '../model/types';
import type { IncludeLine } from '../model/unit';
import type { CompileOptions } from '../options/options';
import type { Target } from '../options/target';
import { baseName } from '../source/file-system';
import { DIRECTIVE, FLAG_BITS, nextLine, SPACE } from '../source/lexer';
import { LIMITS, LimitExceeded } from '../source/limits';
import type { SourceCache } from '../source/source-cache';
import { END, IDENTIFIER, intern, kindOf, LEFT_PAREN, NUMBER, spell, type Word } from '../source/words';
import { closeGroups, conditionsHere, continueGroup, openGroup } from './conditionals';
import { Expander, type ExpanderInput } from './expander';
import { featureNames } from './features';
import { entryFor, include } from './includes';
import { MacroDefinition, MacroTable } from './macros';
import { MICROSOFT_PRAGMA, PRAGMA_OPERATOR, Pragmas } from './pragmas';
import { predefinedText } from './predefined';
import { Problems } from './problems';
import { Reader } from './reader';
import { type Found, IncludeSearch } from './search';
import { spellTokens, Token } from './token';
import type { FileEntry, FileState } from './trail';

const COMMAND_LINE = '<command line>';

const DEFINE = intern('define');
const DEFINED = intern('defined');
const IGNORED_DIRECTIVES = new Set(['ident', 'sccs', 'assert', 'unassert', 'region', 'endregion']);

/** An `#include`, with the state in which it found its file. */
export interface IncludeEvent extends FileState {
  by: FileEntry;
  entry: FileEntry;
  line: IncludeLine;
  found: Found;
}

/** For a parse that lends or borrows what files declare. */
export interface FileWatcher {
  included(event: IncludeEvent): void;
  /** Has the reader enter a file, or else pass it and returns false. */
  enter(file: FileEntry, at: Loc | undefined, directoryIndex: number): boolean;
  left(): void;
}

export class Preprocessor implements ExpanderInput {
  readonly reader = new Reader();
  readonly problems = new Problems();
  readonly expander: Expander;
  readonly pragmas = new Pragmas(this);
  readonly search: IncludeSearch;
  /** By path. */
  readonly entries = new Map<string, FileEntry>();
  /** The names of the headers that were not found. */
  readonly missing = new Set<string>();
  /** The next value of `__COUNTER__`. */
  counter = 0;
  /** The files still to read at the top level. */
  private readonly queue: FileEntry[] = [];
  private readonly features: Set<Word>;
  private definitions = 0;

  constructor(
    readonly sources: SourceCache,
    readonly options: CompileOptions,
    readonly target: Target,
    readonly macros = new MacroTable(),
    readonly watcher?: FileWatcher,
  ) {
    this.expander = new Expander(this, this.problems, target.dialect === 'microsoft');
    this.search = new IncludeSearch(sources, options);
    this.features = new Set(featureNames(target.macros.includes('__clang__')).map((name) => intern(name)));
    this.defineComputedMacros();
    const predefined = sources.generated(COMMAND_LINE, JSON.stringify(options), () => predefinedText(options, target));
    this.enqueue(entryFor(this, predefined, { directory: '.', directoryIndex: -1, system: true, root: false }));
  }

  /** Adds a file to read after those added before. */
  enqueue(entry: FileEntry): void {
    this.queue.push(entry);
  }

  get isAtLastFile(): boolean {
    return this.queue.length === 0;
  }

  /** Returns false if the file needs no reading after all. */
  enter(file: FileEntry, at: Loc | undefined, directoryIndex = file.directoryIndex): boolean {
    if (this.watcher) return this.watcher.enter(file, at, directoryIndex);
    this.reader.enter(file, at, directoryIndex);
    return true;
  }

  /** The next token for the parser. A pragma that is not the preprocessor's own comes as a `PRAGMA` token. */
  next(): Token {
    for (;;) {
      const token = this.expander.next();
      if (token.word === END) {
        if (!this.nextFile()) return token;
      } else if (token.word === PRAGMA_OPERATOR || token.word === MICROSOFT_PRAGMA) {
        this.expander.collecting++;
        const pragma = this.pragmas.operator(token);
        this.expander.collecting--;
        if (pragma) return pragma;
      } else return token;
    }
  }

  /** The next unexpanded token of the present file, after any directives; at its end, the end token. */
  read(): Token {
    const { reader } = this;
    for (;;) {
      const { index } = reader;
      const code = reader.codes[index];
      if (code !== DIRECTIVE) {
        const word = code >> FLAG_BITS;
        if (word !== END) reader.index = index + 1;
        return new Token(word, code & SPACE, index + reader.shift, undefined);
      }
      const pragma = this.directive(index);
      if (pragma !== undefined) return pragma;
    }
  }

  atLeftParen(): boolean {
    return this.reader.wordAt(this.reader.index) === LEFT_PAREN;
  }

  macro(name: Word): MacroDefinition | undefined {
    const macro = this.macros.get(name);
    return macro !== undefined && this.reader.inBuiltIn && this.wouldGarble(macro) ? undefined : macro;
  }

  /** The built-in headers use plain names such as `size`, which a user's macro must not reach. */
  private wouldGarble(macro: MacroDefinition): boolean {
    const { source } = this.reader.trail.inclusionAt(macro.loc).file;
    return /^[a-z]/.test(spell(macro.name)) && !isBuiltInPath(source.path);
  }

  isDefined(name: Word): boolean {
    return this.macros.get(name) !== undefined || this.features.has(name);
  }

  /** Reading the file again would give nothing. */
  isSpent(file: FileEntry): boolean {
    return file.pragmaOnce || (file.guard !== undefined && this.isDefined(file.guard));
  }

  /** Returns false after the last file. */
  private nextFile(): boolean {
    const { reader, queue } = this;
    if (reader.stack.length > 0) {
      closeGroups(this);
      reader.leave();
      this.watcher?.left();
      if (reader.stack.length > 0) return true;
    } else if (queue.length === 0) return false;
    for (let file = queue.shift(); file; file = queue.shift())
      if (!this.isSpent(file) && this.enter(file, undefined)) return true;
    // Stay on the last end token.
    reader.index--;
    return false;
  }

  private directive(hash: number): Token | undefined {
    const { reader } = this;
    const end = nextLine(reader.codes, hash);
    reader.index = end;
    if (end === hash + 1) return undefined;
    const word = reader.wordAt(hash + 1);
    if (word === DEFINE) this.define(hash, end);
    else return this.otherDirective(kindOf(word) === NUMBER ? '' : spell(word), hash, end);
    return undefined;
  }

  private otherDirective(name: string, hash: number, end: number): Token | undefined {
    const { reader, problems } = this;
    const at = { loc: hash + reader.shift, last: end - 1 + reader.shift };
    switch (name) {
      case 'if':
      case 'ifdef':
      case 'ifndef':
        openGroup(this, name, hash, end);
        break;
      case 'elif':
      case 'elifdef':
      case 'elifndef':
      case 'else':
      case 'endif':
        continueGroup(this, name, hash, end);
        break;
      case 'include':
      case 'include_next':
      case 'import':
        include(this, name, hash, end);
        break;
      case 'undef':
        if (this.hasMacroName(hash, end)) this.macros.undefine(reader.wordAt(hash + 2), at.loc);
        break;
      case 'pragma':
        return this.pragmas.run(reader.tokens(hash + 2, end), at.loc);
      case 'error': {
        const text = spellTokens(reader.tokens(hash + 2, end));
        const conditions = conditionsHere(this);
        problems.reportLater(errorDirective, at, (spanOf) => ({ text, conditions: conditions(spanOf) }));
        problems.incomplete = true;
        break;
      }
      case 'warning':
      case 'warn':
        problems.report(warningDirective, at, `#warning ${spellTokens(reader.tokens(hash + 2, end))}`);
        break;
      case 'line':
      case '':
        this.setLine(name ? hash + 2 : hash + 1, end);
        break;
      case 'asm':
        this.skipAssembly();
        break;
      default:
        if (!IGNORED_DIRECTIVES.has(name)) problems.report(badDirective, at, `'#${name}' is not a directive.`);
    }
    return undefined;
  }

  private hasMacroName(hash: number, end: number): boolean {
    const { reader } = this;
    const name = hash + 2 < end ? reader.wordAt(hash + 2) : END;
    if (kindOf(name) === IDENTIFIER && name !== DEFINED) return true;
    const message = `#${spell(reader.wordAt(hash + 1))} needs a macro's name.`;
    this.problems.report(badDirective, { loc: hash + 1 + reader.shift }, message);
    return false;
  }

  private define(hash: number, end: number): void {
    if (!this.hasMacroName(hash, end)) return;
    const { codes, shift } = this.reader;
    const macro = new MacroDefinition(codes[hash + 2] >> FLAG_BITS, hash + 2 + shift, codes, hash + 3, end);
    if (++this.definitions > LIMITS.macros) throw new LimitExceeded(macro.loc, 'the number of macros', LIMITS.macros);
    const wrong = macro.parse();
    if (wrong !== undefined) {
      this.problems.report(badDirective, macro, wrong);
      return;
    }
    const old = this.macros.define(macro);
    // The built-in headers only stand in for the real ones, so a difference from them says nothing.
    if (old !== undefined && !old.equals(macro) && !this.reader.trail.inclusionAt(old.loc).file.system) {
      this.problems.report(macroRedefined, macro, spell(macro.name), { loc: old.loc, message: 'It was defined here.' });
    }
  }

  /** `#asm` to `#endasm`, as the compilers for small processors have it. */
  private skipAssembly(): void {
    const { reader } = this;
    while (reader.wordAt(reader.index) !== END) {
      const line = reader.index;
      reader.index = nextLine(reader.codes, line);
      if (reader.codes[line] === DIRECTIVE && spell(reader.wordAt(line + 1)) === 'endasm') return;
    }
  }

  /** `#line` changes `__LINE__` and `__FILE__` only: diagnostics name the text that the user can open. */
  private setLine(first: number, end: number): void {
    const { reader } = this;
    const match = /^(\d+)(?: ?"(.*)")?/.exec(spellTokens(this.expander.expandAll(reader.tokens(first, end))));
    const loc = end - 1 + reader.shift;
    if (!match) {
      this.problems.report(badDirective, { loc }, '#line needs a line number.');
      return;
    }
    reader.top.lineShift = Number(match[1]) - this.lineOf(loc) - 1;
    reader.top.presumedName = match[2] ?? reader.top.presumedName;
  }

  lineOf(loc: Loc): number {
    const { trail } = this.reader;
    const { file, index } = trail.tokenAt(loc);
    const { line } = file.source.tokenSpan(index);
    if (trail.linesUsed.at(-1)?.loc !== loc) trail.linesUsed.push({ loc, line });
    return line;
  }

  private defineComputedMacros(): void {
    const { stack } = this.reader;
    const fileName = (): string => stack.at(-1)?.presumedName ?? stack.at(-1)?.file.source.path ?? '';
    const computed: Record<string, (name: Token) => string> = {
      __LINE__: ({ loc }) => `${this.lineOf(loc) + (stack.at(-1)?.lineShift ?? 0)}`,
      __FILE__: () => JSON.stringify(fileName()),
      __FILE_NAME__: () => JSON.stringify(baseName(fileName())),
      __BASE_FILE__: () => JSON.stringify(stack[0]?.file.source.path ?? ''),
      __INCLUDE_LEVEL__: () => `${Math.max(stack.length - 1, 0)}`,
      // A query after the parse must not change what the next one sees.
      __COUNTER__: () => `${stack.length > 0 ? this.counter++ : this.counter}`,
    };
    for (const [name, compute] of Object.entries(computed)) {
      const macro = new MacroDefinition(intern(name), 0, new Int32Array(), 0, 0);
      macro.compute = compute;
      this.macros.define(macro);
    }
  }
}
