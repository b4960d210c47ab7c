/** Trace events and samples in the JSON trace format, which Perfetto and chrome://tracing open. */
import type { TraceEvent } from './events';

export const contextName = (context: number): string => ['main', 'interrupt'][context] ?? `thread ${context - 1}`;

/** What a counter's track needs of a sample. */
export interface Counts {
  time: number;
  numbers: Record<string, number>;
  lost?: number;
}

/** `parent` is the call around it, if that began at the same time. `tied` has the slices of those that it is parent to. */
type Call = Extract<TraceEvent, { arguments: unknown }> & { parent?: Call; tied: object[] };

const PROCESS = 1;
/** A call whose return has not come after this many others is written without an end. */
const MOST_OPEN = 4096;

/** Gives the file in pieces, so that a long trace need not be held. */
export class PerfettoWriter {
  private readonly open = new Map<number, Call>();
  /** By context. */
  private readonly innermost = new Map<number, Call | undefined>();
  private isBegun = false;

  event(event: TraceEvent): string {
    const { context, time } = event;
    const tid = context + 1;
    const entries: object[] = [];
    if (!this.innermost.has(context)) {
      entries.push({ ph: 'M', name: 'thread_name', tid, args: { name: contextName(context) } });
      this.innermost.set(context, undefined);
    }
    const call = 'sequence' in event ? this.open.get(event.sequence) : undefined;
    if ('sequence' in event) this.open.delete(event.sequence);
    if (call && event.kind === 'return' && event.duration !== undefined) {
      const args = { arguments: call.arguments, return: event.return, out: event.out };
      const slices = [{ ph: 'X', ...this.start(call), dur: Math.max(0, event.duration), args }, ...call.tied];
      const { parent } = call;
      this.innermost.set(context, parent);
      // Of two slices with the same times, as a coarse clock gives, Perfetto takes the first for the outer.
      if (!parent || this.open.get(parent.sequence) !== parent || parent.tied.length > MOST_OPEN)
        return this.text([...entries, ...slices]);
      parent.tied.push(...slices);
      return this.text(entries);
    }
    if (call) entries.push(...this.unreturned(call));
    if ('arguments' in event) {
      const outer = this.innermost.get(context);
      const begun = {
        ...event,
        tied: [],
        parent: outer?.time === time && outer.depth < event.depth ? outer : undefined,
      };
      this.open.set(event.sequence, begun);
      this.innermost.set(context, begun);
      const [oldest] = this.open.values();
      if (this.open.size > MOST_OPEN && this.open.delete(oldest.sequence)) entries.push(...this.unreturned(oldest));
    } else {
      const { kind, time: _time, context: _context, depth: _depth, ...args } = event;
      const name = event.kind === 'dropped' ? `${event.count} dropped` : 'name' in event ? event.name : event.text;
      entries.push({ ph: 'i', s: kind === 'dropped' ? 'p' : 't', cat: kind, name, ts: time, tid, args });
    }
    return this.text(entries);
  }

  sample({ time: ts, numbers, lost }: Counts): string {
    const counters = Object.entries(numbers)
      .filter(([, value]) => Number.isFinite(value))
      .map(([name, value]) => ({ ph: 'C', name, ts, args: { value } }));
    return this.text([
      ...(lost ? [{ ph: 'i', s: 'p', cat: 'dropped', name: `${lost} samples lost`, ts }] : []),
      ...counters,
    ]);
  }

  end(): string {
    return `${this.text([...this.open.values()].flatMap((call) => this.unreturned(call)))}\n]}\n`;
  }

  private start({ name, kind, time, context }: Call): object {
    return { cat: kind, name, ts: time, tid: context + 1 };
  }

  /** A mark and not an open slice, which would take in all that follows. */
  private unreturned(call: Call): object[] {
    return [
      { ph: 'i', s: 't', ...this.start(call), args: { arguments: call.arguments, returned: false } },
      ...call.tied,
    ];
  }

  private text(entries: object[]): string {
    const process = { ph: 'M', name: 'process_name', pid: PROCESS, args: { name: 'Target' } };
    const head = this.isBegun ? '' : `{"traceEvents": [\n${JSON.stringify(process)}`;
    this.isBegun = true;
    return head + entries.map((entry) => `,\n${JSON.stringify({ ...entry, pid: PROCESS })}`).join('');
  }
}

export function perfettoJson(events: Iterable<TraceEvent>, samples: Iterable<Counts> = []): string {
  const writer = new PerfettoWriter();
  const pieces = [
    ...Array.from(events, (each) => writer.event(each)),
    ...Array.from(samples, (each) => writer.sample(each)),
  ];
  return pieces.join('') + writer.end();
}
