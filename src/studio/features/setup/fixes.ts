/** What Problems offers for a missing include, an unknown name and an `#error`. */
import { FilePlus2, FolderSearch, ListOrdered, ListTree } from 'lucide-react';
import type { Diagnostic } from '../../../c';
import { baseName } from '../../../c/source/file-system';
import { candidatesFor, type MissingInclude, standInPath, templatesFor } from '../../../project/guess/includes';
import { standardHeaderOf } from '../../../project/guess/standard-names';
import { isCompanion } from '../../../scl/edit/companion';
import { useWorkspace } from '../../state/workspace';
import type { MenuItem } from '../../ui/overlays';

const flows = () => import('./flows');

function includeFixes(missing: MissingInclude): MenuItem[] {
  const { files } = useWorkspace.getState();
  const candidates = candidatesFor(files, missing);
  const [template] = templatesFor(files, missing);
  const fixes: MenuItem[] = [];
  if (candidates.length === 1) {
    const run = async (): Promise<void> => (await flows()).settleInclude(missing, candidates[0]);
    fixes.push({ title: `Use ${candidates[0].path}`, icon: FolderSearch, run });
  } else if (candidates.length > 1) {
    const run = async (): Promise<void> => (await flows()).chooseInclude(missing);
    fixes.push({ title: `Choose among ${candidates.length} files…`, icon: FolderSearch, run });
  }
  if (standInPath(missing) === undefined) return fixes;
  const standIn = (title: string, from?: string): MenuItem => ({
    title,
    icon: FilePlus2,
    run: async () => (await flows()).settleInclude(missing, { template: from }),
  });
  return [
    ...fixes,
    ...(template ? [standIn(`Copy ${baseName(template)}`, template)] : []),
    // Where the header or its template is at hand, an empty one would only hide that it is not being read.
    ...(template || candidates.length > 0 ? [] : [standIn('Add an empty stand-in')]),
  ];
}

export function setupFixes(diagnostic: Diagnostic): MenuItem[] {
  const { detail, file } = diagnostic;
  if (detail?.kind === 'unknown-type' || detail?.kind === 'unknown-word') {
    const header = standardHeaderOf(detail.name);
    const title = header ? `Include <${header}>` : `Include the header that declares ${detail.name}`;
    const { settings, topLevel } = useWorkspace.getState();
    const inOrder = {
      title: 'Read the headers in the sources’ order',
      icon: ListOrdered,
      run: async () => (await flows()).readInOrder(),
    };
    return [
      { title, icon: FilePlus2, run: async () => (await flows()).includeDeclaration(file, detail.name) },
      ...(settings.project && !topLevel.some(isCompanion) ? [inOrder] : []),
    ];
  }
  if (detail?.kind !== 'missing-include' && detail?.kind !== 'error-directive') return [];
  const run = async (): Promise<void> => (await flows()).explainConditions(diagnostic);
  // An include guard is a condition too, but not one that anybody wants to define.
  const isConditional = detail.conditions.length > (detail.kind === 'missing-include' ? 1 : 0);
  const conditions = isConditional ? [{ title: 'Show conditions…', icon: ListTree, run }] : [];
  return detail.kind === 'error-directive'
    ? conditions
    : [...includeFixes({ name: detail.name, includer: file }), ...conditions];
}
