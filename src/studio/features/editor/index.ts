import { defineFeature } from '../../state/feature';
import { fill } from '../../state/slots';
import { editorCommands } from './commands';
import { EditorArea } from './EditorArea';

/** The middle pane: its tabs, and Monaco. */
export const editorFeature = defineFeature({
  commands: editorCommands,
  fills: [fill('middle', 10, EditorArea)],
});
