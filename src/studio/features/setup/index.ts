import { FolderSearch, Hammer, Star } from 'lucide-react';
import type { Files } from '../../../workspace/workspace';
import type { Command, SharedCommand } from '../../state/command';
import { defineFeature } from '../../state/feature';
import { fill } from '../../state/slots';
import { useWorkspace } from '../../state/workspace';
import { ProjectStatus } from './ProjectStatus';

const flows = () => import('./flows');

let fixes: typeof import('./fixes') | undefined;

async function loadFixes(): Promise<void> {
  fixes = await import('./fixes');
}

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

const readInOrder: Command = {
  id: 'files.readInOrder',
  title: 'Read Headers in the Sources’ Order',
  group: 'Files',
  run: async () => (await flows()).readInOrder(),
};

const declareFunctions: SharedCommand<'files.declareFunctions'> = {
  id: 'files.declareFunctions',
  title: 'Declare the Sources’ Functions',
  group: 'Files',
  run: async () => (await flows()).declareFunctions(),
};

const takeBuildFlags: SharedCommand<'settings.takeFlags'> = {
  id: 'settings.takeFlags',
  title: 'Take Flags from a Build…',
  group: 'Workspace',
  icon: Hammer,
  run: async (path) => (await flows()).takeFlagsFrom(path),
};

const QUIET_MS = 400;

function followFiles(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let earlier: Files | undefined;
  useWorkspace.subscribe(({ id, files, settings }, before) => {
    if (files === before.files) return;
    clearTimeout(timer);
    earlier = id === before.id ? (earlier ?? before.files) : undefined;
    const since = earlier;
    if (!since || (!settings.project && files.size === since.size)) return;
    timer = setTimeout(async () => {
      earlier = undefined;
      await (await import('./follow')).followFiles(since);
    }, QUIET_MS);
  });
}

/** What to compile, and with which options. */
export const setupFeature = defineFeature({
  commands: [chooseHeaders, findIncludes, readInOrder, declareFunctions, takeBuildFlags],
  fills: [
    fill('fixes', 10, (diagnostic) => fixes?.setupFixes(diagnostic) ?? []),
    fill('loadFixes', 10, loadFixes),
    fill('status', 45, ProjectStatus),
  ],
  start: followFiles,
  preload: loadFixes,
});
