/** The headers that need no `-I`. They take their sizes from the target's predefined macros. */
import { LIBRARY } from './library';

export const BUILT_IN_DIRECTORY = '<built-in>';

const texts = new Map<string, string>();

/** For the Studio's workers, whose build leaves `LIBRARY` empty here so that the first load does without it. */
export function addBuiltInHeaders(byPath: Record<string, string>): void {
  for (const [path, text] of Object.entries(byPath)) texts.set(path.replace(/^.*?\/include\//, ''), text);
}

// What the Studio's sample includes. `sr.h` and its kin are the very files that the target's compiler will read.
addBuiltInHeaders(
  import.meta.glob<string>(['./include/stddef.h', '../../runtime/include/{sr,srbase,srtest}.h'], {
    query: '?raw&built-in',
    import: 'default',
    eager: true,
  }),
);
addBuiltInHeaders(LIBRARY);

const names = (...lists: string[]): string[] => lists.flatMap((list) => list.split(' '));

const ISO_C = names(
  'assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg stdatomic',
  'stdbit stdbool stdckdint stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar wctype',
);

const POSIX = names(
  'aio arpa/inet cpio dirent dlfcn endian fcntl fmtmsg fnmatch ftw glob grp iconv langinfo libgen monetary mqueue ndbm',
  'net/if netdb netinet/in netinet/tcp nl_types poll pthread pwd regex sched search semaphore spawn strings stropts',
  'sys/ioctl sys/ipc sys/mman sys/msg sys/resource sys/select sys/sem sys/shm sys/socket sys/stat sys/statvfs sys/time',
  'sys/times sys/types sys/uio sys/un sys/utsname sys/wait syslog tar termios trace ulimit unistd utime utmpx wordexp',
);

/** Their contents are never needed: whatever is named in `std` is a type without a layout. */
const CXX_LIBRARY = new Set(
  names(
    'algorithm any array atomic barrier bit bitset charconv chrono codecvt compare complex concepts condition_variable',
    'coroutine deque exception execution expected filesystem format forward_list fstream functional future',
    'initializer_list iomanip ios iosfwd iostream istream iterator latch limits list locale map memory memory_resource',
    'mutex new numbers numeric optional ostream print queue random ranges ratio regex scoped_allocator semaphore set',
    'shared_mutex source_location span sstream stack stdexcept stop_token streambuf string string_view system_error',
    'thread tuple type_traits typeindex typeinfo unordered_map unordered_set utility valarray variant vector version',
  ),
);

/** A compiler's own headers of intrinsic functions, which only function bodies use. */
const INTRINSICS = new Set(
  names('arm_acle.h arm_cmse.h arm_compat.h cpuid.h intrin.h intrinsics.h intrins.h mm_malloc.h sal.h'),
);
/** The runtime's insides, which only a port's bodies use. Its text would weigh on the Studio's first load. */
const LINK_HEADER = 'srlink.h';
const X86_VECTORS = /^(?:x86|[xepstnwi]?mm)intrin\.h$/;

const STANDARD = new Set([...ISO_C, ...POSIX].map((name) => `${name}.h`));

/** The C header behind one such as `cstdint`. */
function wrappedHeader(name: string): string | undefined {
  return name.startsWith('c') && ISO_C.includes(name.slice(1)) ? `${name.slice(1)}.h` : undefined;
}

/** Whether a name, as it stands in an `#include`, is that of a header of ISO C, C++ or POSIX. */
export function isStandardHeader(name: string): boolean {
  return STANDARD.has(name) || CXX_LIBRARY.has(name) || wrappedHeader(name) !== undefined;
}

export function isBuiltInPath(path: string): boolean {
  return path.startsWith(BUILT_IN_DIRECTORY) && path[BUILT_IN_DIRECTORY.length] === '/';
}

/** The text of a path under `BUILT_IN_DIRECTORY`. */
export function builtInHeader(path: string): string | undefined {
  if (!isBuiltInPath(path)) return undefined;
  const name = path.slice(BUILT_IN_DIRECTORY.length + 1);
  const wrapped = wrappedHeader(name);
  if (wrapped) return `#pragma once\n#include <${wrapped}>\n`;
  if (CXX_LIBRARY.has(name)) return '#pragma once\n#include <stddef.h>\n#include <stdint.h>\n';
  // Windows's headers pack records by including these.
  const pack = /^pshpack([1248])\.h$/.exec(name)?.[1];
  if (pack || name === 'poppack.h') return `#pragma pack(${pack ? `push, ${pack}` : 'pop'})\n`;
  if (X86_VECTORS.test(name)) return '#pragma once\n#include <scl/x86_vectors.h>\n';
  if (name === LINK_HEADER) return '#pragma once\n#include <srim.h>\n';
  return INTRINSICS.has(name) ? '#pragma once\n' : texts.get(name);
}
