/** The page's end of the worker. It keeps the worker's copy of the workspace current, and replaces a dead worker. */
import { proxy, type Remote, wrap } from 'comlink';
import type { EngineService } from '../../engine/service';
import type { Queries } from '../../engine/service/queries';
import type { Progress } from '../../engine/session';
import type { Workspace } from '../../workspace/workspace';
import { send } from './send';
import { isCurrent, useWorkspace } from './workspace';

const MOST_ATTEMPTS = 3;

interface WorkerListener {
  onProgress(progress: Progress): void;
  /** A worker that had answered has ended, and its successor knows nothing yet. */
  onRestart(): void;
}

let listener: WorkerListener | undefined;

export function listenToWorker(next: WorkerListener): void {
  listener = next;
  // It loads while the workspace is read.
  connection ??= new Connection();
}

class WorkerDied extends Error {}

class Connection {
  private readonly worker = new Worker(new URL('../../../workers/engine.ts', import.meta.url), { type: 'module' });
  private readonly service: Remote<EngineService> = wrap(this.worker);
  private readonly waiting = new Set<(error: Error) => void>();
  private sent: Workspace | undefined;
  private sending: Promise<unknown> = Promise.resolve();
  private served = false;

  constructor() {
    const lock = `scl-engine-${Math.random()}`;
    this.worker.addEventListener('error', (event) => this.end(event.message ?? 'it could not be loaded'));
    void this.service
      .start(
        lock,
        proxy((progress: Progress) => listener?.onProgress(progress)),
      )
      .then(() => navigator.locks?.request(lock, () => this.end('it ended unexpectedly')));
  }

  query(name: keyof Queries, args: unknown[]): Promise<unknown> {
    this.sendWorkspace();
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      void this.sending
        .then(() => this.service.query(name, args))
        .then(resolve, reject)
        .finally(() => {
          this.served = true;
          this.waiting.delete(reject);
        });
    });
  }

  sendWorkspace(): void {
    const workspace = useWorkspace.getState();
    const { sent } = this;
    if (sent && isCurrent(sent)) return;
    this.sending = this.sending.then(() => send(this.service, sent, workspace));
    this.sent = workspace;
  }

  end(cause: string): void {
    if (connection !== this) return;
    connection = undefined;
    this.worker.terminate();
    for (const reject of this.waiting) reject(new WorkerDied(`The compiler stopped: ${cause}.`));
    // One that never answered is left to its callers, who give up after a few attempts.
    if (this.served) listener?.onRestart();
  }
}

let connection: Connection | undefined;

async function query(name: keyof Queries, args: unknown[]): Promise<unknown> {
  for (let attempt = 1; ; attempt++) {
    connection ??= new Connection();
    try {
      return await connection.query(name, args);
    } catch (error) {
      if (!(error instanceof WorkerDied) || attempt === MOST_ATTEMPTS) throw error;
    }
  }
}

/** Tells a running compile that the text has moved on, so that it starts over. */
export function sendWorkspace(): void {
  connection?.sendWorkspace();
}

export function restartWorker(): void {
  connection?.end('it was restarted');
}

/** The queries of `engine/service/queries.ts`, each without its first parameter. */
export const engine = new Proxy({} as Queries, {
  get:
    (_, name: keyof Queries) =>
    (...args: unknown[]) =>
      query(name, args),
});
