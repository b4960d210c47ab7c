import { Cable, Cpu, Unplug, Usb } from 'lucide-react';
import type { Command, SharedCommand } from '../../state/command';
import { useTarget } from '../../state/target';

const devices = () => import('./devices');

export const connect: SharedCommand<'live.connect'> = {
  id: 'live.connect',
  title: 'Connect',
  group: 'Target',
  icon: Cable,
  run: async () => (await devices()).connectAnew(),
};

export const connectSerial: SharedCommand<'live.serial'> = {
  id: 'live.serial',
  title: 'Connect to a Serial Port…',
  group: 'Target',
  icon: Usb,
  run: async () => (await devices()).chooseSerialPort(),
};

export const connectProbe: SharedCommand<'live.probe'> = {
  id: 'live.probe',
  title: 'Connect through a Debug Probe…',
  group: 'Target',
  icon: Cpu,
  run: async () => (await devices()).explainProbe(),
};

export const disconnect: Command = {
  id: 'live.disconnect',
  title: 'Disconnect',
  group: 'Target',
  icon: Unplug,
  disabledReason: () => (useTarget.getState().status === 'closed' ? 'No target is connected' : undefined),
  run: async () => (await import('../../state/connection')).disconnect(),
};
