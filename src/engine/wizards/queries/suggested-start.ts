/** A wizard on an undecided field starts from its suggestion: from what it would show once that was accepted. */
import { type Direction, type Field, type Model, tryPragmas } from '../../../scl';
import { propose, type Suggestion } from '../../../suggest';
import { remembered } from '../../collections';
import { withNeeds } from '../../needs';
import type { Session } from '../../session';
import { readingsOf } from '../../sources';
import type { WizardKind, WizardStart } from '../choices';
import { QUALIFIERS } from '../qualifiers';
import { Qualifying } from '../qualify';
import { narrowedTo } from '../trials';
import type { Qualifier, Sitting } from '../wizard';

const known = new WeakMap<object, WeakMap<Model, Map<string, Suggestion[]>>>();

/** A function's own; for a type or a callback, those of all that is captured. */
function suggestionsAround(session: Session, model: Model, { root }: Field): Suggestion[] {
  const declaration = model.unit.scope.lookup(root.name);
  const own = root.kind === 'function' && declaration?.kind === 'function' ? declaration : undefined;
  const request = {
    functions: own ? [own] : model.interfaces.flatMap((each) => (each.kind === 'function' ? each.declaration : [])),
    interfaces: own ? [] : model.interfaces.filter(({ kind }) => kind === 'message' || kind === 'method'),
  };
  const readings = readingsOf(session);
  const program = own ? readings.programFor(own.qualifiedName) : readings.last(JSON.stringify('captured'))?.program;
  const byModel = remembered(known, program ?? model, () => new WeakMap());
  return remembered(
    remembered(byModel, model, () => new Map()),
    own?.qualifiedName ?? '',
    () => propose(model, { ...request, program }).suggestions,
  );
}

/** The directions that a buffer's suggestion gives to its counts. */
function countDirections({ pragmas, target }: Suggestion): Record<string, Direction> {
  const others = pragmas.flatMap((text) => {
    const [, specifier, name, direction] = /^scl_ptr\((\w+\.(\w+)), "(\w+)"/.exec(text) ?? [];
    return name && specifier !== target ? [[name, direction]] : [];
  });
  return Object.fromEntries(others);
}

export function suggestedStart(
  session: Session,
  kind: WizardKind,
  { subject, reaches, inForce, facts }: Sitting<unknown>,
): Partial<WizardStart> {
  const field = subject.node.field?.();
  if (kind === 'capture' || !field || inForce.length > 0) return {};
  const all = suggestionsAround(session, subject.model, field);
  const addresses = new Set(reaches.map(({ address }) => address));
  const isNear = ({ address, topic }: Suggestion): boolean =>
    addresses.has(address) || (topic === 'tail' && addresses.has(address.replace(/\/[^/]*$/, '')));
  for (const suggestion of all.filter(isNear)) {
    const add = withNeeds(all, [suggestion]).flatMap(({ pragmas }) => pragmas);
    const { model } = tryPragmas(narrowedTo(subject.model, field.root.key), { add });
    const after = model.fieldsOf(field.root).at(field.path);
    const accepted = after && new Qualifying(QUALIFIERS[kind] as Qualifier<unknown>, { ...subject, model }, after);
    const hasOwn = kind !== 'string' || add.some((text) => text.startsWith('scl_string'));
    if (!accepted || accepted.inForce.length === 0 || !addresses.has(accepted.reach) || !hasOwn) continue;
    const directions = kind === 'pointer' ? countDirections(suggestion) : {};
    const choices = {
      ...(accepted.read() as object),
      ...(Object.keys(directions).length > 0 && { countDirections: directions }),
    };
    const { confidence, reason, sites } = suggestion;
    // These guesses are last resorts, and starting from one would hide the usual choices.
    if (confidence === 'low' && (kind === 'string' || /^scl_union\(.*, \d+\)$/.test(suggestion.pragmas[0]))) {
      return { suggestion: { confidence, reason, sites } };
    }
    const suggestedName = kind === 'functionPointer' ? /"(\w+)"/.exec(suggestion.pragmas[0])?.[1] : undefined;
    return {
      facts: { ...facts, suggestedName },
      reach: accepted.reach,
      choices: choices as WizardStart['choices'],
      suggestion: { confidence, reason, sites },
    };
  }
  return {};
}
