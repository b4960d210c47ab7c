/** One session's calls in both directions, as bytes: "Sessions" in docs/protocol.md. */
import { Header } from '../../wire/protocol';
import { NO_BYTES, Reader, Writer } from '../codec/bytes';
import { CallError, errorOfStatus, HandedBack, isStatus, STATUSES } from '../core/errors';
import type { Line } from './line';
import { printable } from './plain-text';
import { limited, Wait } from './waiting';

const TAGS = 64;
const TYPE = 0xc0;
/** A person may be typing the answer. The target has its own, usually shorter, limit. */
const ANSWER_TIMEOUT = 600_000;

export const callId = (operation: number, subject = 0): number => operation * 2 ** 24 + subject;

/** Answers a call from the target with its response, or throws. */
export type Server = (id: number, command: Reader, signal: AbortSignal) => Promise<Uint8Array>;

export interface RequestOptions {
  timeout: number;
  signal?: AbortSignal;
  /** Takes the reports that come while the call is open. Each restarts its time-out. */
  onReport?(report: Reader): void;
}

interface Request extends RequestOptions {
  id: number;
  body: Uint8Array;
  wait: Wait<Reader>;
}

export class Session {
  private readonly queue = new Set<Request>();
  private readonly open = new Map<number, Request>();
  /** By tag, the ids of calls that were given up, and that the target may still answer. */
  private readonly overdue = new Map<number, number>();
  private readonly serving = new Set<AbortController>();
  private lastTag = 0;
  private targetsTag = 0;
  private ended?: CallError;

  constructor(
    private readonly line: Line,
    private readonly server: Server,
  ) {}

  get isIdle(): boolean {
    return this.open.size + this.queue.size + this.serving.size === 0;
  }

  /** The target may be stuck in a call that was given up. */
  get isUnsure(): boolean {
    return this.overdue.size > 0;
  }

  async request(id: number, command: Uint8Array = NO_BYTES, options: RequestOptions): Promise<Reader> {
    if (this.ended) throw this.ended;
    if (options.signal?.aborted) throw new CallError('CANCELLED');
    const writer = new Writer();
    writer.count(id);
    writer.raw(command.length, command);
    const wait = new Wait<Reader>('the target did not answer', options.timeout, options.signal, this.line);
    const request = { ...options, id, body: writer.bytes, wait };
    // The time starts when it is sent. Those ahead of it have their own limits.
    wait.hold();
    this.queue.add(request);
    this.advance();
    try {
      return await wait.promise;
    } finally {
      this.queue.delete(request);
      for (const [tag, other] of this.open) if (other === request && this.open.delete(tag)) this.overdue.set(tag, id);
      this.advance();
    }
  }

  /** The id of the call that a frame with this header would answer. */
  answeredBy(header: number): number | undefined {
    return this.open.get(header % TAGS)?.id ?? this.overdue.get(header % TAGS);
  }

  receive(header: number, body: Uint8Array): void {
    const [type, tag] = [header & TYPE, header % TAGS];
    if (header === Header.report) {
      const request = [...this.open.values()].findLast(({ onReport }) => onReport);
      request?.wait.restart();
      request?.onReport?.(new Reader(body));
    } else if (type === Header.call) void this.serve(tag, new Reader(body));
    else if (type === Header.return || type === Header.fail) {
      const request = this.open.get(tag);
      this.open.delete(tag);
      this.overdue.delete(tag);
      if (type === Header.return) request?.wait.resolve(new Reader(body));
      else request?.wait.reject(errorOfStatus(body[0], printable(new TextDecoder().decode(body.subarray(1)))));
    }
  }

  end(error: CallError): void {
    this.ended ??= error;
    for (const { wait } of [...this.open.values(), ...this.queue]) wait.reject(error);
    for (const controller of this.serving) controller.abort();
    this.open.clear();
    this.queue.clear();
  }

  /** A small target has room for one call, and for one more each time that it calls back. */
  private advance(): void {
    for (const request of this.queue) {
      if (this.open.size > this.serving.size) return;
      this.queue.delete(request);
      const tag = this.freeTag();
      if (tag === undefined)
        request.wait.reject(new CallError('BUSY', 'the target has left too many calls unanswered'));
      else {
        this.open.set(tag, request);
        this.line.send(Header.call + tag, request.body);
        request.wait.release();
      }
    }
  }

  private freeTag(): number | undefined {
    for (let tries = 0; tries < TAGS; tries++) {
      const tag = ++this.lastTag % TAGS;
      // If an echo is lost, a frame of the target's with the same bytes passes for it. With other tags none has them.
      if (this.line.isEchoing && (tag + TAGS - this.targetsTag) % TAGS < TAGS / 2) continue;
      if (!this.open.has(tag) && !this.overdue.has(tag)) return tag;
    }
    return undefined;
  }

  private async serve(tag: number, command: Reader): Promise<void> {
    this.targetsTag = tag;
    const controller = new AbortController();
    const { signal } = controller;
    // The calls that led to this one are alive for as long as the host takes over it.
    const waiting = [...this.open.values()];
    for (const { wait } of waiting) wait.hold();
    this.serving.add(controller);
    this.advance();
    try {
      const response = await limited(
        this.server(command.count(), command, signal),
        'no answer',
        ANSWER_TIMEOUT,
        signal,
      );
      if (!this.ended) this.line.send(Header.return + tag, response);
    } catch (error) {
      const status = error instanceof CallError && isStatus(error.code) ? error.code : 'EXCEPTION';
      const number = error instanceof HandedBack ? error.status : STATUSES[status][0];
      if (!this.ended) this.line.send(Header.fail + tag, Uint8Array.of(number));
    }
    controller.abort();
    this.serving.delete(controller);
    for (const { wait } of waiting) wait.release();
  }
}
