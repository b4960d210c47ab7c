import { isVendors } from '../../project/model/ownership';
import { isCompanion } from '../../scl/edit';
import type { Session } from '../session';
import { findNode } from './nodes';
import { childId, VARIABLES_ID } from './types';

/** The nodes of the variables that top-level headers declare, and no pragma captures. A companion stands for its headers. */
export function uncapturedVariables({ catalog }: Session): string[] {
  const own = new Set(
    catalog.models.flatMap(({ unit }) => {
      const isCompanioned = ({ file }: { file: string }): boolean => isCompanion(file);
      return [unit.path, ...unit.files.flatMap(({ path, includedBy }) => (includedBy.some(isCompanioned) ? path : []))];
    }),
  );
  const tops = new Set(catalog.models.map(({ unit }) => unit.path));
  const headers = findNode(catalog, VARIABLES_ID)?.children?.() ?? [];
  return headers
    .filter(({ key }) => own.has(key) && (tops.has(key) || !isVendors(key.replace(/^[^/]*/, ''))))
    .flatMap(({ key, children }) =>
      (children?.() ?? []).flatMap(({ captured, declaration, key: name }) =>
        captured || declaration?.kind !== 'variable' || !declaration.external ? [] : childId(VARIABLES_ID, key, name),
      ),
    );
}
