import { Activity } from 'lucide-react';
import { lazy } from 'react';
import { defineFeature } from '../../state/feature';

/** Recording what the target does. */
export const traceFeature = defineFeature({
  panels: [
    {
      id: 'trace',
      title: 'Trace',
      area: 'bottom',
      order: 20,
      Content: lazy(() => import('./TracePanel')),
      command: { group: 'Target', icon: Activity },
    },
  ],
});
