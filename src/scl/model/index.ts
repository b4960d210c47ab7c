/** What the pragmas of one top-level header declare. */
import type { Diagnostic, FunctionDecl, Loc, RecordType, Unit, VariableDecl } from '../../c';
import type { Field } from '../fields/field';
import type { Root } from '../fields/root';
import type { Setting } from '../fields/settings';
import type { MacroAddress } from '../language/payload';
import type { SclPragma } from '../language/pragma';

interface Captured {
  name: string;
  pragma: SclPragma;
  /** Where it is declared, unless only the pragma declares it. */
  loc?: Loc;
  root: Root;
}

export interface InterceptionChoice {
  context: 'REFERENCE' | 'DEFINITION';
  mangling: 'IMPLICIT' | 'EXPLICIT';
  group: string;
}

export interface CapturedFunction extends Captured {
  kind: 'function';
  declaration: FunctionDecl;
  /** Given by `scl_func`. */
  suid?: number;
  interception?: InterceptionChoice;
}

/** Declared by the quoted form of `scl_ptr_flist`. */
export interface CapturedCallback extends Captured {
  kind: 'callback';
}

/** A method of a Brew class. */
export interface CapturedMethod extends Captured {
  kind: 'method';
  member: string;
}

export interface CapturedMessage extends Captured {
  kind: 'message';
  smid: number;
  suid: number;
  exchange: 'command' | 'response' | 'two-way' | 'broadcast';
  passing: Partial<Record<'command' | 'response', 'value' | 'pool' | 'private'>>;
  /** From `scl_msg_bind`. */
  responses: string[];
}

/** Member indices from the payload, or a constant. */
export type FormatArgument = { path: number[] } | { integer: string } | { float: number } | { text: string };

export interface CapturedTracePoint extends Captured {
  kind: 'trace';
  id: number;
  format?: { text: string; arguments: FormatArgument[]; pragma: SclPragma };
}

export interface Routine {
  name: string;
  result: 'void' | 'integer' | 'bool';
  loc: Loc;
}

export interface CapturedTestUnit extends Captured {
  kind: 'test';
  form:
    | { kind: 'list' }
    | { kind: 'class'; record: RecordType }
    | { kind: 'cclass'; record: RecordType; init: FunctionDecl; deinit?: FunctionDecl };
  /** Without the fixtures. */
  tests: Routine[];
  setup?: Routine;
  teardown?: Routine;
}

export interface CapturedVariable extends Captured {
  kind: 'variable';
  declaration: VariableDecl;
  /** It is const, or marked READ. */
  readOnly: boolean;
}

export type Interface =
  | CapturedFunction
  | CapturedCallback
  | CapturedMethod
  | CapturedMessage
  | CapturedTracePoint
  | CapturedTestUnit
  | CapturedVariable;

export interface PublishedObject {
  /** For a macro, a variable of its name that would lie at that address. */
  declaration: VariableDecl;
  pragma: SclPragma;
  /** No header declares the variable, or gives its length: the pragma does. */
  undeclared?: true;
  macro?: MacroAddress;
}

export interface Model {
  unit: Unit;
  /** In order. */
  pragmas: SclPragma[];
  /** In capture order. */
  interfaces: Interface[];
  objects: PublishedObject[];
  /** All that the qualifiers set, in order. */
  settings: Setting[];
  /** Those of SCL; the front end's are in `unit`. */
  diagnostics: Diagnostic[];
  /** The `Root.key` of every type that an interface sends. */
  sentTypes: ReadonlySet<string>;
  /** The top of the field tree of an interface's `root`, or of a `functionRoot` or `typeRoot`, captured or not. */
  fieldsOf(root: Root): Field;
}
