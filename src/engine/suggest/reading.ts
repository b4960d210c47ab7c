/** Reads a scope's sources between the page's other queries. */

import type { Source } from '../../effects';
import { nextTask } from '../../workspace/pacing';
import { remembered } from '../collections';
import type { Session } from '../session';
import { isLarge, readLarge } from '../sources/large';
import { projectOf } from './project';
import { isWaiting, readFor } from './scopes';
import type { ReviewScope } from './types';

const TURN_MS = 10;
/** One query tends to follow another, and a source once begun is read to its end. */
const QUIET_MS = 60;

const running = new WeakMap<Session, Map<string, Promise<void>>>();

async function giveWay(session: Session): Promise<void> {
  await nextTask();
  while (performance.now() - session.lastAsked < QUIET_MS)
    await new Promise((resolve) => setTimeout(resolve, QUIET_MS));
}

async function readInTurns(session: Session, scope: ReviewScope): Promise<void> {
  for (await session.settle(); !session.closed; await session.settle()) {
    const { workspace } = session;
    const project = projectOf(session);
    if (!isWaiting(project, scope)) return;
    let turnStarted = performance.now();
    const steps = readFor(project, scope);
    for (let step = steps.next(); !step.done; ) {
      const { done, total, next } = step.value;
      const large = next !== undefined && isLarge(workspace, next) && next;
      let source: Source | undefined;
      if (large || performance.now() - turnStarted > TURN_MS) {
        session.report({ of: 'sources', done, total });
        if (large) source = await readLarge(workspace, large);
        await giveWay(session);
        if (workspace !== session.workspace || session.closed) break;
        turnStarted = performance.now();
      }
      step = steps.next(source);
    }
  }
}

/** Resolves when the scope's suggestions have all that the sources say. A change meanwhile starts it over, cheaply. */
export function readSources(session: Session, scope: ReviewScope): Promise<void> {
  const own = remembered(running, session, () => new Map<string, Promise<void>>());
  const key = JSON.stringify(scope);
  return remembered(own, key, () => readInTurns(session, scope).finally(() => own.delete(key)));
}
