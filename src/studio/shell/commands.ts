import { Keyboard, Search } from 'lucide-react';
import type { Command } from '../state/command';
import { toggleArea } from '../state/layout';
import { type MenuItem, openDialog } from '../ui/overlays';

export const showPalette: Command = {
  id: 'help.palette',
  title: 'Command Palette',
  group: 'Help',
  keys: 'Mod+K',
  icon: Search,
  async run() {
    const entry = await openDialog<object, MenuItem>((await import('./Palette')).Palette, {});
    await entry?.run();
  },
};

export const showKeys: Command = {
  id: 'help.keys',
  title: 'Keyboard Shortcuts',
  group: 'Help',
  keys: 'F1',
  icon: Keyboard,
  run: async () => openDialog((await import('./KeyList')).KeyList, {}),
};

export const shellCommands: Command[] = [
  { id: 'view.toggleSide', title: 'Toggle Workspace Pane', group: 'View', run: () => toggleArea('side') },
  { id: 'view.toggleAside', title: 'Toggle Inspector Pane', group: 'View', run: () => toggleArea('aside') },
  {
    id: 'view.toggleBottom',
    title: 'Toggle Bottom Pane',
    group: 'View',
    keys: 'Mod+J',
    run: () => toggleArea('bottom'),
  },
  showPalette,
  showKeys,
];
