/** What the commands do. */
import { ID_SEPARATOR, type NodeInfo } from '../../../engine/outline/types';
import type { VariableCatalog } from '../../../host/core/variables';
import type { TraceEvent } from '../../../host/trace/events';
import { runCommandOn } from '../../state/command';
import { currentCatalog } from '../../state/connection';
import { useInterfaces } from '../../state/interfaces';
import { showPanel } from '../../state/layout';
import { engine } from '../../state/worker';
import { notify } from '../../ui/notices';
import { addPath } from './list';
import { leadsSomewhere } from './paths';
import { plotTraced } from './sampling';

export { watchedSamples } from './sampling';

/** The tree has no indices, so a member of an array's elements stands for the array. */
function pathOf(variables: VariableCatalog, name: string, id: string): string {
  const keys = id.split(ID_SEPARATOR);
  return keys
    .slice(keys.indexOf(name, 3) + 1)
    .reduce((path, key) => (leadsSomewhere(variables, `${path}.${key}`) ? `${path}.${key}` : path), name);
}

function offerCapture(nodes: NodeInfo[]): void {
  const names = nodes.length === 1 ? `'${nodes[0].name}' is` : `${nodes.length} of them are`;
  notify({
    tone: 'warning',
    text: `${names} not captured yet. Capture with Alt+C, generate the IM again and rebuild the target; then press W.`,
    action: {
      title: 'Capture',
      run: () =>
        runCommandOn(
          'wizard.captureNow',
          nodes.map(({ id }) => id),
        ),
    },
  });
}

export async function watchSelection(): Promise<void> {
  const ids = [...useInterfaces.getState().selection.ids];
  const nodes = (await Promise.all(ids.map((id) => engine.nodeInfo(id)))).filter((node) => node !== undefined);
  const uncaptured = nodes.filter((node) => node.kind === 'variable' && !node.interface);
  if (uncaptured.length > 0) offerCapture(uncaptured);
  for (const { id, interface: owner } of nodes) {
    if (owner?.kind !== 'variable') continue;
    const variables = (await currentCatalog())?.variables;
    if (!variables || !leadsSomewhere(variables, owner.name))
      throw new Error('The headers have errors: mend those in Problems first.');
    addPath(variables, pathOf(variables, owner.name, id));
    showPanel('bottom', 'watch');
  }
}

export function watchTraced({ name, events }: { name: string; events: readonly TraceEvent[] }): void {
  plotTraced(name, events);
  showPanel('bottom', 'watch', { focus: true });
}
