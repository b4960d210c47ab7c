/** A database, indexed for the host. */
import type { Database, FunctionInterface, MessageInterface, TestUnit, TracePoint } from '../../database/database';
import type { NodeId, PayloadNode, PointerNode } from '../../scl/language/payload';
import { nearestHint } from '../../scl/reading/spelling';
import { allCalls, type WireDatabase, withCalls } from '../../wire/calls';
import { WireHashes } from '../../wire/hash';
import { CIRCULAR, WireShape } from '../../wire/shape';
import { Refusal } from './errors';
import { NamedObjects } from './objects';
import { VariableCatalog } from './variables';

/** A function, a message or a test unit, in the form of a call. */
export interface Entry extends FunctionInterface {
  message?: MessageInterface;
  unit?: TestUnit;
}

/** Whether the message goes to subscribers, and not to an owner. */
export const isPublished = ({ message }: Entry): boolean =>
  message?.kind === 'response' || message?.kind === 'broadcast';

export class Catalog {
  readonly database: WireDatabase;
  readonly nodes: readonly PayloadNode[];
  readonly shape: WireShape;
  readonly hashes: WireHashes;
  readonly digest: number;
  readonly entries: Entry[];
  readonly byName: ReadonlyMap<string, Entry>;
  readonly bySuid: ReadonlyMap<number, Entry>;
  readonly tracePoints: ReadonlyMap<number, TracePoint>;
  readonly objects: NamedObjects;
  readonly variables: VariableCatalog;
  /** The text of each macro. */
  readonly constants: ReadonlyMap<string, string>;
  private readonly outHolders: ReadonlySet<NodeId>;

  constructor(database: Database) {
    this.database = withCalls(database);
    this.nodes = this.database.nodes;
    this.shape = new WireShape(this.nodes);
    this.hashes = new WireHashes(this.database, this.shape);
    this.outHolders = this.shape.holdersOf(
      (node) => node.kind === 'pointer' && (node.direction === 'OUT' || node.direction === 'INOUT'),
    );
    this.digest = this.hashes.digest();
    const messages = new Map(database.messages.map((message) => [message.suid, message]));
    const units = new Map(database.testUnits.map((unit) => [unit.suid, unit]));
    this.entries = allCalls(this.database).map((call) => ({
      ...call,
      parameters: call.parameters.map((each, index) => ({ ...each, name: each.name || `arg${index + 1}` })),
      message: messages.get(call.suid),
      unit: units.get(call.suid),
    }));
    this.byName = new Map(this.entries.map((entry) => [entry.name, entry]));
    this.bySuid = new Map(this.entries.map((entry) => [entry.suid, entry]));
    this.tracePoints = new Map(database.tracePoints.map((point) => [point.id, point]));
    this.objects = new NamedObjects(database);
    this.variables = new VariableCatalog(this.database, this.hashes);
    this.constants = new Map(database.constants.map(({ name, text }) => [name, text]));
  }

  /** Whether an `OUT` or `INOUT` pointer lies at or below the node. Unlike the wire's, this counts shared ones. */
  holdsOuts(id: NodeId): boolean {
    return this.outHolders.has(id);
  }

  /** Whether a pointer that is not shared leads, in a response, to what it led to in the command. */
  isRemembered(node: PointerNode): boolean {
    return this.shape.isRemembered(node) || (node.direction === 'IN' && this.holdsOuts(node.element));
  }

  /** Whether its frames carry changes to shared objects. */
  shares({ message, unit }: Entry): boolean {
    return this.hashes.sharing !== undefined && !message && !unit;
  }

  /** `what` describes the entries that `suits` accepts, as in "a test unit". */
  find(name: string, what = 'an interface', suits: (entry: Entry) => boolean = () => true): Entry {
    const entry = this.byName.get(name);
    if (entry && !this.shape.hasOrder(entry)) throw new Refusal(name, `cannot be sent: ${CIRCULAR}.`);
    if (entry && suits(entry)) return entry;
    if (entry) throw new Refusal(name, `is not ${what}.`);
    const names = this.entries.filter(suits).map((each) => each.name);
    throw new Refusal(name, `is not ${what} of the database.${nearestHint(name, names)}`);
  }
}
