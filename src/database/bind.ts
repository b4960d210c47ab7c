/** Binds the headers that were compiled separately into one database. */

import { baseName, type Diagnostic } from '../c';
import { LARGEST_SUID } from '../scl';
import { admit } from './admit';
import { Agreement, type Claim, numberOf } from './conflicts';
import {
  type Constant,
  type Database,
  type HostMacro,
  type Origin,
  type TestRoutine,
  VALUE_CONFLICT,
  versionFor,
} from './database';
import type { HeaderPaths } from './header-paths';
import { MergedTables, Merger } from './merger';
import { type Capture, type Fact, factsIn, type InterfaceList, type Meta } from './meta';
import { nameOf, structureDigests } from './structures';

export interface BindOptions {
  /** The first automatic SUID. With a `base`, numbering goes on after its highest SUID instead. */
  startingSuid?: number;
  /** A database to add to. An interface that is bound again from the same header is replaced, and keeps its SUID. */
  base?: Database;
  /** Places the headers of those that the database uses. By default they go by the paths under which they were read. */
  place?(used: readonly Meta[]): HeaderPaths;
}

export interface Bound {
  database: Database;
  /** A header with an error here has been left out. */
  diagnostics: Diagnostic[];
}

type Contents = Pick<Database, InterfaceList | 'objects'>;
type Entry = Pick<Capture, 'list' | 'index'>;

const LISTS: InterfaceList[] = ['functions', 'messages', 'tracePoints', 'testUnits', 'variables'];

/** There must be at least one Meta, or a `base`. */
export function bind(metas: readonly Meta[], { startingSuid = 1, base, place }: BindOptions = {}): Bound {
  const standard = base ?? metas.at(0);
  if (!standard) throw new Error('There is nothing to bind.');
  const tables = new MergedTables();
  const contents: Contents = {
    functions: [],
    messages: [],
    tracePoints: [],
    testUnits: [],
    variables: [],
    objects: [],
  };
  const agreement = new Agreement();
  if (base) {
    const kept = keptOf(base, metas);
    copy(base, kept, new Merger(tables, base, (origin) => origin), contents);
    const claims = kept.map(({ list, index }): Claim => {
      const item = base[list][index];
      return { list, name: item.name, number: numberOf(item) };
    });
    agreement.start(base, claims, structureDigests(tables.types.items));
  }
  const { admitted, chosen, diagnostics } = admit(metas, agreement);
  const publishers = firstPublishers(admitted);
  const contributing = admitted.filter((meta) => chosen.has(meta) || publishers.has(meta));
  const used = admitted.filter((meta) => meta.allConstants || chosen.has(meta) || publishers.has(meta));

  const paths: HeaderPaths = place?.(used) ?? { placed: new Map(), includeDirectories: [] };
  const placed = (origin: Origin): Origin =>
    origin.scope === 'system' ? origin : { ...origin, header: paths.placed.get(origin.header) ?? origin.header };
  const inOrder = used.flatMap((meta) =>
    copy(meta, chosen.get(meta) ?? [], new Merger(tables, meta, placed), contents),
  );
  number(inOrder, contents, startingSuid, base);
  const messages = new Map(contents.messages.map((each) => [each.name, each]));
  for (const { name, responses } of admitted.flatMap((meta) => meta.messages)) {
    const message = messages.get(name);
    if (message) message.responses = distinct([...message.responses, ...responses]);
  }

  const database: Database = {
    format: 'scl-studio-database',
    version: versionFor({ nodes: tables.nodes.items, types: tables.types.items, ...contents }),
    language: [standard, ...used].some(({ language }) => language === 'c++') ? 'c++' : 'c',
    target: standard.target,
    setup: setupOf(contributing, paths, base),
    types: tables.types.items,
    nodes: tables.nodes.items,
    ...contents,
    constants: mergeConstants(used, placed, base),
    hostMacros: mergeHostMacros([base ?? [], used].flat()),
    shadowingMacros: [],
    takenNames: distinct([base ?? [], used].flat().flatMap(({ takenNames }) => takenNames)),
  };
  const names = namesIn(database);
  const macros = [base?.shadowingMacros ?? [], ...used.map((meta) => meta.macros)];
  database.shadowingMacros = distinct(macros.flatMap((list) => list.filter((name) => names.has(name))));

  return { database, diagnostics };
}

function distinct<T>(items: T[]): T[] {
  return [...new Set(items)];
}

/** The interfaces of an input database that no header binds again. */
function keptOf(base: Database, metas: readonly Meta[]): Entry[] {
  const identity = (list: InterfaceList, { name, origin }: { name: string; origin: Origin }) =>
    `${list} ${name} ${baseName(origin.header)}`;
  const again = new Set(
    metas.flatMap((meta) => LISTS.flatMap((list) => meta[list].map((each) => identity(list, each)))),
  );
  return LISTS.flatMap((list) =>
    base[list].flatMap((each, index) => (again.has(identity(list, each)) ? [] : { list, index })),
  );
}

function firstPublishers(metas: readonly Meta[]): Set<Meta> {
  const first = new Map(metas.toReversed().flatMap((meta) => meta.objects.map(({ name }) => [name, meta] as const)));
  return new Set(first.values());
}

