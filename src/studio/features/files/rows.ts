/** The visible rows of the Files tree. */
import { baseName } from '../../../c/source/file-system';
import { folderOf } from '../../../workspace/paths';
import type { TreeRow } from '../../ui/treeModel';
import { ROOT } from './store';

interface Listing {
  folders: string[];
  files: string[];
}

/** What each folder holds. */
export function listFolders(paths: Iterable<string>): Map<string, Listing> {
  const listings = new Map<string, Listing>([[ROOT, { folders: [], files: [] }]]);
  function listingOf(folder: string): Listing {
    let listing = listings.get(folder);
    if (!listing) {
      listing = { folders: [], files: [] };
      listings.set(folder, listing);
      listingOf(folderOf(folder)).folders.push(folder);
    }
    return listing;
  }
  for (const path of paths) listingOf(folderOf(path)).files.push(path);
  return listings;
}

const { compare } = new Intl.Collator('en', { numeric: true });

export function fileRows(listings: ReadonlyMap<string, Listing>, isOpen: (folder: string) => boolean): TreeRow[] {
  const rows: TreeRow[] = [];
  function add(folder: string, level: number): void {
    const expanded = isOpen(folder);
    rows.push({ id: folder, label: folder === ROOT ? 'Source Files' : baseName(folder), level, expanded });
    const listing = listings.get(folder);
    if (!expanded || !listing) return;
    for (const child of listing.folders.sort(compare)) add(child, level + 1);
    for (const id of listing.files.sort(compare)) rows.push({ id, label: baseName(id), level: level + 1 });
  }
  add(ROOT, 1);
  return rows;
}
