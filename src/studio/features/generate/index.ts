import { defineFeature } from '../../state/feature';
import { fill } from '../../state/slots';
import { generateCommands } from './commands';
import { GenerateButton } from './GenerateButton';

/** Generating the Intercept Module. */
export const generateFeature = defineFeature({
  commands: generateCommands,
  fills: [fill('toolbar', 20, GenerateButton)],
});
