import type { CompileOptions } from './options';
import type { Layout } from './target';
import { type IntegerKind, type PresetName, SCALARS, type Scalar, type Target } from './target';

const DEFAULT_SIZES: Record<Scalar, number> = {
  char: 1,
  short: 2,
  int: 4,
  long: 4,
  long_long: 8,
  float: 4,
  double: 8,
  long_double: 8,
  pointer: 4,
};

function mapScalars(layout: (scalar: Scalar) => Layout): Target['scalars'] {
  return Object.fromEntries(SCALARS.map((scalar) => [scalar, layout(scalar)])) as Target['scalars'];
}

/** Each type is aligned to its size, up to `alignLimit`. */
function scalars(sizes: Partial<Record<Scalar, number>>, alignLimit = 16): Target['scalars'] {
  return mapScalars((scalar) => {
    const size = sizes[scalar] ?? DEFAULT_SIZES[scalar];
    return { size, align: Math.min(size, alignLimit) };
  });
}

function kinds(wchar: IntegerKind, word: 'int' | 'long' | 'long long' = 'int'): Target['kinds'] {
  return { bool: 'char', wchar_t: wchar, size_t: `unsigned ${word}`, ptrdiff_t: word };
}

const macros = (...lists: string[]): string[] => lists.flatMap((list) => list.split(' '));

const LINUX = '__linux__ __linux __gnu_linux__ __unix__ __unix __ELF__';
const AMD64 = '__x86_64__ __x86_64 __amd64__ __amd64';
const CORTEX_M = [
  '__arm__ __thumb__ __thumb2__ __ARM_EABI__ __ARM_ARCH=7 __ARM_ARCH_7EM__ __ARM_ARCH_ISA_THUMB=2 __ARM_32BIT_STATE',
  "__ARM_ARCH_PROFILE='M' __ARM_PCS __ARM_FEATURE_CLZ __ARM_FEATURE_DSP __ARM_FEATURE_IDIV __ARM_FEATURE_LDREX=7",
  '__ARM_FEATURE_QBIT __ARM_FEATURE_SAT __ARM_FEATURE_SIMD32 __ARM_FEATURE_UNALIGNED __SOFTFP__ __VFP_FP__ __ELF__',
].join(' ');

const base: Omit<Target, 'preset' | 'description'> = {
  dialect: 'gnu',
  bigEndian: false,
  plainCharIsUnsigned: false,
  adaptiveEnums: false,
  packAlignment: 16,
  scalars: scalars({}),
  kinds: kinds('int'),
  layoutRules: 'sysv',
  biggestAlign: 16,
  vectorAlign: 2 ** 28,
  library: 'glibc',
  macros: [],
};
const cortexM: typeof base = {
  ...base,
  plainCharIsUnsigned: true,
  kinds: kinds('unsigned int'),
  layoutRules: 'arm',
  biggestAlign: 8,
  vectorAlign: 8,
  library: 'newlib',
};
const windows: typeof base = { ...base, dialect: 'microsoft', layoutRules: 'microsoft', library: 'windows' };
const lp64 = scalars({ long: 8, pointer: 8, long_double: 16 });

