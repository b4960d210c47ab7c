/** Hashes of what is on the wire. Two databases for different targets, or with other type names, hash alike. */
import type { FunctionInterface } from '../database/database';
import { type Formula, foldFormula } from '../scl/language/formula';
import { childrenOf, type FieldRef, type NodeId, type PayloadNode } from '../scl/language/payload';
import { allCalls, type WireDatabase } from './calls';
import { crc32OfText } from './crc32';
import { Kinds } from './kinds';
import { MAX_DEPTH } from './protocol';
import { WireShape } from './shape';

const hashOf = (parts: unknown[]): number => crc32OfText(JSON.stringify(parts));

const formulaLabel = (formula: Formula<FieldRef>): unknown =>
  foldFormula<FieldRef, unknown>(
    formula,
    (leaf) => (typeof leaf === 'number' ? leaf : [leaf.up, leaf.path]),
    (...parts) => parts,
  );

/** All that a node says about the wire, its children aside. Arrays keep the result free of key order. */
function label(node: PayloadNode): unknown[] {
  switch (node.kind) {
    case 'integer':
      return [node.encoding, node.values?.map(({ name, value }) => [name, value])];
    case 'float':
      return [node.precision === 'float' ? 'float' : 'double'];
    case 'opaque':
      if (node.from !== undefined) return ['end', node.from];
      return [node.undecided ? 'undecided' : 'opaque', node.values?.map(({ name }) => name)];
    case 'pointer': {
      const refs = node.sized?.terminated
        ? 'terminated'
        : [node.sized?.count, node.sized?.filled].map((each) => each && formulaLabel(each));
      return [node.direction, node.usage, node.sized?.max, refs, node.string, ...(node.format ? ['format'] : [])];
    }
    case 'array':
      return ['array', node.length, node.string];
    case 'struct': {
      const { tail } = node;
      const length = tail?.kind === 'sized' ? tail.size : tail?.count;
      return ['struct', node.members.map(({ name }) => name), tail && [tail.kind, tail.array, length, tail.max]];
    }
    case 'union': {
      const { active } = node;
      const names = node.members.map(({ name }) => name);
      if (active.kind === 'fixed') return ['union', names, active.index];
      const place =
        active.kind === 'internal' ? active.discriminant : [active.discriminant.up, active.discriminant.path];
      return ['union', names, active.kind, place, active.values];
    }
    case 'callback':
      return node.callees.kind === 'listed' ? ['listed', node.callees.names] : ['any', node.callees.name];
  }
}

export class WireHashes {
  private readonly known = new Map<NodeId, number>();
  /** The subject of `srOP_SHARE`, if any function shares objects. */
  readonly sharing?: number;

  constructor(
    private readonly database: WireDatabase,
    shape = new WireShape(database.nodes),
  ) {
    // A recursive type hashes as its tree cut at a fixed depth, which does not depend on how its nodes are shared.
    const labels = [...shape.unbounded].map((id) => [id, hashOf(label(database.nodes[id]))]);
    for (const [id, own] of labels) this.known.set(id, own);
    for (let round = 0; round < MAX_DEPTH; round++) {
      const deeper = labels.map(([id, own]) => [id, hashOf([own, this.ofChildren(id)])]);
      for (const [id, hash] of deeper) this.known.set(id, hash);
    }
    const { all } = new Kinds(database);
    if (all.length > 0) this.sharing = hashOf(all.map(({ element }) => this.ofNode(element))) & 0xffffff;
  }

  /** Of a function, or of the call of a message or a test unit. */
  ofFunction({ name, suid, callee, parameters, returns }: FunctionInterface): number {
    const { messages, testUnits } = this.database;
    const message = messages.find((each) => each.suid === suid);
    const tests = testUnits.find((each) => each.suid === suid)?.tests.map((test) => test.name);
    const sent = parameters.map(({ node }) => this.ofNode(node));
    const returned = returns === undefined ? null : this.ofNode(returns);
    // Changes to any shared object travel with every function's call.
    const sharing = this.sharing === undefined || message || tests ? [] : [this.sharing];
    return hashOf([name, suid, message?.kind ?? tests ?? callee.kind === 'callback', sent, returned, ...sharing]);
  }

  ofNode(id: NodeId): number {
    let hash = this.known.get(id);
    if (hash === undefined) {
      hash = hashOf([label(this.database.nodes[id]), this.ofChildren(id)]);
      this.known.set(id, hash);
    }
    return hash;
  }

  digest(): number {
    const calls = allCalls(this.database).map((entry) => this.ofFunction(entry));
    const points = this.database.tracePoints.map(({ id, payload }) =>
      hashOf([id, payload === undefined ? null : this.ofNode(payload)]),
    );
    return hashOf([...calls, ...points].sort((a, b) => a - b));
  }

  private ofChildren(id: NodeId): number[] {
    return childrenOf(this.database.nodes[id]).map((child) => this.ofNode(child));
  }
}

/** The subject of the call that asks for a named object's address. */
export const objectId = (name: string): number => crc32OfText(name) & 0xffffff;
