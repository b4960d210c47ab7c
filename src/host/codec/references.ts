/** Objects and references on the wire: "Shared objects" in docs/protocol.md. */
import { CallError } from '../core/errors';
import type { Mover } from './bytes';
import type { Reference } from './cells';

/** Takes the definition that the target gives with each object that it mentions. */
export type Define = (id: number, kind: number, count: number) => void;

const Form = { null: 0, address: 1, object: 2 } as const;

/** The host's objects are defined beforehand. Without `define`, as in an event, none may come. */
export function moveObject(mover: Mover, id = 0, define?: Define): number {
  const word = mover.count(2 * id);
  if (!mover.reading) return id;
  if (!define || word % 2 === 0) throw new CallError('MALFORMED');
  define((word - 1) / 2, mover.count(), mover.count());
  mover.byte();
  return (word - 1) / 2;
}

export function moveReference(mover: Mover, reference?: Reference, define?: Define): Reference | undefined {
  const [address, at] = reference && 'address' in reference ? [reference.address] : [undefined, reference];
  const form = mover.byte(at ? Form.object : address ? Form.address : Form.null);
  if (form === Form.null) return undefined;
  if (form === Form.address) return { address: mover.unsigned(address) };
  if (form !== Form.object) throw new CallError('MALFORMED');
  const id = moveObject(mover, at?.id, define);
  return { id, element: mover.count(at?.element), leaf: mover.count(at?.leaf), bytes: mover.count(at?.bytes) };
}
