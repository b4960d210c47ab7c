/** What a program's own sources include, by a glance at their text. */
import { decodeFile } from '../../c/source/encoding';
import { directoryOf, joinPath } from '../../c/source/file-system';
import { isGenerated, isMain, isVendors } from '../model/ownership';
import { below, isHeader } from '../model/paths';
import type { Project } from '../model/project';
import { type Files, filesNamed } from './includes';

export type Program = Pick<Project, 'root' | 'sources' | 'options'>;

export interface Include {
  name: string;
  /** Absent if the workspace lacks the file. */
  path?: string;
  isConditional: boolean;
}

const DIRECTIVE = /^[ \t]*#[ \t]*(?:(if)|(endif)|include[ \t]*["<]([^">\r\n]+))/gm;

export const textOf = (files: Files, path: string): string => decodeFile(files.get(path) ?? new Uint8Array()).text;

export const withoutComments = (text: string): string => text.replace(/\/\*[\s\S]*?(?:\*\/|$)|\/\/.*/g, ' ');

function isOwn({ root }: Program, path: string): boolean {
  const inside = below(root === '.' ? '' : root, path);
  return !!inside && !isVendors(inside) && !isGenerated(inside);
}

function includesOf(files: Files, { options }: Program, includer: string): Include[] {
  const directories = [directoryOf(includer), ...options.includeDirectories.map(({ path }) => path)];
  const find = (name: string): string | undefined => {
    const places = directories.map((directory) => joinPath(directory, name));
    // Projects that are built on Windows are careless of letter case.
    const namesakes = filesNamed(files, name.replace(/^.*[/\\]/, ''));
    const loosely = (place: string) => namesakes.filter((each) => each.toLowerCase() === place.toLowerCase());
    return places.find((place) => files.has(place)) ?? places.flatMap(loosely)[0];
  };
  let depth = 0;
  return [...withoutComments(textOf(files, includer)).matchAll(DIRECTIVE)].flatMap(([, opens, closes, name]) => {
    depth += opens ? 1 : closes ? -1 : 0;
    return name ? { name, path: find(name), isConditional: depth > 0 } : [];
  });
}

/** Adds these, and the program's own files that they include at any depth. */
function reach(files: Files, program: Program, starts: readonly string[], reached = new Set<string>()): Set<string> {
  for (const path of starts) {
    if (reached.has(path) || !isOwn(program, path)) continue;
    const inner = includesOf(files, program, path).flatMap((include) => include.path ?? []);
    reach(files, program, inner, reached.add(path));
  }
  return reached;
}

export const ownFiles = (files: Files, program: Program): string[] => [...reach(files, program, program.sources)];

/** For each source that is the first to reach one of `wanted`, the headers that it includes up to there. `main` leads. */
export function leadsTo(files: Files, program: Program, wanted: readonly string[]): Include[][] {
  const reached = new Set<string>();
  const count = (): number => wanted.filter((path) => reached.has(path)).length;
  return program.sources
    .filter((path) => isOwn(program, path))
    .sort((a, b) => Number(isMain(b)) - Number(isMain(a)))
    .map((source) => {
      const includes = includesOf(files, program, source)
        .filter(({ name, path }) => isHeader(name) || !path)
        .map((include) => {
          const before = count();
          if (include.path) reach(files, program, [include.path], reached);
          return { include, leads: count() > before };
        });
      return includes
        .slice(0, includes.findLastIndex(({ leads }) => leads) + 1)
        .flatMap(({ include, leads }) => (leads || !include.isConditional ? include : []));
    })
    .filter(({ length }) => length > 0);
}
