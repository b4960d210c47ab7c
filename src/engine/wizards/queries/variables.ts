/** What Alt+C writes for a variable. */
import { baseName, decay, type Type } from '../../../c';
import { SourceReader } from '../../../effects';
import type { Model } from '../../../scl';
import type { PragmaCall } from '../../../scl/edit';
import { pointeeOf, recordOf, withoutArrays } from '../../../scl/fields/type-facts';
import { whyStatic } from '../../../scl/pragmas/variable';
import { groupBy } from '../../collections';
import type { Session } from '../../session';
import type { SourceVariable } from '../../source-variables';
import { mentionsIn } from '../../sources/mentions';
import type { PlacedAddition } from '../destination';
import { call } from '../wizard';

/** For the names that a source takes from the C library, and a header may not have. */
const LIBRARY_TYPES: [RegExp, string][] = [
  [/\bu?int\w+_t\b/, 'stdint.h'],
  [/\b(size|ptrdiff|wchar)_t\b/, 'stddef.h'],
];

/** A struct that functions take a pointer to is likely a handle, so its address is published too. */
export function variableCalls({ catalog }: Session, { unit }: Model, name: string, type?: Type): PragmaCall[] {
  const record = type && recordOf(withoutArrays(type));
  const isHandle =
    record &&
    unit.functions.some((each) => each.type.parameters.some(({ type }) => recordOf(pointeeOf(decay(type))) === record));
  return [call('scl_variable', name), ...(isHandle && !catalog.objects.has(name) ? [call('scl_object', name)] : [])];
}

/** Declares and captures a variable that only a source defines, or says why not. */
function sourceCapture(
  session: Session,
  reader: SourceReader,
  { name, isStatic, span }: SourceVariable,
): PlacedAddition | string {
  if (isStatic) return whyStatic(name);
  const { files, options } = session.inputOf(session.workspace);
  const source = reader.read(span.file, options);
  const definition = source.variables.find((each) => each.name === name);
  const cannot = `'${name}' cannot be captured:`;
  if (!definition) {
    const cause =
      source.skipped.find(({ name }) => !name)?.cause ?? 'It may be static, or in a branch that is not compiled.';
    return `${cannot} ${baseName(span.file)} was not found to define it for other files. ${cause}`;
  }
  const { includes } = mentionsIn(files.read(span.file) ?? new Uint8Array());
  const isIncluded = ({ unit }: Model) =>
    unit.files.some(({ path, system }) => !system && includes.has(baseName(path)));
  const models = session.catalog.models.toSorted((a, b) => Number(isIncluded(b)) - Number(isIncluded(a)));
  const addition = (model: Model, lines: string[], type?: Type): PlacedAddition => ({
    model,
    header: model.unit.path,
    code: [...lines, `extern ${definition.declaration};`].join('\n'),
    pragmas: variableCalls(session, model, name, type),
  });
  for (const model of models) {
    const { scope } = model.unit;
    const type = scope.parseType(scope.tokenize(definition.type));
    if (type.ok && recordOf(withoutArrays(type.value))?.complete !== false) return addition(model, [], type.value);
  }
  const header = LIBRARY_TYPES.find(([names]) => names.test(definition.type))?.[1];
  if (header && models[0]) return addition(models[0], [`#include <${header}>`]);
  return `${cannot} no top-level header defines its type, '${definition.type}'. Move the type to a header, or make the header that has it top-level.`;
}

/** One addition for each header. Why a variable is left out goes to `causes`. */
export function sourceCaptures(session: Session, variables: SourceVariable[], causes: string[]): PlacedAddition[] {
  const reader = new SourceReader(session.inputOf(session.workspace).files);
  const outcomes = variables.map((each) => sourceCapture(session, reader, each));
  causes.push(...outcomes.filter((each) => typeof each === 'string'));
  const additions = outcomes.filter((each) => typeof each !== 'string');
  return [...groupBy(additions, ({ header }) => header).values()].map((own) => ({
    ...own[0],
    code: [...new Set(own.flatMap(({ code = '' }) => code.split('\n')))].join('\n'),
    pragmas: own.flatMap(({ pragmas }) => pragmas),
  }));
}
