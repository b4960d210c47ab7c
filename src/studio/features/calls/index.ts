import { Inbox, type LucideIcon, Play } from 'lucide-react';
import type { SharedCommand } from '../../state/command';
import { defineFeature } from '../../state/feature';
import { useInterfaces } from '../../state/interfaces';
import { fill } from '../../state/slots';

type ViewId = 'live.user' | 'live.owner';

function view(id: ViewId, role: 'User' | 'Owner', icon: LucideIcon): SharedCommand<ViewId> {
  const subject = () => useInterfaces.getState().subject?.interface;
  return {
    id,
    title: `Open ${role} View`,
    group: 'Target',
    keys: role[0],
    icon,
    yieldsToText: true,
    disabledReason: () =>
      ['interface', 'message'].includes(subject()?.kind ?? '')
        ? undefined
        : 'Select a captured function or a message first',
    run: async (name = subject()?.name ?? '') => (await import('./open')).openLiveView(role, name),
  };
}

const commands = [view('live.user', 'User', Play), view('live.owner', 'Owner', Inbox)];

/** The User and Owner views: calling the target, and answering its calls. */
export const callsFeature = defineFeature({
  commands,
  fills: [fill('nodeCommands', 20, () => commands)],
});
