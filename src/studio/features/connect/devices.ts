/** Finding the device to connect to. */

import { findLink } from '../../../board/survey/board';
import { BRIDGE_PATH, bridgeTransport } from '../../../host/transports/bridge';
import { connectTo, type Device } from '../../state/connection';
import { useTarget } from '../../state/target';
import { engine } from '../../state/worker';
import { useWorkspace } from '../../state/workspace';
import { openDialog } from '../../ui/overlays';
import type { ConnectProps } from './ConnectDialog';
import type { ProbeProps } from './ProbeDialog';
import { serial } from './serialPorts';

async function bridgedDevice(): Promise<Device | undefined> {
  if (!/^(127\.0\.0\.1|localhost|\[::1\])$/.test(location.hostname)) return undefined;
  const url = new URL(BRIDGE_PATH, location.href).href;
  try {
    const { device: name } = await (await fetch(url, { signal: AbortSignal.timeout(5000) })).json();
    return typeof name === 'string'
      ? { name, transport: bridgeTransport(url.replace(/^http/, 'ws'), name) }
      : undefined;
  } catch {
    return undefined;
  }
}

const chosenLink = (): string | undefined => useWorkspace.getState().settings.im.link;

export async function chooseSerialPort(): Promise<void> {
  const link = chosenLink();
  const [{ ConnectDialog }, board] = await Promise.all([import('./ConnectDialog'), link ? engine.board() : undefined]);
  const device = await openDialog<ConnectProps, Device>(ConnectDialog, { uart: board && findLink(board, link ?? '') });
  if (device) await connectTo(device);
}

export async function explainProbe(): Promise<void> {
  const [{ ProbeDialog }, board] = await Promise.all([import('./ProbeDialog'), engine.board()]);
  const device = await openDialog<ProbeProps, Device>(ProbeDialog, { board, findBridge: bridgedDevice });
  if (device) await connectTo(device);
}

/** Through the bridge if there is one, and else as the IM's link needs. */
export async function connectAnew(): Promise<void> {
  const device = await bridgedDevice();
  await (device ? connectTo(device) : chosenLink() === 'rtt' ? explainProbe() : chooseSerialPort());
}

// It may be the board that was given up.
serial?.addEventListener?.('connect', () => {
  const { target } = useTarget.getState();
  if (target?.state.isGone) target.connect().catch(() => undefined);
});
