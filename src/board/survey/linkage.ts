import { definitions, type Source } from './code';
import type { Survey } from './survey';

/** The first of these functions that a C++ source defines with no `extern "C"` in sight. An IM in C cannot link to it. */
export function definedInCxx({ sources, headers }: Survey, names: readonly string[]): string | undefined {
  const wanted = new Set(names);
  const hasCLinkage = ({ code }: Source): boolean => /\bextern\s*" "|_BEGIN_DECLS\b|\bEXTERN_C/.test(code);
  const wrapping = headers.filter(hasCLinkage);
  return sources
    .filter((source) => !/\.c$/i.test(source.path) && !hasCLinkage(source))
    .flatMap((source) => definitions(source, '\\w+'))
    .find(({ name }) => wanted.has(name) && !wrapping.some(({ code }) => new RegExp(`\\b${name}\\s*\\(`).test(code)))
    ?.name;
}
