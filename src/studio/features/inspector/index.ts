import { defineFeature } from '../../state/feature';
import { Inspector } from './Inspector';

/** What the selected node sends, and why. */
export const inspectorFeature = defineFeature({
  panels: [
    {
      id: 'inspector',
      title: 'Inspector',
      area: 'aside',
      order: 10,
      Content: Inspector,
      command: { keys: 'Alt+Enter' },
    },
  ],
  preload: () => import('./Details'),
});
