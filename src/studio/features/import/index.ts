import { Cpu, FolderOpen } from 'lucide-react';
import { runCommand } from '../../state/command';
import { defineFeature } from '../../state/feature';
import { fill } from '../../state/slots';
import { importFolder, importZip, openHeaders, openProject, openSampleProject } from './commands';
import { DropZone } from './DropZone';
import { linkFolder, reviewFolder, saveToFolder } from './folder/commands';
import { FolderStatus } from './folder/FolderStatus';
import { followLinks } from './folder/store';
import { OtherWaysToOpen } from './OtherWaysToOpen';

const waysIn = [openHeaders, importFolder, importZip, linkFolder];
const folderCommands = [saveToFolder, reviewFolder];

/** Bringing files in, and working in a folder on disk. */
export const importFeature = defineFeature({
  commands: [...waysIn, ...folderCommands, openProject, openSampleProject],
  fills: [
    fill('importCommands', 10, waysIn),
    fill('exportCommands', 10, folderCommands),
    fill('welcomeWays', 10, {
      icon: FolderOpen,
      title: openProject.title,
      hint: 'Choose its folder, or drop it on this window.',
      run: () => runCommand(openProject),
    }),
    fill('welcomeWays', 15, {
      icon: Cpu,
      title: openSampleProject.title,
      hint: 'An oven’s firmware. It runs under QEMU, with no board.',
      run: () => runCommand(openSampleProject),
    }),
    fill('welcomeNotes', 10, OtherWaysToOpen),
    fill('status', 30, FolderStatus),
    fill('window', 10, DropZone),
  ],
  start: followLinks,
});
