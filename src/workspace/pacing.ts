/** Long work in short turns, so that the page keeps answering and the user can cancel. */

const TURN_MS = 10;

/** Work that yields wherever it may pause. The command line runs it through; the page paces it. */
export type Job<Result> = Generator<void, Result, void>;

export function finish<Result>(job: Generator<unknown, Result, undefined>): Result {
  for (;;) {
    const step = job.next();
    if (step.done) return step.value;
  }
}

export interface Progress {
  stage: string;
  done: number;
  /** Absent while it is not known. */
  total?: number;
}

/** Timers are slowed to one a second in a hidden tab; messages are not. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

export class Pacer {
  progress: Progress = { stage: 'Starting', done: 0 };
  private turnStarted = performance.now();

  constructor(private readonly signal?: AbortSignal) {}

  begin(stage: string, total?: number): void {
    this.progress = { stage, done: 0, total };
  }

  /** Counts finished steps, ends the turn if it is over, and throws once the work is cancelled. */
  async step(steps = 1): Promise<void> {
    this.progress.done += steps;
    if (performance.now() - this.turnStarted > TURN_MS) {
      await nextTask();
      this.turnStarted = performance.now();
    }
    this.signal?.throwIfAborted();
  }

  async run<Result>(job: Job<Result>): Promise<Result> {
    for (;;) {
      const step = job.next();
      if (step.done) return step.value;
      await this.step(0);
    }
  }
}

/** Splits items into runs that are each quick to copy to storage or to a worker. */
export function* batches<Item>(
  items: Iterable<Item>,
  sizeOf: (item: Item) => number,
  mostItems = 100,
): Generator<Item[]> {
  const mostBytes = 2 ** 21;
  let batch: Item[] = [];
  let bytes = 0;
  for (const item of items) {
    batch.push(item);
    bytes += sizeOf(item);
    if (batch.length < mostItems && bytes < mostBytes) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}
