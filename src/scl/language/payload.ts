/**
 * The resolved payload tree: what an interface sends, with every specifier, override and default applied.
 * The Studio, the generator and the host codec read it and decide nothing again.
 *
 * It is plain data. Nodes live in a table and refer to each other by index, so equal subtrees are stored once and a
 * linked list is a cycle. A cycle always passes through a pointer.
 */
import type { Formula } from './formula';

/** An index into the node table. */
export type NodeId = number;
/** An index into the table of C types. */
export type TypeId = number;

export type Direction = 'IN' | 'OUT' | 'INOUT' | 'RETURN' | 'INRETURN';
/** With these a pointer travels as an object and a position. The object lasts, lasts for the call, or ends with it. */
export const SHARING_USAGES = ['SHARED', 'TRACKED', 'RELEASED'] as const;
export const USAGES = ['PRIVATE', 'POOL', 'RETAINED', 'MALLOC', ...SHARING_USAGES] as const;
export type Usage = (typeof USAGES)[number];

export const isSharing = (usage: Usage | undefined): boolean => SHARING_USAGES.some((each) => each === usage);

/** A constant and its name. The value is in decimal, since JSON has no 64-bit integers. */
export interface NamedValue {
  name: string;
  value: string;
}

/** What a macro stands for: a number, in decimal, or the part of a published variable at a path such as `[1].port`. */
export type MacroAddress = { address: string } | { variable: string; path: string };

/**
 * The place of a count or a discriminant, seen from the node that uses it.
 *
 * `up` counts enclosing struct, union and parameter-list nodes, anonymous ones too: 0 is the nearest one around the
 * user, however many pointers and arrays lie between. From there each step takes a member by its index, or follows a
 * single pointer. The path ends at an integer or opaque node.
 */
export interface FieldRef {
  up: number;
  path: (number | '*')[];
}

interface Typed {
  /** The C type of the data as it is accessed, qualifiers included. An array parameter has its pointer type. */
  type: TypeId;
  /** The type in the header, where a cast replaced it. */
  castFrom?: TypeId;
}

export interface IntegerNode extends Typed {
  kind: 'integer';
  /**
   * `byte` is any of the three char types. An enum is `signed` if it has a negative enumerator and `unsigned`
   * otherwise, and `wchar_t` is `unsigned`, so that the encoding never depends on the target.
   */
  encoding: 'byte' | 'bool' | 'signed' | 'unsigned';
  /** The signedness and size in bytes on the target. */
  signed: boolean;
  size: number;
  /** All that it may hold: from the enum, the enum it was cast to, or `scl_values`. */
  values?: NamedValue[];
  /** More names, which limit nothing and are not hashed: those of `scl_names`, or the aliases of `values`. */
  names?: NamedValue[];
}

export interface FloatNode extends Typed {
  kind: 'float';
  precision: 'float' | 'double' | 'long double';
}

/** A pointer, to data or to a function, that travels as a number. */
export interface OpaqueNode extends Typed {
  kind: 'opaque';
  values?: NamedValue[];
  names?: NamedValue[];
  /** From `scl_undecided`: only NULL may pass. These sentences say why, and which pragma to write. */
  undecided?: string;
  /** It ends the buffer that this member of its record begins, and its number is the elements between them. */
  from?: number;
}

/** The arguments of `scl_ptr_sized`. With neither `count` nor `terminated` there are always `max` elements. */
export interface Sizing {
  max: number;
  count?: Formula<FieldRef>;
  /** The elements end with one that is NULL or zero, which `max` counts. */
  terminated?: true;
  /** The word `return` is a reference to the parameter list's last member. */
  filled?: FieldRef;
}

/** A followed pointer. With neither `sized` nor `string` it has one element; with both, a string lies in a buffer. */
export interface PointerNode extends Typed {
  kind: 'pointer';
  direction: Direction;
  usage: Usage;
  /** The elements of a `void *` are bytes whose type is `unsigned char`. */
  element: NodeId;
  sized?: Sizing;
  /** The most elements of a string, its terminator included. */
  string?: number;
  /** The string is what a format like printf's gave, with the variable arguments that follow it. */
  format?: true;
  /** For `MALLOC`: the function that frees it, if that is not `free`. */
  freedBy?: string;
}

export interface ArrayNode extends Typed {
  kind: 'array';
  element: NodeId;
  /** As declared; 0 for a flexible array. Ignored when the array is a struct's `tail`. */
  length: number;
  string?: number;
}

export interface Member {
  /** Empty for an anonymous struct or union. Unnamed bit-fields are left out. */
  name: string;
  node: NodeId;
  bitWidth?: number;
  /** Set when packing may leave the member less aligned than its type. */
  packed?: true;
}

/** What makes a struct longer than its type. Paths are member indices from that struct. */
export type Tail =
  /** `scl_conform`: the array at `array` has `count` elements. */
  | { kind: 'conformant'; array: number[]; count: number[]; max: number }
  /** `scl_struct_sized`: `size` is a path or a constant, in bytes. With no `array` the extra bytes travel raw. */
  | { kind: 'sized'; array?: number[]; size: number[] | number; max?: number };

export interface StructNode extends Typed {
  kind: 'struct';
  members: Member[];
  /** Only on the outermost struct, when a conformant struct is the last member of another. */
  tail?: Tail;
}

export interface UnionNode extends Typed {
  kind: 'union';
  members: Member[];
  active:
    | { kind: 'fixed'; index: number }
    /** `values[k]` are the values, in decimal, that select member k. */
    | { kind: 'discriminated'; discriminant: FieldRef; values: string[][] }
    /** The discriminant lies in the union itself, at the same offset in every member; the path starts at the union. */
    | { kind: 'internal'; discriminant: number[]; values: string[][] };
}

/** A function pointer with `scl_ptr_flist`. Both forms name interfaces. */
export interface CallbackNode extends Typed {
  kind: 'callback';
  callees: { kind: 'listed'; names: string[] } | { kind: 'any'; name: string };
}

export type PayloadNode =
  IntegerNode | FloatNode | OpaqueNode | PointerNode | ArrayNode | StructNode | UnionNode | CallbackNode;

export const isShared = (node: PayloadNode): node is PointerNode & { usage: (typeof SHARING_USAGES)[number] } =>
  node.kind === 'pointer' && isSharing(node.usage);

export function childrenOf(node: PayloadNode): NodeId[] {
  if (node.kind === 'pointer' || node.kind === 'array') return [node.element];
  return node.kind === 'struct' || node.kind === 'union' ? node.members.map((member) => member.node) : [];
}

/**
 * The root of a function's payloads. For a `FieldRef` it is one record: the parameters in order, and then the return
 * value. A conformant last parameter is a sized pointer.
 */
export interface ParameterList {
  parameters: Member[];
  returns?: NodeId;
}
