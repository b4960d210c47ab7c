/** A database's interfaces by the forms that their JSON values take, for clients in other languages: docs/rpc.md. */
import type { CType, Origin } from '../../database/database';
import { operandsOf } from '../../scl/language/formula';
import {
  isShared,
  type Member,
  type NamedValue,
  type NodeId,
  type PayloadNode,
  type StructNode,
  type TypeId,
} from '../../scl/language/payload';
import type { Catalog, Entry } from './catalog';

export interface Field {
  name: string;
  /** An index into `types`. */
  type: NodeId;
}

export type Form =
  | { kind: 'boolean' | 'float' | 'address' | 'string' | 'bytes' }
  /** `name` is that of its enum. */
  | { kind: 'integer'; name?: string; values?: NamedValue[] }
  | { kind: 'list' | 'pointer'; element: NodeId }
  | { kind: 'struct' | 'union'; name?: string; members: Field[] }
  /** `name` is the interface that describes it, unless it is one of a list of functions. */
  | { kind: 'callback'; name?: string };

/** A pointer is `nullable`. One that is `shared` takes an object's name too. */
export type DescribedType = Form & { nullable?: true; shared?: true };

export interface DescribedParameter extends Field {
  input: boolean;
  output: boolean;
  /** A count or a discriminant that the other arguments tell. */
  optional: boolean;
}

export interface DescribedInterface {
  name: string;
  kind: 'function' | 'callback' | 'message' | 'unit';
  parameters: DescribedParameter[];
  returns?: NodeId;
  variadic?: true;
  /** Of a test unit. */
  tests?: { name: string; origin: Origin }[];
}

export interface Description {
  types: DescribedType[];
  interfaces: DescribedInterface[];
  variables: Field[];
  /** Numbers in decimal: the macros that are whole numbers, and the enumerators. */
  constants: NamedValue[];
}

/** The innermost name, so that an alias and its original are one. A typedef goes before the tag. */
function nameOf(types: readonly CType[], id: TypeId): string | undefined {
  const type = types[id];
  if (type.kind === 'qualified') return nameOf(types, type.type);
  if (type.kind !== 'typedef') return 'tag' in type ? type.tag : undefined;
  return 'type' in types[type.type] ? nameOf(types, type.type) : type.name;
}

function bare(types: readonly CType[], id: TypeId): CType {
  const type = types[id];
  return type.kind === 'qualified' || type.kind === 'typedef' ? bare(types, type.type) : type;
}

/** Those of an anonymous struct or union stand beside the others. */
export function fieldsOf(nodes: readonly PayloadNode[], members: readonly Member[]): Field[] {
  return members.flatMap(({ name, node }) =>
    name ? { name, type: node } : fieldsOf(nodes, (nodes[node] as StructNode).members),
  );
}

function formOf({ nodes, database: { types } }: Catalog, node: PayloadNode): Form {
  switch (node.kind) {
    case 'integer': {
      const type = bare(types, node.type);
      const own = type.kind === 'enum' ? type.enumerators : [];
      const values = [
        ...new Map([node.values ?? [], node.names ?? [], own].flat().map((each) => [each.name, each])).values(),
      ];
      if (values.length === 0) return { kind: node.encoding === 'bool' ? 'boolean' : 'integer' };
      return { kind: 'integer', name: values.length === own.length ? nameOf(types, node.type) : undefined, values };
    }
    case 'float':
      return { kind: 'float' };
    case 'opaque':
      return { kind: node.from === undefined ? 'address' : 'integer' };
    case 'callback':
      return { kind: 'callback', name: node.callees.kind === 'any' ? node.callees.name : undefined };
    case 'struct':
    case 'union':
      return { kind: node.kind, name: nameOf(types, node.type), members: fieldsOf(nodes, node.members) };
    default: {
      const unit = nodes[node.element];
      if (node.string !== undefined) return { kind: 'string' };
      if (node.kind === 'pointer' && !node.sized) return { kind: 'pointer', element: node.element };
      const isBytes = unit.kind === 'integer' && unit.encoding === 'byte' && !unit.values;
      return isBytes ? { kind: 'bytes' } : { kind: 'list', element: node.element };
    }
  }
}

const isInput = (node: PayloadNode): boolean =>
  node.kind !== 'pointer' || (node.direction !== 'OUT' && node.direction !== 'RETURN');

/** The parameters, by index, that this one's value tells. */
function toldBy(node: PayloadNode): (number | '*')[] {
  const count = node.kind === 'pointer' && isInput(node) ? operandsOf(node.sized?.count) : [];
  const selector = node.kind === 'union' && node.active.kind === 'discriminated' ? [node.active.discriminant] : [];
  return [...(count.length === 1 ? count : []), ...selector].flatMap(({ up, path }) =>
    up === 0 && path.slice(1).every((step) => step === '*') ? path[0] : [],
  );
}

function interfaceOf(
  catalog: Catalog,
  { name, parameters, returns, callee, message, unit }: Entry,
): DescribedInterface {
  const { nodes } = catalog;
  const told = new Set(parameters.flatMap(({ node }) => toldBy(nodes[node])));
  return {
    name,
    kind: unit ? 'unit' : message ? 'message' : callee.kind === 'callback' ? 'callback' : 'function',
    parameters: parameters.map(({ name, node }, index) => ({
      name,
      type: node,
      input: isInput(nodes[node]),
      output: catalog.holdsOuts(node),
      optional: told.has(index),
    })),
    returns: unit ? undefined : returns,
    variadic: callee.kind === 'function' ? callee.variadic : undefined,
    tests: unit?.tests.map(({ name, origin }) => ({ name, origin })),
  };
}

export function descriptionOf(catalog: Catalog): Description {
  const { database, nodes, entries } = catalog;
  const macros = database.constants.flatMap(({ name, text }) => {
    const [, value] = /^\(?(-?\d+)[uL]*\)?$/.exec(text) ?? [];
    return value ? { name, value } : [];
  });
  return {
    types: nodes.map((node) => ({
      ...formOf(catalog, node),
      ...(node.kind === 'pointer' && { nullable: true }),
      ...(isShared(node) && { shared: true }),
    })),
    interfaces: entries.map((entry) => interfaceOf(catalog, entry)),
    variables: database.variables.map(({ name, node }) => ({ name, type: node })),
    constants: [...macros, ...database.types.flatMap((type) => (type.kind === 'enum' ? type.enumerators : []))],
  };
}
