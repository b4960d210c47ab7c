import type { Command } from '../state/command';
import type { Panel } from '../state/feature';
import { type Area, showPanel } from '../state/layout';
import { FEATURES } from './features';

const PANELS = FEATURES.flatMap(({ panels = [] }) => panels).sort((a, b) => a.order - b.order);

export function panelsIn(area: Area): Panel[] {
  return PANELS.filter((panel) => panel.area === area);
}

function showCommand({ id, title, area, command }: Panel): Command[] {
  if (!command) return [];
  const run = (): void => showPanel(area, id, { focus: true });
  return [{ id: `view.${id}`, title: `Show ${title}`, group: 'View', ...command, run }];
}

export const panelCommands = (['side', 'bottom', 'aside'] as const).flatMap(panelsIn).flatMap(showCommand);
