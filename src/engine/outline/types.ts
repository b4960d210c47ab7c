/** What the page knows of the Interfaces tree. */
import type { Span } from '../../c';

/** The wizards that a node may suit. Each has its `Choices`. */
export type WizardKind =
  | 'pointer'
  | 'string'
  | 'cast'
  | 'values'
  | 'union'
  | 'functionPointer'
  | 'conform'
  | 'sizedStruct'
  | 'brew'
  | 'capture';

export type NodeKind =
  | 'workspace'
  | 'folder'
  | 'header'
  | 'interface'
  | 'message'
  | 'tracePoint'
  | 'testUnit'
  | 'object'
  | 'command'
  | 'response'
  | 'field'
  | 'function'
  | 'variable'
  | 'struct'
  | 'union'
  | 'enum'
  | 'typedef'
  | 'macro'
  | 'constant';

/** A node's id is the keys of the nodes from the root down to it, so it outlives a compile. */
export const ID_SEPARATOR = '\t';
export const ROOT_ID = 'Workspace';
export const INTERFACES_ID = childId(ROOT_ID, 'Interfaces');
export const TYPE_INFO_ID = childId(ROOT_ID, 'Type Info');
export const VARIABLES_ID = childId(TYPE_INFO_ID, 'Variables');

export function childId(parent: string, ...keys: string[]): string {
  return [parent, ...keys].join(ID_SEPARATOR);
}

export function ancestorIds(id: string): string[] {
  const keys = id.split(ID_SEPARATOR);
  return keys.slice(1).map((_, index) => keys.slice(0, index + 1).join(ID_SEPARATOR));
}

export interface OutlineRequest {
  expanded: ReadonlySet<string>;
  filter: string;
  /** Keeps only the fields that still need a decision. */
  undecidedOnly: boolean;
  /** Nodes that a filter opened and the user closed. */
  closed: ReadonlySet<string>;
}

/** The visible rows, in columns, which cross to the page far quicker than objects. */
export interface Outline {
  /** One line for each row: `kind`, `key` and `label`, with tabs between them. */
  text: string;
  levels: Uint16Array;
  /** 0 for a leaf, 1 collapsed, 2 expanded. */
  states: Uint8Array;
}

/** A short word on how a field travels, or on what an interface is. */
export interface Mark {
  text: string;
  role: 'in' | 'out' | 'both' | 'plain' | 'captured' | 'undecided';
  title?: string;
}

export interface RowDetail {
  /** A type, a value or a folder. */
  text?: string;
  marks: Mark[];
}

export interface NodeInfo {
  id: string;
  kind: NodeKind;
  name: string;
  span?: Span;
  /** Those that suit it, the likeliest first. */
  wizards: WizardKind[];
  /** It is, or holds, functions or a variable that Capture takes at once. */
  capturable: boolean;
  /** The interface that it is, or is a part of. */
  interface?: { name: string; kind: NodeKind };
}

export interface FoundDeclaration {
  id: string;
  name: string;
  kind: string;
  header: string;
}
