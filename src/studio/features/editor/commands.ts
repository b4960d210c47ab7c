import { Redo2, Undo2 } from 'lucide-react';
import type { Command } from '../../state/command';
import { redoEdit, undoEdit, whyNoRedo, whyNoUndo } from '../../state/history';
import { closeTab, openFile, useEditor } from '../../state/tabs';
import { notify } from '../../ui/notices';

function whyNoTab(): string | undefined {
  return useEditor.getState().active === undefined ? 'No file is open' : undefined;
}

const undo: Command = {
  id: 'edit.undo',
  title: 'Undo',
  group: 'Edit',
  keys: 'Mod+Z',
  icon: Undo2,
  yieldsToText: true,
  disabledReason: whyNoUndo,
  run: () => undoEdit(),
};

export const editorCommands: Command[] = [
  undo,
  {
    id: 'edit.redo',
    title: 'Redo',
    group: 'Edit',
    keys: 'Mod+Shift+Z',
    icon: Redo2,
    yieldsToText: true,
    disabledReason: whyNoRedo,
    run: () => redoEdit(),
  },
  {
    id: 'edit.save',
    title: 'Save',
    group: 'Edit',
    keys: 'Mod+S',
    run: () => notify({ text: 'Every change is saved in this browser as you make it.' }),
  },
  {
    id: 'view.editor',
    title: 'Show Editor',
    group: 'View',
    keys: 'Alt+E',
    disabledReason: whyNoTab,
    run() {
      const { tabs, active } = useEditor.getState();
      const files = tabs.filter(({ view }) => !view);
      const file = files.find(({ id }) => id === active) ?? files.at(-1);
      if (file) openFile(file.id, { focus: true, preview: file.preview });
    },
  },
  {
    id: 'view.closeTab',
    title: 'Close Tab',
    group: 'View',
    keys: 'Alt+W',
    disabledReason: whyNoTab,
    run: () => closeTab(useEditor.getState().active ?? ''),
  },
];
