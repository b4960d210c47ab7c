/**
 * Where the user's headers go under `include/`. Those that name each other by relative paths, or share an include
 * directory, move together as a group. A group is placed from the deepest folder that holds all of it, and every folder
 * on the way to it. So the paths depend on how the headers include each other, and not on where they lie on the
 * machine. If some `#include` would then find another file, the headers keep their whole tree instead.
 */
import { baseName, directoryOf, type FileSystem, joinPath, relativePath, type Unit } from '../c';
import { type IncludeSite, includeSites, sameSites } from './include-sites';
import { type IncludeOperand, trueCaseIn } from './portable-headers';

export interface HeaderPaths {
  /** From the path under which a header was read. */
  placed: Map<string, string>;
  includeDirectories: string[];
}

export interface HeaderLayout extends HeaderPaths {
  /** Files of our own, by their places: one for each other name of a header, and one to keep each folder that `..` leaves. */
  added: Map<string, string>;
  /** What a header's `#include` lines must say in the zip, by its place, if any of them differs from what is written. */
  operands: Map<string, IncludeOperand[]>;
}

/** An `#include` in or of a user's header. Paths are absolute where the working directory is known. */
interface Inclusion extends Omit<IncludeOperand, 'offset'> {
  /** Absent for a system header, as is `file`. */
  by?: string;
  file?: string;
  start: string;
  /** Where `name` leads from `start`. It differs from `file` if that was first read through a link. */
  named: string;
}

/** `include/` is searched first, so a whole tree goes below this, where it hides no other header. */
const WHOLE_TREE = 'headers';

const segmentsOf = (path: string): string[] => (path === '.' ? [] : path.replace(/\/$/, '').split('/'));
const isBeside = ({ by, angled, start }: Inclusion): boolean =>
  !angled && by !== undefined && start === directoryOf(by);

/** The folders that the name leaves by `..`, and those that it arrives in. */
function foldersPassed({ start, name }: Inclusion): string[] {
  if (!name.includes('..')) return [];
  const parts = name.split('/');
  const after = (count: number): string => joinPath(start, parts.slice(0, count).join('/'));
  return parts.flatMap((part, index) => (part === '..' ? [after(index), after(index + 1)] : []));
}

interface Group {
  /** As path segments. */
  base: string[];
  paths: string[];
}

class Groups {
  private readonly byPath = new Map<string, Group>();

  constructor(private readonly prefix: string[] = []) {}

  private of(path: string): Group {
    const group = this.byPath.get(path) ?? { base: segmentsOf(directoryOf(path)), paths: [path] };
    this.byPath.set(path, group);
    return group;
  }

  /** Makes the group of `path` hold a folder. */
  widen(path: string, folder: string[]): void {
    const group = this.of(path);
    const differs = group.base.findIndex((segment, index) => segment !== folder[index]);
    if (differs >= 0) group.base = group.base.slice(0, differs);
  }

  /** False if they were in one group already. */
  join(first: string, second: string): boolean {
    const [large, small] = [this.of(first), this.of(second)].sort((a, b) => b.paths.length - a.paths.length);
    if (large === small) return false;
    this.widen(large.paths[0], small.base);
    for (const path of small.paths) {
      this.byPath.set(path, large);
      large.paths.push(path);
    }
    return true;
  }

  /** Of a header, or of a folder that its group holds. What is left of a root or a `..` would lead out of `include/`. */
  place(header: string, path = header): string {
    const below = segmentsOf(path).slice(this.of(header).base.length).filter(Boolean);
    return [...this.prefix, ...below.map((segment) => (segment === '..' ? '_' : segment.replace(':', '')))].join('/');
  }
}

