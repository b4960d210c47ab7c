/** A JSON compilation database, as CMake, Meson, Bear, PlatformIO and west write it. */
import * as z from 'zod/mini';
import { directoryOf, joinPath } from '../../c/source/file-system';
import { splitPosix, splitWindows } from '../flags/words';
import { stripCommonEnd } from '../model/align';
import { isSource } from '../model/paths';
import { type Command, ProjectError } from '../model/project';
import type { Tree } from '../model/tree';

const entrySchema = z.object({
  directory: z.string(),
  file: z.string(),
  command: z.optional(z.string()),
  arguments: z.optional(z.array(z.string())),
});

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ProjectError(`It is not JSON: ${(error as Error).message}.`);
  }
}

export function databaseCommands(tree: Tree, file: string, text: string): Command[] {
  const entries = parse(text);
  if (!Array.isArray(entries)) throw new ProjectError('It is not a list of commands.');
  const commands = entries.flatMap((unchecked, index) => {
    const { data: entry, error } = entrySchema.safeParse(unchecked);
    if (!entry)
      throw new ProjectError(`Entry ${index + 1} has no proper '${String(error.issues[0].path[0] ?? 'command')}'.`);
    const split = /^(?:[A-Za-z]:|\\\\)/.test(entry.directory) ? splitWindows : splitPosix;
    const words = entry.arguments ?? split(entry.command ?? '');
    if (words.length === 0) throw new ProjectError(`Entry ${index + 1} has no command.`);
    const directory = joinPath(directoryOf(file), entry.directory);
    return isSource(entry.file) ? { words, directory, sources: [joinPath(directory, entry.file)] } : [];
  });
  // A database is written into the folder in which the build runs.
  const [from] = commands.map(({ directory }) => directory).sort((a, b) => a.length - b.length);
  const origin = from ? stripCommonEnd(from, directoryOf(file)) : undefined;
  if (origin?.from && origin.from !== origin.to) tree.origin = origin;
  return commands;
}
