import { baseName } from '../c/source/file-system';
import { isHousekeeping, leavesRoot, MANIFEST_NAME } from './paths';

/** Why the user cannot give a file or folder this path. The rules are Windows's, where the files may end up. */
export function whyBadPath(path: string): string | undefined {
  if (path.trim() === '') return 'Enter a name.';
  if (leavesRoot(path)) return 'The path must stay inside the workspace.';
  if (/[<>:"|?*\\\p{Cc}]/u.test(path)) return 'A name cannot hold any of < > : " | ? * \\';
  if (path.split('/').some((name) => /^$|^ |[ .]$/.test(name))) {
    return 'A name cannot be empty, start with a space, or end with a space or a dot.';
  }
  if (isHousekeeping(path)) return 'That name belongs to version control or the file manager.';
  return baseName(path) === MANIFEST_NAME ? `${MANIFEST_NAME} is the name of the exported settings.` : undefined;
}
