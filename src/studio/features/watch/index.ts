import { Eye } from 'lucide-react';
import { lazy } from 'react';
import type { Command, SharedCommand } from '../../state/command';
import { defineFeature } from '../../state/feature';
import { useInterfaces } from '../../state/interfaces';
import { showPanel } from '../../state/layout';
import { fill } from '../../state/slots';

const actions = () => import('./actions');

const watchVariable: Command = {
  id: 'watch.add',
  title: 'Watch',
  group: 'Target',
  keys: 'W',
  icon: Eye,
  yieldsToText: true,
  disabledReason() {
    const { subject } = useInterfaces.getState();
    return (subject?.interface ?? subject)?.kind === 'variable' ? undefined : 'Select a variable first';
  },
  run: async () => (await actions()).watchSelection(),
};

const plotTraced: SharedCommand<'watch.plotTraced'> = {
  id: 'watch.plotTraced',
  title: 'Plot a Traced Value',
  group: 'Target',
  run: async (traced) => (traced ? (await actions()).watchTraced(traced) : showPanel('bottom', 'trace')),
};

/** The firmware's variables: a table to read and change them, and a plot. */
export const watchFeature = defineFeature({
  commands: [watchVariable, plotTraced],
  panels: [
    {
      id: 'watch',
      title: 'Watch',
      area: 'bottom',
      order: 25,
      Content: lazy(() => import('./WatchPanel')),
      command: { group: 'Target', icon: Eye },
    },
  ],
  fills: [
    fill('nodeCommands', 25, () => [watchVariable]),
    fill('watchedSamples', 10, async (from, to) => (await actions()).watchedSamples(from, to)),
  ],
});
