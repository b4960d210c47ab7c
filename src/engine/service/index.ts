import type { Workspace, WorkspaceChange } from '../../workspace/workspace';
import { type Progress, Session } from '../session';
import { loadHeaders } from './headers';
import { QUERIES } from './queries';

type AnyQuery = (session: Session, ...args: unknown[]) => unknown;

/** What the worker exposes to the page. */
export class EngineService {
  private session: Session | undefined;
  private headers: Promise<void> | undefined;
  private onProgress: ((progress: Progress) => void) | undefined;

  /** Holds a lock for as long as the worker lives, since no event tells a page that its worker has ended. */
  async start(lock: string, onProgress: (progress: Progress) => void): Promise<void> {
    this.onProgress = onProgress;
    if (!navigator.locks) return;
    await new Promise<void>((held) => navigator.locks.request(lock, () => new Promise(() => held())));
  }

  /** Comes before any text but that of the untouched sample. */
  needHeaders(): void {
    this.headers = loadHeaders();
  }

  open(workspace: Workspace): void {
    this.session?.close();
    this.session = new Session(workspace, (progress) => this.onProgress?.(progress));
  }

  change(change: WorkspaceChange): void {
    this.session?.change(change);
  }

  /** Answers from the newest text, which is compiled first if need be. */
  async query(name: keyof typeof QUERIES, args: unknown[]): Promise<unknown> {
    for (;;) {
      await this.headers;
      const { session } = this;
      if (!session) throw new Error('No workspace is open.');
      await session.settle();
      if (session !== this.session || !session.settled) continue;
      const answer = await (QUERIES[name] as AnyQuery)(session, ...args);
      session.lastAsked = performance.now();
      return answer;
    }
  }
}
