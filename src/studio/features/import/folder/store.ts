import { create } from 'zustand';
import { connect, type FolderRecord } from '../../../../workspace/storage/database';
import { useWorkspace } from '../../../state/workspace';

interface FolderState {
  /** The open workspace's folder on disk. */
  link?: FolderRecord;
  /** Why it cannot be read now. After a reload the browser wants the user's leave again. */
  trouble?: string;
  /** How many files have changed there since they were read. */
  outsideChanges: number;
}

export const useFolder = create<FolderState>(() => ({ outsideChanges: 0 }));

async function loadLink(id: string): Promise<void> {
  useFolder.setState({ outsideChanges: 0 }, true);
  const link = await connect()
    .then((database) => database.get('folders', id))
    .catch(() => undefined);
  if (!link) return;
  const { watchFolder } = await import('./watch');
  if (useWorkspace.getState().id === id && !useFolder.getState().link) watchFolder(link);
}

export function followLinks(): void {
  useWorkspace.subscribe(({ id }, before) => {
    if (id !== before.id) void loadLink(id);
  });
}
