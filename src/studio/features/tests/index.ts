import { FlaskConical } from 'lucide-react';
import { lazy } from 'react';
import { defineFeature } from '../../state/feature';

/** Running the test units on the target. */
export const testsFeature = defineFeature({
  panels: [
    {
      id: 'tests',
      title: 'Tests',
      area: 'bottom',
      order: 40,
      Content: lazy(() => import('./TestsPanel')),
      command: { group: 'Target', icon: FlaskConical },
    },
  ],
});