const presets: Record<PresetName, Omit<Target, 'preset'>> = {
  default: {
    ...base,
    description: 'Generic 32-bit, little endian',
    dialect: 'generic',
    kinds: kinds('unsigned short'),
    library: 'generic',
  },
  'cortex-m-gcc': {
    ...cortexM,
    description: 'Arm Cortex-M, GCC (short enums)',
    adaptiveEnums: true,
    preferredInteger: 'long',
    macros: macros(CORTEX_M, '__USES_INITFINI__'),
  },
  'cortex-m-clang': {
    ...cortexM,
    description: 'Arm Cortex-M, Clang',
    macros: macros(CORTEX_M, '__clang__ __clang_major__=14 __clang_minor__=0 __clang_patchlevel__=0'),
  },
  aarch64: {
    ...base,
    description: 'Arm 64-bit, Linux',
    plainCharIsUnsigned: true,
    scalars: lp64,
    kinds: kinds('unsigned int', 'long'),
    layoutRules: 'arm',
    vectorAlign: 16,
    vaList: { size: 32, align: 8 },
    macros: macros(LINUX, "__aarch64__ __ARM_64BIT_STATE __ARM_ARCH=8 __ARM_ARCH_ISA_A64 __ARM_ARCH_PROFILE='A'"),
  },
  x86: {
    ...base,
    description: 'x86 32-bit, Linux',
    scalars: scalars({ long_double: 12 }, 4),
    macros: macros(LINUX, '__i386__ __i386 __i686__ __i686'),
  },
  'x86-64': {
    ...base,
    description: 'x86-64, Linux',
    scalars: lp64,
    kinds: kinds('int', 'long'),
    vaList: { size: 24, align: 8 },
    macros: macros(LINUX, AMD64, '__MMX__ __SSE__ __SSE2__'),
  },
  win32: {
    ...windows,
    description: 'Windows 32-bit, MSVC',
    kinds: kinds('unsigned short'),
    macros: macros('_WIN32 _M_IX86=600'),
  },
  win64: {
    ...windows,
    description: 'Windows 64-bit, MSVC',
    scalars: scalars({ pointer: 8 }),
    kinds: kinds('unsigned short', 'long long'),
    macros: macros('_WIN32 _WIN64 _M_X64=100 _M_AMD64=100'),
  },
  mingw64: {
    ...windows,
    description: 'Windows 64-bit, MinGW-w64',
    dialect: 'gnu',
    layoutRules: 'mingw',
    scalars: scalars({ pointer: 8, long_double: 16 }),
    kinds: kinds('unsigned short', 'long long'),
    macros: macros(
      AMD64,
      '_WIN32 _WIN64 WIN32 WIN64 WINNT __WIN32 __WIN32__ __WIN64 __WIN64__ __WINNT __WINNT__ __MINGW32__ __MINGW64__',
      '__MSVCRT__ __SEH__ __MMX__ __SSE__ __SSE2__ _INTEGRAL_MAX_BITS=64 __declspec(x)=__attribute__((x))',
    ),
  },
  riscv32: {
    ...base,
    description: 'RISC-V 32-bit, bare metal',
    plainCharIsUnsigned: true,
    scalars: scalars({ long_double: 16 }),
    preferredInteger: 'long',
    library: 'newlib',
    macros: macros('__riscv __riscv_xlen=32 __riscv_float_abi_soft __riscv_mul __riscv_div __riscv_atomic __ELF__'),
  },
  xtensa: {
    ...base,
    description: 'Xtensa, as in the ESP32',
    plainCharIsUnsigned: true,
    kinds: kinds('unsigned short'),
    vaList: { size: 12, align: 4 },
    // As in Espressif's GCC since ESP-IDF 5.
    preferredInteger: 'long',
    library: 'newlib',
    macros: macros('__XTENSA__ __xtensa__ __XTENSA_WINDOWED_ABI__ __ELF__'),
  },
  ppc32: {
    ...base,
    description: 'PowerPC 32-bit, Linux, big endian',
    bigEndian: true,
    plainCharIsUnsigned: true,
    scalars: scalars({ long_double: 16 }),
    kinds: kinds('long'),
    vaList: { size: 12, align: 4 },
    macros: macros(LINUX, '__powerpc__ __powerpc __PPC__ __PPC _ARCH_PPC _CALL_SYSV __LONG_DOUBLE_128__'),
  },
  avr: {
    ...base,
    description: 'AVR 8-bit',
    scalars: scalars({ int: 2, pointer: 2, double: 4, long_double: 4 }, 1),
    layoutRules: 'avr',
    preferredInteger: 'int',
    biggestAlign: 1,
    library: 'generic',
    macros: macros('__AVR__ __AVR AVR __ELF__'),
  },
  msp430: {
    ...base,
    description: 'MSP430 16-bit',
    plainCharIsUnsigned: true,
    scalars: scalars({ int: 2, pointer: 2 }, 2),
    biggestAlign: 2,
    library: 'newlib',
    macros: macros('__MSP430__ MSP430 __ELF__'),
  },
};

export function presetTarget(preset: PresetName): Target {
  return { ...presets[preset], preset };
}

/** The preset with the other options applied. */
export function resolveTarget(options: Pick<CompileOptions, 'target' | 'dialect' | 'overrides'>): Target {
  const preset = presetTarget(options.target);
  const { overrides } = options;
  const dialect = options.dialect ?? preset.dialect;
  return {
    ...preset,
    dialect,
    bigEndian: overrides.bigEndian ?? preset.bigEndian,
    plainCharIsUnsigned: overrides.plainCharIsUnsigned ?? preset.plainCharIsUnsigned,
    adaptiveEnums: overrides.adaptiveEnums ?? preset.adaptiveEnums,
    packAlignment: overrides.packAlignment ?? preset.packAlignment,
    // Only the default target names no ABI, so only there does the dialect choose one.
    layoutRules: options.target === 'default' && dialect === 'microsoft' ? 'microsoft' : preset.layoutRules,
    kinds: { ...preset.kinds, ...overrides.kinds },
    scalars: mapScalars((scalar) => {
      const size = overrides.sizes?.[scalar] ?? preset.scalars[scalar].size;
      return { size, align: overrides.alignments?.[scalar] ?? Math.min(size, preset.scalars[scalar].align) };
    }),
  };
}

/** Whether a preset names a processor that has no operating system, and so little memory. */
export const isMicrocontroller = (preset: string): boolean =>
  preset !== 'default' &&
  Object.entries(presets).some(([name, { library }]) => name === preset && /generic|newlib/.test(library));
