/** The captured variables and their parts, by path. It needs no connection. */
import type { CType, Database, Variable } from '../../database/database';
import type { FieldRef, NodeId, PayloadNode, TypeId } from '../../scl/language/payload';
import { nearestHint } from '../../scl/reading/spelling';
import type { WireHashes } from '../../wire/hash';
import { mostElements } from '../../wire/tally';
import { Leaves, variableHash, variableId } from '../../wire/variables';
import { Refusal } from './errors';

export interface Part {
  path: string;
  /** As a member. It is empty for an anonymous one, a variable and an element. */
  name: string;
  variable: Variable;
  id: NodeId;
  node: PayloadNode;
  /** Its first leaf. */
  first: number;
  bits?: number;
  readOnly: boolean;
  parent?: Part;
  /** Among its parent's members or elements. */
  index: number;
}

export interface VariableInfo {
  path: string;
  /** As C spells it. */
  type: string;
  kind: 'integer' | 'boolean' | 'float' | 'address' | 'string' | 'array' | 'struct' | 'union' | 'pointer';
  readOnly: boolean;
  /** How many members or elements `partsOf` gives. */
  parts: number;
  /** The constants that it takes by name. */
  names?: string[];
}

const STEP = /\s*(?:(?:\.|->)\s*([\p{L}\p{N}_$]+)|\[\s*(-?(?:0x[\da-f]+|\d+))\s*\])\s*/iuy;

function isConst(types: readonly CType[], id: TypeId): boolean {
  const type = types[id];
  if (type.kind === 'qualified' && type.qualifiers.includes('const')) return true;
  return (type.kind === 'qualified' || type.kind === 'typedef') && isConst(types, type.type);
}

function typeText(types: readonly CType[], id: TypeId): string {
  const type = types[id];
  if ('name' in type) return type.name === '_Bool' ? 'bool' : type.name;
  if (type.kind === 'function') return 'function';
  if (!('type' in type)) return `${type.kind} ${type.tag ?? '{...}'}`;
  const inner = typeText(types, type.type);
  if (type.kind === 'array') return inner.replace(/(\[\d*\])*$/, (rest) => `[${type.length ?? ''}]${rest}`);
  if (type.kind !== 'qualified') return `${inner} *`;
  const words = type.atomic ? '_Atomic' : type.qualifiers.join(' ');
  return inner.endsWith('*') ? inner + words : `${words} ${inner}`;
}

export class VariableCatalog {
  readonly leaves: Leaves;
  private readonly identities = new Map<Variable, number[]>();

  constructor(
    private readonly database: Database,
    private readonly hashes: WireHashes,
  ) {
    this.leaves = new Leaves(database.nodes);
  }

  /** The same for two databases whose variables have the same names and types. */
  get fingerprint(): string {
    return this.database.variables.map((each) => this.identityOf(each)).join();
  }

  list(): VariableInfo[] {
    return this.database.variables.map(({ name }) => this.describe(name));
  }

  describe(path: string): VariableInfo {
    return this.infoOf(this.find(path));
  }

  /** The members or elements of a part, at most `count` of them from `start`. */
  partsOf(path: string, start = 0, count = 1000): VariableInfo[] {
    const part = this.through(this.find(path));
    if ('members' in part.node)
      return this.named(part)
        .slice(start, start + count)
        .map((each) => this.infoOf(each));
    const length = Math.max(0, Math.min(count, this.lengthOf(part) - start));
    return Array.from({ length }, (_, index) => this.infoOf(this.child(part, start + index)));
  }

