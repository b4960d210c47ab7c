/**
 * C and C++ types and declarations, as they were written. A typedef, record or enum is one object that is both the
 * declaration and the type, so identity tells two apart within a unit.
 */
import type { Layout } from '../options/target';

/**
 * A place in a unit; `Unit.span` gives its file and line. Places ascend in the order in which the compiler read them,
 * and do not move when only pragmas, comments or spacing change.
 */
export type Loc = number;

/** A GNU, C23 or `__declspec` attribute, a vendor keyword or a SAL annotation. */
export interface Attribute {
  /** Without surrounding underscores (`nonnull`, `noreturn`, `interrupt`), but an annotation as written (`_In_`). */
  name: string;
  /** The text of each argument. */
  args: string[];
  syntax: 'gnu' | 'standard' | 'declspec' | 'keyword' | 'annotation';
}

export type IntegerName =
  | '_Bool'
  | 'char'
  | 'signed char'
  | 'unsigned char'
  | 'short'
  | 'unsigned short'
  | 'int'
  | 'unsigned int'
  | 'long'
  | 'unsigned long'
  | 'long long'
  | 'unsigned long long'
  | '__int128'
  | 'unsigned __int128'
  // These are types of their own only in C++.
  | 'wchar_t'
  | 'char8_t'
  | 'char16_t'
  | 'char32_t';

export type FloatName = 'float' | 'double' | 'long double' | '_Float16' | '__float128';

/** There is one object for each name. `_Bool` stands for `bool` too. */
export interface BasicType {
  kind: 'basic';
  name: 'void' | '__builtin_va_list' | IntegerName | FloatName;
}

/** Never directly around another qualified type. */
export interface QualifiedType {
  kind: 'qualified';
  type: Type;
  const: boolean;
  volatile: boolean;
  restrict: boolean;
  /** Keil's `__packed` or `__unaligned` as a qualifier: the alignment is 1. */
  unaligned?: boolean;
  /** A memory qualifier, as in `__far`. */
  space?: string;
}

export interface PointerType {
  kind: 'pointer';
  type: Type;
  /** Where a keyword such as `__ptr32` overrides the target's. */
  size?: number;
}

export interface ReferenceType {
  kind: 'reference';
  type: Type;
  rvalue: boolean;
}

export interface ArrayType {
  kind: 'array';
  type: Type;
  /** Absent for `[]` and for a variable length. */
  length?: number;
  /** A variable length, as written: `n` for `int a[n]`. */
  variableLength?: string;
}

export interface Parameter {
  /** Empty if it has none. */
  name: string;
  /** As declared: an array or function has not decayed. */
  type: Type;
  /** Its name, or else its first token. */
  loc: Loc;
  attributes: readonly Attribute[];
  defaultValue?: string;
}

export interface FunctionType {
  kind: 'function';
  returns: Type;
  parameters: Parameter[];
  variadic: boolean;
  /** False for `f()` in C. */
  prototyped: boolean;
  /** `__stdcall`, `__cdecl` and so on, however it was spelled. */
  convention?: string;
  noreturn?: boolean;
  /** C++: `noexcept` or `throw()`. */
  noexcept?: boolean;
}

/** `_Complex T` and `_Atomic T`. */
export interface WrappedType {
  kind: 'complex' | 'atomic';
  type: Type;
}

export interface VectorType {
  kind: 'vector';
  type: Type;
  /** In bytes. */
  size: number;
}

/** A type without a layout: a template's instance, a class of the standard library, or what an error left behind. */
export interface UnknownType {
  kind: 'unknown';
  name: string;
  /** An error about it has been reported already. */
  erroneous: boolean;
}

export interface Declared {
  /** Empty for a record or enum without a tag. */
  name: string;
  /** With its C++ namespaces and classes, as in `hal::Uart`. */
  qualifiedName: string;
  /** Its name (else its keyword): in the definition of a type, in the first declaration of anything else. */
  loc: Loc;
  /** The first and last tokens of that whole declaration. */
  start: Loc;
  end: Loc;
  attributes: readonly Attribute[];
  /** The C++ class in which it is declared. */
  parent?: RecordType;
}

