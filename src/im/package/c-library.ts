/** Which types of the target's C library a standalone host takes from the PC's. */
import { isStandardHeader } from '../../c/headers/built-in';
import type { CType } from '../../database/database';
import { nameOf } from '../../database/structures';

/** Whether the preset's ABI, and so its C library, is an operating system's. */
export const hasSystem = (preset: string): boolean => /^(?:x86|aarch64|ppc32|win|mingw)/.test(preset);

export const ON_EVERY_PC =
  /^(c?(std(int|def|io|lib|arg|bool)|inttypes|string|time|wchar|wctype|uchar|signal|locale|math)(\.h)?|sys\/(types|time|stat)\.h|unistd\.h|sr(test)?\.h)$/;

/** These go by name, since a C library may declare them in any header, such as `pthread.h`. */
const HOMES: [RegExp, string][] = [
  [/^(size|ptrdiff|wchar)_t$/, 'stddef.h'],
  [/^u?int((_least|_fast)?\d+|ptr|max)_t$/, 'stdint.h'],
  [/^(time_t|clock_t|struct (tm|timespec))$/, 'time.h'],
  [/^struct timeval$/, 'sys/time.h'],
  [/^(ssize|off|pid|mode)_t$/, 'sys/types.h'],
];

const systemHeaderOf = (type: CType): string =>
  'origin' in type && type.origin.scope === 'system' ? type.origin.header : '';

export const isOfCLibrary = (type: CType): boolean => isStandardHeader(systemHeaderOf(type));

/** Undefined for a type that the host must define for itself. `bare` is `type` without typedefs. */
export function pcHeader(type: CType, bare: CType): string | undefined {
  const header = systemHeaderOf(type);
  const name = nameOf(type) ?? '';
  const home = HOMES.find(([names]) => header !== '' && names.test(name));
  if (home) return home[1];
  // The PC's header of that name may lack another library's private names, and the numbers that it lets through.
  const isNumber = bare.kind === 'basic' && /\b(char|short|int|long|float|double)$/.test(bare.name);
  // A record with no tag may be a member of one of the PC's, so it cannot have a twin.
  const isPrivate = name.startsWith('_') && !((bare.kind === 'struct' || bare.kind === 'union') && !bare.tag);
  const isUnsure = type.kind === 'typedef' && isOfCLibrary(type) && /^\w+$/.test(name) && (isPrivate || isNumber);
  return ON_EVERY_PC.test(header) && !isUnsure ? header : undefined;
}
