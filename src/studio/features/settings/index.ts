import { defineFeature } from '../../state/feature';
import { fill } from '../../state/slots';
import { settingsCommands } from './commands';
import { TargetMenu } from './TargetMenu';

/** The target, the preprocessor and the options of the module. */
export const settingsFeature = defineFeature({
  commands: settingsCommands,
  fills: [fill('pickers', 20, TargetMenu)],
});
