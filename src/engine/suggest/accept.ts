/** Accepted suggestions as one edit. */
import type { Model, SclPragma } from '../../scl';
import { type PragmaCall, parsePragmaCall } from '../../scl/edit';
import { appliedPragmas, isConfident, type Suggested, type Suggestion } from '../../suggest';
import { groupBy } from '../collections';
import { withNeeds } from '../needs';
import type { Session } from '../session';
import type { Plan } from '../wizards/choices';
import type { PlacedAddition } from '../wizards/destination';
import { planPragmas, refused } from '../wizards/plan';
import { projectOf } from './project';
import { isWaiting, scoped } from './scopes';
import type { ReviewScope } from './types';

/** The `scl_undecided` lines of a unit about any of these. */
const undecidedAbout = ({ pragmas }: Model, addresses: ReadonlySet<string | undefined>): SclPragma[] =>
  pragmas.filter(({ name, target }) => name === 'scl_undecided' && addresses.has(target));

/** The open questions of the functions that are captured, as the pragmas that refuse calls until they are answered. */
function guardsOf(
  model: Model,
  { suggestions, functions }: Suggested,
  chosen: Suggestion[],
  isAll: boolean,
): Suggestion[] {
  const accepted = new Set(withNeeds(suggestions, chosen).map(({ id }) => id));
  const owners = new Set(suggestions.flatMap(({ id, owner }) => (accepted.has(id) ? owner : [])));
  const concerned = new Set(
    functions.flatMap(({ declaration: { qualifiedName: name }, captured }) =>
      isAll || (!captured && owners.has(name)) ? name : [],
    ),
  );
  const guarded = new Set(model.pragmas.flatMap(({ name, target }) => (name === 'scl_undecided' ? target : [])));
  return suggestions
    .filter((each) => !isConfident(each) && !accepted.has(each.id) && !guarded.has(each.address))
    .filter(
      (each) => each.needs.every((id) => accepted.has(id)) && [...each.functions].some((name) => concerned.has(name)),
    )
    .map((each) => ({ ...each, pragmas: appliedPragmas(each) }))
    .filter(({ pragmas }) => pragmas.length > 0);
}

/** A handle's variables are declared in headers that its type's header knows nothing of. */
function withObjectsApart(addition: PlacedAddition): PlacedAddition[] {
  const { unit } = addition.model;
  const homeOf = ({ name, args: [object] }: PragmaCall): string => {
    const loc = name === 'scl_object' ? (unit.scope.lookup(object) ?? unit.scope.macro(object))?.loc : undefined;
    return (loc !== undefined && unit.fileOf(loc)?.path) || addition.header;
  };
  return [...groupBy(addition.pragmas, homeOf)].map(([header, pragmas]) => ({ ...addition, header, pragmas }));
}

/** With `ids`, only the functions that those are about are captured; otherwise all. */
function additionsOf(
  session: Session,
  model: Model,
  suggested: Suggested,
  chosen: Suggestion[],
  captureAll: boolean,
): PlacedAddition[] {
  const { unit } = model;
  const accepted = [...withNeeds(suggested.suggestions, chosen), ...guardsOf(model, suggested, chosen, captureAll)];
  const byId = new Map(accepted.map((each) => [each.id, each]));
  // A callback's pragmas go with the one that declares it.
  const anchorOf = (each: Suggestion): Suggestion =>
    each.needs.map((id) => byId.get(id)).find((other) => other?.topic === 'callback') ?? each;
  const byOwner = groupBy(accepted, (each) => anchorOf(each).owner);
  const functions = new Map(suggested.functions.map((each) => [each.declaration.qualifiedName, each]));
  const captures = new Map(model.interfaces.map((each) => [each.name, each]));
  const owners = new Set([
    ...[...byOwner.keys()].filter((name) => !functions.has(name)),
    ...[...functions.keys()].filter((name) => captureAll || byOwner.has(name)),
  ]);
  const additions = [...owners].map((owner): PlacedAddition => {
    const own = byOwner.get(owner) ?? [];
    const { declaration, captured = true } = functions.get(owner) ?? {};
    const loc = declaration?.loc ?? (own[0] && anchorOf(own[0]).loc);
    const texts = new Set([...(captured ? [] : [`scl_function(${owner})`]), ...own.flatMap(({ pragmas }) => pragmas)]);
    const capture = captures.get(owner);
    return {
      model,
      pragmas: [...texts].map(parsePragmaCall),
      header: (loc !== undefined && unit.fileOf(loc)?.path) || unit.path,
      capture: capture?.pragma,
      aboutType: !declaration && !capture,
      rootKey: capture?.root.key,
    };
  });
  if (session.workspace.settings.pragmaPlacement === 'header') return additions.flatMap(withObjectsApart);
  if (additions.length < 2) return additions;
  // Functions and their types must share one companion.
  return [
    { ...additions[0], aboutType: true, rootKey: undefined, pragmas: additions.flatMap(({ pragmas }) => pragmas) },
  ];
}

/** Accepts those of `ids`, or else every confident one but those of `except`. */
export function planSuggestions(
  session: Session,
  scope: ReviewScope,
  choice: { ids: string[] } | { except: string[] },
): Plan {
  const project = projectOf(session);
  if (isWaiting(project, scope)) return refused('Accept', 'The sources are still being read.');
  const isAll = 'except' in choice;
  const named = new Set(isAll ? choice.except : choice.ids);
  const isChosen = (each: Suggestion): boolean =>
    each.pragmas.length > 0 &&
    (isAll ? isConfident(each) && ![each.id, ...each.needs].some((id) => named.has(id)) : named.has(each.id));
  const targets = new Map<string, string>();
  const remove: SclPragma[] = [];
  const additions = scoped(project, scope).units.flatMap(({ model, ...suggested }) => {
    const chosen = suggested.suggestions.filter(isChosen);
    for (const { id, target } of chosen) targets.set(id, target);
    const decided = chosen.filter(({ topic }) => topic !== 'values').map(({ address }) => address);
    remove.push(...undecidedAbout(model, new Set(decided)));
    return additionsOf(session, model, suggested, chosen, isAll);
  });
  const title =
    targets.size === 0
      ? 'Capture the functions'
      : targets.size === 1
        ? `Accept the suggestion for ${[...targets.values()][0]}`
        : `Accept ${targets.size} suggestions`;
  if (additions.every(({ pragmas }) => pragmas.length === 0))
    return refused(
      'Accept',
      scope === 'everything' && project.catalog.interfaces.size === 0
        ? 'The top-level headers declare no function that can be captured. A method needs a function that calls it.'
        : 'There is nothing left to accept there.',
    );
  return planPragmas(session, { title, remove, additions });
}
