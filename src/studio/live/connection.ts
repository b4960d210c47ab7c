/** The Studio's one target. It follows the workspace's database, and connects again by itself. */
import { create } from 'zustand';
import type { Database } from '../../database/database';
import { Catalog } from '../../host/core/catalog';
import { CallError, MismatchError } from '../../host/core/errors';
import type { LinkState } from '../../host/link/link';
import { Target } from '../../host/target';
import { BRIDGE_PATH, bridgeTransport } from '../../host/transports/bridge';
import type { Transport } from '../../host/transports/transport';
import { engine } from '../compile/client';
import { useCompile } from '../compile/store';
import { messageOf, notify } from '../ui/notices';
import { openDialog } from '../ui/overlays';
import { useWorkspace } from '../workspaces/store';
import { printToConsole } from './console/store';
import { serial } from './serialPorts';
import { sentence, useLink } from './state';

export interface Device {
  /** As `--device` spells it. */
  name: string;
  transport: Transport;
}

interface Live {
  /** Of the last compile that had no errors. */
  database?: Database;
  catalog?: Catalog;
  loaded: boolean;
  target?: Target;
}

export const useLive = create<Live>(() => ({ loaded: false }));

/** One new interface renumbers all that follow it, so the list of those that differ can be long. */
const MOST_NAMED = 8;

let lastDevice: Device | undefined;

async function refresh(): Promise<void> {
  const { id } = useWorkspace.getState();
  const database = await engine.liveDatabase().catch(() => undefined);
  if (id !== useWorkspace.getState().id) return;
  useLive.setState({ loaded: true, ...(database && { database, catalog: new Catalog(database) }) });
  // The link's state tells of a failure.
  if (database)
    useLive
      .getState()
      .target?.setDatabase(database)
      .catch(() => undefined);
}

let refreshed = refresh();
useCompile.subscribe(({ revision }, before) => {
  if (revision !== before.revision) refreshed = refresh();
});
useWorkspace.subscribe(({ id }, before) => {
  if (id === before.id) return;
  useLive.setState({ database: undefined, catalog: undefined, loaded: false });
  void disconnect();
});

export async function disconnect(): Promise<void> {
  const { target } = useLive.getState();
  useLive.setState({ target: undefined });
  await target?.close();
}

// A serial line does not tell the target that the page has gone, and its overrides would stay.
addEventListener('pagehide', () => void disconnect());
// It may be the board that was given up.
serial?.addEventListener?.('connect', () => {
  const { target } = useLive.getState();
  if (target?.state.isGone) target.connect().catch(() => undefined);
});

function onState({ status, error, isGone }: LinkState): void {
  const problem = error instanceof MismatchError ? error.summary(MOST_NAMED) : error?.message;
  useLink.setState({ status: isGone ? 'gone' : status, problem });
  if (isGone && problem) {
    const action = { title: 'Choose the Port…', run: chooseSerialPort };
    notify({ tone: 'warning', topic: 'link', text: sentence(problem), action });
  }
  if (status !== 'mismatch' || !problem) return;
  notify({
    tone: 'warning',
    topic: 'link',
    text: `${sentence(problem)} Generate the IM again, and rebuild the target.`,
  });
}

/** The user chose not to answer a call, and needs no notice of that. */
export class Declined extends CallError {}

function onError(error: unknown, name: string): void {
  if (error instanceof Declined) return;
  const action = {
    title: 'Open Owner View',
    run: async () => (await import('./views/open')).openLiveView('Owner', name),
  };
  notify({ tone: 'warning', topic: 'unanswered', text: `${name} was not answered: ${messageOf(error)}.`, action });
}

async function open(device: Device): Promise<void> {
  await refreshed;
  const { database } = useLive.getState();
  if (!database) throw new Error('The headers have errors: mend those in Problems first.');
  await disconnect();
  const target = new Target(database, device.transport, {
    reconnect: true,
    onState,
    onError,
    onConsole: printToConsole,
  });
  lastDevice = device;
  useLink.setState({ status: 'connecting', device: device.name, problem: undefined });
  useLive.setState({ target });
  target.connect().catch(() => undefined);
}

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
  if (device) await open(device);
}

/** Through the bridge if there is one, and else to a port that the user chooses. */
export async function connectAnew(): Promise<void> {
  const device = await bridgedDevice();
  await (device ? open(device) : chooseSerialPort());
}

let connecting: Promise<void> | undefined;

/** For a button that needs a target: connects first if need be. Undefined if the user backs out. */
export async function liveTarget(): Promise<Target | undefined> {
  if (!useLive.getState().target) {
    connecting ??= (lastDevice ? open(lastDevice) : connectAnew()).finally(() => {
      connecting = undefined;
    });
    await connecting;
  }
  await refreshed;
  return useLive.getState().target;
}
