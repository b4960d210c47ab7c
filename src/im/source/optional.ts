/**
 * What `firmware/` refers to weakly, so that a header may declare more than the firmware has. A linker takes nothing
 * from a library for a weak reference, so whatever is likely to lie in one is referred to as usual.
 */
import type { FunctionInterface } from '../../database/database';
import { conditional, inNamespaceOf, type Lines, lastName } from '../c/code';
import type { Side } from './side';

/** Their builds put the core, or every component, into libraries. */
const BUILDS_LIBRARIES = /^(?:arduino|esp-idf)\b/;

/** The names that a call of the function needs, besides its own, and that may be defined nowhere. */
export const optionalNeeds = ({ options, linking }: Side, { name }: FunctionInterface): string[] =>
  options.link === undefined ? [] : (linking.needs.get(name) ?? []).filter((each) => linking.unbuilt.has(each));

function optionalNames(side: Side): string[] {
  const { database, options, linking } = side;
  const stubbed = database.functions.filter((entry) => side.modeOf(entry) === 'S');
  const partlyBuilt = new Set(stubbed.filter(({ name }) => linking.built.has(name)).map(({ origin }) => origin.header));
  const direct = [...stubbed, ...database.objects, ...database.variables].filter(
    ({ name, origin }) =>
      linking.unbuilt.has(name) && (partlyBuilt.has(origin.header) || !BUILDS_LIBRARIES.test(options.link ?? '')),
  );
  const called = database.functions.filter((entry) => side.modeOf(entry) !== '');
  // The IM defines these, or the firmware's own calls depend on them.
  const replaced = new Set(called.filter((entry) => side.modeOf(entry) !== 'S').map(({ name }) => name));
  const names = [...direct.map(({ name }) => name), ...called.flatMap((entry) => optionalNeeds(side, entry))];
  return [...new Set(names)].filter((name) => !replaced.has(name));
}

export function optionalLines(side: Side): Lines {
  if (side.name === 'host' || side.options.link === undefined) return [];
  const weakened = optionalNames(side).flatMap((name) =>
    side.database.language === 'c'
      ? `#pragma weak ${name}`
      : inNamespaceOf(name, [`extern __typeof__(${lastName(name)}) ${lastName(name)} SR_WEAK;`]),
  );
  if (weakened.length === 0) return [];
  return [
    '/* The firmware may lack these, and then a call that needs one fails. With SR_LINK_ALL=1 the linker must find all. */',
    ...conditional('!defined(SR_LINK_ALL)', ['#define SR_LINK_ALL 0']),
    ...conditional('defined(SR_OWN_SOURCE) && SR_MAY_BE_MISSING && !SR_LINK_ALL', weakened),
  ];
}
