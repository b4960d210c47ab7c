/** Tells when two records resolve alike, so that a walk visits each once and ends on a recursive type. */
import { type Field, isAnonymous } from './field';
import { liesInChoice, openRecords } from './pointers';
import { tagKey } from './root';

function surroundings(field: Field): string {
  const branches = field.matches.map(({ branch }) => branch.id);
  return `${field.block}|${branches}|${openRecords(field).map(tagKey)}`;
}

/** Two struct or union fields with the same key have the same properties, and so has all that is below them. */
export function resolutionKey(field: Field): string {
  const { root, bare: type, parent } = field;
  // A pragma rooted further out may refer to fields out there.
  const outer = field.matches.filter(({ anchor }) => anchor !== field).map(({ anchor }) => surroundings(anchor));
  const place = `${root.kind === 'trace'} ${root.oneWay} ${field.inResponse} ${parent?.kind === 'struct'}`;
  const holder = isAnonymous(field) && parent ? resolutionKey(parent) : '';
  const record = 'loc' in type ? `${type.loc} ${type.name}` : '';
  const variable = root.kind === 'variable' ? `variable ${liesInChoice(field)}` : '';
  return [record, place, variable, surroundings(field), outer.join(';'), holder].join('|');
}
