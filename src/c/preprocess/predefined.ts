/** The macros that are defined before the first header is read. */
import { isSigned, layoutOf } from '../layout/sizes';
import { basicType } from '../model/queries';
import type { CompileOptions } from '../options/options';
import { type IntegerKind, SCALARS, type Target } from '../options/target';

const SIGNED: IntegerKind[] = ['signed char', 'short', 'int', 'long', 'long long'];
const unsigned = (kind: IntegerKind): IntegerKind => `unsigned ${kind.replace(/^(?:un)?signed /, '')}` as IntegerKind;

/** Significand bits, decimal digits, greatest exponents (of 2 and 10), greatest, least and epsilon. */
const FLOAT_FORMATS = {
  single: [24, 6, 128, 38, '3.40282347e+38', '1.17549435e-38', '1.19209290e-7'],
  double: [53, 15, 1024, 308, '1.7976931348623157e+308', '2.2250738585072014e-308', '2.2204460492503131e-16'],
  x87: [
    64,
    18,
    16384,
    4932,
    '1.18973149535723176502e+4932',
    '3.36210314311209350626e-4932',
    '1.08420217248550443401e-19',
  ],
  quad: [
    113,
    33,
    16384,
    4932,
    '1.18973149535723176508e+4932',
    '3.36210314311209350626e-4932',
    '1.92592994438723585306e-34',
  ],
  doubleDouble: [
    106,
    31,
    1024,
    308,
    '1.79769313486231580793e+308',
    '2.00416836000897277799e-292',
    '4.9406564584124654e-324',
  ],
} as const;

function floatMacros(target: Target): string[] {
  const x86 = target.macros.some((name) => name === '__i386__' || name === '__x86_64__');
  const wide = x86 ? 'x87' : target.preset === 'ppc32' ? 'doubleDouble' : 'quad';
  const types = [
    ['FLT', 'float', 'F'],
    ['DBL', 'double', ''],
    ['LDBL', 'long_double', 'L'],
  ] as const;
  return types.flatMap(([name, scalar, suffix]) => {
    const { size } = target.scalars[scalar];
    const [bits, digits, exponent, exponent10, max, min, epsilon] =
      FLOAT_FORMATS[size <= 4 ? 'single' : size === 8 ? 'double' : wide];
    const values = {
      MANT_DIG: bits,
      DIG: digits,
      MAX_EXP: exponent,
      MAX_10_EXP: exponent10,
      MIN_EXP: `(${3 - exponent})`,
      MIN_10_EXP: `(${1 - exponent10})`,
      MAX: max + suffix,
      MIN: min + suffix,
      EPSILON: epsilon + suffix,
    };
    return Object.entries(values).map(([key, value]) => `__${name}_${key}__=${value}`);
  });
}

