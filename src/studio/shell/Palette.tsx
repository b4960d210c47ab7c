import { type ReactElement, useMemo, useState } from 'react';
import {
  Autocomplete,
  Dialog,
  Input,
  ListBox,
  ListBoxItem,
  Modal,
  ModalOverlay,
  Text,
  TextField,
} from 'react-aria-components';
import { matcherOf } from '../../engine/words';
import { allCommands } from '../state/command';
import { revealNode } from '../state/interfaces';
import { openFile } from '../state/tabs';
import { useQuery } from '../state/useQuery';
import { engine } from '../state/worker';
import type { DialogProps, MenuItem } from '../ui/overlays';
import '../ui/overlays.css';
import { menuItemOf } from '../state/command';
import { useWorkspace } from '../state/workspace';
import './palette.css';

const MOST_FILES = 20;

type Entry = MenuItem & { id: string; group: string };

function commandEntries(search: string): Entry[] {
  return allCommands()
    .filter(({ title, group }) => matcherOf(search)(`${title} ${group}`))
    .map((command) => ({ ...menuItemOf(command), id: command.id, group: command.group }))
    .sort((a, b) => rank(a, search) - rank(b, search));
}

/** What can run comes first, and within that, what starts as typed. */
function rank(entry: Entry, search: string): number {
  return (entry.disabledReason ? 2 : 0) + (entry.title.toLowerCase().startsWith(search.toLowerCase()) ? 0 : 1);
}

function fileEntries(search: string): Entry[] {
  const paths = search ? [...useWorkspace.getState().files.keys()].filter(matcherOf(search)) : [];
  return paths
    .slice(0, MOST_FILES)
    .map((path) => ({ id: `file ${path}`, title: path, group: 'File', run: () => openFile(path, { focus: true }) }));
}

/** Finds a command, a file or a declaration by name. It closes with the entry to run. */
export function Palette({ onClose }: DialogProps<MenuItem>): ReactElement {
  const [text, setText] = useState('');
  const search = text.trim();
  const found = useQuery(async () => ({ search, declarations: await engine.findDeclarations(search) }), [search]);
  const entries = useMemo((): Entry[] => {
    const declarations = (found?.declarations ?? []).filter(({ name }) => matcherOf(search)(name));
    return [
      ...commandEntries(search),
      ...fileEntries(search),
      ...declarations.map(({ id, name, kind, header }) => ({
        id,
        title: name,
        group: kind,
        note: header,
        run: () => revealNode(id, { focus: true }),
      })),
    ];
  }, [search, found]);

  return (
    <ModalOverlay isOpen isDismissable className="backdrop palette-backdrop" onOpenChange={() => onClose()}>
      <Modal className="modal palette">
        <Dialog className="dialog" aria-label="Command palette">
          <Autocomplete inputValue={text} onInputChange={setText}>
            <TextField aria-label="Search" autoFocus>
              <Input
                role="combobox"
                aria-expanded
                className="palette-input"
                placeholder="Type a command, a file or a declaration"
              />
            </TextField>
            <ListBox
              className="palette-list"
              aria-label="Results"
              items={entries}
              renderEmptyState={() => <p className="empty">Nothing has that name.</p>}
            >
              {(entry) => (
                <ListBoxItem
                  className="menu-item"
                  textValue={entry.title}
                  isDisabled={entry.disabledReason !== undefined}
                  onAction={() => onClose(entry)}
                >
                  <span className="palette-group hint" aria-hidden>
                    {entry.group}
                  </span>
                  <span className="grow ellipsis">{entry.title}</span>
                  <Text slot="description" className="hint" aria-hidden>
                    {entry.disabledReason ?? entry.note}
                  </Text>
                </ListBoxItem>
              )}
            </ListBox>
          </Autocomplete>
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}
