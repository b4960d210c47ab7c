import type { ReactElement } from 'react';
import { baseName } from '../../../c/source/file-system';
import { folderOf } from '../../../workspace/paths';

/** What `PathLabel` shows, as a row's label. */
export function pathLabel(path: string): string {
  return `${baseName(path)} ${folderOf(path)}`.trimEnd();
}

/** The name comes first, so that a narrow list cuts the folder. */
export function PathLabel({ path }: { path: string }): ReactElement {
  return (
    <span title={path}>
      {baseName(path)} <span className="hint">{folderOf(path)}</span>
    </span>
  );
}
