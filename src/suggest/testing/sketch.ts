import { compileText, formatDiagnostic, MemoryFileSystem } from '../../c';
import { Program, SourceReader } from '../../effects';
import { resolveUnit } from '../../scl';
import { functionsOf, isConfident, printCompanion, type Suggestion, suggest } from '..';

const PRELUDE = '#pragma once\n#include <stddef.h>\n#include <stdint.h>\n#include <stdarg.h>\n';

/** Suggests for a header, and checks that the printed result brings no error of its own. */
export function suggestFor(body: string, options = {}, sources: Record<string, string> = {}) {
  const text = `${PRELUDE}${body}\n`;
  const unit = compileText(text, options);
  const reader = new SourceReader(new MemoryFileSystem({ 'api.h': text, ...sources }));
  const read = Object.keys(sources).map((path) => reader.read(path, unit.options));
  const program = read.length > 0 ? new Program(read) : undefined;
  const result = suggest(resolveUnit(unit), { functions: functionsOf(unit), program });
  const companion = printCompanion(unit, result, 'api.h');
  const model = resolveUnit(compileText(companion, options, { 'api.h': text }));
  const errors = [...model.unit.diagnostics, ...model.diagnostics].filter(
    ({ severity, file }) => severity === 'error' && file !== 'api.h',
  );
  if (errors.length > 0 || model.diagnostics.some(({ severity }) => severity === 'error')) {
    throw new Error([...errors, ...model.diagnostics].map(formatDiagnostic).join('\n'));
  }
  return { ...result, companion, model };
}

/** The pragmas in few characters, with `?target` for each open question. The name of `owner` is left out. */
export const sketchOf = (suggestions: readonly Suggestion[], owner?: string): string =>
  suggestions
    .flatMap((each) => (isConfident(each) ? each.pragmas : `?${each.target}`))
    .join(' ')
    .replace(/scl_(?:ptr_)?|, "PRIVATE"|"/g, '')
    .replace(new RegExp(`\\b${owner}\\.`, 'g'), '');

export function sketch(body: string): string {
  const { suggestions, functions } = suggestFor(body);
  return sketchOf(suggestions, functions.at(-1)?.declaration.name);
}
