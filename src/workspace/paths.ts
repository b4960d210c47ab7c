/** Paths inside a workspace: relative, with `/` between folders. The root folder is ''. */

export { isBuildFile } from '../project/model/kinds';
export { below, folderOf, foldersOf, inFolder, isHeader, leavesRoot } from '../project/model/paths';

/** The settings file of an exported workspace. */
export const MANIFEST_NAME = 'scl-workspace.json';

/** What version control and file managers leave among a project's files. */
export function isHousekeeping(path: string): boolean {
  return /(?:^|\/)(?:\.git|\.svn|\.hg|__MACOSX|\.DS_Store|\._[^/]*)(?:\/|$)/.test(path);
}

/** `name`, or the first of `variant(2)`, `variant(3)`... that is not taken. */
export function freeName(name: string, taken: (name: string) => boolean, variant: (n: number) => string): string {
  let free = name;
  for (let n = 2; taken(free); n++) free = variant(n);
  return free;
}
