/** Keeps the target sampling and tracing what the list plots. Importing it starts that. */
import { hasCode, Refusal } from '../../../host/core/errors';
import type { Release, Target } from '../../../host/target';
import type { TraceEvent } from '../../../host/trace/events';
import type { Counts } from '../../../host/trace/perfetto';
import type { Sample } from '../../../host/variables/watcher';
import type { Watch } from '../../../host/variables/watching';
import { sentence, useTarget } from '../../state/target';
import { tracedNumbers } from '../../state/traced';
import { useWorkspace } from '../../state/workspace';
import { messageOf } from '../../ui/notices';
import { changeList, seriesOf, setPlotted, watchList } from './list';
import { leadsSomewhere } from './paths';
import { recorded, setNotice, usePlot } from './store';

const RETRY_MS = 2000;

interface Running {
  target: Target;
  watch?: Watch;
  stopTracing?: Release;
}

let running: Running | undefined;

function onSample(sample: Sample): void {
  usePlot.getState().recording.addSample(sample);
  setNotice('stopped');
  recorded({ has: (name) => Object.hasOwn(sample.values, name) });
}

function onEvent(event: TraceEvent, names = watchList().traced): void {
  const { recording } = usePlot.getState();
  if (event.kind === 'dropped') recording.breakLines(names);
  if (!('name' in event) || !names.some((name) => name.startsWith(event.name))) return;
  const numbers = new Map([...tracedNumbers(event)].filter(([name]) => names.includes(name)));
  for (const [name, value] of numbers) recording.add(name, { time: event.time, value });
  recorded(numbers);
}

/** Plots a number of the trace, from the events that there have been and those to come. */
export function plotTraced(name: string, events: readonly TraceEvent[]): void {
  if (watchList().traced.includes(name)) return;
  setPlotted('traced', name, true);
  // Those from before the target's last reset have no place on the plot's timeline.
  const since = events.findLastIndex(({ time }, at) => time < (events[at - 1]?.time ?? 0) / 2);
  for (const event of events.slice(Math.max(0, since))) onEvent(event, [name]);
}

export function watchedSamples(from: number, to: number): Iterable<Counts> {
  return usePlot.getState().recording.copy().counts(watchList().plotted, from, to);
}

/** One variable that the firmware lacks must not stop the others. Its row says what is wrong. */
async function readable(target: Target, paths: string[]): Promise<string[]> {
  const isRead = (path: string): Promise<boolean> =>
    target.get(path).then(
      () => true,
      (error) => !hasCode(error, 'NO_VARIABLE', 'OTHER_TYPE', 'UNDEFINED'),
    );
  const found: string[] = [];
  for (const path of paths) if (await isRead(path)) found.push(path);
  return found;
}

async function followTrace(own: Running): Promise<void> {
  const { target, stopTracing } = own;
  if (watchList().traced.length > 0) own.stopTracing ??= await target.trace((event) => onEvent(event));
  else {
    own.stopTracing = undefined;
    await stopTracing?.();
  }
}

async function followVariables(own: Running): Promise<void> {
  const { target, watch } = own;
  const list = watchList();
  const { period } = list;
  const wanted = seriesOf(list).filter((path) => list.plotted.includes(path) && leadsSomewhere(target.variables, path));
  const paths = await readable(target, wanted);
  if (watch && watch.period === period && watch.paths.join() === paths.join()) return;
  setNotice('rate');
  if (paths.length === 0) {
    own.watch = undefined;
    await watch?.stop();
  } else if (watch) await watch.change({ paths, period });
  else {
    own.watch = await target.watch(paths, onSample, { period, onNotice: (each) => setNotice(each.kind, each.message) });
  }
}

/** The target goes on as it was after a refusal, so the list goes back to that. */
function takeBack({ paths, period }: Watch): void {
  isTakingBack = true;
  changeList({ period, plotted: watchList().plotted.filter((path) => paths.includes(path)) });
  isTakingBack = false;
}

let isTakingBack = false;
let turn = Promise.resolve();
let retry: ReturnType<typeof setTimeout> | undefined;

function update(): void {
  turn = turn.then(async () => {
    const { target, status } = useTarget.getState();
    clearTimeout(retry);
    // A target that is closed has ended its watches itself.
    if (running?.target !== target) running = target && { target };
    const [own, list] = [running, watchList()];
    setNotice('refused');
    if (!own || status !== 'connected') return;
    try {
      await followVariables(own).finally(() => followTrace(own));
    } catch (error) {
      if (useTarget.getState().target !== target || list !== watchList()) return;
      setNotice('refused', sentence(messageOf(error)));
      if (!(error instanceof Refusal || hasCode(error, 'PERIOD', 'WATCH_SIZE'))) retry = setTimeout(update, RETRY_MS);
      else if (own.watch) takeBack(own.watch);
    }
  });
}

useTarget.subscribe(({ target, status, catalog }, before) => {
  if (target !== before.target || (status !== before.status && before.status === 'connected')) {
    usePlot.getState().recording.interrupt();
    usePlot.setState({ notices: {} });
  }
  const isSame = catalog === before.catalog || catalog?.variables.fingerprint === before.catalog?.variables.fingerprint;
  if (target !== before.target || status !== before.status || !isSame) update();
});
useWorkspace.subscribe(({ settings }, before) => {
  if (settings.watch !== before.settings.watch && !isTakingBack) update();
});
update();