function grouped(headers: readonly string[], inclusions: readonly Inclusion[], asOneTree: boolean): Groups {
  const groups = new Groups(asOneTree ? [WHOLE_TREE] : []);
  const lastFound = new Map<string, string>();
  for (const each of inclusions) {
    for (const folder of [each.start, ...foldersPassed(each)]) groups.widen(each.named, segmentsOf(folder));
    if (each.by && isBeside(each)) groups.join(each.named, each.by);
    else {
      groups.join(each.named, lastFound.get(each.start) ?? each.named);
      lastFound.set(each.start, each.named);
    }
  }
  if (asOneTree) for (const path of headers) groups.join(path, headers[0]);

  // Two headers that would get one path, ignoring case, keep the folders that tell them apart.
  for (let settled = false; !settled; ) {
    settled = true;
    const owners = new Map<string, string>();
    for (const path of headers) {
      const place = groups.place(path).toLowerCase();
      if (groups.join(path, owners.get(place) ?? path)) settled = false;
      owners.set(place, path);
    }
  }
  return groups;
}

/** In the order of `searched`. One that Microsoft's compiler took from an outer includer comes first. */
function directoriesOf(groups: Groups, inclusions: readonly Inclusion[], searched: readonly string[]): string[] {
  const ranks = new Map(searched.map((path, index) => [path, index] as const).reverse());
  const rank = ({ start }: Inclusion): number => ranks.get(start) ?? -1;
  const inOrder = inclusions.filter((each) => !isBeside(each)).sort((a, b) => rank(a) - rank(b));
  return [...new Set(inOrder.map(({ named, start }) => groups.place(named, start)))].filter(Boolean);
}

function leadsAstray(groups: Groups, headers: string[], inclusions: Inclusion[], directories: string[]): boolean {
  const places = new Set(headers.map((path) => groups.place(path).toLowerCase()));
  const namesakes = new Map<string, number>();
  for (const place of places) namesakes.set(baseName(place), (namesakes.get(baseName(place)) ?? 0) + 1);
  return inclusions.some(({ by, file, name, angled, named }) => {
    if ((namesakes.get(baseName(name).toLowerCase()) ?? 0) < (file ? 2 : 1)) return false;
    const beside = by && !angled ? [directoryOf(groups.place(by))] : [];
    const tried = [...beside, '.', ...directories].map((folder) => joinPath(folder, name).toLowerCase());
    return tried.find((place) => places.has(place)) !== (file && groups.place(named).toLowerCase());
  });
}

const forwardTo = (from: string, to: string): string => `#include "${relativePath(directoryOf(from), to)}"\n`;

function addedFiles(groups: Groups, headers: readonly string[], inclusions: readonly Inclusion[]): Map<string, string> {
  const added = new Map<string, string>();
  for (const each of inclusions) {
    const { file = each.named, named } = each;
    const place = groups.place(named);
    if (file !== named) added.set(place, forwardTo(place, groups.place(file)));
    for (const folder of foldersPassed(each)) added.set(joinPath(groups.place(named, folder) || '.', '.keep'), '');
  }
  for (const path of headers) {
    for (let place = groups.place(path); place !== '.'; ) {
      place = directoryOf(place);
      added.delete(joinPath(place, '.keep'));
    }
  }
  return added;
}

/** A program names a header by its path from an include directory, which need not be how the headers name each other. */
function addOtherNames(
  added: Map<string, string>,
  places: ReadonlyMap<string, string>,
  searched: readonly string[],
  directories: readonly string[],
  exists: (path: string) => boolean,
): void {
  const taken = new Set([...places.values(), ...added.keys()].map((place) => place.toLowerCase()));
  for (const [path, place] of places) {
    for (const folder of searched.filter((each) => !relativePath(each, path).startsWith('..'))) {
      const name = relativePath(folder, path);
      const isFound = ['.', ...directories].some((each) => taken.has(joinPath(each, name).toLowerCase()));
      if (isFound || searched.find((each) => exists(joinPath(each, name))) !== folder) continue;
      added.set(name, forwardTo(name, place));
      taken.add(name.toLowerCase());
    }
  }
}

/** A link that differs from its file in letter case alone cannot lie beside it on every file system. */
function inFilesCase(name: string, start: string, file: string | undefined): string {
  const named = joinPath(start, name);
  if (file === named || file?.toLowerCase() !== named.toLowerCase()) return name;
  const [parts, actual] = [name.split('/'), file.split('/')];
  for (let back = 1; back <= parts.length && !/^\.{0,2}$/.test(parts[parts.length - back]); back++)
    parts[parts.length - back] = actual[actual.length - back];
  return parts.join('/');
}

