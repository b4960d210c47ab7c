/** How `firmware/` names the project's headers, so that the project's own flags find them from any folder. */
import { isAbsolutePath, joinPath, normalizePath, relativePath, type Unit, type UnitFile } from '../../c';
import { conditional, type Lines } from '../c/code';
import { decideConditionals } from './conditionals';
import { withoutComments } from './definitions';

/** How many of a header's folders are tried in its name, and how far above `firmware/` they are looked for. */
const MOST_FOLDERS = 3;
const UPWARDS = ['', '../', '../../', '../../../'];

/** Whether it shows a compiler nothing but `#include` lines, as a companion does. The project need not have it. */
function onlyIncludes({ text, guard }: UnitFile): boolean {
  const code = withoutComments(text.replace(/\r\n?/g, '\n').replaceAll('\\\n', ''));
  const seen = decideConditionals(code, { 'defined(_SCL)': false, _SCL: false, [`defined(${guard})`]: false });
  const harmless = new RegExp(`^\\s*(#\\s*(include\\s*["<].*|pragma\\s+(once|scl_.*)|define\\s+${guard}\\b.*))?\\s*$`);
  return !/#\s*ifndef\s+_SCL\b|#\s*el/.test(code) && seen.split('\n').every((line) => harmless.test(line));
}

/** The names under which the header may be found, the surest first. With just one, an include directory holds it. */
function namesOf(unit: Unit, { path }: UnitFile): string[] {
  const fromDirectories = unit.options.includeDirectories
    .map((directory) => normalizePath(directory.path))
    .filter((directory) => isAbsolutePath(directory) === isAbsolutePath(path))
    .map((directory) => relativePath(directory, path));
  const findsAnother = (name: string): boolean => {
    const found = unit.options.includeDirectories.map((each) => unit.file(joinPath(each.path, name))).find(Boolean);
    return found !== undefined && found.path !== path;
  };
  const byLength = fromDirectories.filter((name) => !findsAnother(name)).sort((a, b) => a.length - b.length);
  const below = byLength.find((name) => !name.startsWith('../'));
  if (below) return [below];
  const segments = path.split('/').filter((segment) => !/^(\.{0,2}|\w:)$/.test(segment));
  const tails = segments.map((_, index) => segments.slice(index).join('/')).slice(-1 - MOST_FOLDERS);
  return [...new Set([...byLength.slice(0, 1), ...tails.flatMap((tail) => UPWARDS.map((up) => up + tail))])];
}

function include(unit: Unit, file: UnitFile, isOptional = false): string {
  const names = namesOf(unit, file);
  if (names.length === 1) return `#include "${names[0]}"`;
  const plain = isOptional ? [] : [`#include "${file.path.slice(file.path.lastIndexOf('/') + 1)}"`];
  return [
    '/* In no include directory. Put these files beside it if it is not found. */',
    '#ifndef __has_include',
    ...plain,
    ...names.flatMap((name) => [`#elif __has_include("${name}")`, `#include "${name}"`]),
    ...plain.flatMap((line) => ['#else', line]),
    '#endif',
  ].join('\n');
}

function includesFor(unit: Unit, file: UnitFile, passed: UnitFile[] = []): string[] {
  if (passed.includes(file)) return [];
  // A vendor's header that only gathers others is the way in to them.
  const isCompanion = passed.length === 0 || unit.pragmas.some(({ span }) => span.file === file.path);
  if (!isCompanion || !onlyIncludes(file)) return [include(unit, file)];
  return unit.files
    .flatMap((inner) => inner.includedBy.map((line) => ({ inner, line })))
    .filter(({ line }) => line.file === file.path && !unit.isSclOnly(line.loc))
    .sort((a, b) => unit.span(a.line.loc).start - unit.span(b.line.loc).start)
    .flatMap(({ inner, line }) =>
      inner.system ? [`#include <${line.spelling}>`] : includesFor(unit, inner, [...passed, file]),
    );
}

/** A header that defines an object or a function is meant for one source. That source's definition must be the one. */
function yielding(units: readonly Unit[]): Lines {
  const names = units
    .filter(({ options }) => options.language === 'c')
    .flatMap(({ declarations }) => declarations)
    .flatMap((each) => {
      const isBody = each.kind === 'function' && each.hasBody && each.external && !each.inline;
      return isBody || (each.kind === 'variable' && each.defined) ? each.name : [];
    });
  return conditional(
    'SR_MAY_BE_MISSING',
    [...new Set(names)].map((name) => `#pragma weak ${name}`),
  );
}

/** `units` are those of the top-level headers. A preinclude that can be read twice is named too, for a project without it. */
export function projectIncludes(units: readonly Unit[]): Lines {
  const groups = units.flatMap((unit) => {
    const { preincludes, includeDirectories } = unit.options;
    const starts = ['.', ...includeDirectories.map(({ path }) => path)];
    const roots = preincludes.flatMap(
      (name) => starts.map((start) => unit.file(joinPath(start, name))).find(Boolean) ?? [],
    );
    const top = unit.file(unit.path);
    return [
      ...roots
        .filter(({ guard, pragmaOnce, builtIn }) => !builtIn && (guard || pragmaOnce))
        .map((file) => include(unit, file, true)),
      ...(top ? includesFor(unit, top) : []),
    ];
  });
  return [...yielding(units), ...[...new Set(groups)].flatMap((group) => group.split('\n'))];
}
