/** A project's files under absolute paths, as build files name them, wherever they were when the build file was written. */
import { decodeFile } from '../../c/source/encoding';
import {
  baseName,
  directoryOf,
  type FileSystem,
  isAbsolutePath,
  joinPath,
  matchCase,
  normalizePath,
} from '../../c/source/file-system';
import { type Alignment, aligned, bestAlignment, stripCommonEnd } from './align';
import { isGenerated } from './ownership';
import { below, groupByName } from './paths';

/** Where a file system of relative paths appears. It is deep, so that paths which climb out of it stay apart. */
const MOUNT = `${'/…'.repeat(8)}/workspace`;
const MOST_ENTRIES = 200_000;
const DEEPEST = 24;

export class Tree {
  /** A sentence for each thing that could not be read. */
  readonly notes = new Set<string>();
  /** Those of them that cannot change how a header is read. */
  readonly harmless = new Set<string>();
  /** Where files that have moved are looked for. */
  readonly top: string;
  private readonly mounted: boolean;
  private readonly listings = new Map<string, string[]>();
  private index?: { paths: string[]; byName: Map<string, string[]> };
  private alignment?: Alignment;
  /** Where the project itself was when it was built, if its build file tells. It is tried first. */
  origin?: Alignment;

  constructor(
    private readonly files: FileSystem,
    top: string,
  ) {
    this.mounted = !isAbsolutePath(top);
    this.top = this.absolute(top);
  }

  absolute(path: string): string {
    return joinPath(MOUNT, path);
  }

  note(sentence: string, isHarmless: boolean): void {
    this.notes.add(sentence);
    if (isHarmless) this.harmless.add(sentence);
  }

  /** The path as the file system has it, or for a note. */
  outer(path: string): string {
    if (!this.mounted || !path.startsWith('/…')) return path;
    const inside = below(MOUNT, path);
    if (inside !== undefined) return inside || '.';
    const [climbed] = /^(?:\/…)*/.exec(path) ?? [''];
    return '../'.repeat(MOUNT.split('…').length - climbed.length / 2) + path.slice(climbed.length + 1);
  }

  list(directory: string): string[] {
    const names = this.listings.get(directory) ?? this.files.list(this.outer(directory)).toSorted();
    this.listings.set(directory, names);
    return names;
  }

  text(path: string): string | undefined {
    const bytes = this.files.read(this.outer(path));
    return bytes && decodeFile(bytes).text;
  }

  has(path: string): boolean {
    return path === MOUNT || this.list(directoryOf(path)).includes(baseName(path));
  }

  /** The files and folders below a folder, but for hidden folders. Links may lead in circles, so there is a limit. */
  walk(folder: string, deepest = DEEPEST): string[] {
    const found: string[] = [];
    let level = [folder];
    for (let depth = 0; depth < deepest && level.length > 0; depth++) {
      const next: string[] = [];
      for (const parent of level) {
        if (found.length > MOST_ENTRIES) return found;
        for (const name of this.list(parent)) {
          found.push(joinPath(parent, name));
          if (!/^\.|\.(?:[chsod]|cpp|html|png)$|^node_modules$/i.test(name)) next.push(joinPath(parent, name));
        }
      }
      level = next;
    }
    return found;
  }

  /** In any letter case, since Windows takes any. */
  existing(path: string): string | undefined {
    if (this.has(path)) return path;
    const parent = directoryOf(path) === path ? undefined : this.existing(directoryOf(path));
    const name = parent && matchCase(this, parent, baseName(path));
    return parent && name ? joinPath(parent, name) : undefined;
  }

  /** `known` are paths of the machine that built the project. Together they show where its tree lies here. */
  align(known: readonly string[]): void {
    const foreign = known.filter((path) => this.isForeign(path) && !this.nearby(path));
    const found = foreign.length > 0 ? bestAlignment(foreign, this.indexed().paths) : undefined;
    const proves = (path: string): boolean => {
      const moved = found && aligned(found, path);
      return !!moved && this.has(moved) && this.isProof(path, moved);
    };
    if (foreign.some(proves)) this.alignment = found;
  }

  /** The file or folder that a path means, also if it is a path of another machine. */
  locate(written: string): string | undefined {
    const path = normalizePath(written);
    const direct = this.nearby(path);
    if (direct || !this.isForeign(path)) return direct;
    const moved = this.alignment?.from ? aligned(this.alignment, path) : undefined;
    const there = moved && this.existing(moved);
    if (there) return there;
    // What is missing from a folder that was found is missing. A namesake would be another chip's or another build's.
    const [folder] = (moved && below(this.alignment?.to ?? '', moved)?.split('/')) || [];
    if (folder && this.has(`${this.alignment?.to}/${folder}`)) return undefined;
    // A second tree of that machine.
    const [best, next] = (this.indexed().byName.get(baseName(path).toLowerCase()) ?? [])
      .map((namesake) => ({ namesake, ...stripCommonEnd(path, namesake) }))
      .filter(({ shared, to, namesake }) => (shared > 1 || to === this.top) && this.isProof(path, namesake))
      .sort((a, b) => b.shared - a.shared);
    return best && best.shared !== next?.shared ? best.namesake : undefined;
  }

  private nearby(path: string): string | undefined {
    const moved = this.origin && aligned(this.origin, path);
    return this.existing(path) ?? (moved ? this.existing(moved) : undefined);
  }

  /** One shared name such as "include" proves nothing, and a build's folder mirrors the names of its SDK. */
  private isProof(foreign: string, local: string): boolean {
    if (isGenerated(`${below(this.top, local)}/`) && !isGenerated(`${foreign}/`)) return false;
    return stripCommonEnd(foreign, local).shared > 1 || !/\/(?:inc|includes?|src|config)$/i.test(local);
  }

  private isForeign(path: string): boolean {
    return below(this.top, path) === undefined;
  }

  private indexed(): NonNullable<Tree['index']> {
    if (this.index) return this.index;
    const paths = this.walk(this.top);
    this.index = { paths, byName: groupByName(paths) };
    return this.index;
  }
}
