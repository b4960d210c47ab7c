import { Activity, Cable, FlaskConical, Inbox, type LucideIcon, Play, SquareTerminal, Unplug, Usb } from 'lucide-react';
import type { Command } from '../commands/command';
import { useInterfaces } from '../interfaces/store';
import { useLink } from './state';

const connection = () => import('./connection');
const views = () => import('./views/open');

export const connect: Command = {
  id: 'live.connect',
  title: 'Connect',
  group: 'Target',
  icon: Cable,
  run: async () => (await connection()).connectAnew(),
};

export const connectSerial: Command = {
  id: 'live.serial',
  title: 'Connect to a Serial Port…',
  group: 'Target',
  icon: Usb,
  run: async () => (await connection()).chooseSerialPort(),
};

export const disconnect: Command = {
  id: 'live.disconnect',
  title: 'Disconnect',
  group: 'Target',
  icon: Unplug,
  disabledReason: () => (useLink.getState().status === 'closed' ? 'No target is connected' : undefined),
  run: async () => (await connection()).disconnect(),
};

function view(role: 'User' | 'Owner', icon: LucideIcon): Command {
  const subject = () => useInterfaces.getState().subject?.interface;
  return {
    id: `live.${role.toLowerCase()}`,
    title: `Open ${role} View`,
    group: 'Target',
    keys: role[0],
    icon,
    yieldsToText: true,
    disabledReason: () =>
      ['interface', 'message'].includes(subject()?.kind ?? '')
        ? undefined
        : 'Select a captured function or a message first',
    async run() {
      const name = subject()?.name ?? '';
      (await views()).openLiveView(role, name);
    },
  };
}

export const openUserView = view('User', Play);
export const openOwnerView = view('Owner', Inbox);

function panel(id: string, title: string, icon: LucideIcon): Command {
  return {
    id: `live.${id}`,
    title,
    group: 'Target',
    icon,
    run: async () => (await import('./panels')).showLivePanel(id),
  };
}

export const liveCommands: Command[] = [
  connect,
  connectSerial,
  disconnect,
  openUserView,
  openOwnerView,
  panel('trace', 'Show Trace', Activity),
  panel('console', 'Show Console', SquareTerminal),
  panel('tests', 'Show Tests', FlaskConical),
];
