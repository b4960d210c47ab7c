/** Reads the sources for what they say of the link: what they define, and which calls no linker will see. */
import type { CompileOptions, Declaration, FileSystem, FunctionDecl, Unit } from '../../c';
import type { Source, SourceReader } from '../../effects';
import type { Linking } from '../../im/options/linking';
import { LIBRARY_CALLS } from '../../im/options/problems';
import type { Model } from '../../scl';
import { groupBy } from '../collections';
import { mentionsIn } from './mentions';

export interface LinkRequest {
  models: readonly Model[];
  options: CompileOptions;
  /** What a build file says. */
  project?: { sources: readonly string[]; lto: boolean };
  /** The sources that are at hand where it lists none. Some may not be compiled at all. */
  others?: readonly string[];
}

/** Whether the linker must find it, and not in the C library. An overloaded name cannot be declared again by itself. */
function isToBeFound(named: Declaration | undefined, unit: Unit): boolean {
  if (named?.kind !== 'function' && named?.kind !== 'variable') return false;
  if (named.kind === 'function' && (named.hasBody || named.overloads)) return false;
  return named.external && !unit.fileOf(named.loc)?.system && !LIBRARY_CALLS.has(named.name);
}

function needsOf(inline: readonly FunctionDecl[], unit: Unit, { functions, variables }: Source): [string, string[]][] {
  const named = new Map(functions.map((each) => [each.name, each.named]));
  const inHeaders = new Set(variables.map(({ name }) => name));
  return inline.map(({ qualifiedName }) => {
    const reached = new Set([qualifiedName]);
    for (const name of reached) for (const next of named.get(name) ?? []) reached.add(next);
    return [
      qualifiedName,
      [...reached].filter((name) => !inHeaders.has(name) && isToBeFound(unit.scope.lookup(name), unit)),
    ];
  });
}

/** Yields after each file. */
export function* readLinking(
  files: FileSystem,
  reader: SourceReader,
  { models, options, project, others = [] }: LinkRequest,
): Generator<void, Linking> {
  reader.refresh();
  const captured = models.flatMap(({ unit, interfaces }) =>
    interfaces.flatMap((each) => (each.kind === 'function' ? { unit, declaration: each.declaration } : [])),
  );
  const needs = new Map<string, string[]>();
  const inline = captured.filter(({ declaration }) => declaration.hasBody);
  for (const [unit, own] of groupBy(inline, (each) => each.unit)) {
    const wanted = unit.functions.filter(({ hasBody }) => hasBody).map(({ qualifiedName }) => qualifiedName);
    const declarations = own.map(({ declaration }) => declaration);
    for (const [name, list] of needsOf(declarations, unit, reader.read(unit.path, options, wanted)))
      needs.set(name, list);
    yield;
  }

  const functions = new Set(captured.map(({ declaration }) => declaration.qualifiedName));
  const data = models.flatMap(({ unit, objects, interfaces }) =>
    [...objects.filter(({ macro }) => !macro), ...interfaces.filter((each) => each.kind === 'variable')].map(
      ({ declaration }) => ({ unit, declaration }),
    ),
  );
  const sought = new Set([
    ...[...captured, ...data]
      .filter(({ declaration, unit }) => isToBeFound(declaration, unit))
      .map(({ declaration }) => declaration.qualifiedName),
    ...[...needs.values()].flat(),
  ]);
  const words = [...sought, ...functions].map((name) => name.replace(/^.*::/, ''));
  const unprototyped = captured.flatMap(({ declaration: { type, qualifiedName } }) =>
    type.prototyped ? [] : qualifiedName,
  );
  const areBuilt = !!project?.sources.length;
  const sources: Source[] = [];
  for (const path of areBuilt ? project.sources : others) {
    const { outer, bracketed } = mentionsIn(files.read(path) ?? new Uint8Array());
    if (words.some((word) => outer.has(word) || bracketed.has(word))) sources.push(reader.read(path, options));
    yield;
  }

  const defined = sources.flatMap((source) => source.functions).filter(({ external }) => external);
  const names = [...defined, ...sources.flatMap(({ variables }) => variables)].map(({ name }) => name);
  const built = new Set(areBuilt ? names.filter((name) => sought.has(name)) : []);
  const strongLast = defined
    .filter(({ name }) => functions.has(name))
    .toSorted((a, b) => Number(b.weak) - Number(a.weak));
  return {
    needs,
    built,
    unbuilt: new Set([...sought].filter((name) => !built.has(name))),
    definitions: new Map(strongLast.map(({ name, file, line }) => [name, { file, line }])),
    ownUses: sources.flatMap(({ ownUses }) => ownUses).filter(({ name }) => functions.has(name)),
    misdeclared: defined
      .filter(({ name, body }) => body?.parameters && unprototyped.includes(name))
      .map(({ name, file, line }) => ({ name, file, line })),
    lto: project?.lto ?? false,
  };
}
