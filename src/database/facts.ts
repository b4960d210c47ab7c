/** What a header says that every other top-level header must agree with. */
import type { Declaration, Enumerator, Loc, Macro, Part, TagType, Target, TypedefType, Unit, UnitFile } from '../c';
import { perParse, perPart } from './constants';
import type { FactRun, Meta } from './meta';
import { digester, nameOf } from './structures';
import { TypeTable } from './type-table';

export function targetSettings(target: Target): Record<string, string> {
  const { bigEndian, plainCharIsUnsigned, adaptiveEnums, packAlignment, layoutRules, scalars, kinds } = target;
  return Object.fromEntries(
    [
      ['big_endian', bigEndian],
      ['plain_char_is_unsigned', plainCharIsUnsigned],
      ['adaptive_enum', adaptiveEnums],
      ['pack_alignment', packAlignment],
      ['layout_rules', layoutRules],
      ...Object.entries(scalars).flatMap(([name, { size, align }]) => [
        [`sizeof_${name}`, size],
        [`alignof_${name}`, align],
      ]),
      ...Object.entries(kinds).map(([name, kind]) => [`${name}_int_kind`, kind]),
    ].map(([name, value]) => [name, String(value)]),
  );
}

/** They are all in one file. Gives no run for none. */
function runOf(unit: Unit, facts: readonly { name: string; value: string; loc: Loc }[]): FactRun[] {
  if (facts.length === 0) return [];
  const run: FactRun = {
    file: unit.span(facts[0].loc).file,
    names: [],
    values: [],
    starts: [],
    lines: [],
    columns: [],
  };
  for (const { name, value, loc } of facts) {
    const { start, line, column } = unit.span(loc);
    run.names.push(name);
    run.values.push(value);
    run.starts.push(start);
    run.lines.push(line);
    run.columns.push(column);
  }
  return [run];
}

const macroValues = perPart(
  (macros: Part<Macro>, unit) => {
    const facts = [];
    for (const { name, number, loc } of macros) if (number) facts.push({ name, value: String(number.value), loc });
    return runOf(unit, facts);
  },
  { hasLines: true },
);

export const enumeratorsIn = perPart((part: Part<Declaration>) =>
  part.flatMap((each) => (each.kind === 'enum' ? each.enumerators : [])),
);

const enumeratorValues = perPart(
  (enumerators: Part<Enumerator>, unit) =>
    runOf(
      unit,
      enumerators.map(({ qualifiedName, value, loc }) => ({ name: qualifiedName, value: String(value), loc })),
    ),
  { hasLines: true },
);

/** An enum may include its enumerators from other files. */
const enumeratorParts = perPart((part: Part<Declaration>, unit) => {
  const parts: Enumerator[][] = [];
  let last: UnitFile | undefined;
  for (const each of enumeratorsIn(part, unit)) {
    const file = unit.fileOf(each.loc);
    if (file !== last || parts.length === 0) parts.push([]);
    parts[parts.length - 1].push(each);
    last = file;
  }
  return parts;
});

const digestTables = perParse((unit) => {
  const table = new TypeTable(unit, { forDigests: true });
  return { table, digestOf: digester(table.finish()) };
});

const isNamedType = (each: Declaration): each is TypedefType | TagType =>
  each.kind !== 'function' && each.kind !== 'variable' && each.kind !== 'enumerator' && each.name !== '';

const digests = perPart((part: Part<Declaration>, unit) => {
  const { table, digestOf } = digestTables(unit);
  const named = part.filter(isNamedType);
  const ids = named.map((each) => table.idOf(each));
  const types = table.finish();
  return named.flatMap(({ loc }, i) => {
    const [name, value] = [nameOf(types[ids[i]]), digestOf(types[ids[i]])];
    return name && value ? { name, value, loc } : [];
  });
});

const structures = perPart((part: Part<Declaration>, unit) => runOf(unit, digests(part, unit)), { hasLines: true });

const enumeratorPartsOf = (unit: Unit): Part<Enumerator>[] =>
  unit.userDeclarations().flatMap((part) => enumeratorParts(part, unit));

/** Those of the user's numeric macros, enumerators and types; with `only`, those in these parts. */
export function factsOf(unit: Unit, only?: ReadonlySet<object>): Pick<Meta, 'values' | 'structures'> {
  const runs = <T extends object>(parts: readonly T[], runsOf: (part: T, unit: Unit) => FactRun[]): FactRun[] =>
    parts.flatMap((part) => (only?.has(part) === false ? [] : runsOf(part, unit)));
  return {
    values: [...runs(unit.userMacros(), macroValues), ...runs(enumeratorPartsOf(unit), enumeratorValues)],
    structures: runs(unit.userDeclarations(), structures),
  };
}

/** A name can have two meanings only if it lies in two parts, and most of an SDK's lie in one that all units share. */
export function contestedParts(units: readonly Unit[]): Set<object> {
  const contested = new Set<object>();
  const compare = <T>(partsOf: (unit: Unit) => readonly (readonly T[])[], keyOf: (item: T) => string): void => {
    const homes = new Map<string, object>();
    for (const part of new Set(units.flatMap(partsOf))) {
      for (const item of part) {
        const name = keyOf(item);
        const home = name && homes.get(name);
        if (!home) homes.set(name, part);
        else if (home !== part) contested.add(home).add(part);
      }
    }
  };
  compare<Macro | Enumerator>(
    (unit) => [...unit.userMacros(), ...enumeratorPartsOf(unit)],
    ({ name }) => name,
  );
  compare(
    (unit) => unit.userDeclarations(),
    (each) => (isNamedType(each) ? `${each.kind} ${each.name}` : ''),
  );
  return contested;
}
