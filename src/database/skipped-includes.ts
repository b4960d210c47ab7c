/**
 * The headers that this compile passed over, and another compiler would read: a port under `#ifdef __GNUC__`, or a
 * stand-in for the PC under `#ifndef __arm__`. The zip carries them too. Branches that a part number or an option
 * chooses are left out, since they may name every device of a family.
 */
import {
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
import { perParse } from './constants';
import type { IncludeOperand } from './portable-headers';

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

const passedOver = perParse((unit) =>
  unit.files.flatMap(({ path, system, text }) => {
    const ranges = system ? [] : unit.inactiveRanges(path);
    if (!ranges.some(({ start, end }) => /#\s*include/.test(text.slice(start, end)))) return [];
    return namedIn(path, text, (offset) => ranges.some(({ start, end }) => start <= offset && offset < end));
  }),
);

/** Those that exist among the user's files, and all that they name in turn. */
export function skippedIncludes(unit: Unit, files: FileSystem): SkippedInclude[] {
  const searched = unit.options.includeDirectories.map(({ path, system }) => ({ start: normalizePath(path), system }));
  const found: SkippedInclude[] = [];
  const read = new Set<string>();
  const waiting = [...passedOver(unit)];
  for (const line of waiting) {
    const { by, name, angled } = line;
    if (angled && isStandardHeader(name)) continue;
    const starts = angled ? searched : [{ start: directoryOf(by), system: false }, ...searched];
    const spelledFrom = (start: string): string => matchCase(files, start, name) ?? name;
    const first =
      starts.find(({ start }) => files.read(joinPath(start, name))) ??
      starts.find(({ start }) => files.read(joinPath(start, spelledFrom(start))));
    if (!first || first.system) continue;
    const spelling = spelledFrom(first.start);
    const path = joinPath(first.start, spelling);
    const known = unit.file(path);
    if (known?.system) continue;
    found.push({ ...line, name: spelling, start: first.start, file: path });
    if (known || read.has(path)) continue;
    read.add(path);
    waiting.push(...namedIn(path, decodeFile(files.read(path) ?? new Uint8Array()).text));
  }
  return found;
}