/** `names` has what each of the lines must say. */
function layOut(
  lines: readonly IncludeSite[],
  read: readonly string[],
  folders: readonly string[],
  files: FileSystem,
): Omit<HeaderLayout, 'operands'> & { names: string[] } {
  // A path that starts with `..` hides the names of the folders that it leaves.
  const workingDirectory = files.realPath?.('.') ?? '.';
  const trueCase = trueCaseIn(files);
  const absolutes = new Map<string, string>();
  const absolute = (path: string): string => {
    if (!absolutes.has(path)) absolutes.set(path, trueCase(joinPath(workingDirectory, path)));
    return absolutes.get(path) as string;
  };
  const distinct = new Map<string, Inclusion>();
  const names = lines.map((line) => {
    const { written, angled } = line;
    const key = `${line.by}\n${angled}\n${line.start}\n${line.name}`;
    let inclusion = distinct.get(key);
    if (!inclusion) {
      const [by, file, start] = [line.by && absolute(line.by), line.file && absolute(line.file), absolute(line.start)];
      const name = inFilesCase(line.name, start, file);
      inclusion = { by, file, written, name, angled, start, named: joinPath(start, name) };
      distinct.set(key, inclusion);
    }
    return inclusion.name;
  });
  const all = [...distinct.values()];
  const paths = new Set([...read, ...lines.flatMap(({ file }) => file ?? [])]);
  const ofUsers = all.filter(({ file }) => file);
  const headers = [...new Set([...[...paths].map(absolute), ...ofUsers.map(({ named }) => named)])];
  const searched = folders.map(absolute);

  let groups = grouped(headers, ofUsers, false);
  let includeDirectories = directoriesOf(groups, ofUsers, searched);
  if (leadsAstray(groups, headers, all, includeDirectories)) {
    groups = grouped(headers, ofUsers, true);
    includeDirectories = directoriesOf(groups, ofUsers, searched);
  }
  const added = addedFiles(groups, headers, ofUsers);
  const places = new Map(headers.map((path) => [path, groups.place(path)]));
  addOtherNames(added, places, searched, includeDirectories, (path) => files.read(path) !== undefined);
  const placed = new Map([...paths].map((path) => [path, groups.place(absolute(path))]));
  return { placed, includeDirectories, added, names };
}

function operandsOf(
  lines: readonly IncludeSite[],
  { names, placed }: ReturnType<typeof layOut>,
): HeaderLayout['operands'] {
  const respelled = new Set(lines.filter(({ written }, index) => written !== names[index]).map(({ by }) => by));
  const operands = new Map<string, IncludeOperand[]>();
  for (const [index, { by, offset, written, angled }] of respelled.size > 0 ? lines.entries() : []) {
    const place = by && respelled.has(by) && placed.get(by);
    if (!place) continue;
    const operand = { offset: offset(), written, name: names[index], angled };
    if (!operands.get(place)?.push(operand)) operands.set(place, [operand]);
  }
  return operands;
}

/** Few edits change who includes whom. */
const lastLayouts = new WeakMap<
  FileSystem,
  { of: unknown; key: string; lines: IncludeSite[]; layout: ReturnType<typeof layOut> }
>();

/** The units share their options. */
export function placeHeaders(units: readonly Unit[], files: FileSystem): HeaderLayout {
  const lines = includeSites(units, files);
  const read = new Set<string>();
  for (const unit of units) for (const { system, path } of unit.files) if (!system) read.add(path);
  const folders = (units.at(0)?.options.includeDirectories ?? []).map(({ path }) => path);
  const [of, key] = [files.layout?.() ?? {}, JSON.stringify([[...read], folders])];
  const last = lastLayouts.get(files);
  const isSame = last?.of === of && last.key === key && sameSites(last.lines, lines);
  const layout = isSame ? last.layout : layOut(lines, [...read], folders, files);
  lastLayouts.set(files, { of, key, lines, layout });
  const { placed, includeDirectories, added } = layout;
  return { placed, includeDirectories, added, operands: operandsOf(lines, layout) };
}
