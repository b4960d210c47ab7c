import { defineFeature } from '../../state/feature';
import { fill } from '../../state/slots';
import { exportCommands, workspaceCommands } from './commands';
import { SaveStatus } from './SaveStatus';
import { guardWork } from './safety';
import { WorkspaceMenu } from './WorkspaceMenu';

/** Creating, choosing, exporting and deleting workspaces, and whether the open one is saved. */
export const workspacesFeature = defineFeature({
  commands: workspaceCommands,
  fills: [
    fill('pickers', 10, WorkspaceMenu),
    fill('status', 50, SaveStatus),
    fill('exportCommands', 20, exportCommands),
  ],
  start: guardWork,
});