/** GCC's macros for the integer types. The built-in headers rest on them, so every dialect has them. */
function integerMacros(target: Target): string[] {
  const macros: string[] = [];
  const bitsOf = (kind: IntegerKind): number => (layoutOf(basicType(kind), target)?.size ?? 0) * 8;
  const suffixOf = (kind: IntegerKind): string => {
    const promoted = bitsOf(kind) < bitsOf('int');
    return (kind.startsWith('unsigned') && !promoted ? 'U' : '') + 'L'.repeat(kind.match(/long/g)?.length ?? 0);
  };
  const maxOf = (kind: IntegerKind): string => {
    const bits = bitsOf(kind) - (isSigned(basicType(kind), target) ? 1 : 0);
    return `0x${((1n << BigInt(bits)) - 1n).toString(16)}${suffixOf(kind)}`;
  };
  const describe = (name: string, kind: IntegerKind): void => {
    macros.push(`__${name}_TYPE__=${kind}`, `__${name}_MAX__=${maxOf(kind)}`);
    if (!name.startsWith('UINT')) macros.push(`__${name}_WIDTH__=${bitsOf(kind)}`);
  };
  const describeBoth = (name: string, kind: IntegerKind): void => {
    describe(name, kind);
    describe(`U${name}`, unsigned(kind));
  };
  const constants = (name: string, kind: IntegerKind): void => {
    for (const [prefix, each] of [
      ['', kind],
      ['U', unsigned(kind)],
    ] as const) {
      macros.push(`__${prefix}${name}_C(c)=c${suffixOf(each) && ` ## ${suffixOf(each)}`}`);
    }
  };
  const atLeast = (bits: number): IntegerKind => {
    const preferred = target.preferredInteger;
    if (preferred && bitsOf(preferred) === bits) return preferred;
    return SIGNED.find((kind) => bitsOf(kind) >= bits) ?? 'long long';
  };
  const fast = (bits: number): IntegerKind => {
    if (target.library === 'newlib' && target.preset !== 'cortex-m-clang' && bits <= bitsOf('int')) return 'int';
    if (target.library === 'glibc' && bits > 8 && bits <= bitsOf('long')) return bitsOf('long') === 64 ? 'long' : 'int';
    return target.layoutRules === 'microsoft' && bits === 16 ? 'int' : atLeast(bits);
  };

  for (const bits of [8, 16, 32, 64]) {
    if (bitsOf(atLeast(bits)) === bits) describeBoth(`INT${bits}`, atLeast(bits));
    describeBoth(`INT_LEAST${bits}`, atLeast(bits));
    describeBoth(`INT_FAST${bits}`, fast(bits));
    constants(`INT${bits}`, atLeast(bits));
  }
  const { size_t, ptrdiff_t, wchar_t } = target.kinds;
  const pointerBits = target.scalars.pointer.size * 8;
  const signedPointer = bitsOf(ptrdiff_t) === pointerBits && SIGNED.includes(ptrdiff_t);
  describeBoth('INTPTR', signedPointer ? ptrdiff_t : atLeast(pointerBits));
  describeBoth('INTMAX', atLeast(bitsOf('long long')));
  constants('INTMAX', atLeast(bitsOf('long long')));
  describe('SIZE', size_t);
  describe('PTRDIFF', ptrdiff_t);
  describe('WCHAR', wchar_t);
  describe('WINT', target.library === 'windows' ? 'unsigned short' : 'unsigned int');
  describe('SIG_ATOMIC', 'int');
  for (const [i, name] of ['SCHAR', 'SHRT', 'INT', 'LONG', 'LONG_LONG'].entries()) {
    macros.push(`__${name}_MAX__=${maxOf(SIGNED[i])}`, `__${name}_WIDTH__=${bitsOf(SIGNED[i])}`);
  }
  const sizeOf = (kind: IntegerKind): number => bitsOf(kind) / bitsOf('char');
  return [
    ...macros,
    `__CHAR_BIT__=${bitsOf('char')}`,
    `__CHAR16_TYPE__=${unsigned(atLeast(16))}`,
    `__CHAR32_TYPE__=${unsigned(atLeast(32))}`,
    `__WCHAR_MIN__=${isSigned(basicType(wchar_t), target) ? '(-__WCHAR_MAX__ - 1)' : '0'}`,
    '__WINT_MIN__=0',
    '__SIG_ATOMIC_MIN__=(-__SIG_ATOMIC_MAX__ - 1)',
    `__SIZEOF_SIZE_T__=${sizeOf(size_t)}`,
    `__SIZEOF_PTRDIFF_T__=${sizeOf(ptrdiff_t)}`,
    `__SIZEOF_WCHAR_T__=${sizeOf(wchar_t)}`,
    '__SIZEOF_WINT_T__=(__WINT_WIDTH__ / __CHAR_BIT__)',
    `__SCL_SSIZE_TYPE__=${size_t.replace('unsigned', 'signed')}`,
  ];
}

function targetMacros(target: Target): (string | false)[] {
  const { scalars, bigEndian } = target;
  const lp64 = scalars.long.size === 8 && scalars.pointer.size === 8;
  const has = (name: string): boolean => target.macros.includes(name);
  const order = bigEndian ? '__ORDER_BIG_ENDIAN__' : '__ORDER_LITTLE_ENDIAN__';
  return [
    ...target.macros,
    ...SCALARS.slice(1).map((name) => `__SIZEOF_${name.toUpperCase()}__=${scalars[name].size / scalars.char.size}`),
    ...['__ORDER_LITTLE_ENDIAN__=1234', '__ORDER_BIG_ENDIAN__=4321', '__ORDER_PDP_ENDIAN__=3412'],
    `__BYTE_ORDER__=${order}`,
    `__FLOAT_WORD_ORDER__=${order}`,
    `__BIGGEST_ALIGNMENT__=${target.biggestAlign}`,
    `__SCL_LIBRARY_${target.library.toUpperCase()}__`,
    bigEndian && '__BIG_ENDIAN__',
    bigEndian && has('__PPC__') && '_BIG_ENDIAN',
    has('__arm__') && (bigEndian ? '__ARMEB__' : '__ARMEL__'),
    has('__arm__') && `__ARM_SIZEOF_MINIMAL_ENUM=${target.adaptiveEnums ? 1 : 4}`,
    has('__XTENSA__') && (bigEndian ? '__XTENSA_EB__' : '__XTENSA_EL__'),
    has('__aarch64__') && (bigEndian ? '__AARCH64EB__' : '__AARCH64EL__'),
    target.plainCharIsUnsigned && (target.dialect === 'microsoft' ? '_CHAR_UNSIGNED' : '__CHAR_UNSIGNED__'),
    lp64 && '__LP64__',
    lp64 && '_LP64',
    scalars.pointer.size === 8 && target.dialect === 'gnu' && '__SIZEOF_INT128__=16',
  ];
}

function dialectMacros({ language }: CompileOptions, target: Target): (string | false)[] {
  const cxx = language === 'c++';
  const standard = [
    '_SCL',
    cxx ? '__cplusplus=201703L' : `__STDC_VERSION__=${target.dialect === 'gnu' ? 201710 : 201112}L`,
    '__STDC_HOSTED__',
    // Fixed, so that the same headers always give the same result.
    ...['__DATE__="Jan  1 1970"', '__TIME__="00:00:00"', '__TIMESTAMP__="Thu Jan  1 00:00:00 1970"'],
  ];
  if (target.dialect === 'microsoft') {
    const compiler = ['_MSC_VER=1930', '_MSC_FULL_VER=193000000', '_MSC_EXTENSIONS', '_INTEGRAL_MAX_BITS=64'];
    return [
      ...standard,
      ...compiler,
      ...(cxx ? ['_MSVC_LANG=201703L', '_NATIVE_WCHAR_T_DEFINED', '_WCHAR_T_DEFINED'] : []),
    ];
  }
  if (target.dialect === 'generic') return [...standard, '__STDC__'];
  const [major, minor, patch] = target.macros.includes('__clang__') ? [4, 2, 1] : [12, 2, 0];
  return [
    ...standard,
    ...[`__GNUC__=${major}`, `__GNUC_MINOR__=${minor}`, `__GNUC_PATCHLEVEL__=${patch}`],
    `__VERSION__="${major}.${minor}.${patch}"`,
    ...['__STDC__', '__GNUC_STDC_INLINE__', '__NO_INLINE__', '__STDC_UTF_16__', '__STDC_UTF_32__'],
    ...['__USER_LABEL_PREFIX__=', '__REGISTER_PREFIX__=', '__FLT_EVAL_METHOD__=0', '__FINITE_MATH_ONLY__=0'],
    ...['RELAXED', 'CONSUME', 'ACQUIRE', 'RELEASE', 'ACQ_REL', 'SEQ_CST'].map((name, i) => `__ATOMIC_${name}=${i}`),
    '__GXX_ABI_VERSION=1017',
    ...(cxx ? [`__GNUG__=${major}`, '__GXX_EXPERIMENTAL_CXX0X__', '__cpp_constexpr=201603L'] : []),
    cxx && target.library === 'glibc' && '_GNU_SOURCE',
  ];
}

function defineLine(definition: string): string {
  const [name, value = '1'] = definition.replace(/[\r\n]/g, ' ').split(/=(.*)/);
  // The comment keeps a final backslash from joining the next line.
  return `#define ${name} ${value} /**/`;
}

/** As directives, the options' own last. */
export function predefinedText(options: CompileOptions, target: Target): string {
  const own = [
    ...dialectMacros(options, target),
    ...targetMacros(target),
    ...integerMacros(target),
    ...floatMacros(target),
  ];
  return [
    ...own.filter((definition) => definition !== false).map(defineLine),
    ...options.undefines.map((name) => `#undef ${name}`),
    ...options.defines.map(defineLine),
  ].join('\n');
}
