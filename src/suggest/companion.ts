/** Suggestions as a header. */
import { baseName, type FunctionDecl, printPrototype, type Unit } from '../c';
import type { Suggested } from './suggest';
import { appliedPragmas, isConfident, type Suggestion } from './suggestion';

const WIDTH = 116;

function comment(text: string): string[] {
  const lines = [''];
  for (const word of text.replaceAll('*/', '* /').replaceAll('/*', '/ *').split(/\s+/)) {
    const last = lines[lines.length - 1];
    if (last && last.length + word.length >= WIDTH - 6) lines.push(word);
    else lines[lines.length - 1] = last ? `${last} ${word}` : word;
  }
  return lines.map((line, index) => `${index === 0 ? '/*' : '  '} ${line}${index === lines.length - 1 ? ' */' : ''}`);
}

/** The header's own functions. One that declares none stands for those that it includes. */
export function functionsOf(unit: Unit, withIncluded = false): FunctionDecl[] {
  const where = (test: (file: NonNullable<ReturnType<Unit['file']>>) => boolean): FunctionDecl[] =>
    unit.functions.filter(({ loc }) => {
      const file = unit.fileOf(loc);
      return file !== undefined && !file.builtIn && test(file);
    });
  const choices = [
    withIncluded ? [] : where(({ path }) => path === unit.path),
    where(({ path, system }) => path === unit.path || !system),
    where(({ includedBy }) => includedBy.some(({ file }) => file === unit.path)),
  ];
  return choices.find(({ length }) => length > 0) ?? [];
}

/** `include` is the name by which the result includes the unit's header. `notes` are printed at its top. */
export function printCompanion(
  unit: Unit,
  { functions, leftOut, suggestions }: Suggested,
  include: string,
  notes: readonly string[] = [],
): string {
  const written = new Set<string>();
  const print = (each: Suggestion): string[] => {
    if (!isConfident(each)) {
      return [
        ...comment(`OPEN ${each.target}: ${each.reason}`),
        ...each.pragmas.map((text) => `/* ${text} */`),
        ...appliedPragmas(each).map((text) => `#pragma ${text}`),
      ];
    }
    const fresh = each.pragmas.filter((text) => !written.has(text) && written.add(text));
    return [
      ...comment(`${each.target} (${each.confidence}): ${each.reason}`),
      ...fresh.map((text) => `#pragma ${text}`),
    ];
  };
  const sections = new Map<string, Suggestion[]>(functions.map(({ declaration }) => [declaration.qualifiedName, []]));
  const types = new Map<string, Suggestion[]>();
  const byId = new Map(suggestions.map((each) => [each.id, each]));
  for (const each of suggestions) {
    // A callback is qualified right after the pragma that declares it.
    const declaring = each.needs.map((id) => byId.get(id)).find((other) => other?.topic === 'callback');
    const { owner } = declaring ?? each;
    if (!sections.has(owner) && !types.has(owner)) types.set(owner, []);
    (sections.get(owner) ?? types.get(owner))?.push(each);
  }
  const blocks = [
    ...[...types.values()].map((list) => list.flatMap(print)),
    ...functions.flatMap(({ declaration, captured }) => {
      const own = sections.get(declaration.qualifiedName) ?? [];
      if (captured && own.length === 0) return [];
      const capture = captured ? [] : [`#pragma scl_function(${declaration.qualifiedName})`];
      return [[...comment(printPrototype(declaration, unit.options.language)), ...capture, ...own.flatMap(print)]];
    }),
    leftOut.flatMap(({ declaration, cause }) => comment(`LEFT OUT ${declaration.qualifiedName}: ${cause}`)),
  ];
  let guard = `${baseName(unit.path)
    .replace(/\.[^.]*$/, '')
    .replace(/\W/g, '_')
    .replace(/^(?=[\d_])/, 'H')
    .toUpperCase()}_SCL_H`;
  while (unit.scope.macro(guard)) guard += '_';
  return [
    comment(
      `Suggested pragmas for ${baseName(unit.path)}, each with its confidence and its reason. Review them, and answer the questions marked OPEN: until then a call that passes such a pointer is refused.`,
    ),
    ...(notes.length > 0 ? [notes.flatMap(comment)] : []),
    [`#ifndef ${guard}`, `#define ${guard}`],
    [`#include "${include}"`],
    ['#ifdef _SCL'],
    ...blocks.filter(({ length }) => length > 0),
    ['#endif', '#endif'],
  ]
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
