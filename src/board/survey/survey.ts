/** Finds a project's program among its files: where it starts, its own sources, and the files that describe it. */

import type { CompileOptions } from '../../c/options/options';
import { decodeFile } from '../../c/source/encoding';
import { baseName, type FileSystem } from '../../c/source/file-system';
import { isGeneratedText } from '../../im/generated';
import type { Project } from '../../project';
import { hasOwnMain, isAside, isVendors } from '../../project/model/ownership';
import { below, folderOf, inFolder, isHeader, isSketch, isSource } from '../../project/model/paths';
import { bodyOf, type Definition, definitions, type Source, sourceOf } from './code';

export interface ProjectFiles {
  files: FileSystem;
  /** Where to look for sources if the build file names none. */
  paths: readonly string[];
  project?: Project;
  options: CompileOptions;
}

const MOST_GLANCED = 1500;
/** What lies in a project's top folder, and what only in that of a part of it. */
const TOP_MARKS = /\.(?:ioc|ino)$|^(?:platformio\.ini|prj\.conf|sdkconfig.*|\.cproject|(?:GNU)?makefile)$/i;
const IDE_FOLDER = /^(?:mdk|keil|uvision|ewarm|iar|project|user|\w*cubeide|boards$)/i;

const isProgram = (path: string): boolean => isSource(path) || isSketch(path);

const rootOf = ({ root }: Project): string => (root === '.' ? '' : root);

