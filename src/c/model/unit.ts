/** What compiling one top-level header gives. Treat all of it as read-only: a later compile may share it. */
import type { Diagnostic, Note } from '../diagnostics/diagnostic';
import type { CompileOptions } from '../options/options';
import type { Target } from '../options/target';
import type { CodePage, Encoding, LineEnd } from '../source/encoding';
import type { Span } from '../source/span';
import type { Declaration, Field, FunctionDecl, Loc, Parameter, TagType, Type } from './types';

export interface IncludeLine {
  file: string;
  loc: Loc;
  /** As written. */
  name: string;
  angled: boolean;
  /** The name with slashes, and in the file's own letter case. */
  spelling: string;
  /** The directory from which the name led to the file. */
  start: string;
}

export interface UnitFile {
  /** As the file system knows it. Built-in headers are under `BUILT_IN_DIRECTORY`. */
  path: string;
  /** The include directory that found it or its includer; for a top-level or preincluded file, the one it is in. */
  directory: string;
  /** Relative to `directory`. It starts with `..` if an include climbed out of it. */
  relativePath: string;
  builtIn: boolean;
  /** Built in, found through a system directory, a standard C or POSIX header, or included only by such. */
  system: boolean;
  /** For a system header, the name by which a user's header first reached it, as in `stdint.h`. */
  reachedThrough?: string;
  /** Every `#include` that named it. Empty for the top-level file and preincludes. */
  includedBy: IncludeLine[];
  /** The macro of the `#ifndef` around all of it. */
  guard?: string;
  pragmaOnce: boolean;
  text: string;
  encoding: Encoding;
  lineEnd: LineEnd;
}

export interface Macro {
  name: string;
  /** Absent for an object-like macro. */
  parameters?: string[];
  /** The replacement, with single spaces. */
  text: string;
  /** What it yields in the scope where it was found, if that is a constant. */
  value?: Constant;
  /** Its `value`, unless that is a string, which then need not be worked out. */
  number?: Exclude<Constant, { kind: 'string' }>;
  loc: Loc;
  /** By the target, the dialect or `-D`. */
  predefined: boolean;
}

export interface PragmaToken {
  kind: 'identifier' | 'number' | 'string' | 'character' | 'punctuator' | 'other';
  /** As spelled, so a string has its quotes. Keywords are identifiers. */
  text: string;
  spaceBefore: boolean;
  /** For a token that a macro produced, that of the macro's name. */
  span: Span;
  /** Of a literal that is not ASCII, in a file that is not Unicode. */
  codePage?: CodePage;
}

export type Constant =
  /** Addresses too: `type` is then a pointer. */
  | { kind: 'integer'; value: bigint; type: Type }
  | { kind: 'float'; value: number; type: Type }
  /** `units` are its elements, which for a narrow string need not be UTF-8. */
  | { kind: 'string'; value: string; units: readonly number[]; type: Type };

/** `message` is a sentence that names the cause. */
export type Outcome<T> = { ok: true; value: T } | { ok: false; message: string; span: Span };

/** The macros and declarations in force at one place. Nothing here changes the unit. */
export interface Scope {
  macro(name: string): Macro | undefined;
  /** A function, variable, typedef or enumerator. In C++ the name may be qualified, and may be a class or enum. */
  lookup(name: string): Declaration | undefined;
  lookupTag(name: string): TagType | undefined;
  /** Splits text into tokens, all placed at this scope. */
  tokenize(text: string): PragmaToken[];
  expand(tokens: readonly PragmaToken[]): PragmaToken[];
  /** Expands, then evaluates. */
  evaluate(tokens: readonly PragmaToken[]): Outcome<Constant>;
  /** Expands, then reads all the tokens as a type name. A tag may stand without its keyword. */
  parseType(tokens: readonly PragmaToken[]): Outcome<Type>;
}

/** An active `#pragma scl_*`, or one made by `_Pragma` or `__pragma`. */
export interface Pragma {
  name: string;
  nameSpan: Span;
  /** All that follows the name, unexpanded: the parentheses and any `;` too. */
  tokens: PragmaToken[];
  /** From `#` to the last token. */
  span: Span;
  loc: Loc;
  /** It is not inside a declaration. Linkage blocks and namespaces do not count. */
  fileScope: boolean;
  /** Made by the `_Pragma` or `__pragma` operator, so that `span` is not a line that could be rewritten. */
  operator: boolean;
  scope: Scope;
}

/**
 * What one file has between two of its `#include` lines, in order, and never empty. Units that share the parse of that
 * text have the same list, wherever it means the same to them.
 */
export type Part<T> = readonly T[];

export interface Unit {
  path: string;
  options: CompileOptions;
  target: Target;
  /** In the order first read; the top-level file is among them unless it could not be read. */
  files: readonly UnitFile[];
  /** Those of file, namespace and (for types) class scope, each once, in order. Enumerators are in their enums. */
  declarations: readonly Declaration[];
  /** The functions among `declarations`. Methods are in their classes. */
  functions: readonly FunctionDecl[];
  /** In order. One in a file that is read twice comes twice. */
  pragmas: readonly Pragma[];
  /** The front end's own. */
  diagnostics: readonly Diagnostic[];
  /** As at the end of the top-level file. */
  scope: Scope;

  file(path: string): UnitFile | undefined;
  /** Undefined for a predefined macro or type. */
  fileOf(loc: Loc): UnitFile | undefined;
  /** Of one token, or from one to another. What a macro produced is placed where the macro was used. */
  span(loc: Loc, last?: Loc): Span;
  /** The `#include` lines that led to a place, innermost first. */
  includeChain(loc: Loc): Note[];
  /** It is in a branch that is taken only because `_SCL` is defined, or in a file included from one. */
  isSclOnly(loc: Loc): boolean;
  /** The Doxygen comment before or after it, without its markers. With `plain`, failing that, an ordinary comment. */
  documentation(of: Declaration | Field | Parameter | Macro, plain?: boolean): string | undefined;
  /** Those defined at the end, in order. */
  macros(): readonly Macro[];
  /** Those of `macros` and of `declarations` that are not the system's. */
  userMacros(): readonly Part<Macro>[];
  userDeclarations(): readonly Part<Declaration>[];
  /** The same object for all units that have the same text of this file from one parse. */
  reading(path: string): object;
  /** The lines of a file that conditionals left out every time it was read. */
  inactiveRanges(path: string): Span[];
  /** As at an offset of a file; as at the end if that file is not part of the unit. */
  scopeAt(path: string, offset: number): Scope;
  /** Reads `scl_x(...)`, with or without `#pragma`, as if it stood at a place: by default, at the end. */
  pragmaFromText(text: string, at?: { file: string; offset: number }): Pragma;
}
