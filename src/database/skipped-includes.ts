/**
 * The headers that this compile passed over, and another compiler would read: a port under `#ifdef __GNUC__`, or a
 * stand-in for the PC under `#ifndef __arm__`. The zip carries them too. Branches that a part number or an option
 * chooses are left out, since they may name every device of a family.
 */
import {
  type CompileOptions,
  decodeFile,
  directoryOf,
  type FileSystem,
  isStandardHeader,
  joinPath,
  matchCase,
  normalizePath,
  type Unit,
} from '../c';
import { structureOf } from '../scl/edit/structure';
import { perFile } from './constants';
import { type IncludeOperand, withListings } from './portable-headers';

interface Named extends IncludeOperand {
  by: string;
}

export interface SkippedInclude extends Named {
  start: string;
  file: string;
}

const COMPILERS_OWN = new RegExp(
  String.raw`\b(?:__(?:GNUC|clang|linux|unix|APPLE|MINGW\d\d|CYGWIN|x86_64|amd64|i386|arm|thumb2?|aarch64|riscv|AVR|MSP430|` +
    String.raw`powerpc|ICC\w+|IAR_SYSTEMS_ICC|CC_ARM|ARMCC_VERSION|TI_COMPILER_VERSION|cplusplus|STDC_VERSION)(?:__)?|` +
    String.raw`__ARM_ARCH\w*|_WIN(?:32|64)|_MSC_VER|_M_[A-Z\d]+|NDEBUG)\b`,
);

/** With `isSkipped`, only the lines that it holds for, and that a compiler's own macro kept out. */
function namedIn(by: string, text: string, isSkipped?: (offset: number) => boolean): Named[] {
  const open: { isCompilers: boolean; isOff: boolean }[] = [];
  return structureOf(text, false).directives.flatMap(({ name: directive, rest, start, end }) => {
    if (/^(?:if|el)/.test(directive)) {
      const earlier = directive.startsWith('el') ? open.pop() : undefined;
      open.push({ isCompilers: earlier?.isCompilers || COMPILERS_OWN.test(rest), isOff: isSkipped?.(end) ?? false });
    } else if (directive === 'endif') open.pop();
    const [, quoted, angled] = (directive === 'include' && /^\s*(?:"([^"]+)"|<([^>]+)>)/.exec(rest)) || [];
    const written = quoted ?? angled;
    const isWanted = !isSkipped || open.find(({ isOff }) => isOff)?.isCompilers;
    if (!written || !isWanted) return [];
    const offset = text.indexOf(quoted ? '"' : '<', start);
    return { by, offset, written, name: written.replace(/\\+/g, '/'), angled: !quoted };
  });
}

const passedOver = perFile(({ path, text }, unit) => {
  const ranges = unit.inactiveRanges(path);
  if (!ranges.some(({ start, end }) => /#\s*include/.test(text.slice(start, end)))) return [];
  return namedIn(path, text, (offset) => ranges.some(({ start, end }) => start <= offset && offset < end));
});

const unread = new WeakMap<Uint8Array, { path: string; lines: Named[] }>();

function namedInUnread(path: string, bytes: Uint8Array = new Uint8Array()): Named[] {
  const known = unread.get(bytes);
  const lines = known?.path === path ? known.lines : namedIn(path, decodeFile(bytes).text);
  unread.set(bytes, { path, lines });
  return lines;
}

/**
 * Those that exist among the user's files, and all that they name in turn. The function is for units that share their
 * options, and gives the same object for a line that they share.
 */
export function skippedIncludes(options: CompileOptions, given: FileSystem): (unit: Unit) => SkippedInclude[] {
  const searched = options.includeDirectories.map(({ path, system }) => ({ start: normalizePath(path), system }));
  const files = withListings(given);
  const resolve = (line: Named): SkippedInclude | undefined => {
    const { by, name, angled } = line;
    if (angled && isStandardHeader(name)) return undefined;
    const starts = angled ? searched : [{ start: directoryOf(by), system: false }, ...searched];
    const spelledFrom = (start: string): string => matchCase(files, start, name) ?? name;
    const first =
      starts.find(({ start }) => given.read(joinPath(start, name))) ??
      starts.find(({ start }) => given.read(joinPath(start, spelledFrom(start))));
    if (!first || first.system) return undefined;
    const spelling = spelledFrom(first.start);
    return { ...line, name: spelling, start: first.start, file: joinPath(first.start, spelling) };
  };
  const resolved = new Map<Named, SkippedInclude | undefined>();
  return (unit) => {
    const found: SkippedInclude[] = [];
    const read = new Set<string>();
    const waiting = unit.files.flatMap((file) => (file.system ? [] : passedOver(file, unit)));
    for (const line of waiting) {
      if (!resolved.has(line)) resolved.set(line, resolve(line));
      const skipped = resolved.get(line);
      const known = skipped && unit.file(skipped.file);
      if (!skipped || known?.system) continue;
      found.push(skipped);
      if (known || read.has(skipped.file)) continue;
      read.add(skipped.file);
      waiting.push(...namedInUnread(skipped.file, given.read(skipped.file)));
    }
    return found;
  };
}
