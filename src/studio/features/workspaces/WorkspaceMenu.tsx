import { enabledItems } from '../../state/command';
import { inSlot } from '../../state/slots';
import './workspaces.css';
import { ChevronDown } from 'lucide-react';
import type { ReactElement } from 'react';
import { openStored, storedWorkspaces } from '../../state/open';
import { useWorkspace } from '../../state/workspace';
import { Button } from '../../ui/controls';
import { openMenu } from '../../ui/overlays';
import { manageCommands } from './commands';

async function showWorkspaces(button: HTMLElement): Promise<void> {
  const stored = (await storedWorkspaces()).sort((a, b) => a.name.localeCompare(b.name));
  const { id } = useWorkspace.getState();
  await openMenu('Workspace', button, [
    stored.map((listed) => ({ title: listed.name, checked: listed.id === id, run: () => openStored(listed) })),
    ...[inSlot('importCommands').flat(), inSlot('exportCommands').flat(), manageCommands].map(enabledItems),
  ]);
}

export function WorkspaceMenu(): ReactElement {
  const name = useWorkspace((workspace) => workspace.name);
  return (
    <Button
      variant="quiet"
      aria-haspopup="menu"
      aria-label={`Workspace: ${name}`}
      onClick={(event) => showWorkspaces(event.currentTarget)}
    >
      <span className="ellipsis toolbar-name">{name}</span>
      <ChevronDown />
    </Button>
  );
}
