/** Reads what files import, types and lazy imports included. */
import { posix } from 'node:path';
import { parseSync, Visitor } from 'vite';

/** Texts by their paths under `src/`. */
export type Sources = Record<string, string>;

export interface Import {
  file: string;
  /** As written. */
  specifier: string;
  /** The path under `src/`, unless it is a package. */
  target?: string;
}

function specifiersIn(file: string, text: string): string[] {
  const found: string[] = [];
  const take = ({ source }: { source: object | null }) => {
    if (source && 'value' in source && typeof source.value === 'string') found.push(source.value);
  };
  new Visitor({
    ImportDeclaration: take,
    ExportNamedDeclaration: take,
    ExportAllDeclaration: take,
    ImportExpression: take,
    TSImportType: take,
  }).visit(parseSync(file, text).program);
  return found;
}

function targetOf(sources: Sources, file: string, specifier: string): string | undefined {
  if (!specifier.startsWith('.')) return undefined;
  const path = posix.join(posix.dirname(file), specifier.replace(/\?.*/, ''));
  const meant = [`${path}.ts`, `${path}.tsx`, posix.join(path, 'index.ts'), posix.join(path, 'index.tsx')];
  return meant.find((each) => each in sources) ?? path;
}

export function importsOf(sources: Sources, file: string): Import[] {
  return specifiersIn(file, sources[file]).map((specifier) => ({
    file,
    specifier,
    target: targetOf(sources, file, specifier),
  }));
}
