/** What has been done to the target from every view, in order, to be saved as a test. */
import { create } from 'zustand';
import { type Entry, isPublished } from '../../../../host/core/catalog';
import type { Answer } from '../../../../host/core/json';
import type { CallStep, Step } from '../../../../python/history';
import { useWorkspace } from '../../../state/workspace';

export const useJournal = create<readonly Step[]>(() => []);

export const clearJournal = (): void => useJournal.setState([], true);

/** A call is noted as it starts, and its step is completed in place. */
export function noteStep<Noted extends Step>(step: Noted): Noted {
  useJournal.setState((steps) => [...steps, step], true);
  return step;
}

const isOpen = (step: Step): step is Step & CallStep => step.kind === 'call' && !step.result && !step.error;

/** It belongs to the newest call that has not ended, if there is one. */
export function noteAnswer(entry: Entry, answer: Answer, afterOriginal: boolean): void {
  if (!isPublished(entry)) useJournal.getState().findLast(isOpen)?.answers.push({ entry, answer, afterOriginal });
}

useWorkspace.subscribe(({ id }, before) => id === before.id || clearJournal());
