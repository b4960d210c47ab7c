/** The most memory that an interface's calls need. Sizes stay C expressions, so that the compiler's layout decides. */
import type { Database } from '../../database/database';
import { isSharing, type NodeId, type ParameterList, type PayloadNode } from '../../scl/language/payload';
import type { Pass, WireShape } from '../../wire/shape';
import { WireSizes } from '../../wire/size';
import { mostElements, mostTailElements, sizeOf, type Tally, tailArray, WorstCase } from '../../wire/tally';
import type { CTypes } from '../c/types';
import { areBytes } from '../marshal/elements';
import { storageType } from '../marshal/place';
import { arrivesWhole, BARE_METAL_ALIGNMENT, storageOf, strictAlignment } from '../marshal/pointers';

/** As in srim.h. */
const IN_PLACE = 4;
export const FEW_NOTES = 4;
/** Out-pointers in one call. A proxy keeps its notes of them on the stack. */
const MOST_NOTES = 4096;
const MOST_RETAINED = 256;

export interface Amount {
  /** A constant expression; empty for none. */
  expression: string;
  /** Its value on a bare-metal target with the database's layout. */
  bytes: number;
}

export interface Needs {
  commandBytes: number;
  responseBytes: number;
  notes: number;
  retainedBlocks: number;
  /** The slot of a stub, and that of a proxy. */
  owner: Amount;
  user: Amount;
  /** The static storage of a stub's RETAINED pointers, and that of a proxy's RETURN pointers. */
  retained: Amount;
  returned: Amount;
}

export const exactly = (bytes: number): Amount => ({ expression: bytes ? `${bytes}` : '', bytes });

export function total(...amounts: Amount[]): Amount {
  const isNumber = ({ expression }: Amount): boolean => /^\d*$/.test(expression);
  const bytes = (some: Amount[]): number => some.reduce((sum, amount) => sum + amount.bytes, 0);
  const terms = [exactly(bytes(amounts.filter(isNumber))), ...amounts.filter((amount) => !isNumber(amount))];
  return {
    expression: terms
      .map(({ expression }) => expression)
      .filter(Boolean)
      .join(' + '),
    bytes: bytes(amounts),
  };
}

export class Memory {
  private readonly sizes: WireSizes;
  private readonly worst: WorstCase;

  constructor(
    private readonly database: Database,
    private readonly shape: WireShape,
    private readonly types: CTypes,
    private readonly maxPayload: number,
  ) {
    this.sizes = new WireSizes(database, maxPayload, shape);
    this.worst = new WorstCase(database, shape, maxPayload, (node, pass, id) => this.own(node, pass, id));
  }

  of(list: ParameterList): Needs {
    const [command, response] = [this.worst.command(list), this.worst.response(list)];
    const [commandBytes, responseBytes] = [this.sizes.command(list), this.sizes.response(list)];
    const frame = (bytes: number): Amount => exactly(Math.min(bytes, this.maxPayload));
    const notes = Math.min(command.get('notes') ?? 0, MOST_NOTES);
    const retainedBlocks = Math.min(command.get('retained') ?? 0, MOST_RETAINED);
    const overflows = Math.max(commandBytes, responseBytes) > this.maxPayload;
    const capped = (...amounts: Amount[]): Amount => {
      const amount = total(...amounts);
      const cap = { expression: `SR_DECODED(${this.maxPayload})`, bytes: 2 * this.maxPayload };
      return overflows && amount.bytes > cap.bytes ? cap : amount;
    };
    const spilled = (command.get('frame blocks') ?? 0) > IN_PLACE ? [this.amount(command, 'frame')] : [];
    const noteBytes = 2 * this.database.target.pointerSize * notes + BARE_METAL_ALIGNMENT;
    const noted =
      notes > FEW_NOTES ? [{ expression: `${notes} * sizeof(srNote) + SR_BLOCKS(1)`, bytes: noteBytes }] : [];
    return {
      commandBytes,
      responseBytes,
      notes,
      retainedBlocks,
      owner: total(frame(commandBytes), capped(this.amount(command, 'scratch'), ...spilled), ...noted),
      // A fetch may bring back what the command took there.
      user: frame(responseBytes + (retainedBlocks > 0 ? commandBytes : 0)),
      retained: capped(this.amount(command, 'kept')),
      returned: capped(this.amount(response, 'kept')),
    };
  }

  /** Keys are a storage and then `blocks`, `bytes` or the node of the elements. */
  private own(node: PayloadNode, pass: Pass, id: NodeId): Record<string, number> | undefined {
    if (node.kind === 'union') {
      return pass === 'command' && node.active.kind !== 'fixed' && this.shape.holdsOuts(id) ? { notes: 1 } : undefined;
    }
    if (node.kind !== 'pointer' || isSharing(node.usage)) return undefined;
    const returned = node.direction === 'RETURN' || node.direction === 'INRETURN';
    if (pass === 'command' ? node.direction === 'RETURN' : !(returned && pass === 'values')) return undefined;

    const context = { shape: this.shape, types: this.types };
    const storage = storageOf(node, pass);
    const where = storage === 'scratch' && arrivesWhole(context, node) ? 'frame' : storage;
    const keyOf = (element: NodeId): string => `${where} ${areBytes(context, element) ? 'bytes' : element}`;
    const own = { [`${where} blocks`]: 1, [keyOf(node.element)]: mostElements(node) };
    const element = this.shape.nodes[node.element];
    if (element.kind === 'struct' && element.tail) {
      const array = tailArray(this.shape.nodes, element);
      // One more, for the bytes that may follow the last whole element.
      own[array ? keyOf(array.element) : `${where} bytes`] =
        mostTailElements(this.database, element, this.maxPayload) + 1;
    }
    const gap = strictAlignment(context, node);
    if (gap) own[`${storage} bytes`] = (own[`${storage} bytes`] ?? 0) + gap;
    if (pass === 'command' && this.shape.isRemembered(node)) own.notes = 1;
    if (pass === 'command' && node.usage === 'RETAINED') own.retained = 1;
    return own;
  }

  private amount(tally: Tally, storage: string): Amount {
    const terms = [...tally].flatMap(([key, count]): Amount[] => {
      const [where, what] = key.split(' ');
      if (where !== storage) return [];
      if (what === 'bytes') return [exactly(count)];
      if (what === 'blocks') return [{ expression: `SR_BLOCKS(${count})`, bytes: count * BARE_METAL_ALIGNMENT }];
      const type = this.types.declare(this.types.unqualified(storageType(this.shape.nodes[Number(what)])));
      const expression = `${count > 1 ? `${count} * ` : ''}sizeof(${type})`;
      return [{ expression, bytes: count * sizeOf(this.database, Number(what)) }];
    });
    return total(...terms);
  }
}
