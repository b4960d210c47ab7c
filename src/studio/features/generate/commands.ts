import { Download, Package } from 'lucide-react';
import type { ImOptions } from '../../../im/options';
import type { Command, SharedCommand } from '../../state/command';
import { useCompile } from '../../state/compile';
import { showPanel } from '../../state/layout';
import { engine } from '../../state/worker';
import { download } from '../../ui/download';
import { notify } from '../../ui/notices';
import { openDialog } from '../../ui/overlays';

function refuse(reason: string): void {
  if (useCompile.getState().summary?.errors) showPanel('bottom', 'problems');
  notify({ tone: 'warning', topic: 'generate', text: `Nothing was generated. ${reason}` });
}

/** Without options it uses the workspace's. False if the IM was refused. */
export async function downloadIm(options?: ImOptions): Promise<boolean> {
  const result = await engine.generateIm(options);
  if ('refusal' in result) {
    refuse(result.refusal);
    return false;
  }
  download(result.name, result.zip, 'application/zip');
  notify({ tone: 'success', topic: 'generate', text: `Downloaded ${result.name}. Its read-me says how to build it.` });
  return true;
}

export const generateIm: SharedCommand<'build.generate'> = {
  id: 'build.generate',
  title: 'Generate IM',
  group: 'Build',
  keys: 'Alt+G',
  icon: Package,
  async run() {
    const [setup, { ModuleWizard }] = await Promise.all([engine.moduleSetup(), import('./ModuleWizard')]);
    if ('refusal' in setup) refuse(setup.refusal);
    else await openDialog(ModuleWizard, setup);
  },
};

export const generateCommands: Command[] = [
  generateIm,
  {
    id: 'build.download',
    title: 'Download IM Again',
    group: 'Build',
    keys: 'Alt+Shift+G',
    icon: Download,
    run: () => downloadIm(),
  },
];
