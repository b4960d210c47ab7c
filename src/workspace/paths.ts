/** Paths inside a workspace: relative, with `/` between folders. The root folder is ''. */
import { baseName } from '../c/source/file-system';
import { leavesRoot } from '../project/model/paths';

export { isBuildFile } from '../project/model/kinds';
export { below, folderOf, foldersOf, inFolder, isHeader, leavesRoot } from '../project/model/paths';

/** The settings file of an exported workspace. */
export const MANIFEST_NAME = 'scl-workspace.json';

/** What version control and file managers leave among a project's files. */
export function isHousekeeping(path: string): boolean {
  return /(?:^|\/)(?:\.git|\.svn|\.hg|__MACOSX|\.DS_Store|\._[^/]*)(?:\/|$)/.test(path);
}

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

/** `name`, or the first of `variant(2)`, `variant(3)`... that is not taken. */
export function freeName(name: string, taken: (name: string) => boolean, variant: (n: number) => string): string {
  let free = name;
  for (let n = 2; taken(free); n++) free = variant(n);
  return free;
}
