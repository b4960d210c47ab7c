/** What a Meta says of macros, and of other names that generated code must keep clear of. */
import { bare, type Declaration, type Macro, type Part, type Unit } from '../c';
import type { Model } from '../scl';
import { constantText, perParse, perPart } from './constants';
import type { Constant, CType, NamedObject } from './database';
import { enumeratorsIn } from './facts';
import { hostMacrosOf } from './host-macros';
import type { Meta } from './meta';
import { nameOf } from './structures';
import { originOf } from './type-table';

/** `flat` takes many times as long over tens of thousands. */
function joined<T>(lists: readonly (readonly T[])[]): T[] {
  let all: T[] = [];
  for (let at = 0; at < lists.length; at += 1024) all = all.concat(...lists.slice(at, at + 1024));
  return all;
}

const namesIn = perPart((macros: Part<Macro>) => macros.map(({ name }) => name));

export const macroNames = (unit: Unit): string[] => joined(unit.userMacros().map((part) => namesIn(part, unit)));

const mayClash = (name: string): boolean => name.startsWith('im');

const takenByMacros = perPart((part: Part<Macro>, unit) => namesIn(part, unit).filter(mayClash));

const takenByDeclarations = perPart((part: Part<Declaration>) => {
  const names: string[] = [];
  for (const each of part) {
    if (mayClash(each.name)) names.push(each.name);
    if (each.kind === 'enum') for (const { name } of each.enumerators) if (mayClash(name)) names.push(name);
  }
  return names;
});

export const takenNames = perParse((unit) => [
  ...unit.userMacros().flatMap((part) => takenByMacros(part, unit)),
  ...unit.userDeclarations().flatMap((part) => takenByDeclarations(part, unit)),
]);

interface Sorted {
  constants: Constant[];
  others: Macro[];
}

function sort(macros: readonly Macro[], unit: Unit, isDeclared: (type: string) => boolean): Sorted {
  const sorted: Sorted = { constants: [], others: [] };
  for (const macro of macros) {
    const { name, value, loc } = macro;
    const text = value && constantText(value, unit, isDeclared);
    if (text) sorted.constants.push({ name, text, origin: originOf(unit, loc) });
    else sorted.others.push(macro);
  }
  return sorted;
}

/** The text of an address depends on the types that are declared, so the addresses are listed too. */
const sortedPart = perPart(
  (part: Part<Macro>, unit) => {
    const sorted = sort(part, unit, () => false);
    const indexes = new Map(sorted.constants.map(({ name }, index) => [name, index]));
    const addresses = part.filter(
      ({ name, value }) => indexes.has(name) && value && bare(value.type).kind === 'pointer',
    );
    return { ...sorted, indexes, addresses };
  },
  { hasLines: true },
);

export function macrosOf(
  { unit, pragmas }: Model,
  types: CType[],
  { functions, variables }: Pick<Meta, 'functions' | 'variables'>,
  objects: NamedObject[],
): Pick<Meta, 'constants' | 'hostMacros'> {
  const pathOf = ({ loc }: { loc: number }): string => unit.fileOf(loc)?.path ?? '';
  const named = new Set<string>();
  for (const { source } of pragmas) for (const { text } of source.tokens) named.add(text);
  const naming = new Set([...named].flatMap((name) => unit.scope.macro(name) ?? []).map(pathOf));
  const headers = new Set(
    [...types, ...functions, ...variables].flatMap((each) => ('origin' in each ? each.origin.header : [])),
  );
  const typeNames = new Set(types.map(nameOf));
  const isDeclared = (name: string) => typeNames.has(name);
  const declared = new Set([
    ...[...typeNames].flatMap((name) => name?.replace(/^\w+ /, '') ?? []),
    ...types.flatMap((type) => (type.kind === 'enum' ? type.enumerators.map(({ name }) => name) : [])),
    ...[...functions, ...objects.filter(({ macro }) => macro)].map(({ name }) => name),
  ]);
  const tables: { has(name: string): boolean }[] = [declared];
  const parts = unit.userMacros().flatMap((part): Sorted | [] => {
    const path = pathOf(part[0]);
    if (unit.options.macros || headers.has(path)) {
      const { constants, others, indexes, addresses } = sortedPart(part, unit);
      const own = addresses.length > 0 ? [...constants] : constants;
      for (const each of sort(addresses, unit, isDeclared).constants) own[indexes.get(each.name) as number] = each;
      if (indexes.size > 100) tables.push(indexes);
      else for (const name of indexes.keys()) declared.add(name);
      return { constants: own, others };
    }
    if (!naming.has(path)) return [];
    const sorted = sort(
      part.filter(({ name }) => named.has(name)),
      unit,
      isDeclared,
    );
    for (const { name } of sorted.constants) declared.add(name);
    return sorted;
  });
  const enumerators = unit
    .userDeclarations()
    .flatMap((part) => (headers.has(pathOf(part[0])) ? enumeratorsIn(part, unit).map(({ name }) => name) : []));
  const hostMacros = hostMacrosOf(enumerators, joined(parts.map(({ others }) => others)), unit, {
    isDeclared: (name) => tables.some((table) => table.has(name)),
    variables: new Set(objects.map(({ name }) => name)),
  });
  return {
    constants: joined(parts.map(({ constants }) => constants)),
    hostMacros: hostMacros.length > 0 ? hostMacros : undefined,
  };
}
