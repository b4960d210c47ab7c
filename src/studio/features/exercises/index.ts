import { ListChecks } from 'lucide-react';
import { lazy } from 'react';
import { defineFeature } from '../../state/feature';
import { showPanel } from '../../state/layout';
import { openSample } from '../../state/open';
import { fill } from '../../state/slots';
import { SAMPLE_ID, useWorkspace } from '../../state/workspace';

async function startExercises(): Promise<void> {
  if (useWorkspace.getState().id !== SAMPLE_ID) await openSample();
  showPanel('aside', 'exercises', { focus: true });
}

/** A checklist that teaches the wizards on the sample. */
export const exercisesFeature = defineFeature({
  panels: [
    {
      id: 'exercises',
      title: 'Exercises',
      area: 'aside',
      order: 20,
      Content: lazy(() => import('./Exercises')),
      command: {},
    },
  ],
  fills: [
    fill('welcomeWays', 20, {
      icon: ListChecks,
      title: 'Try the exercises',
      hint: 'Seven short tasks on the sample, one for each wizard.',
      run: startExercises,
    }),
  ],
});
