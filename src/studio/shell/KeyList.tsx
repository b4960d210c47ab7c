import type { ReactElement } from 'react';
import { allCommands } from '../state/command';
import { Button } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import { Keys } from '../ui/Keys';
import type { DialogProps } from '../ui/overlays';
import './palette.css';

/** Keys that belong to the trees and the editor, not to a command. */
const CONTROL_KEYS = [
  { group: 'In a tree', title: 'Move, expand and collapse', keys: 'Arrows' },
  { group: 'In a tree', title: 'Expand all below', keys: '*' },
  { group: 'In a tree', title: 'Add to the selection', keys: 'Shift+Arrows' },
  { group: 'In a tree', title: 'Context menu', keys: 'Shift+F10' },
  { group: 'In the editor', title: 'Complete', keys: 'Ctrl+Space' },
  { group: 'In the editor', title: 'Quick fix', keys: 'Mod+Period' },
  { group: 'In the editor', title: 'Go to definition', keys: 'F12' },
];

export function KeyList({ onClose }: DialogProps): ReactElement {
  const entries = [...allCommands().filter(({ keys }) => keys), ...CONTROL_KEYS];
  const groups = [...new Set(entries.map(({ group }) => group))];
  return (
    <Dialog
      title="Keyboard Shortcuts"
      size="large"
      footer={<Button onClick={() => onClose()}>Done</Button>}
      onClose={onClose}
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the list scrolls in a small window */}
      <section className="key-list" aria-label="Shortcuts" tabIndex={0}>
        {groups.map((group) => (
          <div key={group}>
            <h3 className="eyebrow">{group}</h3>
            <dl>
              {entries
                .filter((entry) => entry.group === group)
                .map(({ title, keys }) => (
                  <div key={title} className="row">
                    <dt className="grow">{title}</dt>
                    <dd>
                      <Keys keys={keys} />
                    </dd>
                  </div>
                ))}
            </dl>
          </div>
        ))}
      </section>
    </Dialog>
  );
}
