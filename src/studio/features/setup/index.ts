import { FolderSearch, Hammer, Star } from 'lucide-react';
import type { SharedCommand } from '../../state/command';
import { defineFeature } from '../../state/feature';
import { fill } from '../../state/slots';
import { setupFixes } from './fixes';

const flows = () => import('./flows');

const chooseHeaders: SharedCommand<'files.chooseHeaders'> = {
  id: 'files.chooseHeaders',
  title: 'Choose Top-Level Headers…',
  group: 'Files',
  icon: Star,
  run: async (arrival) => (await flows()).chooseHeaders(arrival),
};

const findIncludes: SharedCommand<'files.findIncludes'> = {
  id: 'files.findIncludes',
  title: 'Find Include Directories',
  group: 'Files',
  icon: FolderSearch,
  run: async () => (await flows()).findIncludeDirectories(),
};

const takeBuildFlags: SharedCommand<'settings.takeFlags'> = {
  id: 'settings.takeFlags',
  title: 'Take Flags from a Build…',
  group: 'Workspace',
  icon: Hammer,
  run: async (path) => (await flows()).takeFlagsFrom(path),
};

/** What to compile, and with which options. */
export const setupFeature = defineFeature({
  commands: [chooseHeaders, findIncludes, takeBuildFlags],
  fills: [fill('fixes', 10, setupFixes)],
});
