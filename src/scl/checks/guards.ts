/** HDR-1: generated code includes a header from several places, so the header must bear that. */
import { type Diagnostic, type Loc, startOfFile, type Unit } from '../../c';
import { replaceText, violation } from '../language/rules';

/** A guard with something outside it, or one of several. Unlike a macro's default, it has no value and holds more. */
function hasPartialGuard(text: string): boolean {
  const openings = text.matchAll(/#\s*if(?:ndef|\s*!\s*defined)[\s(]+(\w+)\b.*\s+#\s*define\s+\1\b(.*)\s+(.*)/g);
  for (const [, , value, next] of openings) if (/^\s*($|\/[*/])/.test(value) && !/^#\s*endif/.test(next)) return true;
  return false;
}

/** `types` are the places of the types that interfaces send. */
export function unguardedHeaders(unit: Unit, types: Iterable<Loc>): Diagnostic[] {
  const files = new Set([
    ...unit.pragmas.map(({ span }) => unit.file(span.file)),
    ...[...types].map((loc) => unit.fileOf(loc)),
  ]);
  return [...files].flatMap((file) => {
    if (!file || file.system || file.guard || file.pragmaOnce || hasPartialGuard(file.text)) return [];
    const span = startOfFile(file.path);
    const fixes = [replaceText("Add '#pragma once'", span, '#pragma once\n')];
    return violation('HDR-1', span, 'This header has no include guard, so it cannot be included twice.', { fixes });
  });
}
