import './setup.css';
import { type ReactElement, useMemo, useState } from 'react';
import { candidatesFor, type MissingInclude, standInPath } from '../../../project/guess/includes';
import { useWorkspace } from '../../state/workspace';
import { Button, SearchField } from '../../ui/controls';
import { Dialog } from '../../ui/Dialog';
import type { DialogProps } from '../../ui/overlays';
import { Footer } from '../../ui/prompts';
import { Tree } from '../../ui/Tree';
import { only } from '../../ui/treeModel';

/** An include directory to add, or a stand-in to make. */
export type IncludeChoice = { directory: string } | { template?: string };

export function IncludeDialog({
  missing,
  onClose,
}: { missing: MissingInclude } & DialogProps<IncludeChoice>): ReactElement {
  const candidates = useMemo(() => candidatesFor(useWorkspace.getState().files, missing), [missing]);
  const [filter, setFilter] = useState('');
  const [focus, setFocus] = useState<string>();
  const rows = candidates
    .filter(({ path }) => path.toLowerCase().includes(filter.toLowerCase()))
    .map(({ path, directory }) => ({ id: path, label: path, level: 1, directory }));
  const chosen = rows.find(({ id }) => id === focus) ?? rows.at(0);
  const footer = (
    <>
      {standInPath(missing) && <Button onClick={() => onClose({})}>Add an Empty Stand-In</Button>}
      <span className="grow" />
      <Footer action="Use This File" disabled={!chosen} onCancel={onClose} />
    </>
  );
  return (
    <Dialog
      title={`Which ${missing.name}?`}
      size="medium"
      footer={footer}
      onSubmit={() => onClose(chosen)}
      onClose={onClose}
    >
      <p className="hint">
        <code>{missing.includer}</code> includes it. The nearest file comes first, and the folder of the one you choose
        becomes an include directory.
      </p>
      <div className="row">
        <SearchField label="Filter files" value={filter} onChange={setFilter} />
      </div>
      <div className="pick-list">
        {chosen && (
          <Tree
            label="Candidates"
            rows={rows}
            selection={only(chosen.id)}
            onSelect={(selection) => setFocus(selection.focus)}
            onActivate={({ directory }) => onClose({ directory })}
            renderLabel={({ id }) => <span title={id}>{id}</span>}
          />
        )}
      </div>
    </Dialog>
  );
}
