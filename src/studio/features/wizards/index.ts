import { defineFeature } from '../../state/feature';
import { fill } from '../../state/slots';
import { nodeWizardCommands, wizardCommands } from './commands';

/** Capturing and qualifying: each wizard makes one edit to the headers. */
export const wizardsFeature = defineFeature({
  commands: wizardCommands,
  fills: [fill('nodeCommands', 10, nodeWizardCommands)],
  preload: () => import('./WizardDialog'),
});
