import { enabledCommands, menuItemOf } from '../../state/command';
import { selectionSettled, useInterfaces } from '../../state/interfaces';
import { nodeActions } from '../../state/slots';
import { openMenu, type Point } from '../../ui/overlays';
import { collapseTree, copyName, expandSelection, goToSource } from './commands';

export async function openNodeMenu(at: Point): Promise<void> {
  await selectionSettled();
  const sections = [...nodeActions(), enabledCommands([goToSource, copyName]), [expandSelection, collapseTree]];
  const label = useInterfaces.getState().subject?.name ?? 'Node';
  await openMenu(
    label,
    at,
    sections.map((commands) => commands.map(menuItemOf)),
  );
}
