/** The nodes of the Interfaces tree. A node's children are made when they are first asked for. */
import { bare, baseName, type Declaration, isRecord, type Macro, type Type } from '../../c';
import { type Field, functionRoot, type Interface, type Model, RESULT, typeRoot } from '../../scl';
import { type Catalog, declarationsIn, macrosIn } from '../catalog';
import { groupBy, lazy, remembered } from '../collections';
import { labelOf, shownChildren } from '../fields';
import type { SourceVariable } from '../source-variables';
import { childId, ID_SEPARATOR, INTERFACES_ID, type NodeKind, ROOT_ID } from './types';

export interface OutlineNode {
  /** Unique among its siblings. */
  key: string;
  label: string;
  kind: NodeKind;
  /** Absent for a leaf. */
  children?: () => OutlineNode[];
  /** Another header in its folder has the same name. */
  hasNamesake?: boolean;
  /** What it stands for. A folder has none of these. */
  header?: string;
  model?: Model;
  captured?: Interface;
  declaration?: Declaration;
  macro?: Macro;
  /** A variable that only a source defines. */
  defined?: SourceVariable;
  /** For an interface, function or type, the top of its fields. */
  field?: () => Field;
}

export const TYPE_FOLDERS = {
  function: 'Global Functions',
  variable: 'Variables',
  struct: 'Structs',
  union: 'Unions',
  enum: 'Enums',
  typedef: 'Typedefs',
  macro: 'Macros',
} as const;
export type TypeFolder = keyof typeof TYPE_FOLDERS;

const INTERFACE_KINDS: Record<Interface['kind'], NodeKind> = {
  function: 'interface',
  callback: 'interface',
  method: 'interface',
  message: 'message',
  trace: 'tracePoint',
  test: 'testUnit',
  variable: 'variable',
};

let roots = new WeakMap<Catalog, OutlineNode>();
let sourceFolders: ((catalog: Catalog) => OutlineNode[]) | undefined;
const childrenByKey = new WeakMap<OutlineNode, Map<string, OutlineNode>>();

/** The variables of sources join the tree when it first needs them, since finding them takes code and time. */
export function addSourceFolders(folders: NonNullable<typeof sourceFolders>): void {
  if (!sourceFolders) roots = new WeakMap();
  sourceFolders = folders;
}

export const listsSources = (): boolean => sourceFolders !== undefined;

export function rootOf(catalog: Catalog): OutlineNode {
  const typeFolders = (): OutlineNode[] =>
    Object.entries(TYPE_FOLDERS).map(([kind, name]) => folder(name, () => typeHeaders(catalog, kind as TypeFolder)));
  return remembered(roots, catalog, () => ({
    ...folder(ROOT_ID, () => [folder('Interfaces', () => interfaceHeaders(catalog)), folder('Type Info', typeFolders)]),
    kind: 'workspace',
  }));
}

/** The nodes from the root down to the one with this id; none if there is no such node. */
export function lineageOf(catalog: Catalog, id: string): OutlineNode[] {
  const lineage = [rootOf(catalog)];
  for (const key of id.split(ID_SEPARATOR).slice(1)) {
    const parent = lineage[lineage.length - 1];
    const index = (): Map<string, OutlineNode> => new Map(parent.children?.().map((child) => [child.key, child]));
    const child = remembered(childrenByKey, parent, index).get(key);
    if (!child) return [];
    lineage.push(child);
  }
  return lineage;
}

export function findNode(catalog: Catalog, id: string): OutlineNode | undefined {
  return lineageOf(catalog, id).at(-1);
}

function folder(name: string, children: () => OutlineNode[]): OutlineNode {
  return { key: name, label: name, kind: 'folder', children: lazy(children) };
}

export function headerFolder(path: string, children: () => OutlineNode[]): OutlineNode {
  return { key: path, label: baseName(path), kind: 'header', header: path, children: lazy(() => distinct(children())) };
}

/** C++ overloads share a name, but ids must differ. */
function distinct(nodes: OutlineNode[]): OutlineNode[] {
  const seen = new Map<string, number>();
  return nodes.map((node) => {
    const count = (seen.get(node.key) ?? 0) + 1;
    seen.set(node.key, count);
    return count === 1 ? node : { ...node, key: `${node.key} ${count}` };
  });
}

function byLabel(a: OutlineNode, b: OutlineNode): number {
  const [first, second] = [a.label.toLowerCase(), b.label.toLowerCase()];
  return first < second ? -1 : Number(first > second);
}

function inOrder(headers: OutlineNode[]): OutlineNode[] {
  return headers.sort(byLabel).map((header, index) => {
    const hasNamesake = [headers[index - 1], headers[index + 1]].some((other) => other?.label === header.label);
    return { ...header, hasNamesake };
  });
}

/** The header under which an interface is listed: the one that declares it. */
export function headerOf(model: Model, captured: Interface): string {
  const declared = captured.loc === undefined ? undefined : model.unit.fileOf(captured.loc);
  return declared?.path ?? captured.pragma.span.file;
}

export function interfaceId({ interfaces }: Catalog, name: string): string | undefined {
  const entry = interfaces.get(name);
  return entry && childId(INTERFACES_ID, headerOf(entry.model, entry.captured), name);
}

function interfaceHeaders(catalog: Catalog): OutlineNode[] {
  const interfaces = [...catalog.interfaces.values()].map(({ model, captured }) => interfaceNode(model, captured));
  const objects = [...catalog.objects].map(([name, { model, published }]): OutlineNode => {
    const { declaration, pragma } = published;
    const header = model.unit.fileOf(declaration.loc)?.path ?? pragma.span.file;
    return { key: name, label: name, kind: 'object', header, model, declaration };
  });
  const groups = groupBy([...interfaces, ...objects], ({ header }) => header);
  return inOrder([...groups].map(([path, nodes]) => headerFolder(path, () => nodes.sort(byLabel))));
}

