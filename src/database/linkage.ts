/** What the linker will, or will not, find for a captured function. */
import type { FunctionDecl, Unit } from '../c';
import { hasAttribute } from '../c/parse/attributes';
import { namesInBody } from '../c/parse/declarations';
import { perFile, perParse } from './constants';
import type { InlineDefinitions } from './database';

const WEAK_PRAGMA = /(?:^[ \t]*#[ \t]*pragma[ \t]+|\b_Pragma\s*\(\s*"\s*)weak[ \t]+(\w+)/gm;

const weakIn = perFile(({ path, text }, unit) =>
  [...(text.includes('weak') ? text.matchAll(WEAK_PRAGMA) : [])]
    .filter(({ index }) => !unit.inactiveRanges(path).some(({ start, end }) => start <= index && index < end))
    .map(([, name]) => name),
);

const weakByPragma = perParse((unit) => new Set(unit.files.flatMap((file) => weakIn(file, unit))));

export const isWeak = ({ name, attributes }: FunctionDecl, unit: Unit): boolean =>
  ['weak', 'weak_import', 'weak_symbol'].some((word) => hasAttribute(attributes, word)) || weakByPragma(unit).has(name);

export function inlineDefinitions(declaration: FunctionDecl, unit: Unit): InlineDefinitions | undefined {
  if (unit.options.language !== 'c' || !declaration.hasBody) return undefined;
  const reached = new Set([declaration]);
  const needs = new Set<string>();
  for (const each of reached) {
    for (const name of namesInBody(each)) {
      const named = unit.scope.lookup(name);
      if ((named?.kind !== 'function' && named?.kind !== 'variable') || unit.fileOf(named.loc)?.system) continue;
      if (named.kind === 'function' && named.hasBody) reached.add(named);
      else if (named.external) needs.add(name);
    }
  }
  // With gnu_inline, no declaration gives the function code.
  const names = [...reached]
    .filter(({ inline, external, attributes }) => inline && external && !hasAttribute(attributes, 'gnu_inline'))
    .map(({ name }) => name);
  return names.length > 0 ? { names, needs: [...needs] } : undefined;
}
