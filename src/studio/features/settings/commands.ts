import { Settings } from 'lucide-react';
import type { Command } from '../../state/command';
import { openDialog } from '../../ui/overlays';

export type SettingsPage = 'target' | 'preprocessor' | 'im';

async function showSettings(page: SettingsPage): Promise<void> {
  await openDialog((await import('./SettingsDialog')).SettingsDialog, { page });
}

export const openSettings: Command = {
  id: 'settings.open',
  title: 'Settings…',
  group: 'Workspace',
  keys: 'Mod+Comma',
  icon: Settings,
  run: () => showSettings('target'),
};

export const settingsCommands: Command[] = [
  openSettings,
  {
    id: 'settings.preprocessor',
    title: 'Edit Defines and Include Directories…',
    group: 'Workspace',
    run: () => showSettings('preprocessor'),
  },
];
