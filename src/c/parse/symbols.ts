/** What names mean. */
import type { Declaration, FunctionDecl, FunctionType, Loc, RecordType, TagType, VariableDecl } from '../model/types';
import type { Token } from '../preprocess/token';
import { lastAtMost } from '../source/span';
import type { Borrowed } from '../source/stretches';
import { FileNames, type Names, SideTable, type SymbolWatcher } from './names-table';
import type { Flaw } from './values';

export interface Namespace {
  kind: 'namespace';
  loc: Loc;
  table: SymbolTable;
}

/** A template, or a name taken from something that was skipped. Nothing is known of it. */
export interface Opaque {
  kind: 'template' | 'opaque';
  loc: Loc;
}

export type Binding = Declaration | Namespace | Opaque;

/** One scope. C has only the file's. */
export class SymbolTable {
  /** The namespaces and base classes whose names are visible here. */
  readonly imports: SymbolTable[] = [];
  /** It may hold names that were never read: the standard library's, or those of a base that is a template. */
  opaque = false;
  /** Where a namespace was first opened. */
  loc: Loc = 0;

  constructor(
    readonly parent: SymbolTable | undefined,
    /** As in `hal::Uart::`. */
    readonly prefix: string,
    readonly record: RecordType | undefined = undefined,
    readonly names: Names<Binding> = new Map(),
    readonly tags: Names<TagType> = new Map(),
  ) {}
}

/** A function's body, kept to be read later. */
export interface DefinedFunction {
  declaration: FunctionDecl;
  /** As the definition has them, which may differ from the declaration. */
  type: FunctionType;
  parameterNames: string[];
  loc: Loc;
  /** From after the parameter list to the closing brace. */
  tokens: Token[];
  table: SymbolTable;
  /** Keil's `__asm void f(void) { ... }`. */
  isAssembly: boolean;
}

/** What a source file defines. */
export interface Definitions {
  functions: DefinedFunction[];
  /** Each with its initializer. */
  variables: Map<VariableDecl, Token[]>;
}

/** All that one unit declares. */
export class Symbols {
  readonly names: FileNames<Binding>;
  readonly tags: FileNames<TagType>;
  readonly file: SymbolTable;
  /** With those that were taken back: see `listed`. */
  readonly declarations: Declaration[] = [];
  /** The scopes of C++ classes and enums. */
  readonly members: SideTable<TagType, SymbolTable>;
  /** Where a tag that was defined later was first named. */
  readonly firstNamed: SideTable<Binding, Loc>;
  /** The expression that a `constexpr` function returns. */
  readonly returned: SideTable<FunctionDecl, { tokens: Token[]; table: SymbolTable; running: boolean }>;
  /** Constants whose value could not be worked out, and why. */
  readonly unknownValues: SideTable<Binding, Flaw['cause']>;
  /** The named tags whose body has been reached. */
  readonly defined: SideTable<TagType, true>;
  /** The first and last place of each declaration at file or namespace scope, but for those borrowed. */
  readonly starts: Loc[] = [];
  readonly ends: Loc[] = [];
  /** Where each namespace's body starts or ends, and the scope from there on. */
  readonly scopeStarts: Loc[] = [];
  readonly scopes: SymbolTable[] = [];

  /** Gathered only on request, so that a header costs nothing more. */
  definitions: Definitions | undefined = undefined;
  private readonly unlisted: SideTable<Binding, true>;

  constructor(
    /** Only while the parse runs. */
    public watcher?: SymbolWatcher,
    private readonly borrowed?: Borrowed<Symbols>,
  ) {
    const lent = borrowed?.from;
    this.names = new FileNames(this, borrowed && { ...borrowed, from: borrowed.from.names });
    this.tags = new FileNames(this, borrowed && { ...borrowed, from: borrowed.from.tags });
    this.file = new SymbolTable(undefined, '', undefined, this.names, this.tags);
    this.members = new SideTable(lent?.members);
    this.firstNamed = new SideTable(lent?.firstNamed);
    this.returned = new SideTable(lent?.returned);
    this.unknownValues = new SideTable(lent?.unknownValues);
    this.defined = new SideTable(lent?.defined);
    this.unlisted = new SideTable(lent?.unlisted);
  }

  /** Call before any change to something that an earlier declaration made: it may be another parse's too. */
  willChange({ loc }: { loc: Loc }): void {
    this.watcher?.changes(loc);
  }

  /** A borrowed scope lies in the lender's file scope, for which this one stands. */
  own(table: SymbolTable): SymbolTable {
    return table.parent === undefined ? this.file : table;
  }

  isInDeclaration(loc: Loc): boolean {
    if (this.borrowed?.stretches.has(loc)) return this.borrowed.from.isInDeclaration(loc);
    return this.ends[lastAtMost(this.starts, loc - 1)] >= loc;
  }

  unlist(declaration: Binding): void {
    this.willChange(declaration);
    this.unlisted.set(declaration, true);
  }

  listed(): Declaration[] {
    return this.unlisted.isEmpty ? this.declarations : this.declarations.filter((each) => !this.unlisted.has(each));
  }
}