export function interfaceNode(model: Model, captured: Interface): OutlineNode {
  const { name, kind, root } = captured;
  if (kind === 'variable') {
    const value = (): Field => model.fieldsOf(root).parts()[0];
    const { declaration } = captured;
    const own = { key: name, label: name, kind, header: headerOf(model, captured), model, captured, declaration };
    return { ...own, field: value, children: fieldChildren(model, value()) };
  }
  const field = (): Field => model.fieldsOf(root);
  const tests = kind === 'test' ? captured.tests : [];
  const testNode = ({ name }: { name: string }): OutlineNode => ({ key: name, label: name, kind: 'function', model });
  const children = (): OutlineNode[] =>
    kind === 'test' ? [payloadNodes(model, field())[0], ...tests.map(testNode)] : payloadNodes(model, field());
  return {
    key: name,
    label: name,
    kind: INTERFACE_KINDS[kind],
    header: headerOf(model, captured),
    model,
    captured,
    declaration: kind === 'function' ? captured.declaration : undefined,
    field,
    children: (kind === 'message' || kind === 'trace') && field().children().length === 0 ? undefined : lazy(children),
  };
}

function payloadNodes(model: Model, top: Field): OutlineNode[] {
  const named = (field: Field, label: string): OutlineNode => {
    return { ...fieldNode(model, field), key: label, label, kind: field.step === RESULT ? 'response' : 'command' };
  };
  const parts = top.children();
  if (top.root.kind === 'trace') return parts.map((part) => named(part, 'Payload'));
  if (top.root.kind === 'message')
    return parts.map((part) => named(part, part.step === RESULT ? 'Response' : 'Command'));
  const parameters = parts.filter(({ step }) => step !== RESULT).map((part) => fieldNode(model, part));
  const result = parts.find(({ step }) => step === RESULT);
  return [
    {
      ...folder('ParameterList', () => parameters),
      kind: 'command',
      model,
      ...(parameters.length === 0 && { children: undefined }),
    },
    result ? named(result, 'ReturnValue') : { key: 'ReturnValue', label: 'ReturnValue', kind: 'response', model },
  ];
}

function fieldChildren(model: Model, field: Field): OutlineNode['children'] {
  const shown = shownChildren(field);
  return shown.length > 0 ? lazy(() => shown.map((child) => fieldNode(model, child))) : undefined;
}

function fieldNode(model: Model, field: Field): OutlineNode {
  const children = fieldChildren(model, field);
  return { key: field.step, label: labelOf(field), kind: 'field', model, field: () => field, children };
}

/** A record or enum without a tag goes by its typedef. */
export function nameOf(declaration: Declaration): string {
  if (declaration.name) return declaration.qualifiedName;
  return ('typedefName' in declaration && declaration.typedefName) || '';
}

function typeHeaders(catalog: Catalog, kind: TypeFolder): OutlineNode[] {
  const folders = [...catalog.homes()].flatMap(([path, model]) => {
    if (kind === 'macro') {
      const macros = macrosIn(model.unit, path);
      const node = (macro: Macro): OutlineNode => ({ key: macro.name, label: macro.name, kind, model, macro });
      return macros.length > 0 ? headerFolder(path, () => macros.map(node)) : [];
    }
    const listed = declarationsIn(model.unit, path).filter(
      (each) => each.kind === kind && (kind === 'enum' || nameOf(each)),
    );
    return listed.length > 0
      ? headerFolder(path, () => listed.map((each) => declarationNode(catalog, model, each)))
      : [];
  });
  return inOrder(kind === 'variable' ? [...folders, ...(sourceFolders?.(catalog) ?? [])] : folders);
}

function declarationNode(catalog: Catalog, model: Model, declaration: Declaration): OutlineNode {
  const label = nameOf(declaration) || '(enum)';
  const node: OutlineNode = { key: label, label, kind: declaration.kind as NodeKind, model, declaration };
  if (declaration.kind === 'function') {
    const entry = catalog.interfaces.get(label);
    if (entry?.captured.kind === 'function') return { ...interfaceNode(entry.model, entry.captured), kind: 'function' };
    node.field = () => model.fieldsOf(functionRoot(declaration));
    node.children = lazy(() => payloadNodes(model, model.fieldsOf(functionRoot(declaration))));
  } else if (declaration.kind === 'variable') {
    const entry = catalog.interfaces.get(label);
    if (entry?.captured.kind === 'variable') return interfaceNode(entry.model, entry.captured);
  } else if (declaration.kind === 'enum') {
    const constant = (each: Declaration): OutlineNode => ({
      key: each.name,
      label: each.name,
      kind: 'constant',
      model,
      declaration: each,
    });
    if (declaration.enumerators.length > 0) node.children = lazy(() => declaration.enumerators.map(constant));
  } else if (declaration.kind !== 'enumerator') {
    const alias = declaration.name ? undefined : model.unit.scope.lookup(label);
    const type: Type = alias?.kind === 'typedef' ? alias : declaration;
    const field = (): Field => model.fieldsOf(typeRoot(type));
    const inner = bare(type);
    node.field = field;
    // Making the fields of every type in an SDK would be slow, so a record is taken at its word.
    if (!isRecord(inner)) node.children = inner.kind === 'basic' ? undefined : fieldChildren(model, field());
    else if (inner.fields.length > 0) node.children = lazy(() => fieldChildren(model, field())?.() ?? []);
  }
  return node;
}
