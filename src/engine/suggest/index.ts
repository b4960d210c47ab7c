/** The queries behind the review list and the count of what is left to do. */
import type { Session } from '../session';
import { decisionsOf } from './decisions';
import { projectOf } from './project';
import { isWaiting, itemOf, scoped } from './scopes';
import type { Decisions, ReviewList, ReviewScope } from './types';

export { planSuggestions } from './accept';
export { locateDecision, locateSuggestion } from './locate';
export { readSources } from './reading';

const MOST_SKIPPED = 500;

export function listSuggestions(session: Session, scope: ReviewScope): ReviewList {
  const project = projectOf(session);
  const { name, units, reading } = scoped(project, scope);
  // A type that two units send is listed once.
  const items = units.flatMap(({ model, suggestions }) =>
    suggestions.map((each) => [each.id, itemOf(model, each)] as const),
  );
  return {
    name,
    items: [...new Map(items).values()],
    uncaptured: units.flatMap(({ functions }) => functions).filter(({ captured }) => !captured).length,
    leftOut: units.flatMap(({ leftOut }) =>
      leftOut.map(({ declaration, cause, sites }) => ({ name: declaration.qualifiedName, cause, sites })),
    ),
    waiting: isWaiting(project, scope),
    sources: {
      all: project.sources.length,
      read: reading?.read ?? 0,
      skipped: reading?.skipped.slice(0, MOST_SKIPPED) ?? [],
    },
  };
}

/** It also leaves the doubts in the session, so that the tree marks the fields that the status bar counts. */
export function decisions(session: Session): Decisions {
  const project = projectOf(session);
  const { doubts, items, warnings } = decisionsOf(project);
  session.doubts = doubts;
  return { items, warnings, waiting: isWaiting(project, 'captured') };
}
