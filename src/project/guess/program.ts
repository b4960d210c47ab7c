/** What a program's own sources may include, by a glance at their text. */
import { decodeFile } from '../../c/source/encoding';
import { baseName, directoryOf, joinPath } from '../../c/source/file-system';
import { isGenerated, isVendors } from '../model/ownership';
import { below } from '../model/paths';
import type { Project } from '../model/project';
import { type Files, filesNamed } from './includes';

export type Program = Pick<Project, 'root' | 'sources' | 'options'>;

const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*["<]([^">\r\n]+)/gm;
const GUARD = /#\s*pragma\s+once|^\s*#\s*if(?:ndef|\s*!\s*defined)\W+(\w+)[\s)]*#\s*define\s+\1\b/;
/** CMSIS has the header of each chip define this. Projects copy those in among their own. */
const DEVICE_HEADER = /\}\s*IRQn_Type\s*;/;

export const textOf = (files: Files, path: string): string => decodeFile(files.get(path) ?? new Uint8Array()).text;

export const withoutComments = (text: string): string => text.replace(/\/\*[\s\S]*?(?:\*\/|$)|\/\/.*/g, ' ');

const glances = new WeakMap<Uint8Array, { names: string[]; isDevices: boolean; isPasted: boolean }>();

function glanceAt(files: Files, path: string) {
  const bytes = files.get(path) ?? new Uint8Array();
  let glance = glances.get(bytes);
  if (!glance) {
    const code = withoutComments(decodeFile(bytes).text);
    glance = {
      names: [...code.matchAll(INCLUDE)].map(([, name]) => name.replaceAll('\\', '/')),
      isDevices: DEVICE_HEADER.test(code),
      isPasted: !GUARD.test(code) && /^(?!.*inline)\w.*\)\s*\{/im.test(code),
    };
    glances.set(bytes, glance);
  }
  return glance;
}

/** A header with no guard that defines functions: one source pastes it in, and it uses what that has declared. */
export const isFragment = (files: Files, header: string): boolean => glanceAt(files, header).isPasted;

/** The program's own sources, and its own headers that they name at any depth. */
export function ownFiles(files: Files, { root, sources, options }: Program): string[] {
  const isOwn = (path: string): boolean => {
    const inside = below(root === '.' ? '' : root, path);
    return !!inside && !isVendors(inside) && !isGenerated(inside) && !glanceAt(files, path).isDevices;
  };
  const directories = options.includeDirectories.map(({ path }) => path);
  const reached = new Set(sources.filter(isOwn));
  for (const path of reached) {
    for (const name of glanceAt(files, path).names) {
      const places = [directoryOf(path), ...directories].map((directory) => joinPath(directory, name));
      // Projects that are built on Windows are careless of letter case.
      const loosely = (place: string): string[] =>
        filesNamed(files, baseName(name)).filter((each) => each.toLowerCase() === place.toLowerCase());
      const found = places.find((place) => files.has(place)) ?? places.flatMap(loosely)[0];
      if (found && isOwn(found) && !isFragment(files, found)) reached.add(found);
    }
  }
  return [...reached];
}
