/** Every stored workspace, so that room can be made, or a broken one removed, without leaving the open one. */
import { Download, Trash2 } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { describeSize } from '../../../workspace/limits';
import { deleteWorkspace, type Listed } from '../../../workspace/storage/records';
import { runCommand } from '../../state/command';
import { storedWorkspaces } from '../../state/open';
import { forgetView } from '../../state/remembered';
import { saveNow, tellOtherTabs, useWorkspace } from '../../state/workspace';
import { Badge, IconButton } from '../../ui/controls';
import { Dialog } from '../../ui/Dialog';
import { messageOf } from '../../ui/notices';
import type { DialogProps } from '../../ui/overlays';
import { confirm, Refusal } from '../../ui/prompts';
import { exportWorkspace } from './commands';
import { exportStored } from './export';

async function describeStorage(): Promise<string> {
  try {
    const [{ usage = 0, quota = 0 }, kept] = await Promise.all([
      navigator.storage.estimate(),
      navigator.storage.persisted(),
    ]);
    const promise = kept
      ? 'The browser keeps it until you clear the site’s data.'
      : 'The browser may clear it when the disk runs low, so export what you need to keep.';
    return `The Studio uses ${describeSize(usage)} of the ${describeSize(quota)} that it may store. ${promise}`;
  } catch {
    return 'The browser does not say how much it stores.';
  }
}

const look = async (): Promise<[Listed[], string]> => Promise.all([storedWorkspaces(), describeStorage()]);

export function StorageDialog({ onClose }: DialogProps): ReactElement {
  const openId = useWorkspace((workspace) => workspace.id);
  const [[workspaces, usage], setStorage] = useState<[Listed[], string]>([[], '']);
  const [refusal, setRefusal] = useState<string>();
  useEffect(() => void look().then(setStorage), []);
  const attempt = (work: Promise<void>): Promise<void> => work.catch((error) => setRefusal(messageOf(error)));

  async function remove({ id, name }: Listed): Promise<void> {
    const body = <p>Its files and settings are deleted from this browser. This cannot be undone.</p>;
    if (!(await confirm({ title: `Delete “${name}”?`, body, action: 'Delete' }))) return;
    await deleteWorkspace(id);
    tellOtherTabs(id);
    forgetView(id);
    await saveNow();
    setStorage(await look());
  }

  return (
    <Dialog title="Stored Workspaces" onClose={onClose}>
      <p className="hint">{usage}</p>
      <ul className="stored">
        {workspaces.map((listed) => (
          <li key={listed.id} className="row">
            <span className="grow ellipsis">{listed.name}</span>
            {listed.id === openId && <Badge tone="accent">open</Badge>}
            <span className="hint">
              {new Date(listed.savedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}
            </span>
            <IconButton
              label={`Export ${listed.name}`}
              icon={Download}
              onClick={() =>
                attempt(listed.id === openId ? runCommand(exportWorkspace) : exportStored(listed.id, listed.name))
              }
            />
            <IconButton
              label={`Delete ${listed.name}`}
              icon={Trash2}
              disabled={listed.id === openId}
              onClick={() => attempt(remove(listed))}
            />
          </li>
        ))}
      </ul>
      <Refusal text={refusal} />
    </Dialog>
  );
}