  find(path: string): Part {
    const { variables } = this.database;
    const [head] = /^\s*[^\s.[-]*\s*/.exec(path) ?? [''];
    const variable = variables.find(({ name }) => name === head.trim());
    if (!variable) {
      const names = variables.map(({ name }) => name);
      const hint = nearestHint(head.trim(), names);
      throw new Refusal(head.trim() || path, `is not a variable that scl_variable has captured.${hint}`);
    }
    let part = this.partAt({ path: variable.name, variable, id: variable.node, first: 0, index: 0 });
    for (let at = head.length; at < path.length; at = STEP.lastIndex) {
      STEP.lastIndex = at;
      const [, name, index] = STEP.exec(path) ?? [];
      if (!name && !index) throw new Refusal(path, 'is not a path: that is a name, with .member and [index] steps.');
      part = name ? this.member(part, name) : this.element(part, index);
    }
    return part;
  }

  /** A member or element, by its place. */
  child(parent: Part, index: number): Part {
    const { node, path, variable, first } = parent;
    if ('members' in node) {
      const { name, node: id, bitWidth: bits } = node.members[index];
      const at = first + this.leaves.before(parent.id, index);
      return this.partAt({ path: name ? `${path}.${name}` : path, name, variable, id, first: at, bits, parent, index });
    }
    const id = 'element' in node ? node.element : parent.id;
    const at = first + Number(node.kind === 'pointer') + index * this.leaves.count(id);
    const isSingle = node.kind === 'pointer' && !node.sized;
    return this.partAt({ path: isSingle ? path : `${path}[${index}]`, variable, id, first: at, parent, index });
  }

  /** How many elements it can have. Text behind a pointer is one piece. */
  lengthOf({ node }: Part): number {
    if (node.kind === 'array') return node.length;
    return node.kind === 'pointer' && node.string === undefined ? mostElements(node) : 0;
  }

  /** The members that have names, with those of anonymous ones. */
  named(record: Part): Part[] {
    const members = 'members' in record.node ? record.node.members.map((_, index) => this.child(record, index)) : [];
    return members.flatMap((each) => (each.name ? each : this.named(each)));
  }

  /** What says which member of a union is active. */
  discriminantOf(union: Part): Part | undefined {
    const active = union.node.kind === 'union' ? union.node.active : undefined;
    if (!active || active.kind === 'fixed') return undefined;
    const down = (from: Part, path: FieldRef['path']): Part =>
      path.reduce((at, step) => this.child(at, step === '*' ? 0 : step), from);
    if (active.kind === 'internal') return down(union, active.discriminant);
    const records: Part[] = [];
    for (let at = union.parent; at; at = at.parent) if ('members' in at.node) records.push(at);
    return down(records[active.discriminant.up], active.discriminant.path);
  }

  /** The numbers by which the target knows a variable and its type. */
  identityOf(variable: Variable): number[] {
    const { database, hashes } = this;
    const identity = this.identities.get(variable) ?? [variableId(variable), variableHash(database, hashes, variable)];
    this.identities.set(variable, identity);
    return identity;
  }

  private partAt(given: Omit<Part, 'node' | 'readOnly' | 'name'> & { name?: string }): Part {
    const node = this.database.nodes[given.id];
    const inherited = given.parent?.readOnly ?? given.variable.readOnly ?? false;
    const readOnly = inherited || isConst(this.database.types, node.castFrom ?? node.type);
    return { name: '', ...given, node, readOnly };
  }

  /** A pointer to one element stands for it. */
  private through(part: Part): Part {
    const { node } = part;
    return node.kind === 'pointer' && !node.sized && node.string === undefined
      ? this.through(this.child(part, 0))
      : part;
  }

  private member(outer: Part, name: string): Part {
    const record = this.through(outer);
    const members = this.named(record);
    const found = members.find((each) => each.name === name);
    if (found) return found;
    if (!('members' in record.node)) throw this.misfit(record, 'members');
    const names = members.map((each) => each.name);
    throw new Refusal(record.path, `has no member '${name}'.${nearestHint(name, names)}`);
  }

  private element(outer: Part, text: string): Part {
    const array = this.through(outer);
    const length = this.lengthOf(array);
    if (length === 0) throw this.misfit(array, 'elements');
    if (/^0\d/.test(text)) throw new Refusal(array.path, `takes no index with a leading zero, such as ${text}.`);
    const index = Number(text);
    if (index >= 0 && index < length) return this.child(array, index);
    throw new Refusal(array.path, `has the indices 0 to ${length - 1}, not ${text}.`);
  }

  private misfit({ path, node }: Part, what: string): Refusal {
    const advice = node.kind === 'opaque' ? ' A pointer is followed only if a pragma such as scl_ptr says how.' : '';
    return new Refusal(path, `has no ${what}: its type is '${typeText(this.database.types, node.type)}'.${advice}`);
  }

  private infoOf(part: Part): VariableInfo {
    const { path, node, bits } = part;
    const inner = this.through(part);
    const isText = 'string' in inner.node && inner.node.string !== undefined;
    const constants = inner.node.kind === 'integer' ? [inner.node.values ?? [], inner.node.names ?? []].flat() : [];
    return {
      path,
      type: typeText(this.database.types, node.type) + (bits === undefined ? '' : ` : ${bits}`),
      kind: isText ? 'string' : kindOf(inner.node),
      readOnly: inner.readOnly || (isText && inner.node.kind === 'pointer'),
      parts: 'members' in inner.node ? this.named(inner).length : isText ? 0 : this.lengthOf(inner),
      ...(constants.length > 0 && { names: constants.map(({ name }) => name) }),
    };
  }
}

function kindOf(node: PayloadNode): VariableInfo['kind'] {
  if (node.kind === 'integer' && node.encoding === 'bool') return 'boolean';
  return node.kind === 'opaque' || node.kind === 'callback' ? 'address' : node.kind;
}
