/** The C library's functions whose calls may never be made, since a compiler has code of its own for them. */
import type { Database, FunctionInterface } from '../../database/database';
import { type ImOptions, modeOf } from '.';

const anyOf = (words: string, suffix = ''): RegExp => new RegExp(`^(?:${words.split(/\s+/).join('|')})${suffix}$`);

/** Those for which GCC or Clang has `__has_builtin`. */
const MATHEMATICS = anyOf(
  `c?a?(?:sin|cos|tan)h? atan2 cabs carg cbrt ceil c?exp cimag c?log(?:10)? conj copysign c?pow cproj creal c?sqrt drem erfc?
  exp(?:2|10|m1) fabs fdim finite floor fma fmax fmin fmod frexp [lt]?gamma hypot i?logb isinf isnan [jy][01n] ldexp l?l?rint
  l?l?round log1p log2 modf nan nearbyint nextafter nexttoward pow10 remainder remquo roundeven scalb(?:l?n)? significand
  sincos trunc`,
  '[fl]?',
);
const COPYING = anyOf('bcopy bzero memp?cpy memmove memset st[rp]n?cpy strn?cat vsn?printf vf?printf');
const CHARACTERS = anyOf(
  'is(?:alnum|alpha|ascii|blank|cntrl|x?digit|graph|lower|print|punct|space|upper) to(?:ascii|lower|upper)',
);
const OTHERS = anyOf(
  `_?exit _Exit abort (?:l?l?|imax)abs aligned_alloc alloca bcmp [cm]alloc realloc free (?:posix_)?memalign ffsl?l? r?index
  (?:dc?)?gettext execv[ep]? v?fork fe(?:clear|hold|raise|test)except fe[gs]et(?:env|exceptflag|round) feupdateenv fopen fread
  (?:f?putc|f?puts|putchar|fwrite)(?:_unlocked)? isw(?:alnum|alpha|blank|cntrl|x?digit|graph|lower|print|punct|space|upper)
  tow(?:lower|upper) memccpy w?mem(?:chr|cmp) wmem(?:cpy|move) (?:str|wcs)(?:chr|len|n?cmp) strn?casecmp strc?spn strn?dup
  strerror strftime strnlen strpbrk strrchr strstr strto(?:d|f|k|ld|u?ll?) strxfrm v[fs]?scanf lgamma[fl]?_r`,
);
/** The GNU C library's headers define these inline when a file is optimized. */
const INLINE = anyOf('ato(?:f|i|ll?) bsearch getchar putchar vprintf');

/** What a caller must be compiled with, for its calls to be made. */
export const flagsToCall = (name: string): string[] => [
  ...([MATHEMATICS, COPYING, CHARACTERS, OTHERS].some((names) => names.test(name)) ? [`-fno-builtin-${name}`] : []),
  ...(COPYING.test(name) ? ['-U_FORTIFY_SOURCE'] : []),
  ...(CHARACTERS.test(name) ? ['-D__NO_CTYPE'] : []),
  ...(INLINE.test(name) ? ['-D__NO_INLINE__'] : []),
];

/** Those that have one of these modes. Renaming a reference leaves the compiler no name to know. */
export const builtInsOf = ({ functions }: Database, options: ImOptions, modes: RegExp): FunctionInterface[] =>
  functions.filter((entry) => {
    const { callee, name } = entry;
    if (callee.kind !== 'function' || callee.linkage !== 'C' || callee.inline) return false;
    return (
      callee.interception?.context !== 'REFERENCE' && modes.test(modeOf(entry, options)) && flagsToCall(name).length > 0
    );
  });

/** A host's proxy is passed by in the same way as a fake. */
export const builtInFlags = (database: Database, options: ImOptions, modes = /./): string[] => [
  ...new Set(builtInsOf(database, options, modes).flatMap(({ name }) => flagsToCall(name))),
];
