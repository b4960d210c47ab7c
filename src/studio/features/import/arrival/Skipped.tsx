import './arrival.css';
import { type ReactElement, useState } from 'react';
import { plural } from '../../../../engine/words';
import { Dialog } from '../../../ui/Dialog';
import type { DialogProps } from '../../../ui/overlays';
import { PathList } from '../../../ui/prompts';

/** Paths by the reason for which they were left out. */
type SkippedFiles = ReadonlyMap<string, readonly string[]>;

export function countSkipped(skipped: SkippedFiles): number {
  return [...skipped.values()].reduce((sum, paths) => sum + paths.length, 0);
}

export function SkippedDialog({ skipped, onClose }: { skipped: SkippedFiles } & DialogProps): ReactElement {
  const groups = [...skipped].sort(([, a], [, b]) => b.length - a.length);
  const [reason, setReason] = useState(groups[0][0]);
  return (
    <Dialog title={`Skipped ${plural(countSkipped(skipped), 'file')}`} size="medium" onClose={onClose}>
      <p className="hint">A workspace takes C and C++ source, compile_commands.json and options files.</p>
      <div className="skipped">
        <select
          className="input"
          aria-label="Reason"
          size={12}
          value={reason}
          onChange={(event) => setReason(event.target.value)}
        >
          {groups.map(([each, paths]) => (
            <option key={each} value={each}>
              {each} ({paths.length.toLocaleString('en')})
            </option>
          ))}
        </select>
        <PathList label="Skipped files" paths={skipped.get(reason) ?? []} />
      </div>
    </Dialog>
  );
}
