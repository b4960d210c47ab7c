/** The sources that `--source` names, read for what their functions do. */
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { CompileOptions, FunctionDecl, Unit } from '../../c';
import { isSource, Program, SourceReader } from '../../effects';
import { Gathering } from '../../engine/sources/gather';
import { finish } from '../../workspace/pacing';
import { Failure } from './command';
import { isDirectory, nodeFiles, systemCause } from './files';

/** Links to folders are not followed, since they may lead in a circle. */
const sourcesIn = (folder: string): string[] =>
  readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.'))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return sourcesIn(path);
      return isSource(path) && statSync(path, { throwIfNoEntry: false })?.isFile() ? path : [];
    })
    .sort();

function sourcesOf(path: string): string[] {
  try {
    return isDirectory(path) ? sourcesIn(path) : statSync(path).isFile() ? [path] : [];
  } catch (error) {
    throw new Failure(`Cannot read '${path}': ${systemCause(error)}.`);
  }
}

/** Each file once, by whichever name it was given first. */
export function sourcesAt(paths: readonly string[]): string[] {
  const found = new Map<string, string>();
  for (const path of paths) {
    const sources = sourcesOf(path);
    if (sources.length === 0) throw new Failure(`There is no source file in '${path}'.`);
    for (const source of sources) if (!found.has(realpathSync(source))) found.set(realpathSync(source), source);
  }
  return [...found.values()];
}

/** The header counts as a source too, for the functions that it defines. Of `others`, only those that are needed are read. */
export function readProgram(
  unit: Unit,
  functions: readonly FunctionDecl[],
  sources: readonly string[],
  options: CompileOptions,
  others: readonly string[] = [],
): Program | undefined {
  const reader = new SourceReader(nodeFiles);
  const inline = functions.filter(({ hasBody }) => hasBody).map(({ qualifiedName }) => qualifiedName);
  const read = [
    ...(inline.length > 0 ? [reader.read(unit.path, options, inline)] : []),
    ...sources.map((path) => reader.read(path, options)),
  ];
  if (others.length > 0) {
    const asked = functions.map((declaration) => ({ declaration, unit }));
    const known = new Set(read.map(({ path }) => nodeFiles.realPath?.(path)));
    const gathered = finish(new Gathering(nodeFiles, reader, { paths: others, asked, options }).run()).sources;
    read.push(...gathered.filter(({ path }) => !known.has(nodeFiles.realPath?.(path))));
  }
  return read.length > 0 ? new Program(read) : undefined;
}

/** A line for each thing that could not be read. The header's own errors have been reported already. */
export function skippedIn(program: Program | undefined, header: Unit): string[] {
  const lines = program?.sources.flatMap(({ path, skipped }) =>
    skipped
      .filter(({ name }) => name || path !== header.path)
      .map(({ file, line, name, cause }) => `${file}:${line}: skipped${name ? ` ${name}` : ''}: ${cause}`),
  );
  return [...new Set(lines)];
}
