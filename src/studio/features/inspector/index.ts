import { lazy } from 'react';
import { defineFeature } from '../../state/feature';
/** What the selected node sends, and why. */
export const inspectorFeature = defineFeature({
  panels: [
    {
      id: 'inspector',
      title: 'Inspector',
      area: 'aside',
      order: 10,
      Content: lazy(() => import('./Inspector')),
      command: { keys: 'Alt+Enter' },
    },
  ],
});
