import { CallError } from '../core/errors';

export interface WaitOptions {
  /** In milliseconds. */
  timeout?: number;
  signal?: AbortSignal;
}

/** Counts only the time in which the line is silent: "Time-outs" in docs/protocol.md. */
export interface Clock {
  /** Starts a time-out. The function gives the milliseconds after which to ask again, and 0 or less at the end. */
  countDown(timeout: number): () => number;
}

/** The longest that a timer can run. */
const LONGEST = 2 ** 31 - 1;

/** A promise with a time-out, which can be cancelled. */
export class Wait<T> {
  readonly promise: Promise<T>;
  resolve!: (value: T) => void;
  reject!: (error: unknown) => void;
  private timer?: ReturnType<typeof setTimeout>;
  private holds = 0;

  /** `what` goes before "within 5 s". */
  constructor(
    private readonly what: string,
    private readonly timeout: number,
    signal?: AbortSignal,
    private readonly clock?: Clock,
  ) {
    const cancel = (): void => this.reject(new CallError('CANCELLED'));
    this.promise = new Promise<T>((resolve, reject) => Object.assign(this, { resolve, reject })).finally(() => {
      this.hold();
      signal?.removeEventListener('abort', cancel);
    });
    signal?.addEventListener('abort', cancel);
    if (signal?.aborted) cancel();
    this.restart();
  }

  /** Stops the clock. It starts afresh when each hold has been released. */
  hold(): void {
    this.holds++;
    clearTimeout(this.timer);
  }

  release(): void {
    this.holds--;
    this.restart();
  }

  restart(): void {
    clearTimeout(this.timer);
    if (this.holds > 0 || this.timeout > LONGEST) return;
    const timeLeft = this.clock?.countDown(this.timeout);
    const expire = (): void => {
      const left = timeLeft?.() ?? 0;
      if (left > 0) this.timer = setTimeout(expire, Math.min(left, LONGEST));
      else this.reject(new CallError('TIMEOUT', `timed out: ${this.what} within ${this.timeout / 1000} s`));
    };
    this.timer = setTimeout(expire, this.timeout);
  }
}

export function limited<T>(work: Promise<T>, what: string, timeout: number, signal?: AbortSignal): Promise<T> {
  const wait = new Wait<T>(what, timeout, signal);
  work.then(wait.resolve, wait.reject);
  return wait.promise;
}
