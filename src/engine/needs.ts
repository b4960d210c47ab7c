import type { Suggestion } from '../suggest';

/** The chosen ones and all that they need, each after what it needs. */
export function withNeeds(all: readonly Suggestion[], chosen: readonly Suggestion[]): Suggestion[] {
  const byId = new Map(all.map((each) => [each.id, each]));
  const ordered = new Set<Suggestion>();
  const add = (each: Suggestion | undefined): void => {
    if (!each || ordered.has(each)) return;
    for (const id of each.needs) add(byId.get(id));
    ordered.add(each);
  };
  for (const each of chosen) add(each);
  return [...ordered];
}
