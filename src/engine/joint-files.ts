import type { FileSystem } from '../c';

const PREFIX = '<joint>';
const EMPTY = new Uint8Array();

/** An empty file that is in no folder. A unit of several headers is this file, with those as its preincludes. */
export const jointPath = (first: string): string => PREFIX + first.replaceAll('/', ' ');

export function withJointFiles(files: FileSystem): FileSystem {
  return {
    read: (path) => (path.startsWith(PREFIX) ? EMPTY : files.read(path)),
    list: (directory) => files.list(directory),
    realPath: files.realPath,
    layout: () => files.layout?.(),
  };
}
