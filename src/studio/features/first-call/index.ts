import { lazy } from 'react';
import { defineFeature } from '../../state/feature';
import { SAMPLE_ID, useWorkspace } from '../../state/workspace';

/** The steps from a project's folder to a call on its board. */
export const firstCallFeature = defineFeature({
  panels: [
    {
      id: 'firstCall',
      title: 'First Call',
      area: 'aside',
      order: 15,
      Content: lazy(() => import('./FirstCall')),
      command: {},
    },
  ],
  start: () =>
    useWorkspace.subscribe(({ id }, before) => {
      if (id === before.id || id === SAMPLE_ID || id === '') return;
      // Without it the panel is still there to be opened.
      import('./offer').then(({ offerSteps }) => offerSteps(id)).catch(() => undefined);
    }),
});
