/** The plot: what has been recorded, and which part of it is shown. */
import { create } from 'zustand';
import type { WatchNotice } from '../../../host/variables/watcher';
import { useWorkspace } from '../../state/workspace';
import { seriesOf, watchList } from './list';
import { Recording } from './recording';
import { MOST_POINTS } from './series';

const REDRAW_MS = 66;
/** In microseconds, as all times here. */
const SPANS = { least: 100, usual: 10e6, most: 864e8 };
/** How long after it is due the second half of a triggered view is waited for. */
const GRACE_MS = 1000;

export interface Trigger {
  name: string;
  edge: 'rising' | 'falling' | 'either';
  /** NaN while none is typed. */
  level: number;
}

export interface PlotState {
  recording: Recording;
  /** Goes up when the recording has changed, some 15 times a second at most. */
  revision: number;
  span: number;
  /** While the plot is paused: a copy, so that it outlasts the recording, which goes on. */
  held?: { recording: Recording; to: number };
  hasOwnScales: boolean;
  trigger?: Trigger;
  triggeredAt?: number;
  /** `refused`: why the list is not sampled as it stands. */
  notices: Partial<Record<WatchNotice['kind'] | 'refused', string>>;
}

function fresh(): PlotState {
  const recording = new Recording();
  recording.keep(seriesOf(watchList()));
  return { recording, revision: 0, span: SPANS.usual, hasOwnScales: false, notices: {} };
}

export const usePlot = create<PlotState>(fresh);

export function viewOf({ recording, held, span }: PlotState): { shown: Recording; from: number; to: number } {
  const to = held?.to ?? Math.max(recording.end, recording.start + span);
  return { shown: held?.recording ?? recording, from: to - span, to };
}

export function setNotice(kind: keyof PlotState['notices'], text?: string): void {
  const { notices } = usePlot.getState();
  if (notices[kind] !== text) usePlot.setState({ notices: { ...notices, [kind]: text } });
}

/** Pauses, if the plot is running, and shows a stretch of time. */
export function show(from: number, to: number): void {
  const { held, recording } = usePlot.getState();
  const span = Math.min(SPANS.most, Math.max(SPANS.least, to - from));
  const copy = held?.recording ?? recording.copy();
  // Some of the recording stays in view.
  const end = Math.min(copy.end + 0.9 * span, Math.max(copy.start + 0.1 * span, (from + to + span) / 2));
  stopWaiting();
  usePlot.setState({ span, held: { recording: copy, to: end } });
}

export function togglePause(): void {
  const state = usePlot.getState();
  const { from, to } = viewOf(state);
  if (state.held) usePlot.setState({ held: undefined, triggeredAt: undefined });
  else show(from, to);
}

/** A paused plot keeps the moment `at` in its place, and a running one its newest. */
export function zoom(factor: number, at?: number): void {
  const state = usePlot.getState();
  const span = Math.min(SPANS.most, Math.max(SPANS.least, state.span * factor));
  const { from, to } = viewOf(state);
  const fixed = at ?? (from + to) / 2;
  if (state.held) show(fixed - ((fixed - from) * span) / state.span, fixed + ((to - fixed) * span) / state.span);
  else usePlot.setState({ span });
}

export function pan(share: number): void {
  const { from, to } = viewOf(usePlot.getState());
  show(from + share * (to - from), to + share * (to - from));
}

/** All of a paused plot, or the usual stretch of a running one. */
export function resetZoom(): void {
  const { held } = usePlot.getState();
  if (held) show(held.recording.start, held.recording.end);
  else usePlot.setState({ span: SPANS.usual });
}

export function clearPlot(): void {
  stopWaiting();
  usePlot.setState({ recording: fresh().recording, held: undefined, triggeredAt: undefined });
}

export function setTrigger(trigger: Trigger | undefined): void {
  stopWaiting();
  usePlot.setState(({ held }) => ({ trigger, triggeredAt: undefined, held: trigger ? undefined : held }));
}

/** Between a trigger and the pause, in which the second half of the view is recorded. */
let waiting: { timer: ReturnType<typeof setTimeout>; points: number } | undefined;

function stopWaiting(): void {
  clearTimeout(waiting?.timer);
  waiting = undefined;
}

function checkTrigger({ recording, trigger, triggeredAt, held, span }: PlotState): void {
  const series = trigger && recording.series.get(trigger.name);
  if (!series || held) return;
  const pauseAround = (time: number): void =>
    show(time - usePlot.getState().span / 2, time + usePlot.getState().span / 2);
  if (triggeredAt !== undefined) {
    const isFull = waiting !== undefined && ++waiting.points > MOST_POINTS / 2;
    if (isFull || recording.end >= triggeredAt + span / 2) pauseAround(triggeredAt);
    return;
  }
  const at = series.length - 1;
  const [before, now, time] = [series.values[at - 1], series.values[at], series.times[at]];
  const { edge, level } = trigger;
  const rises = edge !== 'falling' && before < level && now >= level;
  const falls = edge !== 'rising' && before > level && now <= level;
  if (!rises && !falls) return;
  // No more may come: the crossing can be the last thing that the firmware does.
  waiting = { timer: setTimeout(pauseAround, span / 2000 + GRACE_MS, time), points: 0 };
  usePlot.setState({ triggeredAt: time });
}

let isRedrawDue = false;

/** For after the series of these names have each got a point. */
export function recorded(names: { has(name: string): boolean }): void {
  const state = usePlot.getState();
  if (state.trigger && names.has(state.trigger.name)) checkTrigger(state);
  if (isRedrawDue) return;
  isRedrawDue = true;
  setTimeout(() => {
    isRedrawDue = false;
    usePlot.setState(({ revision }) => ({ revision: revision + 1 }));
  }, REDRAW_MS);
}

useWorkspace.subscribe(({ id, settings }, before) => {
  if (id !== before.id) {
    stopWaiting();
    usePlot.setState(fresh(), true);
  } else if (settings.watch !== before.settings.watch) {
    const { recording, trigger, revision } = usePlot.getState();
    recording.keep(seriesOf(watchList()));
    if (trigger && !recording.series.has(trigger.name)) setTrigger(undefined);
    usePlot.setState({ revision: revision + 1 });
  }
});
