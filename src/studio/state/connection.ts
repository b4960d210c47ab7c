/** The Studio's one target. It follows the workspace's database, and connects again by itself. */
import { useShallow } from 'zustand/shallow';
import { Catalog } from '../../host/core/catalog';
import { CallError, MismatchError, type Warning } from '../../host/core/errors';
import type { LinkState } from '../../host/link/link';
import { Target } from '../../host/target';
import type { Transport } from '../../host/transports/transport';
import { messageOf, notify } from '../ui/notices';
import { runCommand, runCommandOn } from './command';
import { useCompile } from './compile';
import { inSlot } from './slots';
import { sentence, useTarget } from './target';
import { engine } from './worker';
import { useWorkspace } from './workspace';

export interface Device {
  /** As `--device` spells it. */
  name: string;
  transport: Transport;
}

/** One new interface renumbers all that follow it, so the list of those that differ can be long. */
const MOST_NAMED = 8;

let lastDevice: Device | undefined;
/** The host library gives each warning once, until the interfaces change. */
let warned: { digest?: unknown; all: Warning[] } = { all: [] };

function currentWarnings(): Warning[] {
  const digest = useTarget.getState().target?.catalog.digest;
  if (warned.digest !== digest) warned = { digest, all: [] };
  return warned.all;
}

/** What the target has said of copies that a function changes, and that do not come back. */
export const changedCopies = (name: string): Warning[] =>
  currentWarnings().filter((each) => each.kind === 'changed' && each.name === name);

async function refresh(): Promise<void> {
  const { id } = useWorkspace.getState();
  const database = await engine.liveDatabase().catch(() => undefined);
  if (id !== useWorkspace.getState().id) return;
  useTarget.setState({ loaded: true, ...(database && { database, catalog: new Catalog(database) }) });
  // The link's state tells of a failure.
  if (database)
    useTarget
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
  useTarget.setState({ database: undefined, catalog: undefined, loaded: false, hasCalled: false });
  void disconnect();
});

export async function disconnect(): Promise<void> {
  const { target } = useTarget.getState();
  useTarget.setState({ target: undefined });
  await target?.close();
}

// A serial line does not tell the target that the page has gone, and its overrides would stay.
addEventListener('pagehide', () => void disconnect());

function onState({ status, error, isGone }: LinkState): void {
  const problem = error instanceof MismatchError ? error.summary(MOST_NAMED) : error?.message;
  useTarget.setState({ status: isGone ? 'gone' : status, problem });
  if (isGone && problem) {
    const action = { title: 'Choose the Port…', run: () => runCommand('live.serial') };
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
  const action = { title: 'Open Owner View', run: () => runCommandOn('live.owner', name) };
  notify({ tone: 'warning', topic: 'unanswered', text: `${name} was not answered: ${messageOf(error)}.`, action });
}

export async function connectTo(device: Device): Promise<void> {
  await refreshed;
  const { database } = useTarget.getState();
  if (!database) throw new Error('The headers have errors: mend those in Problems first.');
  await disconnect();
  const target = new Target(database, device.transport, {
    reconnect: true,
    keepObjects: true,
    onState,
    onError,
    onWarning: (warning) => currentWarnings().push(warning),
    onConsole(text) {
      for (const print of inSlot('printed')) print(text);
    },
  });
  lastDevice = device;
  warned = { all: [] };
  useTarget.setState({ status: 'connecting', device: device.name, problem: undefined });
  useTarget.setState({ target });
  target.connect().catch(() => undefined);
}

let connecting: Promise<void> | undefined;

/** For a button that needs a target: connects first if need be. Undefined if the user backs out. */
export async function liveTarget(): Promise<Target | undefined> {
  if (!useTarget.getState().target) {
    connecting ??= (lastDevice ? connectTo(lastDevice) : runCommandOn('live.connect', undefined)).finally(() => {
      connecting = undefined;
    });
    await connecting;
  }
  await refreshed;
  return useTarget.getState().target;
}

export async function currentCatalog(): Promise<Catalog | undefined> {
  await refreshed;
  return useTarget.getState().catalog;
}

/** For a view of the target's interfaces. Importing it is what starts the catalog loading. */
export function useCatalog(): { catalog?: Catalog; loaded: boolean } {
  return useTarget(useShallow(({ catalog, loaded }) => ({ catalog, loaded })));
}
