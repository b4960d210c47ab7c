/** What a target's compiler decides: sizes, alignments, layout rules and predefined macros. */

/** In bytes. */
export interface Layout {
  size: number;
  align: number;
}

export const DIALECTS = ['generic', 'gnu', 'microsoft'] as const;
export type Dialect = (typeof DIALECTS)[number];

/** Spelled as in `--targ_sizeof_*`. */
export const SCALARS = [
  'char',
  'short',
  'int',
  'long',
  'long_long',
  'float',
  'double',
  'long_double',
  'pointer',
] as const;
export type Scalar = (typeof SCALARS)[number];

export const INTEGER_KINDS = [
  'char',
  'signed char',
  'unsigned char',
  'short',
  'unsigned short',
  'int',
  'unsigned int',
  'long',
  'unsigned long',
  'long long',
  'unsigned long long',
] as const;
export type IntegerKind = (typeof INTEGER_KINDS)[number];

/** Spelled as in `--targ_*_int_kind`. */
export const KINDED_TYPES = ['bool', 'wchar_t', 'size_t', 'ptrdiff_t'] as const;
export type KindedType = (typeof KINDED_TYPES)[number];

export const PRESET_NAMES = [
  'default',
  'cortex-m-gcc',
  'cortex-m-clang',
  'aarch64',
  'x86',
  'x86-64',
  'win32',
  'win64',
  'mingw64',
  'riscv32',
  'xtensa',
  'ppc32',
  'avr',
  'msp430',
] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

export interface Target {
  preset: PresetName;
  description: string;
  dialect: Dialect;
  bigEndian: boolean;
  plainCharIsUnsigned: boolean;
  /** An enum takes the smallest integer type that holds its values. */
  adaptiveEnums: boolean;
  /** 16 sets no limit. */
  packAlignment: number;
  scalars: Record<Scalar, Layout>;
  kinds: Record<KindedType, IntegerKind>;
  /** `mingw` has Microsoft's bit-fields in GCC's records. With `avr`, a bit-field's type does not matter. */
  layoutRules: 'sysv' | 'arm' | 'microsoft' | 'mingw' | 'avr';
  /** What `aligned` without a number means. */
  biggestAlign: number;
  /** The most that a vector type is aligned to. */
  vectorAlign: number;
  /** Absent where `va_list` is a pointer. */
  vaList?: Layout;
  /** The type that `stdint.h` takes where a shorter one has the same size. */
  preferredInteger?: IntegerKind;
  /** The C library that the built-in headers stand in for. */
  library: 'generic' | 'newlib' | 'glibc' | 'windows';
  /** The macros of its processor, system and compiler, each as it follows `-D`. */
  macros: string[];
}

/** The `--targ_*` options. */
export interface TargetOverrides {
  bigEndian?: boolean;
  plainCharIsUnsigned?: boolean;
  adaptiveEnums?: boolean;
  packAlignment?: number;
  sizes?: Partial<Record<Scalar, number>>;
  alignments?: Partial<Record<Scalar, number>>;
  kinds?: Partial<Record<KindedType, IntegerKind>>;
}
