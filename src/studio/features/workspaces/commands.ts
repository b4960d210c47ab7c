import { Copy, Database, Download, FileDiff, GraduationCap, Pencil, Plus, RotateCcw, Trash2 } from 'lucide-react';
import type { Command, SharedCommand } from '../../state/command';
import { editSettings } from '../../state/history';
import { openSample } from '../../state/open';
import { useWorkspace } from '../../state/workspace';
import { openDialog } from '../../ui/overlays';

const group = 'Workspace';
const manage = () => import('./manage');
const exporting = () => import('./export');

export const exportWorkspace: SharedCommand<'workspace.export'> = {
  id: 'workspace.export',
  title: 'Export Workspace',
  group,
  icon: Download,
  async run(stored) {
    const { exportStored, exportWorkspace: exportOpen } = await exporting();
    await (stored ? exportStored(stored.id, stored.name) : exportOpen());
  },
};

const downloadChanged: Command = {
  id: 'workspace.downloadChanged',
  title: 'Download Changed Files',
  group,
  icon: FileDiff,
  run: async () => (await exporting()).downloadChanged(),
};

export const exportCommands = [downloadChanged, exportWorkspace];

export const manageCommands: Command[] = [
  { id: 'workspace.new', title: 'New Workspace…', group, icon: Plus, run: async () => (await manage()).create() },
  {
    id: 'workspace.rename',
    title: 'Rename Workspace…',
    group,
    icon: Pencil,
    run: async () => (await manage()).rename(),
  },
  {
    id: 'workspace.duplicate',
    title: 'Duplicate Workspace…',
    group,
    icon: Copy,
    run: async () => (await manage()).duplicate(),
  },
  {
    id: 'workspace.delete',
    title: 'Delete Workspace…',
    group,
    icon: Trash2,
    run: async () => (await manage()).remove(),
  },
  {
    id: 'workspace.stored',
    title: 'Stored Workspaces…',
    group,
    icon: Database,
    run: async () => openDialog((await import('./StorageDialog')).StorageDialog, {}),
  },
  {
    id: 'workspace.restoreSample',
    title: 'Restore the Sample',
    group,
    icon: RotateCcw,
    run: async () => (await manage()).restoreSample(),
  },
];

function placementCommand(id: string, title: string, pragmaPlacement: 'header' | 'companion'): Command {
  const inForce = (): boolean => useWorkspace.getState().settings.pragmaPlacement === pragmaPlacement;
  const disabledReason = (): string | undefined => (inForce() ? 'This is in force' : undefined);
  return { id, title, group, disabledReason, run: () => editSettings(title, { pragmaPlacement }) };
}

export const workspaceCommands: Command[] = [
  ...exportCommands,
  ...manageCommands,
  { id: 'workspace.openSample', title: 'Open the sample', group, icon: GraduationCap, run: () => openSample() },
  placementCommand('workspace.companions', 'Write pragmas to companion headers', 'companion'),
  placementCommand('workspace.inPlace', 'Write pragmas into the headers themselves', 'header'),
];
