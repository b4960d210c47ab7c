/** Accepted suggestions as one edit. */
import type { Model } from '../../scl';
import { parsePragmaCall } from '../../scl/edit';
import { isConfident, type Suggested, type Suggestion } from '../../suggest';
import { groupBy } from '../collections';
import { withNeeds } from '../needs';
import type { Session } from '../session';
import type { Plan } from '../wizards/choices';
import { entryHeader, type PlacedAddition } from '../wizards/destination';
import { planPragmas, refused } from '../wizards/plan';
import { scoped } from './scopes';
import type { ReviewScope } from './types';

/** With `ids`, only the functions that those are about are captured; otherwise all. */
function additionsOf(
  session: Session,
  model: Model,
  suggested: Suggested,
  chosen: Suggestion[],
  captureAll: boolean,
): PlacedAddition[] {
  const { unit } = model;
  const accepted = withNeeds(suggested.suggestions, chosen);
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
  if (session.workspace.settings.pragmaPlacement === 'header' || additions.length < 2) return additions;
  // Each companion is compiled by itself, so functions and their types must share one.
  const headers = new Set(additions.filter(({ aboutType }) => !aboutType).map(({ header }) => header));
  const header = headers.size === 1 ? [...headers][0] : entryHeader(unit);
  return [{ model, header, aboutType: true, pragmas: additions.flatMap(({ pragmas }) => pragmas) }];
}

/** Accepts those of `ids`, or else every confident one but those of `except`. */
export function planSuggestions(
  session: Session,
  scope: ReviewScope,
  choice: { ids: string[] } | { except: string[] },
): Plan {
  const isAll = 'except' in choice;
  const named = new Set(isAll ? choice.except : choice.ids);
  const isChosen = (each: Suggestion): boolean =>
    each.pragmas.length > 0 &&
    (isAll ? isConfident(each) && ![each.id, ...each.needs].some((id) => named.has(id)) : named.has(each.id));
  const targets = new Map<string, string>();
  const written = new Set<string>();
  const additions = scoped(session.catalog, scope).units.flatMap(({ model, ...suggested }) => {
    const chosen = suggested.suggestions.filter(isChosen);
    for (const { id, target } of chosen) targets.set(id, target);
    // Two units may both want a pragma beside a type that they share.
    return additionsOf(session, model, suggested, chosen, isAll).map((addition) => {
      const isNew = (call: object): boolean => {
        const key = `${addition.header} ${JSON.stringify(call)}`;
        return !written.has(key) && written.add(key).size > 0;
      };
      return session.workspace.settings.pragmaPlacement === 'header'
        ? { ...addition, pragmas: addition.pragmas.filter(isNew) }
        : addition;
    });
  });
  const title =
    targets.size === 1 ? `Accept the suggestion for ${[...targets.values()][0]}` : `Accept ${targets.size} suggestions`;
  if (additions.every(({ pragmas }) => pragmas.length === 0))
    return refused('Accept', 'There is nothing left to accept there.');
  return planPragmas(session, { title, remove: [], additions });
}
