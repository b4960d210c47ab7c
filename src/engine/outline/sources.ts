/** The folders of sources under Variables. */
import type { Catalog } from '../catalog';
import { type SourceVariable, variablesIn } from '../source-variables';
import { headerFolder, headerOf, interfaceNode, type OutlineNode } from './nodes';

/** One that a header declares is listed there. One that was declared only to be captured stays here too. */
export function sourceFolders(catalog: Catalog): OutlineNode[] {
  const nodeOf = (defined: SourceVariable): OutlineNode[] => {
    const { name, isStatic } = defined;
    const { model, captured } = (!isStatic && catalog.interfaces.get(name)) || {};
    if (model && captured?.kind === 'variable')
      return headerOf(model, captured) === captured.pragma.span.file ? [interfaceNode(model, captured)] : [];
    const isDeclared = !isStatic && catalog.models.some(({ unit }) => unit.scope.lookup(name));
    return isDeclared ? [] : [{ key: name, label: name, kind: 'variable', defined }];
  };
  return [...catalog.files].flatMap(([path, bytes]) => {
    const nodes = catalog.homes().has(path) ? [] : variablesIn(path, bytes).flatMap(nodeOf);
    return nodes.length > 0 ? headerFolder(path, () => nodes) : [];
  });
}
