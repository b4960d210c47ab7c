/** Interception at link time, for the functions that were captured with no context. */
import type { Database, FunctionInterface } from '../../database/database';
import type { Lines } from '../c/code';
import { symbolOf } from '../c/symbols';
import { CTypes } from '../c/types';
import { type ImOptions, isWrappable, modeOf } from '../options';
import type { Missed } from '../options/linking';
import { Unsupported } from '../options/problems';
import type { FileNames } from './conventions';
import type { Side } from './side';
import template from './wrapping.c.in?raw';

export const isWeak = ({ callee }: FunctionInterface): boolean => callee.kind === 'function' && !!callee.weak;

export const wrappedIn = ({ functions }: Database, options: ImOptions): FunctionInterface[] =>
  functions.filter((entry) => isWrappable(entry) && modeOf(entry, options).includes('I'));

export const missedIn = ({ database, options, linking }: Side): Missed[] =>
  wrappedIn(database, options)
    .map(({ name }) => ({ name, uses: linking.ownUses.filter((use) => use.name === name) }))
    .filter(({ uses }) => uses.length > 0);

export function wrappedSymbol(types: CTypes, entry: FunctionInterface): string {
  const symbol = symbolOf(types, entry);
  if (symbol) return symbol;
  throw new Unsupported('its name at the link is not known. Give its scl_function a context, or capture a wrapper');
}

/** What a program that uses the interceptors calls, so that its link is checked. */
export const linkCheck = ({ name }: ImOptions): string => `${name}IMCheckLink`;

const markers = ({ ldflags }: FileNames): Record<'NO_FLAGS' | 'LTO', string> => {
  const file = ldflags.replace(/\W/g, '_');
  return { NO_FLAGS: `add_${file}_to_the_link_command`, LTO: `${file}_cannot_intercept_under_LTO` };
};

export function wrappingLines({ database, options, types }: Side, files: FileNames): Lines {
  const values: Record<string, string> = {
    ...markers(files),
    README: files.readMe,
    CHECK: linkCheck(options),
    SHARED: `${options.name}IMCheckLibraries`,
    WARNINGS: wrappedIn(database, options)
      .map((entry) => `palWarnOfSharedCalls("${symbolOf(types, entry)}");`)
      .join('\n'),
    PROBE: `${options.name}IMProbe`,
    PROBED: `${options.name}IM_cannot_intercept_under_LTO`,
  };
  return template
    .replace(/@([A-Z_]+)@/g, (_, key: string) => values[key])
    .trimEnd()
    .split('\n')
    .map((line) => line.trim());
}

/**
 * The response file. No caller refers to an original any more, so `-u` has it taken from a library that comes before
 * the IM.
 */
export function linkerFlags(database: Database, options: ImOptions, files: FileNames): string {
  const types = new CTypes(database.types, new Set(), (hint) => hint);
  const flags = wrappedIn(database, options).map((entry) => {
    const symbol = wrappedSymbol(types, entry);
    return `-Wl,--wrap=${symbol}${isWeak(entry) ? '' : `,-u,${symbol}`}`;
  });
  return `${[...flags, ...Object.values(markers(files)).map((name) => `-Wl,--wrap=${name}`)].join('\n')}\n`;
}
