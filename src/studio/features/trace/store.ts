import { create } from 'zustand';
import type { Release } from '../../../host/target';
import type { TraceEvent } from '../../../host/trace/events';
import { liveTarget } from '../../state/connection';
import { sentence, useTarget } from '../../state/target';
import { messageOf } from '../../ui/notices';
import { TraceLog } from './log';

const REDRAW_MS = 150;

interface TraceState {
  log: TraceLog;
  /** Goes up when the log has changed, a few times a second at most. */
  revision: number;
  status: 'off' | 'starting' | 'on';
  problem?: string;
}

export const useTrace = create<TraceState>(() => ({ log: new TraceLog(), revision: 0, status: 'off' }));

let release: Release | undefined;
let isRedrawDue = false;

function record(event: TraceEvent): void {
  useTrace.getState().log.add(event);
  if (isRedrawDue) return;
  isRedrawDue = true;
  setTimeout(() => {
    isRedrawDue = false;
    useTrace.setState(({ revision }) => ({ revision: revision + 1 }));
  }, REDRAW_MS);
}

export async function startTrace(): Promise<void> {
  useTrace.setState({ status: 'starting', problem: undefined });
  try {
    release = await (await liveTarget())?.trace((event) => record(event));
    useTrace.setState({ status: release ? 'on' : 'off' });
  } catch (error) {
    useTrace.setState({ status: 'off', problem: sentence(messageOf(error)) });
  }
}

export async function stopTrace(): Promise<void> {
  const stop = release;
  release = undefined;
  useTrace.setState({ status: 'off' });
  await stop?.();
}

export const clearTrace = (): void => useTrace.setState({ log: new TraceLog() });

useTarget.subscribe(({ target }, before) => {
  if (before.target && target !== before.target) void stopTrace();
});
