import { lazy } from 'react';
import { defineFeature } from '../../state/feature';
import { rememberTree } from '../../state/remembered';
import { fileCommands } from './commands';
import { useFileTree } from './store';

/** The workspace's files: browsing, searching and arranging them. */
export const filesFeature = defineFeature({
  commands: fileCommands,
  panels: [
    {
      id: 'files',
      title: 'Files',
      area: 'side',
      order: 10,
      Content: lazy(() => import('./FilesPanel')),
      command: { keys: 'Mod+Shift+E' },
    },
  ],
  start: () => rememberTree('files', useFileTree),
});