/** A PC's program, such as a library's tool, reads its arguments. */
const isCommand = (entry: Definition): boolean => /\bargv\s*\[/.test(bodyOf(entry));

/** The folder, and those above it. */
function upwards(folder: string): string[] {
  return folder === '' ? [''] : [folder, ...upwards(folderOf(folder))];
}

export class Survey {
  /** `main`, ESP-IDF's `app_main`, or a sketch's `setup`. */
  readonly entry?: Definition;
  readonly root: string;
  /** The project's own: none of an SDK's, and none that was generated here. */
  readonly sources: Source[];
  readonly headers: Source[];

  constructor(readonly input: ProjectFiles) {
    const { project, paths, options } = input;
    const programs = project?.sources.length
      ? [...paths.filter(isSketch), ...project.sources]
      : paths.filter(isProgram);
    const built = hasOwnMain(programs) ? programs.filter((path) => !isSketch(path)) : programs;
    this.entry = this.findEntry(built);
    this.root = this.findRoot();
    const isOwn = (path: string): boolean => this.owns(path);
    this.sources = this.entry ? this.read(built.filter(isOwn)) : [];
    const folders = [
      ...this.sources.map(({ path }) => folderOf(path)),
      ...options.includeDirectories.map(({ path }) => path),
    ];
    this.headers = this.read(
      [...new Set(folders)]
        .flatMap((folder) => this.list(folder))
        .filter(isHeader)
        .filter(isOwn),
    );
  }

  owns(path: string): boolean {
    const inside = below(this.root, path);
    const isBesideEntry = this.entry !== undefined && folderOf(path) === folderOf(this.entry.source.path);
    return isBesideEntry || (inside !== undefined && !isVendors(inside) && !isAside(inside));
  }

  list(folder: string): string[] {
    return this.input.files
      .list(folder || '.')
      .toSorted()
      .map((name) => inFolder(folder === '.' ? '' : folder, name));
  }

  /** Empty if there is no such file. */
  text(path: string | undefined): string {
    const bytes = path === undefined ? undefined : this.input.files.read(path);
    return bytes ? decodeFile(bytes).text : '';
  }

  /** The files of a name from the entry's folder up to the project's, nearest first, and then in an IDE's subfolder. */
  near(name: RegExp): string[] {
    const above = upwards(folderOf(this.entry?.source.path ?? '')).filter(
      (each) => below(this.root, each) !== undefined,
    );
    const ides = this.list(this.root).filter((path) => IDE_FOLDER.test(baseName(path)));
    return [...new Set([...above, this.root, ...ides])]
      .flatMap((folder) => this.list(folder))
      .filter((path) => name.test(baseName(path)));
  }

  /** Each match in the project's own sources. */
  matches(pattern: RegExp): RegExpExecArray[] {
    return this.sources.flatMap(({ code }) => [...code.matchAll(pattern)]);
  }

  /** The statement that calls a function, whether the Studio or the user wrote it. `name` is a regular expression. */
  callOf(name: string): string | undefined {
    const call = new RegExp(`\\b${name}\\s*\\([^;]*;`, 'g');
    return this.sources.flatMap(({ added }) => added).find((line) => line.match(call)) ?? this.matches(call)[0]?.[0];
  }

  includes(name: RegExp): boolean {
    return [...this.sources, ...this.headers].some(({ text, code }) =>
      [...code.matchAll(/^[ \t]*#[ \t]*include.*/gm)].some(({ 0: line, index }) =>
        name.test(text.slice(index, index + line.length)),
      ),
    );
  }

  /** What a macro or a constant stands for, as far as the project's own files say. */
  valueOf(written: string, depth = 4): string {
    const name = written.trim().replace(/^\(\s*(\w+)\s*\)$/, '$1');
    if (depth === 0 || !/^[A-Za-z_]\w*$/.test(name)) return name;
    const given = this.input.options.defines.find((each) => each.startsWith(`${name}=`))?.slice(name.length + 1);
    const definition = new RegExp(
      `#[ \\t]*define[ \\t]+${name}[ \\t]+(\\S.*)|\\bconst\\w*\\b[\\w \\t*]*\\b${name}\\s*=([^;]+);`,
    );
    const found = [...this.sources, ...this.headers].map(({ code }) => definition.exec(code)).find(Boolean);
    const value = given ?? found?.[1] ?? found?.[2];
    return value === undefined ? name : this.valueOf(value, depth - 1);
  }

  private read(paths: readonly string[]): Source[] {
    return paths.slice(0, MOST_GLANCED).flatMap((path) => {
      const bytes = this.input.files.read(path);
      const source = bytes && sourceOf(path, bytes);
      return source && !isGeneratedText(source.text) ? source : [];
    });
  }

  /** A library's tests and examples have a `main` too, and are no program of the user's unless the build says so. */
  private findEntry(paths: readonly string[]): Definition | undefined {
    const { project } = this.input;
    const isForeign = (path: string): boolean => {
      const inside = below(project ? rootOf(project) : path.split('/')[0], path);
      return inside === undefined || isVendors(inside) || isAside(inside);
    };
    const rankOf = (path: string): number =>
      [isForeign(path), !isSketch(path), !/main[^/]*$/i.test(path)].reduce(
        (rank, worse) => 2 * rank + Number(worse),
        0,
      ) *
        100 +
      path.split('/').length;
    const likeliest = paths
      .filter((path) => project?.sources.includes(path) || !isForeign(path))
      .map((path) => ({ path, rank: rankOf(path) }))
      .sort((a, b) => a.rank - b.rank);
    let handedOver: Definition | undefined;
    for (const { path } of likeliest.slice(0, MOST_GLANCED)) {
      const found = this.read([path]).flatMap((source) => definitions(source, '[mM]ain|app_main|setup|loop'));
      const named = (name: string): Definition | undefined => found.find((each) => each.name === name);
      const entry = named('main') ?? named('Main') ?? (named('loop') && named('setup')) ?? named('app_main');
      // Arduino's own `main` only runs the sketch. Outside ESP-IDF, `app_main` is a function like any other.
      if (entry?.name === 'main' && /\bserialEventRun\b/.test(bodyOf(entry))) continue;
      if (entry && !project && isCommand(entry)) continue;
      if (entry?.name === 'app_main') handedOver ??= entry;
      else if (entry && (!handedOver || /\bapp_main\b/.test(bodyOf(entry)))) return entry;
      if (handedOver && !/main[^/]*$/i.test(path)) break;
    }
    return handedOver;
  }

  private findRoot(): string {
    const { project } = this.input;
    const home = folderOf(this.entry?.source.path ?? '');
    const given = project && rootOf(project);
    if (given !== undefined && (!this.entry || below(given, home) !== undefined)) return given;
    const has = (name: RegExp) => (folder: string) => this.list(folder).some((path) => name.test(baseName(path)));
    const declaresProject = (folder: string): boolean =>
      /^\s*(?:project|add_executable)\s*\(/im.test(this.text(inFolder(folder, 'CMakeLists.txt')));
    const top = upwards(home).find((folder) => has(TOP_MARKS)(folder) || declaresProject(folder));
    return top ?? home.replace(/(?:\/core)?\/(?:src|source|main|user|app)$/i, '');
  }
}
