import { Download, FilePlus, TextSearch } from 'lucide-react';
import type { Command } from '../../state/command';
import { showPanel } from '../../state/layout';
import { useEditor } from '../../state/tabs';
import { useWorkspace } from '../../state/workspace';
import { useFileTree } from './store';

const group = 'Files';
const activePath = (): string => useEditor.getState().active ?? '';

export const newFile: Command = {
  id: 'files.new',
  title: 'New File…',
  group,
  icon: FilePlus,
  run: async () => (await import('./actions')).newFile(),
};

export const fileCommands: Command[] = [
  newFile,

  {
    id: 'files.search',
    title: 'Search in Files',
    group,
    keys: 'Mod+Shift+F',
    icon: TextSearch,
    run() {
      useFileTree.setState({ searching: true });
      showPanel('side', 'files', { focus: true });
      document.querySelector<HTMLInputElement>('[data-panel-id=files] input')?.select();
    },
  },
  {
    id: 'files.download',
    title: 'Download This File',
    group,
    icon: Download,
    disabledReason: () => (useWorkspace.getState().files.has(activePath()) ? undefined : 'No file is open'),
    run: async () => (await import('./download')).downloadFiles([activePath()]),
  },
];
