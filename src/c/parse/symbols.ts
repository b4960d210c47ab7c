/** What names mean. */
import type { Declaration, FunctionDecl, FunctionType, Loc, RecordType, TagType, VariableDecl } from '../model/types';
import type { Token } from '../preprocess/token';
import type { Word } from '../source/words';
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
  readonly names = new Map<Word, Binding>();
  readonly tags = new Map<Word, TagType>();
  /** The namespaces and base classes whose names are visible here. */
  readonly imports: SymbolTable[] = [];
  /** It may hold names that were never read: the standard library's, or those of a base that is a template. */
  opaque = false;

  constructor(
    readonly parent: SymbolTable | undefined,
    /** As in `hal::Uart::`. */
    readonly prefix: string,
    readonly record: RecordType | undefined = undefined,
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
  readonly file = new SymbolTable(undefined, '');
  readonly declarations: Declaration[] = [];
  /** The scopes of C++ classes and enums. */
  readonly members = new Map<TagType, SymbolTable>();
  /** Where a tag that was defined later was first named. */
  readonly firstNamed = new Map<Binding, Loc>();
  /** The expression that a `constexpr` function returns. */
  readonly returned = new Map<FunctionDecl, { tokens: Token[]; table: SymbolTable; running: boolean }>();
  /** Constants whose value could not be worked out, and why. */
  readonly unknownValues = new Map<Binding, Flaw['cause']>();
  /** The named tags whose body has been reached. */
  readonly defined = new Set<TagType>();
  /** The first and last place of each declaration at file or namespace scope. */
  readonly starts: Loc[] = [];
  readonly ends: Loc[] = [];
  /** Where each namespace's body starts or ends, and the scope from there on. */
  readonly scopeStarts: Loc[] = [];
  readonly scopes: SymbolTable[] = [];

  /** Gathered only on request, so that a header costs nothing more. */
  definitions: Definitions | undefined = undefined;

  unlist(declaration: Binding): void {
    const index = this.declarations.indexOf(declaration as Declaration);
    if (index >= 0) this.declarations.splice(index, 1);
  }
}
