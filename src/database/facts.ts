/** What a header says that every other top-level header must agree with. */
import type { Declaration, Enumerator, Loc, Macro, Part, TagType, Target, TypedefType, Unit, UnitFile } from '../c';
import { perParse, perPart } from './constants';
import type { FactRun } from './meta';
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

/** Those of the user's numeric macros and enumerators. */
export function valueFacts(unit: Unit): FactRun[] {
  const enumerators = unit.userDeclarations().flatMap((part) => enumeratorParts(part, unit));
  return [
    ...unit.userMacros().flatMap((part) => macroValues(part, unit)),
    ...enumerators.flatMap((part) => enumeratorValues(part, unit)),
  ];
}

const digestTables = perParse((unit) => {
  const table = new TypeTable(unit, { forDigests: true });
  return { table, digestOf: digester(table.finish()) };
});

const digests = perPart((part: Part<Declaration>, unit) => {
  const { table, digestOf } = digestTables(unit);
  const named = part.filter(
    (each): each is TypedefType | TagType =>
      each.kind !== 'function' && each.kind !== 'variable' && each.kind !== 'enumerator' && each.name !== '',
  );
  const ids = named.map((each) => table.idOf(each));
  const types = table.finish();
  return named.flatMap(({ loc }, i) => {
    const [name, value] = [nameOf(types[ids[i]]), digestOf(types[ids[i]])];
    return name && value ? { name, value, loc } : [];
  });
});

const structures = perPart((part: Part<Declaration>, unit) => runOf(unit, digests(part, unit)), { hasLines: true });

export const structureFacts = (unit: Unit): FactRun[] =>
  unit.userDeclarations().flatMap((part) => structures(part, unit));
