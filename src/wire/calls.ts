/** Messages and test units travel as calls. This gives each the form of a function. */
import type { CType, Database, FunctionInterface, MessageInterface, Passing, TestUnit } from '../database/database';
import { isShared, type NodeId, type ParameterList, type PayloadNode, type TypeId } from '../scl/language/payload';
import { rootMembers } from './shape';

/** A database with more types and nodes, and a call for each message and each test unit, in their order. */
export interface WireDatabase extends Database {
  messageCalls: FunctionInterface[];
  unitCalls: FunctionInterface[];
  /** By SUID, the functions whose events differ from their calls. Ask `asTraced`. */
  traced: Map<number, FunctionInterface>;
}

const TOTALS = ['dwPassed', 'dwFailed', 'dwInProgress', 'dwNotInUse'];

export const allCalls = ({ functions, messageCalls, unitCalls }: WireDatabase): FunctionInterface[] => [
  ...functions,
  ...messageCalls,
  ...unitCalls,
];

export const asTraced = ({ traced }: WireDatabase, entry: FunctionInterface): FunctionInterface =>
  traced.get(entry.suid) ?? entry;

export function withCalls(database: Database): WireDatabase {
  const [types, nodes] = [[...database.types], [...database.nodes]];
  const addType = (type: CType): TypeId => types.push(type) - 1;
  const addNode = (node: PayloadNode): NodeId => nodes.push(node) - 1;
  const typeOf = (id: NodeId): TypeId => nodes[id].castFrom ?? nodes[id].type;

  function asCall({ name, suid, origin }: MessageInterface | TestUnit, list: ParameterList): FunctionInterface {
    const returns = list.returns === undefined ? addType({ kind: 'basic', name: 'void' }) : typeOf(list.returns);
    const parameters = list.parameters.map(({ node }) => typeOf(node));
    const type = addType({ kind: 'function', returns, parameters, variadic: false });
    return { name, suid, origin, ...list, type, callee: { kind: 'function', inline: false, linkage: 'C' } };
  }

  /** C cannot pass an array, or the end of a variable-size struct, by value. */
  function passed(id: NodeId, passing: Passing | undefined, direction: 'IN' | 'RETURN'): NodeId {
    const node = nodes[id];
    if (passing === 'value' && node.kind !== 'array' && !(node.kind === 'struct' && node.tail)) return id;
    const type = addType({ kind: 'pointer', type: typeOf(id) });
    return addNode({ kind: 'pointer', type, direction, usage: passing === 'pool' ? 'POOL' : 'PRIVATE', element: id });
  }

  function messageCall(message: MessageInterface): FunctionInterface {
    const { kind, passing, parameters, returns } = message;
    const command = parameters.map(({ node }) => ({ name: 'command', node: passed(node, passing.command, 'IN') }));
    if (returns === undefined) return asCall(message, { parameters: command });
    if (kind === 'two-way')
      return asCall(message, { parameters: command, returns: passed(returns, passing.response, 'RETURN') });
    return asCall(message, {
      parameters: [{ name: 'response', node: passed(asSent(returns), passing.response, 'IN') }],
    });
  }

  /** A response that goes out by itself is the command of its call, so its pointers are `IN`. */
  const sent = new Map<NodeId, NodeId>();
  function asSent(id: NodeId): NodeId {
    const node = nodes[id];
    if (!('element' in node || 'members' in node)) return id;
    const known = sent.get(id);
    if (known !== undefined) return known;
    const copy = addNode(node);
    sent.set(id, copy);
    if ('members' in node)
      nodes[copy] = { ...node, members: node.members.map((member) => ({ ...member, node: asSent(member.node) })) };
    else nodes[copy] = { ...node, element: asSent(node.element), ...(node.kind === 'pointer' && { direction: 'IN' }) };
    return copy;
  }

  function totalsNode(): NodeId {
    const origin = { header: 'srtest.h', line: 0, scope: 'system' } as const;
    const count = addType({ kind: 'basic', name: 'unsigned long' });
    const node = addNode({ kind: 'integer', type: count, encoding: 'unsigned', signed: false, size: 4 });
    const members = TOTALS.map((name, index) => ({ name, type: count, bitOffset: 32 * index }));
    const struct = addType({ kind: 'struct', origin, body: { members, size: 16, align: 4 } });
    const type = addType({ kind: 'typedef', name: 'srTestCaseTotals_t', type: struct, origin });
    return addNode({ kind: 'struct', type, members: TOTALS.map((name) => ({ name, node })) });
  }

  /** An event carries no changes, so a shared buffer of numbers goes in it as a private one does. */
  function shown(id: NodeId): NodeId {
    const node = nodes[id];
    if (!isShared(node) || !['integer', 'float'].includes(nodes[node.element].kind)) return id;
    // A result may point at the end of its object.
    if (node.direction === 'RETURN' && node.string === undefined) return id;
    return addNode({ ...node, usage: 'PRIVATE', direction: node.usage === 'RELEASED' ? 'IN' : node.direction });
  }

  const traced = new Map(
    database.functions
      .filter((entry) => rootMembers(entry).some((id) => isShared(nodes[id])))
      .map((entry) => {
        const parameters = entry.parameters.map((each) => ({ ...each, node: shown(each.node) }));
        return [
          entry.suid,
          { ...entry, parameters, returns: entry.returns === undefined ? undefined : shown(entry.returns) },
        ];
      }),
  );
  const messageCalls = database.messages.map(messageCall);
  const totals = database.testUnits.length > 0 ? totalsNode() : undefined;
  const unitCalls = database.testUnits.map((unit) => asCall(unit, { parameters: unit.parameters, returns: totals }));
  return { ...database, types, nodes, messageCalls, unitCalls, traced };
}
