import { FolderSync } from 'lucide-react';
import type { ReactElement } from 'react';
import { plural } from '../../../../engine/words';
import { below } from '../../../../workspace/paths';
import { changedFiles } from '../../../../workspace/workspace';
import { runCommand } from '../../../state/command';
import { useWorkspace } from '../../../state/workspace';
import { ToneIcon } from '../../../ui/controls';
import { reviewFolder, saveToFolder } from './commands';
import { useFolder } from './store';

export function FolderStatus(): ReactElement | null {
  const { link, trouble, outsideChanges } = useFolder();
  const unwritten = useWorkspace((workspace) =>
    link ? changedFiles(workspace).filter(({ path }) => below(link.root, path)).length : 0,
  );
  if (!link) return null;
  const warning = trouble ?? (outsideChanges > 0 ? `${plural(outsideChanges, 'file')} changed on disk` : undefined);
  const command = warning || unwritten === 0 ? reviewFolder : saveToFolder;
  return (
    <button type="button" className="status-item" title={command.title} onClick={() => runCommand(command)}>
      {warning ? <ToneIcon tone="warning" /> : <FolderSync />}
      {link.handle.name}: {warning ?? (unwritten > 0 ? `${plural(unwritten, 'file')} to write` : 'up to date')}
    </button>
  );
}
