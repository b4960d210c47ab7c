import { ChevronDown, Cpu } from 'lucide-react';
import type { ReactElement } from 'react';
import { enabledItems } from '../../state/command';
import { editSettings } from '../../state/history';
import { useWorkspace } from '../../state/workspace';
import { Button } from '../../ui/controls';
import { openMenu } from '../../ui/overlays';
import { openSettings } from './commands';

async function showTargets(button: HTMLElement): Promise<void> {
  const [{ presetTarget }, { PRESET_NAMES }] = await Promise.all([
    import('../../../c/options/presets'),
    import('../../../c/options/target'),
  ]);
  const present = (): typeof compile => useWorkspace.getState().settings.compile;
  const { compile } = useWorkspace.getState().settings;
  const presets = PRESET_NAMES.map((target) => ({
    title: target,
    note: presetTarget(target).description,
    checked: target === compile.target,
    run: () => editSettings(`Choose the target ${target}`, { compile: { ...present(), target } }),
  }));
  await openMenu('Target', button, [presets, enabledItems(['settings.takeFlags', openSettings])]);
}

export function TargetMenu(): ReactElement {
  const target = useWorkspace((workspace) => workspace.settings.compile.target);
  return (
    <Button
      variant="quiet"
      icon={Cpu}
      aria-haspopup="menu"
      aria-label={`Target: ${target}`}
      onClick={(event) => showTargets(event.currentTarget)}
    >
      {target}
      <ChevronDown />
    </Button>
  );
}
