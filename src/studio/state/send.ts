import type { Remote } from 'comlink';
import type { EngineService } from '../../engine/service';
import { batches, nextTask } from '../../workspace/pacing';
import { changeBetween, NO_FILES, type Workspace } from '../../workspace/workspace';
import { isUntouchedSample } from './workspace';

/** Brings the worker from `sent` to `workspace`. An SDK goes in many messages, since copying it in one stalls the page. */
export async function send(
  service: Remote<EngineService>,
  sent: Workspace | undefined,
  workspace: Workspace,
): Promise<void> {
  // A setting can name a header too.
  if (sent || !isUntouchedSample(workspace)) void service.needHeaders();
  const before =
    sent?.id === workspace.id ? sent : { ...workspace, files: NO_FILES, originals: NO_FILES, topLevel: [] };
  if (before !== sent) void service.open(before);
  const { write = NO_FILES, originals: _unused, ...rest } = changeBetween(before, workspace);
  const parts = [...batches(write, ([, bytes]) => bytes.length)];
  for (const part of parts.slice(0, -1)) {
    void service.change({ write: new Map(part) });
    await nextTask();
  }
  void service.change({ ...rest, write: new Map(parts.at(-1)) });
}