export interface TypedefType extends Declared {
  kind: 'typedef';
  type: Type;
  /** Set by an `aligned` attribute. */
  align?: number;
}

export type Access = 'public' | 'protected' | 'private';

export interface Field {
  kind: 'field';
  /** Empty for an anonymous struct or union, or an unnamed bit-field. */
  name: string;
  type: Type;
  loc: Loc;
  start: Loc;
  end: Loc;
  attributes: readonly Attribute[];
  access: Access;
  bitWidth: number | undefined;
  /** From the start of its record, as clang's record layouts count. Meaningless if the record has no layout. */
  bitOffset: number;
}

export interface BaseClass {
  type: Type;
  access: Access;
  virtual: boolean;
  bitOffset: number;
}

export type { Layout };

export interface RecordLayout extends Layout {
  /** The limit on its members' alignment, where packing set one. */
  pack?: number;
  /** Where a derived class may put its first member. */
  dataSize: number;
  /** The alignment that attributes demand, which Microsoft's packing does not lower. */
  requiredAlign: number;
}

export interface RecordType extends Declared {
  /** A C++ class is a `struct` whose `keyword` is `class`. */
  kind: 'struct' | 'union';
  keyword: 'struct' | 'union' | 'class';
  /** The first typedef of a record without a tag. */
  typedefName?: string;
  complete: boolean;
  fields: Field[];
  /** Absent if it is incomplete, or if `layoutProblem` says why. */
  layout?: RecordLayout;
  layoutProblem?: string;
  bases: BaseClass[];
  /** In declaration order, constructors included and templates left out. */
  methods: FunctionDecl[];
  pod: boolean;
  polymorphic: boolean;
  abstract: boolean;
}

export interface Enumerator extends Declared {
  kind: 'enumerator';
  value: bigint;
  type: EnumType;
}

export interface EnumType extends Declared {
  kind: 'enum';
  typedefName?: string;
  complete: boolean;
  enumerators: Enumerator[];
  /** The integer type that holds it. */
  underlying: Type;
  /** The underlying type was written out. */
  fixed: boolean;
  /** `enum class`. */
  scoped: boolean;
}

export type Type =
  | BasicType
  | QualifiedType
  | PointerType
  | ReferenceType
  | ArrayType
  | FunctionType
  | WrappedType
  | VectorType
  | UnknownType
  | TypedefType
  | RecordType
  | EnumType;

/** A type with no typedef or qualifier on top. */
export type BareType = Exclude<Type, TypedefType | QualifiedType>;

export interface Method {
  role: 'method' | 'constructor' | 'destructor' | 'operator';
  access: Access;
  static: boolean;
  virtual: boolean;
  pure: boolean;
  const: boolean;
}

/** All the declarations of one function, merged. */
export interface FunctionDecl extends Declared {
  kind: 'function';
  /** Never a typedef, even if the function was declared through one. */
  type: FunctionType;
  /** It has external linkage: it is not `static`. */
  external: boolean;
  inline: boolean;
  hasBody: boolean;
  /** `C` throughout a C unit. */
  linkage: 'C' | 'C++';
  /** `= delete`. */
  deleted?: boolean;
  /** Its assembler name. */
  label?: string;
  /** All the C++ functions of this name in its scope, itself included, if there are several. */
  overloads?: FunctionDecl[];
  method?: Method;
}

export interface VariableDecl extends Declared {
  kind: 'variable';
  type: Type;
  external: boolean;
  linkage: 'C' | 'C++';
  /** In C: it is external, and this unit gives it storage. */
  defined?: true;
  /** Of a `const` or `constexpr` integer with a constant initializer. */
  value?: bigint;
}

export type TagType = RecordType | EnumType;
export type Declaration = FunctionDecl | VariableDecl | TypedefType | Enumerator | TagType;
