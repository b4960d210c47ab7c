import { defineFeature } from '../../state/feature';
import { fill } from '../../state/slots';
import { CompileButton, CompileStatus } from './CompileStatus';
import { compile } from './commands';

/** The Compile command, and how the last compile went. */
export const compileFeature = defineFeature({
  commands: [compile],
  fills: [fill('toolbar', 10, CompileButton), fill('status', 40, CompileStatus)],
});
