import { Cpu, FileArchive, FilePlus2, FolderInput, FolderOpen } from 'lucide-react';
import type { Command, SharedCommand } from '../../state/command';
import { pickFiles } from '../../ui/pickFiles';
import { linkFolder } from './folder/commands';

const group = 'Workspace';

async function pickAndImport(how: Parameters<typeof pickFiles>[0]): Promise<void> {
  const [files, { importChosen }] = await Promise.all([pickFiles(how), import('./arrival/import')]);
  if (files.length > 0) await importChosen(files);
}

export const openHeaders: SharedCommand<'workspace.openHeaders'> = {
  id: 'workspace.openHeaders',
  title: 'Open your headers',
  group,
  keys: 'Mod+O',
  icon: FilePlus2,
  run: () => pickAndImport({ multiple: true }),
};

export const importFolder: SharedCommand<'workspace.importFolder'> = {
  id: 'workspace.importFolder',
  title: 'Import Folder…',
  group,
  icon: FolderInput,
  run: () => pickAndImport({ webkitdirectory: true }),
};

export const importZip: Command = {
  id: 'workspace.importZip',
  title: 'Import Zip…',
  group,
  icon: FileArchive,
  run: () => pickAndImport({ accept: '.zip' }),
};

/** In the folder itself where the browser can write to it, so that the Board page can make its edits there. */
export const openProject: SharedCommand<'workspace.openProject'> = {
  id: 'workspace.openProject',
  title: 'Open your project',
  group,
  icon: FolderOpen,
  run: () => (linkFolder.disabledReason?.() ? importFolder : linkFolder).run(),
};

export const openSampleProject: SharedCommand<'workspace.openSampleProject'> = {
  id: 'workspace.openSampleProject',
  title: 'Try the sample project',
  group,
  icon: Cpu,
  run: async () => (await import('./arrival/sampleProject')).openSampleProject(),
};
