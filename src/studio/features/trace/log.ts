/** The newest trace events, within a bound, as rows: a call and its return are one. */
import { brief, briefList, type Json } from '../../../host/core/json';
import type { TraceEvent } from '../../../host/trace/events';
import type { Job } from '../../../workspace/pacing';
import { CSV_START, csvText } from '../../ui/csv';

type Return = Extract<TraceEvent, { kind: 'return' }>;

export interface TraceRow {
  /** Counts the events that have come. */
  id: number;
  event: TraceEvent;
  end?: { id: number; event: Return };
  /** Roughly, the characters that it holds. */
  weight: number;
  /** For the filter, once that has needed it. */
  searched?: string;
}

export const MOST_ROWS = 50_000;
const MOST_WEIGHT = 16_000_000;
const ROWS_A_STEP = 500;

function weightOf(value: unknown): number {
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? value.length : 4;
  let weight = 8;
  for (const key in value) weight += weightOf((value as Record<string, unknown>)[key]);
  return weight;
}

export const nameOf = ({ event }: TraceRow): string =>
  'name' in event ? event.name : event.kind === 'log' ? event.level : '';

function resultText({ return: returned = null, out = {} }: Return): string {
  const parts = [returned === null ? '' : brief(returned), briefList(out)].filter(Boolean);
  return parts.length > 0 ? ` → ${parts.join(', ')}` : '';
}

const optional = (value: Json | undefined): string => (value === undefined ? '' : brief(value));

export function detailsOf({ event, end }: TraceRow): string {
  switch (event.kind) {
    case 'call':
    case 'message':
      return `(${briefList(event.arguments)})${end ? resultText(end.event) : ' …'}`;
    case 'return':
      return `returned${resultText(event)}`;
    case 'tracepoint':
      return event.text ?? optional(event.payload);
    case 'testpoint':
      return optional(event.data);
    case 'log':
      return event.text;
    case 'dropped':
      return `The target dropped ${event.count.toLocaleString('en')} here: its queue was full.`;
  }
}

export class TraceLog {
  rows: TraceRow[] = [];
  /** In events. Every one that the target made is kept, or is counted as one of the two kinds of dropped. */
  readonly counts = { kept: 0, droppedByTarget: 0, droppedHere: 0 };
  private lastId = 0;
  private weight = 0;
  private readonly open = new Map<number, TraceRow>();

  add(event: TraceEvent): void {
    const id = ++this.lastId;
    const weight = weightOf(event);
    this.weight += weight;
    if (event.kind === 'dropped') this.counts.droppedByTarget += event.count;
    else this.counts.kept++;
    const call = event.kind === 'return' ? this.open.get(event.sequence) : undefined;
    if (call && event.kind === 'return' && event.duration !== undefined) {
      this.open.delete(event.sequence);
      Object.assign(call, { end: { id, event }, weight: call.weight + weight, searched: undefined });
    } else {
      const row = { id, event, weight, end: undefined, searched: undefined };
      this.rows.push(row);
      if ('arguments' in event) this.open.set(event.sequence, row);
    }
    if (this.rows.length > MOST_ROWS || this.weight > MOST_WEIGHT) this.trim();
  }

  /** Every word must be in the row, and none that starts with a minus. */
  *matching(filter: string, kind: string): Job<TraceRow[]> {
    const words = filter
      .toLowerCase()
      .split(/\s+/)
      .filter((word) => word && word !== '-');
    const matches = (row: TraceRow): boolean => {
      if (kind && row.event.kind !== kind) return false;
      if (words.length > 0) row.searched ??= `${nameOf(row)} ${detailsOf(row)}`.toLowerCase();
      return words.every((word) =>
        /^-\D/.test(word) ? !row.searched?.includes(word.slice(1)) : row.searched?.includes(word),
      );
    };
    const found: TraceRow[] = [];
    for (const [index, row] of this.rows.slice().entries()) {
      if (matches(row)) found.push(row);
      if (index % ROWS_A_STEP === ROWS_A_STEP - 1) yield;
    }
    return found;
  }

  /** A tenth goes at a time, so that a flood does not move the whole list for each event. */
  private trim(): void {
    let count = 0;
    while (this.rows.length - count > 0.9 * MOST_ROWS || this.weight > 0.9 * MOST_WEIGHT) {
      const row = this.rows[count++];
      const { event, end } = row;
      const events = event.kind === 'dropped' ? 0 : end ? 2 : 1;
      this.weight -= row.weight;
      this.counts.kept -= events;
      this.counts.droppedHere += events;
      if ('arguments' in event && this.open.get(event.sequence) === row) this.open.delete(event.sequence);
    }
    this.rows = this.rows.slice(count);
  }
}

/** In the order in which they came. */
export const eventsOf = (rows: readonly TraceRow[]): TraceEvent[] =>
  rows
    .flatMap((row) => (row.end ? [row, row.end] : [row]))
    .sort((a, b) => a.id - b.id)
    .map(({ event }) => event);

/** As `scl trace` prints them. */
export function* jsonLines(rows: readonly TraceRow[]): Generator<string> {
  for (const event of eventsOf(rows)) yield `${JSON.stringify(event)}\n`;
}

export function* csvLines(rows: readonly TraceRow[]): Generator<string> {
  yield `${CSV_START}time_us,duration_us,context,depth,kind,name,details,source\r\n`;
  for (const row of rows) {
    const { time, context, depth, kind } = row.event;
    const source = 'file' in row.event ? `${row.event.file}:${row.event.line}` : '';
    const texts = [nameOf(row), detailsOf(row), source].map(csvText);
    yield `${[time, row.end?.event.duration ?? '', context, depth, kind, ...texts].join(',')}\r\n`;
  }
}
