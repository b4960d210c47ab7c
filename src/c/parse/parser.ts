/**
 * The state that the grammar's rules share. The rules are functions, in the files beside this one; they read
 * declarations by recursive descent, evaluate constants as they go and skip bodies.
 */

import type { Attribute, FunctionDecl, Loc, Parameter, TagType } from '../model/types';
import type { CompileOptions } from '../options/options';
import type { Target } from '../options/target';
import type { Annotation } from '../preprocess/expander';
import type { Problems } from '../preprocess/problems';
import type { Token } from '../preprocess/token';
import { LIMITS, LimitExceeded } from '../source/limits';
import { lastAtMost } from '../source/span';
import { intern, type Word } from '../source/words';
import { Cursor, type TokenSource } from './cursor';
import { KEYS } from './keywords';
import { LayoutPragmas } from './layout-pragmas';
import { type Binding, Symbols, SymbolTable } from './symbols';
import type { Value } from './values';

export const NO_ATTRIBUTES: readonly Attribute[] = [];

export class Parser extends Cursor {
  readonly cxx: boolean;
  readonly layoutPragmas = new LayoutPragmas();
  table: SymbolTable;
  linkage: FunctionDecl['linkage'];
  /** The parameters read so far in the innermost open list; later ones may refer to them. */
  parameters: Parameter[] | undefined = undefined;
  /** For a query after the parse: only what comes before this place is visible, and nothing may be declared. */
  horizon: Loc | undefined = undefined;
  /** Each unknown name is reported once. */
  readonly reportedNames = new Set<Word>();
  /** How many words have been passed over as macros that were never defined. */
  unknownWords = 0;
  /** The same few literals come thousands of times. */
  readonly numbers = new Map<Word, Value>();
  annotations: Annotation[] = [];
  inUnnamedNamespace = false;
  /** Told of each place between two declarations, of the `{` around it, and whether it was found by recovery. */
  betweenDeclarations: ((block: Token | undefined, afterError: boolean) => void) | undefined = undefined;
  /** Where GCC differs from Clang and Microsoft's compiler. */
  readonly followsClang: boolean;
  private declared = 0;
  private calls = 0;

  constructor(
    source: TokenSource,
    problems: Problems,
    language: CompileOptions['language'],
    readonly target: Target,
    readonly symbols = new Symbols(),
  ) {
    super(source, KEYS[language], problems);
    this.cxx = language === 'c++';
    this.linkage = this.cxx ? 'C++' : 'C';
    this.followsClang = target.layoutRules === 'microsoft' || target.macros.includes('__clang__');
    this.table = symbols.file;
    if (this.cxx && !this.table.names.has(intern('std'))) {
      const table = new SymbolTable(this.table, 'std::');
      table.opaque = true;
      this.table.names.set(intern('std'), { kind: 'namespace', loc: 0, table });
    }
  }

  /** Readies the parser for a query after the parse, as at a place. With none, it may go on declaring. */
  startQuery(horizon?: Loc): void {
    const { scopes, scopeStarts, file } = this.symbols;
    this.horizon = horizon;
    this.table = scopes[lastAtMost(scopeStarts, horizon ?? -1)] ?? file;
    this.parameters = undefined;
    this.declared = this.calls = this.depth = 0;
    if (this.reportedNames.size > 0) this.reportedNames.clear();
  }

  /** Call for everything that is declared. */
  count(): void {
    if (++this.declared > LIMITS.declarations) {
      throw new LimitExceeded(this.token.loc, 'the number of declarations', LIMITS.declarations);
    }
  }

  /** Whether another `constexpr` function may be evaluated: nested calls can multiply without bound. */
  spendCall(): boolean {
    return ++this.calls < 100_000;
  }

  /** Forgets the annotations of earlier declarations. */
  dropAnnotations(): void {
    this.annotations.splice(0, this.annotations.findLastIndex(({ loc }) => loc <= this.previous.loc) + 1);
  }

  /** The annotations up to the present token. */
  takeAnnotations(): Attribute[] {
    const taken = this.annotations.splice(0, this.annotations.findLastIndex(({ loc }) => loc <= this.token.loc) + 1);
    return taken.map(({ name, args, syntax }) => ({ name, args, syntax }));
  }

  private visible<T extends Binding>(binding: T | undefined): T | undefined {
    if (this.horizon === undefined || binding === undefined) return binding;
    return (this.symbols.firstNamed.get(binding) ?? binding.loc) < this.horizon ? binding : undefined;
  }

  /** In one scope and those that it imports. In C++ a tag is a name too. */
  lookupIn(table: SymbolTable, word: Word, tagsOnly = false, seen?: Set<SymbolTable>): Binding | undefined {
    const named = tagsOnly ? undefined : this.visible(table.names.get(word));
    if (named !== undefined || !(this.cxx || tagsOnly)) return named;
    const tag = this.visible(table.tags.get(word));
    if (tag || table.imports.length === 0) return tag;
    const visited = seen ?? new Set([table]);
    for (const imported of table.imports) {
      if (visited.has(imported) || visited.size > LIMITS.typeDepth) continue;
      const found = this.lookupIn(imported, word, tagsOnly, visited.add(imported));
      if (found) return found;
    }
    return undefined;
  }

  lookup(word: Word, tagsOnly = false): Binding | undefined {
    for (let table: SymbolTable | undefined = this.table; table !== undefined; table = table.parent) {
      const found = this.lookupIn(this.symbols.own(table), word, tagsOnly);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  lookupTag(word: Word): TagType | undefined {
    return this.lookup(word, true) as TagType | undefined;
  }

  /** Runs a rule with another scope as the present one. */
  inScope<T>(table: SymbolTable, rule: () => T): T {
    const outer = this.table;
    this.table = table;
    try {
      return rule();
    } finally {
      this.table = outer;
    }
  }
}
