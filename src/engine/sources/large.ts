/** A source is parsed in one go, which for an amalgamation takes seconds. So a large one is read by a second worker. */
import { type Remote, wrap } from 'comlink';
import type { Source } from '../../effects';
import { batches, nextTask } from '../../workspace/pacing';
import { differences, type Files, NO_FILES, type Workspace } from '../../workspace/workspace';
import type { SourceService } from './service';

const LARGE_BYTES = 2 ** 19;
const FUNCTIONS_AT_ONCE = 100;

class SecondWorker {
  readonly worker = new Worker(new URL('../../../workers/sources.ts', import.meta.url), { type: 'module' });
  readonly failure = new Promise<never>((_, reject) => this.worker.addEventListener('error', reject));
  private readonly service: Remote<SourceService> = wrap(this.worker);
  private readonly known = new Map<string, Source>();
  private sent: Files = NO_FILES;

  constructor(readonly workspaceId: string) {}

  async read({ files, settings }: Workspace, path: string): Promise<Source | undefined> {
    for (const part of batches(differences(this.sent, files), ([, bytes]) => bytes?.length ?? 0)) {
      void this.service.write(part);
      await nextTask();
    }
    this.sent = files;
    const head = await this.service.read(path, settings.compile);
    if (!head) return this.known.get(path);
    const source: Source = { ...head, functions: [] };
    for (let start = 0; start === source.functions.length; start += FUNCTIONS_AT_ONCE)
      source.functions.push(...(await this.service.functions(path, start, FUNCTIONS_AT_ONCE)));
    this.known.set(path, source);
    return source;
  }
}

let second: SecondWorker | undefined;
let queue: Promise<Source | undefined> = Promise.resolve(undefined);

function stop(): undefined {
  second?.worker.terminate();
  second = undefined;
}

export const isLarge = ({ files }: Workspace, path: string): boolean => (files.get(path)?.length ?? 0) > LARGE_BYTES;

/** Undefined if the second worker fails. The caller then reads the source itself. */
export function readLarge(workspace: Workspace, path: string): Promise<Source | undefined> {
  queue = queue
    .then(() => {
      if (second?.workspaceId !== workspace.id) stop();
      second ??= new SecondWorker(workspace.id);
      return Promise.race([second.read(workspace, path), second.failure]);
    })
    .catch(stop);
  return queue;
}
