/** The operations among changes: "Shared objects" in docs/protocol.md. */
import { type Mover, type Reader, Writer } from '../codec/bytes';
import { type Cell, isByte } from '../codec/cells';
import { type Define, moveObject, moveReference } from '../codec/references';
import { Transfer } from '../codec/transfer';
import { CallError } from '../core/errors';
import type { Leaf, Leaves, Row, Spot } from './leaves';
import type { SharedObject } from './store';

export const Do = { end: 0, set: 1, setLoosely: 2, make: 3, release: 4, abandon: 5, read: 6, name: 7 } as const;
export const End = { more: 1, watching: 2, follow: 4 } as const;
export const Mark = { unwatched: 1, named: 2 } as const;

/** The most that a `set` takes before its leaves, and that a number takes. */
const HEAD_BYTES = 24;
const NUMBER_BYTES = 10;

/** One whose operands are all numbers. */
export function operation(...numbers: number[]): Uint8Array {
  const writer = new Writer();
  for (const number of numbers) writer.count(number);
  return writer.bytes;
}

function moveLeaf({ catalog }: Leaves, mover: Mover, { sort, node: id }: Spot, leaf?: Leaf, define?: Define): Leaf {
  const node = catalog.nodes[id];
  const reference = typeof leaf === 'object' ? (leaf ?? undefined) : undefined;
  if (sort === 'BYTE') return mover.byte(Number(leaf ?? 0));
  if (sort === 'POINTER') return moveReference(mover, reference, define) ?? null;
  if (node.kind === 'opaque') {
    if (reference && !('address' in reference))
      throw new CallError('NOT_SHARED', 'an integer cannot point at an object');
    const address = mover.unsigned(reference?.address);
    return address ? { address } : null;
  }
  if (node.kind === 'float') return mover.float(sort === 'FLOAT' ? 4 : 8, Number(leaf ?? 0));
  const integer = typeof leaf === 'object' ? 0n : BigInt(leaf ?? 0);
  if (node.kind === 'integer' && node.encoding === 'bool') return mover.unsigned(integer);
  if (isByte(node)) {
    // A bit-field, which travels as a wider integer does.
    if (sort === 'UNSIGNED') return Number(mover.unsigned(integer) & 0xffn);
    const zigzag = mover.unsigned(integer > 127n ? 2n * (255n - integer) + 1n : 2n * integer);
    return Number((zigzag & 1n ? ~(zigzag >> 1n) : zigzag >> 1n) & 0xffn);
  }
  const cell: Cell = { integer };
  new Transfer(catalog, mover).value(id, cell, 'values');
  return cell.integer ?? 0n;
}

/** The `set` operations for the leaves that `row` has. Each fits in what `room` gives when it is asked for. */
export function* setOperations(
  leaves: Leaves,
  object: SharedObject,
  row: Row,
  room: () => number,
): Generator<Uint8Array> {
  for (let first = 0, count = 1; first < row.length; first += count, count = 1) {
    if (row[first] === undefined) continue;
    const spot = leaves.spotOf(object.kind, first);
    const most = spot.sort === 'POINTER' ? 1 : (room() - HEAD_BYTES) / (spot.sort === 'BYTE' ? 1 : NUMBER_BYTES);
    while (count + 1 <= Math.min(most, spot.left) && row[first + count] !== undefined) count++;
    const writer = new Writer();
    for (const number of [Do.set, 2 * object.id, first, count]) writer.count(number);
    for (let index = first; index < first + count; index++) moveLeaf(leaves, writer, spot, row[index]);
    yield writer.bytes;
  }
}

export interface Receiver {
  leaves: Leaves;
  define: Define;
  get(id: number): SharedObject;
  /** The target has ended an object that it lent. */
  forget(id: number): void;
}

/** Takes the changes that end a frame of the target's, and gives whether it has more. */
export function applyChanges(reader: Reader, store: Receiver): boolean {
  for (let what = reader.byte(); what !== Do.end; what = reader.byte()) {
    if (what > Do.release) throw new CallError('MALFORMED');
    if (what === Do.release) {
      store.forget(reader.count());
      continue;
    }
    const object = store.get(moveObject(reader, 0, store.define));
    if (what === Do.make) {
      object.arriving = [];
      continue;
    }
    const [first, count] = [reader.count(), reader.count()];
    if (first + count > object.count * object.kind.leaves) throw new CallError('COUNT');
    const spot = store.leaves.spotOf(object.kind, first);
    const row = object.arriving ?? object.row;
    for (let index = first; index < first + count; index++)
      row[index] = moveLeaf(store.leaves, reader, spot, undefined, store.define);
  }
  const more = (reader.byte() & End.more) !== 0;
  reader.end();
  return more;
}
