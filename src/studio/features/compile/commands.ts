import { Hammer } from 'lucide-react';
import type { SharedCommand } from '../../state/command';
import { compileOnDemand, useCompile } from '../../state/compile';
import { showPanel } from '../../state/layout';

export const compile: SharedCommand<'build.compile'> = {
  id: 'build.compile',
  title: 'Compile',
  group: 'Build',
  keys: 'F7',
  icon: Hammer,
  async run() {
    await compileOnDemand();
    if (useCompile.getState().summary?.errors) showPanel('bottom', 'problems');
  },
};
