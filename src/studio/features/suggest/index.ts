import { lazy } from 'react';
import { defineFeature } from '../../state/feature';
import { fill } from '../../state/slots';
import { nodeSuggestCommands, suggestCommands, suggestedFixes } from './commands';
import { DecisionStatus, ReadingStatus } from './DecisionStatus';
import { RemainingDecisions } from './RemainingDecisions';

/** Reviewing the pragmas that the declarations suggest. */
export const suggestFeature = defineFeature({
  commands: suggestCommands,
  panels: [
    {
      id: 'suggestions',
      title: 'Suggestions',
      area: 'bottom',
      order: 50,
      Content: lazy(() => import('./ReviewPanel')),
    },
  ],
  fills: [
    fill('status', 20, DecisionStatus),
    fill('status', 35, ReadingStatus),
    fill('nodeCommands', 30, nodeSuggestCommands),
    fill('fixes', 20, suggestedFixes),
    fill('beforeGenerating', 10, RemainingDecisions),
  ],
});
