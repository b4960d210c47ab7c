/** "Events" in docs/protocol.md. */

import { asTraced } from '../../wire/calls';
import { EventKind } from '../../wire/protocol';
import { NO_BYTES, Reader } from '../codec/bytes';
import type { Cell } from '../codec/cells';
import { Exchange } from '../codec/exchange';
import type { Context } from '../codec/scalars';
import { Show } from '../codec/show';
import { Transfer } from '../codec/transfer';
import { CallError, hasCode } from '../core/errors';
import { type Json, toHex, type Values } from '../core/json';
import { formatPoint } from './format';

export type Level = 'error' | 'warning' | 'info';
export const levelOf = (number: number): Level => (number === 1 ? 'error' : number === 2 ? 'warning' : 'info');

interface Stamp {
  /** In microseconds, by the target's clock. */
  time: number;
  /** 0 on bare metal, 1 in an interrupt, and 2 or more for each thread. */
  context: number;
  /** How many traced calls are open around it. */
  depth: number;
}

interface Source {
  file: string;
  line: number;
}

export type TraceEvent = Stamp &
  (
    | { kind: 'call' | 'message'; name: string; sequence: number; arguments: Values }
    /** Of a call or a message. If its call was dropped, it has no values. `duration` is in microseconds. */
    | { kind: 'return'; name: string; sequence: number; duration?: number; return?: Json; out?: Values }
    | { kind: 'tracepoint'; name: string; payload?: Json; text?: string }
    | ({ kind: 'testpoint'; name: string; data?: Json } & Source)
    | ({ kind: 'log'; level: Level; text: string } & Source)
    | { kind: 'dropped'; count: number }
  );

/** A call whose return was dropped is forgotten after this many others. */
const MOST_OPEN = 1024;

/** `id` is the first number that the kind has: a SUID, a trace point's id, a line or a count. */
type Head = Record<'kind' | 'time' | 'context' | 'id' | 'sequence', number>;

const BATCH = 0x80;
const INDEX_MASK = 0x7fff;
const Mark = { kind: 0x07, hasPayload: 0x08, isRepeat: 0x10, contextShift: 5 } as const;

/** Asks for events in batches, or else singly, as firmware of the first release sends them. */
export const startEvents = (ask: (command: Uint8Array) => Promise<unknown>): Promise<unknown> =>
  ask(Uint8Array.of(2)).catch((error) => (hasCode(error, 'MALFORMED') ? ask(Uint8Array.of(1)) : Promise.reject(error)));

export class TraceDecoder {
  /** Of the next event in a batch. */
  private index = 0;
  private readonly open = new Map<number, { exchange: Exchange; time: number; depth: number }>();
  private readonly depths = new Map<number, number>();
  /** By context, the sequence number of the last call at each depth. */
  private readonly paths = new Map<number, number[]>();

  constructor(private readonly context: Context) {}

  /** The events of a frame. One that cannot be read counts as dropped. One of a later release's kinds gives nothing. */
  *read(reader: Reader): Iterable<TraceEvent> {
    const kind = reader.byte();
    if (kind >= BATCH) return yield* this.batch((kind - BATCH) * 256 + reader.byte(), reader);
    const [time, context] = [reader.count(), reader.count()];
    if (kind > EventKind.log) return;
    const id = reader.count();
    const sequence = kind === EventKind.call || kind === EventKind.return ? reader.count() : 0;
    yield* this.orDropped({ kind, time, context, id, sequence }, reader);
  }

  private *batch(index: number, reader: Reader): Iterable<TraceEvent> {
    let lost = (index - this.index) & INDEX_MASK;
    let [time, id, sequence] = [0n, 0n, 0n];
    for (this.index = index; reader.left > 0; lost = 0) {
      const marks = reader.count();
      time ^= reader.unsigned();
      if (!(marks & Mark.isRepeat)) {
        id ^= reader.unsigned();
        sequence ^= reader.unsigned();
      }
      const payload = new Reader(marks & Mark.hasPayload ? reader.raw(reader.count()) : NO_BYTES);
      const head = { time: Number(time), context: marks >>> Mark.contextShift, sequence: Number(sequence) };
      this.index++;
      if (lost) {
        // A lost call may have taken over the number of an open one.
        this.open.clear();
        yield* this.orDropped({ ...head, kind: EventKind.dropped, id: lost }, payload);
      }
      yield* this.orDropped({ ...head, kind: marks & Mark.kind, id: Number(id) }, payload);
    }
  }