/** Gives the copies that have a SUID, in the order of `picks`. */
function copy(
  from: Contents,
  picks: readonly Entry[],
  merger: Merger,
  into: Contents,
): { name: string; suid: number }[] {
  const { origin } = merger;
  const routine = <T extends TestRoutine | undefined>(each: T): T => each && { ...each, origin: origin(each.origin) };
  const add = <T>(list: T[], item: T): T => list[list.push(item) - 1];
  const numbered = picks.flatMap(({ list, index }) => {
    if (list === 'tracePoints') {
      const point = from[list][index];
      const payload = point.payload === undefined ? undefined : merger.node(point.payload);
      into[list].push({ ...point, origin: origin(point.origin), payload });
      return [];
    }
    if (list === 'variables') {
      const each = from[list][index];
      into[list].push({
        ...each,
        origin: origin(each.origin),
        type: merger.type(each.type),
        node: merger.node(each.node),
      });
      return [];
    }
    const common = { origin: origin(from[list][index].origin), ...merger.parameterList(from[list][index]) };
    if (list === 'messages') return add(into[list], { ...from[list][index], ...common });
    if (list === 'functions')
      return add(into[list], { ...from[list][index], ...common, type: merger.type(from[list][index].type) });
    const unit = from[list][index];
    return add(into[list], {
      ...unit,
      ...common,
      tests: unit.tests.map(routine),
      setup: routine(unit.setup),
      teardown: routine(unit.teardown),
    });
  });
  for (const object of from.objects) {
    if (into.objects.some(({ name }) => name === object.name)) continue;
    into.objects.push({ ...object, type: merger.type(object.type), origin: origin(object.origin) });
  }
  return numbered;
}

function number(
  inOrder: { name: string; suid: number }[],
  contents: Contents,
  starting: number,
  base?: Database,
): void {
  const numbered = ({ functions, messages, testUnits }: Contents) => [...functions, ...messages, ...testUnits];
  const taken = new Set(numbered(contents).map(({ suid }) => suid));
  const before = new Map(base ? numbered(base).map(({ name, suid }) => [name, suid]) : []);
  for (const each of inOrder) {
    const earlier = before.get(each.name);
    if (each.suid !== 0 || earlier === undefined || taken.has(earlier)) continue;
    each.suid = earlier;
    taken.add(earlier);
  }
  let last = base ? [...before.values()].reduce((a, b) => Math.max(a, b), 0) : starting - 1;
  for (const each of inOrder) {
    if (each.suid !== 0) continue;
    do last = (last % LARGEST_SUID) + 1;
    while (taken.has(last));
    each.suid = last;
  }
}

function setupOf(
  used: readonly Meta[],
  { placed, includeDirectories }: HeaderPaths,
  base?: Database,
): Database['setup'] {
  const place = (path: string) => placed.get(path) ?? path;
  const all = (key: keyof Database['setup'], added: string[]) => distinct([...(base?.setup[key] ?? []), ...added]);
  return {
    headers: all(
      'headers',
      used.map(({ header }) => place(header)),
    ),
    defines: all(
      'defines',
      used.flatMap(({ defines }) => defines),
    ),
    undefines: all(
      'undefines',
      used.flatMap(({ undefines }) => undefines),
    ),
    preincludes: all(
      'preincludes',
      used.flatMap(({ preincludes }) => preincludes.map(place)),
    ),
    includeDirectories: all('includeDirectories', includeDirectories),
  };
}

function mergeConstants(used: readonly Meta[], placed: (origin: Origin) => Origin, base?: Database): Constant[] {
  const fresh = new Map<string, Constant>();
  for (const { constants } of used) {
    for (const { name, text, origin } of constants)
      if (!fresh.has(name)) fresh.set(name, { name, text, origin: placed(origin) });
  }
  const first = new Map<string, Fact>();
  for (const fact of used.length > 1 ? factsIn(distinct(used.flatMap(({ values }) => values))) : []) {
    const { name, value, file, line } = first.get(fact.name) ?? fact;
    if (!first.has(name)) first.set(name, fact);
    if (value !== fact.value)
      fresh.set(name, { name, text: VALUE_CONFLICT, origin: placed({ header: file, line, scope: 'user' }) });
  }
  return [...(base?.constants.filter(({ name }) => !fresh.has(name)) ?? []), ...fresh.values()];
}

/** One that two headers define differently is left out, so that using it is an error. */
function mergeHostMacros(parts: readonly Pick<Database, 'hostMacros'>[]): HostMacro[] | undefined {
  const merged = new Map<string, HostMacro | undefined>();
  for (const macro of parts.flatMap(({ hostMacros }) => hostMacros ?? [])) {
    const agrees = !merged.has(macro.name) || merged.get(macro.name)?.text === macro.text;
    merged.set(macro.name, agrees ? macro : undefined);
  }
  return merged.size > 0 ? [...merged.values()].flatMap((macro) => macro ?? []) : undefined;
}

function namesIn({ types, functions, objects, variables, testUnits }: Database): Set<string | undefined> {
  const members = types.flatMap((type) => ('body' in type && type.body?.members) || []);
  const parameters = [...functions, ...testUnits].flatMap((each) => each.parameters);
  const typeNames = types.map((type) => nameOf(type)?.replace(/^\w+ /, ''));
  const tests = testUnits.flatMap((unit) => unit.tests);
  return new Set([
    ...typeNames,
    ...[...functions, ...variables, ...objects.filter(({ macro }) => !macro), ...members, ...parameters, ...tests].map(
      ({ name }) => name,
    ),
  ]);
}
