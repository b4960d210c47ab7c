import { FolderOpen, FolderSync, Save } from 'lucide-react';
import type { Command } from '../../../state/command';
import { useFolder } from './store';

const group = 'Workspace';
const folder = () => import('./folder');

const whyNoFolder = (): string | undefined => (useFolder.getState().link ? undefined : 'No folder is linked');

export const linkFolder: Command = {
  id: 'workspace.linkFolder',
  title: 'Work in a Folder…',
  group,
  icon: FolderOpen,
  disabledReason: () => (window.showDirectoryPicker ? undefined : 'This browser cannot write to folders'),
  run: async () => (await folder()).openFolder(),
};

export const saveToFolder: Command = {
  id: 'workspace.saveToFolder',
  title: 'Save to Folder',
  group,
  keys: 'Mod+S',
  icon: Save,
  disabledReason: whyNoFolder,
  run: async () => (await folder()).saveToFolder(),
};

export const reviewFolder: Command = {
  id: 'workspace.reviewFolder',
  title: 'Check Folder for Changes',
  group,
  icon: FolderSync,
  disabledReason: whyNoFolder,
  run: async () => (await folder()).reviewFolder(),
};
