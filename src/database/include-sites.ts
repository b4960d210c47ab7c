/** The `#include` lines in or of the user's headers, with paths as they were read. */
import { type FileSystem, isAbsolutePath, type Unit } from '../c';
import type { IncludeOperand } from './portable-headers';
import { type SkippedInclude, skippedIncludes } from './skipped-includes';

export interface IncludeSite extends Omit<IncludeOperand, 'offset'> {
  /** Absent for a system header, as is `file`. */
  by?: string;
  file?: string;
  start: string;
  offset(): number;
}

/** A line comes once for all the units that share it. They share their options. */
export function includeSites(units: readonly Unit[], files: FileSystem): IncludeSite[] {
  if (units.length === 0) return [];
  const sites: IncludeSite[] = [];
  const seen = new Map<object, Set<number>>();
  const skipped = new Set<SkippedInclude>();
  const skippedIn = skippedIncludes(units[0].options, files);
  for (const unit of units) {
    const seenIn = new Map<string, Set<number>>();
    for (const { path } of unit.files.filter(({ system }) => !system)) {
      const reading = unit.reading(path);
      const places = seen.get(reading) ?? new Set();
      seenIn.set(path, places);
      seen.set(reading, places);
    }
    for (const { path, includedBy, system } of unit.files) {
      for (const { file: includer, loc, name: written, spelling: name, angled, start } of includedBy) {
        const places = seenIn.get(includer);
        if (places ? places.has(loc) : system) continue;
        places?.add(loc);
        const [by, file] = [places && includer, system ? undefined : path];
        sites.push({ by, file, written, name, angled, start, offset: () => unit.span(loc).start });
      }
    }
    for (const line of skippedIn(unit)) {
      const { by, file, written, name, angled, start, offset } = line;
      if (!skipped.has(line)) sites.push({ by, file, written, name, angled, start, offset: () => offset });
      skipped.add(line);
    }
  }
  return sites.filter(({ name }) => !isAbsolutePath(name));
}

/** Offsets aside. */
export const sameSites = (some: readonly IncludeSite[], others: readonly IncludeSite[]): boolean =>
  some.length === others.length &&
  some.every((a, index) => {
    const b = others[index];
    return a.by === b.by && a.file === b.file && a.name === b.name && a.angled === b.angled && a.start === b.start;
  });
