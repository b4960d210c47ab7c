/** From the text, or a name, to a node of the tree. */
import { baseName, type Declaration } from '../../c';
import type { Field, Model } from '../../scl';
import { type Catalog, macrosIn } from '../catalog';
import {
  findNode,
  interfaceId,
  nameOf,
  type OutlineNode,
  rootOf,
  TYPE_FOLDERS,
  type TypeFolder,
} from '../outline/nodes';
import { spanOf } from '../outline/outline';
import { childId, type FoundDeclaration, ROOT_ID, TYPE_INFO_ID } from '../outline/types';
import type { Session } from '../session';
import { matcherOf } from '../words';
import { type Cursor, contains, cursorAt, declarationAt, selectedBy } from './cursor';
import type { Position } from './types';

const MOST_FOUND = 30;
const MOST_VISITED = 2000;

function declarationId(catalog: Catalog, { unit }: Model, declaration: Declaration): string {
  const name = nameOf(declaration);
  const folder = TYPE_FOLDERS[declaration.kind as TypeFolder];
  const captured =
    declaration.kind === 'function' || declaration.kind === 'variable' ? interfaceId(catalog, name) : undefined;
  return captured ?? childId(TYPE_INFO_ID, folder, unit.fileOf(declaration.loc)?.path ?? '', name || '(enum)');
}

/** The nearest node below `id` that passes a test. */
function search(catalog: Catalog, id: string, passes: (node: OutlineNode) => boolean): string | undefined {
  const queue = [{ id, node: findNode(catalog, id) }];
  for (let next = 0; next < Math.min(queue.length, MOST_VISITED); next++) {
    const { id, node } = queue[next];
    if (node && next > 0 && passes(node)) return id;
    for (const child of node?.children?.() ?? []) queue.push({ id: childId(id, child.key), node: child });
  }
  return undefined;
}

function fieldId(catalog: Catalog, model: Model, field: Field): string | undefined {
  const { root, address } = field;
  const declaration =
    root.kind === 'type' ? ('qualifiedName' in root.type ? root.type : undefined) : model.unit.scope.lookup(root.name);
  const top = interfaceId(catalog, root.name) ?? (declaration && declarationId(catalog, model, declaration));
  return top && (search(catalog, top, (node) => node.field?.().address === address) ?? top);
}

function idAt(catalog: Catalog, cursor: Cursor): string | undefined {
  const { model, pragma, file } = cursor;
  const field = selectedBy(cursor);
  if (field) return fieldId(catalog, model, field);
  if (pragma) return pragma.subject && interfaceId(catalog, pragma.subject);
  const macro = macrosIn(model.unit, file).find(
    ({ name, loc }) => name === cursor.word && contains(model.unit.span(loc), cursor),
  );
  if (macro) return interfaceId(catalog, macro.name) ?? childId(TYPE_INFO_ID, TYPE_FOLDERS.macro, file, macro.name);
  const declaration = declarationAt(cursor);
  const id = declaration && declarationId(catalog, model, declaration);
  return (
    id &&
    (search(catalog, id, (node) => (node.kind === 'field' || node.kind === 'constant') && isAt(node, cursor)) ?? id)
  );
}

function isAt(node: OutlineNode, cursor: Cursor): boolean {
  const span = spanOf(node);
  return span !== undefined && node.label === cursor.word && contains(span, cursor);
}

/** A member may be in the tree many times. If the selected node is one of them, it stays. */
export function nodeAt(session: Session, position: Position, selected?: string): string | undefined {
  const cursor = cursorAt(session, position);
  const { catalog, shownCatalog } = session;
  const current = selected === undefined ? undefined : findNode(catalog, selected);
  if (!cursor) return undefined;
  const id = current && isAt(current, cursor) ? selected : idAt(catalog, cursor);
  return id && findNode(shownCatalog, id) ? id : undefined;
}

/** For the palette: interfaces first, and among the rest those that start as typed. */
export function findDeclarations({ shownCatalog: catalog }: Session, text: string): FoundDeclaration[] {
  const matches = matcherOf(text);
  const [first] = text.toLowerCase().split(/\s/);
  const found = new Map<string, FoundDeclaration>();
  const visit = (node: OutlineNode, id: string, header: string): void => {
    for (const child of node.children?.() ?? []) {
      const own = { id: childId(id, child.key), name: child.label, kind: child.kind, header: baseName(header) };
      if (!child.model && !child.defined) visit(child, own.id, child.header ?? header);
      else if (!found.has(own.name) && matches(own.name)) found.set(own.name, own);
    }
  };
  if (text.length > 1) visit(rootOf(catalog), ROOT_ID, '');
  const rank = ({ name }: FoundDeclaration): number =>
    name.toLowerCase() === first ? 0 : name.toLowerCase().startsWith(first) ? 1 : 2;
  return [...found.values()].sort((a, b) => rank(a) - rank(b)).slice(0, MOST_FOUND);
}
