/** The bound interfaces of a program, as plain data: what a `.sidb` file holds. */

import { soleField } from '../scl/language/formula';
import {
  isShared,
  type MacroAddress,
  type NamedValue,
  type NodeId,
  type ParameterList,
  type PayloadNode,
  type PointerNode,
  type TypeId,
} from '../scl/language/payload';

/** The newest, of `.meta` files too. A file has the lowest version whose readers understand all that it holds. */
export const NEWEST_VERSION = 3;

export type Version = 1 | 2 | typeof NEWEST_VERSION;

const hasNewCount = (node: PayloadNode): boolean =>
  node.kind === 'pointer'
    ? !!node.sized?.terminated || node.sized?.count !== soleField(node.sized?.count)
    : node.kind === 'opaque' && node.from !== undefined;

/**
 * Version 2 has undecided and shared pointers, counts that are not fields, and objects that no header declares as a
 * variable. Version 3 has variables.
 */
export function versionFor({
  nodes,
  objects,
  types,
  functions,
  variables,
}: Pick<Database, 'nodes' | 'objects' | 'types' | 'functions' | 'variables'>): Version {
  if (variables.length > 0) return 3;
  if (functions.some(({ callee }) => callee.kind === 'function' && callee.variadic)) return 2;
  if (nodes.some((node) => isAtomic(types, node.type) || (node.kind === 'pointer' && node.usage === 'MALLOC')))
    return 2;
  const isOpen = nodes.some((node) => isShared(node) || (node.kind === 'opaque' && node.undecided !== undefined));
  return isOpen || nodes.some(hasNewCount) || objects.some(({ macro, undeclared }) => macro ?? undeclared) ? 2 : 1;
}

/** Where something is declared. */
export interface Origin {
  /**
   * A user's header goes by its path under the zip's `include/`. A system header goes by the name of the one through
   * which the user's headers reached it, as in `stdint.h`.
   */
  header: string;
  /** 0 in a system header, whose lines differ from machine to machine. */
  line: number;
  /** `scl`: under `#ifdef _SCL`, where the target's compiler never sees it. */
  scope: 'user' | 'system' | 'scl';
}

export interface CMember {
  /** Empty for an anonymous struct or union, or an unnamed bit-field. */
  name: string;
  type: TypeId;
  bitWidth?: number;
  bitOffset: number;
  /** What its own attributes ask for. */
  packed?: true;
  aligned?: number;
}

/** A C type as it was written, with enough to print its name and its definition. C++ names are fully qualified. */
export type CType =
  /** `void`, `unsigned long`, `_Bool` (for `bool` too), `wchar_t` in C++, and so on. */
  | { kind: 'basic'; name: string }
  | { kind: 'qualified'; type: TypeId; qualifiers: ('const' | 'volatile' | 'restrict')[]; atomic?: true }
  | { kind: 'pointer' | 'reference'; type: TypeId }
  | { kind: 'array'; type: TypeId; length?: number }
  /** Parameters are as declared: an array has not decayed. */
  | {
      kind: 'function';
      returns: TypeId;
      parameters: TypeId[];
      variadic: boolean;
      convention?: string;
      noreturn?: true;
      noexcept?: true;
    }
  | { kind: 'typedef'; name: string; type: TypeId; origin: Origin; aligned?: number }
  /**
   * An incomplete type has no `body`. `pack` is the limit on its members' alignment, where packing set one, and `aligned`
   * what an attribute asks for.
   */
  | {
      kind: 'struct' | 'union';
      tag?: string;
      origin: Origin;
      body?: { members: CMember[]; size: number; align: number; pack?: number; aligned?: number };
    }
  /** `packed`: as small as its values allow. `fixed`: C++ gave it an underlying type. `scoped`: `enum class`. */
  | {
      kind: 'enum';
      tag?: string;
      origin: Origin;
      enumerators: NamedValue[];
      size: number;
      packed?: true;
      fixed?: true;
      scoped?: true;
    };

/** The types that a type's declaration mentions. */
export function mentions(type: CType): TypeId[] {
  if (type.kind === 'function') return [type.returns, ...type.parameters];
  if (type.kind === 'struct' || type.kind === 'union') return type.body?.members.map((member) => member.type) ?? [];
  return 'type' in type ? [type.type] : [];
}

export function isAtomic(types: readonly CType[], id: TypeId): boolean {
  const type = types[id];
  if (type.kind === 'qualified' && type.atomic) return true;
  return (type.kind === 'qualified' || type.kind === 'typedef') && isAtomic(types, type.type);
}

/** The last parameter of a function like printf. */
export function formatOf({ nodes }: Pick<Database, 'nodes'>, { parameters }: ParameterList): PointerNode | undefined {
  const last = parameters.length > 0 ? nodes[parameters[parameters.length - 1].node] : undefined;
  return last?.kind === 'pointer' && last.format ? last : undefined;
}

export interface Interception {
  context: 'REFERENCE' | 'DEFINITION';
  mangling: 'IMPLICIT' | 'EXPLICIT';
  group: string;
}

/** For a function with a body in a C header: the inline functions with external linkage that it is, or reaches. */
export interface InlineDefinitions {
  names: string[];
  /** The user's functions and variables that their bodies name, and no header defines. */
  needs: string[];
}

