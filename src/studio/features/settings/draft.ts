/** Settings while they are being edited. Lists are text until they are applied, so that a half-typed line can stay. */
import { parseCompileArguments } from '../../../c/options/arguments';
import { normalizePath } from '../../../c/source/file-system';
import { LARGEST_MAX_PAYLOAD } from '../../../im/options';
import type { Settings } from '../../../workspace/settings';

export interface Draft extends Settings {
  defines: string;
  undefines: string;
  preincludes: string;
  maxPayload: string;
}

export interface PageProps {
  draft: Draft;
  onChange(change: Partial<Draft>): void;
}

export function draftOf(settings: Settings): Draft {
  const { defines, undefines, preincludes } = settings.compile;
  return {
    ...settings,
    defines: defines.join('\n'),
    undefines: undefines.join('\n'),
    preincludes: preincludes.join('\n'),
    maxPayload: String(settings.im.maxPayload ?? ''),
  };
}

const linesOf = (text: string): string[] => text.split('\n').flatMap((line) => line.trim() || []);

/** `errors` has a sentence for each thing that cannot be applied. */
export function settingsOf(draft: Draft): { settings: Settings; errors: string[] } {
  const { defines, undefines, preincludes, maxPayload, ...rest } = draft;
  const compile = {
    ...rest.compile,
    includeDirectories: rest.compile.includeDirectories
      .filter(({ path }) => path.trim() !== '')
      .map((directory) => ({ ...directory, path: normalizePath(directory.path.trim()) })),
    defines: linesOf(defines).map((line) => line.replace(/^-D\s*/, '')),
    undefines: linesOf(undefines).map((line) => line.replace(/^-U\s*/, '')),
    preincludes: linesOf(preincludes),
  };
  const im = { ...rest.im, maxPayload: maxPayload.trim() === '' ? undefined : Number(maxPayload) };
  const errors = parseCompileArguments([
    ...compile.defines.flatMap((definition) => ['-D', definition]),
    ...compile.undefines.flatMap((name) => ['-U', name]),
  ]).errors;
  if (!/^[A-Za-z_]\w*$/.test(im.name)) errors.push('The module’s name must be a C identifier.');
  if (!/^\w*$/.test(im.suffix ?? '')) errors.push('The suffix may have only letters, digits and underscores.');
  if (
    im.maxPayload !== undefined &&
    !(Number.isSafeInteger(im.maxPayload) && im.maxPayload > 0 && im.maxPayload <= LARGEST_MAX_PAYLOAD)
  ) {
    errors.push(`The largest payload must be a whole number of bytes, from 1 to ${LARGEST_MAX_PAYLOAD}.`);
  }
  // Through JSON, which drops the keys that are undefined.
  return { settings: JSON.parse(JSON.stringify({ ...rest, compile, im })), errors };
}
