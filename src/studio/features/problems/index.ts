import { defineFeature } from '../../state/feature';
import { fill } from '../../state/slots';
import { compilerFixes } from './fixes';
import { ProblemCount, ProblemsPanel } from './ProblemsPanel';

/** Errors and warnings, and the fixes that the compiler offers. */
export const problemsFeature = defineFeature({
  panels: [
    {
      id: 'problems',
      title: 'Problems',
      area: 'bottom',
      order: 10,
      Content: ProblemsPanel,
      Badge: ProblemCount,
      command: { keys: 'Alt+P' },
    },
  ],
  fills: [fill('fixes', 30, compilerFixes)],
});
