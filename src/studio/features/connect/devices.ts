/** Finding the device to connect to. */
import { BRIDGE_PATH, bridgeTransport } from '../../../host/transports/bridge';
import { connectTo, type Device } from '../../state/connection';
import { useTarget } from '../../state/target';
import { openDialog } from '../../ui/overlays';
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

export async function chooseSerialPort(): Promise<void> {
  const { ConnectDialog } = await import('./ConnectDialog');
  const device = await openDialog<object, Device>(ConnectDialog, {});
  if (device) await connectTo(device);
}

/** Through the bridge if there is one, and else to a port that the user chooses. */
export async function connectAnew(): Promise<void> {
  const device = await bridgedDevice();
  await (device ? connectTo(device) : chooseSerialPort());
}

// It may be the board that was given up.
serial?.addEventListener?.('connect', () => {
  const { target } = useTarget.getState();
  if (target?.state.isGone) target.connect().catch(() => undefined);
});
