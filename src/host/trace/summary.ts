import type { TraceEvent } from './events';

/** Times are in microseconds, over the calls whose return was seen. They include the calls inside. */
export interface FunctionSummary {
  name: string;
  calls: number;
  returned: number;
  total: number;
  least?: number;
  mean?: number;
  greatest?: number;
}

export class TraceSummary {
  private readonly byName = new Map<string, FunctionSummary>();

  add(event: TraceEvent): void {
    if (!('sequence' in event)) return;
    const { name } = event;
    const own = this.byName.get(name) ?? { name, calls: 0, returned: 0, total: 0 };
    this.byName.set(name, own);
    // A return with no duration is that of a call whose own event was dropped.
    if (event.kind !== 'return' || event.duration === undefined) own.calls++;
    else if (event.duration >= 0) {
      own.total += event.duration;
      own.mean = own.total / ++own.returned;
      own.least = Math.min(own.least ?? Infinity, event.duration);
      own.greatest = Math.max(own.greatest ?? 0, event.duration);
    }
  }

  /** The greatest total first. */
  get functions(): FunctionSummary[] {
    return [...this.byName.values()].sort((a, b) => b.total - a.total || b.calls - a.calls);
  }
}