/** What a call of the interface runs. */
export type Callee =
  /**
   * `inline`: static or inline, with its body in the header. `linkage` is `C` in a C workspace.
   * `label` is the name that an `asm` label gives it at the link.
   */
  | {
      kind: 'function';
      inline: boolean;
      linkage: 'C' | 'C++';
      interception?: Interception;
      weak?: true;
      label?: string;
      variadic?: true;
      definitions?: InlineDefinitions;
    }
  /** The quoted form of `scl_ptr_flist`: whichever function was passed. */
  | { kind: 'callback' }
  /** A Brew method: `self->member(self, ...)`. */
  | { kind: 'method'; member: string };

export interface FunctionInterface extends ParameterList {
  name: string;
  suid: number;
  origin: Origin;
  /** A function type, never a typedef of one. */
  type: TypeId;
  callee: Callee;
  /** Its comment, with `--documentation`. */
  documentation?: string;
}

/**
 * A message's payloads are a parameter list: the command is its only parameter and the response is what it returns.
 * Both are the data itself, however the id says that it is passed.
 */
export interface MessageInterface extends ParameterList {
  name: string;
  suid: number;
  /** The whole id, attributes included. */
  smid: number;
  origin: Origin;
  kind: 'command' | 'response' | 'two-way' | 'broadcast';
  /** How each payload is passed: by value, or by a pointer to pool or private memory. Unset where there is none. */
  passing: { command?: Passing; response?: Passing };
  /** The one-way responses that `scl_msg_bind` gave a one-way command. */
  responses: string[];
}

export type Passing = 'value' | 'pool' | 'private';

/** An argument of a trace point's format: member indices from the payload, or a constant. */
export type FormatArgument = { path: number[] } | { integer: string } | { float: number } | { text: string };

export interface TracePoint {
  /** Its macro, or else its number. */
  name: string;
  id: number;
  origin: Origin;
  /** Every pointer in it is opaque. */
  payload?: NodeId;
  format?: { text: string; arguments: FormatArgument[] };
}

/** A test or a fixture: a free function, a C class's function pointer member, or a method. */
export interface TestRoutine {
  name: string;
  result: 'void' | 'integer' | 'bool';
  origin: Origin;
}

/** `parameters` are those of the constructor, or of a C class's `init` after the first. */
export interface TestUnit extends ParameterList {
  name: string;
  suid: number;
  origin: Origin;
  /** `type` is spelled as the generated code needs it: `struct Ring`, `app::Queue`. */
  form:
    | { kind: 'list' }
    | { kind: 'class'; type: string }
    | { kind: 'cclass'; type: string; init: string; deinit?: string };
  /** In the order in which they run, without the fixtures. */
  tests: TestRoutine[];
  setup?: TestRoutine;
  teardown?: TestRoutine;
}

/** An address published by `scl_object`. */
export interface NamedObject {
  name: string;
  /** That of what lies there. */
  type: TypeId;
  origin: Origin;
  /** A variable that generated code must declare, since no header does. It has the linkage of this language. */
  undeclared?: 'c' | 'c++';
  /** What it stands for, if it is a macro. */
  macro?: MacroAddress;
}

/** Captured by `scl_variable`. No pointer in it is shared or closes a cycle, and a count is a plain member. */
export interface Variable extends Omit<NamedObject, 'macro'> {
  node: NodeId;
  /** It is const, or marked READ. */
  readOnly?: true;
}

/** What a compiler needs in order to read the user's headers. Paths are relative to the zip's `include/`. */
export interface HeaderSetup {
  /** The top-level headers that declare or capture an interface, in order. */
  headers: string[];
  /** Each as it follows `-D`. */
  defines: string[];
  undefines: string[];
  preincludes: string[];
  /** Folders that must be searched besides `include/` itself. */
  includeDirectories: string[];
}

/** An object-like macro of the user's headers that yields a number or a string. `text` is a C expression of it. */
export interface Constant {
  name: string;
  text: string;
  origin: Origin;
}

/** A macro for the standalone header that is no constant of the headers in use, or one that such a macro needs. */
export interface HostMacro {
  name: string;
  parameters?: string[];
  text: string;
}

/** The text of a constant to which two top-level headers give different values. It is not a C expression. */
export const VALUE_CONFLICT = 'ERROR_VALUE_CONFLICT';

export interface Database {
  format: 'scl-studio-database';
  version: Version;
  language: 'c' | 'c++';
  /** `settings` are the sizes and layout rules, by name, on which all headers of one database must agree. */
  target: { preset: string; pointerSize: number; settings: Record<string, string> };
  setup: HeaderSetup;
  /** In the database of an IM whose maximum payload was set. It serves only to explain a refusal. */
  maxPayload?: number;
  /** In an IM's own database, the functions of mode `P`. A target cannot be asked for them. */
  proxies?: string[];
  types: CType[];
  nodes: PayloadNode[];
  /** Captured functions, callbacks and Brew methods, in capture order. */
  functions: FunctionInterface[];
  messages: MessageInterface[];
  tracePoints: TracePoint[];
  testUnits: TestUnit[];
  variables: Variable[];
  objects: NamedObject[];
  /** Those that a pragma names, and those of the headers that declare a captured function or a type in `types`. */
  constants: Constant[];
  hostMacros?: HostMacro[];
  /** The user's macros that are spelled like a function, object, type, member or parameter above. */
  shadowingMacros: string[];
  /** The user's macros and file-scope names that start with `im`, from which generated names must differ. */
  takenNames: string[];
}
