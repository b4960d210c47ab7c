import { SquareTerminal } from 'lucide-react';
import { lazy } from 'react';
import { defineFeature } from '../../state/feature';
import { fill } from '../../state/slots';
import { printToConsole } from './store';

/** What the firmware prints. */
export const consoleFeature = defineFeature({
  panels: [
    {
      id: 'console',
      title: 'Console',
      area: 'bottom',
      order: 30,
      Content: lazy(() => import('./ConsolePanel')),
      command: { group: 'Target', icon: SquareTerminal },
    },
  ],
  fills: [fill('printed', 10, printToConsole)],
});