  private orDropped(head: Head, reader: Reader): TraceEvent[] {
    const { time, context } = head;
    const stamp = { time, context, depth: this.depths.get(context) ?? 0 };
    try {
      const event = this.event(head, stamp, reader);
      return event ? [event] : [];
    } catch (error) {
      if (!(error instanceof CallError)) throw error;
      return [{ kind: 'dropped', ...stamp, count: 1 }];
    }
  }

  private event(head: Head, stamp: Stamp, reader: Reader): TraceEvent | undefined {
    switch (head.kind) {
      case EventKind.dropped:
        // Returns may be among them, and the depth must not creep.
        this.depths.clear();
        return { kind: 'dropped', ...stamp, depth: 0, count: head.id };
      case EventKind.call:
      case EventKind.return:
        return this.call(head, stamp, reader);
      case EventKind.tracePoint:
        return this.tracePoint(head.id, stamp, reader);
      case EventKind.testPoint: {
        const [line, file, name, form] = [head.id, reader.string(), reader.string(), reader.byte()];
        const data = form === 1 ? { hex: toHex(reader.raw(reader.count())) } : form === 2 ? reader.string() : undefined;
        return { kind: 'testpoint', ...stamp, name, data, file, line };
      }
      case EventKind.log: {
        const [line, file, level] = [head.id, reader.string(), levelOf(reader.byte())];
        return { kind: 'log', ...stamp, level, text: reader.string(), file, line };
      }
      default:
        return undefined;
    }
  }

  private call({ kind, id, sequence }: Head, stamp: Stamp, reader: Reader): TraceEvent {
    const entry = this.context.catalog.bySuid.get(id);
    if (!entry) throw new CallError('UNKNOWN');
    const { name } = entry;
    if (kind === EventKind.call) {
      // The target gives a call the number of one that never returned, once it finds that longjmp has left that one.
      const path = this.paths.get(stamp.context) ?? [];
      const left = this.open.get(sequence);
      if (left && left.depth < stamp.depth && path[left.depth] === sequence) stamp.depth = left.depth;
      if (stamp.depth < MOST_OPEN) path[stamp.depth] = sequence;
      this.paths.set(stamp.context, path);
      this.open.delete(sequence);
      const exchange = new Exchange(this.context, asTraced(this.context.catalog.database, entry), true);
      const args = exchange.readCommand(reader);
      this.open.set(sequence, { exchange, time: stamp.time, depth: stamp.depth });
      if (this.open.size > MOST_OPEN) this.open.delete(this.open.keys().next().value ?? 0);
      this.depths.set(stamp.context, stamp.depth + 1);
      return { kind: entry.message ? 'message' : 'call', ...stamp, name, sequence, arguments: args };
    }
    const call = this.open.get(sequence);
    if (call?.exchange.entry.name !== name) return { kind: 'return', ...stamp, name, sequence };
    this.open.delete(sequence);
    this.depths.set(stamp.context, call.depth);
    const result = call.exchange.readResponse(reader);
    return { kind: 'return', ...stamp, depth: call.depth, name, sequence, duration: stamp.time - call.time, ...result };
  }

  private tracePoint(id: number, stamp: Stamp, reader: Reader): TraceEvent {
    const { catalog } = this.context;
    const point = catalog.tracePoints.get(id);
    if (!point) throw new CallError('UNKNOWN');
    const cell: Cell = {};
    let payload: Json | undefined;
    if (point.payload !== undefined) {
      new Transfer(catalog, reader).value(point.payload, cell, 'command');
      payload = new Show(this.context, true).value(point.payload, cell, 'command');
    }
    const { time, context, depth } = stamp;
    return {
      kind: 'tracepoint',
      time,
      context,
      depth,
      name: point.name,
      payload,
      text: formatPoint(catalog, point, cell),
    };
  }
}
